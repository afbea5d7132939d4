"""Building the force of mortality by sex, age and year, from published life tables."""

from __future__ import annotations

import numpy as np
from scipy.optimize import brentq
from scipy.special import expit, logit

from ...common.arrays import Floats, bands, interpolated
from ...common.building import Files, array, first_ages
from ...common.frames import SEXES
from ..lexis import FIRST_FULL_YEAR, LAST_YEAR
from .files import YEARS, at

AGES = np.arange(110)
_FIRST_HMD, _FIRST_OFFICIAL, _LAST_OFFICIAL = 1921, 1996, 2023


def life_expectancy(rates: Floats, age: int = 0) -> Floats:
    """From rates with age as their first axis. The last age's holds for good."""
    rates = rates[age:]
    alive = np.exp(rates - np.cumsum(rates, axis=0))
    return np.asarray((alive * -np.expm1(-rates) / rates)[:-1].sum(axis=0) + alive[-1] / rates[-1])


def build(files: Files) -> Floats:
    rates = np.full((2, len(AGES), len(YEARS)), np.nan)
    published = np.full((2, 2, len(YEARS)), np.nan)
    for sex, name in enumerate(("life_table_female_1921_2007", "life_table_male_1921_2020")):
        table = files.read(name).query(f"year < {_FIRST_OFFICIAL}")
        rates[sex] = -np.log1p(-array(table, "qx", age=AGES, year=YEARS))
        published[sex] = array(table, "ex", age=[0, 65], year=YEARS)
    official = array(files.read("life_table_qx_1996_2020"), "qx", sex=SEXES, age=AGES, year=YEARS)
    latest = array(files.read("life_table_qx_2021_2023"), "qx", sex=SEXES, age=AGES)
    official[..., at(2021) : at(_LAST_OFFICIAL) + 1] = latest[..., None]
    rates = np.where(np.isnan(rates), -np.log1p(-official), rates)
    rates[..., at(_LAST_OFFICIAL) + 1 :] = _projected(files, rates[..., at(_LAST_OFFICIAL)])
    _reconstruct(files, rates)
    files.write(
        "mortality.rate",
        np.moveaxis(rates, 1, 2),
        sex=SEXES,
        year=YEARS,
        age=bands(AGES, open_end=True),
    )
    known = slice(at(FIRST_FULL_YEAR), at(_LAST_OFFICIAL) + 1)
    for number, (name, age) in enumerate({"at_birth": 0, "at_65": 65}.items()):
        computed = life_expectancy(np.moveaxis(rates, 1, 0), age)
        years = np.where(np.isnan(published[:, number]), computed, published[:, number])
        files.write(
            f"targets/life_expectancy_{name}", years[:, known].T, year=YEARS[known], sex=SEXES
        )
    deaths = array(files.read("vital_events_1950_2100"), "deaths", year=YEARS[known])
    files.write("targets/deaths", deaths, 7, year=YEARS[known])
    return rates


def _projected(files: Files, latest: Floats) -> Floats:
    """The latest official table, falling as the UN's rates do from 2020-2025 on."""
    table = files.read("mortality_mx_abridged_1950_2100").assign(
        year=lambda t: first_ages(t["period"])
    )
    periods, groups = np.arange(2020, LAST_YEAR, 5), np.array([0, 1, *range(5, 101, 5)])
    logs = np.log(array(table, "mx", sex=SEXES, age=groups, year=periods))
    logs = interpolated(logs, groups + np.diff(groups, append=105) / 2, AGES + 0.5, axis=1)
    logs = interpolated(logs - logs[..., :1], periods + 3, YEARS[at(_LAST_OFFICIAL) + 1 :] + 0.5)
    return np.asarray(latest[..., None] * np.exp(logs))


def _reconstruct(files: Files, rates: Floats) -> None:
    """Before 1921: Brass's logit model on the 1921 table, at each year's life expectancy."""
    history = files.read("life_expectancy_1831_2100").set_index("year")
    for sex, name in enumerate(SEXES):
        standard = logit(np.exp(-np.cumsum(rates[sex, :, at(_FIRST_HMD)])))

        def table(level: float, standard: Floats = standard) -> Floats:
            return np.asarray(-np.diff(np.log(expit(standard + level)), prepend=0))

        for year in YEARS[: at(_FIRST_HMD)]:
            wanted = history[f"e0_{name}"][year]
            level = brentq(lambda x, wanted=wanted: life_expectancy(table(x)) - wanted, -3, 3)
            rates[sex, :, at(year)] = table(level)
