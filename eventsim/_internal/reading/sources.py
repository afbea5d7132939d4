"""A file as rows of text, in each of the ways in which it might be meant."""

from __future__ import annotations

import csv
import datetime
import gzip
import io
import re
import warnings
import zipfile
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from decimal import Decimal
from functools import partial
from pathlib import PurePosixPath
from typing import Any

from .. import limits
from ..errors import InputError, Place
from .text import check_size, encoding_of, lines_of

Row = tuple[int, list[str]]
"""A line's number, and its cells."""
SPACES = " "


@dataclass(frozen=True)
class Source:
    """`rows` leaves out empty ones. A workbook has no `delimiter`."""

    rows: Callable[[], Iterator[Row]]
    delimiter: str = ""


def sources_of(
    data: bytes, file: str, encoding: str | None
) -> dict[str, Callable[[], list[Source]]]:
    """For each sheet of a workbook or file of an archive, the ways in which to read it."""
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError(
            "this workbook is locked or in the old xls format. Save it as xlsx.", Place(file)
        )
    if data.startswith(b"\x1f\x8b"):
        with unpacking(file):
            data = gzip.GzipFile(fileobj=io.BytesIO(data)).read(limits.FILE_BYTES + 1)
        check_size(len(data), limits.FILE_BYTES, file)
    if not data.startswith(b"PK\x03\x04"):
        return {"": partial(_delimited, data, file, encoding)}
    with unpacking(file):
        archive = zipfile.ZipFile(io.BytesIO(data))
    check_size(sum(each.file_size for each in archive.infolist()), limits.FILE_BYTES, file)
    if "xl/workbook.xml" in archive.namelist():
        return _workbook(data, file)

    def member(name: str) -> list[Source]:
        with unpacking(file):
            return _delimited(archive.read(name), file, encoding)

    names = [
        n for n in archive.namelist() if PurePosixPath(n).suffix.lower() in (".csv", ".tsv", ".txt")
    ]
    if not names:
        raise InputError("this holds no table. Save it as xlsx or CSV.", Place(file))
    return {n: partial(member, n) for n in names if not re.search(r"(?i)_meta_?d|__macosx", n)}


@contextmanager
def unpacking(file: str) -> Iterator[None]:
    """Libraries have no one kind of error for a damaged file."""
    try:
        with warnings.catch_warnings(action="ignore"):
            yield
    except (InputError, MemoryError):
        raise
    except Exception as error:
        raise InputError(f"this file is damaged ({str(error)[:100]}).", Place(file)) from None


def _delimited(data: bytes, file: str, stated: str | None) -> list[Source]:
    lines = partial(lines_of, data, encoding_of(data, file, stated))
    start = lines().read(50_000)
    if start.lstrip().lower().startswith(("<!doctype html", "<html")):
        raise InputError("this is a web page, not a table. Download it again.", Place(file))
    if re.match(r"(\w+,)+\w+\\\w+\t", start):
        return [Source(partial(_eurostat, lines), "\t")]
    declared = re.match(r'"?sep=(.)"?\s*\n', start)
    marks = declared[1] if declared else "\t" + "".join(mark for mark in ";|," if mark in start)
    sources = [Source(partial(_split, lines, mark, file), mark) for mark in marks]

    def spaced() -> Iterator[str]:
        return (line.replace("\t", " ").strip() for line in lines())

    def aligned() -> Iterator[Row]:
        numbered = enumerate(map(str.strip, lines()), 1)
        return ((n, re.split(r"\s*\t\s*| {2,}", line)) for n, line in numbered if line)

    return [*sources, Source(partial(_split, spaced, " ", file), SPACES), Source(aligned, SPACES)]


def _eurostat(lines: Callable[[], Iterable[str]]) -> Iterator[Row]:
    """Its labels share the first cell, letters flag its values, and `:` is none."""
    for number, line in enumerate(lines(), 1):
        labels, *values = line.strip().split("\t")
        if labels:
            bare = (each.strip().partition(" ")[0].strip(":") for each in values)
            yield number, [*labels.partition("\\")[0].split(","), *bare]


def _split(lines: Callable[[], Iterable[str]], delimiter: str, file: str) -> Iterator[Row]:
    reader, line = csv.reader(lines(), delimiter=delimiter, skipinitialspace=True), 1
    swallowed = re.compile(rf"\n.*{re.escape(delimiter)} *[\d.,]+\s*(\n|$)")
    try:
        for cells in reader:
            if reader.line_num > line and any(map(swallowed.search, cells)):
                raise csv.Error
            if any(cells):
                yield line, cells
            line = reader.line_num + 1
    except csv.Error:
        raise InputError(
            "a quotation mark here is never closed, or a cell is far too long.", Place(file, line)
        ) from None


def _workbook(data: bytes, file: str) -> dict[str, Callable[[], list[Source]]]:
    import openpyxl

    def rows(sheet: Any) -> Iterator[Row]:
        # The size that a sheet claims for itself is often wrong.
        sheet.reset_dimensions()
        found = enumerate(sheet.iter_rows(), 1)
        while True:
            with unpacking(file):
                line, cells = next(found, (0, ()))
            if not line or line > 2**20:
                return
            if any(texts := [_text(cell) for cell in cells]):
                yield line, texts

    with unpacking(file):
        book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
    shown = [sheet for sheet in book.worksheets if sheet.sheet_state == "visible"]
    return {sheet.title: partial(list, [Source(partial(rows, sheet))]) for sheet in shown}


def _text(stored: Any) -> str:
    cell = stored.value
    if isinstance(cell, int | float) and re.fullmatch(r'[^"\\]*%.*', stored.number_format or ""):
        # As it is shown, so that a heading's `%` means the same as in a CSV file.
        return f"{Decimal(repr(float(cell))).scaleb(2):f}e0%"
    if isinstance(cell, float) and not cell.is_integer():
        # An exponent shows that the point is a decimal one, whatever any cells of text use.
        return repr(cell) if "e" in repr(cell) else f"{cell!r}e0"
    if isinstance(cell, float):
        return str(int(cell))
    if isinstance(cell, datetime.datetime):
        return cell.isoformat(" ").removesuffix(" 00:00:00")
    return "" if cell is None else str(cell)
