"""Weekly hours of work, full time and part time."""

from __future__ import annotations

import math

from eventsim import (
    AGE,
    DURATION,
    Axis,
    By,
    Headcount,
    Mean,
    Module,
    Needs,
    Number,
    Parameter,
    Person,
    Sex,
    Shares,
    Table,
    Year,
    draw,
    follows,
)

from ...common.odds import with_odds
from ..lexis import LAST_YEAR
from ..states import CHILD_AGE, Education, FamilyType, Province, Study
from .careers import MONTH
from .earnings import Earner, Earnings, Season
from .jobs import Jobs
from .states import Stage, Worker
from .student_work import is_summer

HOURS = Axis("hours")
PART_TIME_BELOW = 30
_OCTOBER = 9.5 / 12


def _is_part_time(p: Earner) -> bool:
    return p.hours < PART_TIME_BELOW


class Hours(Module):
    """Usual weekly hours of work, drawn with each new job and on some of its anniversaries."""

    defaults = "../data/hours.yaml"
    earnings = Needs(Earnings)
    part_time = Parameter(
        by=[Sex],
        over=[AGE],
        minimum=0,
        maximum=1,
        unit="probability",
        doc="Probability that a job is part time (under 30 hours a week), by sex and age, before "
        "the factors on its odds. It does not apply to students or apprentices.",
    )
    education_odds = Parameter(
        by=[Education],
        minimum=0,
        unit="odds ratio",
        doc="Factor on the odds of working part time, by level of education.",
    )
    province_odds = Parameter(
        by=[Province],
        minimum=0,
        unit="odds ratio",
        doc="Factor on the odds of working part time, by province.",
    )
    family_odds = Parameter(
        by=[FamilyType],
        minimum=0,
        unit="odds ratio",
        doc="Factor on the odds of working part time, by place in a family.",
    )
    child_odds = Parameter(
        by=[Sex],
        over=[CHILD_AGE],
        minimum=0,
        unit="odds ratio",
        doc="Factor on the odds of working part time for a parent with children in their care, by "
        "sex and the youngest child's age.",
    )
    tenure_odds = Parameter(
        over=[DURATION],
        minimum=0,
        unit="odds ratio",
        doc="Factor on the odds of working part time, by years in the job.",
    )
    rank_effect = Number(
        unit="log odds",
        doc="Change in the log odds of working part time, for each standard deviation of the "
        "person's earnings rank.",
    )
    part_time_hours = Shares(
        HOURS, unit="relative weight", doc="Distribution of usual hours a week in part-time jobs."
    )
    full_time_hours = Shares(
        HOURS,
        by=[Sex],
        unit="relative weight",
        doc="Distribution of usual hours a week in full-time jobs, by sex.",
    )
    student_hours = Shares(
        HOURS,
        by=[Season],
        unit="relative weight",
        doc="Distribution of usual hours a week in students' jobs, in term and in summer.",
    )
    reviewing = Number(
        minimum=0,
        maximum=1,
        unit="share",
        doc="Share of job anniversaries on which usual hours are drawn again.",
    )
    month_factor = Parameter(
        over=[MONTH],
        minimum=0,
        unit="ratio",
        doc="Hours actually worked relative to usual hours, by month from 1 to 12. Holidays are "
        "paid, so it does not affect earnings.",
    )

    def _part_time_odds(self, p: Earner) -> float:
        odds = self.education_odds[p.education] * self.province_odds[p.province]
        odds *= self.family_odds[p.family_type] * self.tenure_odds[p.tenure]
        odds *= self.child_odds[p.sex, p.time - p.last_birth] if p.has_dependants else 1.0
        return odds * math.exp(self.rank_effect * self.earnings.rank(p))

    @follows(Jobs.change)
    def agree(self, p: Earner) -> None:
        if not p.employed:
            return
        if p.stage == Stage.STUDENT:
            p.hours = self.student_hours.draw(Season.SUMMER if is_summer(p) else Season.TERM)
            return
        chance = with_odds(self.part_time[p.sex, p.age], self._part_time_odds(p))
        part_time = p.study != Study.APPRENTICE and draw.chance(chance)
        p.hours = self.part_time_hours.draw() if part_time else self.full_time_hours.draw(p.sex)

    @follows(Earnings.anniversary)
    def review(self, p: Earner) -> None:
        if draw.chance(self.reviewing):
            self.agree(p)

    def this_week(self, p: Earner) -> float:
        """The hours that the person actually works this week, after holidays and leave."""
        at_work = p.employed and not p.on_leave
        return p.hours * self.month_factor[1 + 12 * (float(p.time) % 1)] if at_work else 0.0

    weekly_hours = Table(
        Year(1976, LAST_YEAR, 5, name="period"),
        By(Person.sex, margin=True),
        where=Worker.employed,
        usual=Mean(Headcount(Earner.hours, yearly=_OCTOBER)),
        worked=Mean(Headcount(this_week, yearly=_OCTOBER)),
        part_time=Mean(Headcount(_is_part_time, yearly=_OCTOBER)),
        doc="Mean usual and actual hours a week of employed people in October, and the share who "
        "work part time, by five-year period and sex.",
    )
