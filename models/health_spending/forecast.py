"""The parameters, and the exact forecast."""

from __future__ import annotations

import math
from dataclasses import fields, replace
from typing import Any

import numpy as np

from eventsim import (
    AGE,
    YEAR,
    InputError,
    Integer,
    Module,
    Number,
    Parameter,
    Switch,
    derived_table,
    prepared,
    warn,
)
from eventsim.typing import Frame, Tables

from ..common.arrays import Floats, bands, pooled
from ..common.counts import by_single_age, check_scale
from ..common.frames import frame
from .calibration import Targets
from .cohorts import PERIODS, Cohort, Population, by_period, per_head
from .problem import AGES, STEP, Problem
from .trends import YEARS, Trends

AGE_EDGES, _YEAR_EDGES = np.append(AGES, math.inf), np.append(YEARS, math.inf)
_DATED: Any = {"over": [YEAR], "beyond": "hold"}
_GROWTH: Any = {"minimum": -0.9, "maximum": 2, "unit": "per period", **_DATED}
_BY_AGE: Any = {"over": [AGE], "minimum": 0, "after": "hold"}
_WITHIN_GROUP = np.exp(-np.exp(0.09 * (np.arange(AGES[0], 120) - 85)))
"""A rough curve of survival, only for dividing wide age groups."""
_AT_THE_TOP, _UNLIKE = 0.001, 3


