"""The description of what a caller wants to read from a file."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field

import numpy as np

from ..model.categories import Axis, Categories, Dimension
from ..model.lookups import Floats, Mask
from ..model.parameters import Kind
from .bands import band_of
from .labels import OtherNames, level_in_file, levels_of


@dataclass(frozen=True)
class Wanted:
    """What to look for in a file: the name, dimensions, type and limits of a table of values."""

    name: str
    dimensions: Mapping[str, Dimension]
    holds: type = float
    minimum: float = -math.inf
    maximum: float = math.inf
    hazard: bool = False
    kind: Kind | None = None
    """Whether a hazard's values are rates or probabilities, if the scenario says."""
    aliases: tuple[str, ...] = ()
    """The names that a file may give to the column of values."""
    has_openmpp_name: bool = False
    """Whether the model was written to read this parameter's OpenM++ file."""
    others: OtherNames = field(default_factory=dict)
    only: Mapping[str, set[int] | None] = field(default_factory=dict)
    """The dimensions of which just a part is wanted, which a file need not have.

    Each has its wanted levels, or None if the part is not a set of levels.
    """
    adds_up: bool = False
    """Whether the values are counts, so that one cannot stand for all levels of a dimension."""
    sparse: tuple[str, ...] = ()
    """The dimensions along which cells may be left out, such as an equation's terms.

    A cell that is left out gets the value `blank`, as long as some other cell along them has one.
    """
    blank: float = 0.0
    shared_out: str | None = None
    """The axis, if any, whose values are amounts in each band, to be divided if a band is split."""
    over_calendar: bool = False
    """Whether any `YEAR` among the dimensions is surely the calendar's, and not a year of birth."""
    function: str | None = None
    """A life table function, such as `ex`, to read in place of the usual values."""

    @property
    def levels(self) -> type[Categories] | None:
        """The category whose levels the values are, or None if the values are numbers."""
        return levels_of(self.holds)

    def understands(self, name: str, label: str) -> bool:
        """Whether a label can be read as a band or level of the dimension `name`."""
        dimension = self.dimensions[name]
        if isinstance(dimension, Axis):
            return band_of(label, dimension) is not None
        return level_in_file(label, dimension, self.others) is not None

    def breaches(self, values: Floats) -> list[tuple[Mask, str]]:
        """For each rule on the values: a mask of those that break it, and the rule in words.

        NaN breaks no rule.
        """
        return [
            (np.isinf(values) & (not self.hazard), "be a finite number"),
            (values < self.minimum, f"be {self.minimum:g} or more"),
            (values > self.maximum, f"be {self.maximum:g} or less"),
            ((values > np.floor(values)) & (self.holds is int), "be a whole number"),
        ]

    def first_breach(self, values: Floats) -> str | None:
        """The first broken rule in words, as in "must be 0 or more, not -1", or None."""
        for bad, rule in self.breaches(values):
            if bad.any():
                return f"must {rule}, not {values[bad][0]:.10g}"
        return None


def level_labels(dimensions: Iterable[Dimension]) -> list[str]:
    """The labels of every level of the dimensions that are categories, and not axes."""
    return [level.label for each in dimensions if not isinstance(each, Axis) for level in each]
