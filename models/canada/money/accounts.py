"""Opening and balancing each person's yearly statement, to which every programme adds entries."""

from __future__ import annotations

from eventsim import Module, Needs, Number, follows

from ..states import speaks_for_couple
from .economy import Economy
from .fiscal_year import FiscalStep, FiscalYear, books
from .states import Holder, Levy, Source


class Consumer(Holder):
    most_consumption: float = 0.0
    """The cap on consumption in the year of death, in current dollars: the previous year's
    consumption, for the part of the year lived.
    """


class Accounts(Module):
    """Opens and balances each person's yearly statement of income, taxes and spending. Couples pool
    their money, and whatever is not taxed or saved is consumed.
    """

    defaults = "../data/accounts.yaml"
    economy = Needs(Economy)
    credit_limit = Number(
        minimum=0,
        unit="years of average earnings",
        doc="The most consumer debt that a person can carry. Debt beyond it is written off.",
    )

    @books(FiscalStep.OPENING)
    def open_statement(self, p: Consumer) -> None:
        p.year_part, p.closed = min(p.time - p.closed, 1.0), p.time
        if not p.alive:
            p.most_consumption = p.consumption * p.year_part
        for source in range(len(Source)):
            if p.income[source]:
                p.income[source] = 0.0
        for levy in range(len(Levy)):
            if p.levies[levy]:
                p.levies[levy] = p.employer_levies[levy] = 0.0
        p.total_income = p.consumption = p.withdrawn = 0.0
        p.taxable_gains = p.deductions = p.pension_adjustment = 0.0

    @books(FiscalStep.NET_INCOME)
    def add_up(self, p: Holder) -> None:
        p.net_income = p.net_income_so_far
        p.taxable_income = max(
            p.net_income - p.income[Source.GIS] - p.income[Source.ALLOWANCE], 0.0
        )

    @follows(FiscalYear.settlement, priority=int(FiscalStep.POOLING))
    def pool(self, p: Holder) -> None:
        if speaks_for_couple(p):
            p.pool_with_partner()

    @books(FiscalStep.CONSUMPTION)
    def consume(self, p: Consumer) -> None:
        """A shortfall comes out of savings, or is borrowed. Lump sums at death go to the estate."""
        spare = p.cash if p.alive else min(p.cash, p.most_consumption - p.consumption)
        p.spend(max(spare, 0.0))
        p.savings, p.cash = p.savings + p.cash, 0.0
        if p.savings < 0:
            limit = self.credit_limit * self.economy.yearly_wage(p.time)
            written_off = max(-p.savings - limit, 0.0)
            p.savings += written_off
            p.outside_transfers += written_off
