"""Histograms whose bins widen geometrically, so that each has the same relative error."""

import math


def bin_of(value: float, smallest: float, log_ratio: float, bins: int, negative_bins: int) -> int:
    """The number of the bin that holds `value`, or -1 if it is out of range.

    Bins run in rising order: `negative_bins` mirrored ones, one for sizes below `smallest`, then
    `bins` positive ones. `log_ratio` is the logarithm of the ratio between a bin's edges.
    """
    if abs(value) < smallest:
        return negative_bins
    steps = math.log(abs(value) / smallest) / log_ratio
    if not steps < (bins if value > 0.0 else negative_bins):
        return -1
    return negative_bins + (1 + int(steps) if value > 0.0 else -1 - int(steps))
