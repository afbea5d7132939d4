"""Survival analysis that fitted hazards share: risk sets, and rates from a cumulative hazard."""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from ...model.lookups import Floats

MOST_BANDS = 200
_LAST_SHARE = 0.1


def at_risk(start: Floats, stop: Floats, amounts: Floats, times: Floats) -> Floats:
    """At each of the rising `times`, the summed `amounts` of those with start < time <= stop."""
    changes = np.zeros((len(times) + 1, *amounts.shape[1:]))
    # Summed from the end, so that the last few at risk are not lost in a difference.
    np.add.at(changes, np.searchsorted(times, stop, "right"), amounts)
    np.subtract.at(changes, np.searchsorted(times, start, "right"), amounts)
    sums: Floats = np.cumsum(changes[::-1], axis=0)[::-1][1:]
    return sums


def evenly(count: int, most: int) -> NDArray[np.intp]:
    """Up to `most` evenly spaced positions below `count`, always with the last of them."""
    return np.unique(np.ceil(np.linspace(0, count, most + 1)[1:]).astype(np.intp) - 1)


def as_rates(first: float, times: Floats, cumulative: Floats) -> tuple[Floats, Floats]:
    """A cumulative hazard as piecewise-constant rates: the start of each band, and its rate.

    The bands run from `first`, and the rates give the `cumulative` hazard exactly at each band's
    end. Time is the last axis. The last band is open, with the mean rate of the last tenth of the
    others.
    """
    kept = evenly(len(times), MOST_BANDS)
    starts = np.array([first, *times[kept]])
    sums = np.insert(cumulative[..., kept], 0, 0.0, axis=-1)
    since = int((1 - _LAST_SHARE) * len(kept))
    beyond = (sums[..., -1:] - sums[..., [since]]) / (starts[-1] - starts[since])
    return starts, np.concatenate([np.diff(sums) / np.diff(starts), beyond], axis=-1)
