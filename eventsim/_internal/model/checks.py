"""`before_run`, with which a module checks a scenario's values for itself."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from ..errors import Place

Changed = Callable[[Any], list[str]]
"""The function that a `before_run` method is given, if it takes an argument.

Called with a module, as in `changed(self)`, it lists that module's parameters whose values are not
their defaults, each as `module.parameter`.
"""


class Check:
    """A module's method that is marked `before_run`."""

    def __init__(self, function: Callable[..., None]) -> None:
        self._function, self.place = function, Place.of(function)

    def run(self, module: object, changed: Changed) -> None:
        self._function(*(module, changed)[: self._function.__code__.co_argcount])


def before_run(function: Callable[[Any], None] | Callable[[Any, Changed], None]) -> Check:
    """Declare a module's method that checks the parameters' values when a scenario loads.

    The method runs in unrestricted Python, once every parameter has its value. It can call `warn`,
    whose text the run's report keeps, or raise `InputError` to refuse the scenario.

    Args:
        function: The decorated method. It takes `self` and, if it wants one, a function that lists
            a module's changed parameters: see `eventsim.typing.Changed`.

    Returns:
        The check's declaration.
    """
    return Check(function)
