"""States that follow from others: formulas, spells, counts, occurrences and running totals."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any, Generic, Self, TypeVar, overload

from ..errors import ModelError, Place, declared_at
from ..numerics.timeline import snap
from .context import as_number, instant, may_be_stale, since, value_now, value_of
from .module import Supplied
from .states import Attribute, State, read_only

T = TypeVar("T")
Source = Callable[[Any], Any] | Attribute | float
"""A state, such as `Woman.status` (whose type mypy takes for its value's), or a function."""


def check_source(source: object, *, in_table: bool = False) -> None:
    """Only a table knows its module, and so can read a parameter."""
    if isinstance(source, Supplied) and not in_table:
        raise ModelError(
            "expected a state or a function of the person, not a parameter. Read it in a "
            "function, as in `lambda p: p.module(Costs).price`."
        )
    if not callable(source) and not isinstance(source, Attribute | property):
        raise ModelError(
            f"expected a state or a function of the person, not {source!r}. For a state of the "
            "class being defined, write `lambda p: p.name`."
        )


class Computed(Attribute, Generic[T]):
    """An attribute that `read` works out. If it is stored in parts, `update` keeps them current.

    The engine calls `update` when the person starts, and again once an event has changed anything
    that it read.
    """

    place: Place

    def read(self, p: Any) -> T:
        raise NotImplementedError

    def current(self, p: Any) -> T:
        return self.read(p)

    def update(self, p: Any) -> None:
        raise NotImplementedError

    def assign(self, p: Any, value: T) -> None:
        raise ModelError(read_only(self.name))

    def stored(self) -> list[State]:
        return [part for part in vars(self).values() if isinstance(part, _Part)]

    def __set_name__(self, owner: type, name: str) -> None:
        super().__set_name__(owner, name)
        for key, part in vars(self).items():
            if isinstance(part, _Part):
                part.__set_name__(owner, name if key == "value" else f"{name}.{key}")

    @overload
    def __get__(self, person: None, owner: type) -> Self: ...
    @overload
    def __get__(self, person: object, owner: type) -> T: ...
    def __get__(self, person: object, owner: type) -> Self | T:
        return self if person is None else self.current(person)

    def __set__(self, person: object, value: T) -> None:
        self.assign(person, value)


class _Part(State):
    """A stored part of a computed attribute."""


class Derived(Computed[T]):
    """A formula. It is worked out whenever it is read, and stored only for a tracked case."""

    def __init__(self, formula: Callable[[Any], T]) -> None:
        self.formula = formula
        self.value = _Part(float, math.nan)
        self.__doc__ = formula.__doc__
        self.place = Place.of(formula)

    def read(self, p: Any) -> T:
        return self.formula(p)

    def update(self, p: Any) -> None:
        self.value.put(p, value_of(self.formula, p))


def derived(formula: Callable[[Any], T]) -> Derived[T]:
    """Declare a state that is a formula of other states. Its changes appear in trajectories."""
    return Derived(formula)


class _Tracker(Computed[T]):
    def __init__(self, source: Source) -> None:
        check_source(source)
        self.source = source
        self.seen = _Part(float, math.nan, hidden=True)
        self.place = declared_at()

    def current(self, p: Any) -> T:
        # One tracker must never see another as it was before the event, whatever their order.
        if may_be_stale(p):
            self.update(p)
        return self.read(p)


class Spell(_Tracker[float]):
    """The time since `source` last changed, or since the person started.

    Assign it to give someone a spell that is already under way.
    """

    def __init__(self, source: Source) -> None:
        super().__init__(source)
        self.began = _Part(float, math.nan)

    def read(self, p: Any) -> float:
        began: float = self.began.get(p)
        return since(instant() if math.isnan(began) else began)

    def assign(self, p: Any, value: float) -> None:
        self.seen.put(p, math.nan)
        self.began.put(p, instant() - snap(value))

    def update(self, p: Any) -> None:
        value, seen = as_number(value_of(self.source, p)), self.seen.get(p)
        if math.isnan(value):
            raise ModelError("a spell cannot follow a value that is NaN.")
        if value != seen:
            if not math.isnan(seen) or math.isnan(self.began.get(p)):
                self.began.put(p, instant())
            self.seen.put(p, value)


class LastSpell(_Tracker[float]):
    """The length of the spell that ended when `source` last changed. NaN until it has."""

    def __init__(self, source: Source) -> None:
        super().__init__(source)
        self.began = _Part(float, math.nan, hidden=True)
        self.value = _Part(float, math.nan)

    def read(self, p: Any) -> float:
        return float(self.value.get(p))

    def update(self, p: Any) -> None:
        value = as_number(value_of(self.source, p))
        if value != self.seen.get(p) and not math.isnan(value):
            self.value.put(p, instant() - self.began.get(p))
            self.began.put(p, instant())
            self.seen.put(p, value)


class Changes(_Tracker[int]):
    """How often `source` has changed since the person started."""

    def __init__(self, source: Source) -> None:
        super().__init__(source)
        self.value = _Part(int, 0)

    def read(self, p: Any) -> int:
        return int(self.value.get(p))

    def update(self, p: Any) -> None:
        value, seen = as_number(value_of(self.source, p)), self.seen.get(p)
        if value != seen and not math.isnan(value):
            if not math.isnan(seen):
                self.value.put(p, self.value.get(p) + 1)
            self.seen.put(p, value)


class _Occurrences(_Tracker[T]):
    """Follows the moments when a condition becomes true, the person's start included."""

    def occur(self, p: Any) -> None:
        raise NotImplementedError

    def update(self, p: Any) -> None:
        holds = bool(value_of(self.source, p))
        if holds and self.seen.get(p) != 1.0:
            self.occur(p)
        self.seen.put(p, holds)


class Count(_Occurrences[int]):
    """How often `condition` has become true."""

    def __init__(self, condition: Source) -> None:
        super().__init__(condition)
        self.value = _Part(int, 0)

    def read(self, p: Any) -> int:
        return int(self.value.get(p))

    def occur(self, p: Any) -> None:
        self.value.put(p, self.value.get(p) + 1)


def _time(p: Any) -> float:
    return instant()


class Latest(_Occurrences[float]):
    """The time, or another `value`, when `condition` last became true. NaN until it has."""

    def __init__(self, condition: Source, value: Source = _time) -> None:
        super().__init__(condition)
        check_source(value)
        self.captured = value
        self.value = _Part(float, math.nan)

    def read(self, p: Any) -> float:
        return float(self.value.get(p))

    def occur(self, p: Any) -> None:
        self.value.put(p, value_now(self.captured, p))


class First(Latest):
    """The time, or another `value`, when `condition` first became true. NaN until it has."""

    def occur(self, p: Any) -> None:
        if math.isnan(self.value.get(p)):
            self.value.put(p, value_now(self.captured, p))


class Total(_Tracker[float]):
    """The integral of `source` over time: years in a state, or the sum of a yearly flow.

    It keeps running, so only actions and values at events can read it. Assign it to run on from
    another value, such as 0 at the end of a year.
    """

    def __init__(self, source: Source) -> None:
        super().__init__(source)
        self.value = _Part(float, 0.0)
        self.rate = _Part(float, math.nan)
        self.since = _Part(float, math.nan)
        del self.seen

    def read(self, p: Any) -> float:
        elapsed = since(self.since.get(p)) * 1.0
        return float(self.value.get(p) + (self.rate.get(p) * elapsed if elapsed > 0.0 else 0.0))

    def assign(self, p: Any, value: float) -> None:
        self.value.put(p, value)
        if self.rate.get(p) != 0.0:
            self.since.put(p, instant())

    def update(self, p: Any) -> None:
        rate = float(value_of(self.source, p)) if p.alive else 0.0
        if math.isnan(rate):
            raise ModelError("cannot total a value that is NaN.")
        if rate != self.rate.get(p):
            self.value.put(p, value_now(self.read, p))
            self.since.put(p, instant())
            self.rate.put(p, rate)
