"""Waiting times: what an event's function returns.

The first argument of a family is the running time that its hazard is a function of, such as
`p.age` or a `Spell`. Every wait is conditional on the time already waited.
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
    """A relative risk that changes smoothly: `risk * exp(growth * time - offset)`."""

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
    return factor if isinstance(factor, Trend) else Trend(float(factor), 0.0, 0.0)


@dataclass(frozen=True)
class Wait:
    """When an event will happen. Multiply a hazard by a relative risk with `*`."""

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
    """The person is not at risk. Other modules' additions to the hazard do not apply either."""
    return Wait(hazards.NEVER)


def at_once() -> Wait:
    """Now, in its turn among the events of this instant. Its action must end the condition."""
    return Wait(hazards.AT_ONCE)


IfPast = Literal["error", "skip", "now"]
"""What a fixed time means for someone who is already past it, and has not had the event since."""
_IF_PAST = {"error": hazards.PAST_FAILS, "skip": hazards.PAST_SKIPS, "now": hazards.PAST_IS_NOW}


def at(time: float, *, if_past: IfPast = "error") -> Wait:
    """Once, at a calendar time. Infinity is never."""
    return Wait(hazards.FIXED, origin=snap(time), a=_IF_PAST[if_past])


def when(running: float, reaches: float, *, if_past: IfPast = "error") -> Wait:
    """Once, when a running time reaches a value: `when(p.age, 65)`."""
    return Wait(hazards.FIXED, origin=origin_of(running) + snap(reaches), a=_IF_PAST[if_past])


def every(running: float, years: float) -> Wait:
    """Each time that a running time reaches a positive multiple of `years`."""
    return Wait(hazards.RECURRING, origin=origin_of(running), a=years, b=1.0)


def birthdays(p: Person) -> Wait:
    """At exact ages 1, 2, 3 and so on."""
    return every(p.age, 1.0)


def yearly(on: float = 0.0) -> Wait:
    """Each year, once the fraction `on` of it has passed: 0 is New Year and 0.5 is 1 July."""
    return Wait(hazards.RECURRING, origin=snap(on), a=1.0, b=-math.inf)


def monthly() -> Wait:
    """At the start of each twelfth of the calendar year."""
    return Wait(hazards.RECURRING, a=1.0 / 12.0, b=-math.inf)


def year_ends() -> Wait:
    """In the last instant of each calendar year, while `p.year` is still that year."""
    return yearly(-TICK)


def constant(rate: float) -> Wait:
    """A hazard of `rate` a year."""
    return Wait(hazards.CONSTANT, risk=rate)


def trend(running: float, slope: float) -> Trend:
    """The relative risk `exp(slope * running)`, for a constant, step or Gompertz hazard."""
    return Trend(1.0, slope, slope * origin_of(running))


def gompertz(running: float, level: float, slope: float) -> Wait:
    """The hazard `level * exp(slope * t)`."""
    return Wait(hazards.CONSTANT, risk=level, growth=slope, offset=slope * origin_of(running))


def weibull(running: float, shape: float, scale: float) -> Wait:
    """The cumulative hazard `(t / scale) ** shape`."""
    return Wait(hazards.WEIBULL, origin=origin_of(running), a=shape, b=scale)


def loglogistic(running: float, shape: float, scale: float) -> Wait:
    """The survival function `1 / (1 + (t / scale) ** shape)`."""
    return Wait(hazards.LOGLOGISTIC, origin=origin_of(running), a=shape, b=scale)


def lognormal(running: float, mu: float, sigma: float) -> Wait:
    """A time whose logarithm is normal, with mean `mu` and standard deviation `sigma`."""
    return Wait(hazards.LOGNORMAL, origin=origin_of(running), a=mu, b=sigma)


@dataclass(frozen=True)
class _Padded:
    """A quantile function that takes three terms, however many it uses."""

    function: Callable[..., float]
    count: int

    def __call__(self, u: float, *terms: float) -> float:
        return self.function(u, *terms[: self.count])


def from_quantile(running: float, function: Callable[..., float], *terms: float) -> Wait:
    """A time with your own rising quantile function `function(u, *terms)`; up to three terms."""
    if len(terms) > 3:
        raise TypeError("a quantile function takes at most three terms after `u`")
    a, b, c = (*map(float, terms), 0.0, 0.0, 0.0)[:3]
    padded = _Padded(function, len(terms))
    return Wait(hazards.CUSTOM, origin=origin_of(running), a=a, b=b, c=c, function=padded)
