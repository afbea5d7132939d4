"""Finding the range of times or ages to which a scenario's `where` filter is limited."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence

from .conditions import signed_band

CLOCKS = ("time", "age")


def window(where: Mapping[str, Sequence[str]], clock: str) -> tuple[float, float]:
    """The earliest and the latest value of a `clock`, `time` or `age`, that can pass the filter."""
    lows, highs = [], []
    for label in where.get(clock, ()):
        sign, band = signed_band(label, clock, None)
        lows.append(-math.inf if "<" in sign else band.low)
        highs.append(math.inf if ">" in sign else band.high)
    return min(lows, default=-math.inf), max(highs, default=math.inf)
