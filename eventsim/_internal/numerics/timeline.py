"""The grid on which all times lie.

Times are whole numbers of ticks, so within 8,192 years of zero their sums and differences are
exact: someone born at 1950.3 is 65 at their 65th birthday, not 64.99999999999989.
"""

import math

TICK = 2.0**-40
"""The smallest step of time, in years: about 29 microseconds."""
TICKS_PER_YEAR = 2.0**40


def round_down(number: float) -> float:
    """The floor, as a float that may be infinite or NaN. It compiles to one instruction."""
    return float(math.floor(number)) if math.isfinite(number) else number


def snap(time: float) -> float:
    """The first tick at or after `time`."""
    return 0.0 - round_down(time * -TICKS_PER_YEAR) * TICK


def snap_down(time: float) -> float:
    """The last tick at or before `time`."""
    return round_down(time * TICKS_PER_YEAR) * TICK


def tick_after(time: float) -> float:
    """The first tick strictly after `time`."""
    return snap_down(time) + TICK


def recurrence(phase: float, period: float, number: float) -> float:
    """The time `phase + number * period`, at the nearest tick so that 12 twelfths make a year."""
    return phase + round_down(number * period * TICKS_PER_YEAR + 0.5) * TICK


def recurrences_before(phase: float, period: float, time: float) -> float:
    """The number of the first `recurrence` at or after `time`."""
    number = round_down((time - phase) / period)
    while recurrence(phase, period, number) < time:
        number += 1.0
    return number
