"""The state of a case in the Python engine, and the operations that modules perform on it.

When a module reads a state, sets a link or draws a number, `model.context` passes the call to the
`Scene` that is running on its thread. `case_loop` adds the event loop.
"""

from __future__ import annotations

import math
from collections import deque
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any, TypeVar

from ... import limits
from ...errors import ModelError, Place
from ...model.context import ONLY_IN_ACTIONS, Mode
from ...model.derived_states import Computed
from ...model.events import EventName, Milestone
from ...model.links import NOBODY, Inverse, Link, Members
from ...model.module import Module
from ...model.plan.engine_output import RUNAWAYS, TOO_MANY_CHANGES, TOO_MANY_EVENTS, TOO_MANY_PEOPLE
from ...model.plan.event_plan import EventPlan
from ...model.plan.model_plan import ModelPlan, RunFrame
from ...model.running_times import Running
from ...model.states import State
from ...numerics.streams import place_of_newcomer, random_bits, unit_interval
from ...numerics.timeline import snap
from .watched_lives import PythonLife, Stage, Watcher

T = TypeVar("T")
ALONE = (
    "a candidate lives up to the present alone, so this cannot {}. Check `p.in_past` first, and "
    "keep earlier unions and children as states."
)


@dataclass
class Task:
    """The module's function that is running, and the person on whose behalf it runs."""

    life: PythonLife
    subject: str
    """What an error message calls the work, such as an event's or a table's name."""
    place: Place | None
    """The user's line to blame, if a traceback shows none."""
    mode: Mode = Mode.LOOK
    module: Module | None = None
    watcher: Watcher | None = None
    """The tracker, clock or table that is being refreshed, if any."""
    expires: float = math.inf
    """When the watcher's answer will lapse, even if no state changes."""
    stream: int = 0
    """The key of an action's stream of random numbers."""
    occurrence: int = 0
    """How often the action's event had happened to this person before."""
    draws: int = 0
    """How many random numbers the action has drawn."""
    newcomers: int = 0
    """How many people the action has created or recruited."""


