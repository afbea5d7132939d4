"""Federal income tax: brackets, personal amounts, surtaxes and the Quebec abatement."""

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
    """Federal income tax, assessed at each year's end and at death. People who live abroad at that
    moment pay none.
    """

    defaults = "../data/federal_tax.yaml"
    accounts = Needs(Accounts)
    economy = Needs(Economy)
    thresholds = Parameter(
        by=[Bracket],
        over=[YEAR],
        minimum=0,
        beyond="hold",
        unit="dollars a year",
        doc="Taxable income at which each federal tax bracket starts, by year; after the first "
        "bracket, 0 means that there are no more. In current dollars until 2026, then indexed to "
        "prices.",
    )
    rates = Parameter(
        by=[Bracket],
        over=[YEAR],
        minimum=0,
        maximum=1,
        before="zero",
        after="hold",
        unit="share",
        doc="Marginal rate of federal income tax, by bracket and year.",
    )
    basic_amount = _by_year(
        "Federal basic personal amount, which is also the amount for a dependent spouse, by year. "
        "In current dollars until 2026, then indexed to prices."
    )
    least_basic_amount = _by_year(
        "Federal basic personal amount for the highest incomes, reached at the top of the fourth "
        "bracket, by year. In current dollars until 2026, then indexed to prices."
    )
    age_amount = _by_year(
        "Maximum federal age amount, for people aged 65 and over, by year. In current dollars "
        "until 2026, then indexed to prices."
    )
    age_threshold = _by_year(
        "Net income above which the federal age amount is reduced, by year. In current dollars "
        "until 2026, then indexed to prices."
    )
    age_reduction = _by_year(
        "Federal age amount lost for each dollar of net income above `federal_tax.age_threshold`, "
        "by year.",
        "share",
    )
    pension_amount = _by_year(
        "Maximum federal pension income amount, for private pensions from age 65, by year. In "
        "current dollars, and not indexed."
    )
    employment_amount = _by_year(
        "Maximum federal employment amount, claimed on wages, by year. In current dollars until "
        "2026, then indexed to prices."
    )
    child_amount = _by_year(
        "Federal tax amount (an exemption or the base of a credit) for each child under 18, by "
        "year.",
        "dollars of 2020 a year",
    )
    credits_from = Number(
        unit="calendar year",
        doc="The first year in which federal personal amounts give tax credits at the lowest "
        "rate. Before it they are exemptions from income.",
    )
    surtax = _by_year("Federal surtax, as a share of basic federal tax, by year.", "share")
    high_surtax = _by_year(
        "Federal high-income surtax, as a share of basic federal tax above "
        "`federal_tax.high_surtax_threshold`, by year.",
        "share",
    )
    high_surtax_threshold = Number(
        minimum=0,
        unit="current dollars a year",
        doc="Basic federal tax above which the high-income surtax applies. It is not indexed.",
    )
    abatement = _by_year(
        "Quebec abatement: the share of basic federal tax that residents of Quebec get back, by "
        "year.",
        "share",
    )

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
        """Add up the personal amounts that a person can claim against federal tax.

        Args:
            year: The calendar year.
            net_income: The person's net income for the year, in current dollars.
            age: The person's age in years. The age and pension amounts start at 65.
            wages: The year's wages, in current dollars, for the employment amount.
            pension: The year's private pension income, in current dollars.
            dependant_income: The net income of a spouse, or of a lone parent's child, in current
                dollars. Infinite if there is no such dependant.
            children: The number of children under 18 whom the person claims.

        Returns:
            The total of the amounts, in current dollars, to pass to `tax`.
        """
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
        """Work out a person's federal income tax for a year.

        Args:
            year: The calendar year.
            taxable: Taxable income, in current dollars.
            amounts: The result of `amounts`, plus any CPP/QPP contributions and EI and Quebec
                parental insurance premiums, in current dollars.
            in_quebec: Whether the Quebec abatement applies.

        Returns:
            The tax after personal amounts and with any surtaxes, in current dollars.
        """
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
