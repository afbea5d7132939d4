"""Reading a file that has a row for each person, or for each of their spells."""

from __future__ import annotations

from pathlib import Path

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from ..errors import Place
from . import numbers, words
from .file_options import FileOptions
from .headers import Vocabulary
from .loading import read_sheet
from .selection import select
from .sheets import Sheet


def read_people(
    path: Path, known: Vocabulary, options: FileOptions, asked_at: Place | None
) -> Sheet:
    """The sheet of a file of people, after `rows`, `skip` and `ignore`, without a row of totals."""
    return select(_without_total(read_sheet(path, known, options, asked_at), options), options)[0]


def _without_total(sheet: Sheet, options: FileOptions) -> Sheet:
    """The sheet without its last row, if that row is a total.

    A total is either labelled as one and borne out by a cell, or has nothing but the columns' sums.
    """
    last = [column[-1].as_py().strip() for column in sheet.columns]
    first = next(n for n, cell in enumerate(last) if cell or n == len(last) - 1)
    if len(sheet.lines) == 1:
        return sheet

    def shows_it(column: pa.Array, cell: str, tolerance: float) -> bool:
        """Whether a last cell is like a total's: the column's only empty cell, or its sum."""
        if not cell:
            return not numbers.matches(column[:-1], r"^\s*$").any()
        if not numbers.looks_like_number(cell):
            return False
        *others, own = sheet.parse(column, options.decimal).values
        return bool(own and np.isclose(own, np.nansum(others), rtol=tolerance))

    pairs = list(zip(sheet.columns, last, strict=True))
    if words.key(last[first]).removesuffix("s").endswith("total"):
        is_alone = not pc.any(pc.equal(sheet.columns[first][:-1], last[first])).as_py()
        is_total = is_alone and any(shows_it(*each, 0.01) for each in pairs)
    else:
        filled = [each for each in pairs if each[1]]
        is_total = len(sheet.lines) > 3 and all(shows_it(*each, 1e-4) for each in filled)
        is_total = is_total and sum(shows_it(*each, 1e-4) for each in pairs) > 1
    if not is_total:
        return sheet
    sheet.record.left_out.append(f"left out the total on line {sheet.lines[-1]}")
    return sheet.keeping(sheet.lines != sheet.lines[-1])
