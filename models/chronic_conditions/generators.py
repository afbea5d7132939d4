"""The rates of the Markov process that comes nearest to a matrix."""

from __future__ import annotations

import numpy as np

from ..common.arrays import Floats

_MOST_EVENTS = 30.0
"""A limit on a rate times the interval, for a state that nobody stays in."""


def nearest_generator(matrix: Floats) -> Floats:
    """Over a unit of time, by least squares. A move that the matrix lacks has no rate."""
    from scipy.linalg import expm, expm_frechet
    from scipy.optimize import minimize
    from threadpoolctl import threadpool_limits

    moves = np.nonzero(np.triu(matrix, 1))

    def generator(rates: Floats) -> Floats:
        found = np.zeros_like(matrix)
        found[moves] = rates
        return np.asarray(found - np.diag(found.sum(axis=1)))

    def distance(rates: Floats) -> tuple[float, Floats]:
        trial = generator(rates)
        errors = expm(trial) - matrix
        slopes = 2 * expm_frechet(trial.T, errors, compute_expm=False)
        return float((errors**2).sum()), slopes[moves] - np.diag(slopes)[moves[0]]

    # These rates would be exact if nobody moved twice, as where the only move is to die.
    staying = np.clip(np.diag(matrix), np.exp(-_MOST_EVENTS), 1 - 1e-15)[moves[0]]
    rates = matrix[moves] * -np.log(staying) / (1 - staying)
    if (moves[1] < len(matrix) - 1).any():
        bounds, options = [(0, _MOST_EVENTS)] * len(rates), {"ftol": 1e-12, "gtol": 1e-7}
        # Threads make so small a problem many times slower.
        with threadpool_limits(1):
            rates = minimize(distance, rates, jac=True, bounds=bounds, options=options).x
    return generator(rates)