class HealthSpending(Module):
    """Medical spending, chronic illness and longevity in the US: Gaudette (2013), chapter III."""

    defaults = "data/health_spending.yaml"

    discount_factor = Number(minimum=0.01, maximum=2, unit="per period", doc="Beta.")
    interest = Number(minimum=-0.5, unit="per year", doc="The return on wealth.")
    risk_aversion = Parameter(minimum=0.01, maximum=10, doc="Sigma. It cannot be 1.", **_DATED)
    deductible = Parameter(minimum=0, unit="dollars", doc="Paid in full (mu1).", **_DATED)
    copayment = Parameter(minimum=0, maximum=1, doc="The share paid beyond it (mu2).", **_DATED)

    full_health = Number(minimum=1, doc="The most health that anyone can have.")
    kept_health = Parameter(minimum=0, doc="The share kept for a period, but for age.", **_DATED)
    ageing = Number(doc="How fast that share falls with each period of age (delta1).")
    chronic_loss = Number(minimum=0, doc="The health that chronic illness takes each period (d).")
    survival_scale = Number(minimum=0, doc="Of health in survival (nu1).")
    survival_power = Number(minimum=0.01, doc="Its power (nu2).")
    onset_scale = Number(minimum=0, doc="Of health in avoiding chronic illness (psi1).")
    onset_power = Number(minimum=0.01, doc="Its power (psi2).")

    preventive_effect = Parameter(minimum=0, doc="Of spending, for everyone (theta1).", **_DATED)
    curative_effect = Parameter(minimum=0, doc="On the chronic loss, in 1985 (theta2).", **_DATED)
    care_power = Number(minimum=1e-6, maximum=0.95, doc="The power of spending in both (theta3).")
    care_unit = Number(minimum=1e-6, unit="dollars", doc="What spending is counted in there.")
    kept_growth = Parameter(doc="Of the share of health that is kept.", **_GROWTH)
    curative_growth = Parameter(doc="Of the curative effect.", **_GROWTH)
    income_growth = Parameter(doc="Of incomes and GDP per head.", **_GROWTH)

    people = Parameter(over=[AGE], minimum=0, unit="people", doc="The population in 1985.")
    income = Parameter(unit="dollars", doc="Its income.", **_BY_AGE)
    wealth = Parameter(unit="dollars", doc="Its wealth.", **_BY_AGE)
    health = Parameter(maximum=100, doc="Its health, from 0 to 100.", **_BY_AGE)
    chronic = Parameter(maximum=1, doc="Its share who are chronically ill.", **_BY_AGE)
    starts_from_survey = Switch(
        doc="Whether those over 25 have that health and wealth, or the model's own for their age."
    )
    entrants = Parameter(minimum=1, unit="people", doc="Those aged 25-29 after 1985.", **_DATED)
    population = Parameter(
        over=[AGE, YEAR], minimum=0, unit="people", doc="Your own counts, to rescale cohorts to."
    )
    gdp_per_head = Number(minimum=1, unit="dollars", doc="In 1985.")

    health_points = Integer(minimum=3, maximum=161, doc="On the grid of health.")
    wealth_points = Integer(minimum=3, maximum=161, doc="On the grid of wealth.")
    spending_points = Integer(minimum=3, maximum=321, doc="On the grid of spending, with 0.")
    most_wealth = Number(minimum=1, unit="dollars", doc="The top of its grid.")
    least_spending = Number(minimum=1e-3, unit="dollars", doc="The first point above 0.")
    most_spending = Number(minimum=1, unit="dollars", doc="The top of its grid.")

    target_life_expectancy = Number(minimum=25, unit="years", doc="In 1985, without trends.")
    target_first_spending = Number(minimum=1, unit="dollars", doc="Per head in 1985.")
    target_later_spending = Number(minimum=1, unit="dollars", doc="Per head in 2005.")

    @prepared(once=True)
    def problem(self) -> Problem:
        if self.least_spending >= self.most_spending:
            raise InputError("`health_spending.most_spending` must be over `least_spending`.")
        given: Any = {each.name: getattr(self, each.name) for each in fields(Problem)}
        return Problem(**given | {"income": self.income.on(AGE_EDGES)})

    @prepared(once=True)
    def trends(self) -> Trends:
        if (self.risk_aversion.values == 1).any():
            raise InputError("`health_spending.risk_aversion` cannot be exactly 1. Try 1.001.")
        return Trends(*(getattr(self, each.name).on(_YEAR_EDGES) for each in fields(Trends)))

    def _in_groups(self, name: str) -> Floats:
        counts, ages = getattr(self, name), AGES[-1] - AGES[0] + 1
        label = f"{self.name}.{name}"
        single = by_single_age(label, counts.values, counts.edges[0], AGES[0], _WITHIN_GROUP, ages)
        return pooled(single, AGES - AGES[0], 0)

    @prepared(once=True)
    def start(self) -> Population:
        counts = np.full((len(YEARS), len(AGES)), np.nan)
        if self.population.values.any():
            given = np.pad(self._in_groups("population").T, [(1, 1), (0, 0)])
            given = given[np.searchsorted(self.population.edges[1], YEARS, "right")]
            counts = np.where(given.sum(axis=1, keepdims=True) > 0, given, np.nan)
            if not len(totals := given.sum(axis=1)[given.any(axis=1)]):
                raise InputError("`health_spending.population` has no year such as 2020 or 2025.")
            usual = self._in_groups("people").sum()
            check_scale("health_spending.population", totals[0] / usual, _UNLIKE)
        health, wealth, chronic = (
            each.on(AGE_EDGES) for each in (self.health, self.wealth, self.chronic)
        )
        people, entrants = self._in_groups("people"), self.entrants.on(_YEAR_EDGES)
        return Population(
            people, health, wealth, chronic, self.starts_from_survey, entrants, counts
        )

    @property
    def targets(self) -> Targets:
        spending = (self.target_first_spending, self.target_later_spending)
        wealth = float(np.average(self.start.wealth, weights=self.start.people))
        return Targets(self.target_life_expectancy, *spending, wealth)

    @prepared(once=True)
    def cohorts(self) -> list[Cohort]:
        found = self.start.cohorts(self.problem, self.trends)
        for name, table in {"most_spending": "spending", "most_wealth": "saved"}.items():
            top = getattr(self, name) * (1 - 1e-9)
            share = max((e.alive * (getattr(e, table) >= top)).sum() / e.alive.sum() for e in found)
            if share > _AT_THE_TOP:
                message = f"{share:.1%} of one cohort's choices are held at `{self.name}.{name}`."
                warn(f"{message} Raise it.")
        return found

    @prepared(once=True)
    def totals(self) -> dict[str, Floats]:
        return by_period(self.problem, self.start, self.cohorts)

    @prepared(once=True)
    def longevity_in_1985(self) -> dict[str, float]:
        none = np.zeros(len(YEARS))
        no_care = replace(self.trends, preventive_effect=none, curative_effect=none)
        cases = {"without_care": no_care, "with_care": self.trends}
        return {n: self.start.first_cohort(self.problem, cases[n]).life_expectancy for n in cases}

    @derived_table
    def forecast(self, tables: Tables) -> Frame:
        """Means per head, worked out exactly, and the life expectancy of those who are 25."""
        means = {name: per_head(self.totals, name) for name in self.totals if name != "people"}
        levels = np.array([self.trends.expected(n).income_level for n in range(PERIODS)])
        return frame(
            {"year": YEARS[:PERIODS]},
            **means,
            gdp_share=means["spending"] / (self.gdp_per_head * levels),
            life_expectancy=[each.life_expectancy for each in self.cohorts[-PERIODS:]],
            people=self.totals["people"].sum(axis=1),
        )

    @derived_table
    def forecast_by_age(self, tables: Tables) -> Frame:
        """Means per head by age, worked out exactly."""
        people = self.totals["people"]
        means = {name: each / people for name, each in self.totals.items()}
        groups = bands(np.append(AGES, AGES[-1] + STEP))
        return frame({"year": YEARS[:PERIODS], "age_group": groups}, **means | {"people": people})

    @derived_table
    def life_expectancy(self, tables: Tables) -> Frame:
        """Of those who are 25 in 1985, if there were no trends. It is the last age of a choice."""
        return frame({}, **self.longevity_in_1985)
