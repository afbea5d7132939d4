"""Interest rates, investment returns and house prices."""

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
    """The risk of the person's investment portfolio, chosen for life: low, medium or high."""


def level_payment(debt: float, interest: float, years: float) -> float:
    """The equal payment, at the end of each of `years`, that pays off a debt with its interest."""
    return debt * interest / (1 - (1 + interest) ** -years) if interest else debt / years


def principal_due(debt: float, interest: float, years: float) -> float:
    """The part of the next level payment on a debt that is not interest."""
    return debt if years <= 1 else level_payment(debt, interest, years) - interest * debt


class Markets(Module):
    """Interest rates, portfolio returns, house prices and annuities. Real rates are assumed, but
    equities earn the Toronto index's return in the years for which it is observed.
    """

    defaults = "../data/markets.yaml"
    economy = Needs(Economy)
    real_interest = Parameter(
        over=[YEAR],
        minimum=-0.5,
        unit="per year",
        doc="Real interest rate on safe savings, by year.",
    )
    real_equity_return = Parameter(
        over=[YEAR],
        minimum=-0.9,
        unit="per year",
        doc="Real total return on equities, in the years that `markets.equity_return` does not "
        "cover.",
    )
    equity_return = Parameter(
        over=[YEAR],
        minimum=-1,
        unit="per year",
        doc="Observed nominal return on equities, dividends included, by year.",
    )
    dividend_yield = Number(
        minimum=0,
        unit="per year",
        doc="Dividend yield: the part of the return on equities that is paid as income, relative "
        "to their value.",
    )
    equity_share = Parameter(
        by=[Risk],
        minimum=0,
        maximum=1,
        unit="share",
        doc="Share of a portfolio that is held in equities, by its level of risk.",
    )
    fees = Parameter(
        by=[Risk],
        minimum=0,
        unit="per year",
        doc="Management fees as a share of a portfolio's value, by its level of risk.",
    )
    portfolios = Shares(
        Risk,
        unit="relative weight",
        doc="Distribution of people over portfolios of low, medium and high risk.",
    )
    house_price = Number(
        minimum=0,
        unit="dollars of 2020",
        doc="Price of a typical home in 2020, before the factor for its province.",
    )
    real_house_growth = Parameter(
        over=[YEAR], minimum=-0.5, unit="per year", doc="Real growth rate of house prices, by year."
    )
    annuity_years = Parameter(
        over=[AGE],
        minimum=1,
        unit="years",
        doc="Number of yearly payments for which a life annuity is priced, by age at purchase.",
    )

    def _nominal(self, real: Floats) -> Floats:
        return (1 + real) * (1 + self.economy.price_growth.values) - 1

    @Parameter(over=[YEAR], beyond="hold", unit="per year", basis="assumed")
    def interest(self) -> Steps:
        """Nominal interest rate on safe savings, by year. It is never negative."""
        return Steps(self._nominal(self.real_interest.on(YEAR_EDGES)).clip(0), YEAR_EDGES)

    def _mixed(self, equities: Floats) -> Steps:
        share = self.equity_share.values[:, None]
        gross = share * equities + (1 - share) * self.interest.values
        return Steps(gross - self.fees.values[:, None], YEAR_EDGES)

    @Parameter(by=[Risk], over=[YEAR], beyond="hold", unit="per year", basis="assumed")
    def returns(self) -> Steps:
        """Nominal total return on a portfolio, net of fees, by level of risk and year."""
        equities = self._nominal(self.real_equity_return.on(YEAR_EDGES))
        first, last = map(int, self.equity_return.edges[0][[0, -1]])
        known = (first <= YEAR_EDGES[:-1]) & (YEAR_EDGES[:-1] < last)
        equities[known] = self.equity_return.on(np.arange(first, last + 1))
        return self._mixed(equities)

    @Parameter(by=[Risk], over=[YEAR], beyond="hold", unit="per year", basis="assumed")
    def yields(self) -> Steps:
        """Interest and dividends on a portfolio, net of fees, by level of risk and year."""
        return self._mixed(np.full(len(YEAR_EDGES) - 1, self.dividend_yield))

    @Parameter(over=[YEAR], beyond="hold", unit="current dollars", basis="assumed")
    def house_prices(self) -> Steps:
        """Price of a typical home, by year, before the factor for its province."""
        growth = self._nominal(self.real_house_growth.on(YEAR_EDGES))
        return Steps(chained(np.array([self.house_price]), DOLLARS_OF, growth), YEAR_EDGES)

    def annuity(self, time: float, age: float, capital: float) -> float:
        """The life annuity that `capital` buys, in dollars a year. It is not indexed."""
        return level_payment(capital, self.interest[time], self.annuity_years[age])

    @starts
    def choose_portfolio(self, p: Investor) -> None:
        p.risk = self.portfolios.draw()
