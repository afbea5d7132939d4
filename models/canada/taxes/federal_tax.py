"""Federal income tax."""

from __future__ import annotations

import math

from eventsim import YEAR, Needs, Number, Parameter

from ..money.accounts import Accounts
from ..money.economy import Economy
from ..money.fiscal_year import FiscalStep, books
from ..money.programmes import programme
from ..money.states import ADULTHOOD, Holder, Levy, Source
from ..states import Province
from .brackets import Bracket, Schedules

SENIOR = 65


def _by_year(doc: str, unit: str = "dollars a year") -> Parameter:
    return Parameter(over=[YEAR], minimum=0, before="zero", after="hold", unit=unit, doc=doc)


class FederalTax(Schedules):
    """A return at each year's end, and at death. Those abroad then pay none."""

    defaults = "../data/federal_tax.yaml"
    accounts = Needs(Accounts)
    economy = Needs(Economy)
    thresholds = Parameter(
        by=[Bracket],
        over=[YEAR],
        minimum=0,
        beyond="hold",
        unit="dollars a year",
        doc="Where each bracket starts. After the first, 0 means that there are no more.",
    )
    rates = Parameter(
        by=[Bracket],
        over=[YEAR],
        minimum=0,
        maximum=1,
        before="zero",
        after="hold",
        doc="Their rates.",
    )
    basic_amount = _by_year("The personal amount, which is also that for a dependent spouse.")
    least_basic_amount = _by_year("What it falls to across the fourth bracket.")
    age_amount = _by_year("The amount from 65.")
    age_threshold = _by_year("The net income above which it is reduced.")
    age_reduction = _by_year("The rate at which it is.", "")
    pension_amount = _by_year("The most for private pensions from 65. It is not indexed.")
    employment_amount = _by_year("The most for wages.")
    child_amount = _by_year("The amount for each child.", "dollars of 2020 a year")
    credits_from = Number(doc="The year when those amounts became credits, not exemptions.")
    surtax = _by_year("The share that is added to the tax.", "")
    high_surtax = _by_year("A further share of the tax above a threshold.", "")
    high_surtax_threshold = Number(minimum=0, unit="dollars of tax", doc="That threshold.")
    abatement = _by_year("The share of the tax that Quebec's residents get back.", "")

    def bracket(self, year: int, bracket: Bracket, /) -> tuple[float, float]:
        start = self.thresholds[bracket, year] * self.economy.price_indexation[year]
        return start, self.rates[bracket, year]

    def _basic(self, year: int, net_income: float) -> float:
        index = self.economy.price_indexation[year]
        most, low = self.basic_amount[year], self.thresholds[Bracket.FOURTH, year]
        above = net_income / index - low
        if above > 0 and self.thresholds[Bracket.FIFTH, year] > low:
            lost = min(above / (self.thresholds[Bracket.FIFTH, year] - low), 1.0)
            most -= lost * max(most - self.least_basic_amount[year], 0.0)
        return index * most

    def amounts(
        self,
        year: int,
        net_income: float,
        age: float = 40,
        wages: float = 0.0,
        pension: float = 0.0,
        dependant_income: float = math.inf,
        children: int = 0,
    ) -> float:
        """The income that is free of tax. The dependant is a spouse, or a lone parent's child."""
        index, basic = self.economy.price_indexation[year], self._basic(year, net_income)
        total = basic + max(basic - dependant_income, 0.0)
        total += min(wages, self.employment_amount[year] * index)
        if children:
            total += children * self.child_amount[year] * self.economy.cost_of_living[year]
        if age >= SENIOR:
            excess = max(net_income - self.age_threshold[year] * index, 0.0)
            total += max(self.age_amount[year] * index - self.age_reduction[year] * excess, 0.0)
            total += min(pension, self.pension_amount[year])
        return total

    def tax(self, year: int, taxable: float, amounts: float, in_quebec: bool = False) -> float:
        """`amounts` are those above, and payroll contributions."""
        if year < self.credits_from:
            basic = self.on_brackets(year, taxable - amounts)
        else:
            basic = max(
                self.on_brackets(year, taxable) - self.rates[Bracket.FIRST, year] * amounts, 0.0
            )
        surtaxes = self.surtax[year] * basic
        surtaxes += self.high_surtax[year] * max(basic - self.high_surtax_threshold, 0.0)
        return basic + surtaxes - (self.abatement[year] * basic if in_quebec else 0.0)

    @books(FiscalStep.TAXES)
    def assess(self, p: Holder) -> None:
        if p.taxable_income == 0 or not p.resident:
            return
        children, dependant_income = p.children_under(ADULTHOOD), math.inf
        if p.in_couple or children:
            dependant_income = p.spouse_net_income
        # The partner with more income claims the children.
        claims = children if p.net_income >= p.spouse_net_income else 0
        wages = p.income[Source.WAGES]
        pension = p.income[Source.PRIVATE_PENSION] + p.income[Source.ANNUITY] + p.withdrawn
        amounts = self.amounts(
            p.year, p.net_income, p.age, wages, pension, dependant_income, claims
        )
        amounts += p.levies[Levy.CPP] + p.levies[Levy.EI] + p.levies[Levy.QPIP]
        in_quebec = p.province == Province.QC
        p.remit(Levy.FEDERAL_TAX, self.tax(p.year, p.taxable_income, amounts, in_quebec))

    federal_tax_programme = programme(takes=Levy.FEDERAL_TAX)
