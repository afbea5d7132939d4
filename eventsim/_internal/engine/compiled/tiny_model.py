"""A tiny model for testing an installation, with features that lean on Numba's private parts.

`codegen.toolchain` accepts a set of library versions only if both engines give this model the same
totals.
"""

from __future__ import annotations

import math

import numpy as np

from ...model import draw
from ...model.events import event, follows
from ...model.measures import Events, Exposure
from ...model.module import Module
from ...model.person import Person
from ...model.tables import Table
from ...model.waits import Wait, constant, weibull


class Patient(Person):
    """A person with a count of visits and their cost so far."""

    visits: int = 0
    cost: float = 0.0


class Clinic(Module):
    """Visits at random cost until death, with one table of both."""

    @event
    def visit(self, p: Patient) -> Wait:
        return constant(2.0 if p.age < 1 else 1.0)

    @event(fatal=True)
    def death(self, p: Patient) -> Wait:
        return weibull(p.age, 2.0, 3.0)

    @follows(visit)
    def pay(self, p: Patient) -> None:
        p.visits += 1
        # Numba, left to itself, loses a value that is assigned and used in one sum.
        price = (bill := math.exp(draw.uniform()) + 1.0) + 2.0
        p.cost += price * bill + float(np.argsort(_TIES)[p.visits % len(_TIES)])

    totals = Table(visits=Events(visit), cost=Exposure(Patient.cost))


_TIES = np.arange(40.0) % 3
