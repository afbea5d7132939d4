"""The baseline parameters of the market for health care, and the search for its equilibrium."""

from __future__ import annotations

from dataclasses import fields
from functools import partial
from typing import Any

import numpy as np

from eventsim import (
    AGE,
    Axis,
    Choice,
    InputError,
    Integer,
    Module,
    Number,
    Parameter,
    Switch,
    prepared,
)

from ..common.arrays import Floats
from ..common.counts import by_single_age, overlaps
from .calibration import Observed, mortality
from .choices import Economy
from .health import AGES, YOUNGEST, Health, Rounding
from .market import excess, search
from .outcomes import Outcome

HEALTH = Axis("health")
BASE_YEAR = 2005
_LAST_AGE = 130


class CareEconomy(Module):
    """Baseline preferences, prices, health and population of Quebec in 2005, where health care is
    free and a queue rations it. From Gaudette (2013), chapter I.
    """

    defaults = "data/care_economy.yaml"

    leisure_weight = Number(
        minimum=0,
        maximum=0.99,
        unit="share",
        doc="Weight of leisure, against consumption, in Cobb-Douglas utility (omega).",
    )
    risk_aversion = Number(
        minimum=0,
        maximum=0.99,
        unit="coefficient",
        doc="Relative risk aversion over consumption and leisure (rho). It must be under 1, for "
        "death to have a finite value.",
    )
    discount_factor = Number(
        minimum=0,
        maximum=0.999,
        unit="per year",
        doc="Discount factor: the weight of next year's utility against this year's (beta).",
    )
    interest = Number(minimum=-0.5, unit="per year", doc="Rate of interest on savings.")
    hours_in_year = Number(
        minimum=1,
        unit="hours a year",
        doc="Hours that a person has for work, leisure, illness and queueing for care.",
    )
    most_savings = Number(
        minimum=1,
        unit="2005 dollars",
        doc="Most that a person can hold in savings: the top of the grid on which choices are "
        "solved.",
    )
    savings_points = Integer(
        minimum=2,
        maximum=501,
        unit="points",
        doc="Number of evenly spaced points on the grid of savings.",
    )

    wage = Number(
        minimum=0.01,
        unit="2005 dollars an hour",
        doc="Wage before tax, which is the same for every worker.",
    )
    tax_rate = Number(
        minimum=0,
        maximum=0.99,
        unit="share",
        doc="Flat rate of tax on earnings. The revenue pays for pensions, and the rest for health "
        "care.",
    )
    pension = Number(
        minimum=0,
        unit="2005 dollars a year",
        doc="Public pension paid to everyone from the retirement age.",
    )
    retirement_age = Integer(
        minimum=19,
        maximum=99,
        unit="years",
        doc="Age at which everyone stops working and starts to receive the pension.",
    )
    fee = Number(
        minimum=0,
        unit="2005 dollars a year",
        doc="Baseline fee that each user of health care pays.",
    )
    unit_cost = Number(
        minimum=1,
        unit="2005 dollars",
        doc="Unit cost of health care (d): a year's care for one user costs this amount times (1 - "
        "health).",
    )
    tolerance = Number(
        minimum=0,
        unit="share",
        doc="Largest gap between demand for care and its supply, as a share of the larger, at "
        "which the market counts as clearing.",
    )

    fatal_health = Number(
        minimum=0,
        maximum=0.9,
        unit="health index",
        doc="Level of health at or below which a person dies, where 1 is full health.",
    )
    health_levels = Integer(
        minimum=2,
        maximum=60,
        unit="levels",
        doc="Number of evenly spaced levels of health above `fatal_health`, up to 1.",
    )
    rounding = Choice(
        Rounding,
        doc="How next year's health is put on the grid of levels: to the nearest, up, or split at "
        "random between the two neighbours.",
    )
    wear_power = Number(
        minimum=0.1,
        unit="exponent",
        doc="Power of age in the yearly wear (depreciation) of health (b1).",
    )
    wear_shock_mean = Number(
        unit="years",
        doc="Mean years after age 18 at which health starts to decline. It is the mean of a random "
        "shock to the wear of health, drawn each year.",
    )
    wear_shock_sd = Number(
        minimum=0, unit="years", doc="Standard deviation of the yearly shock to the wear of health."
    )
    care_effect = Number(
        minimum=0,
        unit="ratio",
        doc="Effectiveness of health care (1 / b2): the proportional gain in health from a year's "
        "care, per unit of the gap to full health, before the random shock and `care_power` "
        "apply.",
    )
    care_power = Number(
        minimum=0.1,
        unit="exponent",
        doc="Power to which the effect of care on health is raised (b3).",
    )
    care_shock_mean = Number(
        unit="share",
        doc="Mean of the random shock to the effect of care, as a share of that effect.",
    )
    care_shock_sd = Number(
        minimum=0,
        unit="share",
        doc="Standard deviation of the random shock to the effect of care, as a share of that "
        "effect.",
    )
    care_shock_helps = Switch(
        doc="Whether the shock to the effect of care is added, as Gaudette (2013) prints it, or "
        "subtracted."
    )
    treats_new_wear = Switch(
        doc="Whether care also treats the health lost to wear in the current year, and not only "
        "earlier losses."
    )
    shock_points = Integer(
        minimum=2,
        maximum=41,
        unit="points",
        doc="Number of values that each of the shocks to wear and to the effect of care can take.",
    )
    shock_span = Number(
        minimum=0,
        unit="standard deviations",
        doc="How far the shocks to wear and to the effect of care reach on each side of their "
        "means.",
    )

    people = Parameter(
        over=[AGE],
        minimum=0,
        unit="people",
        doc="Adult population of Quebec in 2005 (the survey population), by age.",
    )
    health = Parameter(
        over=[AGE, HEALTH],
        minimum=0,
        after={AGE: "hold"},
        unit="share",
        doc="Share of the adults of 2005 in each band of health (1 is full health), by age.",
    )
    official_mortality = Parameter(
        over=[AGE],
        minimum=1e-6,
        maximum=1,
        after="hold",
        unit="probability",
        doc="Official probability of dying within a year, by age. Used for calibration, for "
        "splitting age groups, and for deaths in `care_waiting_times` under reweighting.",
    )
    target_users = Number(
        minimum=0,
        maximum=1,
        unit="share",
        doc="Calibration target for the share of adults who use health care in a year.",
    )
    target_gdp = Number(
        minimum=1,
        unit="2005 dollars a year",
        doc="Calibration target for GDP, which in this model is total earnings.",
    )
    target_care_spending = Number(
        minimum=1,
        unit="2005 dollars a year",
        doc="Calibration target for total spending on health care.",
    )
    target_hours = Number(
        minimum=1,
        unit="hours a year",
        doc="Calibration target for the mean hours worked by adults under the retirement age.",
    )
    target_wait = Number(
        minimum=1e-4,
        maximum=1,
        unit="share of the year",
        doc="Calibration target for the time that a fully healthy user queues for care. The search "
        "for an equilibrium also starts here.",
    )
    target_life_expectancy = Number(
        minimum=18,
        unit="years",
        doc="Calibration target for life expectancy: the mean last whole age of a cohort that "
        "starts at 18.",
    )

    def _values(self, kind: Any, **given: Any) -> Any:
        """A dataclass whose other fields are the parameters of their names."""
        names = (each.name for each in fields(kind) if each.name not in given)
        return kind(**{name: getattr(self, name) for name in names}, **given)

    @prepared(once=True)
    def economy(self) -> Economy:
        return self._values(Economy, health=self._values(Health))  # type: ignore[no-any-return]

    @prepared(once=True)
    def dying(self) -> Floats:
        """The official probability of dying within a year, at each age from 18."""
        return self.official_mortality.on(np.arange(YOUNGEST, _LAST_AGE + 1))

    @prepared(once=True)
    def official_survival(self) -> Floats:
        return np.cumprod(np.append(1, 1 - self.dying[:-1]))

    @prepared(once=True)
    def survey(self) -> Floats:
        """People by age and level. Each band of health is shared among the levels nearest to it."""
        counts = by_single_age(
            "care_economy.people",
            self.people.values,
            self.people.edges[0],
            YOUNGEST,
            self.official_survival,
            len(AGES),
        )
        levels, bands = self.economy.health.levels, self.health.edges[1]
        if not (np.isfinite(bands).all() and bands[-2] < 1.001):
            raise InputError("`care_economy.health` needs closed bands of health, from 0 to 1.")
        nearest = np.concatenate([[-np.inf], (levels[1:] + levels[:-1]) / 2, [np.inf]])
        shares = self.health.on(np.append(AGES, np.inf), bands) @ overlaps(bands, nearest)
        for age in AGES[(counts <= 0) | (shares.sum(axis=1) <= 0)][:1]:
            raise InputError(f"`care_economy.people` or `.health` has nobody of age {age}.")
        return np.asarray(counts[:, None] * shares / shares.sum(axis=1, keepdims=True))

    @property
    def observed(self) -> Observed:
        names = (each.name for each in fields(Observed) if each.name != "mortality")
        given = {name: getattr(self, f"target_{name}") for name in names}
        return Observed(**given, mortality=mortality(self.official_survival))

    def equilibrium(self, economy: Economy, name: str) -> Outcome:
        """The outcome for the survey's people at the wait that clears the market for care.

        `name` goes in the `ConvergenceError` that is raised if no wait does.
        """
        at = partial(Outcome.of_survey, economy, survey=self.survey)
        found = search(at, lambda each: excess(each.demand, each.supply), self.target_wait)
        return found.equilibrium(self.tolerance, name)
