"""Registered retirement savings plans, and the annuities and funds that they become."""

from __future__ import annotations

import math

from eventsim import (
    AGE,
    DEATH,
    YEAR,
    Module,
    Needs,
    Number,
    Parameter,
    Table,
    Year,
    draw,
    follows,
    starts,
)

from ...common.odds import with_odds
from ..lexis import FIRST_FULL_YEAR, LAST_YEAR
from ..money.accounts import Accounts
from ..money.economy import Economy
from ..money.fiscal_year import FiscalStep, FiscalYear, books, over_statements
from ..money.markets import Investor, Markets
from ..money.states import Source

_FIRST_CONVERSION_AGE = 65


class Planholder(Investor):
    foresight: float = 0.0
    """A standard normal taste for contributing."""
    room: float = 0.0
    """What they may contribute next year."""
    rrsp_contribution: float = 0.0
    converted: bool = False
    """From then on, `rrsp` is an income fund."""
    annuity: float = 0.0
    """In dollars a year."""


class Rrsp(Module):
    """Settled at each year's end. It goes untaxed to a widowed partner, or is taxed at death."""

    defaults = "../data/rrsp.yaml"
    accounts = Needs(Accounts)
    economy = Needs(Economy)
    markets = Needs(Markets)
    limit = Parameter(
        over=[YEAR],
        minimum=0,
        before="zero",
        after="hold",
        unit="dollars",
        doc="The most new room in a year. After 2026 it follows wages.",
    )
    earnings_share = Parameter(over=[YEAR], minimum=0, doc="The share of earnings that makes room.")
    carried_from = Number(doc="The first year whose unused room is kept.")
    contributing = Parameter(
        over=[AGE], minimum=0, maximum=1, doc="The yearly chance, at average earnings."
    )
    popularity = Parameter(over=[YEAR], minimum=0, doc="A factor on its odds.")
    earnings_effect = Number(doc="Their elasticity to earnings.")
    taste_spread = Number(minimum=0, doc="The standard deviation of their log between people.")
    usual_share = Number(minimum=0, doc="The median contribution, as a share of earnings.")
    taste_effect = Number(doc="The rise in its log for each unit of taste.")
    share_spread = Number(minimum=0, doc="The standard deviation of its log between years.")
    largest_share = Number(minimum=0, maximum=1, doc="The most.")
    withdrawing = Number(minimum=0, maximum=1, doc="The yearly chance of a withdrawal.")
    withdrawing_in_need = Number(minimum=0, maximum=1, doc="That in a year without earnings.")
    withdrawal = Number(minimum=0, maximum=1, doc="The share that is then taken out.")
    converting = Number(minimum=0, maximum=1, doc="The chance from 65, in a year without earnings.")
    last_age = Parameter(over=[YEAR], minimum=0, unit="years", doc="When it must be converted.")
    annuities = Parameter(over=[YEAR], minimum=0, maximum=1, doc="The share who then buy one.")
    minimum_withdrawal = Parameter(
        over=[AGE], minimum=0, maximum=1, beyond="hold", doc="From a fund, by age at New Year."
    )

    def new_room(self, year: int, earnings: float, pension_adjustment: float = 0.0) -> float:
        """For a year, from the earnings and employer's plan of the year before."""
        most = self.limit[year] * self.economy.wage_indexation[year]
        return max(min(self.earnings_share[year] * earnings, most) - pension_adjustment, 0.0)

    def fund_payment(self, age_at_new_year: float, balance: float) -> float:
        return self.minimum_withdrawal[age_at_new_year] * balance

    @starts
    def endow(self, p: Planholder) -> None:
        p.foresight = draw.normal(0, 1)

    @books(FiscalStep.INCOME)
    def earn_returns(self, p: Planholder) -> None:
        p.rrsp_contribution = 0.0
        p.receive(Source.ANNUITY, p.annuity * p.year_part)
        if p.rrsp > 0:
            if p.converted:
                p.withdraw(self.fund_payment(p.age - p.year_part, p.rrsp) * p.held_for)
            gain = p.rrsp * self.markets.returns[p.risk, p.time] * p.held_for
            p.rrsp += gain
            p.price_changes += gain

    @follows(FiscalYear.closing, priority=int(FiscalStep.DEDUCTIONS))
    def decide(self, p: Planholder) -> None:
        if p.converted:
            return
        idle = p.earnings <= 0
        if not idle:
            self._contribute(p)
        if p.rrsp > 0 and draw.chance(self.withdrawing_in_need if idle else self.withdrawing):
            p.withdraw(self.withdrawal * p.rrsp)
        kept = p.room if p.year >= self.carried_from else 0.0
        p.room = kept + (
            0.0 if idle else self.new_room(p.year + 1, p.earnings, p.pension_adjustment)
        )
        if p.age >= _FIRST_CONVERSION_AGE and (
            p.age >= self.last_age[p.time] or (idle and draw.chance(self.converting))
        ):
            self._convert(p)

    def _contribute(self, p: Planholder) -> None:
        if p.room <= 0:
            return
        relative = p.earnings / self.economy.yearly_wage(p.time)
        odds = math.exp(self.earnings_effect * math.log(relative) + self.taste_spread * p.foresight)
        if draw.chance(with_odds(self.contributing[p.age], odds * self.popularity[p.time])):
            share = self.usual_share * draw.lognormal(
                self.taste_effect * p.foresight, self.share_spread
            )
            p.rrsp_contribution = amount = min(min(share, self.largest_share) * p.earnings, p.room)
            p.rrsp, p.cash, p.room = p.rrsp + amount, p.cash - amount, p.room - amount
            p.deductions += amount

    def _convert(self, p: Planholder) -> None:
        p.converted, p.room = True, 0.0
        if draw.chance(self.annuities[p.time]):
            p.annuity = self.markets.annuity(p.time, p.age, p.rrsp)
            p.outside_transfers -= p.rrsp
            p.rrsp = 0.0

    @follows(DEATH, priority=int(FiscalStep.DEDUCTIONS))
    def wind_up(self, p: Planholder) -> None:
        if p.partner is None:
            p.withdraw(p.rrsp)
        else:
            p.note_gift(p.partner, p.rrsp)
            p.partner.rrsp += p.rrsp
            p.rrsp = 0.0

    rrsp_programme = Table(
        Year(FIRST_FULL_YEAR, LAST_YEAR),
        recipients=over_statements(where=lambda p: p.withdrawn + p.income[Source.ANNUITY] > 0),
        spending=over_statements(lambda p: p.withdrawn + p.income[Source.ANNUITY]),
        contributors=over_statements(where=lambda p: p.rrsp_contribution > 0),
        contributions=over_statements(Planholder.rrsp_contribution),
        doc="In current dollars. Spending is withdrawals and annuities.",
    )
