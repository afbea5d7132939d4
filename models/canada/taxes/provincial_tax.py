"""Provincial and territorial income tax, in brackets."""

from __future__ import annotations

from eventsim import YEAR, Needs, Number, Parameter

from ..money.accounts import Accounts
from ..money.economy import LAST_LEGISLATED, Economy
from ..money.fiscal_year import FiscalStep, books
from ..money.programmes import programme
from ..money.states import Holder, Levy
from ..states import Province
from .brackets import Bracket, Schedules

_DOLLARS = f"dollars of {LAST_LEGISLATED}"


class ProvincialTax(Schedules):
    """Provincial and territorial income tax. Each has one schedule, for 2026, which is indexed to
    prices for earlier and later years.
    """

    defaults = "../data/provincial_tax.yaml"
    accounts = Needs(Accounts)
    economy = Needs(Economy)
    thresholds = Parameter(
        by=[Province, Bracket],
        minimum=0,
        unit=_DOLLARS,
        doc="Taxable income at which each provincial tax bracket starts, by province. After the "
        "first bracket, 0 means that there are no more.",
    )
    rates = Parameter(
        by=[Province, Bracket],
        minimum=0,
        maximum=1,
        unit="share",
        doc="Marginal rate of provincial income tax, by province and bracket.",
    )
    basic_amount = Parameter(
        by=[Province],
        minimum=0,
        unit=_DOLLARS,
        doc="Provincial basic personal amount, which gives a tax credit at the lowest rate, by "
        "province.",
    )
    surtax_thresholds = Parameter(
        by=[Province, Bracket],
        minimum=0,
        unit=_DOLLARS,
        doc="Basic provincial tax above which each provincial surtax applies, by province. A "
        "threshold of 0 means no surtax.",
    )
    surtax_rates = Parameter(
        by=[Province, Bracket],
        minimum=0,
        unit="share",
        doc="Rate of each provincial surtax on the basic tax above its threshold, by province. A "
        "province's surtaxes add up.",
    )
    level = Parameter(
        over=[YEAR], minimum=0, unit="ratio", doc="Factor on all provincial income tax, by year."
    )

    @Number(unit="ratio", basis="assumed")
    def index_of_schedules(self) -> float:
        """Cost of living in 2026, the year of the provincial tax schedules, relative to 2020."""
        return self.economy.cost_of_living[LAST_LEGISLATED]

    def bracket(self, province: int, bracket: Bracket, /) -> tuple[float, float]:
        return self.thresholds[province, bracket], self.rates[province, bracket]

    def tax(self, year: int, province: Province, taxable: float) -> float:
        """Work out a person's provincial or territorial income tax for a year.

        Args:
            year: The calendar year.
            province: The province or territory of residence.
            taxable: Taxable income, in current dollars.

        Returns:
            The tax after the basic personal credit and with any surtaxes, in current dollars.
        """
        index = self.economy.cost_of_living[year] / self.index_of_schedules
        credit = self.rates[province, Bracket.FIRST] * self.basic_amount[province]
        basic = self.on_brackets(province, taxable / index) - credit
        tax = max(basic, 0.0)
        for bracket in Bracket:
            start = self.surtax_thresholds[province, bracket]
            if not 0 < start < basic:
                break
            tax += self.surtax_rates[province, bracket] * (basic - start)
        return tax * index * self.level[year]

    @books(FiscalStep.TAXES)
    def assess(self, p: Holder) -> None:
        if p.taxable_income > 0 and p.resident:
            p.remit(Levy.PROVINCIAL_TAX, self.tax(p.year, p.province, p.taxable_income))

    provincial_tax_programme = programme(takes=Levy.PROVINCIAL_TAX)
