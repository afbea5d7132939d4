"""The table in a file: headed columns of text, with the line of each row."""

from __future__ import annotations

import array
import io
import re
import textwrap
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import islice
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from .. import limits
from ..errors import Faults, InputError, Place, suggest, warn
from . import numbers, words
from .footnotes import find_notes
from .headers import Header, Heading, Vocabulary, find_header
from .numbers import Mask
from .options import FileOptions
from .sources import SPACES, Row, Source, sources_of, unpacking
from .text import check_size, read_bytes

Ints = NDArray[np.int64]
_HEAD_ROWS = 200
_STATISTICS_CANADA = re.compile(r"(?i)table(au)? ?:? \d\d+-\d\d|statisti(cs|que) canada")


@dataclass
class Labels:
    """A label for each row, as an index into the distinct `texts`."""

    codes: Ints
    texts: list[str]

    @classmethod
    def of(cls, column: pa.Array) -> Labels:
        encoded = pc.dictionary_encode(column)
        return cls(np.asarray(encoded.indices, np.int64), encoded.dictionary.to_pylist())

    def keeping(self, rows: Mask) -> Labels:
        codes = self.codes[rows]
        used = np.bincount(codes, minlength=len(self.texts)) > 0
        texts = [text for text, kept in zip(self.texts, used, strict=True) if kept]
        return Labels((np.cumsum(used) - 1)[codes], texts)

    def where(self, test: Callable[[str], object]) -> Mask:
        return np.array([bool(test(text)) for text in self.texts], bool)[self.codes]


@dataclass
class Sheet:
    file: str
    headings: list[Heading]
    columns: list[pa.Array]
    lines: Ints
    header_line: int | None = None
    titles: list[str] = field(default_factory=list)
    delimiter: str = ""
    notes: list[str] = field(default_factory=list)
    """What was left out, for the user to see."""
    footnotes: list[str] = field(default_factory=list)

    @property
    def place(self) -> Place:
        return Place(self.file, self.header_line)

    @property
    def names(self) -> list[str]:
        return [heading.name for heading in self.headings if heading.name]

    def keeping(self, rows: Mask) -> Sheet:
        if rows.all():
            return self
        return replace(self, columns=[c.filter(rows) for c in self.columns], lines=self.lines[rows])

    def parse(self, texts: pa.Array, decimal: str | None, per: float = 1) -> numbers.Parsed:
        """Some of the sheet's cells as numbers."""
        official = any(map(_STATISTICS_CANADA.search, self.titles))

        def settle(mark: str) -> str | None:
            pairs = zip(self.headings, self.columns, strict=True)
            others = (column for heading, column in pairs if not words.is_bookkeeping(heading.name))
            found = numbers.decimal_marks(texts) or set().union(*map(numbers.decimal_marks, others))
            if not found and self.delimiter != ";" and (mark == "." or official):
                return "."
            return found.pop() if len(found) == 1 else None

        return numbers.parse(
            texts, (lambda _: decimal) if decimal else settle, per, quality_marks=official
        )


def refuse(file: str, lines: Ints, rows: Iterable[Any], problem: Callable[[Any], str]) -> None:
    """Raise a fault for each of `rows`, if there are any, up to a number that can be read."""
    faults, rows = Faults(), list(islice(rows, limits.FAULTS_SHOWN + 1))
    for count, row in enumerate(rows[: limits.FAULTS_SHOWN], 1):
        more = " More like it follow." * (count == limits.FAULTS_SHOWN < len(rows))
        faults.add(InputError(problem(row) + more, Place(file, int(lines[row]) or None)))
    faults.stop()


def read_sheet(
    path: Path, known: Vocabulary, options: FileOptions, asked_at: Place | None
) -> Sheet:
    data, file = read_bytes(path, limits.FILE_BYTES, asked_at), str(path)
    if data.startswith(b"PAR1"):
        return _parquet(data, file)
    parts = sources_of(data, file, options.encoding)
    if options.sheet is not None:
        chosen = [name for name in parts if words.fold(name) == words.fold(options.sheet)]
        if not chosen:
            hint = suggest(options.sheet, filter(None, parts))
            raise InputError(f"{path.name} has no sheet `{options.sheet}`. {hint}", asked_at)
        parts = {chosen[0]: parts[chosen[0]]}
    found = {name: best for name, sources in parts.items() if (best := _best(sources(), known))}
    if not found:
        raise InputError("this has no header with rows of values under it.", Place(file))
    most = max(header.score for _, header in found.values())
    name, *rivals = (name for name, (_, each) in found.items() if each.score >= min(most, 3))
    if rivals:
        choices = ", ".join([name, *rivals])
        raise InputError(
            f"{path.name} has several tables. Choose one with `sheet`: {choices}.", asked_at
        )
    sheet = _body(*found[name], known, f"{file}[{name}]" if len(parts) > 1 else file)
    sheet = _without_repeats(sheet)
    sheet.titles.append(name)
    sheet.notes += [f"read `{name}`"] * (len(parts) > 1)
    return sheet


