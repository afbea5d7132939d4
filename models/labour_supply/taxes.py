"""The budget constraint. For other rules, subclass both modules and override `net_income`."""

from __future__ import annotations

import numpy as np

from eventsim import Axis, Module, Number, Parameter, Steps

from .people import Worker

INCOME = Axis("income")


class Taxes(Module):
    """The rules in force. A reform changes these."""

    defaults = "data/taxes.yaml"
    rate = Parameter(over=[INCOME], beyond="hold", doc="The marginal rate of tax.")
    guarantee = Number(minimum=0, unit="dollars a year", doc="The benefit with no other income.")
    taper = Number(minimum=0, doc="The share of other income that is taken off it.")
    credit = Number(minimum=0, unit="dollars a year", doc="A credit for those in work.")
    credit_hours = Number(minimum=0, unit="hours a week", doc="The least work that earns it.")
    credit_limit = Number(minimum=0, unit="dollars a year", doc="The income where it starts to go.")
    credit_taper = Number(minimum=0, doc="The share of further income that is taken off it.")

    @Parameter(over=[INCOME], beyond="hold", unit="dollars a year", basis="assumed")
    def relief(self) -> Steps:
        """What the lower bands save, against paying the marginal rate on all income."""
        [edges] = self.rate.edges
        savings = np.diff(self.rate.values) * edges[1:-1].clip(0)
        return Steps(np.append(0, savings.cumsum()), edges)

    def net_income(self, p: Worker, hours: float) -> float:
        gross = p.gross_income(hours)
        tax = self.rate[gross] * gross - self.relief[gross] if gross > 0 else 0.0
        benefit = max(self.guarantee - self.taper * max(gross, 0.0), 0.0)
        if hours > 0 and hours >= self.credit_hours:
            lost = self.credit_taper * max(gross - self.credit_limit, 0.0)
            benefit += max(self.credit - lost, 0.0)
        return gross - tax + benefit


class StatusQuo(Taxes):
    """The rules under which people chose the hours that they have. A reform leaves these alone."""
