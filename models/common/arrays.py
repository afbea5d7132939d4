"""Arithmetic on arrays whose axes are bands of age or year, each given by its edges."""

from __future__ import annotations

from itertools import pairwise

import numpy as np
from numpy.typing import ArrayLike, NDArray

from eventsim import Steps
from eventsim.typing import Lookup, Rates

Floats = NDArray[np.float64]


def merged(*edges: ArrayLike) -> Floats:
    """The sorted union of several sets of band edges."""
    found: Floats = np.unique(np.concatenate([np.asarray(each, np.float64) for each in edges]))
    return found


def bands(edges: ArrayLike, *, open_end: bool = False) -> list[str]:
    """A label for each band between `edges`, such as `20-24`. `open_end` adds one such as `90+`."""
    ends = np.asarray(edges, np.float64)
    labels = [
        f"[{low:g},{high:g})"
        if low % 1 or high % 1
        else f"{low:g}"
        if high == low + 1
        else f"{low:g}-{high - 1:g}"
        for low, high in pairwise(ends)
    ]
    return labels + [f"{ends[-1]:g}+"] * open_end


def middles(edges: Floats) -> Floats:
    """The midpoint of each band. An open band is represented by its finite end."""
    low, high = edges[:-1], edges[1:]
    low, high = np.where(np.isfinite(low), low, high), np.where(np.isfinite(high), high, low)
    found: Floats = (np.nan_to_num(low, posinf=0) + np.nan_to_num(high, neginf=0)) / 2
    return found


def around(points: Floats) -> Floats:
    """Band edges halfway between `points`, so that each band holds what is nearest to its point."""
    halves = np.diff(points) / 2
    return np.concatenate([points[:1] - halves[0], points[:-1] + halves, points[-1:] + halves[-1]])


def interpolated(values: Floats, known: ArrayLike, wanted: ArrayLike, axis: int = -1) -> Floats:
    """Linear interpolation from the `known` points to the `wanted`, constant beyond the ends."""
    points, places = np.asarray(known, np.float64), np.asarray(wanted, np.float64)
    weights = np.array([np.interp(places, points, each) for each in np.eye(len(points))])
    return np.moveaxis(np.moveaxis(values, axis, -1) @ weights, -1, axis)


def pooled(values: Floats, starts: ArrayLike, axis: int) -> Floats:
    """Sums along an axis, from each index in `starts` to the next, and from the last to the end."""
    return np.add.reduceat(values, np.asarray(starts, np.int64), axis)


def times_level(rate: Rates, level: Lookup) -> Steps:
    """A hazard whose last axis is YEAR, multiplied by a factor that varies by year."""
    *others, own = rate.edges
    years = merged(own, *level.edges)
    return Steps(rate.on(*others, years) * level.on(years), *others, years)
