"""How much of the rise in spending each trend makes."""

from __future__ import annotations

import numpy as np

from eventsim import Module, Needs, derived_table, prepared
from eventsim.typing import Frame, Tables

from ..common.frames import frame
from .cohorts import by_period, per_head
from .forecast import HealthSpending
from .trends import GROWTHS


class SpendingDecomposition(Module):
    """The forecast is made again with no trend, and with each alone."""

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
        """The rise in spending per head from 1985 to 2050. A trend's is over that with none."""
        dollars = np.array(list(self.rises.values()))
        return frame({"cause": self.rises}, rise=dollars, share=dollars / dollars[-1])
