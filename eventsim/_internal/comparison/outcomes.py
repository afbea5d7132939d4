"""Outcomes: naming, labelling and adding up the few table cells that a study summarises."""

from __future__ import annotations

import re
from collections import ChainMap
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from ..errors import InputError, Place
from ..model.lookups import Floats, Ints
from ..report.headlines import headlines
from ..report.translations import Pair, Words, joined
from ..results.replicates import standard_errors
from ..results.result_table import EVERY_LEVEL, ResultTable, ResultTables, table_named
from ..scenario.comparison_keys import CellKeys


@dataclass(frozen=True)
class Outcome:
    """A cell that a study summarises, its label, and whether it is shown as a percentage."""

    keys: CellKeys
    label: Pair
    percent: bool

    @property
    def name(self) -> str:
        """The outcome as a user would write it, such as `table.measure, year=2040`."""
        levels = "".join(f", {name}={level}" for name, level in self.keys.at.items())
        return f"{self.keys.table}.{self.keys.measure}{levels}"


def named_outcome(keys: CellKeys, table: ResultTable, display: Mapping[str, Any]) -> Outcome:
    """The outcome that `keys` name, labelled with the table's own levels: 2000-2019 for 2005."""
    words, levels = Words(display), table.select(keys.measure, keys.at)
    titles = [words.of("tables", table.name), words.of("measures", keys.measure, table.name)]
    for name, given in keys.at.items():
        own = given if given == EVERY_LEVEL else table.dimensions[name].labels[levels[name][0]]
        titles.append(words.level(own, name))
    return Outcome(keys, joined(titles), words.is_percentage(table.name, keys.measure))


def usual_outcomes(tables: Mapping[str, pd.DataFrame], display: Mapping[str, Any]) -> list[Outcome]:
    """The default outcomes, which are the headline figures of a run's report."""
    found = (
        Outcome(
            CellKeys(table=each["table"], measure=each["measure"], at=each["at"]),
            joined([each["label"], each["cell"]]),
            each["percent"],
        )
        for each in headlines(tables, display, empty=True)
    )
    return list({each.name: each for each in found}.values())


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

    def samples(self) -> Floats:
        """The sum, with a row for each jackknife sample and a column for each scenario."""
        values = ({name: each.samples for name, each in own.items()} for own in self._layouts)
        return np.column_stack([self.of(number, own) for number, own in enumerate(values)])

    def of(self, scenario: int, values: Mapping[str, Floats]) -> Floats:
        """The sum in scenario number `scenario`, from each table's array of cells (last axis)."""
        total = np.zeros(next(iter(values.values())).shape[:-1])
        for keys, rows in self._parts[scenario]:
            total = total + keys.times * values[keys.table][..., rows].sum(axis=-1)
        return total
