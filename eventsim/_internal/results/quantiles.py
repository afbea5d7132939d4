"""Quantiles and Gini coefficients from histograms. The last axis of `weights` is the bins."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from ..model.lookups import Floats
from ..model.measures import Bins
from .replicates import ROUNDING, standard_errors


def _bounds(bins: Bins) -> tuple[Floats, Floats]:
    """The lower and upper edge of each bin. Zero has a bin of its own."""
    edges = bins.smallest * np.exp(bins.log_ratio * np.arange(bins.positive_count + 1))
    mirror = -edges[::-1] if bins.negative else edges[:1]
    return np.r_[mirror[:-1], 0.0, edges[:-1]], np.r_[mirror[1:], 0.0, edges[1:]]


def quantile(weights: Floats, bins: Bins, at: float | Floats) -> Floats:
    """Each histogram's quantile, interpolated within its bin.

    `at` is one fraction, or one for each histogram.
    """
    cumulative = np.cumsum(weights, axis=-1)
    target = np.asarray(at)[..., None] * cumulative[..., -1:]
    found = np.argmax(cumulative >= target, axis=-1, keepdims=True)
    excess = np.take_along_axis(cumulative, found, -1) - target
    beyond = excess / np.take_along_axis(weights, found, -1)
    low, high = _bounds(bins)
    result: Floats = (high[found] - beyond * (high[found] - low[found]))[..., 0]
    return result


def share_below(weights: Floats, bins: Bins, value: Floats) -> Floats:
    """The share of each histogram's weight that lies at or below its `value`."""
    low, high = _bounds(bins)
    value = value[..., None]
    parts = np.where(value >= high, 1, ((value - low) / (high - low)).clip(0))
    result: Floats = (weights * np.nan_to_num(parts)).sum(axis=-1) / weights.sum(axis=-1)
    return result


def resampled_quantile(
    quantile_at: Callable[[Floats], Floats], at: float, shares: Floats
) -> Floats:
    """A quantile in each jackknife sample, by Woodruff's method.

    `shares` has each sample's share of weight below the whole run's quantile. A sample's own
    quantile would depend on the few values next to it, which makes the error erratic. So a change
    in the share is turned into a change in the value, by the slope of the quantile function over
    the share's 95% interval.
    """
    margin = np.fmax(2 * standard_errors(shares), ROUNDING)
    low, high = (np.clip(at + side * margin, ROUNDING, 1 - ROUNDING) for side in (-1, 1))
    slope = (quantile_at(high) - quantile_at(low)) / (high - low)
    result: Floats = quantile_at(np.asarray(at)) + slope * (shares[0] - shares)
    return result


def amount(weights: Floats, bins: Bins) -> Floats:
    """Each histogram's weighted sum of absolute values, taking each bin at its midpoint."""
    low, high = _bounds(bins)
    return np.asarray(weights @ np.abs(low + high) / 2)


def gini(weights: Floats, bins: Bins) -> Floats:
    """Each histogram's Gini coefficient, taking each bin at its midpoint."""
    low, high = _bounds(bins)
    shares = weights / weights.sum(axis=-1, keepdims=True)
    amounts = shares * (low + high) / 2
    ranks = np.cumsum(shares, axis=-1) - shares / 2
    result: Floats = 2 * (amounts * ranks).sum(axis=-1) / amounts.sum(axis=-1) - 1
    return result
