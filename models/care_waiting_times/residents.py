"""Simulated residents of Quebec, who live through the projection and are weighted to match it."""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import partial

import numpy as np

from eventsim import (
    AGE,
    YEAR,
    Age,
    Headcount,
    Needs,
    Parameter,
    Steps,
    Table,
    Total,
    Wait,
    Year,
    draw,
    event,
    starts,
    when,
)

from ..care_demand.economy import BASE_YEAR, HEALTH
from ..care_demand.health import AGES, OLDEST, YOUNGEST
from ..care_demand.lives import AGE_EDGES, Chooser, Lives, means
from ..care_demand.outcomes import Outcome
from ..care_demand.policy import AGE_GROUPS
from ..common.arrays import Floats
from .population import LAST_YEAR, Quebec
from .projection import Ageing, CareBudget

_at_new_year = partial(Headcount, yearly=0.0)


class Resident(Chooser):
    """An adult in Quebec, who chooses health care, work and saving in each projected year."""

    health_rank: float = 0.0
    """The person's fixed rank in health at their age, from 0 (worst) to 1, for reweighting."""
    unsolved: bool = False
    """Whether the person has lived in a year whose market for care did not clear."""
    years_in_queue = Total(Chooser.time_in_queue)
    """Total years that the person has spent queueing for care since entry."""


class CareWaitingTimes(Lives):
    """Simulated lives of Quebec's adults, who choose health care, work and saving each year.

    Each case belongs to one birth cohort. Its weight follows that cohort's projected size, so
    nobody has to migrate.
    """

    care_budget = Needs(CareBudget)
    quebec = Needs(Quebec)

    @property
    def years(self) -> Sequence[Outcome]:
        return [each.outcome for each in self.care_budget.years]

    def survival(self, outcome: Outcome) -> Floats:
        if self.care_budget.ageing == Ageing.DYNAMIC:
            return super().survival(outcome)
        return 1 - self.care_economy.dying[: len(AGES), None, None]

    @Parameter(over=[YEAR, AGE], unit="people", basis="calibrated")
    def stands_for(self) -> Steps:
        """Basis of a case's weight, by year and age: the population over the share of the cohort's
        cases still alive. It is 0 in a year whose market does not clear.
        """
        alive = [np.ones(len(AGES))]
        for each in self.years[:-1]:
            survivors = each.people * each.solution.chosen(self.survival(each))
            surviving = survivors.sum(axis=(1, 2)) / each.people.sum(axis=(1, 2))
            alive.append(np.append(1, (alive[-1] * surviving)[:-1]))
        counted = np.array([[each.clears] for each in self.care_budget.years])
        return Steps(counted * self.quebec.adults / alive, self.year_edges, AGE_EDGES)

    @Parameter(over=[AGE, HEALTH], unit="share", basis="calibrated")
    def last_rank(self) -> Steps:
        """Cumulative share of the adults of 2005 at or below each level of health, by age."""
        survey = self.care_economy.survey.cumsum(axis=1)
        return Steps(survey / survey[:, -1:], AGE_EDGES, self.health_edges)

    def _health_at_rank(self, p: Resident, age: float) -> float:
        health, own = 1.0, self.care_economy
        step = (1 - own.fatal_health) / own.health_levels
        for _ in range(own.health_levels - 1):
            if p.health_rank < self.last_rank[age, health - step]:
                health -= step
        return health

    def _weigh(self, p: Resident, age: float, year: float) -> None:
        p.weight = self.stands_for[year, age] * (len(AGES) + self.quebec.last_year - BASE_YEAR)
        p.unsolved = p.unsolved or not p.weight

    @starts
    def join(self, p: Resident) -> None:
        born = draw.integer(BASE_YEAR - OLDEST, self.quebec.last_year - YOUNGEST)
        year, p.health_rank = max(born + YOUNGEST, BASE_YEAR), draw.uniform()
        self.take_from_survey(p, year - born, self._health_at_rank(p, year - born))
        self._weigh(p, year - born, year)
        self.enter(p, year - born, year)

    def grow_older(self, p: Resident) -> None:  # type: ignore[override]
        self._weigh(p, p.age, p.time)
        if self.care_budget.ageing == Ageing.DYNAMIC:
            super().grow_older(p)
        else:
            self.take_from_survey(p, p.age, self._health_at_rank(p, p.age))

    @event(final=True, priority=1)
    def leave(self, p: Resident) -> Wait:
        """A person leaves the simulation at age 100, or when the projection ends. People aged 99
        stand for everyone older too.
        """
        return when(p.age, min(OLDEST, self.quebec.last_year - p.born) + 1)

    market = Table(
        Year(BASE_YEAR, LAST_YEAR),
        Age([*AGE_GROUPS, math.inf], name="age_group", margin=True, bounded=True),
        people=_at_new_year(),
        measures=means(_at_new_year) | {"care_spending": _at_new_year(Chooser.care_cost)},
        doc="Simulated adults on 1 January, by year and age group: their number; the share using "
        "care; mean health, savings, yearly hours and consumption; and total spending on care. "
        "Money is in 2005 dollars.",
    )
