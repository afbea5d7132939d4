"""Explaining a case for a biography: at each event, what else could have happened just then.

Only the Python engine can do this, since it keeps the terms that each clock was made from.
"""

from __future__ import annotations

import math
from collections import defaultdict
from typing import Any, NamedTuple

from ...model.context import Mode
from ...model.events import EventName
from ...model.plan.event_plan import ClockPlan, EventPlan
from ...model.states import Array, State
from ...model.waits import Trend, Wait
from ...numerics import hazards
from ...numerics.grids import band_of
from .case_loop import PythonCase
from .scene import Task
from .watched_lives import PythonLife, Watcher

_LARGEST_EXPONENT = 700.0
_STEP = 1e-5
"""A smooth hazard is the slope of its cumulative over this fraction of the time waited."""


class Pending(NamedTuple):
    """A clock that was running at an event.

    It has a yearly `hazard`, or else a time it is `due`.
    """

    clock: ClockPlan
    hazard: float | None
    due: float | None
    baseline: float | None
    """The hazard before relative risks, from a table of rates or a family of distributions. None
    for a constant hazard, whose rate is the first of `risks`."""
    risks: tuple[float, ...]
    """The relative risk of the clock's own function, then that of each of its multipliers."""
    reads: tuple[tuple[int, str], ...]
    """The states that the clock depends on, each as a person's number and the state's name."""
    terms: tuple[tuple[str, float], ...] = ()
    """If the hazard comes from one equation, the name and relative risk of each term that has an
    effect, apart from running times such as age."""


class Reason(NamedTuple):
    """Why one event happened when it did."""

    pending: list[Pending]
    """The person's clocks that were running just before the event."""
    fired: ClockPlan | None
    """The clock that set the event off, if one did."""
    triggered_by: str | None
    """The name of the event whose action triggered this one, if any."""


class ExplainedCase(PythonCase):
    """A case that also keeps `reasons`: for each person, a `Reason` for each of their events."""

    def __init__(self, *arguments: Any) -> None:
        super().__init__(*arguments)
        self.reasons: dict[PythonLife, list[Reason]] = defaultdict(list)
        self._reads: dict[Watcher, dict[tuple[int, str], None]] = {}
        self._equations: dict[Watcher, list[tuple[tuple[str, float], ...]]] = {}
        self._fired: ClockPlan | None = None
        self._event = ""
        self._triggers: dict[tuple[PythonLife, EventPlan], str] = {}

    def _refresh(self, watcher: Watcher) -> None:
        if isinstance(watcher.plan, ClockPlan):
            self._reads[watcher], self._equations[watcher] = {}, []
        super()._refresh(watcher)

    def read(self, person: Any, state: State, index: int = 0) -> float:
        if (watcher := self.task.watcher) in self._reads:
            is_array = isinstance(self.plan.people.attributes.get(state.name), Array)
            name = f"{state.name}[{index}]" if is_array else state.name
            self._reads[watcher][person._life.number, name] = None
        return super().read(person, state, index)

    def consulted(self, equation: Any, person: Any) -> None:
        task = self.task
        if task.watcher in self._equations:
            # A task of its own, so that looking at the terms changes nothing about the clock.
            self.task = Task(task.life, task.subject, task.place, Mode.WATCH)
            steady = (each for each in equation.form.terms if not each.runs(person))
            effects = ((each.name, each.value(equation.coefficients, person)) for each in steady)
            risks = tuple((name, math.exp(min(x, _LARGEST_EXPONENT))) for name, x in effects if x)
            self._equations[task.watcher].append(risks)
            self.task = task

    def trigger(self, person: Any, event: EventName) -> None:
        super().trigger(person, event)
        self._triggers[self.triggered[-1]] = self._event

    def _fire(self, watcher: Watcher) -> None:
        self._fired = watcher.plan
        super()._fire(watcher)

    def _happen(self, life: PythonLife, event: EventPlan) -> None:
        fired, self._fired = self._fired, None
        running = (
            each
            for each in life.watchers
            if each.terms and each.terms[0].kind != hazards.NEVER and self._is_active(each)
        )
        pending = [self._pending(each, fired is each.plan) for each in running]
        trigger = None if fired else self._triggers.get((life, event))
        self.reasons[life].append(Reason(pending, fired, trigger))
        # A candidate's events come in the middle of the one that recruits them.
        outer, self._event = self._event, event.name
        super()._happen(life, event)
        self._event = outer

    def _pending(self, watcher: Watcher, fired: bool) -> Pending:
        (wait, factors), now = watcher.terms, self.time
        reads = tuple(self._reads[watcher])
        if wait.kind < hazards.CONSTANT:
            due = now if fired else hazards.appointment(wait, now, watcher.memory.last)
            return Pending(watcher.plan, None, due, None, (), reads)
        baseline = _baseline(wait, self.get(watcher.life, "born"), now)
        risks = tuple(_risk(each, now) for each in (wait, *factors))
        terms = (1.0 if baseline is None else baseline, *risks)
        hazard = 0.0 if 0 in terms else math.prod(terms)
        equations = self._equations[watcher]
        within = equations[0] if len(equations) == 1 else ()
        return Pending(watcher.plan, hazard, None, baseline, risks, reads, within)


def _risk(term: Wait | Trend, time: float) -> float:
    return float(term.risk * math.exp(min(term.growth * time - term.offset, _LARGEST_EXPONENT)))


def _baseline(wait: Any, born: float, time: float) -> float | None:
    waited = time - wait.origin
    if wait.kind == hazards.CONSTANT:
        return None
    if wait.kind == hazards.STEPS:
        grid = wait.grid
        axes = ((grid.age, time - born), (grid.year, time), (grid.duration, waited))
        return float(grid.values[wait.cell + sum(band_of(b, at) * b.stride for b, at in axes)])
    if waited < 0:
        return 0.0
    step = _STEP * max(waited, _STEP)
    low, high = max(waited - step, 0.0), waited + step
    return float((hazards.cumulative(wait, high) - hazards.cumulative(wait, low)) / (high - low))
