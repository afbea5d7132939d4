"""The time of an event: the moment when its cumulative hazard uses up an exponential draw.

The unused part of the draw is called the budget, and running a hazard over time spends it. Fixed
times and schedules, which need no draw, are here too.
"""

from __future__ import annotations

import math

from .grids import Bands, Grid, band_of
from .structs import NULL, Callback, Struct, apart, call
from .timeline import recurrence, recurrences_before

NEVER, AT_ONCE, FIXED, RECURRING, CONSTANT, STEPS, WEIBULL, LOGLOGISTIC, LOGNORMAL, CUSTOM = range(
    10
)
"""The kinds of wait. From CONSTANT on they are hazards; CUSTOM is a user's quantile function."""

PAST_FAILS, PAST_SKIPS, PAST_IS_NOW = range(3)
"""What to do about a fixed time that is already past, as a FIXED wait stores it in `a`."""
INFINITY = math.inf
_LARGEST_EXPONENT, _NEAR_ZERO = 700.0, 0.02
_LARGEST_CUSTOM_HAZARD = 36.0
"""The cumulative hazard H beyond which 1 - exp(-H) is too near 1 for a quantile function to use."""


class WaitTerms(Struct):
    """The numbers that describe a waiting time: the compiled counterpart of the public `Wait`.

    A hazard at time t is `risk * exp(growth * t - offset) * baseline(t - origin)`. The baseline has
    the parameters `a`, `b` and `c` or, for STEPS, is the rates from index `cell` of `grid`.

    A FIXED wait is due at `origin`. A RECURRING one is due at `origin + n * a`, for each whole n
    from `b` on.
    """

    kind: int = NEVER
    risk: float = 1.0
    growth: float = 0.0
    offset: float = 0.0
    origin: float = 0.0
    a: float = 0.0
    b: float = 0.0
    c: float = 0.0
    cell: int = 0
    grid: Grid = NULL
    function: Callback = NULL


def is_sound(wait: WaitTerms) -> bool:
    """Whether every term of a wait is in its valid range. NaN never is."""
    if wait.kind == NEVER:
        return True
    if wait.kind < CONSTANT:
        if wait.risk != 1.0 or wait.growth != 0.0 or math.isnan(wait.origin):
            return False
        return wait.kind != RECURRING or (1e-6 <= wait.a < INFINITY and math.isfinite(wait.origin))
    if not (wait.risk >= 0.0 and math.isfinite(wait.growth + wait.offset + wait.origin)):
        return False
    if wait.kind <= STEPS:
        return True
    if wait.growth != 0.0:
        return False
    if wait.kind == LOGNORMAL:
        return math.isfinite(wait.a) and 0.0 < wait.b < INFINITY
    return wait.kind == CUSTOM or (0.0 < wait.a < INFINITY and 0.0 < wait.b < INFINITY)


def appointment(wait: WaitTerms, now: float, last: float) -> float:
    """The time when a wait that is not a hazard falls due, given when its event `last` happened."""
    if wait.kind == NEVER:
        return INFINITY
    if wait.kind == AT_ONCE:
        return now
    if wait.kind == FIXED and wait.origin < now and wait.a != PAST_FAILS:
        return now if wait.a == PAST_IS_NOW and last < wait.origin else INFINITY
    if wait.kind == FIXED:
        return INFINITY if wait.origin == last else wait.origin
    number = max(recurrences_before(wait.origin, wait.a, now), wait.b)
    if recurrence(wait.origin, wait.a, number) == last:
        number += 1.0
    return recurrence(wait.origin, wait.a, number)


def spend(
    wait: WaitTerms, birth: float, start: float, until: float, budget: float, cells: int
) -> tuple[float, float]:
    """Run a hazard from `start`, and give the time at which it stops and the budget then left.

    It stops when the budget is spent (what is left is then -1), at `until`, where the hazard's data
    end, or after crossing so many `cells` of a table with several time axes.
    """
    if wait.kind == STEPS and wait.growth == 0.0:
        grid = wait.grid
        if grid.year.count == 1 and grid.duration.count == 1:
            return _spend_along(wait, grid.age, birth, start, until, budget)
        if grid.year.count == 1 and grid.age.count == 1:
            return _spend_along(wait, grid.duration, wait.origin, start, until, budget)
        if grid.duration.count == 1:
            return _spend_across(wait, grid.age, birth, start, until, budget, cells)
        if grid.age.count == 1:
            return _spend_across(wait, grid.duration, wait.origin, start, until, budget, cells)
    if wait.kind == STEPS:
        return _spend_steps(wait, birth, start, until, budget, cells)
    if wait.kind == CONSTANT:
        return _spend_stretch(wait, wait.risk, start, until, budget)
    return _spend_smooth(wait, start, until, budget)


