"""Saving and consumer debt: wealth other than homes and pensions."""

from __future__ import annotations

import math

from eventsim import (
    AGE,
    YEAR,
    Age,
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

from ..lexis import LAST_YEAR
from .accounts import Accounts
from .economy import Economy
from .fiscal_year import FiscalStep, FiscalYear, at_year_end, books
from .markets import Investor, Markets, Risk
from .states import Source

LAST_AGE = 65


class Saver(Investor):
    thrift: float = 0.0
    """A lifelong standard normal taste for saving."""
    usual_budget: float = math.nan
    """A moving average of the money that the person has had to save or spend each year, in years of
    average earnings.
    """
    saved: float = 0.0
    """The amount added to savings in the latest year, apart from returns, in current dollars. It is
    negative when savings are drawn down.
    """


class Saving(Module):
    """Saving outside homes and pensions. People under 65 save a share of their budget (the money
    left after taxes and other commitments), and from 65 they draw on their savings.
    """

    defaults = "../data/saving.yaml"
    accounts = Needs(Accounts)
    economy = Needs(Economy)
    markets = Needs(Markets)
    rate = Parameter(
        over=[AGE],
        unit="ratio",
        doc="Relative saving rate under 65, by age. Multiplied by `saving.level`, it gives the "
        "share saved by a person whose budget is `saving.reference_budget`.",
    )
    level = Number(
        minimum=0,
        unit="share",
        doc="Alignment factor on the saving rate: the share saved from a budget of "
        "`saving.reference_budget`, at an age where `saving.rate` is 1.",
    )
    reference_budget = Number(
        minimum=0.01,
        unit="years of average earnings",
        doc="The yearly budget (money left to save or spend) at which the size of the budget "
        "neither raises nor lowers the saving rate.",
    )
    budget_effect = Number(
        unit="share",
        doc="Rise in the saving rate for each unit of the log of a person's budget (money left to "
        "save or spend).",
    )
    taste_spread = Number(
        minimum=0, unit="share", doc="Standard deviation of the saving rate between people."
    )
    yearly_spread = Number(
        minimum=0,
        unit="share",
        doc="Standard deviation of a person's saving rate from year to year.",
    )
    highest_rate = Number(
        minimum=0,
        maximum=1,
        unit="share",
        doc="Highest share of a year's budget (money left to save or spend) that a person saves.",
    )
    smoothing = Number(
        minimum=0,
        maximum=1,
        unit="share",
        doc="Share of the gap between this year's money to save or spend and its moving average "
        "that is saved, or drawn from savings if the gap is negative, under age 65.",
    )
    habit = Number(
        minimum=0,
        maximum=1,
        unit="share",
        doc="Weight of the past in a person's usual budget, a moving average of the money left to "
        "save or spend each year.",
    )
    vehicle_buying = Number(
        minimum=0,
        maximum=1,
        unit="probability",
        doc="Yearly probability that a person under 65 buys a vehicle, which reduces that year's "
        "saving.",
    )
    vehicle_cost = Number(
        minimum=0,
        unit="share",
        doc="Cost of a vehicle, as a share of the buyer's usual yearly budget.",
    )
    drawdown = Parameter(
        over=[AGE],
        minimum=0,
        maximum=1,
        unit="share",
        doc="Share of savings outside homes and pensions that is spent each year from age 65, by "
        "age.",
    )
    repayment = Number(
        minimum=0,
        maximum=1,
        unit="share",
        doc="Least share of a year's budget that a person with consumer debt uses to repay it.",
    )
    debt_premium = Number(
        minimum=0,
        unit="per year",
        doc="Interest rate on consumer debt, less the rate on safe savings.",
    )
    small_holding = Number(
        minimum=0,
        unit="years of average earnings",
        doc="Level of savings below which a person holds the low-risk portfolio, whatever their "
        "own choice.",
    )
    gains_taxed = Parameter(
        over=[YEAR],
        minimum=0,
        maximum=1,
        unit="share",
        doc="Share of capital gains that counts as taxable income (the inclusion rate), by year.",
    )

    @starts
    def endow(self, p: Saver) -> None:
        p.thrift = draw.normal(0, 1)

    @books(FiscalStep.INCOME)
    def earn_returns(self, p: Saver) -> None:
        """Interest and dividends are reinvested. Losses give no relief from tax."""
        held = p.savings * p.held_for
        if held <= 0:
            p.spend(-held * (self.markets.interest[p.time] + self.debt_premium))
            return
        small = p.savings < self.small_holding * self.economy.yearly_wage(p.time)
        risk = Risk.LOW if small else p.risk
        p.receive(Source.INVESTMENT, held * max(self.markets.yields[risk, p.time], 0.0))
        gain = held * self.markets.returns[risk, p.time] - p.income[Source.INVESTMENT]
        p.savings += p.income[Source.INVESTMENT] + gain
        p.cash -= p.income[Source.INVESTMENT]
        p.price_changes += gain
        p.taxable_gains += self.gains_taxed[p.time] * max(gain, 0.0)

    def _wanted(self, p: Saver, budget: float, usual: float, wage: float) -> float:
        if p.age >= LAST_AGE:
            return -self.drawdown[p.age] * p.savings
        relative = max(budget / (wage * self.reference_budget), 0.1)
        rate = self.level * self.rate[p.age] + self.budget_effect * math.log(relative)
        rate += self.taste_spread * p.thrift + draw.normal(0, self.yearly_spread)
        vehicle = self.vehicle_cost * usual if draw.chance(self.vehicle_buying) else 0.0
        return rate * budget + self.smoothing * (budget - usual) - vehicle

    @follows(FiscalYear.settlement, priority=int(FiscalStep.SAVING))
    def save(self, p: Saver) -> None:
        """Nobody borrows by choice. What they do not save, a vehicle too, is consumption."""
        budget, wage = max(p.cash, 0.0), self.economy.yearly_wage(p.time)
        usual = budget if math.isnan(p.usual_budget) else p.usual_budget * wage
        least = min(-p.savings, self.repayment * budget)
        wanted = min(self._wanted(p, budget, usual, wage), self.highest_rate * budget)
        p.saved = max(wanted, least)
        p.savings += p.saved
        p.cash -= p.saved
        p.usual_budget = (self.habit * usual + (1 - self.habit) * budget) / wage

    savers = Table(
        Year(1976, LAST_YEAR, 25, name="period"),
        Age([20, 35, 50, LAST_AGE], name="age_group", margin=True, bounded=True),
        where=lambda p: p.resident and 20 <= p.age < LAST_AGE,
        saving_nothing=at_year_end(where=lambda p: p.saved <= 0) / at_year_end(),
        doc="Share of residents aged 20 to 64 who save nothing in a year outside homes and "
        "pensions, by 25-year period and age group.",
    )
