"""Tables of period and cohort life expectancy."""

from __future__ import annotations

import numpy as np

from eventsim import EXIT, Age, By, Events, Exposure, Module, Person, Table, derived_table
from eventsim.typing import Frame, Tables

from ..common.life_tables import life_expectancies
from .lexis import FIRST_COHORT, LAST_YEAR
from .mortality import ABRIDGED, ADULT, MAXIMUM_AGE, Mortality, is_adult_resident
from .states import Relative, Resident, Student

_LAST_COMPLETE_COHORT = LAST_YEAR - MAXIMUM_AGE
_GAP_DECADES = ("2001-2010", "2011-2020", "2021-2030")


def _adult_life_expectancies(counts: Frame) -> Frame:
    return life_expectancies(counts, ADULT, {"at_30": 30, "at_60": 60})


class Longevity(Module):
    """Tables of period and cohort life expectancy, also by education and by living in a couple."""

    defaults = "data/longevity.yaml"

    cohort_deaths_by_group = Table(
        By(Resident.cohort, range(FIRST_COHORT, _LAST_COMPLETE_COHORT + 2, 10), bounded=True),
        By(Person.sex, margin=True),
        By(Student.education, margin=True),
        By(Relative.in_couple, margin=True),
        Age([*ADULT, MAXIMUM_AGE + 1], name="age_group", bounded=True),
        where=is_adult_resident,
        deaths=Events(Mortality.death),
        years_lived=Exposure(),
        doc="Number of deaths and person-years lived among residents aged 30 and over, by birth "
        "cohort, sex, education, living in a couple and age group.",
    )
    lifetimes = Table(
        By(Resident.cohort, range(FIRST_COHORT, _LAST_COMPLETE_COHORT + 2, 5), bounded=True),
        By(Person.sex, margin=True),
        where=lambda p: not p.born_abroad,
        people=Events(EXIT),
        deaths=Events(Mortality.death),
        years_lived=Events(EXIT, value=Person.age),
        doc="Number of people born in Canada, their deaths, and their total years of life in "
        "Canada or abroad, by birth cohort and sex.",
    )

    @derived_table
    def cohort_life_expectancy(self, tables: Tables) -> Frame:
        """Cohort life expectancy at birth of people born in Canada, in years, by birth cohort and
        sex. Given only once the whole cohort has died.
        """
        lives = tables["lifetimes"]
        extinct = np.isclose(lives["deaths"], lives["people"], rtol=1e-9)
        return (lives["years_lived"] / lives["people"]).where(extinct).to_frame("at_birth")

    @derived_table
    def life_expectancy(self, tables: Tables) -> Frame:
        """Period life expectancy of residents at birth and at 65, in years, by year and sex."""
        return life_expectancies(tables["deaths_by_age"], ABRIDGED, {"at_birth": 0, "at_65": 65})

    @derived_table
    def life_expectancy_by_group(self, tables: Tables) -> Frame:
        """Period life expectancy at 30 and at 60, in years, by decade, sex, education and living in
        a couple. It assumes that a person stays in the same group.
        """
        return _adult_life_expectancies(tables["deaths_by_group"])

    @derived_table
    def cohort_life_expectancy_by_group(self, tables: Tables) -> Frame:
        """Cohort life expectancy at 30 and at 60, in years, by birth cohort, sex, education and
        living in a couple. It assumes that a person stays in the same group.
        """
        return _adult_life_expectancies(tables["cohort_deaths_by_group"])

    @derived_table
    def life_expectancy_gaps(self, tables: Tables) -> Frame:
        """Gaps in life expectancy at 60 in 2001-2030, in years, by sex: university graduates
        against people with no diploma, and graduates in a couple against people with no diploma or
        partner.
        """
        left = _adult_life_expectancies(tables["deaths_by_group"])["at_60"]
        # Pooling the decades would flatter graduates, who are mostly in the later ones.
        decades = [left.xs(decade).unstack("sex").T for decade in _GAP_DECADES]
        groups = sum(decades[1:], decades[0]) / len(decades)
        gaps = groups["university", "all"] - groups["no_diploma", "all"]
        return gaps.to_frame("education").assign(
            education_and_couple=groups["university", "true"] - groups["no_diploma", "false"]
        )
