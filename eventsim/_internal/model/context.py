"""The few operations through which the API for writing models reaches the engine.

In plain Python they go to the Python engine that is running on this thread. The compiler recognises
each of them, and translates the rest of the API like any user's code.
"""

from __future__ import annotations

import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from enum import Enum, auto
from typing import TYPE_CHECKING, Any, Protocol, TypeVar

from ..errors import ModelError

if TYPE_CHECKING:
    from .events import EventName
    from .links import Inverse, Link
    from .states import State

T = TypeVar("T")
P = TypeVar("P")


class Mode(Enum):
    """The purpose for which a module's function is running, which decides what it may do."""

    ACT = auto()
    """An action, which may assign, draw and create people. Times are plain numbers."""
    WATCH = auto()
    """A function, such as a wait, whose answer stands until something that it read changes.

    It can only read, and times are `Running`.
    """
    LOOK = auto()
    """A function that reads one instant, such as a value at an event. Times are plain numbers."""


class Operations(Protocol):
    """What the API for writing models asks of the Python engine. People are `Person` objects.

    `write` is a module's assignment, and `record` is the engine's own, which needs no action.
    `expire` says when the answer that is being worked out will have to be worked out again.
    """

    time: float

    def read(self, person: Any, state: State, index: int = 0) -> float: ...
    def write(self, person: Any, state: State, value: float, index: int = 0) -> None: ...
    def record(self, person: Any, state: State, value: float, index: int = 0) -> None: ...
    def follow(self, person: P, link: Link) -> P | None: ...
    def relink(self, person: P, link: Link, other: P | None) -> None: ...
    def members(self, person: P, linked: Inverse) -> Iterator[P]: ...
    def since(self, origin: float) -> float: ...
    def expire(self, time: float) -> None: ...
    def instantly(self, function: Callable[[], T]) -> T: ...
    def may_be_stale(self, person: Any) -> bool: ...
    def consulted(self, equation: Any, person: Any) -> None: ...
    def module(self, module: type[T]) -> T: ...
    def as_number(self, value: object) -> float: ...
    def uniform(self) -> float: ...
    def begin(self, person: Any, born: float, at: float) -> None: ...
    def create(self, person: P) -> P: ...
    def trigger(self, person: Any, event: EventName) -> None: ...
    def recruit(
        self,
        person: P,
        prepare: Callable[[P, P], None],
        distance: Callable[[P, P], float],
        tries: int,
    ) -> P: ...


_thread = threading.local()


NOT_SIMULATING = "people and random draws exist only while a case is being simulated."


def engine(otherwise: str = NOT_SIMULATING) -> Operations:
    """The Python engine on this thread. With none, raise a `ModelError` that says `otherwise`."""
    current: Operations | None = getattr(_thread, "engine", None)
    if current is None:
        raise ModelError(otherwise)
    return current


def is_simulating() -> bool:
    """Whether the Python engine is running a case on this thread."""
    return getattr(_thread, "engine", None) is not None


@contextmanager
def running(current: Operations) -> Iterator[None]:
    """Make `current` this thread's engine for the length of a `with` block."""
    previous = getattr(_thread, "engine", None)
    _thread.engine = current
    try:
        yield
    finally:
        _thread.engine = previous


ONLY_IN_ACTIONS = (
    "only an action can {}. Waiting times, relative risks, derived states and tables are worked "
    "out whenever the engine needs them, so they can only read. Move this to a function marked "
    "`happens`, `follows` or `starts`, and keep the result in a state."
)


def since(origin: float) -> float:
    """The time since `origin`: a number in an action, and a `Running` time in a wait."""
    return engine().since(origin)


def date_birth(person: Any, born: float, at: float) -> None:
    """Set a new person's time of birth and, unless `at` is NaN, the time at which they start."""
    engine().begin(person, born, at)


def instant() -> float:
    """The present calendar time as a plain number, even in a wait."""
    return engine().time


def may_be_stale(person: Any) -> bool:
    """Whether spells and counts are being updated, so that this person's may be out of date."""
    return engine().may_be_stale(person)


def consulted(equation: Any, person: Any) -> None:
    """Note that a hazard is proportional to `exp` of this equation, so a biography can show why."""
    engine().consulted(equation, person)


def as_number(value: object) -> float:
    """A value as the float that a state would store. A person becomes their number in the case."""
    return engine().as_number(value)


def value_of(source: Any, person: Any) -> Any:
    """A person's value of `source`, which is a state or a function of the person."""
    return source(person) if callable(source) else source.__get__(person, type(person))


def value_now(source: Any, person: Any) -> Any:
    """A person's value of `source` at this instant, without following later changes to it."""
    return engine().instantly(lambda: value_of(source, person))
