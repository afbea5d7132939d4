"""Who chooses."""

from __future__ import annotations

import math

from eventsim import Module, Number, Person, draw, starts

WEEKS = 52


class Worker(Person):
    wage: float = 0.0
    """For an hour. Someone who does not work needs the wage that they could earn."""
    other_income: float = 0.0
    """For the year."""
    observed_hours: float = math.nan
    """In a week, if a starting population says."""

    def gross_income(self, hours: float) -> float:
        return self.other_income + self.wage * hours * WEEKS


class Wages(Module):
    """Lognormal wages, for anyone whom a starting population does not give one."""

    defaults = "data/wages.yaml"
    median = Number(minimum=0.01, unit="dollars an hour", doc="The median wage.")
    spread = Number(minimum=0, doc="The standard deviation of its logarithm.")

    @starts
    def earn(self, p: Worker) -> None:
        p.sex, p.wage = draw.sex(), draw.lognormal(math.log(self.median), self.spread)
