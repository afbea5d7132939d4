"""The helpers that translated code calls: checks, random draws, running times, look-ups and waits.

`translator` writes calls of these by name, as text, so search there for their uses. A failed check
raises a bare `RuntimeError`. Its twin in `model` or in the Python engine gives the message when the
case is replayed.
"""

from __future__ import annotations

import math
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

from ...model.plan.engine_output import DEFERRED, ENDLESS_LOOP
from ...numerics.grids import Bands, Grid, band_of, pick, within_reach
from ...numerics.hazards import NEVER, STEPS
from ...numerics.streams import random_bits, unit_interval
from ...numerics.structs import apart, rarely
from ...numerics.timeline import TICK, recurrence, recurrences_before, round_down, snap
from .machine import address_of, as_callback, as_grid, enter
from .records import Case, Life

T = TypeVar("T")
Wait = tuple[int, float, float, float, float, float, float, float, int, int, int]
"""A waiting time in translated code: the fields of `WaitTerms`, with addresses for pointers."""
Trend = tuple[float, float, float]
"""A relative risk that may change with time t, as `risk * exp(growth * t - offset)`."""


def if_given(value: T, given: bool) -> T:
    """A local variable's value. Reading one that has not been assigned is a fault."""
    if not given:
        raise RuntimeError
    return value


def real(life: Life) -> Life:
    """The person, checked to be someone: following an empty link is a fault."""
    if address_of(life) == 0:
        raise RuntimeError
    return life


def number_of(life: Life) -> float:
    """A person's number in the case, or -1 for nobody."""
    return life.number if address_of(life) else -1


def observed(case: Case, life: Life) -> Life:
    """Give another person whom a watcher is about to read, and note that the actor watches them."""
    real(life).observers |= 1 << (case.actor.number & 63)
    return life


def noted(case: Case, slot: int, bit: int) -> int:
    """Give a slot back, and note that the watcher being refreshed has read its state."""
    case.reads |= bit
    return slot


def as_float(value: float) -> float:
    """Convert a number to a float, which the annotations alone bring about."""
    return value


def whole(value: float) -> int:
    """A float as an integer. A fraction, or a size beyond 2**53, is a fault."""
    if not (value == round_down(value) and abs(value) <= 2.0**53):
        raise RuntimeError
    return int(value)


def finite(value: float) -> float:
    """A float, checked to be small enough to convert to a 64-bit integer."""
    if not abs(value) < 2.0**63:
        raise RuntimeError
    return value


def index(value: float, length: int) -> int:
    """A number as an index, checked to be whole, at least 0 and less than `length`."""
    if not (0.0 <= value < length and value == round_down(value)):
        raise RuntimeError
    return int(value)


def defined(result: float, first: float, second: float) -> float:
    """The result of a `math` function of two arguments (or of one, given twice), checked.

    As in Python, a NaN or an infinity that no argument accounts for is a fault.
    """
    if not math.isfinite(result):
        if math.isnan(result) and not (math.isnan(first) or math.isnan(second)):
            raise RuntimeError
        if math.isfinite(first) and math.isfinite(second):
            raise RuntimeError
    return result


def rounded_by_scaling(value: float, places: int) -> float:
    """Round to so many decimal places as NumPy does: scale, round, and scale back."""
    scale = 10.0 ** abs(places)
    return float(np.rint(value * scale) / scale if places >= 0 else np.rint(value / scale) * scale)


def rounded(value: float, places: int) -> float:
    """Round to so many decimal places as Python does: by the exact value, not the scaled one."""
    scale = 10.0 ** abs(places)
    scaled = value * scale if places >= 0 else value / scale
    if not abs(scaled) < 2.0**52:
        return value
    below = round_down(scaled)
    excess = scaled - below - 0.5
    if excess == 0.0:
        excess = _product_error(value, scale) if places >= 0 else value - scaled * scale
    nearest = below + (excess > 0.0 or (excess == 0.0 and below % 2.0 == 1.0))
    return math.copysign(nearest / scale if places >= 0 else nearest * scale, value)


