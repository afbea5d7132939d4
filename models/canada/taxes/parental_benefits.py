"""Maternity and parental benefits, under Employment Insurance (EI) and under Quebec's own plan."""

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
    """The maternity and parental benefit on the latest claim, in current dollars a week."""
    parental_ends: float = -math.inf
    """The date when maternity and parental benefits run out on the latest claim."""

    @derived
    def parental_benefit(self) -> float:
        """The maternity or parental benefit being paid, in current dollars a year."""
        due = self.on_leave and self.resident and self.time < self.parental_ends
        return WEEKS * self.parental_weekly if due else 0.0

    parental_this_year = Total(parental_benefit)
    """Maternity and parental benefits received so far this year, in current dollars."""


class ParentalBenefits(Module):
    """Maternity and parental benefits under Employment Insurance or the Quebec Parental Insurance
    Plan. The mother takes all the weeks while she is away from work, even if she quits.
    """

    defaults = "../data/parental_benefits.yaml"
    economy = Needs(Economy)
    ei = Needs(Ei)
    maternity_weeks = Parameter(
        over=[YEAR],
        minimum=0,
        unit="weeks",
        doc="Maximum length of maternity benefits under Employment Insurance, by year.",
    )
    parental_weeks = Parameter(
        over=[YEAR],
        minimum=0,
        unit="weeks",
        doc="Maximum length of the parental benefits that follow maternity benefits under "
        "Employment Insurance, by year.",
    )
    least_hours = Number(
        minimum=0,
        unit="hours",
        doc="Insurable hours in the past year needed for maternity and parental benefits under "
        "Employment Insurance.",
    )
    quebec_from = Number(
        unit="calendar year",
        doc="Date from which the Quebec Parental Insurance Plan replaces Employment Insurance's "
        "maternity and parental benefits in Quebec. It also covers the self-employed.",
    )
    quebec_weeks = Number(
        minimum=0,
        unit="weeks",
        doc="Maximum length of a mother's benefits under the Quebec Parental Insurance Plan.",
    )
    quebec_rate = Number(
        minimum=0,
        unit="share",
        doc="Average share of insurable earnings that the Quebec Parental Insurance Plan replaces.",
    )
    quebec_ceiling = Number(
        minimum=0,
        unit="ratio",
        doc="Maximum insurable earnings under the Quebec Parental Insurance Plan, relative to the "
        "maximum under Employment Insurance.",
    )
    quebec_premium = Number(
        minimum=0,
        unit="share",
        doc="An employee's premium for the Quebec Parental Insurance Plan, as a share of "
        "insurable earnings. The employer pays `ei.employer_multiple` times as much.",
    )
    quebec_own_account_premium = Number(
        minimum=0,
        unit="share",
        doc="A self-employed person's premium for the Quebec Parental Insurance Plan, as a share "
        "of insurable earnings.",
    )

    def _in_quebecs_plan(self, time: float, region: Region) -> bool:
        return region == Region.QUEBEC and time >= self.quebec_from

    def weeks(self, time: float, hours: float, region: Region = Region.REST_OF_CANADA) -> float:
        """Work out how long a mother's maternity and parental benefits can last.

        Args:
            time: The date, as a year with a fraction, such as 2022.5.
            hours: Insurable hours of work in the past year. Quebec's plan does not ask for any.
            region: Quebec or the rest of Canada.

        Returns:
            The number of weeks, or 0 if she does not qualify.
        """
        if self._in_quebecs_plan(time, region):
            return self.quebec_weeks
        insured = hours >= self.least_hours
        return self.maternity_weeks[time] + self.parental_weeks[time] if insured else 0.0

    def benefit(self, time: float, pay: float, region: Region = Region.REST_OF_CANADA) -> float:
        """Work out the weekly maternity or parental benefit on a new claim.

        Args:
            time: The date, as a year with a fraction, such as 2022.5.
            pay: The rate of pay before the leave, in current dollars a year.
            region: Quebec or the rest of Canada.

        Returns:
            The benefit, in current dollars a week.
        """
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
