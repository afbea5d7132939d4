"""Arguments that several public functions take."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from os import PathLike
from typing import Any, TypedDict

Folder = str | PathLike[str]
Moments = str | Mapping[str, Any] | Sequence[str | Mapping[str, Any]]


class Which(TypedDict, total=False):
    """Which cases, as under a scenario's `track`. With none of these, those that were tracked."""

    cases: int | None
    numbers: Sequence[int] | None
    where: Moments | None
    never: Moments | None
    search: int | None


def names_of(given: Sequence[str]) -> Sequence[str]:
    """One name may be given without a list."""
    return [given] if isinstance(given, str) else given
