"""A run's totals by replicate, and the jackknife's standard error.

A run's cases are dealt into 32 groups, called replicates, and it has a row of totals for each. With
a starting population, some cases are simulated in pairs (see `scenario/population/rounds.py`). Then
32 more rows follow, which measure each replicate's luck (its simulation noise) and count in no
result.
"""

from __future__ import annotations

import numpy as np

from ..model.lookups import Floats
from ..model.plan.engine_output import REPLICATES

ROUNDING = 1e-9
"""The relative size below which a difference is taken to be only rounding error."""


def counted(replicates: Floats) -> Floats:
    """The rows that add up to the run's totals."""
    return replicates[:REPLICATES]


def luck(replicates: Floats) -> Floats:
    """The rows that measure each replicate's luck. There are none unless cases were paired."""
    return replicates[REPLICATES:]


def standard_errors(samples: Floats) -> Floats:
    """Jackknife standard errors, or NaN if `samples` has only one row.

    `samples` has a row of values for the whole run, then a row without each replicate.
    """
    if len(samples) == 1:
        return np.full(samples.shape[1:], np.nan)
    errors: Floats = np.sqrt((len(samples) - 2) * (samples[1:] - samples[0]).var(axis=0))
    return errors
