"""A policy on fees, taxes or pensions, its equilibrium, and exact tables of its effects."""

from __future__ import annotations

import math
from dataclasses import replace
from typing import Any

import numpy as np

from eventsim import (
    InputError,
    Integer,
    Module,
    Needs,
    Number,
    derived_table,
    prepared,
    warn,
)
from eventsim.typing import Frame, Tables

from ..common.arrays import Floats, bands
from ..common.frames import frame
from .calibration import GROUPS, mortality
from .choices import value_of_death
from .economy import CareEconomy
from .health import AGES, OLDEST, YOUNGEST
from .market import excess
from .outcomes import Outcome, cohort_of, life_expectancy

AGE_GROUPS = (YOUNGEST, 40, 65, 80)
_HEALTH_GROUPS = {"poor": (0, 0.625), "fair": (0.625, 0.825), "good": (0.825, 2)}
_NONE: Any = {"default": 0, "basis": "assumed", "source": "No policy"}
_SHORTER, _LONGER, _UNSPENT = 0.9, 1.1, 0.005


def welfare_index(baseline: Outcome, policy: Outcome) -> float:
    """The factor on consumption under the policy that leaves people as well off as at baseline."""
    economy = baseline.economy
    dead = value_of_death(economy.risk_aversion, economy.discount_factor)
    before, after = (e.mean(e.solution.value) - dead for e in (baseline, policy))
    power = (1 - economy.leisure_weight) * (1 - economy.risk_aversion)
    return float((before / after) ** (1 / power))


def _totals(outcome: Outcome) -> dict[str, float]:
    economy, value = outcome.economy, outcome.solution.value
    working = 1 - economy.retired
    return {
        "wait": outcome.wait,
        "users": outcome.users,
        "gdp": outcome.gdp,
        "care_spending": outcome.demand,
        "care_share": outcome.demand / outcome.gdp,
        "fee_share": outcome.fees / outcome.demand if outcome.demand else math.nan,
        "pensions": outcome.pensions,
        "mean_hours": outcome.mean(outcome.hours, working),
        "median_hours": outcome.median(outcome.hours, working),
        "mean_savings": outcome.mean(economy.points),
        "median_savings": outcome.median(economy.points),
        "mean_value": outcome.mean(value),
        "median_value": outcome.median(value),
        "least_value": float(value[outcome.people > 0].min()),
    }


