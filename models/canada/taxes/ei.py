"""Employment insurance: premiums and regular benefits."""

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
    REST_OF_CANADA, QUEBEC = range(2)


def region_of(p: Earner) -> Region:
    return Region.QUEBEC if p.province == Province.QC else Region.REST_OF_CANADA


class Insured(Earner):
    banked_hours: float = 0.0
    """Unused hours of paid jobs in the year up to `banked_at`."""
    banked_at: float = -math.inf
    claim_starts: float = math.inf
    claim_ends: float = -math.inf
    weekly_benefit: float = 0.0

    def insured_hours(self, hours: float, tenure: float) -> float:
        """In the last year, given a paid job that has lasted until now."""
        since = self.time - self.banked_at
        return hours * WEEKS * min(tenure, since, 1.0) + self.banked_hours * max(1 - since, 0.0)

    @property
    def on_ei(self) -> bool:
        if self.claim_ends < 0 or self.employed or self.on_leave or self.stage != Stage.CAREER:
            return False
        return self.claim_starts <= self.time < self.claim_ends

    @derived
    def ei_benefit(self) -> float:
        """In dollars a year."""
        return WEEKS * self.weekly_benefit if self.on_ei else 0.0

    ei_this_year = Total(ei_benefit)


class Ei(Module):
    """Employees pay premiums. A lay-off after enough hours brings benefits until the next job."""

    defaults = "../data/ei.yaml"
    earnings = Needs(Earnings)
    economy = Needs(Economy)
    insurable_earnings = Parameter(
        over=[YEAR],
        minimum=0,
        before="zero",
        after="hold",
        unit="dollars a year",
        doc="The most that is insured. After 2026 it follows wages.",
    )
    premium_rate = Parameter(
        by=[Region], over=[YEAR], minimum=0, beyond="hold", doc="An employee's."
    )
    employer_multiple = Number(minimum=0, doc="Their employer's, over that.")
    benefit_rate = Parameter(
        over=[YEAR], minimum=0, doc="The share of insured pay that is replaced."
    )
    least_hours = Parameter(over=[YEAR], minimum=0, doc="Those needed in the last year.")
    hours_for_longest = Number(minimum=1, doc="Those that bring the longest claim.")
    least_weeks = Parameter(over=[YEAR], minimum=0, unit="weeks", doc="The shortest.")
    most_weeks = Parameter(over=[YEAR], minimum=0, unit="weeks", doc="The longest.")
    waiting_weeks = Parameter(over=[YEAR], minimum=0, unit="weeks", doc="The wait before it.")

    def ceiling(self, time: float) -> float:
        return self.insurable_earnings[time] * self.economy.wage_indexation[time]

    def premium(self, year: int, wages: float, region: Region = Region.REST_OF_CANADA) -> float:
        return self.premium_rate[region, year] * min(wages, self.ceiling(year))

    def benefit(self, time: float, pay: float) -> float:
        """In dollars a week, for pay in dollars a year."""
        return self.benefit_rate[time] * min(pay, self.ceiling(time)) / 52

    def weeks(self, time: float, hours: float) -> float:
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
