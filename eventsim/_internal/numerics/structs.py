"""Records that are dataclasses in Python and typed pointers in compiled code.

The decorators here tell the compiler how to treat a function, and change nothing in Python. Some
apply only to a fused program, in which the engine and a model are linked and optimised as one.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Final, Protocol, TypeVar, dataclass_transform

T = TypeVar("T")


class Pointer(Protocol[T]):
    """An array of numbers or structs. Compiled code knows neither its length nor its owner."""

    def __getitem__(self, index: int, /) -> T: ...

    def __setitem__(self, index: int, value: T, /) -> None: ...


@dataclass_transform(eq_default=False)
class Struct:
    """The base of the records that compiled code shares with Python. Each subclass is a dataclass.

    Every field takes eight bytes: an `int`, a `float`, or the address of a `Pointer`'s array or of
    another struct. Compiled code never assigns a field that is `Final`, and so need not read it
    twice.
    """

    def __init_subclass__(cls) -> None:
        dataclass(eq=False)(cls)


NULL: Any = None
"""The default of a field that points at nothing yet."""
KEPT_APART: dict[object, tuple[str, ...]] = {}
"""The functions that are not always inlined, each with its attributes for LLVM."""
UNROLLED: set[object] = set()
"""The functions that are marked `unrolled`."""
COPIED: dict[Any, str] = {}
"""The functions that are marked `for_each`, each with the field that counts its copies."""


def apart(function: T) -> T:
    """Mark a function as never inlined, so that its callers' usual path stays short."""
    KEPT_APART[function] = ("noinline",)
    return function


def rarely(function: T) -> T:
    """Mark a function as never inlined and seldom called, to move its calls off the usual path."""
    KEPT_APART[function] = ("noinline", "cold")
    return function


def unforced(function: T) -> T:
    """Mark a function for LLVM to inline only if it sees fit. Unmarked ones always are inlined."""
    KEPT_APART[function] = ()
    return function


def unrolled(function: T) -> T:
    """Mark a function whose loops a fused program unrolls, since it knows their lengths."""
    UNROLLED.add(function)
    return function


def for_each(count: str) -> Callable[[T], T]:
    """Mark a function of which a fused program has a copy for each value of its last argument.

    The function takes a case, a person and a number. `count` names the field of the kernel's
    `Blueprint` (the model's fixed layout) that says how many such numbers there are.
    """

    def register(function: T) -> T:
        COPIED[function] = count
        return function

    return register


class Function(Struct):
    """A module's compiled function, which takes the case and its `linkage` before its arguments.

    The linkage is the array through which the function finds this run's states, parameters and
    events.
    """

    address: Final[int] = 0
    linkage: Final[Pointer[int]] = NULL
    number: Final[int] = 0
    """The function's position in a profile of the run."""


class Callback(Function):
    """A `Function` that holds its case's address, so that code without the case can call it."""

    case: Final[int] = 0


def call(callback: Any, *arguments: Any) -> float:
    """Call a module's function: directly in Python, and by address in compiled code."""
    return float(callback(*arguments))
