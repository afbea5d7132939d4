"""The cost of child care, and its deduction from income for tax."""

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
    """Child care costs, and their tax deduction. Working parents pay for the care of children under
    13, which counts as consumption.
    """

    defaults = "../data/child_care.yaml"
    earnings = Needs(Earnings)
    economy = Needs(Economy)
    cost = Parameter(
        by=[Child],
        over=[YEAR],
        minimum=0,
        unit="share",
        doc="Cost of care for each child under 7 (`preschool`) or aged 7 to 12 (`at_school`), as "
        "a share of the claiming parent's earnings, by year.",
    )
    province_cost = Parameter(
        by=[Province],
        over=[YEAR],
        minimum=0,
        unit="ratio",
        doc="Factor on the cost of child care, by province and year.",
    )
    limit = Parameter(
        by=[Child],
        over=[YEAR],
        minimum=0,
        unit="dollars of 2020 a year",
        doc="Maximum child care deduction for each child under 7 (`preschool`) or aged 7 to 12 "
        "(`at_school`), by year.",
    )
    earnings_limit = Number(
        minimum=0,
        maximum=1,
        unit="share",
        doc="Maximum child care deduction, as a share of the claiming parent's earnings.",
    )

    def deduction(
        self, year: int, paid: float, earnings: float, preschool: int, older: int
    ) -> float:
        """Work out a parent's tax deduction for child care expenses.

        Args:
            year: The calendar year.
            paid: The year's child care expenses, in current dollars.
            earnings: The claiming parent's earnings for the year, in current dollars.
            preschool: The number of children under 7.
            older: The number of children aged 7 to 12.

        Returns:
            The deduction from income, in current dollars.

        Raises:
            ModelError: If the year is outside the parameters' data, which start in 1872.
        """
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
