"""People, and the watchers that depend on their states."""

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
    NEW = auto()
    PAST = auto()
    JOINING = auto()
    LIVING = auto()
    LEAVING = auto()
    GONE = auto()


class PythonLife:
    """What the engine knows of a person. Modules see only `person`."""

    def __init__(self, number: int, place: int, values: list[float], person_class: type) -> None:
        self.number, self.place, self.values = number, place, values
        self.person: Any = object.__new__(person_class)
        self.person.__dict__["_life"] = self
        self.stage = Stage.NEW
        self.entry = self.leaves = 0.0
        self.watchers: list[Watcher] = []
        self.readers: dict[int, set[Watcher]] = defaultdict(set)
        self.occurrences: dict[int, int] = defaultdict(int)


@dataclass(eq=False)
class Watcher:
    """A tracker, clock or table of one person, refreshed when something that it read changes."""

    life: PythonLife
    rank: int
    plan: Any
    memory: Any = None
    terms: Any = None
    """A clock's own wait, and the relative risks that other modules multiply it by."""
    queued: tuple[float, bool, int, int] | None = field(default=None, repr=False)


def person_class(people: PeoplePlan) -> type:
    """A class with the attributes of all of a model's `Person` classes, and no others."""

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
