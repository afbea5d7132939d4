"""States that a person stores: single values and fixed-length arrays. Each value is a float."""

from __future__ import annotations

import linecache
import re
import sys
from collections.abc import Iterator
from functools import reduce
from numbers import Real
from types import FrameType
from typing import Any, Generic, Self, TypeVar, overload

import numpy as np

from ..errors import ModelError
from .categories import Categories, labels_of
from .context import engine

T = TypeVar("T", bound=float)
LARGEST_WHOLE_NUMBER = 2**53


class Attribute:
    """The base of every kind of state that a `Person` class can declare."""

    name = ""
    owner: type = object

    def __set_name__(self, owner: type, name: str) -> None:
        self.owner, self.name = owner, name

    def __bool__(self) -> bool:
        raise ModelError(
            "this is the declaration of a state, not someone's value of it. Read it from a "
            "person, as in `lambda p: p.first and p.second`."
        )

    def stored(self) -> list[State]:
        """The stored states that hold this attribute's values."""
        return []


def check_type(kind: object) -> None:
    """Raise a `ModelError` unless a state can hold values of the type `kind`."""
    if isinstance(kind, type) and issubclass(kind, Categories):
        labels_of(kind)
    elif kind not in (bool, int, float):
        raise ModelError(
            f"a state cannot hold `{getattr(kind, '__name__', kind)}`. Use bool, int, float or "
            "a Categories class; `Array` for a list, and `Link` for another person."
        )


def as_stored(value: object, kind: type, subject: str) -> float:
    """`value` as a float. If it is not a valid `kind`, raise a `ModelError` about `subject`."""
    if issubclass(kind, Categories):
        if isinstance(value, kind):
            return float(value)
        fix = f"one such as `{kind.__name__}.{kind(0).name}`, or `{kind.__name__}(number)`"
    elif not isinstance(value, Real | np.bool_):
        fix = "True or False" if kind is bool else "a number"
    else:
        number = float(value)
        if kind is bool and number not in (0, 1):
            fix = "True or False"
        elif kind is int and not (number.is_integer() and abs(number) <= LARGEST_WHOLE_NUMBER):
            fix = "a whole number, or declare it as a float"
        else:
            return number
    raise ModelError(f"{subject} holds {kind.__name__} values, not {value!r}. Give it {fix}.")


def as_kind(number: float, kind: Any) -> Any:
    """A stored float as a value of the type `kind`: the inverse of `as_stored`."""
    return kind(int(number)) if issubclass(kind, Categories) else kind(number)


def as_index(value: Any, length: int, subject: str) -> int:
    """`value` as an index below `length`. If it is none, raise a `ModelError` about `subject`."""
    is_number = isinstance(value, Real | np.bool_)
    if is_number and float(value).is_integer() and 0 <= float(value) < length:
        return int(float(value))
    raise ModelError(f"{value!r} is not an index of {subject}, which runs from 0 to {length - 1}.")


class State(Attribute):
    """A state that is stored in each person's row of floats: one value, or `length` of them.

    Modules can assign it only if it is `writable`. A `hidden` one is the engine's own bookkeeping.
    """

    def __init__(
        self, kind: type, default: float, *, writable: bool = True, hidden: bool = False
    ) -> None:
        check_type(kind)
        self.kind = kind
        self.default = as_stored(default, kind, "this state")
        self.writable = writable
        self.hidden = hidden
        self.length = 1

    def stored(self) -> list[State]:
        return [self]

    def decode(self, number: float) -> Any:
        return as_kind(number, self.kind)

    def encode(self, value: object) -> float:
        return as_stored(value, self.kind, f"`{self.name}`")

    def get(self, person: Any) -> Any:
        return self.decode(engine().read(person, self))

    def put(self, person: Any, value: float) -> None:
        """Store a value on the engine's behalf, even where modules may not assign."""
        engine().record(person, self, float(value))

    def __get__(self, person: Any, owner: type) -> Any:
        return self if person is None else self.get(person)

    def __set__(self, person: Any, value: Any) -> None:
        if not self.writable:
            raise ModelError(read_only(self.name))
        engine().write(person, self, self.encode(value))


