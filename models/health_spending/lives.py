"""Simulated lives that look up their solved choices every five years, and fall ill or die."""

from __future__ import annotations

import math
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from eventsim import (
    AGE,
    EXIT,
    Age,
    Axis,
    By,
    Events,
    Headcount,
    Mean,
    Module,
    Needs,
    Parameter,
    Person,
    Shares,
    Steps,
    Table,
    Wait,
    Year,
    constant,
    draw,
    event,
    never,
    starts,
    when,
)

from ..common.arrays import Floats, around
from .cohorts import Cohort
from .forecast import AGE_EDGES, HealthSpending
from .problem import AGES, FIRST_YEAR, LAST_YEAR, STEP, WEALTH_POWER
from .trends import YEARS

YOUNGEST, OLDEST = int(AGES[0]), int(AGES[-1])
COHORT = Axis("cohort")
"""The axis of cohorts, each named for the year in which it is aged 25."""
_BY_STATE: Any = {
    "over": [COHORT, AGE, Axis("chronic"), Axis("health"), Axis("wealth")],
    "basis": "calibrated",
}
_SUREST = 1e-300
"""The least chance of escaping an event, so that its hazard is finite."""


class Insured(Person):
    """An insured person, who chooses medical spending and saving for five years at a time."""

    cohort: int = FIRST_YEAR
    """Calendar year in which the person is aged 25."""
    health: float = 0.0
    """The person's health in the current five-year period, from 0 to 100 (full health)."""
    wealth: float = 0.0
    """Wealth at the start of the current five-year period, in 2005 dollars."""
    chronic: bool = False
    """Whether the person has a chronic illness, which is permanent."""
    income: float = 0.0
    """Income in the current five-year period, in 2005 dollars a year."""
    spending: float = 0.0
    """Medical spending, including the insured part, in 2005 dollars a year."""
    out_of_pocket: float = 0.0
    """Medical spending that the person pays themselves, in 2005 dollars a year."""
    consumption: float = 0.0
    """Consumption other than medical care, in 2005 dollars a year."""
    next_health: float = 0.0
    """Health that the person will have in the next five-year period, from 0 to 100."""
    next_wealth: float = 0.0
    """Wealth that the person will have in the next five-year period, in 2005 dollars."""
    next_choice: float = math.inf
    """Age at which the person next chooses medical spending and saving, in years."""


def _on_grid(amount: float, top: float, points: int, power: int) -> float:
    """A fair lottery between the two nearest points."""
    below = min(int((amount / top) ** (1 / power) * (points - 1)), points - 2)
    low, high = top * (below / (points - 1)) ** power, top * ((below + 1) / (points - 1)) ** power
    return high if draw.uniform() * (high - low) < amount - low else low


_choosing = partial(Headcount, yearly=0.0, where=lambda p: p.year % STEP == 0)


