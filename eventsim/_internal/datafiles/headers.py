"""Finding the header among a file's first rows, under any titles and over any units."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from itertools import islice, pairwise

from ..model.categories import Categories
from . import words
from .bands import band_of
from .dates import looks_like_date
from .labels import OtherNames, level_in_file
from .numbers import looks_like_number
from .reading import Column
from .workbooks import Row

_UNIT = re.compile(r"years|no|number|persons|rate|ratio|per(cent|\d+)|")


class Vocabulary:
    """The column names and levels that a file is expected to have, by which its header is found.

    A file `of_people` may hold free text, so its rows of data are known by their figures, and not
    by their words.
    """

    def __init__(
        self,
        names: Iterable[str],
        categories: Iterable[type[Categories]],
        others: OtherNames,
        *,
        of_people: bool = False,
    ) -> None:
        self.of_people = of_people
        self._names = {words.key(name) for name in names}
        self._categories, self._others = list(categories), others

    def name(self, cell: str) -> str | None:
        """The dimension or state that a heading names, or None if it names none that is known."""
        if not re.search(r"^[^(]*[^\W\d]", cell):
            return None
        found = [key for key in words.keys(cell) if key in self._names]
        return min(found or words.roles(cell), default=None)

    def is_level(self, cell: str) -> bool:
        return any(level_in_file(cell, each, self._others) is not None for each in self._categories)

    def is_label(self, cell: str) -> bool:
        """Whether a cell is a band, a known level, or a summary such as `Total`."""
        return bool(band_of(cell)) or self.is_level(cell) or words.is_summary(cell)

    def is_value(self, cell: str) -> bool:
        """Whether a cell is a number, a date or a label, and so could be data."""
        return _is_figure(cell) or self.is_label(cell)


@dataclass
class Heading:
    """Everything that is written over one column, in a header of one or more rows."""

    name: str
    facets: list[tuple[str, str]] = field(default_factory=list)
    """The texts over the column, each after the title of its row, as in `("Sex", "Females")`."""
    codes: dict[str, str] = field(default_factory=dict)
    """The code behind each value label, in a statistics program's file."""
    account: Column = field(default_factory=lambda: Column(""))
    """The column's entry in the file's `Reading`, which says what the column was used for."""

    @property
    def texts(self) -> list[str]:
        return [text for text in (self.name, *(text for _, text in self.facets)) if text]


@dataclass
class Header:
    """A table's header: a heading for each column, its `main` row, and the `titles` above it."""

    headings: list[Heading]
    main: Row
    titles: list[str]
    length: int
    """The number of rows that come before the data."""
    score: int
    """How much of the header was recognised. A higher score is more like a header."""


def find_header(rows: Sequence[Row], known: Vocabulary, *, stacked: bool) -> Header | None:
    """The header among a file's first rows, or None if they have none.

    `stacked` is whether the rows above the main one may line up with its columns, which they do not
    in text that is split at spaces.
    """
    cells = [[cell.strip() for cell in row] for _, row in rows]
    anchor, best = _anchor(cells, known)
    if anchor is None:
        return None
    # The column of labels may have no heading in any row of the header.
    first_data = islice((row for row in cells[anchor + 1 :] if _is_data(row, known)), 1)
    left = min(map(_first_filled, [*cells[anchor : anchor + 2], *first_data]))
    end = anchor + 1
    while end < len(cells) - 1 and _continues(cells[end], left, known):
        end += 1
    naming = [n for n in range(anchor, end) if _score(cells[n], known, values=False)]
    naming = [n for n in naming if n == anchor or not _is_all_units(cells[n])]
    main, top = max(naming, default=anchor), anchor
    while stacked and top and any(cells[top - 1][left + 1 :]):
        top -= 1
    # Where the main row has gaps, the headings may hang down from the row above.
    first = anchor if cells[main][left] else max(min(anchor, main - 1), top)
    first = first if stacked else main
    width = max(len(row) - _first_filled(row[::-1]) for row in cells[first:end])
    titles = [" ".join(filter(None, row)) for row in cells[:anchor]]
    return Header(
        _headings(cells[top:end], main - top, left, width, known), rows[main], titles, end, best
    )


def _is_all_units(row: list[str]) -> bool:
    return all(_UNIT.fullmatch(words.key(cell)) for cell in row)


def _is_figure(cell: str) -> bool:
    return looks_like_number(cell) or looks_like_date(cell)


def _first_filled(row: list[str]) -> int:
    return next((position for position, cell in enumerate(row) if cell), len(row))


def _anchor(rows: list[list[str]], known: Vocabulary) -> tuple[int | None, int]:
    """The index of the row before the data that is most like a header, and that row's score."""
    anchor, best, first_data = None, 0, None
    for number, row in enumerate(rows):
        if _is_data(row, known):
            if anchor is not None:
                return anchor, best
            first_data = number if first_data is None else first_data
        elif number < len(rows) - 1 and (score := _score(row, known, values=True)) > best:
            anchor, best = number, score
    if first_data is None and anchor is not None:
        return anchor, best
    if first_data is None:
        numeric = (n for n, row in enumerate(rows) if any(map(looks_like_number, row)))
        first_data = next(numeric, min(len(rows) - 1, 1))
    # With nothing to recognise it by, a header is the row over the data, if that holds no figures.
    if first_data < 1 or re.search(r"\d[.,;]\d", " ".join(rows[first_data - 1])):
        return None, 0
    return first_data - 1, 0


