"""People who live through the projection, weighted to its population."""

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
    health_rank: float = 0.0
    """Their place among those of their age, which reweighting never changes."""
    unsolved: bool = False
    """Whether they have lived in a year whose market did not clear, and so tell us nothing."""
    years_in_queue = Total(Chooser.time_in_queue)


class CareWaitingTimes(Lives):
    """Each case is of one birth cohort. Their weight follows its size, so nobody has to migrate."""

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
        """Each age's population, over the share of its cohort's cases that is still alive."""
        alive = [np.ones(len(AGES))]
        for each in self.years[:-1]:
            survivors = each.people * each.solution.chosen(self.survival(each))
            surviving = survivors.sum(axis=(1, 2)) / each.people.sum(axis=(1, 2))
            alive.append(np.append(1, (alive[-1] * surviving)[:-1]))
        counted = np.array([[each.clears] for each in self.care_budget.years])
        return Steps(counted * self.quebec.adults / alive, self.year_edges, AGE_EDGES)

    @Parameter(over=[AGE, HEALTH], basis="calibrated")
    def last_rank(self) -> Steps:
        """The share of each age whose health is no better."""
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
        """Those of the oldest age stand for everyone older too."""
        return when(p.age, min(OLDEST, self.quebec.last_year - p.born) + 1)

    market = Table(
        Year(BASE_YEAR, LAST_YEAR),
        Age([*AGE_GROUPS, math.inf], name="age_group", margin=True, bounded=True),
        people=_at_new_year(),
        measures=means(_at_new_year) | {"care_spending": _at_new_year(Chooser.care_cost)},
        doc="The simulated people, as they choose at the start of each year.",
    )
