"""Telling a table's rows of data from the notes among and beneath them."""

from __future__ import annotations

import re
from collections.abc import Sequence

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from ..model.lookups import Mask
from . import words
from .dates import looks_like_date
from .headers import Header, Vocabulary
from .numbers import are_number_like, looks_like_number, matches

_OPENING = (
    r"(?i)^\s*(#|//|\*\s|(foot)?notes?\b|renvois|sources?\b|symbol legend|l.gende|how to cite)"
)


class _Usual:
    """The pattern of a table's first rows, against which a doubtful row is judged."""

    def __init__(self, columns: Sequence[pa.Array], known: Vocabulary) -> None:
        sample = [column[:50].to_pylist() for column in columns]
        counts = [sum(map(looks_like_number, cells)) for cells in sample]
        self._known, self._width = known, len(sample)
        self.left = next((n for n, cells in enumerate(sample) if any(cells)), 0)
        self.numeric = [n for n, count in enumerate(counts) if count > max(counts) / 2]
        self._figures = [
            (n, test)
            for n in range(self.left + 1, len(sample))
            for test in (looks_like_number, looks_like_date)
            if any(map(test, sample[n]))
        ]

    def is_record(self, cells: list[str]) -> bool:
        """Whether a row has a number or a date in a column where the first rows have them.

        This keeps the row of someone who has only a name and two dates.
        """
        is_wide = sum(map(bool, cells)) >= min(self._width, 3)
        return is_wide and any(test(cells[n]) for n, test in self._figures)

    def is_note(self, cells: list[str], *, opens: bool, in_footer: bool) -> bool:
        known, filled = self._known, [cell for cell in cells if cell]
        if known.of_people and 2 * len(filled) > self._width and self.is_record(cells):
            return filled[0].startswith("# ")
        if re.match(r"#(?!\d|[A-Z/0]+[!?]?$)", "".join(filled[:1])):
            return True
        is_garbled = _is_garbled(filled, known)
        if not (self.numeric and all(looks_like_number(cells[n]) for n in self.numeric)):
            if opens and not (known.is_label(filled[0]) or is_garbled):
                return True
            if in_footer and _has_prose(filled, 8):
                return True
        has_data = any(known.is_label(cell) or looks_like_number(cell) for cell in filled)
        return not (has_data or is_garbled or self.is_record(cells))


def find_notes(columns: Sequence[pa.Array], header: Header, known: Vocabulary) -> Mask:
    """Which rows below the header are notes, and not data.

    A row with a label or a number counts as data, unless it is plainly a note.
    """
    usual = _Usual(columns[: len(header.headings)], known)
    left, names = usual.left, [cell.strip() for cell in header.main[1] if cell.strip()]
    # Most rows are cleared by a look at the last column that is usually a number.
    is_data = are_number_like(columns[max(usual.numeric, default=left)]).copy()
    opens = np.logical_or.reduce([matches(column, _OPENING) for column in columns[: left + 1]])
    heading = header.main[1][left] if left < len(header.main[1]) else "\0"
    in_footer = np.cumsum(opens) > 0
    in_footer[:-1000] = False
    repeats = np.asarray(pc.equal(columns[left], heading))
    doubtful = np.flatnonzero(~is_data | opens | repeats | in_footer)
    rows = zip(*(column.take(doubtful).to_pylist() for column in columns), strict=True)
    notes, tail = np.zeros(len(is_data), bool), []
    for number, row in zip(doubtful, rows, strict=True):
        cells = [cell.strip() for cell in row]
        filled = [cell for cell in cells if cell]
        notes[number] = filled == names or usual.is_note(
            cells, opens=opens[number], in_footer=in_footer[number]
        )
        if notes[number] or not usual.is_record(cells):
            tail.append((number, filled))
        else:
            is_data[number] = True
    last = max(np.flatnonzero(is_data & ~notes)[-1:], default=len(notes))
    for number, filled in (each for each in tail if each[0] > last):
        if notes[number] or _starts_footnotes(filled, known):
            notes[number:] = True
            break
    return notes


def _is_garbled(cells: list[str], known: Vocabulary) -> bool:
    """Whether a row looks like data with a mistake in it, such as the wrong delimiter."""
    first, *rest = re.split(r"[\s,;|]+", " ".join(cells).lstrip("#"))
    starts_as_data = first[:1].isdigit() or known.is_level(first)
    return (
        starts_as_data
        and bool(re.search(r"\d", "".join(rest)))
        and not _has_prose([" ".join(rest)], 5)
    )


def _has_prose(cells: list[str], length: int) -> bool:
    return any(len(re.findall(r"[^\W\d]{2,}", cell)) >= length for cell in cells)


def _starts_footnotes(cells: list[str], known: Vocabulary) -> bool:
    first, rest = cells[0], " ".join(cells[1:])
    if first in ("1", "1.", "(1)", "[1]"):
        return _has_prose([rest], 2) and words.fold(rest) not in words.MISSING
    if _is_garbled(cells, known):
        return False
    return not known.is_label(first) and (len(cells) == 1 or _has_prose([f"{first} {rest}"], 3))
