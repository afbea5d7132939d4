"""Fitting the effects of medical spending, and the discount factor, to the model's targets."""

from __future__ import annotations

from dataclasses import astuple, dataclass, replace

import numpy as np

from eventsim import ConvergenceError

from ..common.arrays import Floats
from .cohorts import Population, by_period, per_head
from .problem import FIRST_YEAR, STEP, Problem
from .trends import Trends

LATER_YEAR = 2005
_PERIODS = (LATER_YEAR - FIRST_YEAR) // STEP + 1
_NUDGE, _LONGEST_STEP, _MOST_STEPS = 0.03, 0.7, 15
_YEARS_ERROR, _RELATIVE_ERROR, _MOST_POWER = 0.02, 0.005, 0.95


@dataclass(frozen=True)
class Targets:
    life_expectancy: float
    first_spending: float
    later_spending: float
    wealth: float


def reached(problem: Problem, trends: Trends, population: Population) -> Targets:
    totals = by_period(problem, population, population.cohorts(problem, trends, _PERIODS))
    spending, wealth = per_head(totals, "spending"), per_head(totals, "wealth")
    longevity = population.first_cohort(problem, trends).life_expectancy
    return Targets(longevity, spending[0], spending[-1], wealth[0])


def calibrate(
    problem: Problem, trends: Trends, population: Population, targets: Targets
) -> tuple[Problem, Trends]:
    """Newton's method, with four unknowns for the four targets."""
    wanted = np.array(astuple(targets))
    allowed = np.append(_YEARS_ERROR / wanted[0], [_RELATIVE_ERROR] * 3)

    def errors(logs: Floats) -> Floats:
        found = astuple(reached(*_moved(problem, trends, logs), population))
        return np.asarray(np.log(np.maximum(found, 1e-9) / np.maximum(wanted, 1e-9)))

    logs = np.zeros(len(wanted))
    for _ in range(_MOST_STEPS):
        if (np.abs(now := errors(logs)) <= allowed).all():
            return _moved(problem, trends, logs)
        slopes = np.array([errors(logs + each) - now for each in _NUDGE * np.eye(len(logs))])
        step = np.linalg.lstsq(slopes.T / _NUDGE, -now)[0]
        logs += step / max(np.abs(step).max() / _LONGEST_STEP, 1)
    worst = np.abs(now / allowed).argmax()
    name = list(vars(targets))[worst].replace("_", " ")
    raise ConvergenceError(f"the fit misses its target for {name}", np.expm1(now[worst]))


def _moved(problem: Problem, trends: Trends, logs: Floats) -> tuple[Problem, Trends]:
    """The two effects keep their ratio. Patience counts for so much that it moves less."""
    effect, power, growth, patience = np.exp(logs * [1, 1, 1, 0.1]).tolist()
    care_power = min(problem.care_power * power, _MOST_POWER)
    return (
        replace(problem, care_power=care_power, discount_factor=problem.discount_factor * patience),
        replace(
            trends,
            preventive_effect=trends.preventive_effect * effect,
            curative_effect=trends.curative_effect * effect,
            curative_growth=(1 + trends.curative_growth) * growth - 1,
        ),
    )
