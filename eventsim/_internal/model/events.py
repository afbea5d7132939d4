"""Events, and the ways in which one module extends another's."""

from __future__ import annotations

import inspect
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, Literal, TypeVar, overload

from ..errors import ModelError
from .waits import Trend, Wait

WaitFunction = Callable[[Any, Any], Wait]
Waiting = TypeVar("Waiting", bound=WaitFunction)
Action = TypeVar("Action", bound=Callable[[Any, Any], None])
Factor = TypeVar("Factor", bound=Callable[[Any, Any], "float | Trend"])
Role = Literal["starts", "happens", "follows", "multiplies", "adds", "replaces"]


class Event:
    """Something that can happen to a person, with the function that says when."""

    def __init__(self, wait: WaitFunction, priority: int, fatal: bool, final: bool) -> None:
        _check_place(wait)
        self.wait = wait
        self.priority = priority
        self.fatal, self.final = fatal, fatal or final
        self.name = wait.__name__

    def __set_name__(self, owner: type, name: str) -> None:
        self.name = name

    def __get__(self, module: object, owner: type) -> ModuleEvent:
        return ModuleEvent(owner, self, module)

    def happens(self, action: Action) -> Action:
        """Declare what the event does."""
        marked: Action = _hook("happens", self)(action)
        return marked


@dataclass(frozen=True)
class ModuleEvent:
    """An event as other modules name it: `Mortality.death`."""

    module: type
    event: Event
    instance: object = field(default=None, compare=False)

    def __call__(self, p: Any) -> Wait:
        """The event's own wait, for `super().death(p)` or a replacement that builds on it."""
        return self.event.wait(self.instance, p)

    def happens(self, action: Action) -> Action:
        """Declare what an inherited event does."""
        return self.event.happens(action)


@dataclass(frozen=True)
class Milestone:
    """An event that the engine itself gives everyone."""

    name: str


ENTRY = Milestone("entry")
"""The person has started, or has joined the case from the past."""
EXIT = Milestone("exit")
"""The person is leaving: after a fatal event, at the greatest age, or at the end of the run."""
DEATH = Milestone("death")
"""The `EXIT` of someone who is no longer alive, whatever the cause. It can only be followed."""

EventName = Event | ModuleEvent | Milestone


@overload
def event(wait: WaitFunction, /) -> Event: ...
@overload
def event(
    *, priority: int = 0, fatal: bool = False, final: bool = False
) -> Callable[[WaitFunction], Event]: ...
def event(
    wait: WaitFunction | None = None,
    /,
    *,
    priority: int = 0,
    fatal: bool = False,
    final: bool = False,
) -> Event | Callable[[WaitFunction], Event]:
    """Declare an event by the function that gives its waiting time.

    Of events at the same instant, the higher `priority` goes first. A `fatal` event ends the
    person's life. After a `final` one they stay alive, but are simulated no further. Neither can
    happen to someone who is living up to the present.
    """
    if wait is None:
        return lambda function: Event(function, priority, fatal, final)
    return Event(wait, priority, fatal, final)


@dataclass(frozen=True)
class Hook:
    """The part that a module's function plays."""

    role: Role
    event: EventName | None
    priority: int = 0


def hooks_of(function: object) -> tuple[Hook, ...]:
    hooks: tuple[Hook, ...] = getattr(function, "_eventsim_hooks", ())
    return hooks


def in_place_of(inherited: object, function: Any) -> Any:
    """A subclass's undecorated override, which plays the part of what it overrides."""
    if isinstance(inherited, Event):
        return Event(function, inherited.priority, inherited.fatal, inherited.final)
    function._eventsim_hooks = hooks_of(inherited)
    return function


def _check_place(function: Any) -> None:
    """A second definition of a name in a class would silently replace the first."""
    frame = inspect.currentframe()
    while frame and frame.f_globals is globals():
        frame = frame.f_back
    if frame and "__qualname__" in frame.f_locals and function.__name__ in frame.f_locals:
        raise ModelError(
            f"`{function.__name__}` is defined twice. Give each function its own name."
        )


def check_event(name: object) -> None:
    if name is DEATH:
        raise ModelError("`DEATH` can only be followed. Count `EXIT`, for those not `alive`.")
    if not isinstance(name, EventName):
        raise ModelError(f"expected an event, such as `Mortality.death`, not {name!r}.")


def _hook(role: Role, name: EventName | None, priority: int = 0) -> Callable[[Any], Any]:
    if role != "starts" and name is not DEATH:
        check_event(name)
    if isinstance(name, Milestone) and role != "follows":
        raise ModelError(f"`{name.name}` has no hazard, so it can only be followed.")

    def mark(function: Any) -> Any:
        if not inspect.isfunction(function):
            raise ModelError(f"`@{role}` goes on a method of its own, not on an event.")
        _check_place(function)
        vars(function)["_eventsim_hooks"] = (*hooks_of(function), Hook(role, name, priority))
        return function

    return mark


@overload
def starts(action: Action, /) -> Action: ...
@overload
def starts(*, priority: int) -> Callable[[Action], Action]: ...
def starts(action: Any = None, /, *, priority: int = 0) -> Any:
    """Declare a function that sets up each new person, before any of their events."""
    mark = _hook("starts", None, priority)
    return mark if action is None else mark(action)


def follows(name: EventName, *, priority: int = 0) -> Callable[[Action], Action]:
    """Declare an action to run after an event's own."""
    return _hook("follows", name, priority)


def multiplies(name: EventName) -> Callable[[Factor], Factor]:
    """Declare a relative risk on an event's hazard."""
    return _hook("multiplies", name)


def adds(name: EventName) -> Callable[[Waiting], Waiting]:
    """Declare a further hazard of an event. The event's relative risks do not apply to it."""
    return _hook("adds", name)


def replaces(name: EventName) -> Callable[[Waiting], Waiting]:
    """Declare a waiting time to use instead of an event's own. Relative risks still apply."""
    return _hook("replaces", name)
