"""Earnings: wages, and income from self-employment."""

from __future__ import annotations

import math

from eventsim import (
    AGE,
    DURATION,
    YEAR,
    Categories,
    Headcount,
    Mean,
    Module,
    Needs,
    Number,
    Parameter,
    Sex,
    Table,
    Total,
    Wait,
    Year,
    draw,
    event,
    every,
    follows,
    never,
    starts,
)

from ...common.arrays import Floats
from ...common.dates import WEEKS
from ..money.accounts import Accounts
from ..money.economy import Economy
from ..money.fiscal_year import FiscalStep, books
from ..money.states import ADULTHOOD, Holder, Source
from ..post_secondary import FIELD
from ..states import Education, Programme, Province, Study
from ..traits import correlated
from .jobs import Jobs
from .states import FULL_TIME_HOURS, Stage, Work, Worker
from .student_work import is_summer


class Equation(Categories):
    WAGES, PROFIT, LOSS = range(3)


class Moment(Categories):
    """The location, spread and skew of the log of weekly earnings."""

    LEVEL, SPREAD, SKEW = range(3)


class Level(Categories):
    SCHOOL, COLLEGE, UNIVERSITY = range(3)


class Season(Categories):
    TERM, SUMMER = range(2)


class Earner(Worker, Holder):
    """A worker with a wage, hours and this year's earnings."""

    luck: float = 0.0
    """The changing part of a person's earnings rank, as a standard normal score. The lifelong part
    is `talent`.
    """
    weekly_wage: float = 0.0
    """Weekly earnings at 40 hours in the current or latest job, in current dollars. A business loss
    is negative.
    """
    hours: float = FULL_TIME_HOURS
    """Usual hours of work a week, in the current or latest job."""
    former_pay: float = 0.0
    """The rate of pay just before the latest change of work, in current dollars a year."""
    former_hours: float = 0.0
    """Usual hours of work a week just before the latest change of work."""

    @property
    def pay(self) -> float:
        """Pay at usual hours in the current or latest job, in current dollars a year."""
        return self.weekly_wage * self.hours * (WEEKS / FULL_TIME_HOURS)

    def pay_as(self, work: Work) -> float:
        """Find the rate at which the person is earning from one kind of work.

        Args:
            work: Work as an employee, or self-employment.

        Returns:
            Pay in current dollars a year, or 0 if the person is on leave or not in that work.
        """
        return self.pay if self.work == work and not self.on_leave else 0.0

    wages_this_year = Total(lambda p: p.pay_as(Work.EMPLOYEE))
    """Wages earned as an employee so far this year, in current dollars."""
    profits_this_year = Total(lambda p: p.pay_as(Work.SELF_EMPLOYED))
    """Net income from self-employment so far this year, in current dollars."""


def skewed(rank: float, skew: float) -> float:
    """Tukey's g transform, which keeps the order and the median."""
    return math.expm1(skew * rank) / skew if skew else rank


