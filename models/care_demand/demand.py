"""The simulated people of `care_demand`: a cohort and a population, under one equilibrium."""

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
    """The two groups of cases: a cohort followed from age 18, and the survey's adults of 2005."""

    COHORT, SURVEY = range(2)


class Sampled(Chooser):
    """A person in `care_demand`, who belongs to either the cohort or the survey population."""

    sample: Sample = Sample.COHORT
    """Whether the person is in the cohort followed from 18, or the survey population of 2005."""
    lifetime_value: float = 0.0
    """Discounted utility since entry, plus the discounted value of being dead from now on."""


def _in_cohort(p: Sampled) -> bool:
    return p.sample == Sample.COHORT


def _in_survey(p: Sampled) -> bool:
    return p.sample == Sample.SURVEY


_surveyed = partial(Headcount, date=BASE_YEAR)


class CareDemand(Lives):
    """Simulated lives of people who choose health care, work and saving on each birthday.

    Half of the cases are a cohort that starts at 18 in full health. The others are the survey's
    population of Quebec, from 2005 on.
    """

    defaults = "data/care_demand.yaml"
    care_policy = Needs(CarePolicy)

    @property
    def years(self) -> Sequence[Outcome]:
        return [self.care_policy.outcome]

    @Number(unit="people", basis="observed")
    def population(self) -> float:
        """Total adult population of 2005, which the survey's cases stand for."""
        return float(self.care_economy.survey.sum())

    @Shares(AGE, unit="people", basis="observed")
    def first_age(self) -> Steps:
        """Adult population of 2005 by age, from which the survey's cases draw their age."""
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
        doc="Simulated adults in 2005, by age group: their number; the share using care; mean "
        "health, savings, yearly hours and consumption; and total earnings (GDP) and spending "
        "on care. Money is in 2005 dollars.",
    )
    cohort = Table(
        Age(range(YOUNGEST, OLDEST + 2), bounded=True),
        where=_in_cohort,
        alive=Headcount(yearly=0.0),
        measures=means(partial(Headcount, yearly=0.0)),
        doc="Simulated cohort from age 18, by age: the share alive, the share using care, and mean "
        "health, savings, yearly hours and consumption. Money is in 2005 dollars.",
    )
    lives = Table(
        life_expectancy=Mean(Events(EXIT, value=lambda p: int(p.age), where=_in_cohort)),
        age_at_death=Mean(Events(EXIT, value=lambda p: p.age, where=_in_cohort)),
        past_99=Mean(Events(EXIT, value=lambda p: p.age >= OLDEST + 1, where=_in_cohort)),
        mean_value=Mean(Events(EXIT, value=Sampled.lifetime_value, where=_in_survey)),
        doc="Simulated cohort's life expectancy (mean last whole age), mean exact age at death and "
        "share living past 99; and the mean lifetime utility of the adults of 2005.",
    )
