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
Method = TypeVar("Method", bound=Callable[[Any, Any], None])
Factor = TypeVar("Factor", bound=Callable[[Any, Any], "float | Trend"])
Role = Literal["starts", "happens", "follows", "multiplies", "adds", "replaces"]


class Event:
    """Something that can happen to a person, with the function that says when. See `event`."""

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

    def happens(self, action: Method) -> Method:
        """Declare what the event does, by decorating a method with `@name.happens`.

        The method is an action: it can assign states, draw random numbers and create people. It
        runs before any action that `follows` the event.

        Args:
            action: The decorated method, which takes `(self, p)` and needs a name of its own.

        Returns:
            The same method, marked as the event's action.

        Raises:
            ModelError: If the class already has something with the method's name.
        """
        marked: Method = _hook("happens", self)(action)
        return marked


@dataclass(frozen=True)
class ModuleEvent:
    """An event together with the module class through which it was named: `Mortality.death`."""

    module: type
    event: Event
    instance: object = field(default=None, compare=False)

    def __call__(self, p: Any) -> Wait:
        """The event's own wait, for `super().death(p)` or a replacement that builds on it."""
        return self.event.wait(self.instance, p)

    def happens(self, action: Method) -> Method:
        """Declare what an inherited event does."""
        return self.event.happens(action)


@dataclass(frozen=True)
class Milestone:
    """An event that the engine itself gives everyone: `ENTRY`, `EXIT` or `DEATH`."""

    name: str


ENTRY = Milestone("entry")
"""The event of a person starting, after the `starts` functions, or joining a case by `recruit`.

It can be followed with `follows`, and counted with `Events`.
"""
EXIT = Milestone("exit")
"""The event of a person leaving: after a fatal or final event, at `max_age`, or at the run's `end`.

It can be followed with `follows`, and counted with `Events`. `p.alive` tells death from censoring.
"""
DEATH = Milestone("death")
"""The `EXIT` of someone who is no longer alive, whatever the cause.

It can be followed with `follows`, but not counted with `Events`.
"""

EventName = Event | ModuleEvent | Milestone
"""An event as a module names it: `death` in its own class, `Mortality.death`, or `ENTRY`."""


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
    """Declare an event, by decorating the module's method that gives its waiting time.

    A person's events compete, and the earliest happens. The engine calls the method again after the
    event, and whenever a state that it read changes, on this person or a linked one. So the method
    can only read: it cannot assign or draw. Declare what the event does with `@name.happens`.

    Neither a fatal nor a final event can happen to a candidate of `Person.recruit`.

    Args:
        wait: The decorated method, which takes `(self, p)` and returns a `Wait`. The first
            paragraph of its docstring describes the event.
        priority: Of events at the same instant, the one with the higher priority happens first.
        fatal: Whether the event ends the person's life.
        final: Whether the person is simulated no further after the event, though still alive.

    Returns:
        The event or, if only options are given, a decorator that makes it.

    Raises:
        ModelError: If the class already has something with the method's name.

    Examples:
        Death and emigration compete. With equal hazards, each takes about half of the people.

        >>> import eventsim
        >>> from eventsim import ENTRY, Events, Module, Person, Table, Wait, constant, event
        >>> class Exits(Module):
        ...     @event(fatal=True)
        ...     def death(self, p: Person) -> Wait:
        ...         return constant(0.02)
        ...
        ...     @event(final=True)
        ...     def emigration(self, p: Person) -> Wait:
        ...         return constant(0.02)
        ...
        ...     exits = Table(emigrated=Events(emigration) / Events(ENTRY))
        >>> results = eventsim.run(modules=[Exits], cases=500, engine="python")
        >>> round(results["exits"]["value"].item(), 1)
        0.5
    """
    if wait is None:
        return lambda function: Event(function, priority, fatal, final)
    return Event(wait, priority, fatal, final)


@dataclass(frozen=True)
class Hook:
    """The role that a decorator such as `follows` gives a module's method, and for which event."""

    role: Role
    event: EventName | None
    priority: int = 0


def hooks_of(function: object) -> tuple[Hook, ...]:
    """The roles that decorators have given a function, if any."""
    hooks: tuple[Hook, ...] = getattr(function, "_eventsim_hooks", ())
    return hooks


def in_place_of(inherited: object, function: Any) -> Any:
    """A subclass's undecorated `function`, given the role of the event or method it overrides."""
    if isinstance(inherited, Event):
        return Event(function, inherited.priority, inherited.fatal, inherited.final)
    function._eventsim_hooks = hooks_of(inherited)
    return function


def _check_place(function: Any) -> None:
    """Refuse a second definition of a name in a class, which would silently replace the first."""
    frame = inspect.currentframe()
    while frame and frame.f_globals is globals():
        frame = frame.f_back
    if frame and "__qualname__" in frame.f_locals and function.__name__ in frame.f_locals:
        raise ModelError(
            f"`{function.__name__}` is defined twice. Give each function its own name."
        )


