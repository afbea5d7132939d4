"""What a table's cells hold: totals gathered during the run, and arithmetic on them."""

from __future__ import annotations

import copy
import math
import operator
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Literal

from ..errors import ModelError
from .derived_states import Source, check_source
from .events import EventName, check_event
from .parameters import Number

TableSource = Source | Callable[[Any, Any], Any]
"""A state, a function of the person, a method of the table's module, or a single parameter."""


class Measure:
    """A number for each cell. Measures combine with each other and with numbers by + - * /."""

    def __add__(self, other: Measure | float) -> Measure:
        return Arithmetic(operator.add, self, other)

    def __radd__(self, other: float) -> Measure:
        return Arithmetic(operator.add, other, self)

    def __sub__(self, other: Measure | float) -> Measure:
        return Arithmetic(operator.sub, self, other)

    def __rsub__(self, other: float) -> Measure:
        return Arithmetic(operator.sub, other, self)

    def __mul__(self, other: Measure | float) -> Measure:
        return Arithmetic(operator.mul, self, other)

    def __rmul__(self, other: float) -> Measure:
        return Arithmetic(operator.mul, other, self)

    def __truediv__(self, other: Measure | float) -> Measure:
        return Arithmetic(operator.truediv, self, other)

    def __rtruediv__(self, other: float) -> Measure:
        return Arithmetic(operator.truediv, other, self)


@dataclass(frozen=True)
class Arithmetic(Measure):
    operation: Callable[[Any, Any], Any]
    left: Measure | float
    right: Measure | float

    def __post_init__(self) -> None:
        for side in (self.left, self.right):
            if not isinstance(side, Measure | int | float):
                raise ModelError(f"measures combine with measures and numbers, not {side!r}.")


@dataclass(frozen=True)
class Discount:
    """Weigh what happens at time t by `exp(-rate * (t - to))`.

    `rate` is a number or a `Number` of the table's module. `to` is the person's "entry" or
    "birth", or a calendar time.
    """

    rate: Any
    to: Literal["entry", "birth"] | float = "entry"

    def __post_init__(self) -> None:
        if self.to not in ("entry", "birth") and not isinstance(self.to, int | float):
            raise ModelError(f'discount to "entry", "birth" or a year, not {self.to!r}.')


class Sum(Measure):
    """A weighted total of `value` (by default 1), over those for whom `where` holds."""

    def __init__(
        self,
        value: TableSource | None = None,
        *,
        where: TableSource | None = None,
        discount: Discount | float | Number | None = None,
    ) -> None:
        for source in (value, where):
            if source is not None:
                check_source(source, in_table=True)
        self.value, self.where = value, where
        self.discount = discount if isinstance(discount, Discount | None) else Discount(discount)

    def with_value(self, value: TableSource | None) -> Sum:
        other = copy.copy(self)
        other.value = value
        return other


class Exposure(Sum):
    """Years lived in the cell or, with a `value`, its integral over those years."""


class Entries(Sum):
    """Entries into the cell, however short the stay."""


class Events(Sum):
    """Events, counted in the cell that the person was in just before.

    `value` and `where` see the person as they were just before too or, with `after`, once the
    event's actions have run.
    """

    def __init__(
        self,
        *events: EventName,
        value: TableSource | None = None,
        where: TableSource | None = None,
        after: bool = False,
        discount: Discount | float | Number | None = None,
    ) -> None:
        super().__init__(value, where=where, discount=discount)
        if not events:
            raise ModelError("say which events to count, as in `Events(Mortality.death)`.")
        for name in events:
            check_event(name)
        self.events, self.after = events, after


class Headcount(Sum):
    """People in the cell at one `date`, at one exact `age`, or `yearly` (0.5 is each 1 July)."""

    def __init__(
        self,
        value: TableSource | None = None,
        *,
        date: float | None = None,
        age: float | None = None,
        yearly: float | None = None,
        where: TableSource | None = None,
        discount: Discount | float | Number | None = None,
    ) -> None:
        super().__init__(value, where=where, discount=discount)
        moments = [moment for moment in (date, age, yearly) if moment is not None]
        if len(moments) != 1 or not math.isfinite(moments[0]):
            raise ModelError("a Headcount needs one of `date`, `age` and `yearly`.")
        self.moment = float(moments[0])
        self.from_birth, self.repeats = age is not None, yearly is not None


def _check_value(total: Sum, subject: str) -> None:
    if not isinstance(total, Sum) or total.value is None:
        raise ModelError(f"{subject} needs a total with a value, such as `Exposure(Worker.wage)`.")


def Mean(total: Sum) -> Measure:  # noqa: N802 - it stands among the other measures
    """The mean of a total's value: per year lived, per event, per entry or per head."""
    _check_value(total, "Mean")
    return total / total.with_value(None)


@dataclass(frozen=True)
class Bins:
    """A histogram that places any value to within the fraction `error`.

    Sizes below `smallest` count as zero. A size above `largest` is an error, and so is a
    negative value unless `negative` is set.
    """

    error: float = 0.01
    smallest: float = 0.01
    largest: float = 1e8
    negative: bool = False

    def __post_init__(self) -> None:
        if not (0 < self.error <= 1 and 0 < self.smallest < self.largest < math.inf):
            raise ModelError("Bins needs 0 < error <= 1 and 0 < smallest < largest.")

    @property
    def log_ratio(self) -> float:
        return math.log1p(self.error)

    @property
    def positive_count(self) -> int:
        return int(math.log(self.largest / self.smallest) / self.log_ratio) + 1

    @property
    def negative_count(self) -> int:
        return self.positive_count if self.negative else 0

    @property
    def count(self) -> int:
        return self.negative_count + 1 + self.positive_count


class Distribution(Measure):
    """A statistic of the distribution of a total's value."""

    def __init__(self, total: Sum, bins: Bins | None = None) -> None:
        _check_value(total, type(self).__name__)
        if total.discount is not None:
            raise ModelError(f"{type(self).__name__} cannot take a discounted total.")
        self.total, self.bins = total, bins or Bins()


class Quantile(Distribution):
    """The value below which this `fraction` of the weight lies."""

    def __init__(self, total: Sum, fraction: float, bins: Bins | None = None) -> None:
        super().__init__(total, bins)
        if not 0 < fraction < 1:
            raise ModelError(f"a quantile is at a fraction between 0 and 1, not {fraction}.")
        self.fraction = fraction


class Gini(Distribution):
    """The Gini coefficient."""
