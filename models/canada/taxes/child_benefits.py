"""Family allowances, the Universal Child Care Benefit, and income-tested child benefits."""

from __future__ import annotations

from eventsim import YEAR, Axis, Categories, Module, Needs, Number, Parameter, Total, derived

from ..money.accounts import Accounts
from ..money.economy import Economy
from ..money.fiscal_year import FiscalStep, books
from ..money.programmes import programme
from ..money.states import ADULTHOOD, Holder, Source

CHILDREN = Axis("children")
YOUNG_UNTIL = 6
_DOLLARS = "dollars of 2020 a year"


class Child(Categories):
    YOUNG, OLDER = range(2)


class Tier(Categories):
    FIRST, SECOND = range(2)


class Parent(Holder):
    @property
    def claims_for_children(self) -> bool:
        """Whether the person is a resident who claims benefits for a child under 18."""
        return self.resident and self.claims_for_family and self.children_under(ADULTHOOD) > 0

    @derived
    def family_allowance(self) -> float:
        """The family allowance and Universal Child Care Benefit being paid to the person, in
        current dollars a year.
        """
        if not self.claims_for_children:
            return 0.0
        young, children = self.children_under(YOUNG_UNTIL), self.children_under(ADULTHOOD)
        return self.module(ChildBenefits).universal(self.time, young, children - young)

    @derived
    def child_benefit(self) -> float:
        """The income-tested child benefit being paid to the person, in current dollars a year."""
        if not self.claims_for_children:
            return 0.0
        young, children = self.children_under(YOUNG_UNTIL), self.children_under(ADULTHOOD)
        income = self.net_income + self.spouse_net_income
        return self.module(ChildBenefits).tested(self.time, income, young, children - young)

    family_allowance_this_year = Total(family_allowance)
    """Family allowance and Universal Child Care Benefit received so far this year, in current
    dollars.
    """
    child_benefit_this_year = Total(child_benefit)
    """Income-tested child benefit received so far this year, in current dollars."""


class ChildBenefits(Module):
    """Federal benefits for children under 18: universal, taxable allowances, and a benefit tested
    on last year's family income (the child tax benefit, then the Canada Child Benefit).
    """

    defaults = "../data/child_benefits.yaml"
    accounts = Needs(Accounts)
    economy = Needs(Economy)
    allowance = Parameter(
        over=[YEAR],
        minimum=0,
        unit=_DOLLARS,
        doc="Family allowance for each child under 18, by year.",
    )
    allowance_taxed_from = Number(
        unit="calendar year",
        doc="The first year in which the family allowance counts as taxable income.",
    )
    care_benefit = Parameter(
        by=[Child],
        over=[YEAR],
        minimum=0,
        unit="current dollars a year",
        doc="Universal Child Care Benefit for each child under 6 (`young`) or aged 6 to 17 "
        "(`older`), by year. It is not indexed.",
    )
    amount = Parameter(
        by=[Child],
        over=[YEAR],
        minimum=0,
        unit=_DOLLARS,
        doc="Maximum income-tested child benefit for each child under 6 (`young`) or aged 6 to 17 "
        "(`older`), by year.",
    )
    thresholds = Parameter(
        by=[Tier],
        over=[YEAR],
        minimum=0,
        unit=_DOLLARS,
        doc="Family net incomes at which the first and second rates of reduction of the "
        "income-tested child benefit start, by year.",
    )
    reductions = Parameter(
        by=[Tier],
        over=[CHILDREN, YEAR],
        minimum=0,
        maximum=1,
        after="hold",
        unit="share",
        doc="Income-tested child benefit lost for each dollar of family net income, between the "
        "two thresholds (`first`) and above the second (`second`), by number of children and "
        "year.",
    )

    def universal(self, time: float, young: int, older: int) -> float:
        """Work out a family's family allowance and Universal Child Care Benefit.

        Args:
            time: The date, as a year with a fraction, such as 2022.5.
            young: The number of children under 6.
            older: The number of children aged 6 to 17.

        Returns:
            The sum of both benefits, in current dollars a year.

        Raises:
            ModelError: If the date is outside the parameters' data, which start in 1872.
        """
        care = young * self.care_benefit[Child.YOUNG, time]
        care += older * self.care_benefit[Child.OLDER, time]
        allowance = self.allowance[time]
        return (
            care + (young + older) * allowance * self.economy.cost_of_living[time]
            if allowance
            else care
        )

    def tested(self, time: float, income: float, young: int, older: int) -> float:
        """Work out a family's income-tested child benefit, such as the Canada Child Benefit.

        Args:
            time: The date, as a year with a fraction, such as 2022.5.
            income: The family's net income for the previous year, in current dollars.
            young: The number of children under 6.
            older: The number of children aged 6 to 17.

        Returns:
            The benefit, in current dollars a year.

        Raises:
            ModelError: If the date is outside the parameters' data, which start in 1872.
        """
        most = young * self.amount[Child.YOUNG, time] + older * self.amount[Child.OLDER, time]
        if most == 0:
            return 0.0
        index, children = self.economy.cost_of_living[time], young + older
        first, second = self.thresholds[Tier.FIRST, time], self.thresholds[Tier.SECOND, time]
        real = income / index
        lost = self.reductions[Tier.FIRST, children, time] * max(min(real, second) - first, 0.0)
        lost += self.reductions[Tier.SECOND, children, time] * max(real - second, 0.0)
        return index * max(most - lost, 0.0)

    @books(FiscalStep.INCOME)
    def report(self, p: Parent) -> None:
        p.receive(Source.FAMILY_ALLOWANCE, p.family_allowance_this_year)
        if p.time < self.allowance_taxed_from:
            p.deductions += p.income[Source.FAMILY_ALLOWANCE]
        p.receive(Source.CHILD_BENEFIT, p.child_benefit_this_year)
        p.family_allowance_this_year = p.child_benefit_this_year = 0.0

    family_allowance_programme = programme(pays=Source.FAMILY_ALLOWANCE)
    child_benefit_programme = programme(pays=Source.CHILD_BENEFIT)
