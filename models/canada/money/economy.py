"""Prices and wages, and the indexation of dollar amounts to them."""

from __future__ import annotations

import numpy as np

from eventsim import YEAR, Module, Parameter, Steps

from ...common.arrays import Floats
from ...common.dates import WEEKS
from ..lexis import FIRST_COHORT, LAST_YEAR

DOLLARS_OF = 2020
"""The year of constant dollars."""
LAST_LEGISLATED = 2026
"""The last year of known amounts. Programmes' later amounts are in its dollars, and indexed."""
YEAR_EDGES = np.arange(FIRST_COHORT, LAST_YEAR + 2)


def chained(known: Floats, first: int, growth: Floats) -> Floats:
    """A level for every year: `known` from the year `first` on, and by `growth` on either side."""
    levels, start = np.cumprod(1 + growth), first - FIRST_COHORT
    stop = start + len(known)
    before = levels[:start] * known[0] / levels[start]
    return np.concatenate([before, known, levels[stop:] * known[-1] / levels[stop - 1]])


def _indexation(levels: Floats) -> Steps:
    """The factor on amounts that follow the previous year's level, and are never cut."""
    later = np.maximum.accumulate(levels[LAST_LEGISLATED - 1 - FIRST_COHORT : -1])
    return Steps(later / later[0], YEAR_EDGES[LAST_LEGISLATED - FIRST_COHORT :])


class Economy(Module):
    """Prices and average earnings in every year: observed series, extended back and forward by
    assumed growth. It also gives the factors that index taxes and benefits.
    """

    defaults = "../data/economy.yaml"
    consumer_prices = Parameter(
        over=[YEAR],
        minimum=0,
        unit="index",
        doc="Consumer price index, in the years for which it is observed.",
    )
    weekly_earnings = Parameter(
        over=[YEAR],
        minimum=0,
        unit="current dollars a week",
        doc="Average weekly earnings of employees, in the years for which they are observed.",
    )
    inflation = Parameter(
        over=[YEAR],
        minimum=-0.5,
        unit="per year",
        doc="Growth rate of prices, in the years that `economy.consumer_prices` does not cover.",
    )
    real_wage_growth = Parameter(
        over=[YEAR],
        minimum=-0.5,
        unit="per year",
        doc="Growth rate of average earnings over and above prices, in the years that "
        "`economy.weekly_earnings` does not cover.",
    )

    @Parameter(over=[YEAR], beyond="hold", unit="ratio", basis="assumed")
    def prices(self) -> Steps:
        """Price level by year, relative to 2020. Current dollars over it are dollars of 2020."""
        first, last = map(int, self.consumer_prices.edges[0][[0, -1]])
        known = self.consumer_prices.on(np.arange(first, last + 1))
        levels = chained(known, first, self.inflation.on(YEAR_EDGES))
        return Steps(levels / levels[DOLLARS_OF - FIRST_COHORT], YEAR_EDGES)

    @Parameter(over=[YEAR], beyond="hold", unit="current dollars a week", basis="assumed")
    def wages(self) -> Steps:
        """Average weekly earnings in every year, observed or extended by assumed growth."""
        first, last = map(int, self.weekly_earnings.edges[0][[0, -1]])
        years = np.arange(first, last + 1)
        real = self.weekly_earnings.on(years) / self.prices.on(years)
        levels = chained(real, first, self.real_wage_growth.on(YEAR_EDGES))
        return Steps(levels * self.prices.values, YEAR_EDGES)

    @Parameter(over=[YEAR], beyond="hold", unit="per year", basis="assumed")
    def price_growth(self) -> Steps:
        """Rate of inflation in every year: prices over the previous year's prices, less 1."""
        growth = self.prices.values[1:] / self.prices.values[:-1] - 1
        return Steps(np.append(growth[0], growth), YEAR_EDGES)

    @Parameter(over=[YEAR], beyond="hold", unit="ratio", basis="assumed")
    def cost_of_living(self) -> Steps:
        """Index for amounts given in dollars of 2020, by year. It follows the previous year's
        prices, never falls, and is 1 in 2020.
        """
        levels = np.maximum.accumulate(self.prices.values)
        return Steps(levels[:-1] / levels[DOLLARS_OF - 1 - FIRST_COHORT], YEAR_EDGES[1:])

    @Parameter(over=[YEAR], beyond="hold", unit="ratio", basis="assumed")
    def price_indexation(self) -> Steps:
        """Factor that indexes taxes and benefits to prices after 2026, by year. It is 1 until the
        end of 2026, and never falls.
        """
        return _indexation(self.prices.values)

    @Parameter(over=[YEAR], beyond="hold", unit="ratio", basis="assumed")
    def wage_indexation(self) -> Steps:
        """Factor that indexes ceilings and limits to average earnings after 2026, by year. It is 1
        until the end of 2026, and never falls.
        """
        return _indexation(self.wages.values)

    def yearly_wage(self, time: float) -> float:
        """Average earnings at a date, in current dollars a year."""
        return WEEKS * self.wages[time]
