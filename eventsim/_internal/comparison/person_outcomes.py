"""Simulating each person's own outcomes, by reading one small table's totals after every case."""

from __future__ import annotations

from contextlib import closing
from itertools import pairwise

import numpy as np

from ..datafiles.bands import label_of
from ..datafiles.sheets import CodedLabels
from ..execution.progress import Progress
from ..execution.workers import Workers
from ..model.lookups import Floats, Ints
from ..model.plan.engine_output import COUNTERS, WEIGHT
from ..model.plan.table_plan import leaves
from ..results.measuring import evaluate
from ..results.span import Span
from ..scenario.comparison_keys import INDIVIDUALS, Evaluation
from ..scenario.individual_table import IndividualTable
from ..scenario.population.starting_module import rounds_of
from ..scenario.scenario import Scenario
from .arms import Request
from .individuals import NONE, ComparedPeople, CountedCases, Outcomes, equal_groups

_BLOCK_CASES, _FIFTHS = 2000, 5


class OutcomeSimulator:
    """The simulator of each person's outcomes under one scenario.

    Creating one only checks the names under `individuals`. The base's also finds who is compared,
    and their groups.
    """

    def __init__(self, scenario: Scenario, evaluation: Evaluation, *, is_base: bool) -> None:
        self._table = IndividualTable(scenario, evaluation, is_base=is_base)
        self._keys, self._scenario = evaluation.individuals, self._table.scenario
        cases = min(self._keys.cases, scenario.settings.cases)
        self._lives = CountedCases.of(rounds_of(scenario.people, scenario.settings, cases))

    def simulate(self, name: str, request: Request, progress: Progress) -> Floats:
        """Simulate the cases, and return their totals in a row for each case number.

        The row of a case that is not simulated is zeros. `name` is the scenario's, for the
        progress.
        """
        cases, count = self._lives.cases, int(self._lives.counts.sum())
        workers = Workers(self._scenario, request.computer, progress)
        progress.stage(f"Following {count:,} people under {name}", len(cases))
        totals = np.zeros((cases[-1] + 1, self._scenario.plan.size))
        with closing(workers.simulate(iter(_blocks(cases)), progress.reach, by_case=True)) as done:
            for block, own in done:
                totals[block.start : block.stop] = own
        return totals

    def _read(self, totals: Floats, key: str) -> dict[str, Floats]:
        """Each case's value of the measures of one kind: `outcomes`, `present`, `where` or `by`."""
        [table] = self._scenario.plan.tables
        cells, span = totals[:, len(COUNTERS) :], Span.of(self._scenario)
        outside, found = span.outside(table, np.abs(cells).sum(axis=0)), {}
        for (kind, name), (own, measure) in zip(
            self._table.parts, table.table.measures.items(), strict=True
        ):
            if kind == key:
                is_outside = any(outside[table.sum_of[each]] for each in leaves(measure))
                is_outside |= own in span.filtered_out[INDIVIDUALS]
                with np.errstate(all="ignore"):
                    values = evaluate(measure, table, cells)
                found[name] = np.where(np.isfinite(values) & (not is_outside), values, np.nan)
        return found

    def outcomes(self, totals: Floats) -> Outcomes:
        """The outcomes for each row of `totals`, with NaN for someone who does not have one."""
        found = self._read(totals, "outcomes")
        for name, present in self._read(totals, "present").items():
            found[name] = np.where((present > 0) | (found[name] != 0), found[name], np.nan)
        return found

    def people(self, totals: Floats) -> ComparedPeople:
        """The people to compare, with their groups and outcomes, from the base's `totals`."""
        own = totals[self._lives.cases]
        passed = (self._read(own, "where")[""] > 0) & self._table.passes(self.outcomes(own))
        rows = np.flatnonzero(passed & (own[:, WEIGHT] > 0))
        lives, weights = self._lives.take(rows), own[rows, WEIGHT]
        outcomes = {name: each[rows] for name, each in self.outcomes(own).items()}
        values = self._read(own[rows], "by") | outcomes
        groupings = dict(self._table.groups)
        if self._keys.income and self._keys.income not in groupings:
            groupings["income_fifth"], values["income_fifth"] = _FIFTHS, outcomes[self._keys.income]
        groups = {n: _group(e, values[n], weights * lives.counts) for n, e in groupings.items()}
        return ComparedPeople(lives, weights, groups, outcomes)


def _blocks(cases: Ints) -> list[range]:
    """Rising case numbers, cut into short ranges of consecutive cases."""
    runs = np.split(cases, np.flatnonzero(np.diff(cases) > 1) + 1)
    whole = (range(each[0], each[-1] + 1) for each in runs)
    return [each[n : n + _BLOCK_CASES] for each in whole for n in range(0, len(each), _BLOCK_CASES)]


def _group(grouping: list[str] | Floats | int, values: Floats, weights: Floats) -> CodedLabels:
    """Each person's group. `grouping` is levels' labels, bands' edges, or a number of groups."""
    if isinstance(grouping, list):
        return CodedLabels(values.astype(np.int64), grouping)
    if isinstance(grouping, int):
        return equal_groups(values, weights, grouping)
    codes = np.searchsorted(grouping[1:-1], values, "right")
    labels = [label_of(*band) for band in pairwise(grouping.tolist())]
    return CodedLabels(np.where(np.isnan(values), len(labels), codes), [*labels, NONE])
