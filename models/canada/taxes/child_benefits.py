"""Family allowances, the child tax benefit, the UCCB and the Canada Child Benefit."""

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
        return self.resident and self.claims_for_family and self.children_under(ADULTHOOD) > 0

    @derived
    def family_allowance(self) -> float:
        """In dollars a year, as is the next. Both change whenever the family does."""
        if not self.claims_for_children:
            return 0.0
        young, children = self.children_under(YOUNG_UNTIL), self.children_under(ADULTHOOD)
        return self.module(ChildBenefits).universal(self.time, young, children - young)

    @derived
    def child_benefit(self) -> float:
        if not self.claims_for_children:
            return 0.0
        young, children = self.children_under(YOUNG_UNTIL), self.children_under(ADULTHOOD)
        income = self.net_income + self.spouse_net_income
        return self.module(ChildBenefits).tested(self.time, income, young, children - young)

    family_allowance_this_year = Total(family_allowance)
    child_benefit_this_year = Total(child_benefit)


class ChildBenefits(Module):
    """A universal benefit that is taxed, and one that is tested on last year's family income."""

    defaults = "../data/child_benefits.yaml"
    accounts = Needs(Accounts)
    economy = Needs(Economy)
    allowance = Parameter(
        over=[YEAR], minimum=0, unit=_DOLLARS, doc="The family allowance for each child."
    )
    allowance_taxed_from = Number(doc="The first year in which it was taxed.")
    care_benefit = Parameter(
        by=[Child],
        over=[YEAR],
        minimum=0,
        unit="dollars a year",
        doc="The universal child care benefit. It is not indexed.",
    )
    amount = Parameter(
        by=[Child], over=[YEAR], minimum=0, unit=_DOLLARS, doc="The tested benefit for each child."
    )
    thresholds = Parameter(
        by=[Tier],
        over=[YEAR],
        minimum=0,
        unit=_DOLLARS,
        doc="The incomes that reductions start at.",
    )
    reductions = Parameter(
        by=[Tier],
        over=[CHILDREN, YEAR],
        minimum=0,
        maximum=1,
        after="hold",
        doc="The rate from each threshold on, by the number of children.",
    )

    def universal(self, time: float, young: int, older: int) -> float:
        """In dollars a year, for children under 6 and from 6 to 17."""
        care = young * self.care_benefit[Child.YOUNG, time]
        care += older * self.care_benefit[Child.OLDER, time]
        allowance = self.allowance[time]
        return (
            care + (young + older) * allowance * self.economy.cost_of_living[time]
            if allowance
            else care
        )

    def tested(self, time: float, income: float, young: int, older: int) -> float:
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
