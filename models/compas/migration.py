"""Net international migration at ages 30 and over, which `compas` adds through weights."""

from __future__ import annotations

import numpy as np

from eventsim import AGE, YEAR, Module, Number, Parameter, Sex, Steps, follows

from .states import FIRST_AGE, FIRST_YEAR, LAST_AGE, LAST_YEAR, Patient, Region
from .timing import Timing

_AGES = np.arange(FIRST_AGE, LAST_AGE + 2)
_YEARS = np.arange(FIRST_YEAR, LAST_YEAR + 2)


class Migration(Module):
    """Net migration at ages 30 and over, added to the weights of immigrants of the same age.

    Migrants are assumed to be like the immigrants who are in Canada already.
    """

    defaults = "data/migration.yaml"
    net = Parameter(
        over=[YEAR],
        beyond="hold",
        unit="people a year",
        doc="Net international migrants of all ages, by year. Only those aged 30 and over are "
        "added, since younger ones are part of `cohorts.entrants`.",
    )
    age_share = Parameter(
        over=[AGE],
        beyond="zero",
        unit="share",
        doc="Share of all net migrants who are of each single year of age.",
    )
    people = Parameter(
        by=[Sex, Region],
        over=[AGE],
        minimum=0,
        unit="people",
        doc="Population of all Canada in 2010, by sex, region and age, whatever part is simulated. "
        "Used to project the number of immigrants.",
    )
    entrants = Parameter(
        by=[Sex],
        over=[YEAR],
        minimum=0,
        beyond="zero",
        unit="people a year",
        doc="Number of people in all Canada who reach age 30, by sex and year. Used to project the "
        "number of immigrants.",
    )
    immigrant_share = Number(
        minimum=0.001,
        maximum=1,
        unit="share",
        doc="Share of the population and of entrants who are immigrants. Used to project the "
        "number of immigrants, whose weights carry net migration.",
    )
    survival = Parameter(
        over=[AGE],
        minimum=0,
        maximum=1,
        after="hold",
        unit="probability",
        doc="Probability of surviving one year, by age. Used only to project the number of "
        "immigrants.",
    )

    @Parameter(over=[AGE, YEAR], beyond="zero", unit="per year", basis="assumed")
    def growth(self) -> Steps:
        """Growth rate of immigrants' weights, by age and year: net migrants over the projected
        number of immigrants.
        """
        reached = np.append(0, self.people.values.sum(axis=(0, 1)).cumsum())
        stock = self.immigrant_share * np.diff(np.interp(_AGES, self.people.edges[0], reached))
        entering = self.immigrant_share * self.entrants.on(_YEARS).sum(axis=0)
        shares, survival, rates = self.age_share.on(_AGES), self.survival.on(_AGES), []
        for net, entrants in zip(self.net.on(_YEARS), entering, strict=True):
            rates.append(np.maximum(net * shares / np.maximum(stock, 1), -1))
            stock = np.append(entrants, (stock * (1 + rates[-1]) * survival)[:-1])
        return Steps(np.transpose(rates), _AGES, _YEARS)

    @follows(Timing.review)
    def reweight(self, p: Patient) -> None:
        """A weight stands until the next review, so it is that of half-way there."""
        if p.immigrant:
            factor = 1 + self.growth[p.age, p.time]
            p.weight *= factor if p.time == p.enrolled_on else factor * factor
