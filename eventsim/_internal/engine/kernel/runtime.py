"""What translated module code calls. Each check here has a twin, with a message, in `modelling`."""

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
"""The fields of `WaitTerms`, with addresses for pointers."""
Trend = tuple[float, float, float]


def if_given(value: T, given: bool) -> T:
    if not given:
        raise RuntimeError
    return value


def real(life: Life) -> Life:
    if address_of(life) == 0:
        raise RuntimeError
    return life


def number_of(life: Life) -> float:
    return life.number if address_of(life) else -1


def observed(case: Case, life: Life) -> Life:
    """Note that the actor's watchers depend on another person."""
    real(life).observers |= 1 << (case.actor.number & 63)
    return life


def noted(case: Case, slot: int, bit: int) -> int:
    """Note that the watcher being worked out has read a state."""
    case.reads |= bit
    return slot


def as_float(value: float) -> float:
    return value


def whole(value: float) -> int:
    if not (value == round_down(value) and abs(value) <= 2.0**53):
        raise RuntimeError
    return int(value)


def finite(value: float) -> float:
    if not abs(value) < 2.0**63:
        raise RuntimeError
    return value


def index(value: float, length: int) -> int:
    if not (0.0 <= value < length and value == round_down(value)):
        raise RuntimeError
    return int(value)


def defined(result: float, first: float, second: float) -> float:
    """Fail, as Python's `math` does, on a NaN or an infinity that no argument accounts for."""
    if not math.isfinite(result):
        if math.isnan(result) and not (math.isnan(first) or math.isnan(second)):
            raise RuntimeError
        if math.isfinite(first) and math.isfinite(second):
            raise RuntimeError
    return result


def rounded_by_scaling(value: float, places: int) -> float:
    """As NumPy rounds."""
    scale = 10.0 ** abs(places)
    return float(np.rint(value * scale) / scale if places >= 0 else np.rint(value / scale) * scale)


def rounded(value: float, places: int) -> float:
    """As Python rounds: by the exact value, which scaling can push on to a half."""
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
    """What rounding drops from `a * b` (Dekker, 1971)."""
    big_a, big_b = a * 134217729.0, b * 134217729.0
    high_a, high_b = big_a - (big_a - a), big_b - (big_b - b)
    low_a, low_b = a - high_a, b - high_b
    return high_a * high_b - a * b + high_a * low_b + low_a * high_b + low_a * low_b


def copy_of(life: Life, slot: int, length: int) -> NDArray[np.float64]:
    values = np.empty(length)
    for i in range(length):
        values[i] = life.values[slot + i]
    return values


def endless_loop(case: Case, place: int) -> None:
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
    case.draws += 1
    place, occurrence = case.actor.place, case.occurrence
    return unit_interval(
        random_bits(case.seed, case.stream, case.number, place, occurrence, case.draws - 1)
    )


def recruit(case: Case, seeker: Life, prepare: int, distance: int, tries: float) -> Life:
    number = enter(
        case, case.recruit, seeker, as_callback(prepare), as_callback(distance), int(finite(tries))
    )
    return case.lives[int(number)]


# A running time is known by its origin.


def _expire(case: Case, time: float) -> None:
    if case.time < time < case.expires:
        case.expires = time


def past(case: Case, origin: float, value: float) -> float:
    """How far a running time is past `value`; only the sign lasts until the wait expires."""
    moment = origin + snap(value)
    _expire(case, moment)
    return case.time - moment


def shifted(origin: float, years: float) -> float:
    return snap(origin - years)


def steps(case: Case, origin: float, width: float) -> float:
    if not (width >= 1e-6 and math.isfinite(origin + width)):
        raise RuntimeError
    following = recurrences_before(origin, width, case.time + TICK)
    _expire(case, recurrence(origin, width, following))
    return following - 1.0


def last_step(case: Case, origin: float, width: float) -> float:
    return recurrence(origin, width, steps(case, origin, width))


def whole_years(case: Case, origin: float) -> int:
    if case.time < origin:
        raise RuntimeError
    return int(steps(case, origin, 1.0))


# Parameters and tables' dimensions. A grid is known by its address.


def in_force(case: Case, parameter: int, watching: int) -> int:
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
    number = case.inputs[parameter].number
    return _dated_scalar(case, parameter, watching) if math.isnan(number) else number


@rarely
def _dated_scalar(case: Case, parameter: int, watching: int) -> float:
    return as_grid(in_force(case, parameter, watching)).values[0]


def axis(grid: int, position: int) -> Bands:
    return as_grid(grid).axes[position]


def level_offset(bands: Bands, level: float) -> int:
    return index(level, bands.count) * bands.stride


def band_offset(bands: Bands, value: float) -> int:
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
    offset = band_offset(bands, case.time - origin)
    _expire(case, origin + snap(bands.last_high))
    return offset


def look_up(grid: int, cell: int) -> float:
    value = as_grid(grid).values[cell]
    if math.isnan(value):
        raise RuntimeError
    return value


def draw_level(case: Case, grid: int, position: int, cell: int) -> int:
    shares: Grid = as_grid(grid)
    count = shares.axes[position].count
    if shares.values[cell + count - 1] != 1.0:
        raise RuntimeError
    return pick(shares.values, cell, count, uniform(case))


def draw_number(case: Case, grid: int, position: int, cell: int) -> float:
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
    return int(STEPS), 1.0, 0.0, 0.0, origin, 0.0, 0.0, 0.0, cell, grid, 0


def trend(risk: float, growth: float, offset: float) -> Trend:
    return risk, growth, offset


def trend_times(first: Trend, second: Trend) -> Trend:
    return first[0] * second[0], first[1] + second[1], first[2] + second[2]


def wait_times(w: Wait, factor: Trend) -> Wait:
    if w[0] == NEVER:
        return w
    risk, growth, offset = trend_times((w[1], w[2], w[3]), factor)
    return w[0], risk, growth, offset, w[4], w[5], w[6], w[7], w[8], w[9], w[10]


def hand_over(case: Case, w: Wait) -> None:
    terms = case.wait
    terms.kind = w[0]
    if w[0] == NEVER:
        return
    terms.risk, terms.growth, terms.offset, terms.origin = w[1], w[2], w[3], w[4]
    terms.a, terms.b, terms.c, terms.cell = w[5], w[6], w[7], w[8]
    terms.grid = as_grid(w[9])
    terms.function = as_callback(w[10])


def multiply(case: Case, factor: Trend) -> None:
    if not factor[0] >= 0.0:
        raise RuntimeError
    case.wait.risk *= factor[0]
    case.wait.growth += factor[1]
    case.wait.offset += factor[2]