def check_event(name: object) -> None:
    """Raise a `ModelError` unless `name` is an event other than `DEATH`."""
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
def starts(action: Method, /) -> Method: ...
@overload
def starts(*, priority: int) -> Callable[[Method], Method]: ...
def starts(action: Any = None, /, *, priority: int = 0) -> Any:
    """Declare an action that sets up each new person, before `ENTRY` and any of their events.

    This is the place to draw a person's sex, set their weight, or call `Person.begin`.

    Args:
        action: The decorated method, which takes `(self, p)`.
        priority: Functions with a higher priority run first. At equal priority, a module's run
            after those of the modules that it needs, and otherwise in order of the modules' names.

    Returns:
        The same method or, if only `priority` is given, a decorator for it.

    Raises:
        ModelError: If the decorator is put on an event, or the class already has something with the
            method's name.
    """
    mark = _hook("starts", None, priority)
    return mark if action is None else mark(action)


def follows(name: EventName, *, priority: int = 0) -> Callable[[Method], Method]:
    """Declare an action that runs after an event's own action, usually another module's event.

    Args:
        name: The event, such as `Mortality.death`, whose module must then be in the model; or
            `ENTRY`, `EXIT` or `DEATH`.
        priority: Followers with a higher priority run first. At equal priority, a module's run
            after those of the modules that it needs, and otherwise in order of the modules' names.

    Returns:
        A decorator for a method that takes `(self, p)`.

    Raises:
        ModelError: If `name` is not an event.

    Examples:
        A pension starts when another module's event happens, and is paid for 15 years.

        >>> import eventsim
        >>> from eventsim import Exposure, Module, Person, Table, Wait, event, follows, when
        >>> class Work(Module):
        ...     @event
        ...     def retirement(self, p: Person) -> Wait:
        ...         return when(p.age, 65)
        >>> class Pensioner(Person):
        ...     pension: float = 0.0
        >>> class Pensions(Module):
        ...     @follows(Work.retirement)
        ...     def award(self, p: Pensioner) -> None:
        ...         p.pension = 1000.0
        ...
        ...     pensions = Table(paid=Exposure(Pensioner.pension))
        >>> results = eventsim.run({"end": 80}, modules=[Work, Pensions], cases=1, engine="python")
        >>> results["pensions"]["value"].item()
        15000.0
    """
    return _hook("follows", name, priority)


def multiplies(name: EventName) -> Callable[[Factor], Factor]:
    """Declare a relative risk on an event's hazard, usually another module's event.

    The decorated method takes `(self, p)`, and returns a number that is 0 or more, or a `trend`.
    Like a waiting time, it can only read, and is called again whenever a state that it read
    changes. All of an event's relative risks multiply together.

    Args:
        name: The event, such as `Mortality.death`, whose module must then be in the model.

    Returns:
        A decorator for the method.

    Raises:
        ModelError: If `name` is not an event, or is `ENTRY`, `EXIT` or `DEATH`. During a run, if
            the relative risk is negative, or is other than 1 on a fixed time or a schedule.

    Examples:
        Doubling a constant hazard of death halves life expectancy.

        >>> import eventsim
        >>> from eventsim import Exposure, Module, Person, Table, Wait, event, multiplies
        >>> class Life(Module):
        ...     @event(fatal=True)
        ...     def death(self, p: Person) -> Wait:
        ...         return eventsim.constant(0.02)
        ...
        ...     lives = Table(years=Exposure())
        >>> class Smog(Module):
        ...     @multiplies(Life.death)
        ...     def excess_mortality(self, p: Person) -> float:
        ...         return 2.0
        >>> base = eventsim.run(modules=[Life], cases=50, engine="python")
        >>> smog = eventsim.run(modules=[Life, Smog], cases=50, engine="python")
        >>> round(smog["lives"]["value"].item() / base["lives"]["value"].item(), 3)
        0.5
    """
    return _hook("multiplies", name)


def adds(name: EventName) -> Callable[[Waiting], Waiting]:
    """Declare a further hazard of an event, such as one more cause of death.

    The decorated method takes `(self, p)` and returns a `Wait`. The event's relative risks do not
    apply to the further hazard, which is off while the event's own waiting time is `never()`.

    Args:
        name: The event, such as `Mortality.death`, whose module must then be in the model.

    Returns:
        A decorator for the method.

    Raises:
        ModelError: If `name` is not an event, or is `ENTRY`, `EXIT` or `DEATH`.
    """
    return _hook("adds", name)


def replaces(name: EventName) -> Callable[[Waiting], Waiting]:
    """Declare a waiting time to use instead of an event's own.

    The decorated method takes `(self, p)` and returns a `Wait`, which must be `never()` for anyone
    who is not at risk. The event's actions and relative risks still apply.

    Args:
        name: The event, such as `Mortality.death`, whose module must then be in the model.

    Returns:
        A decorator for the method.

    Raises:
        ModelError: If `name` is not an event, or is `ENTRY`, `EXIT` or `DEATH`. When a scenario
            loads, if two methods replace the same event.
    """
    return _hook("replaces", name)
