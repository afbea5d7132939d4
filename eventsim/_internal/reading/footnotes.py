"""Telling the rows of data from the notes among and beneath them."""

from __future__ import annotations

import re
from collections.abc import Sequence

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from . import words
from .dates import looks_like_date
from .headers import Header, Vocabulary
from .numbers import Mask, are_number_like, looks_like_number, matches

_OPENING = (
    r"(?i)^\s*(#|//|\*\s|(foot)?notes?\b|renvois|sources?\b|symbol legend|l.gende|how to cite)"
)


def find_notes(columns: Sequence[pa.Array], header: Header, known: Vocabulary) -> Mask:
    """The rows that hold no data. One with a label or a number is data, unless plainly not."""
    sample = [column[:50].to_pylist() for column in columns[: len(header.headings)]]
    counts = [sum(map(looks_like_number, cells)) for cells in sample]
    left = next((n for n, cells in enumerate(sample) if any(cells)), 0)
    # Most rows are cleared by a look at the last column that is usually a number.
    probe = max((n for n, count in enumerate(counts) if count > max(counts) / 2), default=left)
    numeric = are_number_like(columns[probe]).copy()
    opens = np.logical_or.reduce([matches(column, _OPENING) for column in columns[: left + 1]])
    names = [cell.strip() for cell in header.main[1]]
    repeats = np.asarray(
        pc.equal(columns[left], header.main[1][left] if left < len(names) else "\0")
    )
    in_footer = np.cumsum(opens) > 0
    in_footer[:-1000] = False
    doubtful = np.flatnonzero(~numeric | opens | repeats | in_footer)
    rows = zip(*(column.take(doubtful).to_pylist() for column in columns), strict=True)
    notes, tail = np.zeros(len(numeric), bool), []
    figures = [
        (n, test)
        for n in range(left + 1, len(sample))
        for test in (looks_like_number, looks_like_date)
        if any(map(test, sample[n]))
    ]
    for number, row in zip(doubtful, rows, strict=True):
        cells = [cell.strip() for cell in row]
        filled = [cell for cell in cells if cell]
        # Such as a person with a name, two dates and no claim.
        is_record = len(filled) >= min(len(sample), 3) and any(t(cells[n]) for n, t in figures)
        notes[number] = (
            filled == [name for name in names if name]
            or re.match(r"#(?!\d|[A-Z/0]+[!?]?$)", "".join(filled[:1])) is not None
            or (
                opens[number]
                and not (known.is_label(filled[0]) or _is_garbled(filled, known))
                and not _is_full(cells, counts)
            )
            or (in_footer[number] and _has_prose(filled, 8) and not _is_full(cells, counts))
            or not (
                is_record
                or _is_garbled(filled, known)
                or any(known.is_label(cell) or looks_like_number(cell) for cell in filled)
            )
        )
        if notes[number] or not is_record:
            tail.append((number, filled))
        else:
            numeric[number] = True
    last = max(np.flatnonzero(numeric & ~notes)[-1:], default=len(notes))
    for number, filled in (each for each in tail if each[0] > last):
        if notes[number] or _starts_footnotes(filled, known):
            notes[number:] = True
            break
    return notes


def _is_full(cells: list[str], counts: list[int]) -> bool:
    """Whether it has a number wherever the first rows do, as a row of data would."""
    usual = [cell for cell, count in zip(cells, counts, strict=False) if count > max(counts) / 2]
    return bool(usual) and all(map(looks_like_number, usual))


def _is_garbled(cells: list[str], known: Vocabulary) -> bool:
    """Whether it is a row of data with a mistake, such as the wrong delimiter."""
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
