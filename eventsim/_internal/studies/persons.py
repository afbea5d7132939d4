"""Each person's own outcomes: the totals of one small table, taken after every case."""

from __future__ import annotations

import copy
import math
from contextlib import closing
from itertools import pairwise

import numpy as np

from ..errors import InputError, Place
from ..evaluation.individuals import Outcomes, People, equal_groups
from ..inputs.conditions import find_source
from ..inputs.evaluation import INDIVIDUALS, Evaluation
from ..inputs.scenario import Scenario
from ..inputs.schema import MeasureKeys, QuantileKeys, Range, TableKeys
from ..inputs.tables import TableBuilder, spaced
from ..modelling.lookups import Floats
from ..plan.output import COUNTERS, WEIGHT
from ..reading.bands import label_of
from ..reading.sheets import Labels
from ..results.estimates import evaluate
from ..running.engines import Workers
from ..running.progress import Progress
from .arms import Request

_BLOCK_CASES, _FIFTHS = 2000, 5


class Persons:
    """Making one only checks the names. The base's also says who counts, and in which groups."""

    def __init__(self, scenario: Scenario, evaluation: Evaluation, *, is_base: bool) -> None:
        self._keys, self._evaluation = evaluation.individuals, evaluation
        keys, at_exit = self._keys, {"of": ["exit"], "after": True}
        parts = {("outcomes", name): measure for name, measure in keys.outcomes.items()}
        if is_base:
            states = (name for name in keys.by if name not in keys.outcomes)
            parts |= {("by", n): MeasureKeys.model_validate(at_exit | {"value": n}) for n in states}
            parts["where", ""] = MeasureKeys.model_validate(at_exit | {"where": keys.where})
        self._parts = list(parts)
        measures = {f"m{number}": each for number, each in enumerate(parts.values())}
        self._scenario = own = copy.copy(scenario)
        own.plan = scenario.plan.without_tables()
        table = TableKeys(measures=measures, weighted=False)
        TableBuilder(INDIVIDUALS, self._place, own.plan, own.settings).add(table)
        for name in keys.by if is_base else ():
            self._group(name, np.zeros(1), np.ones(1))

    def _place(self, *keys: str) -> Place:
        part = self._parts[int(keys[1][1:])] if keys[1:] else ()
        return self._evaluation.place(INDIVIDUALS, *part)

    def simulate(self, name: str, request: Request, progress: Progress) -> Floats:
        """A row for each case."""
        cases = min(self._keys.cases, self._scenario.settings.cases)
        workers = Workers(self._scenario, request.computer, progress)
        progress.stage(f"Following {cases:,} people under {name}", cases)
        blocks = (range(cases)[n : n + _BLOCK_CASES] for n in range(0, cases, _BLOCK_CASES))
        with closing(workers.simulate(blocks, progress.reach, by_case=True)) as finished:
            return np.concatenate([totals for _, totals in finished])

    def _read(self, totals: Floats, key: str) -> dict[str, Floats]:
        [table] = self._scenario.plan.tables
        pairs = zip(self._parts, table.table.measures.values(), strict=True)
        with np.errstate(all="ignore"):
            cells = totals[:, len(COUNTERS) :]
            found = {n: evaluate(each, table, cells) for (kind, n), each in pairs if kind == key}
        return {name: np.where(np.isfinite(each), each, np.nan) for name, each in found.items()}

    def outcomes(self, totals: Floats) -> Outcomes:
        return self._read(totals, "outcomes")

    def people(self, totals: Floats) -> People:
        cases = np.flatnonzero((self._read(totals, "where")[""] > 0) & (totals[:, WEIGHT] > 0))
        own, weights = totals[cases], totals[cases, WEIGHT]
        outcomes = self.outcomes(own)
        values = self._read(own, "by") | outcomes
        groups = {name: self._group(name, values[name], weights) for name in self._keys.by}
        if self._keys.income and self._keys.income not in groups:
            groups["income_fifth"] = equal_groups(outcomes[self._keys.income], weights, _FIFTHS)
        return People(cases, weights, groups, outcomes)

    def _group(self, name: str, values: Floats, weights: Floats) -> Labels:
        given, place = self._keys.by[name], self._evaluation.place(INDIVIDUALS, "by", name)
        people = self._scenario.plan.people
        levels = None if name in self._keys.outcomes else find_source(people, name, place).levels
        if (levels is None) == (given is None):
            fix = f"needs cuts, as in `{{{name}: [0, 1, 5]}}`, or `{{{name}: {{quantiles: 5}}}}`"
            raise InputError(
                f"`{name}` {'has levels, so it takes no cuts' if levels else fix}.", place
            )
        if levels is not None:
            return Labels(values.astype(np.int64), [each.label for each in levels])
        if isinstance(given, QuantileKeys):
            return equal_groups(values, weights, given.quantiles)
        cuts = spaced(given, place) if isinstance(given, Range) else given or []
        edges = [-math.inf, *cuts, math.inf]
        if not cuts or not all(low < high for low, high in pairwise(edges)):
            raise InputError(f"the cuts of `{name}` must rise.", place)
        codes = np.where(np.isnan(values), len(edges) - 1, np.searchsorted(cuts, values, "right"))
        return Labels(codes, [*(label_of(*band) for band in pairwise(edges)), "none"])