def read_only(name: str) -> str:
    """The message for an assignment to a state that only the engine sets."""
    fixes = {
        "alive": " Declare the event with `@event(fatal=True)`.",
        "born": " Call `p.begin(born=...)`.",
        "age": " Call `p.begin(born=..., at=...)`.",
        "time": " Call `p.begin(born=..., at=...)`.",
    }
    return f"`{name}` is worked out by the engine and cannot be assigned.{fixes.get(name, '')}"


class StateBacked(Attribute):
    """An attribute, such as an array or a link, that is kept in one `State` of the same name."""

    state: State

    def __set_name__(self, owner: type, name: str) -> None:
        super().__set_name__(owner, name)
        self.state.__set_name__(owner, name)

    def stored(self) -> list[State]:
        return [self.state]


class Array(StateBacked, Generic[T]):
    """A state that holds a fixed number of values: `earnings = Array(47, 0.0)`.

    A person's array can be indexed from 0, looped over, and assigned one element at a time. Its
    `copy()` method gives the values as a NumPy array, to sort or slice.

    Args:
        length: The number of elements, from 1 to 100,000. If it is written as the `len` of a
            `Categories` class, as in `income = Array(len(Source), 0.0)`, a scenario can name an
            element by its level: `income[WAGES]`.
        default: The starting value of every element, whose type is the type of them all: a `bool`,
            `int`, `float` or `Categories` level.

    Raises:
        ModelError: If `length` is out of range, or `default` is of another type.
    """

    def __init__(self, length: int, default: T) -> None:
        if not isinstance(length, int) or not 1 <= length <= 100_000:
            raise ModelError(f"an array's length must be from 1 to 100,000, not {length!r}.")
        self.state = State(type(default), default)
        self.state.length = length
        self.labels = _labels_counted(sys._getframe(1), length)

    @overload
    def __get__(self, person: None, owner: type) -> Self: ...
    @overload
    def __get__(self, person: object, owner: type) -> Elements[T]: ...
    def __get__(self, person: object, owner: type) -> Self | Elements[T]:
        return self if person is None else Elements(person, self.state)


def _labels_counted(caller: FrameType, length: int) -> tuple[str, ...]:
    """The labels of the `Categories` class whose `len` was written as an array's length, if any.

    The class is found by reading the source of the declaration.
    """
    top, bottom, *_ = list(caller.f_code.co_positions())[caller.f_lasti // 2]
    lines = linecache.getlines(caller.f_code.co_filename)[(top or 1) - 1 : bottom or 0]
    match re.findall(r"\blen\(\s*([\w.]+)\s*\)", "".join(lines)):
        case [name]:
            first, *rest = name.split(".")
            # A class may be declared in a function, whose variables its body does not list.
            scopes = (caller.f_locals, (caller.f_back or caller).f_locals, caller.f_globals)
            found = next((each[first] for each in scopes if first in each), None)
            found = reduce(lambda owner, part: getattr(owner, part, None), rest, found)
            if isinstance(found, type) and issubclass(found, Categories) and len(found) == length:
                return tuple(level.label for level in found)
    return ()


class Elements(Generic[T]):
    """One person's values of an `Array`, which read from and write to the engine."""

    def __init__(self, person: object, state: State) -> None:
        self._person, self._state = person, state

    def _index(self, index: int) -> int:
        return as_index(index, len(self), f"`{self._state.name}`")

    def __len__(self) -> int:
        return self._state.length

    def __getitem__(self, index: int) -> T:
        value: T = self._state.decode(engine().read(self._person, self._state, self._index(index)))
        return value

    def __setitem__(self, index: int, value: T) -> None:
        engine().write(self._person, self._state, self._state.encode(value), self._index(index))

    def __iter__(self) -> Iterator[T]:
        return (self[index] for index in range(len(self)))

    def copy(self) -> np.typing.NDArray[np.float64]:
        """The values as a NumPy array, to sort or slice."""
        return np.array(list(self), dtype=np.float64)
