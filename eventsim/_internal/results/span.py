"""The times and ages that a run simulated. A cell outside them is empty, not zero."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from ..model.lookups import Floats, Mask
from ..model.measures import Headcount
from ..model.plan.table_plan import DimensionPlan, SumPlan, TablePlan
from ..scenario.conditions import window
from ..scenario.scenario import Scenario
from .measuring import histogram_of
from .replicates import ROUNDING


@dataclass(frozen=True)
class Span:
    """The calendar times and ages that a run simulated. By default nothing lies outside them."""

    start: float = -math.inf
    end: float = math.inf
    max_age: float = math.inf
    cohort_age: float = math.inf
    """The cohort's age at `end`, if all the dominant people are born at `start`."""
    filtered_out: Mapping[str, set[str]] = field(default_factory=dict)
    """For each table that the scenario defines, the measures whose `where` asks only for times or
    ages that the run never reaches.
    """

    @classmethod
    def of(cls, scenario: Scenario) -> Span:
        frame = scenario.frame
        limits = {"time": frame.end, "age": frame.max_age}
        filtered_out = {
            table: {
                name
                for name, each in keys.measures.items()
                for where in (keys.where, each.where, each.per.where if each.per else {})
                if any(window(where, clock)[0] > last for clock, last in limits.items())
            }
            for table, keys in scenario.tables.items()
            if keys
        }
        cohort_age = math.inf if scenario.dates_births else frame.end - frame.start
        return cls(frame.start, frame.end, frame.max_age, cohort_age, filtered_out)

    def outside(self, table: TablePlan, cells: Floats) -> dict[SumPlan, Mask]:
        """For each of a table's totals, flags for the cells at times or ages not simulated.

        A model may begin lives before `start`, and things may happen at the very instant of `end`.
        So such cells are outside only if the run put nothing in any of them.
        """
        held = {each: _holds_something(each, cells) for each in table.sums}
        found, early, old = {}, {}, {}
        for each in table.sums:
            first, last = _times(table, each)
            age = _ages(table, each)
            is_count = isinstance(each.total, Headcount)
            found[each] = (first > self.end) | (age > self.max_age) | np.zeros_like(held[each])
            for instant in () if is_count else (first == self.end, age == self.max_age):
                found[each] |= instant & ~(instant & held[each]).any()
            early[each] = last < self.start
            old[each] = (age > self.cohort_age) & (not table.table.everyone)
        for doubtful in (early, old):
            if not any((doubtful[each] & held[each]).any() for each in table.sums):
                found = {each: found[each] | doubtful[each] for each in table.sums}
        return found


def _holds_something(total: SumPlan, cells: Floats) -> Mask:
    sizes = np.abs(histogram_of(total, cells)).sum(axis=-1)
    return np.asarray(sizes > ROUNDING * sizes.max(initial=0))


def _edges(table: TablePlan, dimension: DimensionPlan | None) -> tuple[Floats, Floats]:
    """Where each level starts and stops, shaped to spread over the table's cells."""
    if dimension is None or not dimension.intervals:
        return np.array(-math.inf), np.array(math.inf)
    bands = dimension.intervals
    low, high = np.transpose(bands + [(bands[0][0], bands[-1][1])] * dimension.margin)
    shape = [-1 if each is dimension else 1 for each in table.dimensions]
    return low.reshape(shape), high.reshape(shape)


def _times(table: TablePlan, each: SumPlan) -> tuple[Floats, Floats]:
    """The first and last calendar times that a total looks at, in each cell."""
    low, high = _edges(table, next((e for e in table.dimensions if e.bands is table.year), None))
    if not isinstance(total := each.total, Headcount) or total.from_birth:
        return low, np.nextafter(high, -math.inf)
    if total.repeats:
        moment = total.moment
        return np.ceil(low - moment) + moment, np.ceil(high - moment) - 1 + moment
    return np.maximum(low, total.moment), np.minimum(np.nextafter(high, -math.inf), total.moment)


def _ages(table: TablePlan, each: SumPlan) -> Floats:
    """The youngest age that a total looks at, in each cell."""
    low, _ = _edges(table, next((e for e in table.dimensions if e.bands is table.age), None))
    if isinstance(total := each.total, Headcount) and total.from_birth:
        return np.maximum(low, total.moment)
    return low
