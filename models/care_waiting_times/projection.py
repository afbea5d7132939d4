"""The projection of each year's budget for health care, and of the queue that rations it."""

from __future__ import annotations

import math
from dataclasses import replace
from typing import Any

import numpy as np

from eventsim import (
    YEAR,
    Categories,
    Choice,
    InputError,
    Module,
    Needs,
    Parameter,
    before_run,
    derived_table,
    prepared,
    warn,
)
from eventsim.typing import Changed, Frame, Lookup, Tables

from ..care_demand.choices import Economy
from ..care_demand.economy import BASE_YEAR, CareEconomy
from ..care_demand.health import AGES, OLDEST, YOUNGEST
from ..care_demand.outcomes import Outcome
from ..common.arrays import Floats
from ..common.frames import frame
from .markets import Market, Year
from .population import Quebec

_BY_YEAR: Any = {"over": [YEAR], "beyond": "hold"}
_GROWTH: Any = {"minimum": -0.5, "maximum": 1, "unit": "per year", **_BY_YEAR}


class Rule(Categories):
    """The rules that can set the budget for health care.

    The budget grows at a steady rate, holds the wait at its level of 2005, or keeps its share of
    GDP. Under rationed technology it keeps that share, and the effect and cost of care follow the
    `rationed_` growth rates.
    """

    STEADY_GROWTH, CONSTANT_WAIT, CONSTANT_SHARE, RATIONED_TECHNOLOGY = range(4)


class Ageing(Categories):
    """How the population's health and savings change over the projection.

    Under reweighting, each age keeps its distribution of 2005. Under dynamic ageing, both follow
    from people's own choices.
    """

    REWEIGHTING, DYNAMIC = range(2)


