"""Adding up counts that a file gives in more detail than is wanted, by the key `add_up`."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ..errors import InputError
from ..model.lookups import Ints
from . import words
from .cells import Cells
from .columns import find_column, no_column
from .file_options import CellOptions
from .sheets import CodedLabels, Sheet
from .wanted import Wanted


def parts_of(
    sheet: Sheet, unused: Sequence[int], wanted: Wanted, options: CellOptions
) -> tuple[Sheet, list[int]]:
    """The sheet without its totals over the `add_up` columns, and those columns' positions."""
    columns = []
    for name in options.add_up:
        if (column := find_column(sheet, name, options)) is None:
            raise no_column(sheet, name)
        if wanted.hazard or wanted.levels or column not in unused:
            reason = "its values are not counts" if column in unused else f"it uses `{name}`"
            raise InputError(f"`{wanted.name}` cannot `add_up`, since {reason}.", sheet.place)
        totals = CodedLabels.of(sheet.columns[column]).where(words.is_summary)
        sheet = sheet if totals.all() else sheet.keeping(~totals)
        sheet.use(column, "added up, by `add_up`")
        columns.append(column)
    return sheet, columns


def _codes(labels: CodedLabels) -> Ints:
    """A code for each row's label, which is the same whatever its case, accents or spacing."""
    return np.unique(list(map(words.fold, labels.texts)), return_inverse=True)[1][labels.codes]


def added_up(cells: Cells, sheet: Sheet, columns: Sequence[int]) -> Cells:
    """The cells, summed over the `add_up` columns. Each sum must have every part exactly once."""
    codes = [_codes(CodedLabels.of(sheet.columns[each])) for each in columns]
    kinds, part = np.unique(np.column_stack(codes), axis=0, return_inverse=True)
    part = np.resize(part, len(cells.values))
    labels = [0 * part, *(each.codes for each in cells.labels if each)]
    _, first, sum_of = np.unique(np.column_stack(labels), True, True, axis=0)
    _, earliest, pair = np.unique(sum_of * len(kinds) + part, True, True)
    cells.refuse(
        np.flatnonzero(earliest[pair] != np.arange(len(pair)))[:1],
        lambda n: f"this cell is given twice. {cells.contrast(earliest[pair[n]], n)}".strip(),
    )
    cells.refuse(
        first[np.bincount(sum_of) < len(kinds)],
        lambda _: f"this cell lacks one of the {len(kinds)} rows that `add_up` adds together.",
    )
    cells.faults.stop()
    cells.record.notes.append(f"each value is the sum of {len(kinds)} rows")
    return replace(cells.taking(first), values=np.bincount(sum_of, cells.values).astype(float))