def _product_error(a: float, b: float) -> float:
    """The rounding error of the float `a * b` (Dekker, 1971)."""
    big_a, big_b = a * 134217729.0, b * 134217729.0
    high_a, high_b = big_a - (big_a - a), big_b - (big_b - b)
    low_a, low_b = a - high_a, b - high_b
    return high_a * high_b - a * b + high_a * low_b + low_a * high_b + low_a * low_b


def copy_of(life: Life, slot: int, length: int) -> NDArray[np.float64]:
    """A NumPy copy of an array state, which starts at `slot`."""
    values = np.empty(length)
    for i in range(length):
        values[i] = life.values[slot + i]
    return values


def endless_loop(case: Case, place: int) -> None:
    """Give up the case because the `while` loop at `place` has run too many times."""
    case.runaway = ENDLESS_LOOP
    case.runaway_place = place
    raise RuntimeError


def defer(case: Case, place: int) -> None:
    """Leave this case to the Python engine, since machine numbers cannot give Python's answer."""
    case.runaway = DEFERRED
    case.runaway_place = place
    raise RuntimeError


@apart
def uniform(case: Case) -> float:
    """The running action's next random number, uniform between 0 and 1."""
    case.draws += 1
    place, occurrence = case.actor.place, case.occurrence
    return unit_interval(
        random_bits(case.seed, case.stream, case.number, place, occurrence, case.draws - 1)
    )


def recruit(case: Case, seeker: Life, prepare: int, distance: int, tries: float) -> Life:
    """`Person.recruit`, by way of `loop.recruit`. `prepare` and `distance` are addresses."""
    number = enter(
        case, case.recruit, seeker, as_callback(prepare), as_callback(distance), int(finite(tries))
    )
    return case.lives[int(number)]


# A running time is known by its origin.


def _expire(case: Case, time: float) -> None:
    """Have the watcher being refreshed woken at `time`, unless it will be woken sooner."""
    if case.time < time < case.expires:
        case.expires = time


def past(case: Case, origin: float, value: float) -> float:
    """How far a running time is past `value`. The watcher is woken when the sign changes."""
    moment = origin + snap(value)
    _expire(case, moment)
    return case.time - moment


def shifted(origin: float, years: float) -> float:
    """The origin of a running time with `years` added to it."""
    return snap(origin - years)


def steps(case: Case, origin: float, width: float) -> float:
    """A running time `// width`. The watcher is woken when the answer next changes."""
    if not (width >= 1e-6 and math.isfinite(origin + width)):
        raise RuntimeError
    following = recurrences_before(origin, width, case.time + TICK)
    _expire(case, recurrence(origin, width, following))
    return following - 1.0


def last_step(case: Case, origin: float, width: float) -> float:
    """The origin of a running time `% width`: the moment of its latest multiple of `width`."""
    return recurrence(origin, width, steps(case, origin, width))


def whole_years(case: Case, origin: float) -> int:
    """`int` of a running time, such as age in completed years."""
    if case.time < origin:
        raise RuntimeError
    return int(steps(case, origin, 1.0))


# Parameters and tables' dimensions. A grid is known by its address.


def in_force(case: Case, parameter: int, watching: int) -> int:
    """The address of a parameter's grid of values, in the version that applies now.

    If `watching`, the watcher being refreshed is woken when the next version begins.
    """
    grid = case.inputs[parameter].address
    return grid if grid > 0 else _version(case, as_grid(-grid), watching)


@rarely
def _version(case: Case, versions: Grid, watching: int) -> int:
    dates = versions.axes[0]
    band = band_of(dates, case.time)
    if watching:
        _expire(case, dates.edges[band + 1])
    if versions.values[band] == 0.0:
        raise RuntimeError
    return int(versions.values[band])


def scalar(case: Case, parameter: int, watching: int) -> float:
    """The present value of a parameter that is a single number. `watching` is as in `in_force`."""
    number = case.inputs[parameter].number
    return _dated_scalar(case, parameter, watching) if math.isnan(number) else number


