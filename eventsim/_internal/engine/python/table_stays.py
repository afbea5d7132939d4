"""Adding one person's exposure, entries, events and headcounts to a table, in the Python engine.

The compiled engine's twins are `translator.table_code` and `kernel.crediting`.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...errors import ModelError
from ...model.context import Mode, value_of
from ...model.measures import Entries, Exposure, Headcount, Sum
from ...model.plan.table_plan import DimensionPlan, SumPlan, TablePlan
from ...model.running_times import Running
from ...model.states import as_stored
from ...numerics.grids import band_of, within_reach
from ...numerics.histograms import bin_of
from ...numerics.timeline import TICK, snap
from .scene import Scene, Task
from .watched_lives import PythonLife, Watcher


class PythonStay:
    """One person's present stay in one table, which is added to `totals` when it ends.

    A stay is a stretch of time in which the person's cell, apart from age and year, is constant,
    and so are the amounts that they add.
    """

    def __init__(
        self, scene: Scene, life: PythonLife, table: TablePlan, totals: NDArray[np.float64]
    ):
        self._scene, self._life, self._table, self._totals = scene, life, table, totals
        self._cell: int | None = None
        self._since = 0.0
        self._amounts: dict[SumPlan, tuple[int, float]] = {}

    def _start_task(self, mode: Mode, watcher: Watcher | None = None) -> None:
        table = self._table
        self._scene.task = Task(self._life, table.subject, table.place, mode, watcher=watcher)

    def refresh(self, watcher: Watcher) -> None:
        """End the present stay, and begin another in the cell where the person is now."""
        self.close()
        previous = self._cell
        self._start_task(Mode.WATCH, watcher)
        self._locate()
        self._since = self._scene.time
        if self._cell is not None:
            for each in self._table.stays:
                if isinstance(each.total, Headcount):
                    # Woken a tick later, it finds the person as that instant's events left them.
                    self._scene.expire(self._next_date(each.total) + TICK)
                    continue
                self._amounts[each] = self._amount(each)
                if isinstance(each.total, Entries) and self._cell != previous:
                    self._credit(each.total, self._amounts[each], self._since)

    def close(self, *, censored: bool = False) -> None:
        """Credit the stay up to now. A `censored` person is also in a headcount at this instant."""
        if self._cell is None:
            return
        scene, now = self._scene, self._scene.time
        for each in self._table.stays:
            total = each.total
            if isinstance(total, Headcount):
                if (date := self._next_date(total)) < (now + TICK if censored else now):
                    scene.time = date
                    self.count(each)
                    scene.time = now
                continue
            for start, end, crossed in self._pieces(now):
                if isinstance(total, Exposure):
                    rate = self._table.discount_rate(total)
                    years = -math.expm1(-rate * (end - start)) / rate if rate else end - start
                    self._credit(total, self._amounts[each], start, years)
                elif crossed:
                    self._credit(total, self._amounts[each], end)

    def prepare_to_count(self) -> None:
        """Find the person's cell just before an event, unless the table follows them all along."""
        if not self._table.stays:
            self._start_task(Mode.LOOK)
            self._locate()

    def count(self, each: SumPlan) -> None:
        """Add the person to one total at this instant, for an event or a headcount."""
        if self._cell is not None:
            self._start_task(Mode.LOOK)
            self._credit(each.total, self._amount(each), self._scene.time)

    def _locate(self) -> None:
        person, table = self._life.person, self._table
        self._cell = None
        if table.where is None or value_of(table.where, person):
            if not 0 <= person.weight < math.inf:
                raise ModelError(f"the person's weight is {person.weight}. It must be 0 or more.")
            self._cell = sum(self._level(each) * each.bands.stride for each in table.states)

    def _level(self, dimension: DimensionPlan) -> int:
        value = value_of(dimension.source, self._life.person)
        if dimension.levels is not None:
            return int(as_stored(value, dimension.levels, f"dimension `{dimension.name}`"))
        number = self._scene.time - value.origin if isinstance(value, Running) else float(value)
        if math.isnan(number):
            raise ModelError(f"`{dimension.name}` is NaN. Leave such people out with `where`.")
        band = band_of(dimension.bands, within_reach(number))
        if isinstance(value, Running):
            self._scene.expire(value.origin + snap(dimension.bands.edges[band + 1]))
        return band

    def _amount(self, each: SumPlan) -> tuple[int, float]:
        person: Any = self._life.person
        if each.where is not None and not value_of(each.where, person):
            return each.column, 0.0
        value = 1.0 if each.value is None else float(value_of(each.value, person))
        if not math.isfinite(value):
            raise ModelError(f"a value is {value}. Leave such people out with `where`.")
        weight = person.weight if each.weighted else 1.0
        if (bins := each.bins) is None:
            return each.column, value * weight
        found = bin_of(
            value, bins.smallest, bins.log_ratio, bins.positive_count, bins.negative_count
        )
        if found < 0:
            fix = "negative=True" if value < 0 and not bins.negative else "largest=..."
            raise ModelError(f"the value {value:g} is outside the histogram. Use `Bins({fix})`.")
        return each.column + found, weight

    def _birth(self) -> float:
        return self._scene.get(self._life, "born")

    def _pieces(self, until: float) -> Iterator[tuple[float, float, bool]]:
        """The stay cut at ages and years: each piece's start, end, and whether it ends at a cut."""
        ages, years, start = self._table.age, self._table.year, self._since
        while start < until:
            cut = min(
                self._birth() + ages.edges[band_of(ages, start - self._birth()) + 1],
                years.edges[band_of(years, start) + 1],
            )
            yield start, min(cut, until), cut <= until
            start = cut

    def _next_date(self, total: Headcount) -> float:
        first = snap(total.moment) + (self._birth() if total.from_birth else 0.0)
        if total.repeats:
            return first + math.ceil(self._since - first)
        return first if first >= self._since else math.inf

    def _credit(self, total: Sum, amount: tuple[int, float], time: float, years: float = 1) -> None:
        assert self._cell is not None
        ages, calendar = self._table.age, self._table.year
        cell = self._cell + band_of(ages, time - self._birth()) * ages.stride
        cell += band_of(calendar, time) * calendar.stride
        factor = 1.0
        if total.discount is not None:
            to = total.discount.to
            origin = (
                {"entry": self._life.entry, "birth": self._birth()}[to]
                if isinstance(to, str)
                else to
            )
            factor = math.exp(-self._table.discount_rate(total) * (time - origin))
        self._totals[cell + amount[0]] += amount[1] * years * factor
