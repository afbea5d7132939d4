"""The parameters of `health_spending`, and its exact forecast, which needs no simulation."""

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
_GROWTH: Any = {"minimum": -0.9, "maximum": 2, "unit": "per 5 years", **_DATED}
_BY_AGE: Any = {"over": [AGE], "minimum": 0, "after": "hold"}
_WITHIN_GROUP = np.exp(-np.exp(0.09 * (np.arange(AGES[0], 120) - 85)))
"""A rough curve of survival, only for dividing wide age groups."""
_AT_THE_TOP, _UNLIKE = 0.001, 3


class HealthSpending(Module):
    """Parameters and exact forecast of medical spending, chronic illness and longevity in the
    United States, in five-year periods. From Gaudette (2013), chapter III.
    """

    defaults = "data/health_spending.yaml"

    discount_factor = Number(
        minimum=0.01,
        maximum=2,
        unit="per 5 years",
        doc="Discount factor: the weight of the next period's utility against this one's (beta).",
    )
    interest = Number(minimum=-0.5, unit="per year", doc="Rate of interest on wealth.")
    risk_aversion = Parameter(
        minimum=0.01,
        maximum=10,
        unit="coefficient",
        doc="Relative risk aversion over consumption (sigma), by year. It cannot be exactly 1.",
        **_DATED,
    )
    deductible = Parameter(
        minimum=0,
        unit="2005 dollars a year",
        doc="Insurance deductible: the medical spending that a person pays in full (mu1), by year.",
        **_DATED,
    )
    copayment = Parameter(
        minimum=0,
        maximum=1,
        unit="share",
        doc="Share of medical spending above the deductible that a person pays (mu2), by year.",
        **_DATED,
    )

    full_health = Number(
        minimum=1,
        unit="health units",
        doc="Largest stock of health that a person can have. Tables show it as 100.",
    )
    kept_health = Parameter(
        minimum=0,
        unit="share",
        doc="Share of the stock of health that is kept over five years, before the effects of age "
        "and of `kept_growth`, by year.",
        **_DATED,
    )
    ageing = Number(
        unit="per 5 years",
        doc="Exponential rate at which the share of health that is kept falls with age (delta1).",
    )
    chronic_loss = Number(
        minimum=0,
        unit="health units",
        doc="Health that chronic illness takes away in each five-year period (d).",
    )
    survival_scale = Number(
        minimum=0,
        unit="coefficient",
        doc="Scale (nu1) in the probability of surviving five years, 1 - exp(-nu1 * health ** "
        "nu2).",
    )
    survival_power = Number(
        minimum=0.01,
        unit="exponent",
        doc="Power (nu2) in the probability of surviving five years, 1 - exp(-nu1 * health ** "
        "nu2).",
    )
    onset_scale = Number(
        minimum=0,
        unit="coefficient",
        doc="Scale (psi1) in the five-year probability of becoming chronically ill, exp(-psi1 * "
        "health ** psi2).",
    )
    onset_power = Number(
        minimum=0.01,
        unit="exponent",
        doc="Power (psi2) in the five-year probability of becoming chronically ill, exp(-psi1 * "
        "health ** psi2).",
    )

    preventive_effect = Parameter(
        minimum=0,
        unit="health units",
        doc="Preventive effect of medical spending (theta1), by year: the health that anyone gains "
        "from spending one `care_unit`, before scaling by the share of full health that they "
        "lack.",
        **_DATED,
    )
    curative_effect = Parameter(
        minimum=0,
        unit="ratio",
        doc="Curative effect of medical spending (theta2), by year, before `curative_growth`: what "
        "chronic illness adds to the preventive effect, as a multiple of `chronic_loss`.",
        **_DATED,
    )
    care_power = Number(
        minimum=1e-6,
        maximum=0.95,
        unit="exponent",
        doc="Power of medical spending in its preventive and curative effects on health (theta3).",
    )
    care_unit = Number(
        minimum=1e-6,
        unit="2005 dollars",
        doc="Amount of medical spending that counts as one unit in its effects on health.",
    )
    kept_growth = Parameter(
        doc="Growth rate of the share of health that is kept each period, by year. Below 0, health "
        "wears out ever faster.",
        **_GROWTH,
    )
    curative_growth = Parameter(
        doc="Growth rate of the curative effect of medical spending (technical progress), by year.",
        **_GROWTH,
    )
    income_growth = Parameter(
        doc="Growth rate of real incomes and of GDP per head, by year.", **_GROWTH
    )

    people = Parameter(
        over=[AGE],
        minimum=0,
        unit="people",
        doc="Population of the United States aged 25 and over in 1985, by age group.",
    )
    income = Parameter(
        unit="2005 dollars a year",
        doc="Mean income in 1985, by age. Later incomes keep this profile as they grow.",
        **_BY_AGE,
    )
    wealth = Parameter(unit="2005 dollars", doc="Mean wealth in 1985, by age.", **_BY_AGE)
    health = Parameter(
        maximum=100,
        unit="0 to 100",
        doc="Mean health in 1985, by age, where 100 is full health.",
        **_BY_AGE,
    )
    chronic = Parameter(
        maximum=1,
        unit="share",
        doc="Share of people who are chronically ill in 1985, by age.",
        **_BY_AGE,
    )
    starts_from_survey = Switch(
        doc="Whether cohorts older than 25 in 1985 start with the observed `health` and `wealth` "
        "for their age. If off, they start with the model's own."
    )
    entrants = Parameter(
        minimum=1,
        unit="people",
        doc="Size of each cohort that enters after 1985, at ages 25-29, by year.",
        **_DATED,
    )
    population = Parameter(
        over=[AGE, YEAR],
        minimum=0,
        unit="people",
        doc="Your own population counts, by age group and year, to which cohorts are rescaled. The "
        "default of 0 means that none are given.",
    )
    gdp_per_head = Number(
        minimum=1,
        unit="2005 dollars a year",
        doc="GDP per head in 1985. Used only to give medical spending as a share of GDP.",
    )

    health_points = Integer(
        minimum=3,
        maximum=161,
        unit="points",
        doc="Number of points on the grid of health on which choices are solved.",
    )
    wealth_points = Integer(
        minimum=3,
        maximum=161,
        unit="points",
        doc="Number of points on the grid of wealth on which choices are solved.",
    )
    spending_points = Integer(
        minimum=3,
        maximum=321,
        unit="points",
        doc="Number of amounts of medical spending that people choose from, including 0.",
    )
    most_wealth = Number(
        minimum=1,
        unit="2005 dollars",
        doc="Most wealth that a person can hold: the top of the grid of wealth.",
    )
    least_spending = Number(
        minimum=1e-3,
        unit="2005 dollars a year",
        doc="Smallest amount of medical spending above 0 that a person can choose.",
    )
    most_spending = Number(
        minimum=1,
        unit="2005 dollars a year",
        doc="Largest amount of medical spending that a person can choose.",
    )

    target_life_expectancy = Number(
        minimum=25,
        unit="years",
        doc="Calibration target for the life expectancy (mean age at the last five-yearly choice) "
        "of people aged 25 in 1985, with no trends.",
    )
    target_first_spending = Number(
        minimum=1,
        unit="2005 dollars a year",
        doc="Calibration target for medical spending per head in 1985.",
    )
    target_later_spending = Number(
        minimum=1,
        unit="2005 dollars a year",
        doc="Calibration target for medical spending per head in 2005.",
    )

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
        """Exact forecast for ages 25 and over, by year: mean medical spending and wealth (2005
        dollars), mean health, the share chronically ill, spending as a share of GDP, the
        population, and the life expectancy of the cohort aged 25.
        """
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
        """Exact forecast by year and age group: the population, mean medical spending and wealth
        (2005 dollars), mean health (0 to 100) and the share chronically ill.
        """
        people = self.totals["people"]
        means = {name: each / people for name, each in self.totals.items()}
        groups = bands(np.append(AGES, AGES[-1] + STEP))
        return frame({"year": YEARS[:PERIODS], "age_group": groups}, **means | {"people": people})

    @derived_table
    def life_expectancy(self, tables: Tables) -> Frame:
        """Exact life expectancy of people aged 25 in 1985, with and without medical care, if there
        were no trends. It is the mean age at their last five-yearly choice.
        """
        return frame({}, **self.longevity_in_1985)
