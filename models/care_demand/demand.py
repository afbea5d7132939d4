"""A cohort and a population, living under one lasting equilibrium."""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import partial

import numpy as np

from eventsim import (
    AGE,
    EXIT,
    Age,
    Categories,
    Events,
    Headcount,
    Mean,
    Needs,
    Number,
    Shares,
    Steps,
    Table,
    draw,
    follows,
    starts,
)

from .choices import value_of_death
from .economy import BASE_YEAR
from .health import AGES, OLDEST, YOUNGEST
from .lives import Chooser, Lives, means
from .outcomes import Outcome
from .policy import AGE_GROUPS, CarePolicy

_CHANCE_OF_COHORT = 0.5


class Sample(Categories):
    COHORT, SURVEY = range(2)


class Sampled(Chooser):
    sample: Sample = Sample.COHORT
    lifetime_value: float = 0.0
    """Their discounted utility so far, with the value of being dead from then on."""


def _in_cohort(p: Sampled) -> bool:
    return p.sample == Sample.COHORT


def _in_survey(p: Sampled) -> bool:
    return p.sample == Sample.SURVEY


_surveyed = partial(Headcount, date=BASE_YEAR)


class CareDemand(Lives):
    """Half of the cases are a cohort from 18. The others are the survey's people, from 2005 on."""

    defaults = "data/care_demand.yaml"
    care_policy = Needs(CarePolicy)

    @property
    def years(self) -> Sequence[Outcome]:
        return [self.care_policy.outcome]

    @Number(unit="people", basis="observed")
    def population(self) -> float:
        """Everyone in the survey."""
        return float(self.care_economy.survey.sum())

    @Shares(AGE, basis="observed")
    def first_age(self) -> Steps:
        """Their ages."""
        return Steps(self.care_economy.survey.sum(axis=1), np.append(AGES, OLDEST + 1))

    @starts
    def join(self, p: Sampled) -> None:
        age, p.weight = YOUNGEST, 1 / _CHANCE_OF_COHORT
        if not draw.chance(_CHANCE_OF_COHORT):
            age, p.sample = int(self.first_age.draw()), Sample.SURVEY
            p.weight = self.population / (1 - _CHANCE_OF_COHORT)
            self.take_from_survey(p, age, self.first_health.draw(age))
        own = self.care_economy
        p.lifetime_value = value_of_death(own.risk_aversion, own.discount_factor)
        self.enter(p, age, BASE_YEAR)

    @follows(Lives.birthday)
    def enjoy(self, p: Sampled) -> None:
        own = self.care_economy
        leisure = max(own.hours_in_year * (p.health - p.time_in_queue) - p.hours, 0.0)
        blend = p.consumption ** (1 - own.leisure_weight) * leisure**own.leisure_weight
        over_death = blend ** (1 - own.risk_aversion) / (1 - own.risk_aversion)
        p.lifetime_value += own.discount_factor ** (p.age - p.first_age) * over_death

    market = Table(
        Age([*AGE_GROUPS, math.inf], name="age_group", margin=True, bounded=True),
        where=_in_survey,
        people=_surveyed(),
        measures=means(_surveyed)
        | {"gdp": _surveyed(Chooser.earnings), "care_spending": _surveyed(Chooser.care_cost)},
        doc="The survey's people in 2005.",
    )
    cohort = Table(
        Age(range(YOUNGEST, OLDEST + 2), bounded=True),
        where=_in_cohort,
        alive=Headcount(yearly=0.0),
        measures=means(partial(Headcount, yearly=0.0)),
        doc="The cohort at each birthday.",
    )
    lives = Table(
        life_expectancy=Mean(Events(EXIT, value=lambda p: int(p.age), where=_in_cohort)),
        age_at_death=Mean(Events(EXIT, value=lambda p: p.age, where=_in_cohort)),
        past_99=Mean(Events(EXIT, value=lambda p: p.age >= OLDEST + 1, where=_in_cohort)),
        mean_value=Mean(Events(EXIT, value=Sampled.lifetime_value, where=_in_survey)),
        doc="The cohort's last whole age, as in the thesis, and its exact age at death; and the "
        "lifetime value that the survey's people get.",
    )
