"""A module's own look at a scenario."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from ..errors import Place

Changed = Callable[[Any], list[str]]
"""Gives the names of a module's parameters whose values are not their defaults."""


class Check:
    def __init__(self, function: Callable[..., None]) -> None:
        self._function, self.place = function, Place.of(function)

    def run(self, module: object, changed: Changed) -> None:
        self._function(*(module, changed)[: self._function.__code__.co_argcount])


def before_run(function: Callable[[Any], None] | Callable[[Any, Changed], None]) -> Check:
    """Declare a method that looks the parameters over, and may `warn` or raise an `InputError`."""
    return Check(function)
