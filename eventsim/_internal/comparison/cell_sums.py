"""Finding and adding up the table cells that an outcome, a cost or an effect names."""

from __future__ import annotations

import re
from collections import ChainMap
from collections.abc import Mapping, Sequence

import numpy as np

from ..errors import InputError, Place
from ..model.lookups import Floats, Ints
from ..results.replicates import standard_errors
from ..results.result_table import ResultTable, ResultTables, table_named
from ..scenario.comparison_keys import CellKeys


def cell_named(given: str) -> CellKeys:
    """Parse the name of a cell, such as `table.measure, year=2040`."""
    first, *levels = (each.strip() for each in re.split(r",(?=\s*\w+\s*=)", given))
    table, dot, measure = first.partition(".")
    if not dot:
        raise InputError(f'write an outcome as "table.measure, year=2040", not `{given}`.')
    at = {name.strip(): level.strip() for name, level in (each.split("=", 1) for each in levels)}
    return CellKeys(table=table, measure=measure, at=at)


def _simulated(table: ResultTable, keys: CellKeys, place: Place | None) -> Ints:
    """The rows that `keys` select, without those outside the span that the run simulated.

    If every row is outside the span they are all kept, so that their sum is undefined and not 0.
    """
    rows = np.flatnonzero(table.rows(table.select(keys.measure, keys.at, place)))
    return rows if table.outside[rows].all() else rows[~table.outside[rows]]


class CellSum:
    """A weighted sum of table cells, located in the tables of each of several scenarios.

    A cell adds nothing in a scenario that lacks its table, but some scenario must have the table.
    """

    def __init__(
        self, cells: Sequence[CellKeys], layouts: Sequence[ResultTables], place: Place | None
    ) -> None:
        for each in cells:
            table_named(ChainMap(*layouts), each.table, place)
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
            variances = (keys.times * standard_errors(table.samples[:, rows])) ** 2
            balance += np.where(table.unreliable[rows], variances, -variances).sum()
        return balance > 0

    def of(self, scenario: int, values: Mapping[str, Floats]) -> Floats:
        """The sum in scenario number `scenario`, from each table's array of cells (last axis)."""
        total = np.zeros(next(iter(values.values())).shape[:-1])
        for keys, rows in self._parts[scenario]:
            total = total + keys.times * values[keys.table][..., rows].sum(axis=-1)
        return total
