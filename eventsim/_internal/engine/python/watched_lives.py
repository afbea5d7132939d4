"""The Python engine's people, and the watchers that depend on their states.

The compiled engine's twin is `Life`, in `kernel.records`.
"""

from __future__ import annotations

from collections import defaultdict
from dataclasses import dataclass, field
from enum import Enum, auto
from typing import Any, NoReturn

from ...errors import ModelError
from ...model.links import Inverse
from ...model.plan.people_plan import PeoplePlan
from ...model.states import Array, Attribute


class Stage(Enum):
    """How far a person has come through the simulation."""

    NEW = auto()
    """Added to the case, but not started yet."""
    PAST = auto()
    """Living their past, alone, as a candidate of `recruit`."""
    JOINING = auto()
    """Recruited, and waiting for the present event to end."""
    LIVING = auto()
    LEAVING = auto()
    """In their final event or their exit."""
    GONE = auto()


class PythonLife:
    """What the Python engine knows of one person. Modules see only the object `person`.

    `number` is their index in the case, `place` keys their random numbers, and `values` has their
    states by slot. They joined the case at `entry`, and will be censored at `leaves`.
    """

    def __init__(self, number: int, place: int, values: list[float], person_class: type) -> None:
        self.number, self.place, self.values = number, place, values
        self.person: Any = object.__new__(person_class)
        self.person.__dict__["_life"] = self
        self.stage = Stage.NEW
        self.entry = self.leaves = 0.0
        self.watchers: list[Watcher] = []
        self.readers: dict[int, set[Watcher]] = defaultdict(set)
        """For each slot, the watchers that have ever read it, whether this person's or
        another's."""
        self.occurrences: dict[int, int] = defaultdict(int)
        """How often each event has happened to the person, by the event's number."""


@dataclass(eq=False)
class Watcher:
    """A tracker, clock or table of one person, refreshed when something that it read changes."""

    life: PythonLife
    rank: int
    """The watcher's index among its person's, which orders refreshes and breaks ties."""
    plan: Any
    """What is watched: a `Computed` state, a `ClockPlan`, a `TablePlan`, or None for the exit."""
    memory: Any = None
    """A clock's `Clock`, or a table's `PythonStay`."""
    terms: Any = None
    """A clock's own wait, and the relative risks that other modules multiply it by."""
    queued: tuple[float, bool, int, int] | None = field(default=None, repr=False)
    """The watcher's key in the event queue, if it is there: time, whether it fires, rank,
    person."""


def person_class(people: PeoplePlan) -> type:
    """The class of the people that modules see, with all of a model's `Person` classes' attributes.

    Reading or assigning any other attribute raises `ModelError`.
    """

    def unknown(self: object, name: str) -> NoReturn:
        if name.startswith("__"):
            raise AttributeError(name)
        raise ModelError(people.unknown(name))

    def assign(self: object, name: str, value: object) -> None:
        if name not in people.attributes:
            unknown(self, name)
        attribute = people.attributes[name]
        if not isinstance(attribute, Attribute) or isinstance(attribute, Array | Inverse):
            raise ModelError(people.cannot_assign(name))
        attribute.__set__(self, value)  # type: ignore[attr-defined]

    def describe(self: Any) -> str:
        return f"<person {self._life.number}>"

    def read(self: object, name: str) -> Any:
        # `__getattr__` would also swallow an AttributeError from inside a derived state.
        if name not in people.attributes and name not in ("_life", "__dict__", "__class__"):
            unknown(self, name)
        return object.__getattribute__(self, name)

    methods = {"__getattribute__": read, "__setattr__": assign, "__repr__": describe}
    cls = type("Person", (), methods)
    for name, attribute in people.attributes.items():
        setattr(cls, name, attribute)
    return cls
