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
    """One schedule for each province, indexed to prices in both directions."""

    defaults = "../data/provincial_tax.yaml"
    accounts = Needs(Accounts)
    economy = Needs(Economy)
    thresholds = Parameter(
        by=[Province, Bracket],
        minimum=0,
        unit=_DOLLARS,
        doc="Where each bracket starts. After the first, 0 means that there are no more.",
    )
    rates = Parameter(by=[Province, Bracket], minimum=0, maximum=1, doc="Their rates.")
    basic_amount = Parameter(
        by=[Province], minimum=0, unit=_DOLLARS, doc="What is credited at the lowest rate."
    )
    surtax_thresholds = Parameter(
        by=[Province, Bracket],
        minimum=0,
        unit=_DOLLARS,
        doc="The tax above which each starts, or 0.",
    )
    surtax_rates = Parameter(by=[Province, Bracket], minimum=0, doc="Their rates, which add up.")
    level = Parameter(over=[YEAR], minimum=0, doc="A factor on the tax.")

    @Number(basis="assumed")
    def index_of_schedules(self) -> float:
        """The cost of living in their year."""
        return self.economy.cost_of_living[LAST_LEGISLATED]

    def bracket(self, province: int, bracket: Bracket, /) -> tuple[float, float]:
        return self.thresholds[province, bracket], self.rates[province, bracket]

    def tax(self, year: int, province: Province, taxable: float) -> float:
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
