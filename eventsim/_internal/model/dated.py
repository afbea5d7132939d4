"""Parameters that a scenario changes at some date, though they were declared without YEAR."""

from __future__ import annotations

import math
from bisect import bisect_right
from collections.abc import Callable, Sequence
from typing import Any, Generic, NoReturn, TypeVar

from ..errors import ModelError
from ..numerics.timeline import snap
from .context import NOT_SIMULATING, engine, running

T = TypeVar("T")


class Dated(Generic[T]):
    """The successive versions of a value that changes at `dates`.

    There is one version before the first date, and one from each date on. A version is None for a
    period without data.
    """

    def __init__(
        self, name: str, dates: Sequence[float], versions: Sequence[T | None], cause: str = ""
    ) -> None:
        self.name, self.dates, self.versions = name, [snap(each) for each in dates], list(versions)
        self.cause = cause or name
        """The name of the parameter that the scenario dated, from which this may be derived."""

    def now(self) -> T:
        """The version in force. A wait that reads it is worked out again at the next date."""
        current = engine(f"`{self.cause}` changes over time, so it has no one value to use here.")
        if isinstance(current, _Moment):
            current.cause = self.cause
        position = bisect_right(self.dates, current.time)
        current.expire([*self.dates, math.inf][position])
        version = self.versions[position]
        if version is None:
            raise NoVersionError(
                f"`{self.name}` has no value in {current.time:.6g}. Extend its data, or set its "
                "rule `before` or `after` them to `hold` or `zero`."
            )
        return version


class NoVersionError(ModelError):
    """A dated parameter was read at a time beyond its data."""


class _Moment:
    """A stand-in for the engine at one time, which notes when the parameters read next change."""

    def __init__(self, time: float) -> None:
        self.time, self.until, self.cause = time, math.inf, ""

    def expire(self, time: float) -> None:
        self.until = min(self.until, time)

    def __getattr__(self, name: str) -> NoReturn:
        raise ModelError(NOT_SIMULATING)


def over_time(name: str, work_out: Callable[[], T]) -> T | Dated[T] | None:
    """Call `work_out` once or, if it reads dated parameters, once for each period between dates.

    The result is its value, or a `Dated` of its values.
    """
    dates = [-math.inf]
    versions: list[T | None] = []
    while dates[-1] < math.inf:
        moment: Any = _Moment(dates[-1])
        try:
            with running(moment):
                versions.append(work_out())
        except NoVersionError:
            versions.append(None)
        dates.append(moment.until)
    return Dated(name, dates[1:-1], versions, moment.cause) if len(versions) > 1 else versions[0]
