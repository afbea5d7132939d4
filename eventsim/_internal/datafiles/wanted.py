"""What is being read: a table of values by some dimensions."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from ..model.categories import Axis, Categories, Dimension
from ..model.lookups import Floats
from ..model.parameters import Kind
from .bands import band_of
from .labels import Flag, OtherNames, level_in_file
from .numbers import Mask


@dataclass(frozen=True)
class Wanted:
    name: str
    dimensions: Mapping[str, Dimension]
    holds: type = float
    minimum: float = -math.inf
    maximum: float = math.inf
    hazard: bool = False
    kind: Kind | None = None
    """What the scenario says that a hazard's values are."""
    aliases: tuple[str, ...] = ()
    """What a file may call the values."""
    has_openmpp_name: bool = False
    """Whether the model was written to read this parameter's OpenM++ file."""
    others: OtherNames = field(default_factory=dict)
    only: Mapping[str, set[int] | None] = field(default_factory=dict)
    """Dimensions of which just a part is wanted, with the levels. A file need not have them."""
    adds_up: bool = False
    """Whether the values are counts, which must never be repeated along a dimension."""
    sparse: tuple[str, ...] = ()
    """Dimensions along which a cell without a value is `blank`, as long as some other has one."""
    blank: float = 0.0
    shared_out: str | None = None
    """An axis whose values are amounts in each band, which are divided when a band is."""
    over_calendar: bool = False
    """Whether any `YEAR` among the dimensions is surely the calendar's, and not a year of birth."""
    function: str | None = None
    """A function of a life table, such as `ex`, to read in place of the values."""

    @property
    def levels(self) -> type[Categories] | None:
        """The levels that the values are, if they are not numbers."""
        return (
            Flag
            if self.holds is bool
            else self.holds
            if issubclass(self.holds, Categories)
            else None
        )

    def understands(self, name: str, label: str) -> bool:
        dimension = self.dimensions[name]
        if isinstance(dimension, Axis):
            return band_of(label, dimension) is not None
        return level_in_file(label, dimension, self.others) is not None

    def breaches(self, values: Floats) -> list[tuple[Mask, str]]:
        """The values that break each rule, and the rule. NaN breaks none."""
        return [
            (np.isinf(values) & (not self.hazard), "be a finite number"),
            (values < self.minimum, f"be {self.minimum:g} or more"),
            (values > self.maximum, f"be {self.maximum:g} or less"),
            ((values > np.floor(values)) & (self.holds is int), "be a whole number"),
        ]

    def first_breach(self, values: Floats) -> str | None:
        for bad, rule in self.breaches(values):
            if bad.any():
                return f"must {rule}, not {values[bad][0]:.10g}"
        return None
