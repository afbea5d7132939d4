"""Refundable federal tax credits: for sales tax and then the GST, and for children until 1992."""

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
    """Refundable federal tax credits: the sales tax or GST credit, and the child tax credit. Each
    is tested on family net income and paid at the year's end, to the woman in a couple.
    """

    defaults = "../data/tax_credits.yaml"
    accounts = Needs(Accounts)
    economy = Needs(Economy)
    adult_amount = _by_year("Maximum sales tax or GST credit for each adult, by year.")
    child_amount = _by_year(
        "Maximum sales tax or GST credit for each child under 18, by year. A lone parent's first "
        "child counts as an adult."
    )
    supplement = _by_year(
        "Maximum supplement to the GST credit for an adult without a partner, by year."
    )
    supplement_threshold = Number(
        minimum=0,
        unit=_DOLLARS,
        doc="Net income above which a single adult without children starts to get the supplement "
        "to the GST credit.",
    )
    supplement_rate = Number(
        minimum=0,
        unit="share",
        doc="Supplement to the GST credit that a single adult without children gains for each "
        "dollar of net income above `tax_credits.supplement_threshold`.",
    )
    threshold = _by_year(
        "Family net income above which the sales tax or GST credit is reduced, by year."
    )
    child_credit = _by_year("Maximum refundable child tax credit for each child under 18, by year.")
    child_credit_threshold = Number(
        minimum=0,
        unit=_DOLLARS,
        doc="Family net income above which the refundable child tax credit is reduced.",
    )
    reduction = Number(
        minimum=0,
        maximum=1,
        unit="share",
        doc="Sales tax or GST credit, and refundable child tax credit, lost for each dollar of "
        "family net income above that credit's threshold.",
    )
    least_age = Number(
        minimum=0,
        unit="years",
        doc="Minimum age to claim the sales tax or GST credit, for someone with no partner or "
        "child.",
    )

    def sales_tax_credit(self, year: int, income: float, adults: int, children: int) -> float:
        """Work out a family's sales tax or GST credit for a year.

        Args:
            year: The calendar year.
            income: The family's net income for the year, in current dollars.
            adults: The number of adults: 1, or 2 for a couple.
            children: The number of children under 18.

        Returns:
            The credit, in current dollars.
        """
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
        """Work out a family's refundable child tax credit for a year.

        Args:
            year: The calendar year.
            income: The family's net income for the year, in current dollars.
            children: The number of children under 18.

        Returns:
            The credit, in current dollars.
        """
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
