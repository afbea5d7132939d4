"""Tables of people's characteristics as they enter `compas`, to compare with the paper's."""

from __future__ import annotations

import math
from collections.abc import Callable

from eventsim import (
    ENTRY,
    Age,
    Events,
    Mean,
    Module,
    Needs,
    Person,
    Sex,
    Table,
    Year,
    derived_table,
)
from eventsim.typing import Frame, Measure, Tables, TableSource

from ..common.education import Education
from .prevalence import CONDITIONS, Prevalence, stacked
from .states import DECADES, FIRST_YEAR, LAST_YEAR, Patient

_COMPLEMENTS = {
    "never_smoked": ["current_smoker", "former_smoker"],
    "no_obesity": ["obesity_class_i", "obesity_class_ii_iii"],
    "no_disability": ["any_disability"],
    "no_care": ["home_care", "facility"],
}


def _has_reached(level: Education) -> Callable[[Patient], bool]:
    return lambda p: p.education == level


def _shares() -> dict[str, Measure]:
    tests: dict[str, TableSource] = {
        "woman": lambda p: p.sex == Sex.FEMALE,
        "immigrant": Patient.immigrant,
    }
    tests |= {each.label: _has_reached(each) for each in Education} | CONDITIONS
    return {name: Mean(Events(ENTRY, value=test)) for name, test in tests.items()}


def _percentages(shares: Frame) -> Frame:
    others = {
        name: 1 - shares[parts].sum(axis=1, skipna=False) for name, parts in _COMPLEMENTS.items()
    }
    return stacked(100 * shares.assign(**others), "characteristic", "percent")


class Profiles(Module):
    """Tables of the characteristics of the starting population and of the entering cohorts.

    The module also holds the validation targets for prevalence.
    """

    defaults = "data/profiles.yaml"
    prevalence = Needs(Prevalence)

    initial_shares = Table(
        Age((*DECADES[:-2], math.inf), name="age_group", margin=True, bounded=True),
        where=lambda p: not p.entrant,
        doc="Mean age of the starting population, and its shares by sex, immigrant status, "
        "education and health condition, by age group.",
        mean_age=Mean(Events(ENTRY, value=Person.age)),
        measures=_shares(),
    )
    entrants_shares = Table(
        Year(FIRST_YEAR, LAST_YEAR, 2, name="period"),
        where=Patient.entrant,
        doc="Shares of entrants (people who reach age 30) by sex, immigrant status, education and "
        "health condition, by two-year period of entry.",
        measures=_shares(),
    )

    @derived_table
    def initial_population(self, tables: Tables) -> Frame:
        """Percentage of the starting population with each characteristic, by age group."""
        return _percentages(tables["initial_shares"].drop(columns="mean_age"))

    @derived_table
    def entering_cohorts(self, tables: Tables) -> Frame:
        """Percentage of entrants at age 30 with each characteristic, by two-year period."""
        return _percentages(tables["entrants_shares"])
