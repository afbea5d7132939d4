"""Trends in income, medical technology and the wear of health, and what people expect of them."""

from __future__ import annotations

from dataclasses import dataclass, fields, replace

import numpy as np

from ..common.arrays import Floats
from .problem import AGES, FIRST_YEAR, LAST_YEAR, STEP, Conditions

YEARS = np.arange(FIRST_YEAR, LAST_YEAR + STEP * len(AGES), STEP)
"""Every period in which one of the cohorts is alive."""
GROWTHS = {
    "depreciation": "kept_growth",
    "technology": "curative_growth",
    "income": "income_growth",
}


@dataclass(frozen=True, eq=False)
class Trends:
    """Parameters by five-year period. People foresee growth, but no other change."""

    kept_health: Floats
    preventive_effect: Floats
    curative_effect: Floats
    risk_aversion: Floats
    deductible: Floats
    copayment: Floats
    kept_growth: Floats
    curative_growth: Floats
    income_growth: Floats

    def surprises(self, period: int) -> bool:
        series = (getattr(self, each.name) for each in fields(self))
        return any(each[period] != each[period - 1] for each in series)

    def expected(self, period: int, ahead: int = 0) -> Conditions:
        def level(growth: Floats) -> float:
            return float(np.prod(1 + growth[1 : period + 1]) * (1 + growth[period]) ** ahead)

        return Conditions(
            self.kept_health[period] * level(self.kept_growth),
            self.preventive_effect[period],
            self.curative_effect[period] * level(self.curative_growth),
            level(self.income_growth),
            self.risk_aversion[period],
            self.deductible[period],
            self.copayment[period],
        )

    def only(self, *names: str) -> Trends:
        """With no growth but that of the trends named, and no later change to anything else."""
        found = {}
        for each in fields(self):
            values = getattr(self, each.name)
            if each.name not in GROWTHS.values():
                found[each.name] = np.full_like(values, values[0])
            elif each.name not in (GROWTHS[name] for name in names):
                found[each.name] = 0 * values
        return replace(self, **found)