class Earnings(Module):
    """Wages and income from self-employment. Weekly earnings are drawn again with each new job and
    on its anniversaries, at a rank among similar people that persists.
    """

    defaults = "../data/earnings.yaml"
    accounts = Needs(Accounts)
    economy = Needs(Economy)
    jobs = Needs(Jobs)
    profile = Parameter(
        by=[Sex, Education],
        over=[AGE],
        minimum=0,
        beyond="hold",
        unit="ratio",
        doc="Full-time earnings relative to average earnings, by sex, education and age, before "
        "the other factors and shifts.",
    )
    level = Parameter(
        by=[Sex],
        over=[AGE, YEAR],
        minimum=0,
        maximum=3,
        beyond="hold",
        unit="ratio",
        doc="Alignment factor on all earnings, by sex, age and year.",
    )
    moments = Parameter(
        by=[Equation, Moment],
        unit="log scale",
        doc="Base level, spread and skew (Tukey's g) of log weekly earnings, for wages, business "
        "profits and business losses.",
    )
    loading = Parameter(
        by=[Equation],
        unit="ratio",
        doc="Weight with which the shifts in log earnings by age, sex, education, field, province "
        "and immigration apply to wages, business profits and business losses.",
    )
    by_age = Parameter(
        by=[Moment],
        over=[AGE],
        unit="log scale",
        doc="Shift in the level, spread and skew of log weekly earnings, by age.",
    )
    by_sex = Parameter(
        by=[Moment, Sex],
        unit="log scale",
        doc="Shift in the level, spread and skew of log weekly earnings, by sex.",
    )
    by_education = Parameter(
        by=[Moment, Education],
        unit="log scale",
        doc="Shift in the level, spread and skew of log weekly earnings, by level of education.",
    )
    by_field = Parameter(
        by=[Moment],
        over=[FIELD],
        unit="log scale",
        doc="Shift in the level, spread and skew of log weekly earnings, by a post-secondary "
        "graduate's field of study.",
    )
    by_province = Parameter(
        by=[Moment, Province],
        unit="log scale",
        doc="Shift in the level, spread and skew of log weekly earnings, by province.",
    )
    by_arrival = Parameter(
        by=[Moment],
        over=[DURATION],
        unit="log scale",
        doc="Shift in the level, spread and skew of log weekly earnings for people who immigrated "
        "as adults, by years since landing.",
    )
    losses = Number(
        minimum=0,
        maximum=1,
        unit="share",
        doc="Share of years of self-employment in which the business makes a loss.",
    )
    student_wage = Parameter(
        by=[Level, Season],
        minimum=0,
        unit="ratio",
        doc="A student's median wage at full-time hours, relative to average earnings, by level "
        "of study and by term or summer.",
    )
    student_spread = Number(
        minimum=0, unit="log scale", doc="Standard deviation of the log of students' wages."
    )
    lifelong_share = Number(
        minimum=0,
        maximum=1,
        unit="share",
        doc="Share of the variance of a person's earnings rank that is lifelong (talent). The "
        "rest (luck) changes over time.",
    )
    persistence = Number(
        minimum=-1,
        maximum=1,
        unit="correlation",
        doc="Correlation of the changing part of the earnings rank (luck) from one year to the "
        "next in the same job.",
    )
    carry_over = Number(
        minimum=-1,
        maximum=1,
        unit="correlation",
        doc="Correlation of the changing part of the earnings rank (luck) from one job to the "
        "next.",
    )

    @Parameter(by=[Sex, Education, Province, Moment], unit="log scale", basis="assumed")
    def by_group(self) -> Floats:
        """Total shift in the level, spread and skew of log weekly earnings, by sex, education and
        province.
        """
        shifts = self.by_sex.values.T[:, None] + self.by_education.values.T
        return shifts[:, :, None] + self.by_province.values.T

    @starts
    def endow(self, p: Earner) -> None:
        p.luck = draw.normal(0, 1)

    def rank(self, p: Earner) -> float:
        """The person's earnings rank among similar people, as a standard normal score."""
        share = self.lifelong_share
        return math.sqrt(share) * p.talent + math.sqrt(1 - share) * p.luck

    def _moment(self, p: Earner, equation: Equation, moment: Moment) -> float:
        shift = self.by_age[moment, p.age] + self.by_group[p.sex, p.education, p.province, moment]
        if p.education >= Education.COLLEGE:
            shift += self.by_field[moment, p.field]
        if p.born_abroad and p.born + ADULTHOOD < p.arrives <= p.time:
            shift += self.by_arrival[moment, p.time - p.arrives]
        return self.moments[equation, moment] + self.loading[equation] * shift

    def _career_wage(self, p: Earner, equation: Equation) -> float:
        deviation = skewed(self.rank(p), self._moment(p, equation, Moment.SKEW))
        deviation *= self._moment(p, equation, Moment.SPREAD)
        size = math.exp(self._moment(p, equation, Moment.LEVEL) + deviation)
        size *= self.profile[p.sex, p.education, p.age]
        return -size if equation == Equation.LOSS else size

    def _student_wage(self, p: Earner) -> float:
        level = Level.UNIVERSITY if p.programme >= Programme.BACHELOR else Level.COLLEGE
        level = level if p.study == Study.FULL_TIME else Level.SCHOOL
        usual = self.student_wage[level, Season.SUMMER if is_summer(p) else Season.TERM]
        return usual * math.exp(self.student_spread * self.rank(p))

    def potential_wage(self, p: Earner, equation: Equation = Equation.WAGES) -> float:
        """What the person would earn at full time, in current dollars a week, employed or not."""
        student = p.stage == Stage.STUDENT
        relative = self._student_wage(p) if student else self._career_wage(p, equation)
        return relative * self.level[p.sex, p.age, p.time] * self.economy.wages[p.time]

    def _set_wage(self, p: Earner) -> None:
        equation = Equation.WAGES
        if p.work == Work.SELF_EMPLOYED:
            equation = Equation.LOSS if draw.chance(self.losses) else Equation.PROFIT
        p.weekly_wage = self.potential_wage(p, equation)

    @follows(Jobs.change, priority=1)
    def negotiate(self, p: Earner) -> None:
        p.former_pay, p.former_hours = p.pay, p.hours
        if p.employed:
            p.luck = correlated(p.luck, self.carry_over)
            self._set_wage(p)

    @event
    def anniversary(self, p: Earner) -> Wait:
        """A job reaches its anniversary, and its pay is drawn again. Students' jobs have none."""
        return every(p.tenure, 1) if p.employed and p.stage == Stage.CAREER else never()

    @anniversary.happens
    def review(self, p: Earner) -> None:
        p.luck = correlated(p.luck, self.persistence)
        self._set_wage(p)

    @books(FiscalStep.INCOME)
    def report(self, p: Earner) -> None:
        p.receive(Source.WAGES, p.wages_this_year)
        p.receive(Source.SELF_EMPLOYMENT, p.profits_this_year)
        p.wages_this_year = p.profits_this_year = 0.0

    weekly_pay = Table(
        Year(2001, 2025),
        where=lambda p: p.work == Work.EMPLOYEE and not p.on_leave,
        mean=Mean(Headcount(lambda p: p.pay / WEEKS, yearly=0.8)),
        doc="Mean weekly earnings of employees who are not on leave, in October, in current "
        "dollars, by year.",
    )
