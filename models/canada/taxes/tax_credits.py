"""Refundable credits: for sales tax and then the GST, and for children until 1992."""

from __future__ import annotations

from eventsim import YEAR, Module, Needs, Number, Parameter

from ..money.accounts import Accounts
from ..money.economy import Economy
from ..money.fiscal_year import FiscalStep, books
from ..money.programmes import programme
from ..money.states import ADULTHOOD, Holder, Source

_DOLLARS = "dollars of 2020 a year"


def _by_year(doc: str, unit: str = _DOLLARS) -> Parameter:
    return Parameter(over=[YEAR], minimum=0, unit=unit, doc=doc)


class TaxCredits(Module):
    """Each is tested on the family's net income, and paid with the return, to the mother if any."""

    defaults = "../data/tax_credits.yaml"
    accounts = Needs(Accounts)
    economy = Needs(Economy)
    adult_amount = _by_year("The sales tax or GST credit for an adult.")
    child_amount = _by_year("That for a child. A lone parent's first counts as an adult.")
    supplement = _by_year("The most that is added for someone without a partner.")
    supplement_threshold = Number(minimum=0, unit=_DOLLARS, doc="The income at which it starts.")
    supplement_rate = Number(minimum=0, doc="How fast it then rises, unless they have children.")
    threshold = _by_year("The income above which the credit is reduced.")
    child_credit = _by_year("The refundable child tax credit.")
    child_credit_threshold = Number(minimum=0, unit=_DOLLARS, doc="The same for it.")
    reduction = Number(minimum=0, maximum=1, doc="The rate at which each is.")
    least_age = Number(minimum=0, unit="years", doc="For a claim without a partner or child.")

    def sales_tax_credit(self, year: int, income: float, adults: int, children: int) -> float:
        index = self.economy.cost_of_living[year]
        adult, child = self.adult_amount[year], self.child_amount[year]
        most = adults * adult + children * child
        if adults == 1 and children:
            most += adult - child + self.supplement[year]
        elif adults == 1:
            above = max(income / index - self.supplement_threshold, 0.0)
            most += min(self.supplement_rate * above, self.supplement[year])
        return self._tested(most, self.threshold[year], income, index)

    def child_tax_credit(self, year: int, income: float, children: int) -> float:
        most, index = children * self.child_credit[year], self.economy.cost_of_living[year]
        return self._tested(most, self.child_credit_threshold, income, index)

    def _tested(self, most: float, threshold: float, income: float, index: float) -> float:
        return max(most * index - self.reduction * max(income - threshold * index, 0.0), 0.0)

    @books(FiscalStep.TAXES)
    def assess(self, p: Holder) -> None:
        if not (p.alive and p.resident and p.claims_for_family):
            return
        children, income = p.children_under(ADULTHOOD), p.net_income + p.spouse_net_income
        if p.in_couple or children or p.age >= self.least_age:
            credit = self.sales_tax_credit(p.year, income, 1 + p.in_couple, children)
            credit += self.child_tax_credit(p.year, income, children) if children else 0.0
            p.receive(Source.TAX_CREDIT, credit * p.year_part)

    tax_credits_programme = programme(pays=Source.TAX_CREDIT)
