"""Registered retirement savings plans (RRSPs), and the annuities and funds that they become."""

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
    """A lifelong standard normal taste for contributing to an RRSP."""
    room: float = 0.0
    """RRSP contribution room: the most that the person may contribute next year, in current
    dollars.
    """
    rrsp_contribution: float = 0.0
    """The RRSP contribution on the latest yearly statement, in current dollars."""
    converted: bool = False
    """Whether the person's RRSP has been converted to an annuity or a retirement income fund."""
    annuity: float = 0.0
    """The unindexed life annuity bought with the person's RRSP, in current dollars a year."""


class Rrsp(Module):
    """Registered retirement savings plans (RRSPs): yearly contributions and withdrawals, and
    conversion to an annuity or income fund. At death the balance goes untaxed to a partner, or else
    is taxed.
    """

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
        doc="Maximum new RRSP contribution room in a year, by year. In current dollars until "
        "2026, then indexed to wages.",
    )
    earnings_share = Parameter(
        over=[YEAR],
        minimum=0,
        unit="share",
        doc="Share of the previous year's earnings that becomes new RRSP contribution room, by "
        "year.",
    )
    carried_from = Number(
        unit="calendar year",
        doc="The first year whose unused RRSP contribution room is carried forward.",
    )
    contributing = Parameter(
        over=[AGE],
        minimum=0,
        maximum=1,
        unit="probability",
        doc="Yearly probability of contributing to an RRSP, for someone with average earnings and "
        "some contribution room, by age.",
    )
    popularity = Parameter(
        over=[YEAR],
        minimum=0,
        unit="odds ratio",
        doc="Factor on the odds of contributing to an RRSP, by year.",
    )
    earnings_effect = Number(
        unit="elasticity",
        doc="Elasticity of the odds of contributing to an RRSP, with respect to earnings.",
    )
    taste_spread = Number(
        minimum=0,
        unit="log odds",
        doc="Standard deviation between people of the log odds of contributing to an RRSP.",
    )
    usual_share = Number(
        minimum=0,
        unit="share",
        doc="Median RRSP contribution as a share of earnings, for a contributor with an average "
        "taste for RRSPs.",
    )
    taste_effect = Number(
        unit="log scale",
        doc="Rise in the log of an RRSP contribution, for each standard deviation of the person's "
        "taste for contributing.",
    )
    share_spread = Number(
        minimum=0,
        unit="log scale",
        doc="Standard deviation from year to year of the log of a person's RRSP contribution, as "
        "a share of earnings.",
    )
    largest_share = Number(
        minimum=0,
        maximum=1,
        unit="share",
        doc="Largest RRSP contribution in a year, as a share of earnings.",
    )
    withdrawing = Number(
        minimum=0,
        maximum=1,
        unit="probability",
        doc="Probability of a withdrawal from an RRSP, in a year with earnings.",
    )
    withdrawing_in_need = Number(
        minimum=0,
        maximum=1,
        unit="probability",
        doc="Probability of a withdrawal from an RRSP, in a year without earnings.",
    )
    withdrawal = Number(
        minimum=0,
        maximum=1,
        unit="share",
        doc="Share of an RRSP's balance that is taken out in a withdrawal.",
    )
    converting = Number(
        minimum=0,
        maximum=1,
        unit="probability",
        doc="Probability of converting an RRSP to an annuity or income fund, in a year without "
        "earnings from age 65.",
    )
    last_age = Parameter(
        over=[YEAR],
        minimum=0,
        unit="years",
        doc="Age at which an RRSP must be converted to an annuity or income fund, by year.",
    )
    annuities = Parameter(
        over=[YEAR],
        minimum=0,
        maximum=1,
        unit="share",
        doc="Share of people converting an RRSP who buy a life annuity, by year. The rest open an "
        "income fund.",
    )
    minimum_withdrawal = Parameter(
        over=[AGE],
        minimum=0,
        maximum=1,
        beyond="hold",
        unit="share",
        doc="Minimum share of a registered retirement income fund (RRIF) that is paid out each "
        "year, by age on 1 January.",
    )

    def new_room(self, year: int, earnings: float, pension_adjustment: float = 0.0) -> float:
        """Work out the new RRSP contribution room for a year.

        Args:
            year: The calendar year in which the room can first be used.
            earnings: The previous year's earnings, in current dollars.
            pension_adjustment: The value of the previous year's rights in an employer's plan, in
                current dollars.

        Returns:
            The new room, in current dollars, without any that is carried forward.
        """
        most = self.limit[year] * self.economy.wage_indexation[year]
        return max(min(self.earnings_share[year] * earnings, most) - pension_adjustment, 0.0)

    def fund_payment(self, age_at_new_year: float, balance: float) -> float:
        """Work out the minimum yearly payment from a registered retirement income fund.

        Args:
            age_at_new_year: The holder's age in years on 1 January.
            balance: The fund's balance on 1 January, in current dollars.

        Returns:
            The payment, in current dollars.
        """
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
        doc="Number of people who draw on and who contribute to RRSPs, and the total amounts in "
        "current dollars, by year. `spending` is withdrawals, income fund payments and annuities.",
    )
