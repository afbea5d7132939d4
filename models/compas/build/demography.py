"""Deriving the tables of the population of 2010, later entrants, migration and mortality."""

from __future__ import annotations

import numpy as np

from ...common.arrays import Floats, bands
from ...common.building import Files, along, array, first_ages
from ...common.education import Education
from ...common.frames import SEXES
from ..mortality import LAST_ALIGNED
from ..states import FIRST_AGE, FIRST_YEAR, LAST_AGE, LAST_YEAR, Region
from .paper import CHARACTERISTICS, entering_percentages

REGIONS = [each.label for each in Region]
AGES = np.arange(FIRST_AGE, LAST_AGE)
FIRST_ENTRY = 2012
"""The paper's first entering cohort."""
_PROVINCES = [["NL", "PE", "NS", "NB"], ["QC"], ["ON"], ["MB", "SK", "AB"], ["BC"]]
_YEARS = np.arange(FIRST_YEAR, LAST_YEAR + 1)
_NET_MIGRATION = {2013.0: 194_400.0, 2038.0: 250_000.0}
_OPEN_AGE, _OLDEST_ALIGNED = 100, 99


def build(paper: Files, official: Files) -> Floats:
    """Gives the first population by sex, region and age."""
    years = [FIRST_YEAR, LAST_ALIGNED]
    tables = official.read("life_table_qx_1996_2020")
    survival = 1 - array(tables, "qx", sex=SEXES, year=years, age=range(LAST_AGE))
    aligned = range(FIRST_AGE, _OLDEST_ALIGNED + 1)
    rates = -np.log(survival[..., aligned]).swapaxes(1, 2)
    paper.write("targets/death_rates", rates, sex=SEXES, age=aligned, year=years)
    counts = official.read("population_age_sex_2001_2021")
    july = array(counts, "population", sex=SEXES, year=range(2009, 2022), age=range(_OPEN_AGE + 1))
    january = (july[:, :-1] + july[:, 1:]) / 2
    people = _first_population(official, january[:, 0], survival[:, 0])
    paper.write("population.people", people.swapaxes(1, 2), sex=SEXES, age=AGES, region=REGIONS)
    net, shares = along(_NET_MIGRATION, _YEARS), _migrants_by_age(official)
    paper.write("migration.net", net, year=_YEARS)
    paper.write("migration.age_share", shares[AGES], 3, age=AGES)
    paper.write("migration.survival", survival[:, 1, AGES].mean(axis=0), age=AGES)
    entrants = _entrants(january, survival[:, 1], np.outer(net, shares))
    paper.write("cohorts.entrants", entrants.T, year=_YEARS, sex=SEXES)
    paper.write("cohorts.region", people[..., :5].sum(axis=(0, 2)), region=REGIONS)
    _trends(paper)
    return people


def _first_population(official: Files, national: Floats, survival: Floats) -> Floats:
    rows = official.read("population_province_age_sex_2010_2013").query("year == @FIRST_YEAR")
    ages = range(_OPEN_AGE + 1)
    regions = [array(rows, "population", sex=SEXES, geo=each, age=ages) for each in _PROVINCES]
    counts = np.stack([each.sum(axis=1) for each in regions], axis=1)
    people = national[:, None] * counts / counts.sum(axis=1, keepdims=True)
    oldest = np.cumprod(survival[:, _OPEN_AGE - 1 : LAST_AGE - 1], axis=-1)
    spread = people[..., -1:] * (oldest / oldest.sum(axis=-1, keepdims=True))[:, None]
    return np.concatenate([people[..., FIRST_AGE:-1], spread], axis=-1)


def _migrants_by_age(official: Files) -> Floats:
    """Each single age's share of immigrants less net emigrants, in 2010-2019."""
    rows = official.read("migration_agegroup_sex_2000_2024").query("2010 <= year <= 2019")
    net = rows["persons"].where(rows["flow"] == "immigrants", -rows["persons"])
    groups = net.groupby(first_ages(rows["age_group"])).sum().to_numpy(np.float64)
    single = np.pad(groups[:-1].repeat(5), (0, LAST_AGE - _OPEN_AGE))
    return np.asarray(single / single.sum())


def _entrants(january: Floats, survival: Floats, migrants: Floats) -> Floats:
    """By sex and year. Infants are as counted, and the last of them reach 30 in 2050."""
    young, entering = january[:, 0, :FIRST_AGE], []
    for year, arrivals in enumerate(migrants):
        young = young * survival[:, :FIRST_AGE] + arrivals[:FIRST_AGE] / len(SEXES)
        entering.append(young[:, -1])
        infants = january[:, min(year + 1, january.shape[1] - 1), :1]
        young = np.concatenate([infants, young[:, :-1]], axis=1)
    return np.transpose(entering)


def _trends(paper: Files) -> None:
    levels = [each.label for each in Education]
    first = entering_percentages(paper).loc[[FIRST_ENTRY], levels] / 100
    paper.write("cohorts.first_education", first, education=levels)
    rows = paper.read("table5_3_education_trends").replace({"education": CHARACTERISTICS})
    labels = {"region": REGIONS, "sex": SEXES, "education": levels}
    paper.write(
        "cohorts.education_growth", array(rows, "annual_growth_percent", **labels) / 100, **labels
    )
    rows = paper.read("table6_1_mortality_improvement")
    ages, periods = bands([*range(FIRST_AGE, 101, 10), LAST_AGE + 1]), rows["period"].unique()
    falls = array(rows, "annual_reduction_percent", sex=SEXES, age_group=ages, period=periods)
    paper.write("mortality.improvement", falls / 100, sex=SEXES, age=ages, year=periods)
