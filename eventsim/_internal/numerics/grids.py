"""Arrays of parameter values, indexed by category or by the band that holds a number."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any, Final

import numpy as np
from numpy.typing import NDArray

from .structs import NULL, Pointer, Struct
from .timeline import TICK, TICKS_PER_YEAR

_GUIDE_SLOTS_PER_BAND = 4


class Bands(Struct):
    """One axis of an array: `count` bands or levels, which lie `stride` elements apart.

    A numeric axis has `edges` from -inf to +inf, and its bands are closed on the left. An axis of
    categories has no edges.
    """

    count: Final[int]
    stride: int
    # Compiled code remembers the band that it last found, since it is mostly wanted again.
    last_low: float = 0.0
    last_high: float = 0.0
    last_offset: int = 0
    edges: Final[Pointer[float]] = NULL
    # A uniform grid over the edges gives each search a start that is at most a step or two short.
    guide: Final[Pointer[int]] = NULL
    guide_start: Final[float] = 0.0
    guide_scale: Final[float] = 0.0
    guide_last: Final[float] = 0.0


class Grid(Struct):
    """A parameter's values as a flat array, in which NaN means no data, with its `axes`.

    A hazard also has `age`, `year` and `duration`. Any that it does not vary over is a single band.
    """

    values: Final[Pointer[float]]
    axes: Final[Pointer[Bands]]
    age: Bands = NULL
    year: Bands = NULL
    duration: Bands = NULL


def band_of(bands: Bands, x: float) -> int:
    """The number of the band that holds `x`, which must be finite."""
    slot = (x - bands.guide_start) * bands.guide_scale
    if not slot > 0.0:
        slot = 0.0
    if slot > bands.guide_last:
        slot = bands.guide_last
    band = bands.guide[int(slot)]
    # The first step is as likely as not, so it is taken without a branch.
    band += x >= bands.edges[band + 1]
    while x >= bands.edges[band + 1]:
        band += 1
    return band


def within_reach(x: float) -> float:
    """`x` clipped to a huge finite range, so that `band_of` can take an infinity."""
    return max(min(x, 1e300), -1e300)


def pick(cumulative: Pointer[float], first: int, count: int, u: float) -> int:
    """Which of the `count` cumulative shares from index `first` is the first to exceed `u`."""
    low, high = 0, count - 1
    while low < high:
        middle = (low + high) // 2
        if cumulative[first + middle] > u:
            high = middle
        else:
            low = middle + 1
    return low


def make_bands(cuts: Sequence[float] | NDArray[np.float64], stride: int, *, time: bool) -> Bands:
    """The n + 1 bands around n finite, rising `cuts`. On a `time` axis, cuts round up to ticks."""
    inner = np.asarray(cuts, dtype=np.float64)
    if time:
        inner = np.ceil(inner * TICKS_PER_YEAR) * TICK
    slots = _GUIDE_SLOTS_PER_BAND * len(inner) + 1
    start = float(inner[0]) if len(inner) else 0.0
    scale = (slots - 1) / float(inner[-1] - start) if len(inner) > 1 else 0.0
    slot_of_cut = ((inner - start) * scale).astype(np.int64)
    guide = np.searchsorted(slot_of_cut, np.arange(slots)).astype(np.int64)
    edges = np.concatenate([[-math.inf], inner, [math.inf]])
    return Bands(
        len(inner) + 1,
        stride,
        edges=view(edges),
        guide=view(guide),
        guide_start=start,
        guide_scale=scale,
        guide_last=slots - 1.0,
    )


def view(array: NDArray[Any]) -> Any:
    """An array as a flat `Pointer` that yields Python's own numbers, without a needless copy."""
    return np.ascontiguousarray(array).reshape(-1).data
