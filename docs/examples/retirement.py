"""A small life-cycle model of work and saving from age 60, solved and then simulated."""

import numpy as np
from numpy.typing import NDArray

import eventsim
from eventsim import (
    AGE,
    Axis,
    Headcount,
    Mean,
    Module,
    Number,
    Parameter,
    Person,
    Steps,
    Table,
    Wait,
    birthdays,
    constant,
    event,
    prepared,
)

AGES, POINTS = np.arange(60, 101), np.arange(0.0, 501, 5)
EDGES = np.append(AGES, np.inf), np.append(POINTS, np.inf)
SAVINGS = Axis("savings")


def utility(spent: float, terms: NDArray[np.float64]) -> float:
    return float(np.sqrt(spent) - terms[0])


class Saver(Person):
    savings: float = 100.0
    """The person's savings, in thousands."""
    working: bool = True
    """Whether the person works in the current year of age."""


class Retirement(Module):
    """Each year from age 60, people choose whether to work and how much to save."""

    wage, pension, death_rate = (
        Number(50, unit="thousands a year", doc="Income of a person who works."),
        Number(20, unit="thousands a year", doc="Income of a person who does not work."),
        Number(0.03, unit="per year", doc="Hazard of death from age 60."),
    )

    @prepared
    def plan(self) -> eventsim.Solution:
        survival = np.full((1, 2, 1), np.exp(-self.death_rate))  # one state, and two choices
        pay, works = [self.pension, self.wage], np.array([[0], [1]])
        years = [eventsim.Period(pay, survival, terms=works * 0.2 * (age - 55)) for age in AGES]
        problem = eventsim.LifeCycle(POINTS, utility, discount_factor=0.97, gross_return=1.04)
        return problem.solve(years, then="repeat")

    @Parameter(over=[AGE, SAVINGS], unit="0 or 1")
    def works(self) -> Steps:
        """Solved choice to work (1) or not (0), by age and savings."""
        return Steps(self.plan.choice[:, 0], *EDGES)

    @Parameter(over=[AGE, SAVINGS], unit="thousands")
    def keeps(self) -> Steps:
        """Solved choice of savings for next year, by age and savings."""
        return Steps(self.plan.saved[:, 0], *EDGES)

    @event
    def birthday(self, p: Saver) -> Wait:
        """On each birthday from 60, a person chooses whether to work and how much to save."""
        return birthdays(p)

    @birthday.happens
    def choose(self, p: Saver) -> None:
        if p.age >= 60:
            p.working = self.works[p.age, p.savings] > 0
            p.savings = self.keeps[p.age, p.savings]

    @event(fatal=True)
    def death(self, p: Saver) -> Wait:
        """A person aged 60 or over dies, at a constant hazard."""
        return constant(self.death_rate * (p.age >= 60))

    at_68 = Table(
        working=Mean(Headcount(Saver.working, age=68)),
        savings=Mean(Headcount(Saver.savings, age=68)),
        doc="Share of people who work, and their mean savings in thousands, at age 68.",
    )
