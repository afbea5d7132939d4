"""The Health Utilities Index."""

from __future__ import annotations

import math

from eventsim import (
    Age,
    By,
    Exposure,
    Linear,
    Logit,
    Mean,
    Module,
    Number,
    Person,
    Spline,
    Table,
    Terms,
    Wait,
    Year,
    birthdays,
    draw,
    event,
    never,
    starts,
)

from ..lexis import FIRST_FULL_YEAR, LAST_YEAR
from ..mortality import ABRIDGED
from ..states import Resident
from .states import WORST_UTILITY, WithHealth

_SHIFT = 0.05
"""Added to the shortfall from full health, so that full health too has a logarithm."""
_SURVEYED_FROM = 12


def _log_shortfall(hui: float) -> float:
    return math.log(1 + _SHIFT - hui)


_TERMS: Terms = {
    "age": Spline(Person.age, [75]),
    "current": lambda p: _log_shortfall(p.hui),
    "previous": lambda p: _log_shortfall(p.previous_hui),
    "born_abroad": WithHealth.born_abroad,
    "student": WithHealth.student,
    "employed": WithHealth.employed,
    "in_couple": WithHealth.in_couple,
    "education": WithHealth.education,
    "disability": WithHealth.disability_level,
}


class Utility(Module):
    """Each birthday decides whether health changes, and then by how much."""

    defaults = "../data/utility.yaml"
    change = Logit(
        {**_TERMS, "volatility": WithHealth.volatility}, doc="The chance that the index changes."
    )
    shortfall = Linear(
        {**_TERMS, "frailty": WithHealth.frailty},
        doc="The mean of its new log(1.05 - HUI). `current` and `previous` are on that scale too.",
    )
    noise = Number(minimum=0, doc="The standard deviation around that mean.")
    level = Number(minimum=0, doc="A factor on 1.05 - HUI.")
    low = Number(doc="Below this, health counts as poor for work and retirement.")

    @starts
    def dispose(self, p: WithHealth) -> None:
        p.frailty, p.volatility = draw.normal(), draw.normal()

    @event
    def birthday(self, p: WithHealth) -> Wait:
        return never() if p.in_background else birthdays(p)

    @birthday.happens
    def age_a_year(self, p: WithHealth) -> None:
        hui = p.hui
        if self.change.draw(p):
            shortfall = self.level * draw.lognormal(self.shortfall.predictor(p), self.noise)
            hui = min(max(1 + _SHIFT - shortfall, WORST_UTILITY), 1.0)
        p.previous_hui, p.hui, p.low_hui = p.hui, hui, hui < self.low

    utility_by_age = Table(
        Year(FIRST_FULL_YEAR, LAST_YEAR),
        By(Person.sex, margin=True),
        Age(ABRIDGED, name="age_group", margin=True),
        where=Resident.resident,
        mean=Mean(Exposure(WithHealth.hui)),
        doc="Residents' mean Health Utilities Index.",
    )
    household_utility = Table(
        Year(2013, 2014, 2, name="period"),
        where=lambda p: 2013 <= p.time < 2015 and p.in_household and p.age >= _SURVEYED_FROM,
        shortfall=1 - Mean(Exposure(WithHealth.hui)),
        doc="How far the mean HUI is below 1 as surveyed: from age 12, and outside institutions.",
    )
