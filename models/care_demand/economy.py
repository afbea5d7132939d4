"""The parameters of the baseline, and its equilibrium."""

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
    """Quebec in 2005, where care is free and a queue rations it: Gaudette (2013), chapter I."""

    defaults = "data/care_economy.yaml"

    leisure_weight = Number(minimum=0, maximum=0.99, doc="Leisure's share of utility (omega).")
    risk_aversion = Number(minimum=0, maximum=0.99, doc="Rho. At 1 death would have no value.")
    discount_factor = Number(minimum=0, maximum=0.999, unit="per year", doc="Beta.")
    interest = Number(minimum=-0.5, unit="per year", doc="The return on savings.")
    hours_in_year = Number(minimum=1, unit="hours", doc="For work, leisure, illness and queues.")
    most_savings = Number(minimum=1, unit="dollars", doc="The top of the grid of savings.")
    savings_points = Integer(minimum=2, maximum=501, doc="The points on it.")

    wage = Number(minimum=0.01, unit="dollars an hour", doc="Everyone's.")
    tax_rate = Number(minimum=0, maximum=0.99, doc="On earnings. It pays for pensions, then care.")
    pension = Number(minimum=0, unit="dollars a year", doc="Everyone's, once retired.")
    retirement_age = Integer(minimum=19, maximum=99, unit="years", doc="When all work stops.")
    fee = Number(minimum=0, unit="dollars a year", doc="What each user pays towards care.")
    unit_cost = Number(minimum=1, unit="dollars", doc="A year's care, for a health gap of 1 (d).")
    tolerance = Number(
        minimum=0, doc="The relative gap between demand and supply that counts as clearing."
    )

    fatal_health = Number(minimum=0, maximum=0.9, doc="Death is health of this or less.")
    health_levels = Integer(minimum=2, maximum=60, doc="The levels above that, up to 1.")
    rounding = Choice(Rounding, doc="How next year's health is put on those levels.")
    wear_power = Number(minimum=0.1, doc="The power of age in wear (b1).")
    wear_shock_mean = Number(unit="years", doc="Wear starts about this long after 18.")
    wear_shock_sd = Number(minimum=0, unit="years", doc="The spread of that shock.")
    care_effect = Number(minimum=0, doc="How much of the health gap care restores (1 / b2).")
    care_power = Number(minimum=0.1, doc="The power of that effect (b3).")
    care_shock_mean = Number(doc="The mean of the shock to the effect of care.")
    care_shock_sd = Number(minimum=0, doc="Its spread.")
    care_shock_helps = Switch(doc="Whether that shock is added, as printed, or taken away.")
    treats_new_wear = Switch(doc="Whether the gap that care treats includes this year's wear.")
    shock_points = Integer(minimum=2, maximum=41, doc="The values that each shock can take.")
    shock_span = Number(minimum=0, doc="How many standard deviations they reach each way.")

    people = Parameter(over=[AGE], minimum=0, unit="people", doc="The population in the survey.")
    health = Parameter(
        over=[AGE, HEALTH], minimum=0, after={AGE: "hold"}, doc="Its shares by health, at each age."
    )
    official_mortality = Parameter(
        over=[AGE], minimum=1e-6, maximum=1, after="hold", doc="The chance of dying within a year."
    )
    target_users = Number(minimum=0, maximum=1, doc="The share who use care, to calibrate to.")
    target_gdp = Number(minimum=1, unit="dollars", doc="To calibrate to.")
    target_care_spending = Number(minimum=1, unit="dollars", doc="To calibrate to.")
    target_hours = Number(minimum=1, unit="hours", doc="Before retirement, to calibrate to.")
    target_wait = Number(minimum=1e-4, maximum=1, doc="To calibrate to, and search from.")
    target_life_expectancy = Number(minimum=18, unit="years", doc="To calibrate to.")

    def _values(self, kind: Any, **given: Any) -> Any:
        """A dataclass whose other fields are the parameters of their names."""
        names = (each.name for each in fields(kind) if each.name not in given)
        return kind(**{name: getattr(self, name) for name in names}, **given)

    @prepared(once=True)
    def economy(self) -> Economy:
        return self._values(Economy, health=self._values(Health))  # type: ignore[no-any-return]

    @prepared(once=True)
    def dying(self) -> Floats:
        """By official figures, at each age from the youngest."""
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
        """Of the survey's people. `name` goes in the error, if there is none."""
        at = partial(Outcome.of_survey, economy, survey=self.survey)
        found = search(at, lambda each: excess(each.demand, each.supply), self.target_wait)
        return found.equilibrium(self.tolerance, name)
