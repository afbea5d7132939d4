"""The tables of period and cohort life expectancy in `compas`."""

from __future__ import annotations

from eventsim import (
    EXIT,
    Age,
    By,
    Events,
    Exposure,
    Mean,
    Module,
    Person,
    Table,
    Year,
    derived_table,
)
from eventsim.typing import Frame, Tables

from ..common.life_tables import life_expectancies
from .mortality import Mortality
from .states import FIRST_AGE, FIRST_YEAR, LAST_AGE, LAST_YEAR, Patient

_GROUPS = list(range(FIRST_AGE, 96, 5))
_AGE_GROUP = Age([*_GROUPS, LAST_AGE + 2], name="age_group", bounded=True)
_AGES = {"at_30": 30, "at_65": 65}


def _cohort(p: Person) -> int:
    return int(p.born)


class Longevity(Module):
    """Tables of deaths, period life expectancy, and the years that each person lives."""

    defaults = "data/longevity.yaml"

    deaths_by_age = Table(
        Year(FIRST_YEAR, LAST_YEAR),
        By(Patient.region, margin=True),
        By(Person.sex, margin=True),
        _AGE_GROUP,
        deaths=Events(Mortality.death),
        years_lived=Exposure(),
        doc="Number of deaths and person-years lived, by year, region, sex and age group.",
    )
    lives = Table(
        By(Patient.entrant, margin=True),
        years_lived=Mean(Events(EXIT, value=lambda p: p.time - p.enrolled_on)),
        doc="Mean years lived from entry until death or the end of the run, for the starting "
        "population and for later entrants.",
    )

    @derived_table
    def life_expectancy(self, tables: Tables) -> Frame:
        """Period life expectancy at ages 30 and 65, in years, by year, region and sex."""
        return life_expectancies(tables["deaths_by_age"], _GROUPS, _AGES)


class CohortLongevity(Module):
    """Tables of cohort life expectancy, for a run that goes on until everyone has died."""

    cohort_deaths_by_age = Table(
        By(_cohort, range(1945, LAST_YEAR - FIRST_AGE + 1, 5), name="cohort", bounded=True),
        By(Person.sex, margin=True),
        _AGE_GROUP,
        deaths=Events(Mortality.death),
        years_lived=Exposure(),
        survivors=Events(EXIT, where=Person.alive),
        doc="Number of deaths, person-years lived and people still alive at the end of the run, by "
        "birth cohort, sex and age group.",
    )

    @derived_table
    def cohort_life_expectancy(self, tables: Tables) -> Frame:
        """Cohort life expectancy at ages 30 and 65, in years, by birth cohort and sex. It is empty
        if the cohort passed that age before the start, or has not died out.
        """
        counts = tables["cohort_deaths_by_age"]
        survivors = counts["survivors"].groupby(["cohort", "sex"], sort=False).sum()
        return life_expectancies(counts, _GROUPS, _AGES).where(survivors == 0, axis=0)
