"""`prepared`, for work that several of a model's derived parameters and tables share."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, Protocol, TypeVar, overload

from ..errors import Place
from .module import Supplied

T = TypeVar("T")


class Prepared(Supplied[T]):
    """A module's method that is marked `prepared`. Reading it from the module gives its result."""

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
    """Declare a module's method that makes any object before the run, such as a solved `LifeCycle`.

    The method runs in unrestricted Python, once for each set of parameters. Derived parameters and
    derived tables read its result as an attribute, as can those of a module that `Needs` this one.
    Events cannot: they look up the derived parameters instead.

    Args:
        formula: The decorated method, which takes only `self`.
        once: Whether to refuse a scenario that changes, at some date, a parameter that the method
            reads. By default the method runs again for each period between such dates.

    Returns:
        The declaration or, if only `once` is given, a decorator that makes it.

    Raises:
        InputError: When a scenario loads, if `once` is true and such a parameter changes at a date.
    """
    return Prepared(formula, once) if formula else lambda later: Prepared(later, once)