@apart
def _spend_smooth(
    wait: WaitTerms, start: float, until: float, budget: float
) -> tuple[float, float]:
    """`spend` for a Weibull, log-logistic, lognormal or custom distribution."""
    if until <= wait.origin:
        return until, budget
    before = cumulative(wait, max(start - wait.origin, 0.0))
    time = max(wait.origin + _inverse(wait, before + budget / wait.risk), start)
    if time < until:
        return time, -1.0
    used = wait.risk * (cumulative(wait, until - wait.origin) - before)
    return until, budget - used if used < budget else 0.0


def _spend_stretch(
    wait: WaitTerms, rate: float, start: float, until: float, budget: float
) -> tuple[float, float]:
    """`spend` over one stretch of time in which the baseline is the constant `rate`."""
    if rate == 0.0 or until <= start:
        return until, budget
    if wait.growth == 0.0:
        mass = rate * (until - start)
        if budget < mass:
            return start + budget / rate, -1.0
        return until, budget - mass
    return _spend_growing(wait, rate, start, until, budget)


@apart
def _spend_growing(
    wait: WaitTerms, rate: float, start: float, until: float, budget: float
) -> tuple[float, float]:
    """`_spend_stretch` for a hazard that grows or falls exponentially."""
    rate *= math.exp(min(wait.growth * start - wait.offset, _LARGEST_EXPONENT))
    exponent = min(wait.growth * (until - start), _LARGEST_EXPONENT)
    # `expm1` is several times slower, and needed only near zero.
    rise = math.expm1(exponent) if abs(exponent) < _NEAR_ZERO else math.exp(exponent) - 1.0
    mass = rate * rise / wait.growth
    if budget < mass:
        return start + math.log1p(wait.growth * budget / rate) / wait.growth, -1.0
    return until, budget - mass


def _spend_along(
    wait: WaitTerms, bands: Bands, origin: float, start: float, until: float, budget: float
) -> tuple[float, float]:
    """`_spend_steps` for the usual case of one time axis, whose rates then lie side by side."""
    band = band_of(bands, start - origin)
    while start < until:
        rate = wait.grid.values[wait.cell + band]
        band += 1
        end = min(origin + bands.edges[band], until)
        if rate > 0.0:
            mass = rate * wait.risk * (end - start)
            if budget < mass:
                return start + budget / (rate * wait.risk), -1.0
            budget -= mass
        elif rate != 0.0:
            break
        start = end
    return start, budget


@apart
def _spend_across(
    wait: WaitTerms,
    bands: Bands,
    origin: float,
    start: float,
    until: float,
    budget: float,
    cells: int,
) -> tuple[float, float]:
    """`_spend_steps` for calendar time and one other axis."""
    years, values, risk = wait.grid.year, wait.grid.values, wait.risk
    band, year = band_of(bands, start - origin), band_of(years, start)
    cell = wait.cell + band * bands.stride + year * years.stride
    band_ends, year_ends = origin + bands.edges[band + 1], years.edges[year + 1]
    for _ in range(cells):
        rate, band_first = values[cell], band_ends <= year_ends
        end = min(band_ends if band_first else year_ends, until)
        # A band and a year may end together, which leaves a cell that takes no time.
        if rate > 0.0 and end > start:
            mass = rate * risk * (end - start)
            if budget < mass:
                return start + budget / (rate * risk), -1.0
            budget -= mass
        elif rate != 0.0 and end > start:
            break
        start = end
        if end == until:
            break
        if band_first:
            band += 1
            cell += bands.stride
            band_ends = origin + bands.edges[band + 1]
        else:
            year += 1
            cell += years.stride
            year_ends = years.edges[year + 1]
    return start, budget


