"""Between the scale on which a scenario gives values, and the rates that a hazard holds."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from ...model.categories import AGE, DURATION, Axis, Dimension
from ...model.lookups import Floats, Steps
from ...model.parameters import Kind


@dataclass(frozen=True)
class Along:
    """Where an axis is among a parameter's dimensions, and among its edges."""

    axis: Axis
    position: int
    number: int

    @classmethod
    def find(cls, dimensions: Iterable[Dimension], *axes: Axis) -> Along | None:
        """The first of the `axes` that is among the dimensions."""
        own = list(dimensions)
        for axis in (each for each in axes if each in own):
            position = own.index(axis)
            return cls(axis, position, sum(isinstance(each, Axis) for each in own[:position]))
        return None

    def split(self, steps: Steps) -> tuple[Floats, Floats]:
        """A copy of the values with this axis last, and its edges."""
        return np.moveaxis(steps.values, self.position, -1).copy(), steps.edges[self.number]

    def joined(self, steps: Steps, values: Floats, edges: Floats) -> Steps:
        """The reverse of `split`, with other values and edges along this axis."""
        others = list(steps.edges)
        others[self.number] = edges
        return Steps(np.ascontiguousarray(np.moveaxis(values, -1, self.position)), *others)


@dataclass(frozen=True)
class ValueScale:
    """How values were given: as what kind of risk, and per how many."""

    kind: Kind | None = None
    per: float = 1.0
    periods: float = 1.0
    """How many of the periods that the values are for make a year."""

    @property
    def is_probability(self) -> bool:
        return self.kind not in (None, "rate")

    def to_rates(self, given: Steps, dimensions: Iterable[Dimension]) -> Steps:
        if not self.is_probability:
            return Steps(given.values * self.periods, *given.edges)
        with np.errstate(divide="ignore"):
            rates = -np.log1p(-given.values) + 0.0
        return Steps(rates / self._years(given, dimensions), *given.edges)

    def from_rates(self, rates: Steps, dimensions: Iterable[Dimension]) -> Steps:
        """An event that is certain keeps its infinite rate."""
        if not self.is_probability:
            return Steps(rates.values / self.periods, *rates.edges)
        chances = -np.expm1(-rates.values * self._years(rates, dimensions))
        return Steps(np.where(np.isinf(rates.values), np.inf, chances), *rates.edges)

    def _years(self, steps: Steps, dimensions: Iterable[Dimension]) -> Floats:
        """The time that each probability is for. In an open band it is a year."""
        along = Along.find(dimensions, AGE, DURATION)
        if along is None or self.kind != "band_probability":
            return np.array(1 / self.periods)
        widths = np.diff(steps.edges[along.number])
        shape = [-1] + [1] * (steps.values.ndim - along.position - 1)
        return np.where(np.isfinite(widths), widths, 1.0).reshape(shape)
