"""An optional response of working hours to taxes and benefits."""

from __future__ import annotations

import math

from eventsim import (
    Array,
    By,
    Headcount,
    Mean,
    Module,
    Needs,
    Number,
    Person,
    Switch,
    Table,
    Year,
    draw,
    follows,
    starts,
)

from ...common.dates import JULY
from ..lexis import LAST_YEAR
from ..money.states import ADULTHOOD
from ..states import Province
from ..taxes.child_benefits import YOUNG_UNTIL, ChildBenefits
from ..taxes.federal_tax import FederalTax
from ..taxes.provincial_tax import ProvincialTax
from ..taxes.tax_credits import TaxCredits
from .earnings import Earner, Earnings
from .hours import Hours
from .jobs import Jobs
from .states import Stage

CHANGES = (-0.3, -0.2, -0.1, 0.0, 0.1, 0.2, 0.3)
"""The choices, as shares of the hours that `hours` drew."""


class Responder(Earner):
    hours_errors = Array(len(CHANGES), 0.0)
    """What each choice is worth to them besides, for life."""
    hours_factor: float = 1.0


class HoursResponse(Module):
    """With each job and anniversary, people in careers choose their hours by a conditional logit.

    Utility is linear in income and quadratic in hours. Whether they work at all does not respond.
    """

    defaults = "../data/hours_response.yaml"
    hours = Needs(Hours)
    federal = Needs(FederalTax)
    provincial = Needs(ProvincialTax)
    credits = Needs(TaxCredits)
    children = Needs(ChildBenefits)
    responds = Switch(doc="Otherwise behaviour is frozen, as without this module.")
    begins = Number(doc="When people start to choose.")
    elasticity = Number(minimum=0, doc="Of hours, to the share of a further dollar that is kept.")
    usual_share = Number(minimum=0.01, doc="The share kept at which hours stay as they were drawn.")
    spread = Number(minimum=0.01, doc="About how far people stray from the best, as a share.")

    @starts
    def dispose(self, p: Responder) -> None:
        for choice in range(len(CHANGES)):
            p.hours_errors[choice] = draw.gumbel()

    def net_income(self, p: Responder, pay: float) -> float:
        """If that were all their income this year, and their partner's stayed as it was."""
        children, young = p.children_under(ADULTHOOD), p.children_under(YOUNG_UNTIL)
        dependant = p.spouse_net_income if p.in_couple or children else math.inf
        amounts = self.federal.amounts(p.year, pay, p.age, pay, 0.0, dependant)
        tax = self.federal.tax(p.year, pay, amounts, p.province == Province.QC)
        tax += self.provincial.tax(p.year, p.province, pay)
        family = pay + p.spouse_net_income
        benefits = self.children.tested(p.time, family, young, children - young)
        benefits += self.credits.sales_tax_credit(p.year, family, 1 + p.in_couple, children)
        return pay - tax + benefits

    def utility(self, change: float, income_over_pay: float) -> float:
        gain = self.elasticity * (income_over_pay / self.usual_share - change)
        return (gain - change**2 / 2) / self.spread**2

    @follows(Earnings.anniversary, priority=1)
    def go_back(self, p: Responder) -> None:
        """To the hours that were drawn, which `hours` may then draw again."""
        p.hours, p.hours_factor = p.hours / p.hours_factor, 1.0

    @follows(Jobs.change, priority=-1)
    @follows(Earnings.anniversary, priority=-1)
    def choose(self, p: Responder) -> None:
        p.hours_factor, pay, most = 1.0, p.pay, -math.inf
        chooses = p.employed and p.stage == Stage.CAREER and p.time >= self.begins and pay > 0
        for choice in range(len(CHANGES) if self.responds and chooses else 0):
            income = self.net_income(p, pay * (1 + CHANGES[choice]))
            worth = self.utility(CHANGES[choice], income / pay) + p.hours_errors[choice]
            if worth > most:
                p.hours_factor, most = 1 + CHANGES[choice], worth
        p.hours *= p.hours_factor

    chosen_hours = Table(
        Year(2020, LAST_YEAR),
        By(Person.sex, margin=True),
        where=lambda p: p.employed and p.stage == Stage.CAREER,
        hours=Mean(Headcount(Earner.hours, yearly=JULY)),
        frozen_hours=Mean(Headcount(lambda p: p.hours / p.hours_factor, yearly=JULY)),
        doc="Weekly hours in careers, beside what they would be with behaviour frozen.",
    )
