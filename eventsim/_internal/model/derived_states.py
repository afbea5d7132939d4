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
"""A state, such as `Woman.status`, or a function of the person.

`float` is included because mypy takes such a state's type to be that of its value.
"""


def check_source(source: object, *, in_table: bool = False) -> None:
    """Raise a `ModelError` unless `source` is a state or a function.

    A table's source can also be a parameter, since a table knows its module.
    """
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
    """A state that `read` works out from others. `update` keeps any stored parts of it current.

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
    """A stored value behind a `Computed` state, such as the time when a spell began."""


class Derived(Computed[T]):
    """A state declared with `derived`. It is worked out when read, and stored only if tracked."""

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
    """Declare, in a `Person` class, a state that is a formula of other states.

    Unlike a property, a derived state appears in trajectories, for as long as it has a value that
    changes in steps. The formula can only read: it cannot assign or draw. To read a parameter, it
    calls `Person.module`.

    Args:
        formula: The decorated method, which takes only `self`. Its return annotation gives the
            state's type, and the first paragraph of its docstring describes the state.

    Returns:
        The state's declaration. On a person, it reads as the formula's value.
    """
    return Derived(formula)


class _Tracker(Computed[T]):
    """A state that remembers the past of `source`. `seen` holds the last value that it noted."""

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
    """A state that gives the years since `source` last changed, or since the person started.

    A spell is a running time, like age: it can index a `Hazard` over `DURATION`, or be passed to
    `when` or `weibull`. It starts again once the event that changed its source is over, so that
    event's actions still see the length of the spell that is ending. Assign it to give someone a
    spell that is already under way.

    Args:
        source: What to follow. A derived state, a link, a state of another class, or a function of
            the person, such as `lambda p: p.employed`.

    Raises:
        ModelError: If `source` is neither a state nor a function. During a run, if its value is
            NaN.

    Examples:
        Someone who is hired at 20, and leaves after a spell of 5 years, leaves at 25.

        >>> import eventsim
        >>> from eventsim import Events, Mean, Module, Person, Spell, Table, Wait, event, when
        >>> class Worker(Person):
        ...     employed: bool = False
        ...     tenure = Spell(lambda p: p.employed)
        >>> class Work(Module):
        ...     @event
        ...     def hire(self, p: Worker) -> Wait:
        ...         return when(p.age, 20)
        ...
        ...     @hire.happens
        ...     def start_work(self, p: Worker) -> None:
        ...         p.employed = True
        ...
        ...     @event(final=True)
        ...     def leave(self, p: Worker) -> Wait:
        ...         return when(p.tenure, 5) if p.employed else eventsim.never()
        ...
        ...     leavers = Table(mean_age=Mean(Events(leave, value=Person.age)))
        >>> results = eventsim.run(modules=[Work], cases=1, engine="python")
        >>> results["leavers"]["value"].item()
        25.0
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
    """A state that gives the length, in years, of the spell that ended when `source` last changed.

    Its value is NaN until `source` has changed.

    Args:
        source: What to follow. A derived state, a link, a state of another class, or a function of
            the person, such as `lambda p: p.employed`.

    Raises:
        ModelError: If `source` is neither a state nor a function.
    """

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
    """A state that counts how often `source` has changed since the person started.

    Args:
        source: What to follow. A derived state, a link, a state of another class, or a function of
            the person, such as `lambda p: p.employed`.

    Raises:
        ModelError: If `source` is neither a state nor a function.
    """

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
    """A state that calls `occur` whenever its condition becomes true, or is true at the start."""

    def occur(self, p: Any) -> None:
        raise NotImplementedError

    def update(self, p: Any) -> None:
        holds = bool(value_of(self.source, p))
        if holds and self.seen.get(p) != 1.0:
            self.occur(p)
        self.seen.put(p, holds)


class Count(_Occurrences[int]):
    """A state that counts how often `condition` has become true.

    A condition that is already true when the person starts counts once. The count rises when the
    event that made the condition true is over, so that event's actions see the earlier count.

    Args:
        condition: What to follow. A derived state, a link, a state of another class, or a function
            of the person, such as `lambda p: p.employed`.

    Raises:
        ModelError: If `condition` is neither a state nor a function.
    """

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
    """A state that holds the time, or another `value`, when `condition` last became true.

    Its value is NaN until then. A condition that is already true when the person starts counts.

    Args:
        condition: What to follow. A derived state, a link, a state of another class, or a function
            of the person, such as `lambda p: p.employed`.
        value: The state or function whose value to keep, such as `Person.age`. By default, the
            calendar time.

    Raises:
        ModelError: If `condition` or `value` is neither a state nor a function.
    """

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
    """A state that holds the time, or another `value`, when `condition` first became true.

    Its value is NaN until then. A condition that is already true when the person starts counts.

    Args:
        condition: What to follow. A derived state, a link, a state of another class, or a function
            of the person, such as `lambda p: p.employed`.
        value: The state or function whose value to keep, such as `Person.age`. By default, the
            calendar time.

    Raises:
        ModelError: If `condition` or `value` is neither a state nor a function.
    """

    def occur(self, p: Any) -> None:
        if math.isnan(self.value.get(p)):
            self.value.put(p, value_now(self.captured, p))


class Total(_Tracker[float]):
    """A state that integrates `source` over the years alive, such as earnings from a yearly wage.

    The total of a flag is the years for which it has been true. A total grows between events, so
    only actions, headcounts and values at events can read it. Assign it to run on from another
    value, such as 0 at the end of each year.

    Args:
        source: The amount per year. A derived state, a link, a state of another class, or a
            function of the person, such as `lambda p: p.employed`.

    Raises:
        ModelError: If `source` is neither a state nor a function. During a run, if its value is
            NaN.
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
