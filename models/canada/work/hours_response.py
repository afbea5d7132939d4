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
"""The changes in hours to choose among, as shares of the usual hours that `Hours` drew."""


class Responder(Earner):
    hours_errors = Array(len(CHANGES), 0.0)
    """The person's lifelong random taste (a Gumbel draw) for each of the seven choices of hours."""
    hours_factor: float = 1.0
    """Chosen hours of work relative to the usual hours that were drawn, from 0.7 to 1.3."""


class HoursResponse(Module):
    """Workers choose their hours in response to taxes and benefits, by a conditional logit.

    People in careers choose with each new job and on its anniversaries. Utility is linear in income
    and quadratic in hours. Whether they work at all does not respond.
    """

    defaults = "../data/hours_response.yaml"
    hours = Needs(Hours)
    federal = Needs(FederalTax)
    provincial = Needs(ProvincialTax)
    credits = Needs(TaxCredits)
    children = Needs(ChildBenefits)
    responds = Switch(
        doc="Whether hours of work respond to taxes and benefits. If not, hours stay as they were "
        "drawn."
    )
    begins = Number(
        unit="calendar year",
        doc="Date from which workers choose their hours in response to taxes and benefits.",
    )
    elasticity = Number(
        minimum=0,
        unit="elasticity",
        doc="Elasticity of hours of work to the net-of-tax rate: the share of a further dollar of "
        "pay that is kept after taxes and benefits.",
    )
    usual_share = Number(
        minimum=0.01,
        unit="share",
        doc="Share of a further dollar of pay, kept after taxes and benefits, at which a worker's "
        "best choice is to leave hours as they were drawn.",
    )
    spread = Number(
        minimum=0.01,
        unit="share",
        doc="Approximate standard deviation of chosen hours around the best choice, as a share of "
        "usual hours.",
    )

    @starts
    def dispose(self, p: Responder) -> None:
        for choice in range(len(CHANGES)):
            p.hours_errors[choice] = draw.gumbel()

    def net_income(self, p: Responder, pay: float) -> float:
        """Yearly income after taxes and benefits, if `pay` were the person's only income."""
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
        """Restore the usual hours that were drawn, which `Hours` may then draw again."""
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
        doc="Mean weekly hours of employed people other than students on 1 July, with and without "
        "their response to taxes and benefits, by year and sex.",
    )
