"""Maternity and parental benefits: employment insurance's, and Quebec's own plan."""

from __future__ import annotations

import math

from eventsim import YEAR, Module, Needs, Number, Parameter, Total, derived, follows

from ...common.dates import WEEKS
from ..money.economy import Economy
from ..money.fiscal_year import FiscalStep, books
from ..money.programmes import programme
from ..money.states import Levy, Source
from ..work.parental_leave import ParentalLeave
from ..work.states import Work
from .ei import Ei, Insured, Region, region_of


class NewParent(Insured):
    parental_weekly: float = 0.0
    parental_ends: float = -math.inf

    @derived
    def parental_benefit(self) -> float:
        """In dollars a year."""
        due = self.on_leave and self.resident and self.time < self.parental_ends
        return WEEKS * self.parental_weekly if due else 0.0

    parental_this_year = Total(parental_benefit)


class ParentalBenefits(Module):
    """The mother takes all the weeks, for as long as she is away. Quitting makes no difference."""

    defaults = "../data/parental_benefits.yaml"
    economy = Needs(Economy)
    ei = Needs(Ei)
    maternity_weeks = Parameter(over=[YEAR], minimum=0, unit="weeks", doc="Under EI.")
    parental_weeks = Parameter(over=[YEAR], minimum=0, unit="weeks", doc="Those that follow.")
    least_hours = Number(minimum=0, doc="Insured hours in the last year, for either.")
    quebec_from = Number(
        doc="When Quebec's plan took their place. It covers the self-employed too."
    )
    quebec_weeks = Number(minimum=0, unit="weeks", doc="Its length.")
    quebec_rate = Number(minimum=0, doc="The share of insured pay that it replaces, on average.")
    quebec_ceiling = Number(minimum=0, doc="Its insurable earnings, over those of EI.")
    quebec_premium = Number(minimum=0, doc="An employee's rate. Employers pay EI's multiple of it.")
    quebec_own_account_premium = Number(minimum=0, doc="The rate of the self-employed.")

    def _in_quebecs_plan(self, time: float, region: Region) -> bool:
        return region == Region.QUEBEC and time >= self.quebec_from

    def weeks(self, time: float, hours: float, region: Region = Region.REST_OF_CANADA) -> float:
        if self._in_quebecs_plan(time, region):
            return self.quebec_weeks
        insured = hours >= self.least_hours
        return self.maternity_weeks[time] + self.parental_weeks[time] if insured else 0.0

    def benefit(self, time: float, pay: float, region: Region = Region.REST_OF_CANADA) -> float:
        """In dollars a week, for pay in dollars a year."""
        if self._in_quebecs_plan(time, region):
            return self.quebec_rate * min(pay, self.quebec_ceiling * self.ei.ceiling(time)) / 52
        return self.ei.benefit(time, pay)

    @follows(ParentalLeave.start)
    def claim(self, p: NewParent) -> None:
        # A job that she is quitting has ended, but `Jobs.change` is yet to bank its hours.
        quitting = not p.employed and p.tenure == 0
        work, tenure = (p.former_work, p.former_tenure) if quitting else (p.work, p.tenure)
        hours = p.insured_hours(p.hours if work == Work.EMPLOYEE else 0.0, tenure)
        p.parental_weekly = self.benefit(p.time, max(p.pay, 0.0), region_of(p))
        p.parental_ends = p.time + self.weeks(p.time, hours, region_of(p)) / WEEKS
        p.banked_hours, p.banked_at = 0.0, p.time

    @books(FiscalStep.INCOME)
    def report(self, p: NewParent) -> None:
        p.receive(Source.PARENTAL_BENEFIT, p.parental_this_year)
        p.parental_this_year = 0.0

    @books(FiscalStep.CONTRIBUTIONS)
    def contribute(self, p: NewParent) -> None:
        if self._in_quebecs_plan(p.time, region_of(p)):
            ceiling = self.quebec_ceiling * self.ei.ceiling(p.time)
            wages = min(p.income[Source.WAGES], ceiling)
            profit = min(max(p.income[Source.SELF_EMPLOYMENT], 0.0), ceiling - wages)
            premium = self.quebec_premium * wages
            own = premium + self.quebec_own_account_premium * profit
            p.remit(Levy.QPIP, own, self.ei.employer_multiple * premium)

    parental_benefits_programme = programme(
        Source.PARENTAL_BENEFIT, Levy.QPIP, lambda p: p.parental_benefit > 0
    )
