"""Tables of life expectancy."""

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
    """Period life expectancy, and the years that each person lives."""

    defaults = "data/longevity.yaml"

    deaths_by_age = Table(
        Year(FIRST_YEAR, LAST_YEAR),
        By(Patient.region, margin=True),
        By(Person.sex, margin=True),
        _AGE_GROUP,
        deaths=Events(Mortality.death),
        years_lived=Exposure(),
        doc="Deaths, and the years lived.",
    )
    lives = Table(
        By(Patient.entrant, margin=True),
        years_lived=Mean(Events(EXIT, value=lambda p: p.time - p.enrolled_on)),
        doc="The mean years from a person's entry to their death, or to the end of the run.",
    )

    @derived_table
    def life_expectancy(self, tables: Tables) -> Frame:
        """Period life expectancy."""
        return life_expectancies(tables["deaths_by_age"], _GROUPS, _AGES)


class CohortLongevity(Module):
    """Cohort life expectancy, for a run that goes on until everyone has died."""

    cohort_deaths_by_age = Table(
        By(_cohort, range(1945, LAST_YEAR - FIRST_AGE + 1, 5), name="cohort", bounded=True),
        By(Person.sex, margin=True),
        _AGE_GROUP,
        deaths=Events(Mortality.death),
        years_lived=Exposure(),
        survivors=Events(EXIT, where=Person.alive),
        doc="Deaths, the years lived, and those still alive at the end, by year of birth.",
    )

    @derived_table
    def cohort_life_expectancy(self, tables: Tables) -> Frame:
        """Undefined if the cohort passed that age before the start, or has not died out."""
        counts = tables["cohort_deaths_by_age"]
        survivors = counts["survivors"].groupby(["cohort", "sex"], sort=False).sum()
        return life_expectancies(counts, _GROUPS, _AGES).where(survivors == 0, axis=0)
