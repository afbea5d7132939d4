"""Fitting constant rates to states that are seen only at visits (Kalbfleisch and Lawless, 1985)."""

from __future__ import annotations

import numpy as np
import pandas as pd
from scipy import linalg, optimize

from ..errors import InputError
from ..model.lookups import Floats
from .histories import Histories
from .parametric import slopes
from .regression import Estimate, FittedTerm
from .stays import NOWHERE

_ILL_CONDITIONED, _WIDEST_ERROR = 1e4, 10.0


class _Likelihood:
    """The likelihood of a continuous-time Markov model, over each pair of successive visits."""

    def __init__(self, histories: Histories) -> None:
        stays, states = histories.stays, histories.states
        self._count, self._moves = len(states.labels), tuple(np.transpose(states.moves))
        self.origin = stays.origin
        self.seen = np.where(stays.to == NOWHERE, stays.origin, stays.to)
        self.years = np.diff(histories.followed, axis=0)[0]
        self._gaps, self._gap = np.unique(self.years, return_inverse=True)
        self.exact = exact = [states.find(label, "exact") for label in histories.keys.exact]
        if left := [states.labels[each] for each in exact if each in self._moves[0]]:
            raise InputError(f"`{left[0]}` has a way out, so it cannot be `exact`.")
        self.is_exact = np.isin(stays.to, exact)
        links = np.eye(self._count)
        links[self._moves] = 1
        reachable = np.linalg.matrix_power(links, self._count) > 0
        for stay in np.flatnonzero(~reachable[self.origin, self.seen])[:1]:
            move = states.name((self.origin[stay], self.seen[stay]))
            problem = f"the next visit shows `{move}`, which the `transitions` cannot lead to."
            histories.rows.refuse([stays.row[stay]], problem)

    def logs(self, log_rates: Floats) -> Floats:
        """The log likelihood of each pair of visits."""
        chances = self.chances(log_rates)
        found: Floats = np.log(chances[np.arange(len(chances)), self.seen].clip(1e-300))
        return found

    def chances(self, log_rates: Floats) -> Floats:
        """For each pair of visits, the probability of each state at the second.

        Where the second is the exact time of entering a state, the row has densities instead.
        """
        rates = np.zeros((self._count,) * 2)
        rates[self._moves] = np.exp(log_rates.clip(-40, 20))
        generator = rates - np.diag(rates.sum(axis=1))
        roots, vectors = np.linalg.eig(generator)
        if np.linalg.cond(vectors) < _ILL_CONDITIONED:
            growth = np.exp(np.outer(self.years, roots))
            chances = ((vectors[self.origin] * growth) @ np.linalg.inv(vectors)).real
        else:
            chances = linalg.expm(self._gaps[:, None, None] * generator)[self._gap, self.origin]
        # Just before an exact time, the person was in some state that is not known.
        return np.asarray(np.where(self.is_exact[:, None], chances @ rates, chances))


def fit_visits(histories: Histories) -> list[Estimate]:
    """Fit all the rates together, and return an estimate for each transition.

    The first estimate has the log likelihood of the whole model, and the others have NaN.
    """
    likelihood, transitions = _Likelihood(histories), histories.transitions
    weights, crude = histories.weights, []
    for each in transitions:
        years = (weights * likelihood.years)[likelihood.origin == each.move[0]].sum()
        events = weights[histories.making(each.move)].sum() + weights.mean() / 2
        crude.append(np.log(events / (years or weights @ likelihood.years)))

    def slope(log_rates: Floats) -> Floats:
        return np.asarray(-weights @ slopes(likelihood.logs, log_rates) / weights.sum())

    best = optimize.minimize(
        lambda log_rates: -weights @ likelihood.logs(log_rates) / weights.sum(),
        crude,
        jac=slope,
        method="BFGS",
        options={"gtol": 1e-8},
    ).x
    information = slopes(slope, best, 1e-3) * weights.sum()
    sizes, vectors = np.linalg.eigh((information + information.T) / 2)
    if sizes[0] < weights.mean() / _WIDEST_ERROR**2 or np.abs(slope(best)).max() > 1e-5:
        weakest = transitions[np.abs(vectors[:, 0]).argmax()].name
        raise InputError(
            f"the fit does not converge, because of `{weakest}`. The visits do not show that its "
            "rate is above 0 and finite. Take it out of `transitions`."
        )
    covariance = (vectors / sizes) @ vectors.T
    influence, total = slopes(likelihood.logs, best) @ covariance, weights @ likelihood.logs(best)
    return [
        Estimate(
            [FittedTerm("rate", "", best[n], np.sqrt(covariance[n, n]), True, "log rate")],
            np.arange(len(weights)),
            influence[:, [n]],
            np.nan if n else float(total),
        )
        for n in range(len(transitions))
    ]


def expected_visits(histories: Histories, estimates: list[Estimate]) -> pd.DataFrame:
    """The observed and expected numbers in each state at the next visit, by the state before.

    Moves at exact times, such as deaths, are not visits and are left out.
    """
    likelihood, labels = _Likelihood(histories), histories.states.labels
    came = ~likelihood.is_exact
    log_rates = np.array([each.terms[0].value for each in estimates])
    chances = likelihood.chances(log_rates)[came].clip(0)
    chances[:, likelihood.exact] = 0
    chances *= (histories.weights[came] / chances.sum(axis=1))[:, None]
    seen, expected = np.zeros((2, len(labels), len(labels)))
    np.add.at(seen, (likelihood.origin[came], likelihood.seen[came]), histories.weights[came])
    np.add.at(expected, likelihood.origin[came], chances)
    cells = np.argwhere(seen + expected > 1e-6)
    rows = [(labels[a], labels[b], seen[a, b], expected[a, b]) for a, b in cells]
    return pd.DataFrame(rows, columns=["state", "next_state", "observed", "expected"])
