"""The person whom a structure describes."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from eventsim import Categories, Person, Spell

from .structure import Structure


def categories(name: str, labels: Iterable[str]) -> Any:
    make: Any = Categories
    return make(name, [label.upper() for label in labels], start=0)


@dataclass(frozen=True)
class People:
    person: Any
    states: Any
    covariates: dict[str, Any]
    """As the terms of an equation."""

    def state(self, name: str) -> Any:
        return self.states[name.upper()]


def people_of(structure: Structure) -> People:
    states = categories("State", structure.states)
    own = {
        name: categories(name.title().replace("_", ""), levels)(0) if levels else 0.0
        for name, levels in structure.covariates.items()
        if name != "sex"
    }
    described: Any = type("Described", (Person,), {"__module__": __name__, **own})

    class Subject(described):  # type: ignore[misc]
        state = states(0)
        entered = 0.0
        """When the simulation of them began."""
        duration = Spell(lambda p: p.state)
        elapsed = Spell(lambda p: 0)
        """The clock `time`. It runs from their entry, unless a starting population sets it."""

    return People(Subject, states, {name: getattr(Subject, name) for name in structure.covariates})
