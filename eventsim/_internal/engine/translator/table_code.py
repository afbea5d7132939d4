"""Writing the code that fills one table, in the compiled engine.

A table's shape is written into its code, while its cuts and discount rates stay data. The code
works on a person's `Stay`, their present cell in the table, and adds to the totals through
`kernel.crediting`.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from ...errors import ModelError
from ...model.context import Mode
from ...model.measures import Entries, Exposure, Headcount
from ...model.person import Person
from ...model.plan.event_plan import EventPlan
from ...model.plan.table_plan import SumPlan, TablePlan
from ..kernel.records import BORN
from . import access
from .expressions import length
from .functions import SUBJECT, entry_point
from .primitives import value_of
from .scope import EntryPoint, Scope, Unit
from .typed_values import Tag, known, literal, number, truth

_PARAMETERS = "p: Life, stay: Stay"


@dataclass
class Counting:
    """A table's entry points for one event: just `before` its actions, and just `after` them."""

    before: EntryPoint | None
    after: EntryPoint | None


class TableCode:
    """The entry points of one table, which making this object writes into the scope's unit.

    `refresh` ends a person's stay and begins the next, and `close` credits a stay to the totals.
    Both are None for a table that only counts events. `counting` has the entry points for events.
    """

    def __init__(self, scope: Scope, table: TablePlan) -> None:
        self._outer, self._table = scope, table
        birth = f"p.values[{BORN}]"
        axes = ((table.age, birth), (table.year, "0.0"))
        self._axes = [(bands, origin) for bands, origin in axes if bands.count > 1]
        self._dated = [each for each in table.stays if self._needs_its_date(each)]
        self.close = self._close() if table.stays else None
        self.refresh = self._refresh(self.close) if self.close else None
        self.counting: dict[EventPlan, Counting] = {}
        known_sums: dict[tuple[SumPlan, ...], Counting] = {}
        for event in dict.fromkeys(event for each in table.sums for event in each.events):
            sums = tuple(each for each in table.sums if event in each.events)
            if sums not in known_sums:
                known_sums[sums] = self._counting(sums)
            self.counting[event] = known_sums[sums]

    def _counting(self, sums: tuple[SumPlan, ...]) -> Counting:
        table = self._table
        before, after = ([each for each in sums if each.after == late] for late in (False, True))
        # The cell is found before the event, unless the person's stay has it or it is the only one.
        locates = not table.stays
        early = bool(before) or (locates and bool(table.where is not None or table.states))
        return Counting(
            self._count(before, locates=locates) if early else None,
            self._count(after, locates=locates and not early) if after else None,
        )

    def _needs_its_date(self, each: SumPlan) -> bool:
        """Whether a total is a headcount of something that runs, such as age.

        Its amount must then be worked out at the headcount's date, and not when the stay begins.
        """
        trial = Scope(Unit(self._outer.unit.plan, "", self._table.module), Mode.WATCH, None)
        try:
            _holds(trial, each.where)
            _amount(trial, each)
        except ModelError:
            return isinstance(each.total, Headcount)
        return False

    def _axis(self, position: int) -> str:
        bands, origin = self._axes[position]
        return f"as_bands({self._outer.unit.address(bands)}), {origin}"

    def _totals(self, *offsets: str) -> str:
        start = self._outer.unit.link(self._table)
        return f"totals = advance(c.totals, {' + '.join([start, 'stay.cell', *offsets])})"

    def _totals_now(self) -> str:
        # Most counts fall in a new year, so to remember the last band would only slow them.
        strides = enumerate(bands.stride for bands, _ in self._axes)
        return self._totals(*(f"band_now(c, {self._axis(i)}) * {stride}" for i, stride in strides))

    def _spec(self, each: SumPlan) -> str:
        return f"as_sum({self._outer.unit.address((self._table, each))})"

    def _credit_now(self, scope: Scope, each: SumPlan, column: str, amount: str) -> None:
        if each.total.discount is not None:
            amount = f"{amount} * discount(p, {self._spec(each)}, c.time)"
        scope.emit(f"credit(totals, {column}, {amount})")

    def _locate(self, scope: Scope) -> None:
        """Emit code that sets `stay.cell`, and returns early if the person is not in the table."""
        table = self._table
        if table.where is not None:
            with scope.indented(f"if not {_holds(scope, table.where)}"):
                scope.emit("stay.cell = -1")
                scope.emit("return 0.0")
        offsets = []
        for dimension in table.states:
            value = value_of(scope, known(dimension.source), SUBJECT)
            if dimension.levels is None:
                bands = f"as_bands({scope.unit.address(dimension.bands)})"
                offsets.append(access.band_offset(bands, value))
            else:
                level = access.encode(dimension.levels, value, f"dimension `{dimension.name}`")
                offsets.append(f"{level} * {dimension.bands.stride}")
        scope.emit(f"stay.cell = {' + '.join(offsets) or 0}")

    def _count(self, sums: list[SumPlan], *, locates: bool) -> EntryPoint:
        with entry_point(self._outer, Mode.LOOK, _PARAMETERS) as (scope, entry):
            if locates:
                self._locate(scope)
            with scope.indented("if stay.cell >= 0"):
                if sums:
                    scope.emit(self._totals_now())
                for each in sums:
                    with scope.indented(f"if {_holds(scope, each.where)}"):
                        self._credit_now(scope, each, *_amount(scope, each))
        return entry

    def _refresh(self, close: EntryPoint) -> EntryPoint:
        with entry_point(self._outer, Mode.WATCH, _PARAMETERS) as (scope, entry):
            scope.emit(access.slot(scope, SUBJECT, vars(Person)["weight"]))
            scope.emit("previous = stay.cell")
            with scope.indented("if previous >= 0"):
                scope.emit(f"{close.name}(c, u, p, stay, 0.0)")
            self._locate(scope)
            scope.emit("stay.since = c.time")
            if len(self._axes) == 1:
                with scope.indented("if previous < 0"):
                    scope.emit(f"stay.band = band_now(c, {self._axis(0)})")
            for i, each in enumerate(self._table.stays):
                if each in self._dated:
                    scope.emit(f"stay[{i}].amount = await_date(c, p, {self._spec(each)})")
                    continue
                scope.emit(f"stay[{i}].amount = 0.0")
                with scope.indented(f"if {_holds(scope, each.where)}"):
                    column, amount = _amount(scope, each)
                    scope.emit(f"stay[{i}].amount = {amount}")
                    if each.bins:
                        scope.emit(f"stay[{i}].column = {column}")
                if isinstance(each.total, Entries):
                    with scope.indented("if stay.cell != previous"):
                        scope.emit(self._totals_now())
                        self._credit_now(scope, each, _column(i, each), f"stay[{i}].amount")
        return entry

    def _visit(self, scope: Scope, each: SumPlan, date: str) -> None:
        """Emit code that takes a headcount with the time set back to its date, if that has come.

        The table is woken a tick after the date, so the person is still as they were then.
        """
        with scope.indented(f"if {date} < c.time + grace"):
            scope.emit(f"now, c.time = c.time, {date}")
            scope.emit(self._totals_now())
            with scope.indented(f"if {_holds(scope, each.where)}"):
                self._credit_now(scope, each, *_amount(scope, each))
            scope.emit("c.time = now")

    def _yearly_headcounts(self) -> list[SumPlan]:
        """The plain yearly headcounts on the same day as the first, which one loop can credit.

        There are none in a table by single years, for which `add_at_dates` has a quicker way.
        """
        days = {
            each: each.total.moment
            for each in self._table.stays
            if isinstance(each.total, Headcount)
            and each.total.repeats
            and not (each in self._dated or each.bins or each.total.discount)
        }
        alike = [each for each, day in days.items() if day == next(iter(days.values()))]
        return [] if self._table.is_by_single_years else alike

    def _count_together(self, scope: Scope, sums: list[SumPlan]) -> None:
        scope.emit(f"spec = {self._spec(sums[0])}")
        scope.emit("date = next_date(p, spec, stay.since)")
        stays = self._table.stays
        for each in sums:
            scope.emit(f"amount_{each.column} = stay[{stays.index(each)}].amount")
        with scope.indented("while date < c.time + grace"):
            scope.emit("cell = advance(totals, cell_at(p, spec, date))")
            for each in sums:
                scope.emit(f"cell[{each.column}] += amount_{each.column}")
            scope.emit("date += 1.0")

    def _close(self) -> EntryPoint:
        """Define the function that credits a stay up to now, and headcounts up to `grace` later."""
        with entry_point(self._outer, Mode.LOOK, f"{_PARAMETERS}, grace: float") as (scope, entry):
            scope.emit(self._totals())
            if len(self._axes) == 1:
                scope.emit(f"span = end_span(c, stay, {self._axis(0)})")
            if together := self._yearly_headcounts():
                self._count_together(scope, together)
            for i, each in enumerate(self._table.stays):
                totals, amount = f"advance(totals, {_column(i, each)})", f"stay[{i}].amount"
                terms = f"p, {self._spec(each)}, {totals}, {amount}, stay.since"
                years = isinstance(each.total, Exposure)
                if each in self._dated or each in together:
                    continue
                if isinstance(each.total, Headcount):
                    scope.emit(f"add_at_dates({terms}, c.time + grace)")
                elif each.total.discount or each.bins or len(self._axes) == 2:
                    scope.emit(f"add_along_life_line(c, {terms})")
                elif self._axes:
                    stride = self._axes[0][0].stride
                    with scope.indented(
                        f"if not add_span({totals}, {stride}, {years}, {amount}, span)"
                    ):
                        scope.emit(f"add_along_life_line(c, {terms})")
                elif years:
                    scope.emit(f"totals[{each.column}] += {amount} * (c.time - stay.since)")
            for each in self._dated:
                self._visit(scope, each, f"stay[{self._table.stays.index(each)}].amount")
        return entry


def _column(position: int, each: SumPlan) -> str:
    return f"stay[{position}].column" if each.bins else str(each.column)


def _holds(scope: Scope, source: Any) -> str:
    if source is None:
        return "True"
    value = value_of(scope, known(source), SUBJECT)
    return number(truth(length(scope, value) if value.tag is Tag.MEMBERS else value))


def _amount(scope: Scope, each: SumPlan) -> tuple[str, str]:
    """Code for the column that the person adds to, and for how much they add."""
    value = "1.0" if each.value is None else number(value_of(scope, known(each.value), SUBJECT))
    weight = "weight_of(p)" if each.weighted else "1.0"
    if (bins := each.bins) is None:
        return str(each.column), f"amount_of({value} * {weight})"
    terms = (bins.smallest, bins.log_ratio, bins.positive_count, bins.negative_count)
    column = f"{each.column} + bin_column({value}, {', '.join(map(literal, terms))})"
    return column, f"amount_of({weight})"
