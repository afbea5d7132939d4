"""Splitting the forecast rise in medical spending among the trends that cause it."""

from __future__ import annotations

import numpy as np

from eventsim import Module, Needs, derived_table, prepared
from eventsim.typing import Frame, Tables

from ..common.frames import frame
from .cohorts import by_period, per_head
from .forecast import HealthSpending
from .trends import GROWTHS


class SpendingDecomposition(Module):
    """The part of the rise in medical spending that is due to each trend in `health_spending`.

    The forecast is made again with no trend, and with each of income, technology and the
    depreciation of health alone.
    """

    health_spending = Needs(HealthSpending)

    def _rise(self, *trends: str) -> float:
        own = self.health_spending
        cohorts = own.start.cohorts(own.problem, own.trends.only(*trends))
        spending = per_head(by_period(own.problem, own.start, cohorts), "spending")
        return float(spending[-1] - spending[0])

    @prepared
    def rises(self) -> dict[str, float]:
        spending, ageing = per_head(self.health_spending.totals, "spending"), self._rise()
        parts = {name: self._rise(name) - ageing for name in GROWTHS} | {"no_trend": ageing}
        whole = spending[-1] - spending[0]
        return parts | {"interaction": whole - sum(parts.values()), "all": whole}

    @derived_table
    def decomposition(self, tables: Tables) -> Frame:
        """Rise in medical spending per head from 1985 to 2050, by cause, in 2005 dollars and as a
        share of the whole. A trend's part is what it adds to the rise with no trend.
        """
        dollars = np.array(list(self.rises.values()))
        return frame({"cause": self.rises}, rise=dollars, share=dollars / dollars[-1])