@rarely
def _dated_scalar(case: Case, parameter: int, watching: int) -> float:
    return as_grid(in_force(case, parameter, watching)).values[0]


def axis(grid: int, position: int) -> Bands:
    return as_grid(grid).axes[position]


def level_offset(bands: Bands, level: float) -> int:
    """The offset in a grid of a level of a category, which is checked to be in range."""
    return index(level, bands.count) * bands.stride


def band_offset(bands: Bands, value: float) -> int:
    """The offset in a grid or table of the band that holds `value`. The last band is remembered."""
    if not bands.last_low <= value < bands.last_high:
        _find_band(bands, value)
    return bands.last_offset


@apart
def _find_band(bands: Bands, value: float) -> None:
    if math.isnan(value):
        raise RuntimeError
    band = band_of(bands, within_reach(value))
    bands.last_low, bands.last_high = bands.edges[band], bands.edges[band + 1]
    bands.last_offset = band * bands.stride


def running_offset(case: Case, bands: Bands, origin: float) -> int:
    """`band_offset` for a running time. The watcher is woken when the band ends."""
    offset = band_offset(bands, case.time - origin)
    _expire(case, origin + snap(bands.last_high))
    return offset


def look_up(grid: int, cell: int) -> float:
    """One value of a parameter. A cell without data, which holds NaN, is a fault."""
    value = as_grid(grid).values[cell]
    if math.isnan(value):
        raise RuntimeError
    return value


def draw_level(case: Case, grid: int, position: int, cell: int) -> int:
    """Draw a level of the axis at `position`, from the cumulative shares that start at `cell`."""
    shares: Grid = as_grid(grid)
    count = shares.axes[position].count
    if shares.values[cell + count - 1] != 1.0:
        raise RuntimeError
    return pick(shares.values, cell, count, uniform(case))


def draw_number(case: Case, grid: int, position: int, cell: int) -> float:
    """Draw a band as `draw_level` does, and then a number uniformly within it."""
    band, edges = draw_level(case, grid, position, cell), axis(grid, position).edges
    return edges[band] + (edges[band + 1] - edges[band]) * uniform(case)


# Waits and trends are tuples.


def wait(
    kind: int,
    risk: float,
    growth: float,
    offset: float,
    origin: float,
    a: float,
    b: float,
    c: float,
    function: int,
) -> Wait:
    return kind, risk, growth, offset, origin, a, b, c, 0, 0, function


def rates(grid: int, cell: int, origin: float) -> Wait:
    """The wait for a hazard parameter's rates from `cell` on, with durations since `origin`."""
    return int(STEPS), 1.0, 0.0, 0.0, origin, 0.0, 0.0, 0.0, cell, grid, 0


def trend(risk: float, growth: float, offset: float) -> Trend:
    return risk, growth, offset


def trend_times(first: Trend, second: Trend) -> Trend:
    return first[0] * second[0], first[1] + second[1], first[2] + second[2]


def wait_times(w: Wait, factor: Trend) -> Wait:
    """A wait whose hazard is multiplied by a relative risk."""
    if w[0] == NEVER:
        return w
    risk, growth, offset = trend_times((w[1], w[2], w[3]), factor)
    return w[0], risk, growth, offset, w[4], w[5], w[6], w[7], w[8], w[9], w[10]


def hand_over(case: Case, w: Wait) -> None:
    """Pass the result of a waiting time function to the kernel, in `Case.wait`."""
    terms = case.wait
    terms.kind = w[0]
    if w[0] == NEVER:
        return
    terms.risk, terms.growth, terms.offset, terms.origin = w[1], w[2], w[3], w[4]
    terms.a, terms.b, terms.c, terms.cell = w[5], w[6], w[7], w[8]
    terms.grid = as_grid(w[9])
    terms.function = as_callback(w[10])


def multiply(case: Case, factor: Trend) -> None:
    """Multiply the hazard in `Case.wait` by a relative risk, which must be 0 or more."""
    if not factor[0] >= 0.0:
        raise RuntimeError
    case.wait.risk *= factor[0]
    case.wait.growth += factor[1]
    case.wait.offset += factor[2]
