"""Finding the table in a file of any format, and reading it as a `Sheet`."""

from __future__ import annotations

import array
import textwrap
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import islice
from pathlib import Path
from typing import NamedTuple, TypeVar

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from .. import limits
from ..errors import Faults, InputError, Place, suggest, warn
from ..model.lookups import Ints, Mask
from . import arranging, words
from .actuarial import exported_tables, xtbml_tables
from .file_options import FileOptions
from .footnotes import find_notes
from .headers import Header, Heading, Vocabulary, find_header
from .numbers import looks_like_number
from .raw_rows import SPACES, TEXT_SUFFIXES, RawRows, decompressed, members_of, readings_of
from .reading import BOOKKEEPING, NOT_USED, Column
from .sheets import Sheet, check_cells, describe_lines
from .statistical_files import SUFFIXES, NamedSheets, data_tables
from .text import read_bytes
from .workbooks import Row

T = TypeVar("T")
_NO_TABLE = "this has no header with rows of values under it."
NO_HEADER = "If the file has no header, name its columns with `header: [...]`."
_HEAD_ROWS, _MOST_TITLES = 200, 5


def read_sheet(
    path: Path, known: Vocabulary, options: FileOptions, asked_at: Place | None
) -> Sheet:
    """The table in a file, with a `Reading` that lists each of its columns as not yet used.

    `asked_at` is where the user named the file, for errors such as a missing file.
    """
    data = decompressed(read_bytes(path, limits.FILE_BYTES, asked_at), str(path))
    sheet = _Finder(path, known, options, asked_at).sheet(data)
    sheet.record.path, sheet.record.has_footnotes = path, bool(sheet.footnotes)
    for number, (heading, column) in enumerate(zip(sheet.headings, sheet.columns, strict=True), 1):
        name = " / ".join(dict.fromkeys(heading.texts)) or f"column {number}"
        heading.account = Column(
            name, BOOKKEEPING if words.is_bookkeeping(heading.name) else NOT_USED
        )
        if heading.name or pc.any(pc.not_equal(column, "")).as_py():
            sheet.record.columns.append(heading.account)
    return sheet


class _Finder:
    """Works out a file's format, and chooses its sheet, archive member or table."""

    def __init__(
        self, path: Path, known: Vocabulary, options: FileOptions, asked_at: Place | None
    ) -> None:
        self._path, self._known, self._options, self._asked_at = path, known, options, asked_at

    def sheet(self, data: bytes) -> Sheet:
        file, encoding = str(self._path), self._options.encoding
        if not data.strip():
            raise InputError(f"{_NO_TABLE} The file is empty.", Place(file))
        members = members_of(data, file, SUFFIXES)
        is_chosen = words.fold(self._options.sheet or "") in map(words.fold, members)
        if members and (is_chosen or not members_of(data, file, TEXT_SUFFIXES)):
            data = decompressed(members[self._only(list(self._asked_for(members)))](), file)
            self._options = self._options.model_copy(update={"sheet": None})
        if tables := data_tables(data, self._path, encoding) or xtbml_tables(data, file):
            return self._one_of(tables)
        parts = readings_of(data, file, encoding)
        if len(parts) == 1 and (tables := exported_tables(next(iter(parts.values()))(), file)):
            return self._one_of(tables)
        return self._most_like_a_table(self._asked_for(parts))

    def _asked_for(self, parts: Mapping[str, T]) -> Mapping[str, T]:
        if (sheet := self._options.sheet) is None:
            return parts
        chosen = (
            [sheet] if sheet in parts else [n for n in parts if words.fold(n) == words.fold(sheet)]
        )
        if not chosen:
            hint = suggest(sheet, filter(None, parts))
            raise InputError(f"{self._path.name} has no sheet `{sheet}`. {hint}", self._asked_at)
        return {chosen[0]: parts[chosen[0]]}

    def _only(self, names: list[str]) -> str:
        if len(names) > 1:
            problem = f"{self._path.name} has several tables. Choose one with `sheet`"
            raise InputError(f"{problem}: {', '.join(names)}.", self._asked_at)
        return names[0]

    def _one_of(self, tables: NamedSheets) -> Sheet:
        name = self._only(list(self._asked_for(tables)))
        sheet = tables[name]()
        sheet.record.notes += [f"read `{name}`"] * (len(tables) > 1)
        return sheet

    def _most_like_a_table(self, parts: Mapping[str, Callable[[], list[RawRows]]]) -> Sheet:
        file, known, names = str(self._path), self._known, self._options.header
        tried = {
            name: _headed(sources(), names, file) if names else _best(sources(), known)
            for name, sources in parts.items()
        }
        if not (found := {name: best for name, best in tried.items() if best}):
            raise InputError(f"{_NO_TABLE} {NO_HEADER}", Place(file))
        most = max(header.score for _, header in found.values())
        name = self._only([name for name, (_, each) in found.items() if each.score >= min(most, 3)])
        sheet = _body(*found[name], known, f"{file}[{name}]" if len(parts) > 1 else file)
        sheet = arranging.without_blocks(arranging.filled_down(sheet))
        sheet.titles.append(name)
        sheet.record.notes += [f"read `{name}`"] * (len(parts) > 1)
        return sheet if known.of_people else arranging.with_sections(sheet, known)


