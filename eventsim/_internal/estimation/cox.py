"""Fitting Cox's proportional hazards model, with Efron's rule for ties.

lifelines finds the coefficients. The baseline hazard, and each stay's influence on the estimates,
are worked out here, since lifelines' own take no account of late entry.
"""

from __future__ import annotations

from itertools import pairwise

import numpy as np
from lifelines import CoxPHFitter
from lifelines.exceptions import ConvergenceError
from numpy.typing import NDArray

from ..model.lookups import Floats
from ..scenario.parameters.survival import as_rates, at_risk, evenly
from .regression import AtRisk, Estimate, FittedTerm, band_label

_MOST_WORK = 5_000_000
"""The most stays times distinct event times to give lifelines. Beyond it, times are grouped."""
_COARSE_TIMES, _MOST_GROUPS, _EVENTS_IN_A_GROUP = 250, 10, 20


class _RiskSets:
    """The sums over those at risk at each event time, for the coefficients `beta`.

    They give the baseline hazard, the partial log likelihood and the scores. Each array has a row
    for each stay, or for each distinct event time.
    """

    def __init__(self, sample: AtRisk, beta: Floats) -> None:
        self._sample, event = sample, sample.event
        self.times, self._at, ties = np.unique(
            sample.stop[event], return_inverse=True, return_counts=True
        )
        self._risk = np.exp(sample.x @ beta)
        amounts = (sample.weight * self._risk)[:, None] * np.insert(sample.x, 0, 1.0, axis=1)
        self.events = np.bincount(self._at, sample.weight[event])
        # Tied events leave the risk set by equal parts, a row for each.
        time = np.repeat(np.arange(len(ties)), ties)
        gone = ((np.arange(len(time)) - (ties.cumsum() - ties)[time]) / ties[time])[:, None]
        sums = at_risk(sample.start, sample.stop, amounts, self.times)[time]
        sums -= gone * _by(self._at, amounts[event])[time]
        mean_weight = (self.events / ties)[time, None]
        means = sums / sums[:, :1]
        self._jumps = _by(time, mean_weight * means / sums[:, :1])
        """For each event time: the baseline's jump, then the jump times each covariate's mean."""
        self._spared = _by(time, gone * mean_weight * means / sums[:, :1])
        self._means = _by(time, means)[:, 1:] / ties[:, None]
        self.hazard = self._jumps[:, 0]
        self.log_likelihood = float(
            sample.weight[event] @ np.log(self._risk[event])
            - mean_weight[:, 0] @ np.log(sums[:, 0])
        )

    def _during(self, jumps: Floats) -> Floats:
        """For each stay, the sum of `jumps` over the event times within the stay."""
        sums = np.insert(jumps.cumsum(axis=0), 0, 0.0, axis=0)
        ends = (
            np.searchsorted(self.times, e, "right") for e in (self._sample.start, self._sample.stop)
        )
        first, last = (sums[each] for each in ends)
        return np.asarray(last - first)

    def scores(self) -> Floats:
        """The score residuals, with a row for each stay and a column for each coefficient."""
        x, event = self._sample.x, self._sample.event
        exposed = self._during(self._jumps)
        exposed[event] -= self._spared[self._at]
        scores: Floats = -self._risk[:, None] * (x * exposed[:, :1] - exposed[:, 1:])
        scores[event] += x[event] - self._means[self._at]
        return scores

    def influence(self, ends: Floats, of_beta: Floats) -> Floats:
        """Each stay's influence on the log of the cumulative baseline's rise between `ends`.

        `of_beta` is each stay's influence on the coefficients.
        """
        groups = np.eye(len(ends) - 1)[np.searchsorted(ends, self.times) - 1]
        of_one = groups * (self.hazard / self.events)[:, None]
        direct = -self._risk[:, None] * self._during(of_one * self.hazard[:, None])
        direct[self._sample.event] += of_one[self._at]
        found: Floats = (direct - of_beta @ (self._jumps[:, 1:].T @ groups)) / (
            self.hazard @ groups
        )
        return found


def _by(groups: NDArray[np.intp], amounts: Floats) -> Floats:
    """The sums of the rows of `amounts` in each group."""
    return np.column_stack([np.bincount(groups, each) for each in amounts.T])


def fit_cox(sample: AtRisk) -> Estimate:
    """Fit a Cox model to one transition, with its baseline as bands of constant rates."""
    beta, covariance = np.empty(0), np.empty((0, 0))
    if sample.labels:
        beta, covariance = _with_lifelines(sample)
        beta = sample.settled(
            beta, covariance, lambda b: _RiskSets(sample, b).scores(), sample.labels
        )
    sets = _RiskSets(sample, beta)
    starts, rates = as_rates(sample.start.min(), sets.times, sets.hazard.cumsum())
    count = np.clip(sample.event.sum() // _EVENTS_IN_A_GROUP, 1, _MOST_GROUPS)
    ends = np.array([starts[0], *starts[1:][evenly(len(starts) - 1, count)][:-1], np.inf])
    of_beta = sets.scores() @ covariance
    effects, influence = sample.effects(beta, covariance, of_beta)
    levels = [
        FittedTerm("rate", band_label(*each), np.nan, np.nan, True) for each in pairwise(ends)
    ]
    influence = np.hstack([influence, sets.influence(ends, of_beta)])
    return Estimate(
        [*effects, *levels], sample.stays, influence, sets.log_likelihood, (starts, rates)
    )


def _with_lifelines(sample: AtRisk) -> tuple[Floats, Floats]:
    """lifelines' estimate of the coefficients, and their covariance matrix."""
    frame, times = sample.frame(), np.unique(sample.stop[sample.event])
    if len(frame) * len(times) > _MOST_WORK:
        # On grouped times, it gives a start from which the exact estimate is a few steps away.
        times = times[evenly(len(times), _COARSE_TIMES)]
        first = np.searchsorted(times, sample.start, "right")
        last = np.searchsorted(times, sample.stop, "left") + 1
        frame = frame.assign(start=np.minimum(first, last - 1), stop=last)
        times = np.ones(1)
    is_late = (frame["start"] >= times[0]).any()
    frame = frame if is_late else frame.drop(columns="start")
    columns = {"weights_col": "weight", "entry_col": "start" if is_late else None}
    try:
        fitted = CoxPHFitter().fit(frame, "stop", "event", **columns)
    except (ConvergenceError, np.linalg.LinAlgError):
        held_back = CoxPHFitter(penalizer=0.01).fit(frame, "stop", "event", **columns)
        raise sample.not_converged(sample.labels[held_back.params_.abs().argmax()]) from None
    return fitted.params_.to_numpy(), fitted.variance_matrix_.to_numpy()
