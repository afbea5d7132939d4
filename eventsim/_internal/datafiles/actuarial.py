"""Reading the Society of Actuaries' rate tables, as XTbML or in the layout of its CSV files."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from functools import partial
from itertools import islice
from xml.etree import ElementTree

import numpy as np
import pyarrow as pa

from ..errors import InputError, Place
from .headers import Heading
from .raw_rows import RawRows
from .reading import Reading
from .sheets import Sheet, check_cells
from .statistical_files import NamedSheets
from .text import unpacking

_CORNER = "Row\\Column"
_OF_DEATHS = re.compile(r"(?i)mortality|\bCSO\b|life table|group life")


@dataclass
class _Table:
    """One rate table as the file gives it: its axes' names, its scaling factor and its cells."""

    axes: list[str] = field(default_factory=list)
    scaling: str = "0"
    cells: list[tuple[int, list[str]]] = field(default_factory=list)
    """For each cell: its line in the file, and a list of its label on each axis and its value."""


def xtbml_tables(data: bytes, file: str) -> NamedSheets:
    """The tables of an XTbML file, by name. Empty if the file is of another format."""
    if not re.match(rb"(\xef\xbb\xbf)?\s*(<[?!][^>]*>\s*)*<XTbML", data):
        return {}
    with unpacking(file, "this XTbML file is damaged"):
        root = ElementTree.fromstring(data)
    tables = list(map(_table, root.iterfind("Table")))
    about = (root.findtext(f".//{tag}", "") for tag in ("TableName", "ContentType"))
    return _named(tables, file, "XTbML", *about)


def _table(element: ElementTree.Element) -> _Table:
    cells = [(0, cell) for values in element.iterfind("Values") for cell in _cells(values, [])]
    axes = element.findall("MetaData/AxisDef")
    if cells and len(cells[0][1]) <= len(axes):
        # An axis with a single value, such as the first policy year, may label no cell.
        axes = [e for e in axes if e.findtext("MinScaleValue") != e.findtext("MaxScaleValue")]
    names = [each.findtext("AxisName", "").strip() for each in axes]
    return _Table(names, element.findtext("MetaData/ScalingFactor", "0"), cells)


def _cells(element: ElementTree.Element, outer: list[str]) -> Iterator[list[str]]:
    for each in element:
        labels = [*outer, *filter(None, [each.get("t", "").strip()])]
        if each.tag == "Y":
            yield [*labels, each.text or ""]
        elif len(labels) < 10:
            yield from _cells(each, labels)


def exported_tables(sources: Iterable[RawRows], file: str) -> NamedSheets:
    """The tables of a Society of Actuaries CSV file or sheet, by name.

    Empty for any other file. In that layout, lines of `name:,value` describe each table and come
    before it.
    """
    source = next(filter(_is_exported, sources), None)
    if source is None:
        return {}
    about: dict[str, list[str]] = {}
    tables: list[_Table] = []
    across: list[str] = []
    for line, row in source.rows():
        first, *rest = (cell.strip() for cell in row)
        if first == _CORNER:
            axes, scaling = about.get("AxisName", ["Age"]), about.get("Scaling Factor", ["0"])
            tables.append(_Table(axes, "".join(scaling)))
            across = list(filter(None, rest))
        elif across and first[:1].isdigit():
            if any(rest[len(across) :]):
                problem = f"this row has more cells than the header's {len(across) + 1}."
                raise InputError(problem, Place(file, line))
            pairs = zip(across, rest, strict=False)
            tables[-1].cells += [(line, [first, *pair[-len(axes) :]]) for pair in pairs]
        else:
            about[first.rpartition("->")[2].rstrip(": ")] = list(filter(None, rest))
    name, content = (" ".join(about.get(key, ())) for key in ("Table Name", "Content Type"))
    return _named(tables, file, f"a Society of Actuaries table, {source.format}", name, content)


def _is_exported(source: RawRows) -> bool:
    try:
        return any(len(row) > 1 and row[0] == _CORNER for _, row in islice(source.rows(), 60))
    except InputError:
        return False


def _named(tables: list[_Table], file: str, form: str, name: str, content: str) -> NamedSheets:
    if not tables:
        raise InputError("this holds no table.", Place(file))
    names = [f"Table {number}" for number in range(1, len(tables) + 1)]
    if [each.axes for each in tables] == [["Age", "Duration"], ["Age"]]:
        names = ["select", "ultimate"]
    pairs = zip(names, tables, strict=True)
    return {key: partial(_sheet, each, file, form, name, content) for key, each in pairs}


def _sheet(table: _Table, file: str, form: str, name: str, content: str) -> Sheet:
    cells = [(line, cell) for line, cell in table.cells if cell[-1].strip()]
    if not cells or any(len(cell) != len(table.axes) + 1 for _, cell in cells):
        axes = ", ".join(table.axes)
        raise InputError(f"this table's values do not fit its axes ({axes}).", Place(file))
    if table.scaling.strip() not in ("", "0"):
        problem = f"this table has a scaling factor of {table.scaling}, and only 0 can be read."
        raise InputError(f"{problem} Save its values as a plain table.", Place(file))
    check_cells(len(cells), len(table.axes), file)
    names = [*table.axes, "qx" if _OF_DEATHS.search(content) else "value"]
    columns = dict(zip(names, zip(*(cell for _, cell in cells), strict=True), strict=True))
    record = Reading(format=form)
    texts = [pa.array(each) for each in _in_completed_years(columns, record).values()]
    headings = [Heading(each, [("", each)]) for each in columns]
    lines = np.array([line for line, _ in cells])
    return Sheet(file, headings, texts, lines, titles=[name], record=record)


def _in_completed_years(
    columns: dict[str, tuple[str, ...]], record: Reading
) -> dict[str, tuple[str, ...]]:
    """The columns of a select table, edited in place to give attained age and duration from 0.

    As published, a select table is by age at issue, and counts policy years from 1.
    """
    if "Duration" not in columns or not all(map(str.isdigit, columns["Duration"])):
        return columns
    years = np.array(columns["Duration"], int)
    if years.min() == 1:
        years -= 1
        columns["Duration"] = tuple(map(str, years))
        record.notes.append("policy year 1 is duration 0")
    if "Age" in columns and all(map(str.isdigit, columns["Age"])):
        columns["Issue age"] = columns["Age"]
        columns["Age"] = tuple(map(str, np.array(columns["Age"], int) + years))
        record.notes.append("`Age` is the attained age: `Issue age` plus `Duration`")
    return columns