def _without_repeats(sheet: Sheet) -> Sheet:
    """Tables that stand side by side each have the same column of labels."""
    first: dict[str, pa.Array] = {}
    kept = []
    for heading, column in zip(sheet.headings, sheet.columns, strict=True):
        earlier = first.setdefault(heading.name, column)
        is_axis = words.roles(heading.name) & {"age", "year"}
        if earlier is column or not (is_axis and earlier.equals(column)):
            kept.append((heading, column))
    return replace(sheet, headings=[each for each, _ in kept], columns=[each for _, each in kept])


def _best(sources: Sequence[Source], known: Vocabulary) -> tuple[Source, Header] | None:
    """The reading with the most recognisable header, over rows that fit it."""
    heads, faults = [list[Row]() for _ in sources], Faults()
    for source, head in zip(sources, heads, strict=True):
        with faults.caught():
            # If a row cannot be read, those before it still show whether this reading is right.
            head.extend(islice(source.rows(), _HEAD_ROWS))
        head[:] = [(line, row[: limits.FILE_COLUMNS]) for line, row in head]
        _name_row_numbers(head)
    found: dict[int, tuple[_Rank, Source, Header]] = {}
    # A reading that divides no row is slow to judge, and seldom has a chance, so it comes last.
    for whole, n in sorted((all(len(r) < 2 for _, r in e), n) for n, e in enumerate(heads)):
        if whole and any(rank > _BEST_UNDIVIDED for rank, _, _ in found.values()):
            break
        source, head = sources[n], heads[n]
        if header := find_header(head, known, stacked=source.delimiter != SPACES):
            found[n] = _rank(source, header, head[header.length :]), source, header
    ranked = [found[n] for n in sorted(found)]
    if not ranked:
        faults.stop()
    # Of two ways to split at spaces, the one that gives more rows their width is right.
    spaced = [each for each in ranked if each[1].delimiter == SPACES]
    ranked = [each for each in ranked if each not in spaced]
    ranked += [max(spaced, key=lambda each: (each[0].divided, each[0].fitting))] if spaced else []
    return max(ranked, key=lambda each: each[0])[1:] if ranked else None


def _name_row_numbers(head: list[Row]) -> None:
    """R's `write.table` numbers its rows, in a column that its header leaves out."""
    numbered = list(enumerate((row for _, row in head[1:6]), 1))
    if numbered and all(
        len(row) == len(head[0][1]) + 1 and row[0] == str(n) for n, row in numbered
    ):
        head[0][1].insert(0, "")


class _Rank(NamedTuple):
    fits: bool
    score: int
    divided: bool
    """A header of one cell has usually been split at the wrong mark."""
    delimited: bool
    fitting: int


_BEST_UNDIVIDED = _Rank(True, 3, False, True, _HEAD_ROWS)


def _rank(source: Source, header: Header, body: list[Row]) -> _Rank:
    width, spaced = len(header.main[1]), source.delimiter == SPACES
    fitting = sum(len(row) == width if spaced else len(row) >= min(width, 2) for _, row in body)
    return _Rank(fitting > 0, header.score, width > 1, not spaced, fitting)


def _body(source: Source, header: Header, known: Vocabulary, file: str) -> Sheet:
    columns, lines = _columns(
        islice(source.rows(), header.length, None), len(header.headings), file
    )
    notes = find_notes(columns, header, known)
    sheet = Sheet(
        file, header.headings, columns, lines, header.main[0], header.titles, source.delimiter
    )
    _check_for_another_table(sheet, notes, header)
    if notes.any():
        rows = zip(*(column.filter(notes)[:200].to_pylist() for column in columns), strict=True)
        sheet.footnotes = [" ".join(filter(None, row)) for row in rows]
        start = textwrap.shorten(sheet.footnotes[0], 40, placeholder=" ...")
        sheet.notes.append(f"no data on {describe_lines(lines[notes])} (`{start}`)")
        if known.of_people:
            _warn_of_lost_people(sheet.keeping(notes), header)
    sheet = sheet.keeping(~notes)
    if not len(sheet.lines):
        raise InputError("there are no rows of values under this header.", sheet.place)
    width = len(header.headings)
    if source.delimiter:
        _check_widths(sheet, width)
    columns = sheet.columns[:width]
    for position in (n for n, heading in enumerate(header.headings[:-2]) if heading.name):
        if (filled := _filled_down(columns[position])) is None:
            break
        columns[position] = filled
    return replace(sheet, columns=columns)


