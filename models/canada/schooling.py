"""Elementary and secondary school."""

from __future__ import annotations

import math

from eventsim import (
    AGE,
    Age,
    By,
    Hazard,
    Headcount,
    Mean,
    Module,
    Number,
    Parameter,
    Person,
    Sex,
    Table,
    Wait,
    Year,
    at,
    derived_table,
    draw,
    event,
    never,
    starts,
    when,
)
from eventsim.typing import Frame, Tables

from ..common.dates import JULY
from .lexis import LAST_YEAR
from .states import COHORT, Canadian, Education, Province, Resident, School, Student
from .traits import correlated

JUNE, SEPTEMBER = 5.5 / 12, 8 / 12
STARTING_AGE, LEAVING_AGE, OLDEST_PUPIL = 6, 15, 25
ATTAINED_BY = 32.5


def next_time(month: float, time: float) -> float:
    """When a point of the year next comes round, after `time`."""
    return math.floor(time - month + 1e-6) + 1 + month


def _has_diploma(p: Student) -> bool:
    return p.education >= Education.SECONDARY


def _has_post_secondary(p: Student) -> bool:
    return p.education >= Education.COLLEGE


def _has_degree(p: Student) -> bool:
    return p.education == Education.UNIVERSITY


class Schooling(Module):
    """School from September of the year one turns 6, to at least June of the year of 15."""

    defaults = "data/schooling.yaml"
    grades = Parameter(
        by=[Province], unit="years", minimum=1, doc="Secondary school after that June."
    )
    drop_out_rate = Hazard(doc="Dropping out, at average aptitude and a persistence of 1.")
    return_rate = Hazard(over=[AGE], beyond="zero", doc="Going back to school.")
    late_diploma_rate = Hazard(over=[AGE], beyond="zero", doc="Getting a diploma from 25 on.")
    persistence = Parameter(
        by=[Sex],
        over=[COHORT],
        minimum=1e-3,
        beyond="hold",
        doc="It divides dropping out and, while under 1, multiplies second chances.",
    )
    aptitude_effect = Number(doc="The fall in the log of dropping out, for each unit of aptitude.")
    inheritance = Number(
        minimum=-1, maximum=1, doc="The correlation of a child's aptitude with its mother's."
    )
    part_time_rate = Hazard(doc="Changing from full to part time.")
    full_time_rate = Hazard(doc="Changing back.")
    part_time_returns = Number(minimum=0, maximum=1, doc="The share of returns that are part time.")
    part_time_pace = Number(minimum=0.1, maximum=1, doc="Grades passed in a part-time year.")

    @starts
    def endow(self, p: Canadian) -> None:
        if p.mother is not None:
            p.aptitude = correlated(p.mother.aptitude, self.inheritance)
        elif math.isnan(p.aptitude):
            p.aptitude = draw.normal(0, 1)

    @event
    def calendar(self, p: Canadian) -> Wait:
        """The first day of school, the end of compulsory school, and becoming too old for it."""
        if p.school == School.TOO_YOUNG:
            return at(p.cohort + STARTING_AGE + SEPTEMBER, if_past="now")
        if p.school == School.COMPULSORY:
            return at(p.cohort + LEAVING_AGE + JUNE, if_past="now")
        return never() if p.school == School.OVER else when(p.age, OLDEST_PUPIL, if_past="now")

    @calendar.happens
    def move_up(self, p: Canadian) -> None:
        if p.school == School.COMPULSORY:
            self._attend(p, School.FULL_TIME)
            p.grades_to_go = self.grades[p.province]
        else:
            p.school = School.COMPULSORY if p.school == School.TOO_YOUNG else School.OVER

    def _pace(self, p: Student) -> float:
        if p.school == School.PART_TIME:
            return self.part_time_pace
        return 1.0 if p.school == School.FULL_TIME else 0.0

    def _attend(self, p: Student, school: School) -> None:
        p.grades_to_go = max(p.grades_to_go - self._pace(p) * (p.time - p.school_changed), 0.01)
        p.school, p.school_changed = school, p.time

    def _attends(self, p: Student) -> bool:
        return p.school in (School.FULL_TIME, School.PART_TIME)

    @event(priority=1)
    def graduation(self, p: Student) -> Wait:
        """In the June after the last grade or, from 25 on, at any time and without a spell."""
        if self._attends(p):
            done = p.school_changed + p.grades_to_go / self._pace(p)
            return at(next_time(JUNE, done - 0.005), if_past="now")
        if p.school == School.OVER and p.education == Education.NO_DIPLOMA:
            return self.late_diploma_rate * min(self.persistence[p.sex, p.born], 1)
        return never()

    @graduation.happens
    def graduate(self, p: Student) -> None:
        p.school, p.education = School.OVER, Education.SECONDARY

    @event
    def drop_out(self, p: Student) -> Wait:
        if not self._attends(p):
            return never()
        risk = math.exp(-self.aptitude_effect * p.aptitude) / self.persistence[p.sex, p.born]
        return self.drop_out_rate * risk

    @drop_out.happens
    def quit_school(self, p: Student) -> None:
        self._attend(p, School.DROPPED_OUT)

    @event
    def change_of_attendance(self, p: Student) -> Wait:
        """Going back to school, or changing between full and part time."""
        if p.school == School.DROPPED_OUT:
            return self.return_rate * min(self.persistence[p.sex, p.born], 1)
        if p.school == School.PART_TIME:
            return self.full_time_rate
        return self.part_time_rate if p.school == School.FULL_TIME else never()

    @change_of_attendance.happens
    def change_attendance(self, p: Student) -> None:
        returns_part_time = p.school == School.DROPPED_OUT and draw.chance(self.part_time_returns)
        part_time = returns_part_time or p.school == School.FULL_TIME
        self._attend(p, School.PART_TIME if part_time else School.FULL_TIME)

    population_by_education = Table(
        Year(1950, LAST_YEAR),
        By(Person.sex, margin=True),
        Age(range(15, 76, 5), name="age_group", bounded=True),
        By(Student.education),
        where=lambda p: p.resident and 15 <= p.age < 75,
        population=Headcount(yearly=JULY),
        doc="Residents on 1 July, by their highest credential.",
    )

    @derived_table
    def attainment(self, tables: Tables) -> Frame:
        """The shares of residents on 1 July who have at least each credential."""
        counts = tables["population_by_education"]
        at_least = (
            counts["population"].to_numpy().reshape(-1, len(Education))[:, ::-1].cumsum(axis=1)
        )
        university, college, secondary, _ = (at_least / at_least[:, -1:]).T
        cells = counts.iloc[:: len(Education)].droplevel("education")[[]]
        return cells.assign(secondary=secondary, post_secondary=college, university=university)

    attainment_by_cohort = Table(
        By(Resident.cohort, range(1874, 2065, 5), bounded=True),
        By(Person.sex, margin=True),
        where=Resident.resident,
        secondary=Mean(Headcount(_has_diploma, age=ATTAINED_BY)),
        post_secondary=Headcount(age=ATTAINED_BY, where=_has_post_secondary)
        / Headcount(age=ATTAINED_BY),
        university=Mean(Headcount(_has_degree, age=ATTAINED_BY)),
        going_on=Headcount(age=ATTAINED_BY, where=_has_post_secondary)
        / Headcount(age=ATTAINED_BY, where=_has_diploma),
        degrees=Headcount(age=ATTAINED_BY, where=_has_degree)
        / Headcount(age=ATTAINED_BY, where=_has_post_secondary),
        doc="Credentials at 32.5; then post-secondary among graduates, and degrees among those.",
    )