def _headed(
    sources: Sequence[RawRows], names: list[str], file: str
) -> tuple[RawRows, Header] | None:
    """For a file without a header: the way of splitting rows that best fits the given `names`.

    The result also has a header that is made from those names.
    """
    faults, fitting = Faults(), dict.fromkeys(sources, 0)
    for source in sources:
        with faults.caught():
            rows = islice(source.rows(), _HEAD_ROWS)
            fitting[source] = sum(len(row) == len(names) for _, row in rows)
    best = max(sources, key=fitting.__getitem__)
    if not fitting[best] and best.delimiter:
        faults.stop()
        raise InputError(f"no row has the {len(names)} cells that `header` names.", Place(file))
    return best, Header([Heading(name, [("", name)]) for name in names], (0, names), [], 0, 0)


def _best(sources: Sequence[RawRows], known: Vocabulary) -> tuple[RawRows, Header] | None:
    """The way of splitting rows that gives the most recognisable header, and that header."""
    heads, faults = [list[Row]() for _ in sources], Faults()
    for source, head in zip(sources, heads, strict=True):
        with faults.caught():
            # If a row cannot be read, those before it still show whether this reading is right.
            head.extend(islice(source.rows(), _HEAD_ROWS))
        head[:] = [(line, row[: limits.FILE_COLUMNS]) for line, row in head]
        _name_row_numbers(head)
    found: dict[int, tuple[_Rank, RawRows, Header]] = {}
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
    """Add an empty heading over the row numbers that R's `write.table` writes without one."""
    numbered = list(enumerate((row for _, row in head[1:6]), 1))
    if numbered and all(
        len(row) == len(head[0][1]) + 1 and row[0] == str(n) for n, row in numbered
    ):
        head[0][1].insert(0, "")


class _Rank(NamedTuple):
    """How well one way of splitting rows suits a file. Ranks compare field by field."""

    fits: bool
    is_clean: bool
    """False if a heading is full of semicolons, at which it should have been split."""
    score: int
    divided: bool
    """Whether the header has several cells. One cell usually means the wrong delimiter."""
    delimited: bool
    fitting: int


_BEST_UNDIVIDED = _Rank(True, True, 3, False, True, _HEAD_ROWS)


def _rank(source: RawRows, header: Header, body: list[Row]) -> _Rank:
    width, spaced = len(header.main[1]), source.delimiter == SPACES
    fitting = sum(len(row) == width if spaced else len(row) >= min(width, 2) for _, row in body)
    is_clean = source.delimiter == ";" or not any(cell.count(";") > 1 for cell in header.main[1])
    return _Rank(fitting > 0, is_clean, header.score, width > 1, not spaced, fitting)


