"""The Old Age Security (OAS) pension, and its clawback from high incomes."""

from __future__ import annotations

import math

from eventsim import (
    YEAR,
    Module,
    Needs,
    Number,
    Parameter,
    Total,
    Wait,
    at_once,
    derived,
    event,
    never,
)

from ..money.accounts import Accounts
from ..money.economy import Economy
from ..money.fiscal_year import FiscalStep, books
from ..money.programmes import programme
from ..money.states import ADULTHOOD, Holder, Levy, Source


class Pensioner(Holder):
    adult_residence = Total(lambda p: p.resident and p.age >= ADULTHOOD)
    """Years lived in Canada from age 18."""
    years_resident: int = 0
    """Whole years lived in Canada from age 18, as counted at the latest year's end or on reaching
    the age for OAS.
    """
    of_pension_age: bool = False
    """Whether the person has reached the age for OAS. It stays true if that age is later raised."""
    oas_share: float = 0.0
    """The person's share of a full OAS pension, fixed by years of residence when it is granted."""

    @derived
    def oas(self) -> float:
        """The Old Age Security pension in pay, before any clawback, in current dollars a year."""
        rules = self.module(Oas)
        if self.oas_share == 0 or not (self.resident or self.years_resident >= rules.for_abroad):
            return 0.0
        return 12 * rules.at_share(self.time, self.age, self.oas_share)

    oas_this_year = Total(oas)
    """Old Age Security pension received so far this year, in current dollars."""


class Oas(Module):
    """Old Age Security (OAS): a public pension earned by years of residence in Canada, and clawed
    back from people with high incomes.
    """

    defaults = "../data/oas.yaml"
    accounts = Needs(Accounts)
    economy = Needs(Economy)
    amount = Parameter(
        over=[YEAR],
        minimum=0,
        before="zero",
        after="hold",
        unit="dollars a month",
        doc="Full Old Age Security (OAS) pension, by year. In current dollars until 2026, then "
        "indexed to prices.",
    )
    age = Parameter(
        over=[YEAR],
        minimum=0,
        unit="years",
        doc="Age of eligibility for Old Age Security, and so for the GIS, by year.",
    )
    increase = Parameter(
        over=[YEAR],
        minimum=0,
        unit="share",
        doc="Share added to the OAS pension from the age `oas.increase_age`, by year.",
    )
    increase_age = Number(
        minimum=0, unit="years", doc="Age from which the OAS pension is raised by `oas.increase`."
    )
    least_residence = Number(
        minimum=0,
        unit="years",
        doc="Residence in Canada from age 18 needed for any OAS pension or Allowance.",
    )
    full_residence = Number(
        minimum=1,
        unit="years",
        doc="Residence in Canada from age 18 needed for a full OAS pension. Less earns a "
        "proportional part.",
    )
    for_abroad = Number(
        minimum=0,
        unit="years",
        doc="Residence in Canada from age 18 needed for the OAS pension to be paid abroad.",
    )
    recovery_threshold = Parameter(
        over=[YEAR],
        minimum=0,
        beyond="hold",
        unit="dollars a year",
        doc="Net income above which the OAS pension is clawed back, by year. In current dollars "
        "until 2026, then indexed to prices.",
    )
    recovery_rate = Parameter(
        over=[YEAR],
        minimum=0,
        maximum=1,
        unit="share",
        doc="OAS pension clawed back for each dollar of net income above "
        "`oas.recovery_threshold`, by year.",
    )

    def full_pension(self, time: float) -> float:
        return self.amount[time] * self.economy.price_indexation[time]

    def share(self, years_resident: float) -> float:
        """The part of a full pension that whole years of residence earn."""
        if years_resident < self.least_residence:
            return 0.0
        return min(math.floor(years_resident) / self.full_residence, 1.0)

    def pension(self, time: float, age: float, years_resident: float) -> float:
        """Work out a person's OAS pension, before any clawback.

        Args:
            time: The date, as a year with a fraction, such as 2022.5.
            age: The person's age in years.
            years_resident: Years lived in Canada from age 18.

        Returns:
            The pension, in current dollars a month. It is 0 for someone who is too young or has too
            few years of residence.
        """
        return (
            self.at_share(time, age, self.share(years_resident)) if age >= self.age[time] else 0.0
        )

    def at_share(self, time: float, age: float, share: float) -> float:
        increase = self.increase[time] if age >= self.increase_age else 0.0
        return self.full_pension(time) * share * (1 + increase)

    def recovery(self, year: int, net_income: float, received: float) -> float:
        """Work out the recovery tax (clawback) on a year's OAS pension.

        Args:
            year: The calendar year.
            net_income: The year's net income, the pension included, in current dollars.
            received: The OAS pension received in the year, in current dollars.

        Returns:
            The amount to repay, in current dollars. It is at most `received`.
        """
        threshold = self.recovery_threshold[year] * self.economy.price_indexation[year]
        return min(self.recovery_rate[year] * max(net_income - threshold, 0.0), received)

    @event
    def coming_of_age(self, p: Pensioner) -> Wait:
        """A person reaches the age for Old Age Security, and is granted a pension if they have
        lived in Canada long enough.
        """
        return at_once() if not p.of_pension_age and p.age >= self.age[p.time] else never()

    @coming_of_age.happens
    def apply(self, p: Pensioner) -> None:
        p.of_pension_age = True
        self._review(p)

    def _review(self, p: Pensioner) -> None:
        """Someone who lacks the years of residence is looked at again at each year's end."""
        p.years_resident = math.floor(p.adult_residence + 1e-6)
        if p.of_pension_age and p.oas_share == 0:
            p.oas_share = self.share(p.years_resident)

    @books(FiscalStep.INCOME)
    def report(self, p: Pensioner) -> None:
        if p.oas_share > 0:
            p.receive(Source.OAS, p.oas_this_year)
            p.oas_this_year = 0.0
        self._review(p)

    @books(FiscalStep.CLAWBACKS)
    def claw_back(self, p: Pensioner) -> None:
        if p.income[Source.OAS] > 0:
            owed = self.recovery(p.year, p.net_income_so_far, p.income[Source.OAS])
            p.remit(Levy.OAS_RECOVERY, owed)
            p.deductions += owed

    oas_programme = programme(Source.OAS, Levy.OAS_RECOVERY, lambda p: p.oas > 0)
