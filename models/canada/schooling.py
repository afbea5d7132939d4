"""Elementary and secondary school, and tables of educational attainment."""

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
    """Elementary and secondary school, compulsory from September of the year a child turns 6 to
    June of the year they turn 15. Pupils may then drop out, return, and earn a diploma.
    """

    defaults = "data/schooling.yaml"
    grades = Parameter(
        by=[Province],
        unit="years",
        minimum=1,
        doc="Years of full-time study from the end of compulsory school (June of the year of "
        "turning 15) to a secondary diploma, by province.",
    )
    drop_out_rate = Hazard(
        doc="Hazard of dropping out of secondary school, at average aptitude and a "
        "`schooling.persistence` of 1."
    )
    return_rate = Hazard(
        over=[AGE], beyond="zero", doc="Hazard that a dropout returns to secondary school, by age."
    )
    late_diploma_rate = Hazard(
        over=[AGE],
        beyond="zero",
        doc="Hazard of earning a secondary diploma as an adult of 25 or more, by age.",
    )
    persistence = Parameter(
        by=[Sex],
        over=[COHORT],
        minimum=1e-3,
        beyond="hold",
        unit="ratio",
        doc="Alignment factor for finishing secondary school, by sex and year of birth. It "
        "divides the hazard of dropping out and, when under 1, multiplies the hazards of "
        "returning and of a late diploma.",
    )
    aptitude_effect = Number(
        unit="log relative risk",
        doc="Fall in the log hazard of dropping out of secondary school, for each standard "
        "deviation of aptitude.",
    )
    inheritance = Number(
        minimum=-1,
        maximum=1,
        unit="correlation",
        doc="Correlation between a child's aptitude for schooling and the mother's.",
    )
    part_time_rate = Hazard(
        doc="Hazard of changing from full-time to part-time attendance at secondary school."
    )
    full_time_rate = Hazard(
        doc="Hazard of changing from part-time to full-time attendance at secondary school."
    )
    part_time_returns = Number(
        minimum=0,
        maximum=1,
        unit="share",
        doc="Share of dropouts returning to secondary school who return part time.",
    )
    part_time_pace = Number(
        minimum=0.1,
        maximum=1,
        unit="share",
        doc="Progress made in a year of part-time secondary school, as a share of a full-time "
        "year.",
    )

    @starts
    def endow(self, p: Canadian) -> None:
        if p.mother is not None:
            p.aptitude = correlated(p.mother.aptitude, self.inheritance)
        elif math.isnan(p.aptitude):
            p.aptitude = draw.normal(0, 1)

    @event
    def calendar(self, p: Canadian) -> Wait:
        """A person starts school, ends compulsory school, or becomes too old for school at 25."""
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
        """A person earns a secondary diploma: in the June after the last grade or, from age 25, at
        any time and without attending school.
        """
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
        """A pupil drops out of secondary school, after the compulsory years."""
        if not self._attends(p):
            return never()
        risk = math.exp(-self.aptitude_effect * p.aptitude) / self.persistence[p.sex, p.born]
        return self.drop_out_rate * risk

    @drop_out.happens
    def quit_school(self, p: Student) -> None:
        self._attend(p, School.DROPPED_OUT)

    @event
    def change_of_attendance(self, p: Student) -> Wait:
        """A dropout returns to secondary school, or a pupil changes between full and part time."""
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
        doc="Number of residents aged 15 to 74 on 1 July, by year, sex, age group and highest "
        "credential.",
    )

    @derived_table
    def attainment(self, tables: Tables) -> Frame:
        """Shares of residents on 1 July with at least a secondary diploma, a post-secondary
        credential and a university degree, by year, sex and age group.
        """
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
        doc="Shares of residents with at least each credential at age 32.5, by birth cohort and "
        "sex. Also the share of secondary graduates with a post-secondary credential, and the "
        "share of post-secondary graduates with a degree.",
    )
