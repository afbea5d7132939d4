"""A person's life-cycle choice of health care, hours of work and saving, at a given wait."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

import eventsim

from ..common.arrays import Floats
from .health import AGES, Health

if TYPE_CHECKING:
    from eventsim import Solution


def utility(spent: float, terms: Floats) -> float:
    """A year's utility from spending on consumption and on leisure, priced at the net wage."""
    price, time, leisure_weight, aversion = terms[0], terms[1], terms[2], terms[3]
    leisure = leisure_weight * spent / price if leisure_weight * spent < price * time else time
    blend = (spent - price * leisure) ** (1 - leisure_weight) * leisure**leisure_weight
    return float((blend ** (1 - aversion) - 1) / (1 - aversion))


def value_of_death(risk_aversion: float, discount_factor: float) -> float:
    """The lifetime utility of being dead, which is that of consuming nothing for ever."""
    return -1 / ((1 - risk_aversion) * (1 - discount_factor))


@dataclass(frozen=True, eq=False)
class Economy:
    """Everything that people take as given and lasting, but the waiting time."""

    health: Health
    leisure_weight: float
    risk_aversion: float
    discount_factor: float
    interest: float
    hours_in_year: float
    most_savings: float
    savings_points: int
    wage: float
    tax_rate: float
    pension: float
    retirement_age: int
    fee: float
    unit_cost: float

    @property
    def points(self) -> Floats:
        return np.linspace(0, self.most_savings, self.savings_points)

    @property
    def retired(self) -> Floats:
        """1 or 0, by age, for any level and any choice or savings."""
        return np.asarray(self.retirement_age <= AGES, np.float64)[:, None, None]

    @property
    def net_wage(self) -> Floats:
        return self.wage * (1 - self.tax_rate) * (1 - self.retired)

    @property
    def transfer(self) -> Floats:
        return np.asarray(self.pension * self.retired - np.array([0, self.fee]))

    def queueing(self, wait: float) -> Floats:
        """As a share of the year, by level and care. The sick wait less."""
        levels, fatal = self.health.levels[:, None], self.health.fatal_health
        return np.asarray(np.array([0, wait]) * (levels - fatal) / (1 - fatal))

    def time_left(self, wait: float) -> Floats:
        """Hours after illness and queues."""
        return self.hours_in_year * np.maximum(self.health.levels[:, None] - self.queueing(wait), 0)

    def solve(self, wait: float, past_oldest: Floats | None = None) -> Solution:
        """The oldest age repeats, unless the value of outliving it is given."""
        time, price = self.time_left(wait), self.net_wage
        income = price * time + self.transfer
        tastes = (self.leisure_weight, self.risk_aversion)
        terms = np.stack(np.broadcast_arrays(price, time, *tastes), axis=-1)
        periods = [eventsim.Period(*e) for e in zip(income, self.health.moves, terms, strict=True)]
        problem = eventsim.LifeCycle(
            self.points,
            utility,
            discount_factor=self.discount_factor,
            gross_return=1 + self.interest,
            value_of_death=value_of_death(self.risk_aversion, self.discount_factor),
        )
        return problem.solve(periods, "repeat" if past_oldest is None else past_oldest)

    def hours(self, wait: float, solution: Solution) -> Floats:
        """Hours worked in the year, by age, level of health and savings."""
        leisure = self.leisure_weight * solution.spent / (self.wage * (1 - self.tax_rate))
        return np.maximum(solution.chosen(self.time_left(wait)) - leisure, 0) * (1 - self.retired)
