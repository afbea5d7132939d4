"""Each year's budget, and the queue that rations it."""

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
    STEADY_GROWTH, CONSTANT_WAIT, CONSTANT_SHARE, RATIONED_TECHNOLOGY = range(4)


class Ageing(Categories):
    REWEIGHTING, DYNAMIC = range(2)


class CareBudget(Module):
    """Model I is solved again each year, under a rule for the budget: Gaudette (2013), II."""

    defaults = "data/care_budget.yaml"
    care_economy = Needs(CareEconomy)
    quebec = Needs(Quebec)
    rule = Choice(Rule, doc="What sets the budget for care.")
    ageing = Choice(Ageing, doc="Whether each age keeps its health and savings of 2005.")
    budget_growth = Parameter(doc="In real terms, under steady growth.", **_GROWTH)
    wage_growth = Parameter(doc="In real terms.", **_GROWTH)
    effect_growth = Parameter(doc="Of what care restores.", **_GROWTH)
    cost_growth = Parameter(doc="Of the unit cost of care.", **_GROWTH)
    rationed_effect_growth = Parameter(doc="Of the effect of care, if it is rationed.", **_GROWTH)
    rationed_cost_growth = Parameter(doc="Of the cost of care, if it is rationed.", **_GROWTH)
    fee = Parameter(unit="dollars a year", doc="A further fee, which adds to supply.", **_BY_YEAR)
    retirement_delay = Parameter(unit="years", doc="Rounded up to whole years.", **_BY_YEAR)
    pension_rise = Parameter(minimum=-1, doc="As a share of the pension.", **_BY_YEAR)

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
        """Each year's market, worked out exactly. One that does not clear has only its accounts."""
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
