"""People who look their choices up on each birthday, and may die in between."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from eventsim import (
    AGE,
    YEAR,
    Axis,
    Headcount,
    Mean,
    Module,
    Needs,
    Parameter,
    Person,
    Shares,
    Steps,
    Wait,
    constant,
    draw,
    event,
    when,
)
from eventsim.typing import Measure

from ..common.arrays import Floats, around
from .choices import Economy
from .economy import BASE_YEAR, HEALTH, CareEconomy
from .health import AGES, YOUNGEST
from .outcomes import Outcome

SAVINGS, CARE = Axis("savings"), Axis("care")
AGE_EDGES = np.append(AGES, math.inf)
_BY_STATE: Any = {"over": [YEAR, AGE, HEALTH, SAVINGS], "basis": "calibrated"}
_BY_CARE: Any = {"over": [YEAR, AGE, HEALTH, CARE], "basis": "calibrated"}
CARE_EDGES = (0, 1, 2)


class Chooser(Person):
    """Flows are those of the year since their last birthday."""

    health: float = 1.0
    savings: float = 0.0
    uses_care: bool = False
    hours: float = 0.0
    income: float = 0.0
    """Earnings after tax, or the pension, less any fee."""
    consumption: float = 0.0
    next_savings: float = 0.0
    time_in_queue: float = 0.0
    """As a share of the year."""
    care_cost: float = 0.0
    earnings: float = 0.0
    death_risk: float = 0.0
    first_age: int = YOUNGEST
    next_choice: float = math.inf
    """Their age then."""


def means(counted: Callable[..., Headcount]) -> dict[str, Measure]:
    """Of those whom `counted(value)` adds up."""
    states = {"users": Chooser.uses_care, "health": Chooser.health, "savings": Chooser.savings}
    states |= {"hours": Chooser.hours, "consumption": Chooser.consumption}
    return {name: Mean(counted(state)) for name, state in states.items()}


class Lives(Module):
    """A subclass starts people, and says what each year's market is."""

    care_economy = Needs(CareEconomy)

    if TYPE_CHECKING:

        @property
        def years(self) -> Sequence[Outcome]:
            """From the base year. The last goes on for good."""

    def survival(self, outcome: Outcome) -> Floats:
        """By age, level and care."""
        return np.asarray(outcome.economy.health.moves.sum(axis=-1))

    @property
    def year_edges(self) -> Floats:
        return np.append(BASE_YEAR + np.arange(len(self.years)), math.inf)

    @property
    def health_edges(self) -> Floats:
        return around(self.care_economy.economy.health.levels)

    @property
    def savings_edges(self) -> Floats:
        return around(self.care_economy.economy.points)

    def _by_state(self, table: Callable[[Outcome], Floats]) -> Steps:
        edges = (self.year_edges, AGE_EDGES, self.health_edges, self.savings_edges)
        return Steps([table(each) for each in self.years], *edges)

    def _by_care(self, table: Callable[[Outcome], Floats]) -> Steps:
        shape = (len(AGES), len(self.health_edges) - 1, 2)
        values = [np.broadcast_to(table(each), shape) for each in self.years]
        return Steps(values, self.year_edges, AGE_EDGES, self.health_edges, CARE_EDGES)

    def _by_year(self, number: Callable[[Economy], float]) -> Steps:
        return Steps([number(each.economy) for each in self.years], self.year_edges)

    @Parameter(**_BY_STATE)
    def care_chosen(self) -> Steps:
        """1 if care is worth its wait and its fee."""
        return self._by_state(lambda each: each.solution.choice.astype(float))

    @Parameter(**_BY_STATE, unit="dollars")
    def savings_chosen(self) -> Steps:
        """Savings at the next birthday."""
        return self._by_state(lambda each: each.solution.saved)

    @Parameter(**_BY_STATE, unit="hours")
    def hours_chosen(self) -> Steps:
        """The year's work."""
        return self._by_state(lambda each: each.hours)

    @Parameter(**_BY_CARE)
    def queueing(self) -> Steps:
        """The share of the year spent waiting."""
        return self._by_care(lambda each: each.economy.queueing(each.wait))

    @Parameter(**_BY_CARE, unit="dollars")
    def transfer(self) -> Steps:
        """Any pension, less any fee."""
        return self._by_care(lambda each: each.economy.transfer)

    @Parameter(**_BY_CARE, unit="per year")
    def death_rate(self) -> Steps:
        """The constant hazard that gives the year's chance of dying."""
        return self._by_care(lambda each: -np.log(np.clip(self.survival(each), 1e-300, 1)))

    @Parameter(over=[YEAR], unit="dollars an hour", basis="calibrated")
    def wage(self) -> Steps:
        """The wage in force."""
        return self._by_year(lambda each: each.wage)

    @Parameter(over=[YEAR], basis="calibrated")
    def tax_rate(self) -> Steps:
        """The tax rate in force."""
        return self._by_year(lambda each: each.tax_rate)

    @Parameter(over=[YEAR], unit="dollars", basis="calibrated")
    def unit_cost(self) -> Steps:
        """The cost of care in force."""
        return self._by_year(lambda each: each.unit_cost)

    @Parameter(over=[HEALTH], basis="assumed")
    def nearest_health(self) -> Steps:
        """The level that each band of health stands for."""
        return Steps(self.care_economy.economy.health.levels, self.health_edges)

    @Parameter(over=[SAVINGS], unit="dollars", basis="assumed")
    def nearest_savings(self) -> Steps:
        """The point that each band of savings stands for."""
        return Steps(self.care_economy.economy.points, self.savings_edges)

    @Shares(HEALTH, over=[AGE], basis="calibrated")
    def first_health(self) -> Steps:
        """The survey's health."""
        return Steps(self.care_economy.survey, AGE_EDGES, self.health_edges)

    @Shares(SAVINGS, over=[AGE, HEALTH], basis="calibrated")
    def first_savings(self) -> Steps:
        """Its savings, whose mean is that of the cohort at the same age and health."""
        people = self.years[0].people
        return Steps(people, AGE_EDGES, self.health_edges, self.savings_edges)

    @Shares(HEALTH, over=[YEAR, AGE, HEALTH, CARE], basis="calibrated")
    def next_health(self) -> Steps:
        """A survivor's health at their next birthday."""
        levels, moves = self.health_edges, [each.economy.health.moves for each in self.years]
        return Steps(moves, self.year_edges, AGE_EDGES, levels, CARE_EDGES, levels)

    def enter(self, p: Chooser, age: int, year: int) -> None:
        """Everyone is born on 1 January. Sex plays no part."""
        p.begin(age=age, at=year)
        p.sex, p.first_age, p.next_choice = draw.sex(), age, age

    def take_from_survey(self, p: Chooser, age: float, health: float) -> None:
        p.health = self.nearest_health[health]
        p.savings = self.nearest_savings[self.first_savings.draw(age, health)]

    def grow_older(self, p: Chooser) -> None:
        drawn = self.next_health.draw(p.time - 1, p.age - 1, p.health, int(p.uses_care))
        p.health, p.savings = self.nearest_health[drawn], p.next_savings

    @event
    def birthday(self, p: Chooser) -> Wait:
        return when(p.age, p.next_choice)

    @birthday.happens
    def choose(self, p: Chooser) -> None:
        if p.age > p.first_age:
            self.grow_older(p)
        year, age, health = p.time, p.age, p.health
        care = self.care_chosen[year, age, health, p.savings]
        p.uses_care, p.next_choice = care > 0, age + 1
        p.hours = self.hours_chosen[year, age, health, p.savings]
        p.next_savings = self.savings_chosen[year, age, health, p.savings]
        p.earnings = self.wage[year] * p.hours
        p.income = p.earnings * (1 - self.tax_rate[year]) + self.transfer[year, age, health, care]
        put_by = p.next_savings / (1 + self.care_economy.interest)
        p.consumption = max(p.savings + p.income - put_by, 0.0)
        p.time_in_queue = self.queueing[year, age, health, care]
        p.care_cost = care * self.unit_cost[year] * (1 - health)
        p.death_risk = self.death_rate[year, age, health, care]

    @event(fatal=True)
    def death(self, p: Chooser) -> Wait:
        return constant(p.death_risk)
