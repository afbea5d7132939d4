"""Regrouping counts of people by age. Unlike a rate, a count must be split or summed."""

from __future__ import annotations

import numpy as np

from eventsim import InputError, warn

from .arrays import Floats, pooled


def overlaps(closed: Floats, other: Floats) -> Floats:
    """The share of each band of `closed` (rows) that lies in each band of `other` (columns)."""
    ends = np.clip(other, closed[:-1, None], closed[1:, None])
    return np.asarray(np.diff(ends, axis=1) / np.diff(closed)[:, None])


def by_single_age(
    name: str, counts: Floats, edges: Floats, first: int, survival: Floats, ages: int
) -> Floats:
    """Split counts by age band (axis 0) into `ages` single ages from `first`. The last is open.

    Each band is divided in proportion to `survival`, which starts at the first age. A band
    that is open at either end is taken to stop at 0, or where `survival` does.
    """
    last = first + len(survival)
    if edges[0] > first or edges[-1] < first + ages:
        raise InputError(
            f"`{name}` must count everyone from age {first}, with an open last group such "
            f"as `90+`. It has ages from {edges[0]:g} up to {edges[-1]:g}."
        )
    closed = np.clip(edges, -1, max(last, edges[-2] + 1))
    weights = overlaps(closed, np.arange(last + 1.0)) * np.pad(survival, (first, 0), "edge")
    totals = weights.sum(axis=1, keepdims=True)
    weights = np.divide(weights, totals, out=np.zeros_like(weights), where=totals > 0)
    used = weights[:, first:].any(axis=1)
    return pooled(weights[used, first:].T @ counts[used], np.arange(ages), 0)


def check_scale(name: str, ratio: float, most: float) -> None:
    """Warn if `ratio`, a user's population over the model's own, is beyond a factor of `most`."""
    if ratio < 1 / most or ratio > most:
        warn(
            f"`{name}` has {ratio:.3g} times as many adults as the model's own. Check that it "
            "counts people, not thousands, and of both sexes."
        )