class CarePolicy(Module):
    """A change to the fee for care, the tax rate, the retirement age or the pension.

    People choose again under the policy, and the queue for care finds its new length.
    """

    care_economy = Needs(CareEconomy)
    fee = Number(
        unit="2005 dollars a year",
        doc="Rise in the fee that each user of health care pays, over the baseline's.",
        **_NONE,
    )
    tax_rise = Number(
        unit="share",
        doc="Rise in the rate of tax on earnings, over the baseline's: 0.01 is one percentage "
        "point.",
        **_NONE,
    )
    retirement_delay = Integer(
        unit="years", doc="Rise in the retirement age, over the baseline's.", **_NONE
    )
    pension_rise = Number(
        minimum=-1,
        unit="share",
        doc="Proportional rise in the pension, over the baseline's: 0.1 is 10% more.",
        **_NONE,
    )

    @prepared(once=True)
    def baseline(self) -> Outcome:
        return self.care_economy.equilibrium(self.care_economy.economy, "in the baseline")

    @prepared(once=True)
    def outcome(self) -> Outcome:
        found, usual = self.baseline, self.care_economy.economy
        if any((self.fee, self.tax_rise, self.retirement_delay, self.pension_rise)):
            economy = replace(
                usual,
                fee=usual.fee + self.fee,
                tax_rate=usual.tax_rate + self.tax_rise,
                retirement_age=usual.retirement_age + self.retirement_delay,
                pension=usual.pension * (1 + self.pension_rise),
            )
            if not (0 <= economy.tax_rate < 1 and YOUNGEST < economy.retirement_age <= OLDEST):
                raise InputError(
                    f"the policy makes the tax rate {economy.tax_rate:.4g} and the retirement age "
                    f"{economy.retirement_age}. They must be from 0 to under 1, and from 19 to 99."
                )
            found = self.care_economy.equilibrium(economy, "under the policy")
        if found.has_no_queue and (left := -excess(found.demand, found.supply)) > _UNSPENT:
            message = f"nobody has to queue, and {left:.1%} of the budget for care is unspent."
            warn(message)
        return found

    @prepared(once=True)
    def cohort(self) -> Floats:
        return cohort_of(self.outcome.solution)

    @prepared(once=True)
    def figures(self) -> dict[str, float]:
        now, alive = self.outcome, self.cohort.sum(axis=(1, 2))
        fewer, more = (
            Outcome.of_survey(now.economy, now.wait * each, self.care_economy.survey).users
            for each in (_LONGER, _SHORTER)
        )
        slope = math.log(fewer / more) if fewer and not now.has_no_queue else math.nan
        return _totals(now) | {
            "residual": excess(now.demand, now.supply),
            "elasticity": slope / math.log(_LONGER / _SHORTER),
            "welfare_index": 100 * welfare_index(self.baseline, now),
            "life_expectancy": life_expectancy(alive),
            "past_99": alive[len(AGES) :][:1].sum(),
        }

    @prepared(once=True)
    def indexes(self) -> dict[str, float]:
        before, after = _totals(self.baseline), _totals(self.outcome)
        levels = (name for name in after if name != "users" and not name.endswith("share"))
        return {n: 100 * after[n] / before[n] if before[n] else math.nan for n in levels}

    @derived_table
    def equilibrium(self, tables: Tables) -> Frame:
        """Exact equilibrium of the market for care: the wait (a share of the year), users, GDP and
        spending (2005 dollars), hours, savings, lifetime utility and life expectancy. A welfare
        index under 100 means that the policy is a gain.
        """
        return frame({}, **self.figures)

    @derived_table
    def against_baseline(self, tables: Tables) -> Frame:
        """Exact waiting time, GDP, spending on care, pensions, hours, savings and lifetime utility
        under the policy, as indexes with the baseline as 100.
        """
        return frame({}, **self.indexes)

    @derived_table
    def groups(self, tables: Tables) -> Frame:
        """Exact share using care and mean lifetime utility, by age group and by health group.
        `value_index` is that utility with the baseline as 100.
        """
        now, before = self.outcome, self.baseline
        levels, group = now.economy.health.levels[:, None], np.digitize(AGES, AGE_GROUPS[1:])
        names = bands(AGE_GROUPS, open_end=True)
        members = {name: (group == n)[:, None, None] for n, name in enumerate(names)}
        members |= {
            f"{n}_health": (a <= levels) & (levels < b) for n, (a, b) in _HEALTH_GROUPS.items()
        }
        users, value, usual = (
            np.array([outcome.mean(values, each) for each in members.values()])
            for outcome, values in (
                (now, now.solution.choice),
                (now, now.solution.value),
                (before, before.solution.value),
            )
        )
        return frame({"group": members}, users=users, value=value, value_index=100 * value / usual)

    @derived_table
    def exact_cohort(self, tables: Tables) -> Frame:
        """Exact figures for a cohort from age 18, by age: the share alive, the share using care,
        and mean health, savings (2005 dollars) and yearly hours.
        """
        now = replace(self.outcome, people=self.cohort[: len(AGES)])
        alive, economy = now.people.sum(axis=(1, 2)), now.economy
        states = {"users": now.solution.choice, "health": economy.health.levels[:, None]}
        states |= {"savings": economy.points, "hours": now.hours}
        means = {
            name: (now.people * each).sum(axis=(1, 2)) / alive for name, each in states.items()
        }
        return frame({"age": AGES}, alive=alive, **means)

    @derived_table
    def mortality(self, tables: Tables) -> Frame:
        """Yearly probability of dying, by age group: in the model's cohort, and officially."""
        own, official = (
            mortality(self.cohort.sum(axis=(1, 2))),
            self.care_economy.observed.mortality,
        )
        return frame({"age_group": bands(GROUPS, open_end=True)}, rate=own, official_rate=official)
