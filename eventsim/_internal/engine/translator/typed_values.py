"""`Value`, which is what the translator knows about an expression, and conversions between values.

Translating an expression gives a `Value`: its generated code, and a `Tag` for what sort of thing it
is. A constant has no code until `at_run_time` gives it some.
"""

from __future__ import annotations

import hashlib
import math
from collections.abc import Hashable
from dataclasses import dataclass, field, replace
from enum import Enum
from numbers import Integral, Real
from types import FunctionType, MethodType
from typing import Any

import numpy as np

from ...errors import ModelError
from ...model.categories import Categories, Dimension
from ...model.predictors import Form
from ...model.running_times import FROZEN
from .number_types import FLAG, NUMBER, WHOLE, Types, types_of, union

_LONGEST_CONSTANT_TUPLE = 500
_LARGEST_CONSTANT_ARRAY = 500_000
"""The most bytes that a constant array may have. Numba would refer to a much larger one by its
address, which cannot be cached."""


class Tag(Enum):
    """What sort of thing a `Value` is. Each member's value is what an error message calls it."""

    KNOWN = "a constant"
    """Any object that is fixed before the run. It has no code; `detail` is the object."""
    PLAIN = "a number"
    """A number, a flag or a NumPy array: whatever Numba can be left to work out."""
    LEVEL = "a category"
    """A level of a `Categories` class. The code is its number, and `detail` is the class."""
    PERSON = "a person or None"
    RUNNING = "a running time"
    """A time that grows, such as age in a wait. The code is its origin: the time when it was 0."""
    WAIT = "a waiting time"
    TREND = "a trend"
    TUPLE = "a tuple"
    """A tuple that is not constant. `detail` has a `Value` for each item."""
    ELEMENTS = "an array state"
    """A person's array state. The code is the person, and `detail` is its `State`."""
    MEMBERS = "linked people"
    """The people who link to one person. The code is that person, and `detail` is the `Inverse`."""
    PARAMETER = "a parameter that has not been indexed"
    """The code is the address of the parameter's grid, and `detail` is its `Shape`."""
    EQUATION = "an equation"
    """The code points at the equation's coefficients, and `detail` is its `Form`."""
    METHOD = "a method that has not been called"
    """A bound method. `detail` is the function, and the `Value` that it is bound to."""
    NOTHING = "nothing"
    """The result of a call that is made only for its effect. The code is the call."""


@dataclass(frozen=True)
class Shape:
    """What the translator knows of a parameter that can be indexed."""

    declaration: type
    """The class that declares the parameter, such as `Hazard` or `Shares`."""
    dimensions: tuple[Dimension, ...]
    indices: tuple[Dimension, ...]
    """The dimensions that a module must supply. The engine supplies a hazard's age and year."""
    by_duration: bool
    """Whether the last index is a running time, for a hazard by duration."""
    name: str = field(compare=False)
    form: Form | None = None
    """The terms and link function, if the parameter is an equation."""


@dataclass(frozen=True, eq=False)
class Value:
    """A translated expression: what sort of thing it is, and the generated code that gives it."""

    tag: Tag
    code: str = ""
    detail: Any = None
    """Whatever else is known before the run, which depends on the `tag`."""
    own: bool = False
    """Whether this is certainly the person on whose behalf the function is running."""
    types: Types = NUMBER
    """The types that a number may have in Python. For a wait or a trend, the marks of `risks`."""

    @property
    def typing(self) -> Hashable:
        """The `types` of the value, or of each item of a tuple."""
        return tuple(item.typing for item in self.detail) if self.tag is Tag.TUPLE else self.types

    @property
    def kind(self) -> Hashable:
        """A key that is equal for values that can share a variable or a function's version."""
        if self.tag is Tag.TUPLE:
            return tuple(item.kind for item in self.detail)
        if self.tag is Tag.KNOWN:
            return _identity(self.detail)
        return self.tag, self.detail

    def __str__(self) -> str:
        if self.tag is Tag.LEVEL:
            return f"a {self.detail.__name__}"
        if self.tag is Tag.KNOWN:
            return f"`{getattr(self.detail, '__name__', None) or repr(self.detail)[:40]}`"
        return str(self.tag.value)

    def at(self, code: str) -> Value:
        """A value of the same kind and types with other code, such as a variable that holds it."""
        if self.tag is Tag.TUPLE:
            items = tuple(item.at(f"{code}[{i}]") for i, item in enumerate(self.detail))
            return Value(Tag.TUPLE, code, items)
        return Value(self.tag, code, self.detail, types=self.types)

    def or_typed_as(self, other: Value) -> Value:
        """This value with the types of `other` added, for a place that may hold either of them."""
        if self.tag is Tag.TUPLE:
            return replace(self, detail=tuple(map(Value.or_typed_as, self.detail, other.detail)))
        return self if other.types <= self.types else replace(self, types=self.types | other.types)


