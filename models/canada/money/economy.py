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
"""The programmes' later amounts are given in this year's dollars, and indexed."""
YEAR_EDGES = np.arange(FIRST_COHORT, LAST_YEAR + 2)


def chained(known: Floats, first: int, growth: Floats) -> Floats:
    """A level for every year: `known` from the year `first` on, and by `growth` on either side."""
    levels, start = np.cumprod(1 + growth), first - FIRST_COHORT
    stop = start + len(known)
    before = levels[:start] * known[0] / levels[start]
    return np.concatenate([before, known, levels[stop:] * known[-1] / levels[stop - 1]])


def _indexation(levels: Floats) -> Steps:
    """Amounts follow last year's level, and are never cut."""
    later = np.maximum.accumulate(levels[LAST_LEGISLATED - 1 - FIRST_COHORT : -1])
    return Steps(later / later[0], YEAR_EDGES[LAST_LEGISLATED - FIRST_COHORT :])


class Economy(Module):
    """Observed prices and wages, carried back and forward by assumed growth."""

    defaults = "../data/economy.yaml"
    consumer_prices = Parameter(over=[YEAR], minimum=0, doc="The consumer price index, by year.")
    weekly_earnings = Parameter(
        over=[YEAR], minimum=0, unit="dollars a week", doc="Employees' average earnings, by year."
    )
    inflation = Parameter(
        over=[YEAR], minimum=-0.5, unit="per year", doc="The growth of prices in other years."
    )
    real_wage_growth = Parameter(
        over=[YEAR], minimum=-0.5, unit="per year", doc="That of wages, over and above prices."
    )

    @Parameter(over=[YEAR], beyond="hold", basis="assumed")
    def prices(self) -> Steps:
        """The price level, relative to 2020. Divide by it for constant dollars."""
        first, last = map(int, self.consumer_prices.edges[0][[0, -1]])
        known = self.consumer_prices.on(np.arange(first, last + 1))
        levels = chained(known, first, self.inflation.on(YEAR_EDGES))
        return Steps(levels / levels[DOLLARS_OF - FIRST_COHORT], YEAR_EDGES)

    @Parameter(over=[YEAR], beyond="hold", unit="dollars a week", basis="assumed")
    def wages(self) -> Steps:
        """Average earnings."""
        first, last = map(int, self.weekly_earnings.edges[0][[0, -1]])
        years = np.arange(first, last + 1)
        real = self.weekly_earnings.on(years) / self.prices.on(years)
        levels = chained(real, first, self.real_wage_growth.on(YEAR_EDGES))
        return Steps(levels * self.prices.values, YEAR_EDGES)

    @Parameter(over=[YEAR], beyond="hold", unit="per year", basis="assumed")
    def price_growth(self) -> Steps:
        """Each year's prices over the year before's, less 1."""
        growth = self.prices.values[1:] / self.prices.values[:-1] - 1
        return Steps(np.append(growth[0], growth), YEAR_EDGES)

    @Parameter(over=[YEAR], beyond="hold", basis="assumed")
    def cost_of_living(self) -> Steps:
        """What indexed amounts follow: last year's prices, but never down. It is 1 in 2020."""
        levels = np.maximum.accumulate(self.prices.values)
        return Steps(levels[:-1] / levels[DOLLARS_OF - 1 - FIRST_COHORT], YEAR_EDGES[1:])

    @Parameter(over=[YEAR], beyond="hold", basis="assumed")
    def price_indexation(self) -> Steps:
        """The factor on amounts that follow prices. It is 1 until the end of 2026."""
        return _indexation(self.prices.values)

    @Parameter(over=[YEAR], beyond="hold", basis="assumed")
    def wage_indexation(self) -> Steps:
        """The same for those that follow wages."""
        return _indexation(self.wages.values)

    def yearly_wage(self, time: float) -> float:
        """A year of average earnings."""
        return WEEKS * self.wages[time]
