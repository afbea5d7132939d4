"""Net migration from age 30."""

from __future__ import annotations

import numpy as np

from eventsim import AGE, YEAR, Module, Number, Parameter, Sex, Steps, follows

from .states import FIRST_AGE, FIRST_YEAR, LAST_AGE, LAST_YEAR, Patient, Region
from .timing import Timing

_AGES = np.arange(FIRST_AGE, LAST_AGE + 2)
_YEARS = np.arange(FIRST_YEAR, LAST_YEAR + 2)


class Migration(Module):
    """Migrants are like the immigrants of their age who are here already, whose weights grow."""

    defaults = "data/migration.yaml"
    net = Parameter(
        over=[YEAR],
        beyond="hold",
        unit="people a year",
        doc="Net migration at all ages. Those under 30 are part of `cohorts.entrants` instead.",
    )
    age_share = Parameter(over=[AGE], beyond="zero", doc="Its share at each single age.")
    people = Parameter(
        by=[Sex, Region],
        over=[AGE],
        minimum=0,
        unit="people",
        doc="Those of 2010 in all of Canada, whatever part of it is simulated.",
    )
    entrants = Parameter(
        by=[Sex], over=[YEAR], minimum=0, beyond="zero", doc="The same for those who reach 30."
    )
    immigrant_share = Number(minimum=0.001, maximum=1, doc="The share of those who carry it.")
    survival = Parameter(
        over=[AGE], minimum=0, maximum=1, after="hold", doc="For projecting their number."
    )

    @Parameter(over=[AGE, YEAR], beyond="zero", unit="per year", basis="assumed")
    def growth(self) -> Steps:
        """Net migrants over immigrants, by a cohort-component projection of those."""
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
