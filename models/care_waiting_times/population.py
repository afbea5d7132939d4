"""Quebec's projected adult population, by age and year."""

from __future__ import annotations

import numpy as np

from eventsim import (
    AGE,
    YEAR,
    Categories,
    Choice,
    InputError,
    Integer,
    Module,
    Needs,
    Parameter,
    Steps,
    Switch,
    prepared,
    warn,
)

from ..care_demand.economy import BASE_YEAR, CareEconomy
from ..care_demand.health import AGES, YOUNGEST
from ..common.arrays import Floats, pooled
from ..common.counts import by_single_age, check_scale

LAST_YEAR = 2050
_SHARE_OF_ARRIVALS, _MOST_EXITS, _FAR, _UNLIKE = 0.5, 1.5, 0.05, 1.4


class Future(Categories):
    """The three bundled projections of Quebec's population, by how strongly it grows."""

    WEAK, REFERENCE, STRONG = range(3)


def smoothed(first: Floats, projection: Floats, dying: Floats) -> Floats:
    """Population by year and age, as each cohort drifts from its first size to the projection's.

    In a year it gains half of what it lacks, or loses up to one and a half times its deaths.
    """
    years = [first]
    for wanted in projection[1:]:
        ageing = pooled(years[-1], np.arange(len(first) - 1), 0)
        fewest = ageing * np.maximum(1 - _MOST_EXITS * dying[: len(ageing)], 0)
        gained = ageing + _SHARE_OF_ARRIVALS * (wanted[1:] - ageing)
        older = np.where(wanted[1:] > ageing, gained, np.maximum(wanted[1:], fewest))
        years.append(np.append(wanted[0], older))
    return np.array(years)


class Quebec(Module):
    """Quebec's adults by age and year: the survey population in 2005, and then a projection."""

    defaults = "data/quebec.yaml"
    care_economy = Needs(CareEconomy)
    last_year = Integer(
        minimum=BASE_YEAR,
        maximum=LAST_YEAR,
        unit="calendar year",
        doc="Last year for which the population and the market for care are projected.",
    )
    future = Choice(
        Future,
        doc="Bundled projection of Quebec's population to use: weak, reference or strong growth. "
        "`quebec.population`, if given, takes over from its first year.",
    )
    futures = Parameter(
        by=[Future],
        over=[AGE, YEAR],
        minimum=0,
        unit="people",
        doc="Quebec's adult population by age and year, in each of the three bundled projections.",
    )
    population = Parameter(
        over=[AGE, YEAR],
        minimum=0,
        unit="people",
        doc="Your own projection of the adult population, by age group and year, to replace the "
        "bundled one. The default of 0 means that none is given.",
    )
    smoothing = Switch(
        doc="Whether each birth cohort's size moves gradually from the 2005 survey's to the "
        "projection's. If off, it jumps there in 2006."
    )

    @property
    def year_edges(self) -> Floats:
        return np.arange(BASE_YEAR, self.last_year + 2.0)

    def _by_year(self, name: str, counts: Steps) -> Floats:
        """By year and age, with NaN in years that have no figures."""
        ages, years = counts.edges
        survival = self.care_economy.official_survival
        single = by_single_age(f"quebec.{name}", counts.values, ages, YOUNGEST, survival, len(AGES))
        padded = np.pad(single.T, [(1, 1), (0, 0)], constant_values=np.nan)
        return padded[np.searchsorted(years, self.year_edges[:-1], "right")]

    def _projection(self) -> Floats:
        bundled = Steps(self.futures.values[self.future], *self.futures.edges)
        found = self._by_year("futures", bundled)
        if self.population.values.any():
            own = self._by_year("population", Steps(self.population.values, *self.population.edges))
            given = np.maximum.accumulate(np.nansum(own, axis=1) > 0)
            given[-1] = True
            first = int(np.argmax(given))
            check_scale("quebec.population", own[first].sum() / found[first].sum(), _UNLIKE)
            found[given] = own[given]
        for year, age in np.argwhere(~(found[1:] > 0))[:1]:
            raise InputError(
                f"the population has nobody of age {AGES[age]} in {BASE_YEAR + 1 + year}. Give it "
                "figures up to `quebec.last_year`, and pool its oldest ages."
            )
        return found

    @prepared(once=True)
    def adults(self) -> Floats:
        """The number of adults, by year and age."""
        first, projection = self.care_economy.survey.sum(axis=1), self._projection()
        if not self.smoothing:
            return np.array([first, *projection[1:]])
        found = smoothed(first, projection, self.care_economy.dying)
        if len(found) > 1 and abs(off := found[-1].sum() / projection[-1].sum() - 1) > _FAR:
            warn(
                f"after smoothing, the population of {self.last_year} is {off:+.0%} off its "
                "projection. Check that it counts people in Quebec, or turn off `smoothing`."
            )
        return found
