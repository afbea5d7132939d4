"""Wages and income from self-employment."""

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
    """Of the log of weekly earnings."""

    LEVEL, SPREAD, SKEW = range(3)


class Level(Categories):
    SCHOOL, COLLEGE, UNIVERSITY = range(3)


class Season(Categories):
    TERM, SUMMER = range(2)


class Earner(Worker, Holder):
    luck: float = 0.0
    """The standard normal part of their rank that changes. The rest is `talent`."""
    weekly_wage: float = 0.0
    """At full time, in the present or latest job. A loss is negative."""
    hours: float = FULL_TIME_HOURS
    """Usual hours a week."""
    former_pay: float = 0.0
    """With `former_hours`, what they had before the latest change of work."""
    former_hours: float = 0.0

    @property
    def pay(self) -> float:
        """In dollars a year, while they work."""
        return self.weekly_wage * self.hours * (WEEKS / FULL_TIME_HOURS)

    def pay_as(self, work: Work) -> float:
        return self.pay if self.work == work and not self.on_leave else 0.0

    wages_this_year = Total(lambda p: p.pay_as(Work.EMPLOYEE))
    profits_this_year = Total(lambda p: p.pay_as(Work.SELF_EMPLOYED))


def skewed(rank: float, skew: float) -> float:
    """Tukey's g transform, which keeps the order and the median."""
    return math.expm1(skew * rank) / skew if skew else rank


class Earnings(Module):
    """A wage is drawn again with each new job and each anniversary, at a rank that persists."""

    defaults = "../data/earnings.yaml"
    accounts = Needs(Accounts)
    economy = Needs(Economy)
    jobs = Needs(Jobs)
    profile = Parameter(
        by=[Sex, Education],
        over=[AGE],
        minimum=0,
        beyond="hold",
        doc="Earnings relative to the average wage.",
    )
    level = Parameter(
        by=[Sex],
        over=[AGE, YEAR],
        minimum=0,
        maximum=3,
        beyond="hold",
        doc="A factor on all earnings.",
    )
    moments = Parameter(by=[Equation, Moment], doc="Each equation's own terms.")
    loading = Parameter(by=[Equation], doc="How much the shifts that follow count in each.")
    by_age = Parameter(by=[Moment], over=[AGE], doc="Shifts by age.")
    by_sex = Parameter(by=[Moment, Sex], doc="Those by sex.")
    by_education = Parameter(by=[Moment, Education], doc="Those by education.")
    by_field = Parameter(by=[Moment], over=[FIELD], doc="Those by a graduate's field.")
    by_province = Parameter(by=[Moment, Province], doc="Those by province.")
    by_arrival = Parameter(
        by=[Moment], over=[DURATION], doc="Those for people who came as adults, by the time since."
    )
    losses = Number(minimum=0, maximum=1, doc="The share of self-employed years that make a loss.")
    student_wage = Parameter(
        by=[Level, Season], minimum=0, doc="A student's, relative to the average wage."
    )
    student_spread = Number(minimum=0, doc="The standard deviation of its log.")
    lifelong_share = Number(
        minimum=0, maximum=1, doc="The share of the rank's variance that lasts."
    )
    persistence = Number(minimum=-1, maximum=1, doc="That of the rest from year to year in a job.")
    carry_over = Number(minimum=-1, maximum=1, doc="That from one job to the next.")

    @Parameter(by=[Sex, Education, Province, Moment], basis="assumed")
    def by_group(self) -> Floats:
        """The sum of the shifts by sex, education and province."""
        shifts = self.by_sex.values.T[:, None] + self.by_education.values.T
        return shifts[:, :, None] + self.by_province.values.T

    @starts
    def endow(self, p: Earner) -> None:
        p.luck = draw.normal(0, 1)

    def rank(self, p: Earner) -> float:
        """Their standard normal place among people like them."""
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
        """In current dollars a week at full time, whether or not they work."""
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
        doc="Employees' earnings in a week of October, in current dollars.",
    )
