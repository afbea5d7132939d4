"""Waiting times: what an event's function returns.

The first argument of a distribution such as `weibull` is the running time that its hazard is a
function of, such as `p.age` or a `Spell`. Every wait is conditional on the time already waited.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any, Literal

from ..numerics import hazards
from ..numerics.timeline import TICK, snap
from .person import Person
from .running_times import origin_of

NOT_A_WAIT = (
    "it must return a waiting time on every path, such as `constant(rate)`, a `Hazard` or `never()`"
)
RISK_ON_A_TIME = "a relative risk applies only to a hazard, not to a fixed time or a schedule."
TREND_ON_A_SHAPE = (
    "a `trend` applies only to constant, step and Gompertz hazards. Use a relative risk that "
    "changes in steps, such as a `Parameter` over AGE."
)


@dataclass(frozen=True)
class Trend:
    """A relative risk that changes smoothly over time, as `trend` returns it.

    Multiply it by a number, another trend or a hazard with `*`. At the calendar time `t`, its value
    is `risk * exp(growth * t - offset)`.
    """

    risk: float
    growth: float
    offset: float

    def __mul__(self, factor: float | Trend) -> Trend:
        if isinstance(factor, Wait):
            return NotImplemented
        other = as_trend(factor)
        risk = self.risk * other.risk
        return Trend(risk, self.growth + other.growth, self.offset + other.offset)

    __rmul__ = __mul__


def as_trend(factor: float | Trend) -> Trend:
    """A relative risk as a `Trend`. A plain number becomes one with no growth."""
    return factor if isinstance(factor, Trend) else Trend(float(factor), 0.0, 0.0)


@dataclass(frozen=True)
class Wait:
    """A waiting time, which says when an event will happen. An event's method returns one.

    A wait is one of three kinds:

    - A hazard, from a `Hazard` parameter, `constant`, `gompertz`, `weibull`, `lognormal`,
      `loglogistic` or `from_quantile`. It is conditional on the time already waited, and `*` or `/`
      applies a relative risk to it.
    - A fixed time or a schedule, from `at`, `when`, `at_once`, `every`, `birthdays`, `yearly`,
      `monthly` or `year_ends`.
    - `never()`, for someone who is not at risk.

    Use the class itself only in annotations. Its fields are private.
    """

    kind: int
    risk: float = 1.0
    growth: float = 0.0
    offset: float = 0.0
    origin: float = 0.0
    a: float = 0.0
    b: float = 0.0
    c: float = 0.0
    cell: int = 0
    grid: Any = None
    function: Any = None

    __array_ufunc__ = None

    def __mul__(self, factor: float | Trend) -> Wait:
        if self.kind == hazards.NEVER:
            return self
        product = Trend(self.risk, self.growth, self.offset) * as_trend(factor)
        return replace(self, risk=product.risk, growth=product.growth, offset=product.offset)

    def __rmul__(self, factor: float | Trend) -> Wait:
        return self * factor

    def __truediv__(self, divisor: float) -> Wait:
        return self * (1 / divisor)


def never() -> Wait:
    """The waiting time of someone who is not at risk.

    Unlike `constant(0)`, it also turns off the hazards that other modules add with `adds`.

    Returns:
        A wait that never ends.
    """
    return Wait(hazards.NEVER)


def at_once() -> Wait:
    """The waiting time of an event that happens now, in its turn among this instant's events.

    The event's action must end the condition that made it due, or the run stops with an error.

    Returns:
        A wait of no length.
    """
    return Wait(hazards.AT_ONCE)


IfPast = Literal["error", "skip", "now"]
"""What a fixed time means for someone who is already past it, and has not had the event since."""
_IF_PAST = {"error": hazards.PAST_FAILS, "skip": hazards.PAST_SKIPS, "now": hazards.PAST_IS_NOW}


def at(time: float, *, if_past: IfPast = "error") -> Wait:
    """The waiting time of an event that happens once, at a calendar time: `at(2030.5)`.

    Args:
        time: The calendar time, in years. Infinity means never.
        if_past: What to do for someone who is already past that time, and has not had the event
            since: `"error"` stops the run, `"skip"` leaves the event out, and `"now"` makes it
            happen at once.

    Returns:
        A wait until that time.
    """
    return Wait(hazards.FIXED, origin=snap(time), a=_IF_PAST[if_past])


def when(running: float, reaches: float, *, if_past: IfPast = "error") -> Wait:
    """The waiting time of an event that happens once, at an age or duration: `when(p.age, 65)`.

    Args:
        running: A running time, such as `p.age`, `p.time` or a `Spell`.
        reaches: The value of the running time, in years, at which the event happens.
        if_past: What to do for someone who is already past that time, and has not had the event
            since: `"error"` stops the run, `"skip"` leaves the event out, and `"now"` makes it
            happen at once.

    Returns:
        A wait until the running time reaches that value.

    Raises:
        ModelError: If `running` is a plain number.
    """
    return Wait(hazards.FIXED, origin=origin_of(running) + snap(reaches), a=_IF_PAST[if_past])


def every(running: float, years: float) -> Wait:
    """The waiting time of an event that repeats at each positive multiple of an age or duration.

    Args:
        running: A running time, such as `p.age`, `p.time` or a `Spell`.
        years: The interval between events. `every(p.age, 5)` is at ages 5, 10, 15 and so on.

    Returns:
        A wait until the next multiple.

    Raises:
        ModelError: If `running` is a plain number. During a run, if `years` is infinite or below a
            millionth.
    """
    return Wait(hazards.RECURRING, origin=origin_of(running), a=years, b=1.0)


def birthdays(p: Person) -> Wait:
    """The waiting time of an event that happens at exact ages 1, 2, 3 and so on.

    Args:
        p: The person whose birthdays are meant.

    Returns:
        A wait until the next birthday.
    """
    return every(p.age, 1.0)


def yearly(on: float = 0.0) -> Wait:
    """The waiting time of an event that happens on the same date in each calendar year.

    Args:
        on: The date, as the fraction of the year that has passed: 0 is New Year and 0.5 is 1 July.

    Returns:
        A wait until the next such date, which can be the instant when the person starts.
    """
    return Wait(hazards.RECURRING, origin=snap(on), a=1.0, b=-math.inf)


def monthly() -> Wait:
    """The waiting time of an event that happens at the start of each twelfth of the calendar year.

    Returns:
        A wait until the next month starts, which can be the instant when the person starts.
    """
    return Wait(hazards.RECURRING, a=1.0 / 12.0, b=-math.inf)


def year_ends() -> Wait:
    """The waiting time of an event that happens in the last instant of each calendar year.

    `p.year` is then still the year that is ending, and tables count the event in that year.

    Returns:
        A wait until the end of the year.
    """
    return yearly(-TICK)


def constant(rate: float) -> Wait:
    """A waiting time with a constant hazard, and so an exponential distribution.

    Args:
        rate: The hazard per year, which must be 0 or more.

    Returns:
        A wait with that hazard.
    """
    return Wait(hazards.CONSTANT, risk=rate)


def trend(running: float, slope: float) -> Trend:
    """The relative risk `exp(slope * t)`, which changes smoothly with a running time `t`.

    Return it from a `multiplies` method, or multiply a hazard by it. It applies only to a `Hazard`,
    `constant` or `gompertz`. For example, `trend(p.age - 50, 0.03)` is 1 at age 50, and rises by
    about 3% a year.

    Args:
        running: The running time `t`, such as `p.age`, `p.time` or a `Spell`.
        slope: The change per year in the logarithm of the relative risk.

    Returns:
        The relative risk.

    Raises:
        ModelError: If `running` is a plain number.
    """
    return Trend(1.0, slope, slope * origin_of(running))


def gompertz(running: float, level: float, slope: float) -> Wait:
    """A Gompertz waiting time, whose hazard is `level * exp(slope * t)`.

    Args:
        running: The running time `t`, such as `p.age`, `p.time` or a `Spell`.
        level: The hazard per year when `t` is 0, which must be 0 or more.
        slope: The change per year in the logarithm of the hazard.

    Returns:
        A wait with that hazard, conditional on the time already waited.

    Raises:
        ModelError: If `running` is a plain number.
    """
    return Wait(hazards.CONSTANT, risk=level, growth=slope, offset=slope * origin_of(running))


def weibull(running: float, shape: float, scale: float) -> Wait:
    """A Weibull waiting time, whose cumulative hazard is `(t / scale) ** shape`.

    Args:
        running: The running time `t`, such as `p.age`, `p.time` or a `Spell`.
        shape: A positive number. The hazard rises if it is above 1, and falls if it is below.
        scale: The positive time, in years, at which the cumulative hazard reaches 1.

    Returns:
        A wait with that distribution, conditional on the time already waited.

    Raises:
        ModelError: If `running` is a plain number. During a run, if `shape` or `scale` is not
            positive.
    """
    return Wait(hazards.WEIBULL, origin=origin_of(running), a=shape, b=scale)


def loglogistic(running: float, shape: float, scale: float) -> Wait:
    """A log-logistic waiting time, whose survival function is `1 / (1 + (t / scale) ** shape)`.

    Args:
        running: The running time `t`, such as `p.age`, `p.time` or a `Spell`.
        shape: A positive number. If it is above 1, the hazard rises and then falls.
        scale: The median time, in years, which must be positive.

    Returns:
        A wait with that distribution, conditional on the time already waited.

    Raises:
        ModelError: If `running` is a plain number. During a run, if `shape` or `scale` is not
            positive.
    """
    return Wait(hazards.LOGLOGISTIC, origin=origin_of(running), a=shape, b=scale)


def lognormal(running: float, mu: float, sigma: float) -> Wait:
    """A lognormal waiting time: `log(t)` at the event has a normal distribution.

    Args:
        running: The running time `t`, such as `p.age`, `p.time` or a `Spell`.
        mu: The mean of `log(t)`, with `t` in years.
        sigma: The standard deviation of `log(t)`, which must be positive.

    Returns:
        A wait with that distribution, conditional on the time already waited.

    Raises:
        ModelError: If `running` is a plain number. During a run, if `sigma` is not positive.
    """
    return Wait(hazards.LOGNORMAL, origin=origin_of(running), a=mu, b=sigma)


@dataclass(frozen=True)
class _Padded:
    """A user's quantile function, made to accept three terms, of which it is given `count`."""

    function: Callable[..., float]
    count: int

    def __call__(self, u: float, *terms: float) -> float:
        return self.function(u, *terms[: self.count])


def from_quantile(running: float, function: Callable[..., float], *terms: float) -> Wait:
    """A waiting time with a distribution of your own, given by its quantile function.

    Args:
        running: The running time `t`, such as `p.age`, `p.time` or a `Spell`.
        function: A function `function(u, *terms)` that gives the value of `t` by which the share
            `u` of people have had the event. It must rise with `u`, and never be negative.
        *terms: Up to three numbers to pass to `function`, such as the distribution's parameters.

    Returns:
        A wait with that distribution, conditional on the time already waited.

    Raises:
        TypeError: If there are more than three terms.
        ModelError: If `running` is a plain number.
    """
    if len(terms) > 3:
        raise TypeError("a quantile function takes at most three terms after `u`")
    a, b, c = (*map(float, terms), 0.0, 0.0, 0.0)[:3]
    padded = _Padded(function, len(terms))
    return Wait(hazards.CUSTOM, origin=origin_of(running), a=a, b=b, c=c, function=padded)
