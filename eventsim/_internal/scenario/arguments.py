"""The types and the handling of arguments that several public functions take."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence, Set
from os import PathLike
from typing import Any, TypedDict

from ..errors import InputError
from ..model.module import Module
from .documents import plain
from .layers import Change

ModuleReferences = Sequence[type[Module] | str]
Folder = str | PathLike[str]
Moments = str | Mapping[str, Any] | Sequence[str | Mapping[str, Any]]
"""One or more moments of a life for a filter, such as `"sex = female, age < 50"`."""


class Which(TypedDict, total=False):
    """The keyword arguments that choose a run's cases, named as under a scenario's `track`.

    With none of them, the tracked cases are meant.
    """

    cases: int | None
    numbers: Sequence[int] | None
    where: Moments | None
    never: Moments | None
    search: int | None


def names_of(given: Sequence[str] | None) -> list[str]:
    """A list of names, from an argument that may be one name, several or None."""
    return [given] if isinstance(given, str) else [] if given is None else list(given)


def value_lists(over: Mapping[str, Sequence[Any]]) -> dict[str, list[Any]]:
    """The values that a study varies each key over, as plain lists, even from arrays or Series."""
    for key, values in over.items():
        if isinstance(values, str | Mapping | Set) or not isinstance(values, Iterable):
            raise InputError(f"give `{key}` a list of values.")
    return {key: [plain(each) for each in values] for key, values in over.items()}


def changes_of(
    modules: ModuleReferences, keys: Mapping[str, Any] | None, **options: object
) -> list[Change]:
    """A public function's `modules`, `set` and options such as `cases`, as changes to a scenario.

    `keys` is the argument `set`. An option that is None changes nothing.
    """
    if not isinstance(keys, Mapping | None):
        raise InputError('`set` is a mapping, such as `{"mortality.rate": 0.02}`.')
    changes: list[Change] = [("modules", {"add": modules}, "modules")] if plain(modules) else []
    changes += [(key, value, f"set {key}") for key, value in (keys or {}).items()]
    return changes + [(key, value, key) for key, value in options.items() if value is not None]
