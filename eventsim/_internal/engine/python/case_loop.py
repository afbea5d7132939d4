"""The Python engine's event loop, which simulates one case, earliest event first.

The compiled engine's twins are `kernel.loop` and `kernel.watchers`, which must do the same things
in the same order.
"""

from __future__ import annotations

import math
from collections import deque
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray
from sortedcontainers import SortedDict

from ... import limits
from ...errors import ModelError
from ...model.context import Mode
from ...model.derived_states import Computed, Derived
from ...model.plan import engine_output
from ...model.plan.engine_output import RUNAWAYS, STARTED
from ...model.plan.event_plan import ENTRY, EXIT, ClockPlan, EventPlan, Routine
from ...model.plan.model_plan import ModelPlan, RunFrame
from ...model.plan.table_plan import TablePlan
from ...numerics import clocks
from ...numerics.streams import stream_key
from ...numerics.timeline import snap
from . import waiting
from .scene import Scene, Task
from .table_stays import PythonStay
from .watched_lives import PythonLife, Stage, Watcher


class PythonCase(Scene):
    """One case, which `run` simulates, adding to `totals`.

    If that is None, it keeps a `history`.
    """

    def __init__(
        self,
        plan: ModelPlan,
        frame: RunFrame,
        number: int,
        person_class: type,
        totals: NDArray[np.float64] | None,
    ) -> None:
        super().__init__(plan, frame, number, person_class)
        self.tracking = totals is None
        self._totals = np.zeros(len(engine_output.COUNTERS)) if totals is None else totals
        self._tables = [] if self.tracking else plan.tables
        trackers = plan.people.trackers(tracking=self.tracking)
        # The clock that makes a person leave is the last of the clocks.
        self._watched: list[Any] = [*trackers, *plan.wiring.clocks, None, *self._tables]
        self._exit_rank = self._watched.index(None)
        self._end = snap(frame.end)
        self._queue: SortedDict[tuple[float, bool, int, int], Watcher] = SortedDict()
        self._admitted = self._greeted = 0
        self._steps = self._steps_now = 0

    def run(self) -> None:
        dominant = self.add_person(0, 1.0)
        self.task = Task(dominant, "the start of the case", None)
        self._admit()
        self._totals[engine_output.CASES] += 1
        self._totals[engine_output.WEIGHT] += self.get(dominant, "weight")
        if self.time > self._end:
            self.history.clear()
            return
        self._settle()
        self._drain()
        self._advance(math.inf)
        self._totals[engine_output.PEOPLE] += len(self.lives)

    def recruit(
        self,
        person: Any,
        prepare: Callable[[Any, Any], None],
        measure: Callable[[Any, Any], float],
        tries: int,
    ) -> Any:
        """Add a person with a past: the closest of up to `tries` candidates.

        See `Person.recruit`.
        """
        self.require_present("recruit a person")
        if not tries >= 1:
            raise ModelError(f"`recruit` needs at least one try, not {tries}.")
        best, least, mark = 0, math.inf, len(self.history)
        for attempt in range(int(tries)):
            if attempt:
                self._reject(mark)
            life, distance = self._try(person, prepare, measure, attempt)
            if distance < least:
                best, least = attempt, distance
            if distance <= 0:
                break
        if best != attempt:
            # Randomness is a pure function, so the closest candidate can simply live again.
            self._reject(mark)
            life, _ = self._try(person, prepare, measure, best)
        self._totals[engine_output.RECRUITS] += 1
        self._totals[engine_output.INEXACT_RECRUITS] += least > 0
        self.task.newcomers += 1
        life.stage = Stage.JOINING
        self.set(life, "in_past", 0.0)
        return life.person

    def _try(
        self, seeker: Any, prepare: Callable[..., None], measure: Callable[..., float], attempt: int
    ) -> tuple[PythonLife, float]:
        outer = (self.task, self.time, self._queue, self.stale, self.triggered, self._steps_now)
        task, now = self.task, self.time
        life = self.candidate = self.add_person(self.next_place(attempt), seeker.weight)
        self._queue, self.stale, self.triggered = SortedDict(), set(), deque()
        self._step()
        self.set(life, "in_past", 1.0)
        self.task = Task(life, task.subject, task.place, Mode.ACT, task.module)
        self.task.stream = stream_key("prepare")
        prepare(seeker, life.person)
        self.time = self.get(life, "born")
        self._start(life, Stage.PAST, now)
        self._settle()
        self._drain()
        self._advance(now)
        self.time = now
        self._wake()
        self.task = Task(task.life, task.subject, task.place)
        distance = float(measure(seeker, life.person))
        if not distance >= 0:
            raise ModelError(f"a candidate's distance is {distance:g}. It must be 0 or more.")
        for watcher in life.watchers:
            watcher.queued = None
        self.candidate = None
        self.task, self.time, self._queue, self.stale, self.triggered, self._steps_now = outer
        return life, distance

    def _reject(self, mark: int) -> None:
        self.lives.pop()
        del self.history[mark:]

    def _advance(self, until: float) -> None:
        while self._queue and (key := self._queue.peekitem(0)[0])[0] < until:
            if key[0] > self.time:
                self.time, self._steps_now = key[0], 0
            if not key[1]:
                self._step()
                self._wake()
                continue
            watcher = self._queue.pop(key)
            watcher.queued = None
            if watcher.rank == self._exit_rank:
                self._happen(watcher.life, self.plan.wiring.events[EXIT])
            else:
                self._fire(watcher)
            self._drain()

    def _fire(self, watcher: Watcher) -> None:
        clocks.fire(watcher.memory)
        self.stale.add(watcher)
        self._happen(watcher.life, watcher.plan.event)

    def _wake(self) -> None:
        """Refresh every watcher whose answer expires now, ahead of this instant's events."""
        while self._queue and self._queue.peekitem(0)[0][:2] == (self.time, False):
            watcher = self._queue.popitem(0)[1]
            watcher.queued = None
            self.stale.add(watcher)
        self._settle()

    def _drain(self) -> None:
        """Run the events that are due at once: new people's entries, and then triggered events."""
        while True:
            if self.candidate is None and self._greeted < self._admitted:
                self._greeted += 1
                self._happen(self.lives[self._greeted - 1], self.plan.wiring.events[ENTRY])
            elif self.triggered:
                life, event = self.triggered.popleft()
                if life.stage is Stage.LIVING or (life.stage is Stage.PAST and not event.final):
                    self._happen(life, event)
            else:
                return

    def _step(self) -> None:
        self._steps += 1
        self._steps_now += 1
        if self._steps_now > limits.EVENTS_PER_PERSON_AND_INSTANT * len(self.lives):
            raise ModelError(RUNAWAYS[engine_output.STUCK])
        if self._steps > limits.EVENTS_PER_CASE:
            raise ModelError(RUNAWAYS[engine_output.TOO_MANY_EVENTS])

    def _happen(self, life: PythonLife, event: EventPlan) -> None:
        self.task = Task(life, f"event `{event.name}`", self.plan.wiring.place_of(event))
        self._step()
        self._totals[engine_output.EVENTS] += event.number > EXIT
        self.log(life, STARTED - 1 - event.number)
        censored = event.number == EXIT and life.stage is Stage.LIVING
        self._count(life, event, after=False)
        if event.final or censored:
            life.stage = Stage.LEAVING
        if event.fatal or (censored and self.time < self._end):
            self._totals[engine_output.OUTLIVED] += censored
            self.set(life, "alive", 0.0)
        life.occurrences[event.number] += 1
        self._act(life, event.actions, life.occurrences[event.number] - 1)
        self._count(life, event, after=True)
        if self.candidate is None:
            self._admit()
        self._settle()
        if event.final:
            self._happen(life, self.plan.wiring.events[EXIT])
        elif event.number == EXIT:
            self._leave(life, censored)

    def _act(self, life: PythonLife, routines: list[Routine], occurrence: int) -> None:
        for routine in routines:
            subject = f"`{routine.name}` at `{routine.occasion}`"
            self.task = Task(life, subject, routine.place, Mode.ACT, routine.module)
            self.task.stream, self.task.occurrence = routine.stream, occurrence
            routine.method(life.person)

    def _count(self, life: PythonLife, event: EventPlan, *, after: bool) -> None:
        for watcher in life.watchers[self._exit_rank + 1 :]:
            sums = [each for each in watcher.plan.sums if event in each.events]
            if sums and self._is_active(watcher):
                if not after:
                    watcher.memory.prepare_to_count()
                for each in sums:
                    if each.after == after:
                        watcher.memory.count(each)

    def _leave(self, life: PythonLife, censored: bool) -> None:
        for watcher in life.watchers:
            self._schedule(watcher, math.inf)
            if isinstance(watcher.plan, TablePlan):
                watcher.memory.close(censored=censored)
        life.stage = Stage.GONE
        if life.number == 0 and self.frame.ends_with_dominant:
            self._end = self.time
            for other in self.lives:
                if other.stage is Stage.LIVING:
                    other.leaves = self.time
                    self._schedule(other.watchers[self._exit_rank], self.time, fires=True)

    def _admit(self) -> None:
        while self._admitted < len(self.lives):
            life = self.lives[self._admitted]
            self._admitted += 1
            if life.stage is Stage.NEW:
                self._start(life, Stage.LIVING, None)
            life.stage, life.entry = Stage.LIVING, self.time
            for watcher in life.watchers:
                if isinstance(watcher.plan, ClockPlan):
                    self._schedule(watcher, watcher.memory.due, fires=bool(watcher.memory.fires))
            self.stale.update(life.watchers)
            self._schedule(life.watchers[self._exit_rank], life.leaves, fires=True)

    def _start(self, life: PythonLife, stage: Stage, joins: float | None) -> None:
        self._act(life, self.plan.wiring.starts, 0)
        if joins is not None:
            self.time = self.get(life, "born")
        life.stage = stage
        oldest = self.get(life, "born") + snap(self.frame.max_age)
        life.leaves = max(min(oldest, self._end), self.time if joins is None else joins)
        for rank, plan in enumerate(self._watched):
            memory: Any = clocks.Clock() if isinstance(plan, ClockPlan) else None
            if isinstance(plan, TablePlan):
                memory = PythonStay(self, life, plan, self._totals[self.plan.offsets[plan] :])
            life.watchers.append(Watcher(life, rank, plan, memory))
        self.stale.update(life.watchers)
        if self.tracking:
            self.log(life, STARTED)
            for slot, value in enumerate(life.values):
                self.log(life, slot, value)

    def _is_active(self, watcher: Watcher) -> bool:
        life, plan = watcher.life, watcher.plan
        if isinstance(plan, ClockPlan):
            return life.stage is Stage.LIVING or (life.stage is Stage.PAST and not plan.event.final)
        if isinstance(plan, TablePlan):
            counted = plan.table.everyone or life.number == 0
            return counted and life.stage in (Stage.LIVING, Stage.LEAVING)
        return plan is not None and life.stage is not Stage.GONE

    def _settle(self) -> None:
        """Refresh the stale trackers until none is left, and then the stale clocks and tables."""
        for _ in range(engine_output.TRACKER_UPDATES):
            trackers = [each for each in self.stale if isinstance(each.plan, Computed)]
            if not trackers:
                break
            watcher = min(trackers, key=lambda each: (each.life.number, each.rank))
            self._refresh(watcher)
            self.stale.discard(watcher)
        else:
            raise ModelError(RUNAWAYS[engine_output.RESTLESS])
        for watcher in sorted(self.stale, key=lambda each: (each.life.number, each.rank)):
            self._refresh(watcher)
        self.stale.clear()

    def _refresh(self, watcher: Watcher) -> None:
        plan = watcher.plan
        if not self._is_active(watcher):
            return
        if isinstance(plan, ClockPlan):
            waiting.reconsider(self, watcher)
            self._schedule(watcher, watcher.memory.due, fires=bool(watcher.memory.fires))
        elif isinstance(plan, Computed):
            subject = f"state `{plan.name}`"
            self.task = Task(watcher.life, subject, plan.place, Mode.WATCH, None, watcher)
            try:
                plan.update(watcher.life.person)
            except Exception:
                # Tracking alone works a formula out all the time, even where it has no value.
                if not isinstance(plan, Derived):
                    raise
                plan.value.put(watcher.life.person, math.nan)
            self._schedule(watcher, self.task.expires)
        elif plan.stays:
            watcher.memory.refresh(watcher)
            self._schedule(watcher, self.task.expires)

    def _schedule(self, watcher: Watcher, time: float, *, fires: bool = False) -> None:
        if watcher.queued is not None:
            del self._queue[watcher.queued]
        watcher.queued = None
        if self.time <= time <= watcher.life.leaves:
            watcher.queued = (time, fires, watcher.rank, watcher.life.number)
            self._queue[watcher.queued] = watcher
