"""Stubs for the operations that only machine code has, such as arithmetic on pointers.

The kernel and translated code call these like any function. Their real bodies are in `codegen`: see
its `intrinsics`, `pointers` and `typed_calls`. Each `as_...` casts an address to a struct.
"""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, TypeVar

if TYPE_CHECKING:
    from ...numerics.grids import Bands, Grid
    from ...numerics.structs import Callback, Function, Pointer
    from .records import Case, Life, SumSpec

T = TypeVar("T")


def advance(pointer: Pointer[T], count: int) -> Pointer[T]:
    """A pointer `count` elements further on."""
    raise NotImplementedError


def address_of(struct: object) -> int:
    """A struct's address, which is 0 for a null pointer, such as an empty link."""
    raise NotImplementedError


def as_grid(address: int) -> Grid:
    raise NotImplementedError


def as_bands(address: int) -> Bands:
    raise NotImplementedError


def as_callback(address: int) -> Callback:
    raise NotImplementedError


def as_life(address: int) -> Life:
    raise NotImplementedError


def as_sum(address: int) -> SumSpec:
    raise NotImplementedError


def enter(case: Case, function: Function, *arguments: object) -> float:
    """Call a compiled function by address, passing the case and its unit's linkage first."""
    raise NotImplementedError


def typed(request: str, case: Case, place: int, *operands: Any) -> Any:
    """Do an arithmetic operation as Python would, with code from `translator.formulas`.

    `request` names the operation and its operands' types. `place` identifies the user's line.
    """
    raise NotImplementedError


def sum_overflows(first: int, second: int) -> bool:
    raise NotImplementedError


def difference_overflows(first: int, second: int) -> bool:
    raise NotImplementedError


def product_overflows(first: int, second: int) -> bool:
    raise NotImplementedError


def sort_like_numpy(values: Any, order: Any) -> None:
    """Rearrange the indices in `order` so that they sort `values`. Both are contiguous vectors."""
    raise NotImplementedError


def lowest_bit(bits: int) -> int:
    """The position of the lowest set bit."""
    raise NotImplementedError


def poll(flag: Pointer[int]) -> int:
    """Read a number that another thread may have changed."""
    raise NotImplementedError
