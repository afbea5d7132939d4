"""Work that several of a module's derived parameters and tables share."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, TypeVar

from ..errors import Place
from .module import Supplied

T = TypeVar("T")


class Prepared(Supplied[T]):
    def __init__(self, formula: Callable[[Any], T]) -> None:
        self.formula, self.place = formula, Place.of(formula)
        self.__doc__ = formula.__doc__


def prepared(formula: Callable[[Any], T]) -> Prepared[T]:
    """Declare any object, such as a solved problem, that is made once from the parameters.

    Derived parameters and derived tables read it as an attribute. Events cannot.
    """
    return Prepared(formula)