NOBODY = Value(Tag.PERSON, "as_life(0)")


class _ByIdentity:
    """Wraps an unhashable constant, such as a dict, so that it can be part of a key."""

    def __init__(self, thing: object) -> None:
        self.thing = thing

    def __hash__(self) -> int:
        return id(self.thing)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, _ByIdentity) and other.thing is self.thing


def _identity(thing: object) -> Hashable:
    if isinstance(thing, tuple | list):
        return type(thing), *map(_identity, thing)
    return (type(thing), thing) if isinstance(thing, Hashable) else _ByIdentity(thing)


ARRAYS: dict[str, np.typing.NDArray[Any]] = {}
"""Constant arrays, by name. The name is a hash of the contents, so a unit's cache key covers
them."""


def known(value: object) -> Value:
    """A constant as a `Value`. A NumPy array is put in `ARRAYS`, and becomes a plain value."""
    if not isinstance(value, np.ndarray):
        return Value(Tag.KNOWN, detail=value)
    if value.dtype.kind not in "biuf" or value.nbytes > _LARGEST_CONSTANT_ARRAY:
        raise ModelError("a constant array must be small and hold numbers. Use a `Parameter`.")
    contents = repr((value.dtype, value.shape)).encode() + value.tobytes()
    name = f"array_{hashlib.sha256(contents).hexdigest()[:24]}"
    ARRAYS[name] = value.copy()
    return plain(name, types_of(value))


def plain(code: str, types: Types = NUMBER) -> Value:
    return Value(Tag.PLAIN, code, types=types)


def flag(code: str) -> Value:
    return plain(code, FLAG)


def level(code: str, categories: type) -> Value:
    return Value(Tag.LEVEL, code, categories, types=WHOLE)


def types_in(value: Value) -> Types:
    """The types that a number, or any number in a tuple, may have in Python."""
    found = at_run_time(value)
    return union(map(types_in, found.detail)) if found.tag is Tag.TUPLE else found.types


def is_number(value: object) -> bool:
    return isinstance(value, Real | np.bool_)


def literal(value: Any) -> str:
    """Code for a constant number or flag."""
    if isinstance(value, bool | np.bool_):
        return repr(bool(value))
    if isinstance(value, Integral) and abs(int(value)) < 2**63:
        return f"({int(value)})"
    if math.isnan(value):
        return "math.nan"
    return f"({float(value)!r})".replace("inf", "math.inf")


def tuple_of(items: list[Value]) -> Value:
    """A tuple of values, which is a constant if they all are."""
    if all(item.tag is Tag.KNOWN for item in items):
        return known(tuple(item.detail for item in items))
    return _tuple([at_run_time(item) for item in items])


def _tuple(items: list[Value]) -> Value:
    return Value(Tag.TUPLE, f"({''.join(f'{item.code}, ' for item in items)})", tuple(items))


def is_sequence(value: Value) -> bool:
    """Whether a value is a constant tuple, list or range."""
    return value.tag is Tag.KNOWN and isinstance(value.detail, tuple | list | range)


def at_run_time(value: Value) -> Value:
    """The value in a form that has code. Raises `ModelError` if compiled code cannot hold it."""
    if value.tag in (Tag.METHOD, Tag.NOTHING):
        raise ModelError(f"this gives {value}, which cannot be used as a value.")
    if value.tag is not Tag.KNOWN:
        return value
    constant = value.detail
    if constant is None:
        return NOBODY
    if isinstance(constant, Categories):
        return level(literal(constant), type(constant))
    if is_number(constant):
        return plain(literal(constant), types_of(constant))
    if is_sequence(value) and len(constant) <= _LONGEST_CONSTANT_TUPLE:
        return _tuple(list(map(_standing_for, _alike(list(constant)), constant)))
    raise ModelError(
        f"{value} cannot be a value in compiled code, which has numbers, categories, tuples, "
        "NumPy arrays and people. Keep numbers in a `Parameter`, and names in `Categories`."
    )