def _body(source: RawRows, header: Header, known: Vocabulary, file: str) -> Sheet:
    rows = islice(source.rows(), header.length, None)
    columns, lines = _columns(rows, len(header.headings), file)
    notes = find_notes(columns, header, known)
    line = header.main[0] or None
    sheet = Sheet(file, header.headings, columns, lines, line, header.titles, source.delimiter)
    sheet.record.format = source.format + f", with the header on line {line}" * bool(line)
    for title in filter(None, header.titles[:_MOST_TITLES]):
        sheet.record.titles.append(textwrap.shorten(title, 120, placeholder=" ..."))
    _check_for_another_table(sheet, notes, header)
    if notes.any():
        noted = zip(*(column.filter(notes)[:200].to_pylist() for column in columns), strict=True)
        sheet.footnotes = [" ".join(filter(None, row)) for row in noted]
        start = textwrap.shorten(sheet.footnotes[0], 40, placeholder=" ...")
        sheet.record.left_out.append(f"no data on {describe_lines(lines[notes])} (`{start}`)")
        if known.of_people:
            _warn_of_lost_people(sheet.keeping(notes), header)
    sheet = sheet.keeping(~notes)
    if not len(sheet.lines):
        raise InputError("there are no rows of values under this header.", sheet.place)
    width = len(header.headings)
    # Flags of quality may stand under an empty cell at the end of the header.
    has_flags = len(header.main[1]) > width and _has_only_flags(sheet.columns[width])
    if source.delimiter and not has_flags:
        _check_widths(sheet, width)
    return replace(sheet, columns=sheet.columns[:width])


def _warn_of_lost_people(notes: Sheet, header: Header) -> None:
    filled = np.sum([np.asarray(pc.not_equal(each, "")) for each in notes.columns], axis=0)
    is_heading = np.asarray(pc.equal(notes.columns[0], header.main[1][0]))
    if len(lines := notes.lines[(filled > max(len(notes.headings) / 2, 2)) & ~is_heading]):
        warn(f"{notes.file}: {describe_lines(lines)} left out as notes, though nearly full.")


def _check_for_another_table(sheet: Sheet, notes: Mask, header: Header) -> None:
    """Refuse a second table below the first, whose rows would be read under the wrong headings."""
    names = [words.key(cell) for cell in header.main[1] if cell.strip()]
    for row in np.flatnonzero(notes[: len(notes) - np.argmin(notes[::-1])])[:1000]:
        cells = [words.key(text) for c in sheet.columns if (text := c[row].as_py().strip())]
        if len(cells) > 1 and cells != names and cells[0] in names:
            problem = "another table starts here. Give each its own file or sheet."
            raise InputError(problem, Place(sheet.file, int(sheet.lines[row])))


def _columns(rows: Iterator[Row], width: int, file: str) -> tuple[list[pa.Array], Ints]:
    """The rows as `width` + 1 columns, and each row's line. The extra column holds any overflow."""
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
        check_cells(len(lines) * width, width, file)
        chunks.append([pa.array(cells[n :: width + 1], pa.string()) for n in range(width + 1)])


def _has_only_flags(column: pa.Array) -> bool:
    texts = [text.strip() for text in pc.unique(column).to_pylist()]
    return all(len(text) < 3 and not looks_like_number(text) for text in texts)


def _check_widths(sheet: Sheet, width: int) -> None:
    """Refuse rows of the wrong width, whose values would fall under the wrong headings."""
    wrong = np.asarray(pc.not_equal(sheet.columns[width], ""))
    problem = f"this row has more cells than the header's {width}."
    if sheet.delimiter == SPACES:
        wrong = wrong | np.asarray(pc.equal(sheet.columns[width - 1], ""))
        problem = f"this row does not have the header's {width} cells. Write `.` in an empty one."
    elif sheet.delimiter == ",":
        problem += " Put quotes around any cell that has a comma in it."
    sheet.refuse(np.flatnonzero(wrong), lambda _: problem)
