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
"""What a table can read: a state, a function of the person, or a method of the table's module.

A parameter with a single value, such as a `Number`, can also stand for a function.
"""


class Measure:
    """A number for each cell of a table, such as `Exposure()` or `Events(death) / Exposure()`.

    Measures combine with each other and with numbers by `+`, `-`, `*` and `/`. The arithmetic is
    done on each cell's totals after the run, so a ratio is a ratio of totals.
    """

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
    """A measure made by adding, subtracting, multiplying or dividing two measures or numbers."""

    operation: Callable[[Any, Any], Any]
    left: Measure | float
    right: Measure | float

    def __post_init__(self) -> None:
        for side in (self.left, self.right):
            if not isinstance(side, Measure | int | float):
                raise ModelError(f"measures combine with measures and numbers, not {side!r}.")


@dataclass(frozen=True)
class Discount:
    """Continuous discounting for a total: what happens at time t counts `exp(-rate * (t - to))`.

    Pass it as the `discount` of `Exposure`, `Events`, `Entries` or `Headcount`.

    Args:
        rate: The continuous rate per year: a number, or a `Number` of the table's module.
        to: The time to discount to: the person's `"entry"` or `"birth"`, or a calendar time.

    Raises:
        ModelError: If `to` is none of those. When a scenario loads, if `rate` is neither a finite
            number nor a `Number` of the table's module.
    """

    rate: Any
    to: Literal["entry", "birth"] | float = "entry"

    def __post_init__(self) -> None:
        if self.to not in ("entry", "birth") and not isinstance(self.to, int | float):
            raise ModelError(f'discount to "entry", "birth" or a year, not {self.to!r}.')


class Sum(Measure):
    """A total, which is the base of the measures that are gathered during a run.

    It adds up `value` (by default 1) times the person's weight, for those for whom `where` holds.
    """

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
        """A copy of this total that adds up another value or, for None, counts."""
        other = copy.copy(self)
        other.value = value
        return other


class Exposure(Sum):
    """A measure of the weighted years lived in each cell, split exactly at the cell's edges.

    Args:
        value: An amount per year to integrate over those years, such as a wage: a state, a function
            of the person or a method of the module. It must change in steps, so it can read
            `int(p.age)` but not `p.age`. By default it is 1.
        where: A flag or function of the person. Only those for whom it is true count.
        discount: A `Discount`, or just its yearly rate. By default nothing is discounted.

    Raises:
        ModelError: If `value` or `where` is not a state, a function or a parameter.
    """


class Entries(Sum):
    """A measure of the weighted entries into each cell, however short the time spent there.

    People enter a cell when they start in it, when a state changes, and when they reach a new band
    of age or year. A margin counts a person once for each cell entered.

    Args:
        value: An amount to add up at each entry: a state, a function of the person or a method of
            the module. It must change in steps, so it can read `int(p.age)` but not `p.age`. By
            default it is 1.
        where: A flag or function of the person, which is tested only on entry. Only those for whom
            it is true count.
        discount: A `Discount`, or just its yearly rate. By default nothing is discounted.

    Raises:
        ModelError: If `value` or `where` is not a state, a function or a parameter.
    """


class Events(Sum):
    """A measure of the weighted number of events, in the cell that the person was in just before.

    Args:
        *events: The events to count, such as `Mortality.death`. `ENTRY` counts people as they
            start, and `EXIT` as they leave, after the actions of any fatal event.
        value: An amount to add up at each event: a state, a function of the person or a method of
            the module. By default it is 1.
        where: A flag or function of the person. Only those for whom it is true count.
        after: Whether `value` and `where` are read after the event's actions, instead of before.
        discount: A `Discount`, or just its yearly rate. By default nothing is discounted.

    Raises:
        ModelError: If no event is given, one is `DEATH` or is not an event, or `value` or `where`
            is not a state, a function or a parameter.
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
    """A measure of the weighted number of people in each cell at a date, at an age, or each year.

    A headcount sees people as they are after the events of that instant. Give exactly one of
    `date`, `age` and `yearly`.

    Args:
        value: An amount to add up for each person: a state, a function of the person or a method of
            the module. By default it is 1.
        date: The calendar time at which to count.
        age: The exact age at which to count each person.
        yearly: The fraction of each calendar year at which to count: 0.5 is each 1 July.
        where: A flag or function of the person. Only those for whom it is true count.
        discount: A `Discount`, or just its yearly rate. By default nothing is discounted.

    Raises:
        ModelError: If there is not exactly one finite `date`, `age` or `yearly`, or `value` or
            `where` is not a state, a function or a parameter.
    """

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
    """A measure of the mean of a total's value: per year lived, per event, per entry or per head.

    The mean of a flag is the share for whom it is true.

    Args:
        total: An `Exposure`, `Events`, `Entries` or `Headcount` that has a `value`.

    Returns:
        The total, divided by the same total without its value.

    Raises:
        ModelError: If `total` is not a total with a value.
    """
    _check_value(total, "Mean")
    return total / total.with_value(None)


@dataclass(frozen=True)
class Bins:
    """The histogram from which a `Quantile` or `Gini` is estimated. Its bins widen geometrically.

    Args:
        error: The relative width of a bin. A quantile is within this fraction of the sample's own.
            A smaller error needs more memory.
        smallest: The size below which a value counts as zero.
        largest: The largest size that the histogram must hold. A value beyond its last bin stops
            the run.
        negative: Whether to have bins for negative values, which otherwise stop the run.

    Raises:
        ModelError: Unless `0 < error <= 1` and `0 < smallest < largest`, with `largest` finite.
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
        """The logarithm of the ratio between a bin's upper and lower edges."""
        return math.log1p(self.error)

    @property
    def positive_count(self) -> int:
        return int(math.log(self.largest / self.smallest) / self.log_ratio) + 1

    @property
    def negative_count(self) -> int:
        return self.positive_count if self.negative else 0

    @property
    def count(self) -> int:
        """The number of bins: any negative ones, one for zero, and the positive ones."""
        return self.negative_count + 1 + self.positive_count


class Distribution(Measure):
    """The base of the measures that come from a histogram of a total's value."""

    def __init__(self, total: Sum, bins: Bins | None = None) -> None:
        _check_value(total, type(self).__name__)
        if total.discount is not None:
            raise ModelError(f"{type(self).__name__} cannot take a discounted total.")
        self.total, self.bins = total, bins or Bins()


class Quantile(Distribution):
    """A measure of a weighted quantile of a total's value, such as the median wage.

    Args:
        total: An `Exposure`, `Events`, `Entries` or `Headcount` that has a `value`.
        fraction: The share of the weight that lies below the quantile: 0.5 for the median.
        bins: The histogram that the values are gathered in. By default, `Bins()`.

    Raises:
        ModelError: If `total` has no value or is discounted, or `fraction` is not strictly between
            0 and 1.
    """

    def __init__(self, total: Sum, fraction: float, bins: Bins | None = None) -> None:
        super().__init__(total, bins)
        if not 0 < fraction < 1:
            raise ModelError(f"a quantile is at a fraction between 0 and 1, not {fraction}.")
        self.fraction = fraction


class Gini(Distribution):
    """A measure of the weighted Gini coefficient of a total's value, such as income.

    Args:
        total: An `Exposure`, `Events`, `Entries` or `Headcount` that has a `value`.
        bins: The histogram that the values are gathered in. By default, `Bins()`.

    Raises:
        ModelError: If `total` has no value or is discounted.
    """
