"""Fitting `care_economy` to its targets, by the calibration loop of Gaudette (2013).

Mortality says next to nothing about the effect of care, so that is fitted to the waiting time.
"""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from eventsim import ConvergenceError

from ..common.arrays import Floats, pooled
from .choices import Economy
from .health import AGES, Health
from .market import search
from .outcomes import Outcome, cohort_of, life_expectancy

GROUPS = np.array([18, *range(20, 100, 5)])
"""Where the age groups of mortality start. The last is open."""
FITTED = ("wear_shock_mean", "wear_shock_sd", "care_effect")
FITTED_ACCOUNTS = ("tax_rate", "wage", "unit_cost", "hours_in_year")
_YEARS_FOLLOWED, _MOST_ROUNDS, _DAMPING = 150, 20, 0.8
_GDP_ERROR, _USERS_ERROR, _YEARS_ERROR, _SETTLED = 0.0025, 0.005, 0.05, 0.01


@dataclass(frozen=True, eq=False)
class Observed:
    users: float
    gdp: float
    care_spending: float
    hours: float
    wait: float
    life_expectancy: float
    mortality: Floats
    """By group."""


def mortality(alive: Floats) -> Floats:
    """Deaths over the years begun, by group, from those alive at each age."""
    whole = np.pad(alive, (0, max(len(AGES) - len(alive), 0) + 1))
    starts = GROUPS - GROUPS[0]
    with np.errstate(invalid="ignore"):
        return pooled(-np.diff(whole), starts, 0) / pooled(whole[:-1], starts, 0)


def calibrate(economy: Economy, survey: Floats, observed: Observed) -> Outcome:
    """Fit the accounts, then health with choices frozen, and again until the criterion settles."""
    pensions = economy.pension * float((survey * economy.retired[..., 0]).sum())
    from_taxes = observed.care_spending - economy.fee * observed.users * survey.sum()
    economy = replace(economy, tax_rate=float(from_taxes + pensions) / observed.gdp)
    before = np.inf
    for _ in range(_MOST_ROUNDS):
        outcome = _fit_accounts(economy, survey, observed)
        cohort = cohort_of(outcome.solution)
        now = _criterion(cohort.sum(axis=(1, 2)), observed)
        misfit = max(abs(1 - before / now), abs(1 - outcome.wait / observed.wait))
        if (
            misfit < _SETTLED
            and abs(life_expectancy(cohort) - observed.life_expectancy) < _YEARS_ERROR
        ):
            return _with_hours(outcome, survey, observed.hours)
        economy, before = replace(outcome.economy, health=_fit_health(outcome, observed)), now
    raise ConvergenceError("the fit to mortality and the waiting time has not settled", misfit)


def _with_hours(outcome: Outcome, survey: Floats, hours: float) -> Outcome:
    """Only the wage for a whole year bears on choices, so its division into hours comes last."""
    economy = outcome.economy
    ratio = hours / outcome.mean(outcome.hours, 1 - economy.retired)
    rescaled = replace(
        economy, wage=economy.wage / ratio, hours_in_year=economy.hours_in_year * ratio
    )
    return Outcome.of_survey(rescaled, outcome.wait, survey)


def _fit_accounts(economy: Economy, survey: Floats, observed: Observed) -> Outcome:
    """The wait gives the share of users, the wage gives GDP, and the unit cost clears."""
    for _ in range(_MOST_ROUNDS):
        at = partial(Outcome.of_survey, economy, survey=survey)
        outcome = search(at, lambda each: each.users - observed.users, observed.wait).outcome
        if abs(error := outcome.users - observed.users) > _USERS_ERROR:
            raise ConvergenceError(
                "no waiting time gives the share of users that is observed", error
            )
        if abs(error := outcome.gdp / observed.gdp - 1) < _GDP_ERROR:
            unit_cost = economy.unit_cost * outcome.supply / outcome.demand
            return replace(outcome, economy=replace(economy, unit_cost=unit_cost))
        economy = replace(economy, wage=economy.wage * observed.gdp / outcome.gdp)
    raise ConvergenceError("no wage gives the GDP that is observed", error)


def _fit_health(outcome: Outcome, observed: Observed) -> Health:
    from scipy.optimize import minimize

    cohort = cohort_of(outcome.solution)[: len(AGES)] + 1e-300
    using = (cohort * outcome.solution.choice).sum(axis=-1) / cohort.sum(axis=-1)
    shares, health = np.stack([1 - using, using], axis=-1), outcome.economy.health
    step = np.clip(observed.wait / max(outcome.wait, 1e-9), 0.25, 4) ** _DAMPING

    def scaled(logs: Floats) -> Health:
        values = np.append(np.exp(logs), step) * [getattr(health, name) for name in FITTED]
        return replace(health, **dict(zip(FITTED, values.tolist(), strict=True)))

    def misfit(logs: Floats) -> float:
        moves = np.einsum("alc,alcn->aln", shares, scaled(logs).moves)
        alive = [np.eye(health.health_levels)[-1]]
        for year in range(_YEARS_FOLLOWED):
            alive.append(alive[-1] @ moves[min(year, len(AGES) - 1)])
        return _criterion(np.sum(alive, axis=1), observed)

    simplex = 0.05 * np.eye(3, 2, -1)
    options = {"initial_simplex": simplex, "xatol": 1e-3, "fatol": 1e-3}
    return scaled(minimize(misfit, simplex[0], method="Nelder-Mead", options=options).x)


def _criterion(alive: Floats, observed: Observed) -> float:
    """The thesis's measure of misfit, with life expectancy as a penalty that cannot reach zero."""
    errors = np.nan_to_num(mortality(alive), nan=1) - observed.mortality
    absolute, relative = ((1000 * errors) ** 2).sum(), ((errors / observed.mortality) ** 2).sum()
    years = (life_expectancy(alive) - observed.life_expectancy) / _YEARS_ERROR
    return float(absolute**0.4 * relative**0.3 * (1 + years**2))
