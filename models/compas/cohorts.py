"""The entrants of `compas`: the cohorts that reach age 30 after the start."""

from __future__ import annotations

import math

import numpy as np

from eventsim import YEAR, Module, Needs, Parameter, Sex, Shares, Steps, draw, starts

from ..common.education import Education
from .states import FIRST_AGE, FIRST_YEAR, LAST_YEAR, Patient, Region
from .timing import INTERVAL, Timing

_YEARS = np.arange(FIRST_YEAR, LAST_YEAR + 2)


class Cohorts(Module):
    """New cohorts, who enter on their 30th birthday or, in stepped mode, at the next step."""

    defaults = "data/cohorts.yaml"
    timing = Needs(Timing)
    entrants = Parameter(
        by=[Sex],
        over=[YEAR],
        minimum=0,
        beyond="zero",
        unit="people a year",
        doc="Number of people who reach age 30, by sex and year. It sets only entrants' weights, "
        "and not what happens to them.",
    )
    region = Shares(
        Region,
        unit="relative weight",
        doc="Distribution of entrants (people who reach age 30) over regions.",
    )
    first_education = Parameter(
        by=[Education],
        minimum=0,
        unit="share",
        doc="Share of entrants at each level of education, before any trend.",
    )
    education_growth = Parameter(
        by=[Region, Sex, Education],
        over=[YEAR],
        minimum=-0.99,
        beyond="hold",
        unit="per year",
        doc="Growth rate of the share of entrants at each level of education, by region, sex and "
        "year, before `cohorts.pace` is applied.",
    )
    pace = Parameter(
        over=[YEAR],
        beyond="zero",
        unit="share",
        doc="Share of the full yearly trends in entrants' education and obesity that applies, by "
        "year.",
    )

    @Parameter(over=[YEAR], beyond="hold", unit="years", basis="assumed")
    def years_of_trend(self) -> Steps:
        """Years of full trend in education and obesity that entrants have had, by year of entry:
        the sum of `cohorts.pace` over earlier years.
        """
        pace = self.pace.on(_YEARS)
        return Steps(np.cumsum(pace) - pace, _YEARS)

    @Shares(
        Education,
        by=[Region, Sex],
        over=[YEAR],
        beyond="hold",
        unit="relative weight",
        basis="assumed",
    )
    def education(self) -> Steps:
        """Distribution of entrants' education after its trend, by region, sex and year of entry."""
        yearly = (1 + self.education_growth.on(_YEARS)) ** self.pace.on(_YEARS)
        growth = (np.cumprod(yearly, axis=-1) / yearly).swapaxes(-1, -2)
        return Steps(self.first_education.values * growth, _YEARS)

    @starts(priority=20)
    def enter(self, p: Patient) -> None:
        if not p.entrant:
            return
        start, span = p.time, max(LAST_YEAR + 1 - p.time, 0.0)
        birthday = start + span * draw.uniform()
        steps = math.ceil((birthday - start) / INTERVAL)
        enters = start + steps * INTERVAL if self.timing.stepped else birthday
        p.begin(born=birthday - FIRST_AGE, at=enters)
        p.sex = draw.sex()
        p.weight = self.entrants[p.sex, birthday] * span * len(Sex)
        p.region, p.years_of_trend = self.region.draw(), self.years_of_trend[birthday]
        p.education = self.education.draw(p.region, p.sex, birthday)
        self.timing.enrol(p)
