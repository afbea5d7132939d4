"""Solving each cohort's choices, and carrying its distribution forward without simulation."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

import eventsim

from ..common.arrays import Floats
from .problem import AGES, CHRONIC, FIRST_YEAR, LAST_YEAR, STEP, Problem
from .trends import Trends

PERIODS = (LAST_YEAR - FIRST_YEAR) // STEP + 1


@dataclass(frozen=True, eq=False)
class Cohort:
    """One cohort's survivors and choices, by age, chronic illness, health and wealth.

    The arrays are 0 before the cohort's first age.
    """

    entry: int
    """The period in which it is of the youngest age, which may be before the first."""
    alive: Floats
    spending: Floats
    saved: Floats
    next_health: Floats

    @classmethod
    def follow(cls, problem: Problem, trends: Trends, entry: int, start: Floats) -> Cohort:
        """Follow a cohort that plans for the rest of its life, and again after any surprise."""
        alive, spending, saved, health = np.zeros((4, len(AGES), *start.shape))
        first, people = max(-entry, 0), start.reshape(-1, start.shape[-1])
        for step in range(first, len(AGES)):
            period = entry + step
            if step == first or trends.surprises(period):
                expected = [trends.expected(period, n) for n in range(len(AGES) - step)]
                plan, planned = problem.solve(step, expected), step
            choice = plan.choice[step - planned].reshape(start.shape)
            after = problem.next_health(step, trends.expected(period), problem.levels)
            alive[step], spending[step] = people.reshape(start.shape), problem.amounts[choice]
            saved[step] = plan.saved[step - planned].reshape(start.shape)
            health[step] = np.take_along_axis(after, choice, -1)
            people = plan.step(step - planned, people)
        return cls(entry, alive, spending, saved, health)

    @cached_property
    def survivors(self) -> Floats:
        return np.asarray(self.alive.sum(axis=(1, 2, 3)))

    @property
    def life_expectancy(self) -> float:
        """The mean of the last age at which they choose, with no half period added."""
        return float(AGES[0] + STEP * self.survivors[1:].sum())

    def means(self, problem: Problem) -> dict[str, Floats]:
        """By age. They are 0 where nobody is alive."""
        states = {"spending": self.spending, "chronic": CHRONIC, "wealth": problem.points}
        states["health"] = 100 * problem.levels[:, None] / problem.full_health
        alive = np.where(self.survivors > 0, self.survivors, 1)
        return {
            name: (self.alive * each).sum(axis=(1, 2, 3)) / alive for name, each in states.items()
        }


@dataclass(frozen=True, eq=False)
class Population:
    """The starting population and later cohorts' sizes.

    `people`, `health`, `wealth` and `chronic` are by age in 1985, and `entrants` is by period.
    """

    people: Floats
    health: Floats
    wealth: Floats
    chronic: Floats
    starts_from_survey: bool
    entrants: Floats
    counts: Floats
    """A user's counts, by period and age. NaN where a cohort's size is left to the model."""

    def surveyed(self, problem: Problem, step: int, richer: float = 1) -> Floats:
        """Everyone has their age's mean health and wealth, as nearly as the grids allow."""
        spread, ill = eventsim.LifeCycle.spread, self.chronic[step]
        health = spread(problem.levels, self.health[step] / 100 * problem.full_health)
        wealth = spread(problem.points, self.wealth[step] * richer)
        return np.asarray(np.einsum("c,h,w->chw", [1 - ill, ill], health, wealth))

    def first_cohort(self, problem: Problem, trends: Trends) -> Cohort:
        """The youngest in the first year, if its conditions were to last."""
        return Cohort.follow(problem, trends.only(), 0, self.surveyed(problem, 0))

    def cohorts(self, problem: Problem, trends: Trends, periods: int = PERIODS) -> list[Cohort]:
        """From the oldest to the last that enters within so many periods."""
        lasting, found = self.first_cohort(problem, trends), []
        for entry in range(1 - len(AGES), periods):
            start = self.surveyed(
                problem, max(-entry, 0), trends.expected(max(entry, 0)).income_level
            )
            if entry < 0 and not self.starts_from_survey:
                start = _like(lasting.alive[-entry], start)
            if entry >= 0 or self.people[-entry]:
                found.append(Cohort.follow(problem, trends, entry, start))
        return found

    def sizes(self, cohort: Cohort) -> Floats:
        """By age. From its latest count, a cohort shrinks by the model's deaths alone."""
        found = np.zeros(len(AGES))
        each = self.entrants[cohort.entry] if cohort.entry > 0 else self.people[-cohort.entry]
        for step in np.flatnonzero(cohort.survivors):
            if np.isfinite(count := self.counts[cohort.entry + step, step]):
                each = count / cohort.survivors[step]
            found[step] = each * cohort.survivors[step]
        return found


def _like(model: Floats, survey: Floats) -> Floats:
    """The model's health and wealth, with the survey's share who are chronically ill."""
    own, wanted = (each.sum(axis=(1, 2), keepdims=True) for each in (model, survey))
    return np.where(own > 0, model * wanted / np.where(own > 0, own, 1), survey)


def by_period(
    problem: Problem, population: Population, cohorts: Sequence[Cohort]
) -> dict[str, Floats]:
    """`people`, and the totals of each mean, by period and age."""
    periods, found = cohorts[-1].entry + 1, dict[str, Floats]()
    for cohort in cohorts:
        steps = np.arange(max(-cohort.entry, 0), min(periods - cohort.entry, len(AGES)))
        sizes = population.sizes(cohort)
        for name, means in {"people": np.ones(len(AGES)), **cohort.means(problem)}.items():
            totals = found.setdefault(name, np.zeros((periods, len(AGES))))
            totals[cohort.entry + steps, steps] = (sizes * means)[steps]
    return found


def per_head(totals: dict[str, Floats], name: str) -> Floats:
    return np.asarray(totals[name].sum(axis=1) / totals["people"].sum(axis=1))
