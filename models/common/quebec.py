"""Quebec's population from 2005 to 2051, for rebuilding the tables of Gaudette (2013).

The thesis prints only its assumptions, so this is a cohort-component projection from 2010, and
back to 2005. Arrays are by sex and age.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy.optimize import brentq

from .arrays import Floats
from .building import Files, array, first_ages
from .frames import SEXES

FIRST_YEAR, BASE_YEAR, LAST_YEAR = 2005, 2010, 2051
_AGES = range(101)
_BIRTHS = np.array([0.488, 0.512])


@dataclass(frozen=True)
class Assumptions:
    """A projection's assumptions about mortality, fertility and migration.

    The values are from the Institut de la statistique du Québec (2009), as printed in Gaudette
    (2013), table 2.2.
    """

    life_expectancy_2051: tuple[float, float]
    fertility: float
    net_migrants: float


FUTURES = {
    "weak": Assumptions((86.5, 83.0), 1.50, 30_000 - 16_000),
    "reference": Assumptions((89.0, 85.5), 1.65, 40_000 - 10_000),
    "strong": Assumptions((90.5, 88.0), 1.85, 50_000 - 4_000),
}


class Quebec:
    def __init__(self, files: Files) -> None:
        people = files.read("population_province_age_sex_2010_2013").query("geo == 'QC'")
        self.base = array(people, "population", year=[BASE_YEAR], sex=SEXES, age=_AGES)[0]
        deaths = files.read("mortality_projected_province_2013_2062").query("geo == 'QC'")
        self.dying = array(deaths, "q", year=[2013], sex=SEXES, age=_AGES)[0]
        totals = files.read("population_province_1946_2024").query("geo == 'QC'")
        self.totals = totals.set_index("year")["population"]
        moves = files.read("migration_agegroup_sex_2000_2024").query("flow == 'immigrants'")
        moves = moves.assign(age=first_ages(moves["age_group"])).dropna(subset="age")
        groups = array(moves, "persons", year=[BASE_YEAR], sex=SEXES, age=_AGES[::5])[0]
        self.migrants = _shares(groups.repeat(5, axis=-1)[:, : len(_AGES)])
        births = files.read("fertility_asfr_agegroup_2000_2024").query(f"year == {BASE_YEAR}")
        rates = births["births_per_1000_women"].to_numpy().repeat(5)
        self.mothers = _shares(np.pad(rates, (15, len(_AGES) - 15 - len(rates))))

    def past(self) -> list[Floats]:
        """The population in each year before 2010, projected back to its official total."""
        years = [self.base]
        for year in range(BASE_YEAR - 1, FIRST_YEAR - 1, -1):
            stayers = years[0] - FUTURES["reference"].net_migrants * self.migrants
            earlier = np.roll(stayers, -1, axis=-1) / (1 - self.dying)
            # Those who were oldest then are no longer there to count.
            earlier[:, -2:] = years[0][:, -2:] * earlier[:, -3:-2] / years[0][:, -3:-2]
            years.insert(0, earlier * self.totals[year] / earlier.sum())
        return years[:-1]

    def future(self, assumed: Assumptions) -> list[Floats]:
        ends = [
            _factor(*each) for each in zip(self.dying, assumed.life_expectancy_2051, strict=True)
        ]
        years = [self.base]
        for year in range(BASE_YEAR, LAST_YEAR):
            factors = np.array(ends)[:, None] ** ((year - 2013) / (LAST_YEAR - 2013))
            alive = years[-1] * (1 - self.dying) ** factors
            older = np.roll(alive, 1, axis=-1)
            older[:, -1] += alive[:, -1]
            older[:, 0] = _BIRTHS * assumed.fertility * (self.mothers @ years[-1][0])
            years.append(older + assumed.net_migrants * self.migrants)
        return years


def _shares(values: Floats) -> Floats:
    return np.asarray(values / values.sum())


def _factor(dying: Floats, life_expectancy: float) -> float:
    """The factor on the force of mortality that gives a wanted life expectancy at birth."""
    to_the_end = np.pad(1 - dying, (0, 30), "edge")
    return float(brentq(lambda f: 0.5 + np.cumprod(to_the_end**f).sum() - life_expectancy, 0.1, 2))
