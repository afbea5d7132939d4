"""Differences between two runs of the same people, with paired standard errors."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from ..model.lookups import Ints
from ..results.reliability import is_lopsided, varies, with_marks
from ..results.replicates import standard_errors
from ..results.result_table import ResultTable


def matched(first: pd.DataFrame, second: pd.DataFrame) -> tuple[Ints, Ints]:
    """The positions, in `first` and in `second`, of the cells that both frames of labels have."""
    if first.equals(second):
        return np.arange(len(first)), np.arange(len(first))
    if set(first.columns) != set(second.columns):
        return np.empty(0, np.int64), np.empty(0, np.int64)
    ours, theirs = (pd.MultiIndex.from_frame(e[first.columns].astype(str)) for e in (first, second))
    rows = theirs.get_indexer(ours)
    return np.flatnonzero(rows >= 0), rows[rows >= 0]


def labelled(
    before: Mapping[str, Any], cells: pd.DataFrame, after: Mapping[str, Any]
) -> pd.DataFrame:
    """A frame with the columns `before`, then the labels of `cells`, then the columns `after`.

    A dimension that has the name of one of the other columns gains `_`.
    """
    own = {f"{n}_" if n in before or n in after else n: cells[n].to_numpy() for n in cells}
    return pd.DataFrame(dict[Any, Any](before) | own | dict(after), pd.RangeIndex(len(cells)))


def paired(scenario: str, base: ResultTable, other: ResultTable) -> pd.DataFrame:
    """The differences between two runs in each cell that their tables share, with their errors.

    The jackknife leaves each replicate out of both runs at once, so their shared noise cancels.
    """
    ours, theirs = matched(base.cells, other.cells)
    before, after = base.samples[:, ours], other.samples[:, theirs]
    with np.errstate(all="ignore"):
        change = after - before
        relative = np.where(before == 0, np.nan, change / np.abs(before))
    columns = {"base": before[0], "reform": after[0]}
    columns |= {"difference": change[0], "difference_se": standard_errors(change)}
    columns |= {"relative": relative[0], "relative_se": standard_errors(relative)}
    columns["unpaired_se"] = np.hypot(standard_errors(before), standard_errors(after))
    is_thin = (base.unreliable[ours] | other.unreliable[theirs]) & varies(change)
    frame = labelled({"scenario": scenario}, base.cells.iloc[ours], columns)
    return with_marks(frame, is_thin | is_lopsided(change))
