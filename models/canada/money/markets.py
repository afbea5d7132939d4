"""Interest, returns and house prices."""

from __future__ import annotations

import numpy as np

from eventsim import AGE, YEAR, Categories, Module, Needs, Number, Parameter, Shares, Steps, starts

from ...common.arrays import Floats
from .economy import DOLLARS_OF, YEAR_EDGES, Economy, chained
from .states import Holder


class Risk(Categories):
    LOW, MEDIUM, HIGH = range(3)


class Investor(Holder):
    risk: Risk = Risk.LOW
    """The portfolio that they choose."""


def level_payment(debt: float, interest: float, years: float) -> float:
    """What pays off a debt, at the end of each of so many years."""
    return debt * interest / (1 - (1 + interest) ** -years) if interest else debt / years


def principal_due(debt: float, interest: float, years: float) -> float:
    """The part of the next such payment that is not interest."""
    return debt if years <= 1 else level_payment(debt, interest, years) - interest * debt


class Markets(Module):
    """Real rates are settings. Shares earn the Toronto index's return in the years that have it."""

    defaults = "../data/markets.yaml"
    economy = Needs(Economy)
    real_interest = Parameter(over=[YEAR], minimum=-0.5, doc="The return on safe savings.")
    real_equity_return = Parameter(over=[YEAR], minimum=-0.9, doc="That on shares, in other years.")
    equity_return = Parameter(over=[YEAR], minimum=-1, doc="Their observed return, with dividends.")
    dividend_yield = Number(minimum=0, doc="The part of it that is income.")
    equity_share = Parameter(by=[Risk], minimum=0, maximum=1, doc="Each portfolio's shares.")
    fees = Parameter(by=[Risk], minimum=0, unit="per year", doc="Its fees.")
    portfolios = Shares(Risk, doc="How many choose each.")
    house_price = Number(minimum=0, unit="dollars of 2020", doc="That of a usual home in 2020.")
    real_house_growth = Parameter(over=[YEAR], minimum=-0.5, unit="per year", doc="Its growth.")
    annuity_years = Parameter(
        over=[AGE], minimum=1, unit="years", doc="The length that a life annuity is priced for."
    )

    def _nominal(self, real: Floats) -> Floats:
        return (1 + real) * (1 + self.economy.price_growth.values) - 1

    @Parameter(over=[YEAR], beyond="hold", basis="assumed")
    def interest(self) -> Steps:
        """The nominal rate on safe savings, which is never negative."""
        return Steps(self._nominal(self.real_interest.on(YEAR_EDGES)).clip(0), YEAR_EDGES)

    def _mixed(self, equities: Floats) -> Steps:
        share = self.equity_share.values[:, None]
        gross = share * equities + (1 - share) * self.interest.values
        return Steps(gross - self.fees.values[:, None], YEAR_EDGES)

    @Parameter(by=[Risk], over=[YEAR], beyond="hold", basis="assumed")
    def returns(self) -> Steps:
        """Each portfolio's nominal return, net of fees."""
        equities = self._nominal(self.real_equity_return.on(YEAR_EDGES))
        first, last = map(int, self.equity_return.edges[0][[0, -1]])
        known = (first <= YEAR_EDGES[:-1]) & (YEAR_EDGES[:-1] < last)
        equities[known] = self.equity_return.on(np.arange(first, last + 1))
        return self._mixed(equities)

    @Parameter(by=[Risk], over=[YEAR], beyond="hold", basis="assumed")
    def yields(self) -> Steps:
        """The part of that which is interest and dividends."""
        return self._mixed(np.full(len(YEAR_EDGES) - 1, self.dividend_yield))

    @Parameter(over=[YEAR], beyond="hold", unit="dollars", basis="assumed")
    def house_prices(self) -> Steps:
        """The price of a usual home."""
        growth = self._nominal(self.real_house_growth.on(YEAR_EDGES))
        return Steps(chained(np.array([self.house_price]), DOLLARS_OF, growth), YEAR_EDGES)

    def annuity(self, time: float, age: float, capital: float) -> float:
        """What it buys in dollars a year for life, not indexed."""
        return level_payment(capital, self.interest[time], self.annuity_years[age])

    @starts
    def choose_portfolio(self, p: Investor) -> None:
        p.risk = self.portfolios.draw()
