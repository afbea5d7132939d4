"""The life-cycle problem that each cohort solves: how much to spend on medical care, and save.

A state is a chronic flag and a level of health, and a choice is an amount of medical spending.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

import eventsim

from ..common.arrays import Floats

if TYPE_CHECKING:
    from eventsim import Period, Solution

FIRST_YEAR, LAST_YEAR, STEP = 1985, 2050, 5
AGES = np.arange(25, 111, STEP)
CHRONIC = np.array([0.0, 1.0])[:, None, None]
WEALTH_POWER = 3
_WORTHLESS_CONSUMPTION = 10.0


def utility(consumption: float, terms: Floats) -> float:
    bonus, aversion = terms[0], terms[1]
    return float(bonus + consumption ** (1 - aversion) / (1 - aversion))


def consumption_at(marginal: float, terms: Floats) -> float:
    return float(marginal ** (-1 / terms[1]))


@dataclass(frozen=True)
class Conditions:
    """What changes from one period to the next."""

    kept_health: float
    preventive_effect: float
    curative_effect: float
    income_level: float
    risk_aversion: float
    deductible: float
    copayment: float


@dataclass(frozen=True, eq=False)
class Problem:
    full_health: float
    ageing: float
    chronic_loss: float
    survival_scale: float
    survival_power: float
    onset_scale: float
    onset_power: float
    care_power: float
    care_unit: float
    discount_factor: float
    interest: float
    income: Floats
    """By age, in the first year."""
    health_points: int
    wealth_points: int
    spending_points: int
    most_wealth: float
    least_spending: float
    most_spending: float

    @cached_property
    def levels(self) -> Floats:
        return np.linspace(0, self.full_health, self.health_points)

    @cached_property
    def points(self) -> Floats:
        """The grid of wealth, whose points are closer together among the poor."""
        return self.most_wealth * np.linspace(0, 1, self.wealth_points) ** WEALTH_POWER

    @cached_property
    def amounts(self) -> Floats:
        ends = (self.least_spending, self.most_spending)
        return np.append(0, np.geomspace(*ends, self.spending_points - 1))

    def out_of_pocket(self, now: Conditions) -> Floats:
        return self.amounts - (1 - now.copayment) * np.maximum(self.amounts - now.deductible, 0)

    def next_health(self, step: int, now: Conditions, health: ArrayLike) -> Floats:
        """By chronic flag, health and amount spent."""
        before, loss = np.asarray(health, np.float64)[..., None], self.chronic_loss * CHRONIC
        dose = (self.amounts / self.care_unit) ** self.care_power
        gain = (1 - before / self.full_health) * (
            now.preventive_effect + now.curative_effect * loss
        )
        left = now.kept_health * np.exp(-self.ageing * (step + 1)) * before
        return np.asarray(np.clip(left + gain * dose - loss, 0, self.full_health))

    def survival(self, step: int, health: Floats) -> Floats:
        """From the next period's health."""
        chance = -np.expm1(-self.survival_scale * health**self.survival_power)
        return np.asarray(chance * (step + 1 < len(AGES)))

    def onset(self, health: Floats) -> Floats:
        return np.asarray(np.exp(-self.onset_scale * health**self.onset_power))

    def period(self, step: int, now: Conditions) -> Period:
        health = self.next_health(step, now, self.levels)
        ill = np.maximum(self.onset(health), CHRONIC)
        flags = self.survival(step, health)[..., None] * np.stack([1 - ill, ill], axis=-1)
        moves = flags[..., None] * eventsim.LifeCycle.spread(self.levels, health)[..., None, :]
        states, power = 2 * self.health_points, 1 - now.risk_aversion
        bonus = 0 if power > 0 else -(_WORTHLESS_CONSUMPTION**power) / power
        income = self.income[step] * now.income_level - self.out_of_pocket(now)
        return eventsim.Period(
            income, moves.reshape(states, -1, states), (bonus, now.risk_aversion)
        )

    def solve(self, step: int, expected: Sequence[Conditions]) -> Solution:
        """From an age to the last, under the conditions that are expected at each."""
        problem = eventsim.LifeCycle(
            self.points,
            utility,
            discount_factor=self.discount_factor,
            gross_return=(1 + self.interest) ** STEP,
            spending_at=consumption_at,
        )
        return problem.solve([self.period(n, expected[n - step]) for n in range(step, len(AGES))])
