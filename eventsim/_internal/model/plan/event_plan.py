"""A model's events, each with the waits, relative risks and actions that modules attach to it."""

from __future__ import annotations

import inspect
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property, wraps
from types import FunctionType, MethodType
from typing import Any

from ...errors import ModelError, Place
from ...numerics.streams import stream_key
from .. import events
from ..events import Event, EventName, Hook, Milestone, ModuleEvent, hooks_of
from ..module import Module, members

ENTRY, EXIT = 0, 1
"""The numbers of the built-in events `ENTRY` and `EXIT` among a model's events."""


@dataclass(frozen=True, eq=False)
class Routine:
    """A module's method that takes one person, together with the module that it runs on.

    `occasion` is the name of the event that it is attached to, or "start". A method that follows
    several events is a routine for each, with its own random numbers.
    """

    module: Module
    function: Callable[..., Any]
    occasion: str = ""

    def __post_init__(self) -> None:
        try:
            inspect.signature(self.function).bind(None, None)
        except TypeError:
            raise ModelError(f"`{self.name}` must take `(self, p)`.", self.place) from None

    @property
    def name(self) -> str:
        return f"{self.module.name}.{self.function.__name__}"

    @property
    def place(self) -> Place:
        return Place.of(inspect.unwrap(self.function))

    @cached_property
    def method(self) -> Callable[[Any], Any]:
        return MethodType(self.function, self.module)

    @cached_property
    def stream(self) -> int:
        """The key of the routine's own stream of random numbers."""
        return stream_key(f"{self.name} at {self.occasion}")


@dataclass(eq=False)
class EventPlan:
    """One event of a model, with its `number` among the events and its `actions` in order."""

    name: str
    priority: int = 0
    fatal: bool = False
    final: bool = False
    number: int = 0
    actions: list[Routine] = field(default_factory=list)


@dataclass(eq=False)
class ClockPlan:
    """One wait that can make an event happen: the event's own, or one declared with `adds`.

    Each person has a clock for it, whose draws come from `stream`. `multipliers` are its relative
    risks. An added wait has the event's own as its `gate`, and is off while that returns `never()`.
    """

    event: EventPlan
    wait: Routine
    stream: int
    gate: Routine | None = None
    multipliers: list[Routine] = field(default_factory=list)

    @property
    def routines(self) -> list[Routine]:
        return [*filter(None, [self.gate]), self.wait, *self.multipliers]


def find_module(
    modules: Sequence[Module], wanted: type[Module], user: Module, place: Place | None
) -> Module:
    """The model's module of the class `wanted`, or else of a subclass, for the module `user`.

    If there is none, or several, raise a `ModelError` at `place`.
    """
    found = [module for module in modules if type(module) is wanted]
    found = found or [user] * isinstance(user, wanted)
    found = found or [module for module in modules if isinstance(module, wanted)]
    if len(found) == 1:
        return found[0]
    if found:
        names = " or ".join(f"`{module.name}`" for module in found)
        raise ModelError(f"`{user.name}` names {wanted.__name__}, which could be {names}.", place)
    if any(module.name == wanted.name for module in modules):
        raise ModelError(
            f"`{user.name}` needs the class {wanted.__module__}.{wanted.__name__}, but the "
            f"model's `{wanted.name}` is another. Import the one that the model uses.",
            place,
        )
    raise ModelError(
        f"`{user.name}` needs the module `{wanted.name}`, which is not in the model. Add it under "
        f"`modules: {{add: [...]}}`, or remove `{user.name}`.",
        place,
    )


def _only_if_dead(action: Callable[..., Any]) -> Callable[..., Any]:
    """A follower of `DEATH`, as a follower of `EXIT` that skips the living."""

    @wraps(action)
    def guarded(self: Module, p: Any) -> None:
        if not p.alive:
            action(self, p)

    return guarded


class Wiring:
    """A model's events, with every module's functions attached to them.

    `events` begins with `ENTRY` and `EXIT`, and goes on in the order that breaks ties: by priority,
    then by name. `clocks` has their waits in the same order, and `starts` the functions that set up
    each new person.
    """

    def __init__(self, modules: Sequence[Module], priorities: Mapping[str, int]) -> None:
        self._modules = modules
        self._own: dict[tuple[Module, Event], ClockPlan] = {}
        for module in modules:
            for name, event in members(type(module), Event).items():
                plan = EventPlan(f"{module.name}.{name}", event.priority, event.fatal, event.final)
                plan.priority = priorities.get(plan.name, plan.priority)
                wait = Routine(module, event.wait)
                self._own[module, event] = ClockPlan(plan, wait, stream_key(plan.name))
        own = sorted(self._own.values(), key=lambda c: (-c.event.priority, c.event.name))
        self.events = [EventPlan(events.ENTRY.name), EventPlan(events.EXIT.name)]
        self.events += [clock.event for clock in own]
        for number, plan in enumerate(self.events):
            plan.number = number
        self.starts: list[Routine] = []
        self._additions: list[ClockPlan] = []
        self._replaced: set[ClockPlan] = set()
        hooks = [
            (hook, module, function)
            for module in modules
            for function in members(type(module), FunctionType).values()
            for hook in hooks_of(function)
        ]
        first = ("replaces", "happens")
        for hook, module, function in sorted(
            hooks, key=lambda each: (each[0].role not in first, -each[0].priority)
        ):
            self._attach(hook, module, function)
        self.clocks = sorted([*own, *self._additions], key=lambda clock: clock.event.number)

    def _attach(self, hook: Hook, module: Module, function: Callable[..., Any]) -> None:
        if hook.event is None:
            self.starts.append(Routine(module, function, "start"))
            return
        event = self.find(hook.event, module, Place.of(function))
        routine = Routine(module, function, event.name)
        if hook.event is events.DEATH:
            routine = replace(routine, function=_only_if_dead(function))
        if hook.role in ("happens", "follows"):
            event.actions.append(routine)
            return
        clock = next(clock for clock in self._own.values() if clock.event is event)
        if hook.role == "multiplies":
            clock.multipliers.append(routine)
        elif hook.role == "adds":
            self._additions.append(ClockPlan(event, routine, routine.stream, gate=clock.wait))
        elif clock in self._replaced:
            both = f"`{clock.wait.name}` and `{routine.name}`"
            raise ModelError(f"{both} both replace `{event.name}`. Remove one.", routine.place)
        else:
            self._replaced.add(clock)
            clock.wait = routine

    def place_of(self, event: EventPlan) -> Place | None:
        """Where an event's wait is defined, or None for `ENTRY` and `EXIT`."""
        return next((clock.wait.place for clock in self.clocks if clock.event is event), None)

    def module(self, wanted: type[Module], user: Module, place: Place | None) -> Module:
        return find_module(self._modules, wanted, user, place)

    def find(self, name: EventName, user: Module, place: Place | None) -> EventPlan:
        """The event that the module `user` means by `name`."""
        if isinstance(name, Milestone):
            return self.events[ENTRY if name is events.ENTRY else EXIT]
        if isinstance(name, ModuleEvent):
            module, event = find_module(self._modules, name.module, user, place), name.event
        elif isinstance(name, Event):
            module, event = user, name
        else:
            raise ModelError(f"expected an event, such as `self.move`, not {name!r}.", place)
        if (module, event) in self._own:
            return self._own[module, event].event
        # A subclass may have declared the event afresh under the same name.
        override = members(type(module), Event).get(event.name)
        if override is None:
            raise ModelError(f"`{module.name}` has no event `{event.name}`.", place)
        return self._own[module, override].event
