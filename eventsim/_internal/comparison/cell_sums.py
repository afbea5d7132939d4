"""The cells that a scenario or an option names, found in each scenario's tables."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd

from ..datafiles.sheets import Ints
from ..errors import InputError, Place, suggest
from ..model.lookups import Floats
from ..model.plan.table_plan import MARGIN
from ..results.estimates import Resampled
from ..results.replicates import standard_errors
from ..scenario.comparison_keys import CellKeys

Layout = Mapping[str, Resampled]
"""A scenario's tables, which say where each cell is."""


def cell_named(given: str) -> CellKeys:
    first, *levels = (each.strip() for each in re.split(r",(?=\s*\w+\s*=)", given))
    table, dot, measure = first.partition(".")
    if not dot:
        raise InputError(f'write an outcome as "table.measure, year=2040", not `{given}`.')
    at = {name.strip(): level.strip() for name, level in (each.split("=", 1) for each in levels)}
    return CellKeys(table=table, measure=measure, at=at)


def rows_of(cells: pd.DataFrame, keys: CellKeys, place: Place | None) -> Ints:
    dimensions = list(cells.columns[:-1])
    for name in (each for each in keys.at if each not in dimensions):
        problem = f"`{keys.table}` has no dimension `{name}`. {suggest(name, dimensions)}"
        raise InputError(problem, place)
    chosen = np.ones(len(cells), bool)
    for name, wanted in {**dict.fromkeys(dimensions), **keys.at, "measure": keys.measure}.items():
        codes, found = pd.factorize(cells[name])
        labels = [
            str(e).lower() if isinstance(e, bool) else str(e).removesuffix(".0") for e in found
        ]
        label = wanted.removesuffix(".0") if wanted else labels[0] if len(labels) == 1 else MARGIN
        if label != "*" and label not in labels:
            problem = f"`{keys.table}` has no {name} `{label}`. {suggest(label, labels)}"
            unsaid = f"say which {name} of `{keys.table}`, or `*` to add them all up."
            raise InputError(problem if wanted else unsaid, place)
        fits = [each != MARGIN if label == "*" else each == label for each in labels]
        chosen &= np.array(fits)[codes]
    return np.flatnonzero(chosen)


def _simulated(table: Resampled, keys: CellKeys, place: Place | None) -> Ints:
    """Like a margin, `*` adds up the levels that were simulated. If none was, the sum is empty."""
    rows = rows_of(table.cells, keys, place)
    return rows if table.outside[rows].all() else rows[~table.outside[rows]]


class CellSum:
    """The sum of some cells, in each of several scenarios. One without a table adds nothing."""

    def __init__(
        self, cells: Sequence[CellKeys], layouts: Sequence[Layout], place: Place | None
    ) -> None:
        known = {name for layout in layouts for name in layout}
        for each in (each for each in cells if each.table not in known):
            raise InputError(
                f"there is no table `{each.table}`. {suggest(each.table, known)}", place
            )
        self._parts = [
            [(e, _simulated(layout[e.table], e, place)) for e in cells if e.table in layout]
            for layout in layouts
        ]
        self._layouts = layouts

    def is_unreliable(self, scenario: int) -> bool:
        """Whether most of the variance comes from cells whose intervals are unreliable."""
        balance = 0.0
        for keys, rows in self._parts[scenario]:
            table = self._layouts[scenario][keys.table]
            variances = (keys.times * standard_errors(table.values[:, rows])) ** 2
            balance += np.where(table.unreliable[rows], variances, -variances).sum()
        return balance > 0

    def of(self, scenario: int, values: Mapping[str, Floats]) -> Floats:
        """The cells of `values` are their last axis."""
        total = np.zeros(next(iter(values.values())).shape[:-1])
        for keys, rows in self._parts[scenario]:
            total = total + keys.times * values[keys.table][..., rows].sum(axis=-1)
        return total
