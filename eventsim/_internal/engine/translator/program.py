"""Translating a whole model, which is the way into `translator`.

Nothing is compiled here, so `check` and `describe` also use this to learn about a model's code.
"""

from __future__ import annotations

import linecache
from collections.abc import Hashable, Iterator
from contextlib import contextmanager, suppress
from typing import Any

from ...errors import Faults, ModelError, Place
from ...model.context import Mode
from ...model.derived_states import Computed, Derived
from ...model.module import Module
from ...model.plan.engine_output import DEFERRED
from ...model.plan.event_plan import Routine
from ...model.plan.model_plan import ModelPlan
from ...model.plan.table_plan import TablePlan
from ...model.waits import NOT_A_WAIT
from . import statements  # noqa: F401 - `statements` registers itself
from .calls import call
from .functions import SUBJECT, entry_point
from .risks import doubt_about
from .scope import EntryPoint, Scope, Unit
from .table_code import TableCode
from .typed_values import Tag, Value, as_trend, known


def mistake(subject: str, message: str, place: Place | None) -> ModelError:
    """A `ModelError` about `subject`, which quotes the user's line if `place` has one."""
    line = linecache.getline(place.file, place.line).strip() if place and place.line else ""
    return ModelError(f"{subject}: {message}" + (f"\n    {line}" if line else ""), place)


def _update(outer: Scope, tracker: Computed[Any]) -> EntryPoint:
    with entry_point(outer, Mode.WATCH) as (scope, entry):
        scope.emit(call(scope, known(tracker.update), [SUBJECT]).code)
    return entry


class Program:
    """A translated model: its units of generated code, and the functions that the kernel will call.

    Making one raises `ModelError` for code that cannot be translated. A program for `tracking`
    records histories: it has no tables, but keeps derived states current.
    """

    def __init__(self, plan: ModelPlan, *, tracking: bool) -> None:
        self.plan, self.tracking = plan, tracking
        self._units: dict[Hashable, Unit] = {}
        wiring = plan.wiring
        waits = [each for clock in wiring.clocks for each in (clock.wait, clock.gate) if each]
        factors = [each for clock in wiring.clocks for each in clock.multipliers]
        actions = [*wiring.starts, *(each for event in wiring.events for each in event.actions)]
        self.routines: dict[Routine, EntryPoint] = {}
        """The entry point for each waiting time, relative risk and action of the modules."""
        self.trackers: list[EntryPoint] = []
        """The entry point that updates each tracker, such as a spell or a count, in order of
        rank."""
        self.tables: dict[TablePlan, TableCode] = {}
        faults = Faults()
        # In the order written, so that a unit's text does not depend on the other modules.
        for routines, translate in (
            (waits, self._wait),
            (factors, self._factor),
            (actions, self._action),
        ):
            # A function that serves several events is translated once.
            entries: dict[Hashable, EntryPoint] = {}
            for routine in sorted(dict.fromkeys(routines), key=lambda each: str(each.place)):
                key = routine.module, routine.function
                with faults.caught():
                    entries[key] = self.routines[routine] = entries.get(key) or translate(routine)
        for tracker in plan.people.trackers(tracking=tracking):
            with faults.caught():
                self.trackers.append(self._tracker(tracker))
        for table in () if tracking else plan.tables:
            with faults.caught():
                self.tables[table] = self._table(table)
        faults.stop()

    @property
    def units(self) -> list[Unit]:
        return list(self._units.values())

    @property
    def doubts(self) -> list[str]:
        """Warnings of relative risks on waits that cannot take them. See `risks`."""
        found = [(unit.subject, *each) for unit in self.units for each in unit.doubts]
        for clock in self.plan.wiring.clocks:
            for each in clock.multipliers:
                if doubt := doubt_about(self.routines[clock.wait].types, self.routines[each].types):
                    found.append(
                        (f"event `{clock.event.name}`, in `{each.name}`", doubt, each.place)
                    )
        return list(dict.fromkeys(str(mistake(*each)) for each in found))

    @contextmanager
    def _unit(
        self, owner: Hashable, subject: str, module: Module | None, place: Place | None
    ) -> Iterator[Scope]:
        unit = self._units.setdefault(owner, Unit(self.plan, subject, module))
        try:
            yield Scope(unit, Mode.LOOK, place)
        except ModelError as error:
            raise mistake(subject, error.message, error.place or place) from None

    @contextmanager
    def _routine(self, routine: Routine, mode: Mode) -> Iterator[tuple[Scope, EntryPoint, Value]]:
        module = routine.module
        with (
            self._unit(module, f"module `{module.name}`", module, routine.place) as outer,
            entry_point(outer, mode) as (scope, entry),
        ):
            yield scope, entry, call(scope, known(routine.method), [SUBJECT])

    def _wait(self, routine: Routine) -> EntryPoint:
        with self._routine(routine, Mode.WATCH) as (scope, entry, wait):
            if wait.tag is not Tag.WAIT:
                raise ModelError(f"`{routine.function.__name__}`: {NOT_A_WAIT}, not {wait}.")
            scope.emit(f"hand_over(c, {wait.code})")
            entry.types = wait.types
        return entry

    def _factor(self, routine: Routine) -> EntryPoint:
        with self._routine(routine, Mode.WATCH) as (scope, entry, factor):
            scope.emit(f"multiply(c, {as_trend(factor)})")
            entry.types = factor.types
        return entry

    def _action(self, routine: Routine) -> EntryPoint:
        with self._routine(routine, Mode.ACT) as (scope, entry, result):
            scope.emit(result.code or "pass")
        return entry

    def _tracker(self, tracker: Computed[Any]) -> EntryPoint:
        key, subject = (tracker.owner, isinstance(tracker, Derived)), f"state `{tracker.name}`"
        with self._unit(key, subject, None, tracker.place) as outer:
            outer.unit.updates_trackers = True
            if not isinstance(tracker, Derived):
                return _update(outer, tracker)
            # Tracking alone works a formula out all the time, even where it has no value.
            with entry_point(outer, Mode.WATCH) as (scope, entry), suppress(ModelError):
                update = _update(outer, tracker)
                scope.reads.update(update.reads)
                with scope.indented("try"):
                    scope.emit(f"{update.name}(c, u, p)")
                with scope.indented("except Exception"):
                    scope.emit(f"store(c, p, {scope.unit.link(tracker.value)}, math.nan)")
                with scope.indented(f"if c.runaway == {DEFERRED}"):
                    scope.emit("raise RuntimeError")
            return entry

    def _table(self, table: TablePlan) -> TableCode:
        with self._unit(table, table.subject, table.module, table.place) as scope:
            return TableCode(scope, table)