def _standing_for(converted: Any, original: Any) -> Value:
    if is_number(converted) and converted is not original:
        return plain(literal(converted), types_of(original))
    if isinstance(converted, tuple) and converted is not original:
        return _tuple(list(map(_standing_for, converted, original)))
    return at_run_time(known(original))


def _alike(items: list[Any]) -> list[Any]:
    """Convert a constant's mixed numbers to one type, or each column's if its items are rows."""
    if items and all(isinstance(row, tuple | list) and len(row) == len(items[0]) for row in items):
        return list(
            zip(*(_alike(list(column)) for column in zip(*items, strict=True)), strict=True)
        )
    kinds = set(map(type, items))
    if len(kinds) > 1 and kinds <= {bool, int, float}:
        return list(map(float if float in kinds else int, items))
    return items


def number(value: Value) -> str:
    """The code of a value that must be a number, a flag, a level or a NumPy array."""
    if value.tag is Tag.RUNNING:
        raise ModelError(FROZEN)
    found = at_run_time(value)
    if found.tag not in (Tag.PLAIN, Tag.LEVEL):
        raise ModelError(f"expected a number here, not {value}.")
    return found.code


def truth(value: Value) -> Value:
    """The value as a test for `if`."""
    if value.tag is Tag.KNOWN and isinstance(value.detail, FunctionType | MethodType):
        raise ModelError(f"{value} is a function, so it is always true. Call it.")
    if value.tag is Tag.KNOWN:
        return known(bool(value.detail))
    if value.tag is Tag.PERSON:
        return flag(f"(address_of({value.code}) != 0)")
    return plain(number(value), value.types)


def as_flag(test: Value) -> Value:
    """A test from `truth`, converted to a `bool`."""
    return test if test.tag is Tag.KNOWN else flag(f"bool({test.code})")


def as_trend(value: Value) -> str:
    """Code for a relative risk as a trend. A plain number becomes a trend with no growth."""
    return value.code if value.tag is Tag.TREND else f"trend({number(value)}, 0.0, 0.0)"


_INFINITE = (known(math.inf).kind, known(-math.inf).kind)


def unify(values: list[Value]) -> list[Value]:
    """Convert values, such as those of an `if`'s branches, to one kind, or raise `ModelError`."""
    if any(value.tag is Tag.RUNNING for value in values):
        # An infinite time has always been running, or never will.
        values = [
            Value(Tag.RUNNING, literal(-each.detail)) if each.kind in _INFINITE else each
            for each in values
        ]
    values = [at_run_time(value) for value in values]
    if any(value.tag is Tag.TREND for value in values):
        values = [Value(Tag.TREND, as_trend(value), types=value.types) for value in values]
    if {value.tag for value in values} == {Tag.PLAIN, Tag.LEVEL}:
        values = [plain(value.code, value.types) for value in values]
    widest = values[0]
    for other in values:
        if other.kind != widest.kind:
            raise ModelError(mixed("this", widest, other))
        widest = widest.or_typed_as(other)
    return [value.or_typed_as(widest) for value in values]


def mixed(subject: str, first: Value, second: Value) -> str:
    """The message for a `subject` that has two kinds of value, with advice that suits them."""
    tags = {first.tag, second.tag}
    if tags == {Tag.RUNNING, Tag.PLAIN}:
        return FROZEN
    fix = "Keep it to one."
    if Tag.WAIT in tags:
        fix = "For a rate use `constant(rate)`, and for no event `never()`."
    elif tags == {Tag.PERSON, Tag.PLAIN}:
        fix = "For a missing number use `math.nan`."
    return f"{subject} is {first} in one place and {second} in another. {fix}"


def items_of(value: Value) -> list[Value]:
    """The items of a tuple, converted to one kind."""
    found = at_run_time(value)
    if not found.detail:
        raise ModelError("this tuple is empty.")
    return unify(list(found.detail))
