"""Disability in five levels, from none to living in an institution."""

from __future__ import annotations

import math
from collections.abc import Callable

import numpy as np

from eventsim import (
    AGE,
    YEAR,
    Age,
    By,
    Categories,
    Exposure,
    Hazard,
    Mean,
    Module,
    Parameter,
    Person,
    Sex,
    Shares,
    Table,
    Wait,
    Year,
    event,
    never,
)

from ...common.arrays import Floats
from ..lexis import FIRST_FULL_YEAR, LAST_YEAR
from ..mortality import ABRIDGED, is_adult_resident
from ..states import Resident
from .states import DisabilityLevel, WithHealth

Level = DisabilityLevel
SURVEY_AGES = (0, 15, 25, 35, 45, 55, 65, 75, math.inf)
INSTITUTION_AGES = (30, 60, 70, 80, 90, math.inf)


class Direction(Categories):
    WORSE, BETTER, INSTITUTION = range(3)


def _is_at(level: DisabilityLevel) -> Callable[[WithHealth], bool]:
    return lambda p: p.disability_level == level


def _by_sex_age_and_year(doc: str) -> Hazard:
    return Hazard(by=[Sex], over=[AGE, YEAR], beyond="hold", doc=doc)


class Disability(Module):
    """Transitions between five levels of disability, from none to living in an institution. People
    return most readily to the level that they last had.
    """

    defaults = "../data/disability.yaml"
    onset_rate = _by_sex_age_and_year("Baseline hazard of becoming disabled, by sex, age and year.")
    progression_rate = _by_sex_age_and_year(
        "Baseline hazard that a disability becomes more severe, by sex, age and year."
    )
    recovery_rate = _by_sex_age_and_year(
        "Baseline hazard that a disability becomes less severe or ends, by sex, age and year."
    )
    admission_rate = _by_sex_age_and_year(
        "Baseline hazard of moving to an institution for good, by sex, age and year."
    )
    risk = Parameter(
        by=[Level, Level],
        minimum=0,
        unit="ratio",
        doc="Relative risk of each transition between levels of disability, by current level and "
        "new level.",
    )
    memory = Parameter(
        by=[Level, Level],
        minimum=0,
        unit="ratio",
        doc="Relative risk of a transition between levels of disability, by the level held before "
        "the current one and by the new level.",
    )

    def _moves(self) -> Floats:
        """Relative risks by direction, previous level, level and destination."""
        origin, destination = np.indices(self.risk.values.shape)
        admitted = destination == Level.INSTITUTION
        ways = np.array([(destination > origin) & ~admitted, destination < origin, admitted])
        risks = ways * self.risk.values * (origin != Level.INSTITUTION)
        return np.asarray(risks[:, None] * self.memory.values[:, None], np.float64)

    @Parameter(by=[Direction, Level, Level], unit="ratio", basis="assumed")
    def total_risk(self) -> Floats:
        """Sum of the relative risks of all transitions of disability in one direction (worse,
        better or to an institution), by previous level and current level.
        """
        return np.array(self._moves().sum(axis=-1))

    @Shares(Level, by=[Direction, Level, Level], unit="relative weight", basis="assumed")
    def destination(self) -> Floats:
        """Distribution of the new level of disability after a transition, by direction (worse,
        better or to an institution), previous level and current level.
        """
        return self._moves()

    def _wait(self, p: WithHealth, rate: Wait, direction: Direction) -> Wait:
        risk = self.total_risk[direction, p.previous_level, p.disability_level]
        return never() if p.in_background or risk == 0 else rate * risk

    def _move(self, p: WithHealth, direction: Direction) -> None:
        level = self.destination.draw(direction, p.previous_level, p.disability_level)
        p.previous_level, p.disability_level = p.disability_level, level

    @event
    def worsening(self, p: WithHealth) -> Wait:
        """A person becomes disabled, or more severely disabled."""
        healthy = p.disability_level == Level.NONE
        rate = self.onset_rate[p.sex] if healthy else self.progression_rate[p.sex]
        return self._wait(p, rate, Direction.WORSE)

    @worsening.happens
    def worsen(self, p: WithHealth) -> None:
        self._move(p, Direction.WORSE)

    @event
    def recovery(self, p: WithHealth) -> Wait:
        """A person's disability becomes less severe, or ends."""
        return self._wait(p, self.recovery_rate[p.sex], Direction.BETTER)

    @recovery.happens
    def recover(self, p: WithHealth) -> None:
        self._move(p, Direction.BETTER)

    @event
    def admission(self, p: WithHealth) -> Wait:
        """A person moves to an institution, for good."""
        if p.in_past:
            return never()
        return self._wait(p, self.admission_rate[p.sex], Direction.INSTITUTION)

    @admission.happens
    def admit(self, p: WithHealth) -> None:
        self._move(p, Direction.INSTITUTION)

    disability_by_age = Table(
        Year(FIRST_FULL_YEAR, LAST_YEAR),
        By(Person.sex, margin=True),
        Age(ABRIDGED, name="age_group", margin=True),
        where=Resident.resident,
        doc="Share of residents at each level of disability, by year, sex and age group.",
        measures={each.label: Mean(Exposure(_is_at(each))) for each in Level},
    )
    household_disability = Table(
        Year(1999, 2008, 5, name="period"),
        By(Person.sex, margin=True),
        Age(SURVEY_AGES, name="age_group", margin=True, bounded=True),
        where=WithHealth.in_household,
        prevalence=1 - Mean(Exposure(_is_at(Level.NONE))),
        doc="Share of residents outside institutions who have any disability, by sex and age "
        "group, in the five years around each of the surveys of 2001 and 2006.",
    )
    institutions = Table(
        Year(2001, 2010, 10, name="period"),
        Age(INSTITUTION_AGES, name="age_group", bounded=True),
        where=is_adult_resident,
        share=Mean(Exposure(_is_at(Level.INSTITUTION))),
        doc="Share of residents aged 30 and over who live in an institution, by age group, in "
        "2001-2010. Used to align admissions.",
    )
