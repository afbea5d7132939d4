"""Quantiles and Gini coefficients from histograms, whose bins are the last axis."""

from __future__ import annotations

import numpy as np

from ..modelling.lookups import Floats
from ..modelling.measures import Bins


def _bounds(bins: Bins) -> tuple[Floats, Floats]:
    edges = bins.smallest * np.exp(bins.log_ratio * np.arange(bins.positive_count + 1))
    mirror = -edges[::-1] if bins.negative else edges[:1]
    return np.r_[mirror[:-1], 0.0, edges[:-1]], np.r_[mirror[1:], 0.0, edges[1:]]


def quantile(weights: Floats, bins: Bins, at: float) -> Floats:
    """Interpolating within the bin keeps the estimate smooth, which the jackknife needs."""
    cumulative = np.cumsum(weights, axis=-1)
    target = at * cumulative[..., -1:]
    found = np.argmax(cumulative >= target, axis=-1, keepdims=True)
    beyond = (np.take_along_axis(cumulative, found, -1) - target) / np.take_along_axis(
        weights, found, -1
    )
    low, high = _bounds(bins)
    result: Floats = (high[found] - beyond * (high[found] - low[found]))[..., 0]
    return result


def gini(weights: Floats, bins: Bins) -> Floats:
    low, high = _bounds(bins)
    shares = weights / weights.sum(axis=-1, keepdims=True)
    amounts = shares * (low + high) / 2
    ranks = np.cumsum(shares, axis=-1) - shares / 2
    result: Floats = 2 * (amounts * ranks).sum(axis=-1) / amounts.sum(axis=-1) - 1
    return result