def _warn_of_lost_people(notes: Sheet, header: Header) -> None:
    filled = np.sum([np.asarray(pc.not_equal(each, "")) for each in notes.columns], axis=0)
    is_heading = np.asarray(pc.equal(notes.columns[0], header.main[1][0]))
    if len(lines := notes.lines[(filled > max(len(notes.headings) / 2, 2)) & ~is_heading]):
        warn(f"{notes.file}: {describe_lines(lines)} left out as notes, though nearly full.")


def _check_for_another_table(sheet: Sheet, notes: Mask, header: Header) -> None:
    """Rows under a different header would be read under the first one's headings."""
    names = [words.key(cell) for cell in header.main[1] if cell.strip()]
    for row in np.flatnonzero(notes[: len(notes) - np.argmin(notes[::-1])])[:1000]:
        cells = [words.key(text) for c in sheet.columns if (text := c[row].as_py().strip())]
        if len(cells) > 1 and cells != names and cells[0] in names:
            problem = "another table starts here. Give each its own file or sheet."
            raise InputError(problem, Place(sheet.file, int(sheet.lines[row])))


def _filled_down(column: pa.Array) -> pa.Array | None:
    """Pivot tables and merged cells give a label once, at the top of its rows."""
    given = np.asarray(pc.not_equal(column, ""))
    if not given[0] or given.mean() > 0.5 or not (np.diff(np.flatnonzero(given)) > 1).all():
        return None
    return column.filter(given).take(np.cumsum(given) - 1)


def _columns(rows: Iterator[Row], width: int, file: str) -> tuple[list[pa.Array], Ints]:
    """One more column than `width`, which is not empty where a row is too long."""
    chunks: list[list[pa.Array]] = []
    lines, padding = array.array("q"), [""] * (width + 1)
    while True:
        # One flat list of strings: many small lists would keep the garbage collector busy.
        cells: list[str] = []
        for line, row in islice(rows, 1 + 500_000 // (width + 1)):
            lines.append(line)
            cells += row if len(row) <= width else (*row[:width], " ".join(row[width:]).strip())
            cells += padding[len(row) :]
        if not cells:
            return [pa.concat_arrays(parts) for parts in zip(*chunks, strict=True)], np.array(lines)
        _check_cells(len(lines) * width, width, file)
        chunks.append([pa.array(cells[n :: width + 1], pa.string()) for n in range(width + 1)])


def _check_cells(count: int, width: int, file: str) -> None:
    if count > limits.FILE_CELLS or width >= limits.FILE_COLUMNS:
        limit = f"{limits.FILE_CELLS:,} cells and {limits.FILE_COLUMNS:,} columns"
        raise InputError(f"this table is too large. The limits are {limit}.", Place(file))


def _check_widths(sheet: Sheet, width: int) -> None:
    """A stray or missing delimiter would put values under the wrong headings."""
    wrong = np.asarray(pc.not_equal(sheet.columns[width], ""))
    problem = f"this row has more cells than the header's {width}."
    if sheet.delimiter == SPACES:
        wrong = wrong | np.asarray(pc.equal(sheet.columns[width - 1], ""))
        problem = f"this row does not have the header's {width} cells. Write `.` in an empty one."
    elif sheet.delimiter == ",":
        problem += " Put quotes around any cell that has a comma in it."
    refuse(sheet.file, sheet.lines, np.flatnonzero(wrong), lambda _: problem)


def describe_lines(lines: Ints) -> str:
    if len(lines) == 1:
        return f"line {lines[0]}"
    return f"{len(lines):,} lines from {lines[0]} to {lines[-1]}"


def _parquet(data: bytes, file: str) -> Sheet:
    import pyarrow.parquet

    with unpacking(file):
        stored = pyarrow.parquet.ParquetFile(io.BytesIO(data))
        about = stored.metadata
        _check_cells(about.num_rows * about.num_columns, about.num_columns, file)
        groups = map(about.row_group, range(about.num_row_groups))
        check_size(sum(group.total_byte_size for group in groups), limits.FILE_BYTES, file)
        table = stored.read()
        names = [each.name for each in table.schema if not pa.types.is_nested(each.type)]
        columns = [_as_text(table[name]) for name in names]
    if not table.num_rows:
        raise InputError("this has no rows of values.", Place(file))
    headings = [Heading(name, [("", name)]) for name in names]
    return Sheet(file, headings, columns, np.arange(1, table.num_rows + 1))


def _as_text(column: pa.ChunkedArray) -> pa.Array:
    texts = pc.cast(column, pa.string()).fill_null("").combine_chunks()
    if pa.types.is_floating(column.type) or pa.types.is_decimal(column.type):
        return pc.replace_substring_regex(texts, numbers.DOUBTFUL, r"\1e0")
    return texts
