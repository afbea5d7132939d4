"""What all modules of work share: stages, one event for every change, and tables of employment."""

from __future__ import annotations

import math

from eventsim import (
    AGE,
    YEAR,
    Age,
    By,
    Events,
    Exposure,
    Headcount,
    Mean,
    Module,
    Needs,
    Number,
    Parameter,
    Person,
    Sex,
    Table,
    Wait,
    Year,
    at_once,
    draw,
    event,
    never,
    starts,
)

from ..lexis import LAST_YEAR
from ..schooling import Schooling
from ..states import COHORT
from ..traits import correlated
from .states import Stage, Work, Worker, is_working_age

SURVEY_AGES = (15, 20, 25, 55, 65, math.inf)
"""The age groups of the Labour Force Survey."""


def _has_career_job(p: Worker) -> bool:
    return p.work == Work.EMPLOYEE and p.stage == Stage.CAREER


def _had_career_job(p: Worker) -> bool:
    return p.former_work == Work.EMPLOYEE and p.former_stage == Stage.CAREER


def _is_self_employed(p: Worker) -> bool:
    return p.work == Work.SELF_EMPLOYED


class Jobs(Module):
    """Tracks each person's stage of working life and every change of work, and has the tables of
    employment.

    Other modules start and end jobs with `move`, and learn of each change by following `change`.
    """

    defaults = "../data/jobs.yaml"
    schooling = Needs(Schooling)
    attachment = Parameter(
        by=[Sex],
        over=[AGE, YEAR],
        minimum=1e-3,
        maximum=1e3,
        beyond="hold",
        unit="ratio",
        doc="Alignment factor for employment, by sex, age and year. It multiplies the hazards of "
        "finding work, and its square root divides the hazards of leaving work.",
    )
    never_working = Parameter(
        by=[Sex],
        over=[COHORT],
        minimum=0,
        maximum=1,
        unit="share",
        doc="Share of people who never look for paid work, by sex and year of birth.",
    )
    aptitude_effect = Number(
        minimum=-1,
        maximum=1,
        unit="correlation",
        doc="Correlation between talent (a lifelong advantage at work) and aptitude for schooling.",
    )
    carrying_on = Number(
        minimum=0,
        maximum=1,
        unit="share",
        doc="Share of employed people who keep working when they start or stop full-time study.",
    )

    @starts
    def dispose(self, p: Worker) -> None:
        p.never_works = draw.chance(self.never_working[p.sex, p.born])
        p.talent = correlated(p.aptitude, self.aptitude_effect)

    def move(self, p: Worker, work: Work, laid_off: bool = False) -> None:
        """End the person's current job, or spell without one, and begin another.

        Args:
            p: The person whose work changes.
            work: The new employment status. The same status as before means a new job.
            laid_off: Whether the job that ends was lost in a lay-off.
        """
        p.former_work, p.former_stage, p.former_tenure = p.work, p.stage, p.tenure
        p.work, p.stage, p.work_began, p.laid_off = work, p.stage_due, p.time, laid_off
        p.had_career_job = p.had_career_job or (p.employed and p.stage == Stage.CAREER)
        p.trigger(self.change)

    @event
    def change(self, p: Worker) -> Wait:
        """A job, or a spell without one, ends and another begins. This event has no hazard: every
        change of work triggers it.
        """
        return never()

    @event(priority=1)
    def new_stage(self, p: Worker) -> Wait:
        """A person enters a new stage of working life, such as student, career or retired."""
        return never() if p.stage == p.stage_due else at_once()

    @new_stage.happens
    def enter_stage(self, p: Worker) -> None:
        can_work = p.stage_due in (Stage.STUDENT, Stage.CAREER)
        stays = can_work and (p.on_leave or draw.chance(self.carrying_on))
        self.move(p, p.work if stays else Work.NOT_EMPLOYED)

    employment = Table(
        Year(1951, LAST_YEAR),
        By(Person.sex, margin=True),
        Age(SURVEY_AGES, name="age_group", margin=True, bounded=True),
        where=is_working_age,
        employment_rate=Mean(Exposure(Worker.employed)),
        employed=Exposure(where=Worker.employed),
        self_employed=Exposure(where=_is_self_employed) / Exposure(where=Worker.employed),
        doc="Employment rate, number employed, and self-employed share of workers, as yearly "
        "averages for residents aged 15 and over, by year, sex and age group. People on leave "
        "from a job count as employed.",
    )
    employment_by_period = Table(
        Year(1936, 2019, 5, name="period"),
        By(Person.sex),
        Age(SURVEY_AGES, name="age_group", bounded=True),
        where=is_working_age,
        employment_rate=Mean(Exposure(Worker.employed)),
        doc="Employment rate (share employed) of residents, by five-year period, sex and age "
        "group. Used to align employment.",
    )
    _new = Events(change, where=_has_career_job, after=True)
    _held = Headcount(yearly=0.0, where=_has_career_job) + _new
    job_turnover = Table(
        Year(1976, LAST_YEAR, 25, name="period"),
        new=_new / _held,
        ended=Events(change, where=_had_career_job, after=True) / _held,
        doc="Shares of the employee jobs held in a year that begin and that end in that year, by "
        "25-year period. Students' jobs are left out.",
    )
    young_workers = Table(
        Year(2005, 2009, 5, name="period"),
        Age(range(15, 31), bounded=True),
        where=lambda p: p.resident and 15 <= p.age < 30,
        out_of_school=Headcount(yearly=0.1, where=lambda p: p.employed and not p.enrolled)
        / Headcount(yearly=0.1),
        doc="Share of residents aged 15 to 29 who are employed and not in education in February, "
        "by age, in 2005-2009.",
    )