class Scene:
    """One case's people, time and history, with most of the `Engine` that `model.context` calls."""

    task: Task
    tracking: bool

    def __init__(self, plan: ModelPlan, frame: RunFrame, number: int, person_class: type) -> None:
        self.plan, self.frame, self.number = plan, frame, number
        self.time = snap(frame.start)
        self.lives: list[PythonLife] = []
        self.candidate: PythonLife | None = None
        """The person who is living their past for `recruit`, while everyone else stands still."""
        self.stale: set[Watcher] = set()
        """The watchers to refresh once the present event is over."""
        self.triggered: deque[tuple[PythonLife, EventPlan]] = deque()
        self.history: list[tuple[float, int, int, float]] = []
        self._person_class = person_class
        self._slots = plan.people.slots

    def get(self, life: PythonLife, name: str) -> float:
        """A built-in state by name, for the engine's own use. No watcher notes the read."""
        return life.values[self.plan.people.slot(name)]

    def set(self, life: PythonLife, name: str, value: float) -> None:
        """Assign a built-in state by name, for the engine's own use."""
        self._store(life, self.plan.people.slot(name), value)

    def add_person(self, place: int, weight: float) -> PythonLife:
        """Add a person who is born now and has default states.

        `place` keys their random numbers.
        """
        if len(self.lives) == limits.PEOPLE_PER_CASE:
            raise ModelError(RUNAWAYS[TOO_MANY_PEOPLE])
        life = PythonLife(
            len(self.lives), place, list(self.plan.people.defaults), self._person_class
        )
        built_in = {"born": self.time, "weight": weight, "case": self.number}
        for name, value in {**built_in, "dominant": not self.lives}.items():
            life.values[self.plan.people.slot(name)] = float(value)
        self.lives.append(life)
        return life

    def log(self, life: PythonLife, what: int, value: float = 0.0) -> None:
        """Append a line to the history, if the case is tracked. See `engine_output.RECORD`."""
        if not self.tracking:
            return
        if len(self.history) == limits.CHANGES_PER_CASE:
            raise ModelError(RUNAWAYS[TOO_MANY_CHANGES])
        self.history.append((self.time, life.number, what, value))

    def require_action(self, what: str) -> None:
        if self.task.mode is not Mode.ACT:
            raise ModelError(ONLY_IN_ACTIONS.format(what))

    def require_present(self, what: str) -> None:
        """Raise `ModelError` unless an action is running, and not in a candidate's past."""
        self.require_action(what)
        if self.candidate is not None:
            raise ModelError(ALONE.format(what))

    def next_place(self, attempt: int = 0) -> int:
        """The key for the random numbers of the next person whom the running action adds."""
        task = self.task
        return place_of_newcomer(
            task.stream, task.life.place, task.occurrence, task.newcomers, attempt
        )

    def _store(self, life: PythonLife, slot: int, value: float) -> None:
        old = life.values[slot]
        if old != value and not (math.isnan(old) and math.isnan(value)):
            if self.candidate not in (None, life):
                raise ModelError(ALONE.format("change anyone else"))
            life.values[slot] = value
            self.stale |= life.readers[slot]
            self.log(life, slot, value)

    # What follows is the `Engine` of model.context.

    def read(self, person: Any, state: State, index: int = 0) -> float:
        life: PythonLife = person._life
        slot = self._slots[state] + index
        if self.task.mode is Mode.WATCH and self.task.watcher:
            life.readers[slot].add(self.task.watcher)
        return life.values[slot]

    def write(self, person: Any, state: State, value: float, index: int = 0) -> None:
        self.require_action("assign a state")
        self.record(person, state, value, index)

    def record(self, person: Any, state: State, value: float, index: int = 0) -> None:
        self._store(person._life, self._slots[state] + index, value)

    def follow(self, person: Any, link: Link) -> Any:
        number = int(self.read(person, link.state))
        return None if number == NOBODY else self.lives[number].person

    def relink(self, person: Any, link: Link, other: Any) -> None:
        self.require_action("set a link")
        old = self.follow(person, link)
        if old is other:
            return
        self.require_present("set a link")
        if link.mutual:
            for freed in (old, other and self.follow(other, link)):
                if freed is not None:
                    self._point(freed, link, None)
            if other is not None:
                self._point(other, link, person)
        self._point(person, link, other)

    def _point(self, person: Any, link: Link, other: Any) -> None:
        old = self.follow(person, link)
        self.record(person, link.state, float(NOBODY if other is None else other._life.number))
        for linked in self.plan.people.gatherers(link):
            for target, change in ((old, -1), (other, 1)):
                if target is not None:
                    self.record(target, linked.state, self.read(target, linked.state) + change)

    def members(self, person: Any, linked: Inverse) -> Iterator[Any]:
        self.read(person, linked.state)
        slot = self._slots[linked.link.state]
        for life in list(self.lives):
            if life.values[slot] == person._life.number:
                yield life.person

    def since(self, origin: float) -> Any:
        return Running(origin) if self.task.mode is Mode.WATCH else self.time - origin

    def expire(self, time: float) -> None:
        self.task.expires = min(self.task.expires, time)

    def instantly(self, function: Callable[[], T]) -> T:
        mode, self.task.mode = self.task.mode, Mode.LOOK
        value = function()
        self.task.mode = mode
        return value

    def may_be_stale(self, person: Any) -> bool:
        watcher = self.task.watcher
        updating = watcher is not None and isinstance(watcher.plan, Computed)
        return updating and person._life.stage is not Stage.GONE

    def consulted(self, equation: Any, person: Any) -> None:
        pass

    def module(self, module: Any) -> Any:
        return self.plan.module(module)

    def as_number(self, value: Any) -> float:
        if value is None or isinstance(value, self._person_class):
            return float(NOBODY if value is None else vars(value)["_life"].number)
        return float(len(value) if isinstance(value, Members) else value)

    def uniform(self) -> float:
        self.require_action("draw a random number")
        task = self.task
        task.draws += 1
        where = (self.number, task.life.place, task.occurrence, task.draws - 1)
        return unit_interval(random_bits(self.frame.seed, task.stream, *where))

    def begin(self, person: Any, born: float, at: float) -> None:
        self.require_action("date a birth")
        life: PythonLife = person._life
        if life.stage is not Stage.NEW:
            raise ModelError("`begin` is only for someone who has not started yet.")
        if life.number == 0 and len(self.lives) > 1:
            raise ModelError("call the dominant person's `begin` before creating anyone else.")
        if life.number > 0 and not math.isnan(at):
            raise ModelError("only the dominant person can begin `at` a chosen time.")
        start = self.time if life.number else snap(born if math.isnan(at) else at)
        if not -math.inf < snap(born) <= start < math.inf:
            raise ModelError(f"someone who starts at {start} cannot be born at {born}.")
        self.time = start
        self.set(life, "born", snap(born))

    def create(self, person: Any) -> Any:
        self.require_present("create a person")
        life = self.add_person(self.next_place(), self.get(person._life, "weight"))
        self.task.newcomers += 1
        return life.person

    def trigger(self, person: Any, event: EventName) -> None:
        self.require_action("trigger an event")
        if isinstance(event, Milestone):
            raise ModelError(f"`{event.name}` cannot be triggered.")
        if self.candidate not in (None, person._life):
            raise ModelError(ALONE.format("change anyone else"))
        if len(self.triggered) == limits.EVENTS_PER_CASE:
            raise ModelError(RUNAWAYS[TOO_MANY_EVENTS])
        assert self.task.module is not None
        self.triggered.append((person._life, self.plan.wiring.find(event, self.task.module, None)))
