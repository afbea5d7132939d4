"""A population's use of care, work and taxes at a given waiting time, without simulation."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

import eventsim

from ..common.arrays import Floats
from .choices import Economy
from .health import AGES, YOUNGEST

if TYPE_CHECKING:
    from eventsim import Solution

SHORTEST_WAIT = 1e-9
"""A wait so short that it keeps away only the people to whom care does no good."""


@dataclass(frozen=True, eq=False)
class Outcome:
    """A population and its choices at one wait. Arrays are by age, level of health and savings."""

    economy: Economy
    wait: float
    solution: Solution
    people: Floats

    @classmethod
    def of_survey(cls, economy: Economy, wait: float, survey: Floats) -> Outcome:
        """A survey has no savings, so each age and level gets the mean of the model's cohort."""
        solution = economy.solve(wait)
        savings = _mean_savings(cohort_of(solution)[: len(AGES)], economy.points)
        people = survey[..., None] * eventsim.LifeCycle.spread(economy.points, savings)
        return cls(economy, wait, solution, people)

    @cached_property
    def hours(self) -> Floats:
        return self.economy.hours(self.wait, self.solution)

    def total(self, values: ArrayLike) -> float:
        return float((self.people * np.asarray(values)).sum())

    def mean(self, values: ArrayLike, where: ArrayLike = 1) -> float:
        count = self.total(where)
        return self.total(np.multiply(values, where)) / count if count else np.nan

    def median(self, values: ArrayLike, where: ArrayLike = 1) -> float:
        numbers, weights = np.broadcast_arrays(values, self.people * np.asarray(where))
        if not weights.any():
            return np.nan
        return float(np.quantile(numbers, 0.5, weights=weights, method="inverted_cdf"))

    @property
    def has_no_queue(self) -> bool:
        return self.wait <= SHORTEST_WAIT

    @property
    def users(self) -> float:
        return self.mean(self.solution.choice)

    @property
    def demand(self) -> float:
        """In dollars. Care costs more, the further a user is from full health."""
        gap = 1 - self.economy.health.levels[:, None]
        return self.economy.unit_cost * self.total(self.solution.choice * gap)

    @property
    def gdp(self) -> float:
        return self.economy.wage * self.total(self.hours)

    @property
    def pensions(self) -> float:
        return self.economy.pension * self.total(self.economy.retired)

    @property
    def fees(self) -> float:
        return self.economy.fee * self.total(self.solution.choice)

    @property
    def supply(self) -> float:
        """What the budget leaves for care."""
        return self.economy.tax_rate * self.gdp - self.pensions + self.fees


def cohort_of(solution: Solution) -> Floats:
    """The share alive at each age, of those who start in full health and without savings."""
    start = np.zeros(solution.value.shape[1:])
    start[-1, 0] = 1
    return solution.propagate(start)


def life_expectancy(alive: Floats) -> float:
    """The mean of the last age lived, with no half year added."""
    return float(YOUNGEST - 1 + alive.sum())


def _mean_savings(cohort: Floats, points: Floats) -> Floats:
    """A level that nobody has takes the nearest's."""
    counts, levels = cohort.sum(axis=-1), np.arange(cohort.shape[1])
    means = np.divide((cohort * points).sum(-1), counts, out=0 * counts, where=counts > 0)
    distance = np.abs(levels[:, None] - levels) + len(levels) * (counts[:, None] == 0)
    return np.take_along_axis(means, distance.argmin(axis=-1), -1)