def _score(row: list[str], known: Vocabulary, *, values: bool) -> int:
    names = {known.name(cell) for cell in row} - {None}
    across = _runs_across(row) or (
        any(map(known.is_level, row[1:])) and not any(map(looks_like_number, row))
    )
    valued = values and any(
        words.key(cell) in words.VALUE_NAMES
        or (len(cell) < 40 and (words.kind_of(cell) or words.life_table_function(cell)))
        for cell in row
    )
    # A title of one cell may well be a name, but it counts for less than a real header.
    return 2 * (len(names) + across + valued) - (
        sum(map(bool, row)) == 1 and bool(names or across or valued)
    )


def _runs_across(row: list[str]) -> bool:
    """Whether a row is of years, or of rising ages, that head the columns of a wide table."""
    bands = [band_of(cell) for cell in row if cell]
    lows = [band.low for band in bands if band]
    if len(lows) < 2 or (bands[0] and row[0]):
        return False
    whole = all(band.form != "number" or band.low.is_integer() for band in bands if band)
    years = all(1500 < low < 2500 for low in lows)
    return whole and (years or (not row[0] and all(a < b for a, b in pairwise(lows))))


def _is_data(row: list[str], known: Vocabulary) -> bool:
    labels = [cell for cell in row if cell and (known.is_label(cell) or looks_like_date(cell))]
    numbers = [cell for cell in row if _is_figure(cell)]
    if not labels or not numbers or (len(labels) == 1 and labels == numbers):
        return False
    lead = row[_first_filled(row)]
    are_years = all(re.fullmatch(r"(1[5-9]|2[0-4])\d\d", cell) for cell in numbers)
    if are_years and any(known.name(cell) for cell in row if len(cell) > 1):
        return False
    return not known.name(lead) and (known.is_level(lead) or not _runs_across(row))


def _continues(row: list[str], left: int, known: Vocabulary) -> bool:
    """Whether a row below a header is still part of that header, as a row of units is."""
    lead, rest = "".join(row[left : left + 1]), row[left + 1 :]
    if known.is_label(lead) and lead:
        return False
    if known.of_people and any(map(known.is_value, row)) and not _is_all_names(row, known):
        return False
    if known.name(lead):
        return not _is_data(row, known)
    if any(map(looks_like_number, row)) or (lead and any(map(looks_like_date, row))):
        return _runs_across(row[left:]) and not lead
    # Under a row of years, the row that names the columns of labels may have levels too.
    has_names = any(known.name(cell) for cell in rest if words.fold(cell) not in words.MISSING)
    if has_names and not known.of_people and not any(map(band_of, row)):
        return True
    if re.search(r"\d", lead) or any(words.fold(cell) in words.MISSING for cell in rest if cell):
        return False
    return not lead or not any(known.is_label(cell) for cell in rest if cell) or len(rest) == 1


def _is_all_names(row: list[str], known: Vocabulary) -> bool:
    """Whether most of a row's cells could be headings, and none is a number or a date."""
    filled = [cell for cell in row if cell]
    has_figure = any(map(_is_figure, filled))
    return not has_figure and 2 * sum(bool(known.name(cell)) for cell in filled) > len(filled)


def _at_starts_of_blocks(row: list[str], names: list[str]) -> list[str]:
    """A header row, with each text that is centred over a block of columns moved to its start."""
    repeated = next((name for name in names if name and names.count(name) > 1), None)
    starts = [position for position, name in enumerate(names) if name == repeated]
    moved = row.copy()
    for start, end in pairwise([*starts, len(names)]):
        if len(texts := list(filter(None, row[start:end]))) != 1:
            return row
        moved[start:end] = [*texts, *[""] * (end - start - 1)]
    return moved


def _headings(
    block: list[list[str]], main: int, left: int, width: int, known: Vocabulary
) -> list[Heading]:
    block = [[*row, *[""] * width][:width] for row in block]
    block[:main] = [_at_starts_of_blocks(row, block[main]) for row in block[:main]]
    headings = [Heading("") for _ in range(width)]
    order = [main, *range(main - 1, -1, -1), *range(main + 1, len(block))]
    for row in (block[number] for number in order):
        title, spanning = "", ""
        for position, (heading, cell) in enumerate(zip(headings, row, strict=True)):
            if not any(each[position] for each in block):
                continue
            heading.name = heading.name or cell
            # Of tables side by side, each has its level over its own column of labels.
            below = block[main][position]
            heads_a_block = below and block[main].count(below) > 1 and known.is_level(cell)
            if cell and (position <= left or known.name(cell)) and not heads_a_block:
                title, spanning = ("" if row is block[main] else cell), ""
            elif spanning := cell or spanning:
                heading.facets.append((title, spanning))
    return headings
