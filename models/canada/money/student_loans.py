"""Paying for tuition."""

from __future__ import annotations

from eventsim import YEAR, Module, Needs, Number, Parameter, draw, starts

from ..states import Study
from .accounts import Accounts
from .economy import Economy
from .fiscal_year import FiscalStep, books
from .markets import Markets, principal_due
from .states import Holder


class Borrower(Holder):
    need: float = 0.0
    """They borrow in the years when this is below the share who do."""
    tuition_met: float = 0.0
    loan_years: float = 0.0
    """Of repayment that are left."""


class StudentLoans(Module):
    """Borrowers repay once they stop studying. Others pay what they can, and parents the rest."""

    defaults = "../data/student_loans.yaml"
    accounts = Needs(Accounts)
    economy = Needs(Economy)
    markets = Needs(Markets)
    borrowing = Parameter(over=[YEAR], minimum=0, maximum=1, doc="The share who borrow their fees.")
    term = Number(minimum=1, unit="years", doc="Of repayment.")
    premium = Number(minimum=0, doc="The interest then, above that on savings.")

    @starts
    def endow(self, p: Borrower) -> None:
        p.need = draw.uniform(0, 1)

    @books(FiscalStep.DEDUCTIONS)
    def pay(self, p: Borrower) -> None:
        if p.tuition > p.tuition_met:
            fees = (p.tuition - p.tuition_met) * self.economy.prices[p.time]
            p.tuition_met = p.tuition
            if p.need < self.borrowing[p.time]:
                p.student_loan += fees
                p.cash += fees
                p.loan_years = self.term
            p.spend(min(fees, max(p.cash, 0.0)))
        elif p.student_loan > 0 and p.study == Study.NONE:
            rate = self.markets.interest[p.time] + self.premium
            repaid = principal_due(p.student_loan, rate, p.loan_years) * p.year_part
            p.spend(rate * p.student_loan * p.year_part)
            p.student_loan -= repaid
            p.cash -= repaid
            p.loan_years -= 1
