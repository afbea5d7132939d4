"""Paying for child care, and its deduction."""

from __future__ import annotations

from eventsim import YEAR, Categories, Module, Needs, Number, Parameter

from ..money.economy import Economy
from ..money.fiscal_year import FiscalStep, books
from ..states import Province
from ..work.earnings import Earner, Earnings

PRESCHOOL_UNTIL, CARE_UNTIL = 7, 13


class Child(Categories):
    PRESCHOOL, AT_SCHOOL = range(2)


def _pays_for_care(p: Earner) -> bool:
    """Care is needed if no parent is at home, and the one who earns less must claim it."""
    other = p.partner
    if other is None:
        return p.claims_for_family
    return other.employed and (p.pay < other.pay or (p.pay == other.pay and p.kin))


class ChildCare(Module):
    """Working parents pay for care, which is consumption."""

    defaults = "../data/child_care.yaml"
    earnings = Needs(Earnings)
    economy = Needs(Economy)
    cost = Parameter(
        by=[Child],
        over=[YEAR],
        minimum=0,
        doc="That for a child, as a share of the claimant's earnings.",
    )
    province_cost = Parameter(by=[Province], over=[YEAR], minimum=0, doc="A factor on it.")
    limit = Parameter(
        by=[Child], over=[YEAR], minimum=0, unit="dollars of 2020", doc="The deduction for a child."
    )
    earnings_limit = Number(minimum=0, maximum=1, doc="The share of earnings that can be deducted.")

    def deduction(
        self, year: int, paid: float, earnings: float, preschool: int, older: int
    ) -> float:
        most = (
            preschool * self.limit[Child.PRESCHOOL, year]
            + older * self.limit[Child.AT_SCHOOL, year]
        )
        return min(paid, most * self.economy.cost_of_living[year], self.earnings_limit * earnings)

    @books(FiscalStep.DEDUCTIONS)
    def pay(self, p: Earner) -> None:
        children = p.children_under(CARE_UNTIL) if p.earnings > 0 else 0
        if children and _pays_for_care(p):
            preschool = p.children_under(PRESCHOOL_UNTIL)
            share = preschool * self.cost[Child.PRESCHOOL, p.time]
            share += (children - preschool) * self.cost[Child.AT_SCHOOL, p.time]
            paid = min(share * self.province_cost[p.province, p.time], 1.0) * p.earnings
            p.spend(paid)
            p.deductions += self.deduction(
                p.year, paid, p.earnings, preschool, children - preschool
            )
