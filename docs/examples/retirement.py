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
    working: bool = True


class Retirement(Module):
    """From 60, people choose each year whether to work, and how many thousands to keep."""

    wage, pension, death_rate = Number(50), Number(20), Number(0.03)

    @prepared
    def plan(self) -> eventsim.Solution:
        survival = np.full((1, 2, 1), np.exp(-self.death_rate))  # one state, and two choices
        pay, works = [self.pension, self.wage], np.array([[0], [1]])
        years = [eventsim.Period(pay, survival, terms=works * 0.2 * (age - 55)) for age in AGES]
        problem = eventsim.LifeCycle(POINTS, utility, discount_factor=0.97, gross_return=1.04)
        return problem.solve(years, then="repeat")

    @Parameter(over=[AGE, SAVINGS])
    def works(self) -> Steps:
        return Steps(self.plan.choice[:, 0], *EDGES)

    @Parameter(over=[AGE, SAVINGS])
    def keeps(self) -> Steps:
        return Steps(self.plan.saved[:, 0], *EDGES)

    @event
    def birthday(self, p: Saver) -> Wait:
        return birthdays(p)

    @birthday.happens
    def choose(self, p: Saver) -> None:
        if p.age >= 60:
            p.working = self.works[p.age, p.savings] > 0
            p.savings = self.keeps[p.age, p.savings]

    @event(fatal=True)
    def death(self, p: Saver) -> Wait:
        return constant(self.death_rate * (p.age >= 60))

    at_68 = Table(
        working=Mean(Headcount(Saver.working, age=68)),
        savings=Mean(Headcount(Saver.savings, age=68)),
    )
