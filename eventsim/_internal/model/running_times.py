"""Running times: age, calendar time and durations, as a waiting time sees them.

A wait is worked out once and then stands, so it must not depend on a number that keeps moving. It
may compare such a number, take its whole part, or look it up in a parameter: each of these is a
step function, and tells the engine when its next step comes.
"""

from __future__ import annotations

import math
from typing import NoReturn

from ..errors import ModelError
from ..numerics.timeline import TICK, recurrence, recurrences_before, snap, tick_after
from .context import engine

FROZEN = (
    "age, time and durations keep running, so using one as a plain number here would freeze it. "
    "Compare it (`p.age >= 65`), take its whole part (`int(p.age)`), use it to index a parameter, "
    "or pass it to a waiting time such as `gompertz(p.age, ...)`."
)
NOT_RUNNING = (
    "this needs a running time, such as `p.age`, `p.time`, a `Spell` or `p.time - p.started`, and "
    "can be used only where a waiting time is worked out."
)


class Running:
    """The time since `origin`, as a value that allows only step functions of itself.

    Each step function calls the engine's `expire` with the time of its next step. Any other use as
    a number raises a `ModelError`.
    """

    __slots__ = ("origin",)

    def __init__(self, origin: float) -> None:
        self.origin = origin

    def __repr__(self) -> str:
        return f"{engine().time - self.origin} and running"

    def _now_against(self, moment: float) -> float:
        current = engine()
        if moment > current.time:
            current.expire(moment)
        return current.time - moment

    def __ge__(self, other: float | Running) -> bool:
        if isinstance(other, Running):
            return self.origin <= other.origin
        return self._now_against(self.origin + snap(other)) >= 0

    def __lt__(self, other: float | Running) -> bool:
        if isinstance(other, Running):
            return self.origin > other.origin
        return self._now_against(self.origin + snap(other)) < 0

    def __gt__(self, other: float | Running) -> bool:
        return other < self if isinstance(other, Running) else self >= tick_after(other)

    def __le__(self, other: float | Running) -> bool:
        return other >= self if isinstance(other, Running) else self < tick_after(other)

    def __add__(self, other: float) -> Running:
        if isinstance(other, Running):
            self._refuse()
        return Running(snap(self.origin - other))

    __radd__ = __add__

    def __sub__(self, other: float | Running) -> Running | float:
        return other.origin - self.origin if isinstance(other, Running) else self + -other

    def __floordiv__(self, width: float) -> float:
        if not (width >= 1e-6 and math.isfinite(self.origin + width)):
            raise ModelError(f"cannot count steps of {width} years since {self.origin}.")
        current = engine()
        following = recurrences_before(self.origin, width, current.time + TICK)
        current.expire(recurrence(self.origin, width, following))
        return following - 1

    def __mod__(self, width: float) -> Running:
        return Running(recurrence(self.origin, width, self // width))

    def __floor__(self) -> int:
        return int(self // 1.0)

    def __int__(self) -> int:
        if engine().time < self.origin:
            raise ModelError("`int` of a running time below zero; use `math.floor`.")
        return self.__floor__()

    def _refuse(self, *_: object) -> NoReturn:
        raise ModelError(FROZEN)

    __float__ = __bool__ = __round__ = __abs__ = __neg__ = __index__ = _refuse
    __mul__ = __rmul__ = __truediv__ = __rtruediv__ = __rsub__ = __rfloordiv__ = _refuse
    __pow__ = __rpow__ = __rmod__ = __eq__ = __ne__ = __array__ = _refuse
    __hash__ = object.__hash__


def is_running(value: object) -> bool:
    return isinstance(value, Running)


def origin_of(time: float) -> float:
    """The calendar time at which a running time was zero. A plain number is a `ModelError`."""
    running: object = time
    if not isinstance(running, Running):
        raise ModelError(NOT_RUNNING)
    return running.origin
