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
    """A set of named levels, such as the kinds of smoker. Subclass it, numbering them from zero.

    The class can be the type of a state, and a dimension of a parameter or table. It is an
    `IntEnum`, so a level is also a whole number. Compare a state with a level, never with text: in
    a run, `p.sex == "male"` is a `ModelError`.

    Examples:
        >>> import eventsim
        >>> class Smoking(eventsim.Categories):
        ...     NEVER, CURRENT, FORMER = range(3)
        >>> [level.label for level in Smoking]
        ['never', 'current', 'former']
        >>> Smoking(2) == Smoking.FORMER
        True
    """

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
        """The level's name in scenarios, files and tables, which is its own name in lower case."""
        return self.name.lower()

    @staticmethod
    def from_labels(name: str, labels: Iterable[str]) -> type[Categories]:
        """Make a `Categories` class whose levels are known only at run time.

        Args:
            name: The name of the class. In snake case, it is the dimension's name in files.
            labels: The labels of the levels, in order. In upper case, they are the levels' names.

        Returns:
            A new subclass of `Categories`.

        Examples:
            >>> import eventsim
            >>> Region = eventsim.Categories.from_labels("Region", ["north", "south"])
            >>> int(Region.SOUTH), Region.SOUTH.label
            (1, 'south')
        """
        make: Any = Categories
        made: type[Categories] = make(name, [each.upper() for each in labels], start=0)
        return made


def compared_with_text(categories: type[Categories], text: str) -> ModelError:
    """The error for comparing a level with text, as in `p.sex == "male"`."""
    name = categories.__name__
    meant = categories.__members__.get(text.upper(), next(iter(categories)))
    return ModelError(
        f"a {name} is never equal to the text {text!r}. Compare it with a level, such as "
        f"`{name}.{meant.name}`."
    )


class Sex(Categories):
    """The levels of every person's state `sex`: `FEMALE`, which is 0, and `MALE`, which is 1."""

    FEMALE, MALE = range(2)


@dataclass(frozen=True)
class Axis:
    """A numeric dimension of a parameter, such as `Axis("income")`. The data decide its bands.

    `AGE`, `YEAR` and `DURATION` are the axes that a `Hazard` can follow as time passes.

    Args:
        name: The dimension's name in scenarios and files.
    """

    name: str


AGE = Axis("age")
"""The `Axis` of exact age, in years. A `Hazard` over it follows the person's own age."""
YEAR = Axis("year")
"""The `Axis` of calendar time, in years. A `Hazard` over it follows the calendar."""
DURATION = Axis("duration")
"""The `Axis` of years spent in a state. A `Hazard` over it is indexed by a `Spell` or the like."""
TIME_AXES = (AGE, YEAR, DURATION)

Dimension = type[Categories] | Axis
"""What a parameter can vary by: a `Categories` class or an `Axis`."""


def snake_case(name: str) -> str:
    return re.sub(r"(?<=[a-z0-9])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z])", "_", name).lower()


def name_of(dimension: Dimension) -> str:
    """A dimension's name in scenarios and files."""
    return dimension.name if isinstance(dimension, Axis) else snake_case(dimension.__name__)


def labels_of(categories: type[Categories]) -> list[str]:
    """The labels of a class's levels. Raise a `ModelError` unless they are numbered from zero."""
    if not len(categories) or [int(level) for level in categories] != list(range(len(categories))):
        raise ModelError(
            f"number the levels of {categories.__name__} from zero, as in `A, B, C = range(3)`."
        )
    return [level.label for level in categories]
