"""Wealth other than homes and pensions."""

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
    """A standard normal taste for saving."""
    usual_budget: float = math.nan
    """What they have lately had to save or spend, in years of average earnings."""
    saved: float = 0.0
    """In the latest year, apart from returns."""


class Saving(Module):
    """People save a share of their budget until 64, and then draw on it."""

    defaults = "../data/saving.yaml"
    accounts = Needs(Accounts)
    economy = Needs(Economy)
    markets = Needs(Markets)
    rate = Parameter(over=[AGE], doc="The share that is saved from a usual budget.")
    level = Number(minimum=0, doc="A factor on it.")
    reference_budget = Number(minimum=0.01, unit="years of average earnings", doc="That budget.")
    budget_effect = Number(doc="The rise in the share with the log of the budget.")
    taste_spread = Number(minimum=0, doc="Its standard deviation between people.")
    yearly_spread = Number(minimum=0, doc="That between a person's years.")
    highest_rate = Number(minimum=0, maximum=1, doc="The most that is saved.")
    smoothing = Number(minimum=0, maximum=1, doc="The share of a change in budget that is saved.")
    habit = Number(minimum=0, maximum=1, doc="The share of the usual budget that lasts a year.")
    vehicle_buying = Number(minimum=0, maximum=1, doc="The yearly chance of buying a vehicle.")
    vehicle_cost = Number(minimum=0, doc="Its cost, as a share of the usual budget.")
    drawdown = Parameter(over=[AGE], minimum=0, maximum=1, doc="The share drawn yearly from 65.")
    repayment = Number(minimum=0, maximum=1, doc="The least share of a budget that goes to debts.")
    debt_premium = Number(minimum=0, doc="The interest on them, above that on savings.")
    small_holding = Number(
        minimum=0, unit="years of average earnings", doc="Less than this is held at low risk."
    )
    gains_taxed = Parameter(
        over=[YEAR], minimum=0, maximum=1, doc="The share of a year's capital gain that is income."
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
        doc="The share of residents who add nothing to their other wealth in a year.",
    )
