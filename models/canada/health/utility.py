"""The Health Utilities Index (HUI): a score of health, from 1 (full health) down to -0.36."""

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
    """The Health Utilities Index (HUI), on which 1 is full health and 0 is as bad as death. Each
    birthday decides whether a person's index changes and, if so, its new value.
    """

    defaults = "../data/utility.yaml"
    change = Logit(
        {**_TERMS, "volatility": WithHealth.volatility},
        unit="log odds",
        doc="Coefficients of the logit equation for whether the Health Utilities Index (HUI) "
        "changes on a birthday. The terms `current` and `previous` are log(1.05 - HUI).",
    )
    shortfall = Linear(
        {**_TERMS, "frailty": WithHealth.frailty},
        unit="log scale",
        doc="Coefficients of the linear equation for the mean of log(1.05 - HUI), when the Health "
        "Utilities Index (HUI) changes. The terms `current` and `previous` are on the same scale.",
    )
    noise = Number(
        minimum=0,
        unit="log scale",
        doc="Standard deviation of log(1.05 - HUI) around its predicted mean, when the Health "
        "Utilities Index (HUI) changes.",
    )
    level = Number(
        minimum=0,
        unit="ratio",
        doc="Alignment factor on each newly drawn shortfall in the Health Utilities Index (HUI), "
        "measured as 1.05 - HUI.",
    )
    low = Number(
        unit="index",
        doc="Health Utilities Index below which health counts as poor, for its effects on work "
        "and retirement.",
    )

    @starts
    def dispose(self, p: WithHealth) -> None:
        p.frailty, p.volatility = draw.normal(), draw.normal()

    @event
    def birthday(self, p: WithHealth) -> Wait:
        """A person has a birthday, on which their Health Utilities Index may change."""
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
        doc="Mean Health Utilities Index of residents (1 is full health), by year, sex and age "
        "group.",
    )
    household_utility = Table(
        Year(2013, 2014, 2, name="period"),
        where=lambda p: 2013 <= p.time < 2015 and p.in_household and p.age >= _SURVEYED_FROM,
        shortfall=1 - Mean(Exposure(WithHealth.hui)),
        doc="One minus the mean Health Utilities Index of residents aged 12 and over outside "
        "institutions, in 2013-2014. Used to align the index to a survey.",
    )
