"""Paying post-secondary tuition fees, and student loans."""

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
    """A lifelong uniform draw from 0 to 1. The person borrows for tuition in the years when it is
    below `student_loans.borrowing`.
    """
    tuition_met: float = 0.0
    """The part of the tuition charged so far that the accounts have booked, in dollars of 2020."""
    loan_years: float = 0.0
    """Years of repayment left on the student loan."""


class StudentLoans(Module):
    """Tuition payments and student loans. Borrowers repay once they stop studying; other students
    pay what they can, and their parents are taken to pay the rest.
    """

    defaults = "../data/student_loans.yaml"
    accounts = Needs(Accounts)
    economy = Needs(Economy)
    markets = Needs(Markets)
    borrowing = Parameter(
        over=[YEAR],
        minimum=0,
        maximum=1,
        unit="share",
        doc="Share of post-secondary students who borrow their tuition fees, by year.",
    )
    term = Number(
        minimum=1, unit="years", doc="Time over which a student loan is repaid, once study ends."
    )
    premium = Number(
        minimum=0,
        unit="per year",
        doc="Interest rate on student loans during repayment, less the rate on safe savings.",
    )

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
