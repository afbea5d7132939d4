"""Employment Insurance (EI): premiums and regular benefits."""

from __future__ import annotations

import math

from eventsim import YEAR, Categories, Module, Needs, Number, Parameter, Total, derived, follows

from ...common.dates import WEEKS
from ..money.economy import Economy
from ..money.fiscal_year import FiscalStep, books
from ..money.programmes import programme
from ..money.states import Levy, Source
from ..states import Province
from ..work.earnings import Earner, Earnings
from ..work.jobs import Jobs
from ..work.states import Stage, Work


class Region(Categories):
    """Quebec or the rest of Canada, which differ in EI premiums and in parental benefits."""

    REST_OF_CANADA, QUEBEC = range(2)


def region_of(p: Earner) -> Region:
    return Region.QUEBEC if p.province == Province.QC else Region.REST_OF_CANADA


class Insured(Earner):
    banked_hours: float = 0.0
    """Insurable hours of work in the year up to `banked_at` that no EI claim has used."""
    banked_at: float = -math.inf
    """The date when the person's insurable hours for EI were last counted."""
    claim_starts: float = math.inf
    """The date when regular EI benefits start on the latest claim, after the waiting period."""
    claim_ends: float = -math.inf
    """The date when regular EI benefits run out on the latest claim."""
    weekly_benefit: float = 0.0
    """The regular EI benefit on the latest claim, in current dollars a week."""

    def insured_hours(self, hours: float, tenure: float) -> float:
        """Insurable hours in the past year, given a paid job that has lasted until now."""
        since = self.time - self.banked_at
        return hours * WEEKS * min(tenure, since, 1.0) + self.banked_hours * max(1 - since, 0.0)

    @property
    def on_ei(self) -> bool:
        """Whether the person is receiving regular Employment Insurance benefits."""
        if self.claim_ends < 0 or self.employed or self.on_leave or self.stage != Stage.CAREER:
            return False
        return self.claim_starts <= self.time < self.claim_ends

    @derived
    def ei_benefit(self) -> float:
        """The regular Employment Insurance benefit being paid, in current dollars a year."""
        return WEEKS * self.weekly_benefit if self.on_ei else 0.0

    ei_this_year = Total(ei_benefit)
    """Regular Employment Insurance benefits received so far this year, in current dollars."""


class Ei(Module):
    """Employment Insurance (EI). Employees and employers pay premiums, and a lay-off after enough
    hours of work brings benefits until the next job or the end of the claim.
    """

    defaults = "../data/ei.yaml"
    earnings = Needs(Earnings)
    economy = Needs(Economy)
    insurable_earnings = Parameter(
        over=[YEAR],
        minimum=0,
        before="zero",
        after="hold",
        unit="dollars a year",
        doc="Maximum insurable earnings under Employment Insurance, by year. In current dollars "
        "until 2026, then indexed to wages.",
    )
    premium_rate = Parameter(
        by=[Region],
        over=[YEAR],
        minimum=0,
        beyond="hold",
        unit="share",
        doc="An employee's Employment Insurance premium as a share of insurable earnings, in "
        "Quebec and the rest of Canada, by year.",
    )
    employer_multiple = Number(
        minimum=0,
        unit="ratio",
        doc="The employer's Employment Insurance premium, as a multiple of the employee's.",
    )
    benefit_rate = Parameter(
        over=[YEAR],
        minimum=0,
        unit="share",
        doc="Share of insurable earnings that Employment Insurance benefits replace, by year.",
    )
    least_hours = Parameter(
        over=[YEAR],
        minimum=0,
        unit="hours",
        doc="Insurable hours in the past year needed to qualify for regular Employment Insurance "
        "benefits, by year.",
    )
    hours_for_longest = Number(
        minimum=1,
        unit="hours",
        doc="Insurable hours in the past year that earn the longest regular Employment Insurance "
        "claim.",
    )
    least_weeks = Parameter(
        over=[YEAR],
        minimum=0,
        unit="weeks",
        doc="Length of a regular Employment Insurance claim with just enough hours to qualify, by "
        "year.",
    )
    most_weeks = Parameter(
        over=[YEAR],
        minimum=0,
        unit="weeks",
        doc="Maximum length of a regular Employment Insurance claim, by year.",
    )
    waiting_weeks = Parameter(
        over=[YEAR],
        minimum=0,
        unit="weeks",
        doc="Waiting period between a lay-off and the start of regular Employment Insurance "
        "benefits, by year.",
    )

    def ceiling(self, time: float) -> float:
        return self.insurable_earnings[time] * self.economy.wage_indexation[time]

    def premium(self, year: int, wages: float, region: Region = Region.REST_OF_CANADA) -> float:
        """Work out an employee's EI premium for a year.

        Args:
            year: The calendar year.
            wages: The year's wages, in current dollars.
            region: Quebec or the rest of Canada.

        Returns:
            The employee's own premium, in current dollars.
        """
        return self.premium_rate[region, year] * min(wages, self.ceiling(year))

    def benefit(self, time: float, pay: float) -> float:
        """Work out the weekly EI benefit on a new claim.

        Args:
            time: The date, as a year with a fraction, such as 2022.5.
            pay: The rate of pay in the job that ended, in current dollars a year.

        Returns:
            The benefit, in current dollars a week.
        """
        return self.benefit_rate[time] * min(pay, self.ceiling(time)) / 52

    def weeks(self, time: float, hours: float) -> float:
        """Work out how long a claim for regular EI benefits can last.

        Args:
            time: The date, as a year with a fraction, such as 2022.5.
            hours: Insurable hours of work in the past year.

        Returns:
            The number of weeks, or 0 if the hours are too few to qualify.
        """
        least, shortest = self.least_hours[time], self.least_weeks[time]
        if hours < least:
            return 0.0
        part = (
            1.0
            if hours >= self.hours_for_longest
            else (hours - least) / (self.hours_for_longest - least)
        )
        return shortest + part * (self.most_weeks[time] - shortest)

    @follows(Jobs.change)
    def claim(self, p: Insured) -> None:
        """A claim that has weeks left goes on after a short job."""
        if p.former_work != Work.EMPLOYEE:
            return
        p.banked_hours, p.banked_at = p.insured_hours(p.former_hours, p.former_tenure), p.time
        weeks = self.weeks(p.time, p.banked_hours) if p.laid_off else 0.0
        if weeks > 0:
            p.claim_starts = p.time + self.waiting_weeks[p.time] / WEEKS
            p.claim_ends = p.claim_starts + weeks / WEEKS
            p.weekly_benefit, p.banked_hours = self.benefit(p.time, p.former_pay), 0.0

    @books(FiscalStep.INCOME)
    def report(self, p: Insured) -> None:
        p.receive(Source.EI, p.ei_this_year)
        p.ei_this_year = 0.0

    @books(FiscalStep.CONTRIBUTIONS)
    def contribute(self, p: Insured) -> None:
        if p.income[Source.WAGES] > 0:
            premium = self.premium(p.year, p.income[Source.WAGES], region_of(p))
            p.remit(Levy.EI, premium, self.employer_multiple * premium)

    ei_programme = programme(Source.EI, Levy.EI, lambda p: p.ei_benefit > 0)
