"""The Allowance, an income-tested benefit for the years just before Old Age Security (OAS)."""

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

from ..money.economy import Economy
from ..money.fiscal_year import FiscalStep, books
from ..money.programmes import programme
from ..money.states import Source
from ..states import Legal
from .gis import Claimant, Gis, Rate, tested
from .oas import Oas


class YoungerSpouse(Claimant):
    @derived
    def allowance(self) -> float:
        """The Allowance being paid to a pensioner's partner or a widowed person, in current dollars
        a year. It ends at the age for OAS, on parting, or when a widowed person starts a new union.
        """
        if not self.of_allowance_age or self.of_pension_age or not self.resident:
            return 0.0
        rules = self.module(Allowance)
        if self.partner is not None and self.partner.oas_share > 0:
            return 12 * rules.for_spouse(self.time, self.joint_income)
        widowed = self.legal == Legal.WIDOWED and not self.in_couple
        return 12 * rules.for_survivor(self.time, self.tested_income) if widowed else 0.0

    allowance_this_year = Total(allowance)
    """The Allowance received so far this year, in current dollars."""


class Allowance(Module):
    """The Allowance: an income-tested benefit in place of OAS and GIS, for pensioners' partners and
    widowed people who are a few years too young for OAS.
    """

    defaults = "../data/allowance.yaml"
    economy = Needs(Economy)
    oas = Needs(Oas)
    gis = Needs(Gis)
    years_early = Number(
        minimum=0,
        unit="years",
        doc="Years before the age of eligibility for OAS at which the Allowance can start.",
    )
    survivors_from = Number(
        unit="calendar year",
        doc="Date from which widowed people can receive the Allowance for the Survivor.",
    )
    survivor_amount = Parameter(
        over=[YEAR],
        minimum=0,
        before="zero",
        after="hold",
        unit="dollars a month",
        doc="Maximum of the part of the Allowance for the Survivor that corresponds to the GIS, "
        "before the top-up, by year. In current dollars until 2026, then indexed to prices.",
    )

    def is_eligible(self, time: float, age: float, years_resident: float) -> bool:
        """Test a person's age and residence for the Allowance.

        Args:
            time: The date, as a year with a fraction, such as 2022.5.
            age: The person's age in years.
            years_resident: Years lived in Canada from age 18.

        Returns:
            Whether both conditions are met. Marital status and income are not tested here.
        """
        of_age = self.oas.age[time] - self.years_early <= age < self.oas.age[time]
        return of_age and years_resident >= self.oas.least_residence

    def for_spouse(self, time: float, income: float) -> float:
        """Work out the Allowance for the eligible spouse or partner of an OAS pensioner.

        Args:
            time: The date, as a year with a fraction, such as 2022.5.
            income: The couple's joint yearly income without OAS, GIS or the Allowance, in current
                dollars.

        Returns:
            The Allowance, in current dollars a month.
        """
        if time < self.gis.allowance_from:
            return 0.0
        amount = self._less_income(time, income, self.gis.maximum(time, Rate.MARRIED), 2)
        return amount + self.gis.topped_up(time, Rate.MARRIED, income, 2)

    def for_survivor(self, time: float, income: float) -> float:
        """Work out the Allowance for an eligible widowed person who has no new partner.

        Args:
            time: The date, as a year with a fraction, such as 2022.5.
            income: Yearly income without OAS, GIS or the Allowance, in current dollars.

        Returns:
            The Allowance for the Survivor, in current dollars a month.
        """
        if time < self.survivors_from:
            return 0.0
        supplement = self.survivor_amount[time] * self.economy.price_indexation[time]
        amount = self._less_income(time, income, supplement, 1)
        return amount + self.gis.topped_up(time, Rate.SINGLE, income, 1)

    def _less_income(self, time: float, income: float, supplement: float, adults: int) -> float:
        """The part that stands for OAS goes first, at each four dollars of monthly income."""
        counted = 48 * math.floor(income / 48)
        pension = tested(self.oas.full_pension(time), self.gis.allowance_reduction, counted)
        rest = income - self.gis.allowance_exemption(time)
        return pension + tested(supplement, self.gis.reduction / adults, rest)

    @event
    def coming_of_age(self, p: YoungerSpouse) -> Wait:
        """A person meets the conditions of age and residence for the Allowance. Payment also
        depends on marital status and income.
        """
        if p.of_allowance_age or p.age < self.oas.age[p.time] - self.years_early:
            return never()
        return at_once() if self.is_eligible(p.time, p.age, p.years_resident) else never()

    @coming_of_age.happens
    def apply(self, p: YoungerSpouse) -> None:
        p.of_allowance_age = True

    @books(FiscalStep.INCOME)
    def report(self, p: YoungerSpouse) -> None:
        p.receive(Source.ALLOWANCE, p.allowance_this_year)
        p.allowance_this_year = 0.0

    allowance_programme = programme(Source.ALLOWANCE, in_pay=lambda p: p.allowance > 0)
