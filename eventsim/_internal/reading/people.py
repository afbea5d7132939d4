"""A file with a row for each person, or for each of their spells."""

from __future__ import annotations

from pathlib import Path

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from ..errors import Place
from . import numbers, words
from .columns import select
from .headers import Vocabulary
from .options import FileOptions
from .sheets import Sheet, read_sheet


def read_people(
    path: Path, known: Vocabulary, options: FileOptions, asked_at: Place | None
) -> Sheet:
    return select(_without_total(read_sheet(path, known, options, asked_at), options), options)[0]


def _without_total(sheet: Sheet, options: FileOptions) -> Sheet:
    """The last row is one if it alone says so, and has a gap that others lack, or a sum."""
    last = [column[-1].as_py().strip() for column in sheet.columns]
    first = next(n for n, cell in enumerate(last) if cell or n == len(last) - 1)
    if len(sheet.lines) == 1 or not words.key(last[first]).removesuffix("s").endswith("total"):
        return sheet

    def shows_it(column: pa.Array, cell: str) -> bool:
        if not cell:
            return not numbers.matches(column[:-1], r"^\s*$").any()
        *others, own = sheet.parse(column, options.decimal).values
        return bool(own and np.isclose(own, np.nansum(others), rtol=0.01))

    is_alone = not pc.any(pc.equal(sheet.columns[first][:-1], last[first])).as_py()
    if not (is_alone and any(map(shows_it, sheet.columns, last))):
        return sheet
    sheet.notes.append(f"left out the total on line {sheet.lines[-1]}")
    return sheet.keeping(sheet.lines != sheet.lines[-1])
