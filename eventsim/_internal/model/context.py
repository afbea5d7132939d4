"""The few operations on which the whole module API rests.

In plain Python they go to the engine that is running on this thread. The compiler knows each of
them by identity, and translates the rest of the API like any user's code.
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
    """What a module's function is being run for."""

    ACT = auto()
    """It may assign, draw and create. Times are plain numbers."""
    WATCH = auto()
    """Its answer stands until something that it read changes. Times are `Running`."""
    LOOK = auto()
    """It reads one instant. Times are plain numbers."""


class Engine(Protocol):
    """What the module API asks of the Python engine. People are `Person` objects."""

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


def engine(otherwise: str = NOT_SIMULATING) -> Engine:
    current: Engine | None = getattr(_thread, "engine", None)
    if current is None:
        raise ModelError(otherwise)
    return current


def is_simulating() -> bool:
    """Whether the Python engine is running a case on this thread."""
    return getattr(_thread, "engine", None) is not None


@contextmanager
def running(current: Engine) -> Iterator[None]:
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
    engine().begin(person, born, at)


def instant() -> float:
    """The present time as a plain number, wherever it is asked for."""
    return engine().time


def may_be_stale(person: Any) -> bool:
    """Whether spells and counts are being updated, so that this person's may be behind."""
    return engine().may_be_stale(person)


def consulted(equation: Any, person: Any) -> None:
    """Note that a hazard is proportional to `exp` of this equation, so that it can be explained."""
    engine().consulted(equation, person)


def as_number(value: object) -> float:
    """A value as it is stored. A person is their number in the case."""
    return engine().as_number(value)


def value_of(source: Any, person: Any) -> Any:
    """The value of a state, or of a function of the person."""
    return source(person) if callable(source) else source.__get__(person, type(person))


def value_now(source: Any, person: Any) -> Any:
    """Like `value_of`, but as a snapshot: later changes to what it reads do not matter."""
    return engine().instantly(lambda: value_of(source, person))
