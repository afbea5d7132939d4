"""Named levels, and numeric axes: the two things that a parameter can vary by."""

from __future__ import annotations

import re
from collections.abc import Iterable
from dataclasses import dataclass
from enum import IntEnum
from typing import Any

from ..errors import ModelError
from .context import is_simulating


class Categories(IntEnum):
    """Named levels, numbered from zero: `NEVER, CURRENT, FORMER = range(3)`."""

    def __eq__(self, other: object) -> bool:
        if isinstance(other, str) and is_simulating():
            raise compared_with_text(type(self), other)
        return int.__eq__(self, other)

    def __ne__(self, other: object) -> bool:
        if isinstance(other, str) and is_simulating():
            raise compared_with_text(type(self), other)
        return int.__ne__(self, other)

    __hash__ = int.__hash__

    @property
    def label(self) -> str:
        """The level's name in files and tables."""
        return self.name.lower()

    @staticmethod
    def from_labels(name: str, labels: Iterable[str]) -> type[Categories]:
        """A class whose levels are known only at run time."""
        make: Any = Categories
        made: type[Categories] = make(name, [each.upper() for each in labels], start=0)
        return made


def compared_with_text(categories: type[Categories], text: str) -> ModelError:
    name = categories.__name__
    meant = categories.__members__.get(text.upper(), next(iter(categories)))
    return ModelError(
        f"a {name} is never equal to the text {text!r}. Compare it with a level, such as "
        f"`{name}.{meant.name}`."
    )


class Sex(Categories):
    FEMALE, MALE = range(2)


@dataclass(frozen=True)
class Axis:
    """A number that a parameter varies by, in bands that the data supply."""

    name: str


AGE = Axis("age")
YEAR = Axis("year")
DURATION = Axis("duration")
TIME_AXES = (AGE, YEAR, DURATION)

Dimension = type[Categories] | Axis


def snake_case(name: str) -> str:
    return re.sub(r"(?<=[a-z0-9])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z])", "_", name).lower()


def name_of(dimension: Dimension) -> str:
    return dimension.name if isinstance(dimension, Axis) else snake_case(dimension.__name__)


def labels_of(categories: type[Categories]) -> list[str]:
    if not len(categories) or [int(level) for level in categories] != list(range(len(categories))):
        raise ModelError(
            f"number the levels of {categories.__name__} from zero, as in `A, B, C = range(3)`."
        )
    return [level.label for level in categories]
