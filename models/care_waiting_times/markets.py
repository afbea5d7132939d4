"""One projected year's market for care, with simpler public accounts than `care_demand` has."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from functools import partial

from ..care_demand.choices import Economy
from ..care_demand.market import Search, excess, search
from ..care_demand.outcomes import Outcome
from ..common.arrays import Floats

_MOST_ROUNDS, _HIGHEST_TAX = 12, 0.99


@dataclass(frozen=True)
class Year:
    outcome: Outcome
    gdp: float
    budget: float
    """What taxes pay for care."""
    residual: float
    clears: bool

    @classmethod
    def of_base(cls, base: Outcome) -> Year:
        return cls(base, base.gdp, base.supply - base.fees, excess(base.demand, base.supply), True)

    @property
    def figures(self) -> dict[str, float]:
        now, economy = self.outcome, self.outcome.economy
        market = {
            "wait": now.wait,
            "users": now.users,
            "care_spending": now.demand,
            "care_share": now.demand / self.gdp,
            "health": now.mean(economy.health.levels[:, None]),
        }
        return {name: each if self.clears else math.nan for name, each in market.items()} | {
            "clears": self.clears,
            "residual": self.residual,
            "gdp": self.gdp,
            "budget": self.budget,
            "budget_share": self.budget / self.gdp,
            "tax_rate": (self.budget + now.pensions) / self.gdp,
            "care_effect": economy.health.care_effect,
            "adults": now.total(1),
            "retired": now.total(economy.retired),
        }


@dataclass(frozen=True, eq=False)
class Market:
    """People expect this year's wage, tax and wait to last. Their hours do not move GDP."""

    economy: Economy
    people: Floats
    base: Outcome
    tolerance: float

    @property
    def gdp(self) -> float:
        hours = self.base.mean(self.base.hours, 1 - self.base.economy.retired)
        return self.economy.wage * hours * float((self.people * (1 - self.economy.retired)).sum())

    def _tax_rate(self, budget: float) -> float:
        pensions = self.economy.pension * float((self.people * self.economy.retired).sum())
        return (budget + pensions) / self.gdp

    def _at(self, wait: float, budget: float) -> Outcome:
        economy = replace(self.economy, tax_rate=min(self._tax_rate(budget), _HIGHEST_TAX))
        solution = economy.solve(wait, past_oldest=self.base.solution.value[-1])
        return Outcome(economy, wait, solution, self.people)

    def _excess(self, outcome: Outcome, budget: float) -> float:
        unpaid = max(self._tax_rate(budget) - _HIGHEST_TAX, 0) * self.gdp
        return excess(outcome.demand, budget - unpaid + outcome.fees)

    def with_budget(self, budget: float, last_wait: float) -> Year:
        at, residual = partial(self._at, budget=budget), partial(self._excess, budget=budget)
        found = search(at, residual, last_wait)
        return Year(found.outcome, self.gdp, budget, found.residual, found.clears(self.tolerance))

    def at_base_wait(self) -> Year:
        """The budget meets demand, which depends a little on the tax that pays for it."""
        budget, tries = self.base.supply, dict[float, Search]()
        while budget not in tries and len(tries) < _MOST_ROUNDS:
            outcome = self._at(self.base.wait, budget)
            tries[budget] = Search(outcome, self._excess(outcome, budget))
            budget = outcome.demand - outcome.fees
        budget, best = min(tries.items(), key=lambda each: abs(each[1].residual))
        clears = abs(best.residual) <= self.tolerance
        return Year(best.outcome, self.gdp, budget, best.residual, clears)
