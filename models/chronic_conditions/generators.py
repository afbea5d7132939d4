"""Fitting the rates of a continuous-time Markov process to a matrix of probabilities."""

from __future__ import annotations

import numpy as np

from ..common.arrays import Floats

_MOST_EVENTS = 30.0
"""A limit on a rate times the interval, for a state that nobody stays in."""
_FINEST = 1e-6
"""The unit of errors. The search stops on a relative gain until they are this small."""


def nearest_generator(matrix: Floats) -> Floats:
    """The least-squares rates for a matrix over one unit of time. A move that it lacks has none."""
    from scipy.linalg import expm, expm_frechet
    from scipy.optimize import minimize
    from threadpoolctl import threadpool_limits

    moves = np.nonzero(np.triu(matrix, 1))

    # These rates would be exact if nobody moved twice, as where the only move is to die.
    staying = np.clip(np.diag(matrix), np.exp(-_MOST_EVENTS), 1 - 1e-15)[moves[0]]
    # The search is in units that give every rate about the same effect on the matrix.
    units = -np.log(staying) / (1 - staying)

    def generator(scaled: Floats) -> Floats:
        found = np.zeros_like(matrix)
        found[moves] = scaled * units
        return np.asarray(found - np.diag(found.sum(axis=1)))

    def distance(scaled: Floats) -> tuple[float, Floats]:
        trial = generator(scaled)
        errors = (expm(trial) - matrix) / _FINEST
        slopes = 2 * expm_frechet(trial.T, errors / _FINEST, compute_expm=False)
        return float((errors**2).sum()), (slopes[moves] - np.diag(slopes)[moves[0]]) * units

    scaled = matrix[moves]
    if (moves[1] < len(matrix) - 1).any():
        bounds, options = [(0, _MOST_EVENTS / each) for each in units], {"ftol": 1e-5}
        # Threads make so small a problem many times slower.
        with threadpool_limits(1):
            scaled = minimize(distance, scaled, jac=True, bounds=bounds, options=options).x
    return generator(scaled)
