"""Five levels of disability, the last of which is a move to an institution."""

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
    """People move between levels, and most readily back to the one that they last had."""

    defaults = "../data/disability.yaml"
    onset_rate = _by_sex_age_and_year("Becoming disabled.")
    progression_rate = _by_sex_age_and_year("Becoming more so.")
    recovery_rate = _by_sex_age_and_year("Becoming less so.")
    admission_rate = _by_sex_age_and_year("Moving to an institution, for good.")
    risk = Parameter(
        by=[Level, Level], minimum=0, doc="The relative risk of going from one level to another."
    )
    memory = Parameter(
        by=[Level, Level], minimum=0, doc="That by the previous level, and the one to go to."
    )

    def _moves(self) -> Floats:
        """Relative risks by direction, previous level, level and destination."""
        origin, destination = np.indices(self.risk.values.shape)
        admitted = destination == Level.INSTITUTION
        ways = np.array([(destination > origin) & ~admitted, destination < origin, admitted])
        risks = ways * self.risk.values * (origin != Level.INSTITUTION)
        return np.asarray(risks[:, None] * self.memory.values[:, None], np.float64)

    @Parameter(by=[Direction, Level, Level], basis="assumed")
    def total_risk(self) -> Floats:
        """That of any move in a direction, by the previous level and the present one."""
        return np.array(self._moves().sum(axis=-1))

    @Shares(Level, by=[Direction, Level, Level], basis="assumed")
    def destination(self) -> Floats:
        """Where such a move leads."""
        return self._moves()

    def _wait(self, p: WithHealth, rate: Wait, direction: Direction) -> Wait:
        risk = self.total_risk[direction, p.previous_level, p.disability_level]
        return never() if p.in_background or risk == 0 else rate * risk

    def _move(self, p: WithHealth, direction: Direction) -> None:
        level = self.destination.draw(direction, p.previous_level, p.disability_level)
        p.previous_level, p.disability_level = p.disability_level, level

    @event
    def worsening(self, p: WithHealth) -> Wait:
        healthy = p.disability_level == Level.NONE
        rate = self.onset_rate[p.sex] if healthy else self.progression_rate[p.sex]
        return self._wait(p, rate, Direction.WORSE)

    @worsening.happens
    def worsen(self, p: WithHealth) -> None:
        self._move(p, Direction.WORSE)

    @event
    def recovery(self, p: WithHealth) -> Wait:
        return self._wait(p, self.recovery_rate[p.sex], Direction.BETTER)

    @recovery.happens
    def recover(self, p: WithHealth) -> None:
        self._move(p, Direction.BETTER)

    @event
    def admission(self, p: WithHealth) -> Wait:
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
        doc="The share of residents at each level.",
        measures={each.label: Mean(Exposure(_is_at(each))) for each in Level},
    )
    household_disability = Table(
        Year(1999, 2008, 5, name="period"),
        By(Person.sex, margin=True),
        Age(SURVEY_AGES, name="age_group", margin=True, bounded=True),
        where=WithHealth.in_household,
        prevalence=1 - Mean(Exposure(_is_at(Level.NONE))),
        doc="Any disability outside institutions, around the surveys of 2001 and 2006.",
    )
    institutions = Table(
        Year(2001, 2010, 10, name="period"),
        Age(INSTITUTION_AGES, name="age_group", bounded=True),
        where=is_adult_resident,
        share=Mean(Exposure(_is_at(Level.INSTITUTION))),
        doc="The share who live in one, in the groups that it is aligned in.",
    )
