"""A run's totals by replicate, and the jackknife's standard error.

A run has a row of totals for each replicate. If some of its cases are paired (see
`inputs/rounds.py`), as many rows follow that measure each replicate's luck and count in no result.
"""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from ..model.lookups import Floats
from ..model.plan.engine_output import REPLICATES

Flags = NDArray[np.bool_]
ROUNDING = 1e-9
"""A share of a number that is too small to be anything but rounding."""


def counted(replicates: Floats) -> Floats:
    """The rows that add up to the run's totals."""
    return replicates[:REPLICATES]


def luck(replicates: Floats) -> Floats:
    """The rows that paired cases add. Without any, it is empty."""
    return replicates[REPLICATES:]


def standard_errors(samples: Floats) -> Floats:
    """The jackknife's, from a row of values for the whole run, then one without each replicate."""
    if len(samples) == 1:
        return np.full(samples.shape[1:], np.nan)
    errors: Floats = np.sqrt((len(samples) - 2) * (samples[1:] - samples[0]).var(axis=0))
    return errors
