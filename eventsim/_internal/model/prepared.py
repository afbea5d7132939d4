"""Work that several of a model's derived parameters and tables share."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, Protocol, TypeVar, overload

from ..errors import Place
from .module import Supplied

T = TypeVar("T")


class Prepared(Supplied[T]):
    def __init__(self, formula: Callable[[Any], T], once: bool) -> None:
        self.formula, self.once, self.place = formula, once, Place.of(formula)
        self.__doc__ = formula.__doc__


class _Decorator(Protocol):
    def __call__(self, formula: Callable[[Any], T], /) -> Prepared[T]: ...


@overload
def prepared(formula: Callable[[Any], T], /) -> Prepared[T]: ...
@overload
def prepared(*, once: bool) -> _Decorator: ...
def prepared(formula: Any = None, /, *, once: bool = False) -> Any:
    """Declare a method that makes any object, such as a solved problem, before the run.

    Derived parameters and derived tables read it as an attribute, and events cannot. It is made
    again for each period in which a dated parameter differs. With `once`, dates are refused.
    """
    return Prepared(formula, once) if formula else lambda later: Prepared(later, once)
