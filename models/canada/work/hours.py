"""Weekly hours."""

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
    """Usual hours are drawn with each new job, and now and then on its anniversary."""

    defaults = "../data/hours.yaml"
    earnings = Needs(Earnings)
    part_time = Parameter(
        by=[Sex], over=[AGE], minimum=0, maximum=1, doc="The chance of under 30 hours."
    )
    education_odds = Parameter(by=[Education], minimum=0, doc="A factor on its odds by education.")
    province_odds = Parameter(by=[Province], minimum=0, doc="One by province.")
    family_odds = Parameter(by=[FamilyType], minimum=0, doc="One by place in a family.")
    child_odds = Parameter(
        by=[Sex], over=[CHILD_AGE], minimum=0, doc="One by the youngest child's age."
    )
    tenure_odds = Parameter(over=[DURATION], minimum=0, doc="One by the time in the job.")
    rank_effect = Number(doc="The change in their log, for each unit of earnings rank.")
    part_time_hours = Shares(HOURS, doc="Hours a week in part-time work.")
    full_time_hours = Shares(HOURS, by=[Sex], doc="Those in full-time work.")
    student_hours = Shares(HOURS, by=[Season], doc="Those of students.")
    reviewing = Number(minimum=0, maximum=1, doc="The share of anniversaries with a new draw.")
    month_factor = Parameter(
        over=[MONTH], minimum=0, doc="Hours worked over usual hours. Holidays are paid."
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
        """The hours that they really work."""
        at_work = p.employed and not p.on_leave
        return p.hours * self.month_factor[1 + 12 * (float(p.time) % 1)] if at_work else 0.0

    weekly_hours = Table(
        Year(1976, LAST_YEAR, 5, name="period"),
        By(Person.sex, margin=True),
        where=Worker.employed,
        usual=Mean(Headcount(Earner.hours, yearly=_OCTOBER)),
        worked=Mean(Headcount(this_week, yearly=_OCTOBER)),
        part_time=Mean(Headcount(_is_part_time, yearly=_OCTOBER)),
        doc="The hours of the employed, in October.",
    )
