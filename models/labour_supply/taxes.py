"""Taxes and benefits, which turn hours of work into net income.

For other rules, subclass both modules and override `net_income`.
"""

from __future__ import annotations

import numpy as np

from eventsim import Axis, Module, Number, Parameter, Steps

from .people import Worker

INCOME = Axis("income")


class Taxes(Module):
    """The income tax, guaranteed income and in-work credit in force, which a reform changes."""

    defaults = "data/taxes.yaml"
    rate = Parameter(
        over=[INCOME],
        beyond="hold",
        unit="share",
        doc="Marginal rate of income tax, by band of gross yearly income.",
    )
    guarantee = Number(
        minimum=0,
        unit="dollars a year",
        doc="Guaranteed income: the benefit paid to someone with no other income.",
    )
    taper = Number(
        minimum=0,
        unit="share",
        doc="Withdrawal rate of the guaranteed income: the share of gross income taken off it.",
    )
    credit = Number(
        minimum=0,
        unit="dollars a year",
        doc="Full amount of the in-work credit, paid to people who work enough hours.",
    )
    credit_hours = Number(
        minimum=0,
        unit="hours a week",
        doc="Least weekly hours of work that qualify for the in-work credit.",
    )
    credit_limit = Number(
        minimum=0,
        unit="dollars a year",
        doc="Gross income above which the in-work credit is withdrawn.",
    )
    credit_taper = Number(
        minimum=0,
        unit="share",
        doc="Withdrawal rate of the in-work credit: the share of gross income above `credit_limit` "
        "taken off it.",
    )

    @Parameter(over=[INCOME], beyond="hold", unit="dollars a year", basis="assumed")
    def relief(self) -> Steps:
        """Tax saved by the lower bands' rates, against paying the marginal rate on all income, by
        band of gross income.
        """
        [edges] = self.rate.edges
        savings = np.diff(self.rate.values) * edges[1:-1].clip(0)
        return Steps(np.append(0, savings.cumsum()), edges)

    def net_income(self, p: Worker, hours: float) -> float:
        """A worker's income after tax and benefits. Override it to model other rules.

        Args:
            p: The worker.
            hours: Hours of work a week.

        Returns:
            Net income, in dollars a year.
        """
        gross = p.gross_income(hours)
        tax = self.rate[gross] * gross - self.relief[gross] if gross > 0 else 0.0
        benefit = max(self.guarantee - self.taper * max(gross, 0.0), 0.0)
        if hours > 0 and hours >= self.credit_hours:
            lost = self.credit_taper * max(gross - self.credit_limit, 0.0)
            benefit += max(self.credit - lost, 0.0)
        return gross - tax + benefit


class StatusQuo(Taxes):
    """The taxes and benefits before any reform, under which people first choose their hours."""