class InsuredLives(Module):
    """Simulated lives of people who choose medical spending and saving every five years.

    Each case belongs to one cohort. Everyone is born on 1 January, and sex plays no part.
    """

    defaults = "data/insured_lives.yaml"
    health_spending = Needs(HealthSpending)

    @property
    def cohort_edges(self) -> Floats:
        entries = [each.entry for each in self.health_spending.cohorts]
        return FIRST_YEAR + STEP * np.array([*entries, entries[-1] + 1], np.float64)

    def _by_state(self, table: Callable[[Cohort], Floats]) -> Steps:
        own = self.health_spending
        grids = (around(100 * own.problem.levels / own.full_health), around(own.problem.points))
        tables = [table(each) for each in own.cohorts]
        return Steps(tables, self.cohort_edges, AGE_EDGES, (0, 1, 2), *grids)

    @Parameter(**_BY_STATE, unit="2005 dollars a year")
    def spending_chosen(self) -> Steps:
        """Solved choice of medical spending, including the insured part, by cohort, age, chronic
        illness, health and wealth.
        """
        return self._by_state(lambda each: each.spending)

    @Parameter(**_BY_STATE, unit="2005 dollars")
    def wealth_chosen(self) -> Steps:
        """Solved choice of next period's wealth, by cohort, age, chronic illness, health and
        wealth.
        """
        return self._by_state(lambda each: each.saved)

    @Parameter(**_BY_STATE, unit="0 to 100")
    def health_bought(self) -> Steps:
        """Next period's health, given the chosen medical spending, by cohort, age, chronic illness,
        health and wealth.
        """
        return self._by_state(
            lambda each: 100 * each.next_health / self.health_spending.full_health
        )

    @Parameter(over=[Axis("period")], unit="ratio", basis="assumed")
    def income_level(self) -> Steps:
        """Level of incomes relative to 1985, by five-year period."""
        levels = [self.health_spending.trends.expected(n).income_level for n in range(len(YEARS))]
        return Steps(levels, np.append(YEARS, math.inf))

    @Shares(COHORT, unit="relative weight", basis="assumed")
    def first_cohort(self) -> Steps:
        """Weights from which each case draws its cohort. Every cohort is equally likely."""
        return Steps(np.ones(len(self.cohort_edges) - 1), self.cohort_edges)

    @Shares(Axis("cell"), over=[COHORT], unit="share", basis="calibrated")
    def first_cell(self) -> Steps:
        """Distribution of starting states, by cohort. Each cell numbers one combination of chronic
        illness, health and wealth.
        """
        shares = [each.alive[max(-each.entry, 0)].ravel() for each in self.health_spending.cohorts]
        return Steps(shares, self.cohort_edges, np.arange(len(shares[0]) + 1))

    @Parameter(over=[COHORT, AGE], unit="people", basis="calibrated")
    def stands_for(self) -> Steps:
        """Weight of a case, by cohort and age: the cohort's size, over the share of all cases that
        are its living members.
        """
        own = self.health_spending
        each_case = [own.start.sizes(e) / np.maximum(e.survivors, _SUREST) for e in own.cohorts]
        return Steps(len(own.cohorts) * np.array(each_case), self.cohort_edges, AGE_EDGES)

    @starts
    def join(self, p: Insured) -> None:
        own = self.health_spending
        p.cohort = STEP * int(self.first_cohort.draw() // STEP)
        year, cell = max(p.cohort, FIRST_YEAR), int(self.first_cell.draw(p.cohort))
        p.begin(born=p.cohort - YOUNGEST, at=year)
        p.sex, p.next_choice = draw.sex(), YOUNGEST + year - p.cohort
        row, point = cell // own.wealth_points, cell % own.wealth_points
        p.chronic = row >= own.health_points
        p.next_health = 100 * (row % own.health_points) / (own.health_points - 1)
        p.next_wealth = own.most_wealth * (point / (own.wealth_points - 1)) ** WEALTH_POWER
        p.weight = self.stands_for[p.cohort, p.next_choice]

    @event
    def review(self, p: Insured) -> Wait:
        """On entry and every five years, a person chooses medical spending and saving."""
        return when(p.age, p.next_choice)

    @review.happens
    def choose(self, p: Insured) -> None:
        own = self.health_spending
        cohort, age, ill = p.cohort, p.age, int(p.chronic)
        p.weight, p.next_choice = self.stands_for[cohort, age], age + STEP
        p.health = _on_grid(p.next_health, 100.0, own.health_points, 1)
        p.wealth = _on_grid(p.next_wealth, own.most_wealth, own.wealth_points, WEALTH_POWER)
        p.spending = self.spending_chosen[cohort, age, ill, p.health, p.wealth]
        p.next_wealth = self.wealth_chosen[cohort, age, ill, p.health, p.wealth]
        p.next_health = self.health_bought[cohort, age, ill, p.health, p.wealth]
        p.income = own.income[age] * self.income_level[p.time]
        insured = (1 - own.copayment[p.time]) * max(p.spending - own.deductible[p.time], 0.0)
        p.out_of_pocket = p.spending - insured
        put_by = p.next_wealth / (1 + own.interest) ** STEP
        p.consumption = max(p.wealth + p.income - p.out_of_pocket - put_by, 0.0)

    def _escapes(self, p: Insured, scale: float, power: float) -> float:
        """The chance of getting through the period, by the health that they will have after it."""
        health = p.next_health / 100 * self.health_spending.full_health
        return max(-math.expm1(-scale * health**power), _SUREST)

    @event
    def onset(self, p: Insured) -> Wait:
        """A person becomes chronically ill, at a hazard set by their next period's health."""
        own = self.health_spending
        if p.chronic:
            return never()
        return constant(-math.log(self._escapes(p, own.onset_scale, own.onset_power)) / STEP)

    @onset.happens
    def fall_ill(self, p: Insured) -> None:
        p.chronic = True

    @event(fatal=True)
    def death(self, p: Insured) -> Wait:
        """A person dies, at a hazard set by their next period's health, or soon after age 110."""
        own = self.health_spending
        escapes = self._escapes(p, own.survival_scale, own.survival_power)
        return constant(-math.log(escapes if p.next_choice <= OLDEST else _SUREST) / STEP)

    periods = Table(
        Year(FIRST_YEAR, LAST_YEAR + STEP - 1, STEP, name="period"),
        Age([25, 45, 65, 85, math.inf], name="age_group", margin=True, bounded=True),
        people=_choosing(),
        spending=Mean(_choosing(Insured.spending)),
        out_of_pocket=Mean(_choosing(Insured.out_of_pocket)),
        chronic=Mean(_choosing(Insured.chronic)),
        health=Mean(_choosing(Insured.health)),
        wealth=Mean(_choosing(Insured.wealth)),
        doc="Simulated people at the start of each five-year period, by age group: their number, "
        "the share chronically ill, mean health (0 to 100), and mean medical spending, "
        "out-of-pocket spending and wealth (2005 dollars).",
    )
    longevity = Table(
        By(Insured.cohort, range(FIRST_YEAR, LAST_YEAR + STEP + 1, STEP), bounded=True),
        weighted=False,
        life_expectancy=Mean(Events(EXIT, value=lambda p: p.next_choice - STEP)),
        age_at_death=Mean(Events(EXIT, value=lambda p: p.age)),
        doc="Simulated life expectancy (mean age at the last five-yearly choice) and mean exact "
        "age at death, in years, by the period in which the cohort is aged 25.",
    )
