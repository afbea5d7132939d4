"""Records that are dataclasses in Python and typed pointers in compiled code."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Final, Protocol, TypeVar, dataclass_transform

T = TypeVar("T")


class Pointer(Protocol[T]):
    """A run of numbers or structs. Compiled code knows neither its length nor its owner."""

    def __getitem__(self, index: int, /) -> T: ...

    def __setitem__(self, index: int, value: T, /) -> None: ...


@dataclass_transform(eq_default=False)
class Struct:
    """Every field takes eight bytes: an `int`, a `float`, a `Pointer` or another struct.

    Compiled code never assigns one that is `Final`, and so need not read it twice.
    """

    def __init_subclass__(cls) -> None:
        dataclass(eq=False)(cls)


NULL: Any = None
KEPT_APART: dict[object, tuple[str, ...]] = {}
"""Each such function's attributes in LLVM."""
UNROLLED: set[object] = set()
COPIED: dict[Any, str] = {}


def apart(function: T) -> T:
    """Keep a function out of its callers' machine code, so that their usual path stays short."""
    KEPT_APART[function] = ("noinline",)
    return function


def rarely(function: T) -> T:
    """The same for one whose calls are unusual enough to be moved off that path too."""
    KEPT_APART[function] = ("noinline", "cold")
    return function


def unforced(function: T) -> T:
    """Leave it to LLVM whether a function goes into its callers. All others do."""
    KEPT_APART[function] = ()
    return function


def unrolled(function: T) -> T:
    """A fused program writes out each round of this function's loops, whose lengths it knows."""
    UNROLLED.add(function)
    return function


def for_each(count: str) -> Callable[[T], T]:
    """A fused program has a copy of this function for each value of its last argument.

    It takes a case, a person and a number, which is less than the blueprint's field `count`.
    """

    def register(function: T) -> T:
        COPIED[function] = count
        return function

    return register


class Function(Struct):
    """A compiled function of a module. It expects a case and its unit's linkage first."""

    address: Final[int] = 0
    linkage: Final[Pointer[int]] = NULL
    number: Final[int] = 0
    """Its place in a profile."""


class Callback(Function):
    """One that brings its own case."""

    case: Final[int] = 0


def call(callback: Any, *arguments: Any) -> float:
    """Call a module's function: directly in Python, and by address in compiled code."""
    return float(callback(*arguments))
