"""Building the `Person` class for a multistate structure, with its state and covariates."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from eventsim import Categories, Person, Spell

from .structure import Structure


@dataclass(frozen=True)
class People:
    """The `Person` class, its states and its covariates, as built for one structure."""

    person: Any
    states: type[Categories]
    covariates: dict[str, Any]
    """The person's covariates by name, ready to be the terms of an equation."""

    def state(self, name: str) -> Categories:
        return self.states[name.upper()]


def _first_level(covariate: str, levels: list[str]) -> Categories:
    return Categories.from_labels(covariate.title().replace("_", ""), levels)(0)


def people_of(structure: Structure) -> People:
    states = Categories.from_labels("State", structure.states)
    own = {
        name: _first_level(name, levels) if levels else 0.0
        for name, levels in structure.covariates.items()
        if name != "sex"
    }
    described: Any = type("Described", (Person,), {"__module__": __name__, **own})

    class Subject(described):  # type: ignore[misc]
        state = states(0)
        """The state of the multistate model that the person is in."""
        entered = 0.0
        """Time at which the person entered the simulation, in years."""
        duration = Spell(lambda p: p.state)
        """Years since the person entered their present state. It is the clock `duration`."""
        elapsed = Spell(lambda p: 0)
        """Years on the clock `time`, which runs from entry unless a starting population sets it."""

    return People(Subject, states, {name: getattr(Subject, name) for name in structure.covariates})
