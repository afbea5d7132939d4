"""Reading the types of states and functions from their declarations and annotations."""

from __future__ import annotations

import inspect
from typing import Any

from .categories import Categories
from .derived_states import Computed, Derived, Latest
from .person import annotation_type
from .states import State


def annotations_of(function: Any) -> dict[str, Any]:
    """A function's annotations as objects. One that is text and cannot be resolved is None."""
    function = inspect.unwrap(getattr(function, "__func__", function))
    if not inspect.isfunction(function):
        return {}
    return {
        name: annotation_type(annotation, function.__globals__)
        for name, annotation in inspect.get_annotations(function).items()
    }


def type_of(source: Any) -> type | None:
    """The declared type of a state's or function's value, or None if no state could hold it.

    It is also None for a function without a return annotation.
    """
    if isinstance(source, State):
        return source.kind
    if isinstance(source, Derived):
        return type_of(source.formula)
    if isinstance(source, property):
        return type_of(source.fget)
    if isinstance(source, Latest):
        return float
    if isinstance(source, Computed):
        return type_of(source.read)
    found = annotations_of(source).get("return")
    known = isinstance(found, type) and issubclass(found, Categories | int | float)
    return found if known else None