@apart
def _spend_steps(
    wait: WaitTerms, birth: float, start: float, until: float, budget: float, cells: int
) -> tuple[float, float]:
    """`spend` for a table of rates, walking through its cells of age, year and duration."""
    grid = wait.grid
    ages, years, durations = grid.age, grid.year, grid.duration
    age = band_of(ages, start - birth)
    year = band_of(years, start)
    duration = band_of(durations, start - wait.origin)
    cell = wait.cell + age * ages.stride + year * years.stride + duration * durations.stride
    age_ends = birth + ages.edges[age + 1]
    year_ends = years.edges[year + 1]
    duration_ends = wait.origin + durations.edges[duration + 1]
    for _ in range(cells):
        rate = grid.values[cell]
        end = min(age_ends, year_ends, duration_ends, until)
        if rate > 0.0:
            start, budget = _spend_stretch(wait, rate * wait.risk, start, end, budget)
            if budget < 0.0:
                break
        elif rate == 0.0:
            start = end
        else:
            break
        if end == until:
            break
        if end == age_ends:
            age += 1
            cell += ages.stride
            age_ends = birth + ages.edges[age + 1]
        if end == year_ends:
            year += 1
            cell += years.stride
            year_ends = years.edges[year + 1]
        if end == duration_ends:
            duration += 1
            cell += durations.stride
            duration_ends = wait.origin + durations.edges[duration + 1]
    return start, budget


@apart
def cumulative(wait: WaitTerms, waited: float) -> float:
    """The cumulative baseline hazard of a smooth distribution, such as Weibull, after `waited`."""
    if waited <= 0.0:
        return 0.0
    if wait.kind == CUSTOM:
        return _search_custom(wait, waited)
    if wait.kind == LOGNORMAL:
        return _normal_hazard((math.log(waited) - wait.a) / wait.b)
    exponent = wait.a * math.log(waited / wait.b)
    if wait.kind == WEIBULL:
        return math.exp(min(exponent, _LARGEST_EXPONENT))
    return max(exponent, 0.0) + math.log1p(math.exp(-abs(exponent)))


def _inverse(wait: WaitTerms, hazard: float) -> float:
    """The time waited when the cumulative baseline hazard reaches `hazard`."""
    if hazard <= 0.0:
        return 0.0
    if hazard == INFINITY:
        return INFINITY
    if wait.kind == CUSTOM:
        return _custom_quantile(wait, hazard)
    if wait.kind == LOGNORMAL:
        exponent = wait.a + wait.b * _normal_score(hazard)
    elif wait.kind == WEIBULL:
        exponent = math.log(wait.b) + math.log(hazard) / wait.a
    else:
        exponent = math.log(wait.b) + (hazard + math.log(-math.expm1(-hazard))) / wait.a
    return math.exp(min(exponent, _LARGEST_EXPONENT))


@apart
def _custom_quantile(wait: WaitTerms, hazard: float) -> float:
    u = -math.expm1(-min(hazard, _LARGEST_CUSTOM_HAZARD))
    waited = call(wait.function, u, wait.a, wait.b, wait.c)
    if not waited >= 0.0:
        raise ValueError("the quantile function gave a negative or NaN waiting time")
    return waited


def _search_custom(wait: WaitTerms, waited: float) -> float:
    """The cumulative hazard just before `waited`, by bisection on the user's quantile function."""
    low, high = 0.0, _LARGEST_CUSTOM_HAZARD
    for _ in range(56):
        middle = 0.5 * (low + high)
        if _custom_quantile(wait, middle) < waited:
            low = middle
        else:
            high = middle
    return low


@apart
def _normal_hazard(z: float) -> float:
    """The standard normal's cumulative hazard, -log(1 - Phi(z)), accurate in both tails."""
    if z < 0.0:
        return -math.log1p(-0.5 * math.erfc(-z / math.sqrt(2.0)))
    if z < 35.0:
        return -math.log(0.5 * math.erfc(z / math.sqrt(2.0)))
    w = 1.0 / (z * z)
    series = w * (-1.0 + w * (3.0 + w * (-15.0 + 105.0 * w)))
    return 0.5 * z * z + math.log(z * math.sqrt(2.0 * math.pi)) - math.log1p(series)


def _normal_score(hazard: float) -> float:
    """The inverse of `_normal_hazard`."""
    if hazard < math.log(2.0):
        return -_upper_normal_score(-math.log(-math.expm1(-hazard)))
    return _upper_normal_score(hazard)


@apart
def _upper_normal_score(hazard: float) -> float:
    # The cumulative hazard is convex and this start lies above the root, so Newton cannot stray.
    z = math.sqrt(2.0 * hazard)
    for _ in range(50):
        reached = _normal_hazard(z)
        slope = z if z > 1e4 else math.exp(reached - 0.5 * z * z) / math.sqrt(2.0 * math.pi)
        step = (reached - hazard) / slope
        z -= step
        if abs(step) < 1e-9:
            break
    return z
