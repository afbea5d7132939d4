"""Converting between a hazard's values as they were given and the yearly rates that it holds."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from ...model.categories import AGE, DURATION, Axis, Dimension
from ...model.lookups import Floats, Steps
from ...model.parameters import Kind


@dataclass(frozen=True)
class Along:
    """The location of one axis, such as age, in a parameter's `Steps`.

    `position` is its index among all the dimensions, and `number` its index among the `edges`.
    """

    axis: Axis
    position: int
    number: int

    @classmethod
    def find(cls, dimensions: Iterable[Dimension], *axes: Axis) -> Along | None:
        """The location of the first of `axes` that is among the dimensions, or None."""
        own = list(dimensions)
        for axis in (each for each in axes if each in own):
            position = own.index(axis)
            return cls(axis, position, sum(isinstance(each, Axis) for each in own[:position]))
        return None

    def split(self, steps: Steps) -> tuple[Floats, Floats]:
        """A copy of the values with this axis last, and the edges of this axis."""
        return np.moveaxis(steps.values, self.position, -1).copy(), steps.edges[self.number]

    def joined(self, steps: Steps, values: Floats, edges: Floats) -> Steps:
        """The reverse of `split`, with other values and edges along this axis."""
        others = list(steps.edges)
        others[self.number] = edges
        return Steps(np.ascontiguousarray(np.moveaxis(values, -1, self.position)), *others)


@dataclass(frozen=True)
class ValueScale:
    """The scale on which values were given: as rates or probabilities, and per how many people."""

    kind: Kind | None = None
    per: float = 1.0
    periods: float = 1.0
    """The number of the values' periods in a year, such as 12 for monthly rates."""

    @property
    def is_probability(self) -> bool:
        return self.kind not in (None, "rate")

    def to_rates(self, given: Steps, dimensions: Iterable[Dimension]) -> Steps:
        """Values on this scale, already divided by `per`, as yearly rates."""
        if not self.is_probability:
            return Steps(given.values * self.periods, *given.edges)
        with np.errstate(divide="ignore"):
            rates = -np.log1p(-given.values) + 0.0
        return Steps(rates / self._years(given, dimensions), *given.edges)

    def from_rates(self, rates: Steps, dimensions: Iterable[Dimension]) -> Steps:
        """The reverse of `to_rates`, except that an infinite rate stays infinite."""
        if not self.is_probability:
            return Steps(rates.values / self.periods, *rates.edges)
        chances = -np.expm1(-rates.values * self._years(rates, dimensions))
        return Steps(np.where(np.isinf(rates.values), np.inf, chances), *rates.edges)

    def _years(self, steps: Steps, dimensions: Iterable[Dimension]) -> Floats:
        """The length of time in years that each probability is for. An open band's is one year."""
        along = Along.find(dimensions, AGE, DURATION)
        if along is None or self.kind != "band_probability":
            return np.array(1 / self.periods)
        widths = np.diff(steps.edges[along.number])
        shape = [-1] + [1] * (steps.values.ndim - along.position - 1)
        return np.where(np.isfinite(widths), widths, 1.0).reshape(shape)
