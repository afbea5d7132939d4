"""The Canada and Quebec Pension Plans (CPP/QPP): contributions and retirement pensions."""

from __future__ import annotations

import math

from eventsim import (
    AGE,
    Array,
    Categories,
    Needs,
    Parameter,
    Total,
    Wait,
    birthdays,
    derived,
    draw,
    event,
    follows,
    never,
)

from ..money.fiscal_year import FiscalStep, books
from ..money.programmes import programme
from ..money.states import Levy, Source
from ..states import Province
from ..work.earnings import Earner, Earnings
from ..work.jobs import Jobs
from ..work.states import Stage
from .cpp_rules import BEGAN, FIRST_AGE, LAST_AGE, RECORD_LENGTH, CppRules, Plan

REARING_UNTIL = 7


class Activity(Categories):
    NOT_EMPLOYED, EMPLOYED = range(2)


class Contributor(Earner):
    """An earner with a record of contributions to the CPP/QPP, and any pension from it."""

    cpp_record = Array(RECORD_LENGTH, 0.0)
    """The CPP/QPP earnings record: covered earnings as a share of the year's ceiling, for each
    calendar year from that of the 18th birthday.
    """
    cpp_enhanced_record = Array(RECORD_LENGTH, 0.0)
    """The record for the CPP/QPP enhancement: the share of the year's ceiling that it replaces, for
    each calendar year from that of the 18th birthday.
    """
    cpp_rearing = Array(RECORD_LENGTH, False)
    """For each year of the CPP/QPP record, whether the person claimed for a child under 7."""
    cpp_since: float = math.inf
    """The date when the CPP/QPP retirement pension started. Infinite until it has."""
    cpp_base: float = 0.0
    """The base CPP/QPP retirement pension, before the adjustment for age, in dollars of 2020 a
    month.
    """
    cpp_enhanced: float = 0.0
    """The enhanced part of the CPP/QPP retirement pension, before the adjustment for age, in
    dollars of 2020 a month.
    """
    cpp_adjustment: float = 0.0
    """The factor on the CPP/QPP retirement pension for starting before or after 65. It is 0 until
    the pension starts.
    """
    still_pensionable: float = math.inf
    """Earnings in the year that the CPP/QPP pension starts, up to its start, on which contributions
    are still due, in current dollars. Infinite before the pension starts.
    """
    has_survivor_pension: bool = False
    """Whether the person has been awarded a CPP/QPP survivor's pension, and has not lost it."""
    has_disability_pension: bool = False
    """Whether the person is receiving a CPP/QPP disability pension."""
    room_beside_disability: float = 0.0
    """The most that the base of a CPP/QPP survivor's pension can add to the person's disability
    pension, in dollars of 2020 a month.
    """
    years_on_disability = Total(lambda p: p.has_disability_pension)
    """Years spent so far on a CPP/QPP disability pension."""

    @property
    def cpp_started(self) -> bool:
        """Whether the person's CPP/QPP retirement pension has started."""
        return self.cpp_since < math.inf

    @derived
    def cpp_pension(self) -> float:
        """The CPP/QPP retirement pension being paid, in current dollars a year."""
        if self.cpp_adjustment == 0:
            return 0.0
        index = self.module(Cpp).economy.cost_of_living[self.time]
        return 12 * (self.cpp_base + self.cpp_enhanced) * self.cpp_adjustment * index

    cpp_this_year = Total(cpp_pension)
    """CPP/QPP retirement pension received so far this year, in current dollars."""


def plan_of(p: Earner) -> Plan:
    return Plan.QPP if p.province == Province.QC else Plan.CPP


def _is_in_pay(p: Contributor) -> bool:
    own = p.has_disability_pension or (p.cpp_adjustment > 0 and p.cpp_base > 0)
    return own or p.has_survivor_pension


class Cpp(CppRules):
    """Contributions and retirement pensions under the Canada and Quebec Pension Plans (CPP/QPP).
    People contribute from 18 until their pension starts, on a birthday or as they retire.
    """

    defaults = "../data/cpp.yaml"
    earnings = Needs(Earnings)
    take_up = Parameter(
        by=[Activity],
        over=[AGE],
        minimum=0,
        maximum=1,
        before="zero",
        unit="probability",
        doc="Probability of starting the CPP/QPP retirement pension on a birthday or on retiring, "
        "by whether employed and by age. Everyone starts by 70.",
    )

    def _enter(self, p: Contributor, earnings: float) -> None:
        place = p.year - p.cohort - FIRST_AGE
        if 0 <= place < RECORD_LENGTH:
            p.cpp_record[place] = self.credit(p.year, earnings)
            p.cpp_enhanced_record[place] = self.enhanced_credit(p.year, earnings)
            p.cpp_rearing[place] = p.claims_for_family and p.children_under(REARING_UNTIL) > 0

    @books(FiscalStep.INCOME)
    def report(self, p: Contributor) -> None:
        p.receive(Source.CPP, p.cpp_this_year)
        p.cpp_this_year = 0.0

    @books(FiscalStep.CONTRIBUTIONS)
    def contribute(self, p: Contributor) -> None:
        if p.year < BEGAN or p.age < FIRST_AGE or p.still_pensionable == 0:
            return
        adult_part = min(p.age - FIRST_AGE, 1.0)
        earnings = min(max(p.earnings, 0.0) * adult_part, p.still_pensionable)
        if p.cpp_started:
            p.still_pensionable = 0.0
        else:
            self._enter(p, earnings)
        if earnings > 0:
            share = self.contribution(p.year, earnings, plan_of(p))
            employer = share
            if p.income[Source.SELF_EMPLOYMENT] != 0:
                wages = min(p.income[Source.WAGES] * adult_part, earnings)
                employer = self.contribution(p.year, wages, plan_of(p))
            p.remit(Levy.CPP, 2 * share - employer, employer)

    def value_record(self, p: Contributor) -> None:
        index = self.economy.cost_of_living[p.time]
        record, rearing = p.cpp_record.copy(), p.cpp_rearing.copy()
        base = self.base_pension(p.time, p.born, record, rearing, p.years_on_disability)
        p.cpp_base = base / index
        p.cpp_enhanced = self.enhanced_pension(p.time, p.born, p.cpp_enhanced_record.copy()) / index

    @event
    def birthday(self, p: Contributor) -> Wait:
        """A person old enough for a CPP/QPP retirement pension has a birthday, and may start it."""
        may_start = not p.cpp_started and p.age >= self.earliest_age[plan_of(p), p.time]
        return birthdays(p) if may_start else never()

    @follows(Jobs.change)
    def retire(self, p: Contributor) -> None:
        if p.stage == Stage.RETIRED and not p.cpp_started:
            self.consider(p)

    @birthday.happens
    def consider(self, p: Contributor) -> None:
        if p.has_disability_pension:
            return
        chance = self.take_up[Activity.EMPLOYED if p.employed else Activity.NOT_EMPLOYED, p.age]
        if p.age >= LAST_AGE or draw.chance(chance):
            self.start_pension(p)

    def start_pension(self, p: Contributor) -> None:
        """Start the retirement pension, if the rules allow it at the person's age."""
        adjustment = self.adjustment(p.time, p.age, plan_of(p))
        if p.age >= LAST_AGE or adjustment > 0:
            p.still_pensionable = max(p.wages_this_year + p.profits_this_year, 0.0)
            p.cpp_since, p.cpp_adjustment = p.time, adjustment
            if p.time >= BEGAN:
                self._enter(p, p.still_pensionable)
                self.value_record(p)

    cpp_qpp_programme = programme(Source.CPP, Levy.CPP, _is_in_pay)
