"""Simulated lives that look up their solved choices on each birthday, and may die in between."""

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
    """A person who chooses health care, work and saving on each birthday, for the year ahead."""

    health: float = 1.0
    """Index of the person's health, where 1 is full health."""
    savings: float = 0.0
    """Savings at the person's last birthday, in 2005 dollars."""
    uses_care: bool = False
    """Whether the person uses health care in the current year of age."""
    hours: float = 0.0
    """Hours of work in the current year of age."""
    income: float = 0.0
    """Earnings after tax, or the pension, less any fee for care, in 2005 dollars a year."""
    consumption: float = 0.0
    """Consumption in the current year of age, in 2005 dollars."""
    next_savings: float = 0.0
    """Savings that the person will have at their next birthday, in 2005 dollars."""
    time_in_queue: float = 0.0
    """Share of this year of age that is lost from work and leisure by queueing for care."""
    care_cost: float = 0.0
    """Cost of the person's health care in the current year of age, in 2005 dollars."""
    earnings: float = 0.0
    """Earnings before tax in the current year of age, in 2005 dollars."""
    death_risk: float = 0.0
    """Hazard of death in the current year of age, per year."""
    first_age: int = YOUNGEST
    """Age at which the person entered the simulation, in years."""
    next_choice: float = math.inf
    """Age at which the person next chooses care, work and saving, in years."""


def means(counted: Callable[..., Headcount]) -> dict[str, Measure]:
    """Measures of mean use of care, health, savings, hours and consumption, over a headcount."""
    states = {"users": Chooser.uses_care, "health": Chooser.health, "savings": Chooser.savings}
    states |= {"hours": Chooser.hours, "consumption": Chooser.consumption}
    return {name: Mean(counted(state)) for name, state in states.items()}


class Lives(Module):
    """The events and decision tables that `care_demand` and `care_waiting_times` share.

    A subclass starts people, and gives each year's market as `years`.
    """

    care_economy = Needs(CareEconomy)

    if TYPE_CHECKING:

        @property
        def years(self) -> Sequence[Outcome]:
            """From the base year. The last goes on for good."""

    def survival(self, outcome: Outcome) -> Floats:
        """The probability of surviving the year, by age, level of health and use of care."""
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

    @Parameter(**_BY_STATE, unit="0 or 1")
    def care_chosen(self) -> Steps:
        """Solved choice to use health care (1) or not (0), by year, age, health and savings."""
        return self._by_state(lambda each: each.solution.choice.astype(float))

    @Parameter(**_BY_STATE, unit="2005 dollars")
    def savings_chosen(self) -> Steps:
        """Solved choice of savings for the next birthday, by year, age, health and savings."""
        return self._by_state(lambda each: each.solution.saved)

    @Parameter(**_BY_STATE, unit="hours a year")
    def hours_chosen(self) -> Steps:
        """Solved choice of hours of work, by year, age, health and savings."""
        return self._by_state(lambda each: each.hours)

    @Parameter(**_BY_CARE, unit="share of the year")
    def queueing(self) -> Steps:
        """Time spent queueing for health care, by year, age, health and use of care."""
        return self._by_care(lambda each: each.economy.queueing(each.wait))

    @Parameter(**_BY_CARE, unit="2005 dollars a year")
    def transfer(self) -> Steps:
        """Pension received less any fee paid for care, by year, age, health and use of care."""
        return self._by_care(lambda each: each.economy.transfer)

    @Parameter(**_BY_CARE, unit="per year")
    def death_rate(self) -> Steps:
        """Hazard of death until the next birthday, by year, age, health and use of care."""
        return self._by_care(lambda each: -np.log(np.clip(self.survival(each), 1e-300, 1)))

    @Parameter(over=[YEAR], unit="2005 dollars an hour", basis="calibrated")
    def wage(self) -> Steps:
        """Wage before tax in the solved economy, by year."""
        return self._by_year(lambda each: each.wage)

    @Parameter(over=[YEAR], unit="share", basis="calibrated")
    def tax_rate(self) -> Steps:
        """Rate of tax on earnings in the solved economy, by year."""
        return self._by_year(lambda each: each.tax_rate)

    @Parameter(over=[YEAR], unit="2005 dollars", basis="calibrated")
    def unit_cost(self) -> Steps:
        """Cost of a year's care per unit of health that the user lacks, by year."""
        return self._by_year(lambda each: each.unit_cost)

    @Parameter(over=[HEALTH], unit="health index", basis="assumed")
    def nearest_health(self) -> Steps:
        """Nearest level on the grid of health, for any value of health."""
        return Steps(self.care_economy.economy.health.levels, self.health_edges)

    @Parameter(over=[SAVINGS], unit="2005 dollars", basis="assumed")
    def nearest_savings(self) -> Steps:
        """Nearest point on the grid of savings, for any amount of savings."""
        return Steps(self.care_economy.economy.points, self.savings_edges)

    @Shares(HEALTH, over=[AGE], unit="people", basis="calibrated")
    def first_health(self) -> Steps:
        """Adults of 2005 by age and level of health: the distribution of starting health."""
        return Steps(self.care_economy.survey, AGE_EDGES, self.health_edges)

    @Shares(SAVINGS, over=[AGE, HEALTH], unit="people", basis="calibrated")
    def first_savings(self) -> Steps:
        """Adults of 2005 by age, health and savings: the distribution of starting savings. Its
        means are those of the model's own cohort.
        """
        people = self.years[0].people
        return Steps(people, AGE_EDGES, self.health_edges, self.savings_edges)

    @Shares(HEALTH, over=[YEAR, AGE, HEALTH, CARE], unit="probability", basis="calibrated")
    def next_health(self) -> Steps:
        """Probability of being alive at each level of health on the next birthday, by year, age,
        health and use of care.
        """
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
        """On entry and each birthday, a person chooses care, work and saving for the year."""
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
        """A person dies, at the hazard that was set on their last birthday."""
        return constant(p.death_risk)