class CareBudget(Module):
    """The budget for health care in each year, and the waiting time that results.

    The market of `care_demand` is solved again for each year, as in Gaudette (2013), chapter II.
    """

    defaults = "data/care_budget.yaml"
    care_economy = Needs(CareEconomy)
    quebec = Needs(Quebec)
    rule = Choice(
        Rule,
        doc="Rule that sets the budget for health care: steady growth, a constant wait, a constant "
        "share of GDP, or that share with rationed technology.",
    )
    ageing = Choice(
        Ageing,
        doc="How health and savings change: each age keeps its distribution of 2005 (reweighting), "
        "or they follow from people's own choices (dynamic).",
    )
    budget_growth = Parameter(
        doc="Real growth rate of the budget for health care, by year. Used only under the rule "
        "`steady_growth`.",
        **_GROWTH,
    )
    wage_growth = Parameter(doc="Real growth rate of the wage, by year.", **_GROWTH)
    effect_growth = Parameter(
        doc="Growth rate of the effect of care on health, by year. Not used under the rule "
        "`rationed_technology`.",
        **_GROWTH,
    )
    cost_growth = Parameter(
        doc="Real growth rate of the unit cost of care, by year. Not used under the rule "
        "`rationed_technology`.",
        **_GROWTH,
    )
    rationed_effect_growth = Parameter(
        doc="Growth rate of the effect of care on health under the rule `rationed_technology`, by "
        "year.",
        **_GROWTH,
    )
    rationed_cost_growth = Parameter(
        doc="Real growth rate of the unit cost of care under the rule `rationed_technology`, by "
        "year.",
        **_GROWTH,
    )
    fee = Parameter(
        unit="2005 dollars a year",
        doc="Rise in the fee that each user of health care pays, over that of 2005, by year. Fees "
        "add to the supply of care.",
        **_BY_YEAR,
    )
    retirement_delay = Parameter(
        unit="years",
        doc="Rise in the retirement age over that of 2005, by year. It is rounded up to whole "
        "years.",
        **_BY_YEAR,
    )
    pension_rise = Parameter(
        minimum=-1,
        unit="share",
        doc="Proportional rise in the pension over that of 2005, by year: 0.1 is 10% more.",
        **_BY_YEAR,
    )

    def _grown(self, growth: Lookup) -> Floats:
        """By year, with the base year as 1."""
        return np.cumprod(np.append(1, 1 + growth.on(self.quebec.year_edges)[1:]))

    def _economies(self) -> list[Economy]:
        """By year. The budget has yet to set their tax rates."""
        first, rationed = self.care_economy.economy, self.rule == Rule.RATIONED_TECHNOLOGY
        effects = self._grown(self.rationed_effect_growth if rationed else self.effect_growth)
        costs = self._grown(self.rationed_cost_growth if rationed else self.cost_growth)
        wages, years = self._grown(self.wage_growth), self.quebec.year_edges
        retirement = first.retirement_age + self.retirement_delay.on(years)
        if not ((retirement > YOUNGEST) & (retirement <= OLDEST)).all():
            raise InputError("`care_budget.retirement_delay` must leave an age from 19 to 99.")
        return [
            replace(
                first,
                health=replace(first.health, care_effect=first.health.care_effect * effects[n]),
                wage=first.wage * wages[n],
                unit_cost=first.unit_cost * costs[n],
                fee=first.fee + self.fee.on(years)[n],
                retirement_age=math.ceil(round(retirement[n], 9)),
                pension=first.pension * (1 + self.pension_rise.on(years)[n]),
            )
            for n in range(len(wages))
        ]

    @prepared(once=True)
    def years(self) -> list[Year]:
        own, dynamic = self.care_economy, self.ageing == Ageing.DYNAMIC
        base = own.equilibrium(own.economy, f"in {BASE_YEAR}")
        found = [first := Year.of_base(base)]
        budgets = first.budget * self._grown(self.budget_growth)
        each_year = zip(self._economies(), self.quebec.adults, budgets, strict=True)
        for economy, adults, budget in list(each_year)[1:]:
            shape = _a_year_older(found[-1].outcome, base) if dynamic else base.people
            people = shape * (adults / shape.sum(axis=(1, 2)))[:, None, None]
            market = Market(economy, people, base, own.tolerance)
            if self.rule == Rule.CONSTANT_WAIT:
                year = market.at_base_wait()
            else:
                steady, share = self.rule == Rule.STEADY_GROWTH, first.budget / first.gdp
                year = market.with_budget(
                    budget if steady else share * market.gdp, found[-1].outcome.wait
                )
            # Whoever comes from a market that did not clear is no solution either.
            found.append(replace(year, clears=year.clears and (found[-1].clears or not dynamic)))
        _warn_of_failures(found)
        return found

    @prepared(once=True)
    def figures(self) -> dict[str, Floats]:
        first, rows = self.years[0], [each.figures for each in self.years]
        found = {name: np.array([row[name] for row in rows]) for name in rows[0]}
        found["wait_index"] = 100 * found["wait"] / (first.outcome.wait or math.nan)
        extra = found["budget"] - found["gdp"] * first.budget / first.gdp
        return found | {"debt": np.cumsum(extra)}

    @before_run
    def check_rule(self, changed: Changed) -> None:
        rationed = self.rule == Rule.RATIONED_TECHNOLOGY
        unused = [f"{'rationed_' * (not rationed)}{each}_growth" for each in ("effect", "cost")]
        unused += ["budget_growth"] * (self.rule != Rule.STEADY_GROWTH)
        given = changed(self)
        for name in (each for each in unused if f"{self.name}.{each}" in given):
            warn(f"`{self.name}.{name}` has no part in the rule `{self.rule.label}`.")

    @derived_table
    def projection(self, tables: Tables) -> Frame:
        """Exact market for care, by year: the wait, the share using care, health, the population,
        the tax rate, and GDP, spending, budget and debt in 2005 dollars. A year whose market does
        not clear has no wait, users, spending or health.
        """
        return frame({"year": range(BASE_YEAR, self.quebec.last_year + 1)}, **self.figures)


def _a_year_older(outcome: Outcome, base: Outcome) -> Floats:
    """The youngest are always like the survey's."""
    older = [outcome.solution.step(n, outcome.people[n]) for n in range(len(AGES) - 1)]
    return np.array([base.people[0], *older])


def _warn_of_failures(years: list[Year]) -> None:
    if failed := {BASE_YEAR + n: each for n, each in enumerate(years) if not each.clears}:
        worst = max((each.residual for each in failed.values()), key=abs)
        warn(
            f"the market for care does not clear in {len(failed)} years, from {min(failed)} to "
            f"{max(failed)}. The largest residual is {worst:.3g}. The table `projection` has each "
            "year's, and no other table counts anyone in those years."
        )
