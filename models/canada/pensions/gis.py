"""The Guaranteed Income Supplement (GIS), for Old Age Security pensioners with low incomes."""

from __future__ import annotations

import math

from eventsim import YEAR, Categories, Module, Needs, Number, Parameter, Total, derived

from ..money.economy import Economy
from ..money.fiscal_year import FiscalStep, books
from ..money.programmes import programme
from ..money.states import Levy, Source
from .oas import Oas, Pensioner


class Rate(Categories):
    SINGLE, MARRIED = range(2)


class Spouse(Categories):
    """What a pensioner's spouse or partner receives, which decides the pensioner's rate of GIS."""

    NO_SPOUSE, OAS, ALLOWANCE, NEITHER = range(4)


class Claimant(Pensioner):
    tested_income: float = 0.0
    """The income on which the GIS and the Allowance are tested: last year's taxable income without
    OAS, in current dollars.
    """
    of_allowance_age: bool = False
    """Whether the person has met the conditions of age and residence for the Allowance."""

    @property
    def joint_income(self) -> float:
        """The income of the person and any partner on which the GIS and the Allowance are tested,
        in current dollars a year. A partner who is not simulated is taken to have as much.
        """
        if self.partner is not None:
            return self.tested_income + self.partner.tested_income
        return self.tested_income * (1 + self.in_couple)

    @property
    def spouse_gets(self) -> Spouse:
        """Whether the person's partner gets OAS, the Allowance or neither, which sets the rate of
        GIS. A partner who is not simulated is taken to get OAS.
        """
        other = self.partner
        if other is None:
            return Spouse.OAS if self.in_couple else Spouse.NO_SPOUSE
        if other.oas_share > 0:
            return Spouse.OAS
        early = other.of_allowance_age and not other.of_pension_age
        paid = early and self.time >= self.module(Gis).allowance_from
        return Spouse.ALLOWANCE if paid else Spouse.NEITHER

    @derived
    def gis(self) -> float:
        """The Guaranteed Income Supplement being paid, in current dollars a year."""
        if self.oas_share == 0 or not self.resident:
            return 0.0
        rules = self.module(Gis)
        return 12 * rules.supplement(self.time, self.joint_income, self.spouse_gets, self.oas_share)

    gis_this_year = Total(gis)
    """Guaranteed Income Supplement received so far this year, in current dollars."""


def tested(amount: float, rate: float, income: float) -> float:
    """A monthly amount, less `rate` of a yearly income in whole dollars a month."""
    return max(amount - math.floor(rate * max(income, 0.0) / 12 + 1e-9), 0.0)


def rounded_year(monthly: float) -> float:
    """The income tests take a month's amount up to a multiple of four dollars."""
    return 12 * 4.0 * math.ceil(monthly / 4 - 1e-9)


class Gis(Module):
    """The Guaranteed Income Supplement (GIS), an untaxed benefit for OAS pensioners who live in
    Canada. It is tested on last year's income without OAS, jointly for couples.
    """

    defaults = "../data/gis.yaml"
    economy = Needs(Economy)
    oas = Needs(Oas)
    amount = Parameter(
        by=[Rate],
        over=[YEAR],
        minimum=0,
        before="zero",
        after="hold",
        unit="dollars a month",
        doc="Maximum Guaranteed Income Supplement (GIS) before its top-up, at the single and "
        "married rates, by year. In current dollars until 2026, then indexed to prices.",
    )
    top_up = Parameter(
        by=[Rate],
        over=[YEAR],
        minimum=0,
        before="zero",
        after="hold",
        unit="dollars a month",
        doc="Maximum GIS top-up for the lowest incomes, at the single and married rates, by year. "
        "In current dollars until 2026, then indexed to prices.",
    )
    reduction = Number(
        minimum=0,
        maximum=1,
        unit="share",
        doc="GIS lost for each dollar of income other than OAS. Each partner in a couple loses "
        "half as much for each dollar of joint income.",
    )
    top_up_reduction = Number(
        minimum=0,
        maximum=1,
        unit="share",
        doc="GIS top-up lost for each dollar of income per adult, not counting OAS, above "
        "`gis.top_up_exemption`.",
    )
    top_up_exemption = Number(
        minimum=0,
        unit="current dollars a year",
        doc="Income per adult, not counting OAS, up to which the GIS top-up is paid in full. It "
        "is not indexed.",
    )
    allowance_reduction = Number(
        minimum=0.01,
        maximum=1,
        unit="share",
        doc="Allowance lost for each dollar of income, until the part of the Allowance that "
        "corresponds to OAS is used up.",
    )
    allowance_from = Number(
        unit="calendar year",
        doc="Date from which the spouses and partners of OAS pensioners can receive the Allowance.",
    )

    def maximum(self, time: float, rate: Rate) -> float:
        return self.amount[rate, time] * self.economy.price_indexation[time]

    def topped_up(self, time: float, rate: Rate, income: float, adults: int) -> float:
        amount = self.top_up[rate, time] * self.economy.price_indexation[time]
        return tested(amount, self.top_up_reduction, income / adults - self.top_up_exemption)

    def allowance_exemption(self, time: float) -> float:
        """The income that uses up the part of the Allowance that stands for OAS."""
        return rounded_year(self.oas.full_pension(time) / self.allowance_reduction)

    def supplement(
        self, time: float, income: float, spouse: Spouse = Spouse.NO_SPOUSE, oas_share: float = 1.0
    ) -> float:
        """Work out one pensioner's GIS, with its top-up.

        Args:
            time: The date, as a year with a fraction, such as 2022.5.
            income: Yearly income without OAS, GIS or the Allowance, in current dollars. For a
                couple, the sum of both incomes.
            spouse: What the pensioner's spouse or partner receives, if there is one.
            oas_share: The pensioner's share of a full OAS pension. The maximum GIS rises by the
                part that is missing.

        Returns:
            The supplement, in current dollars a month. It is 0 for someone without OAS.
        """
        single, married = self.maximum(time, Rate.SINGLE), self.maximum(time, Rate.MARRIED)
        if oas_share == 0 or single == 0:
            return 0.0
        full = self.oas.full_pension(time)
        missing, each = (1 - oas_share) * full, self.reduction / 2
        if spouse == Spouse.NO_SPOUSE:
            amount = tested(single + missing, self.reduction, income)
            return amount + self.topped_up(time, Rate.SINGLE, income, 1)
        top_up = self.topped_up(time, Rate.MARRIED, income, 2)
        if spouse == Spouse.OAS:
            return tested(married + missing, each, income) + top_up
        alone = tested(single + missing, each, income - rounded_year(full))
        if spouse == Spouse.NEITHER:
            return alone + self.topped_up(time, Rate.SINGLE, income, 2)
        # It falls no lower than what it will be once the spouse's Allowance has run out.
        exempt = self.allowance_exemption(time)
        least = single + missing - married - each * (exempt - rounded_year(full)) / 12
        return max(tested(married + missing, each, income - exempt) + top_up, min(least, alone))

    @books(FiscalStep.INCOME)
    def report(self, p: Claimant) -> None:
        p.receive(Source.GIS, p.gis_this_year)
        p.gis_this_year = 0.0

    @books(FiscalStep.TAXES)
    def test_income(self, p: Claimant) -> None:
        kept = p.income[Source.OAS] - p.levies[Levy.OAS_RECOVERY]
        p.tested_income = max(round(p.taxable_income - kept), 0)

    gis_programme = programme(Source.GIS, in_pay=lambda p: p.gis > 0)
