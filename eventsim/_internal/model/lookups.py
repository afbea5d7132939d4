"""The values of `Parameter`, `Hazard` and `Shares`, as a module's functions see them."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Generic, Literal, TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ..errors import ModelError
from ..numerics import hazards
from ..numerics.grids import Bands, Grid, band_of, make_bands, pick, view, within_reach
from ..numerics.timeline import snap
from .categories import AGE, DURATION, TIME_AXES, YEAR, Axis, Categories, Dimension, name_of
from .context import engine
from .running_times import Running, origin_of
from .states import as_index
from .waits import Trend, Wait

T = TypeVar("T")
Rule = Literal["error", "hold", "zero"]
"""What a parameter is outside its data: an error, its nearest value, or zero."""
Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Mask = NDArray[np.bool_]


@dataclass(frozen=True, eq=False, init=False)
class Steps:
    """An array of values with the edges of their bands, as a derived parameter's method returns it.

    Args:
        values: An array with one dimension for each of the parameter's, in the same order.
        *edges: For each `Axis` among those dimensions, the n + 1 rising edges of its n bands. The
            first can be `-math.inf`, and the last `math.inf`.
    """

    values: Floats
    """The values, as an array of floats with one dimension for each of the parameter's."""
    edges: tuple[Floats, ...]
    """For each `Axis`, an array of the n + 1 edges of its n bands, which are closed on the left."""

    def __init__(self, values: ArrayLike, *edges: ArrayLike) -> None:
        object.__setattr__(self, "values", np.asarray(values, dtype=np.float64))
        object.__setattr__(self, "edges", tuple(np.asarray(e, dtype=np.float64) for e in edges))


class Indexed:
    """The base of the values of every parameter that has dimensions.

    `values` and `edges` are the data as given. `layout` is what the engines read: the same values,
    with a band added at each finite end of an axis and filled by that axis's `rules`.
    """

    def __init__(
        self,
        name: str,
        dimensions: Sequence[Dimension],
        steps: Steps,
        rules: Sequence[tuple[Rule, Rule]],
    ) -> None:
        self.name, self.dimensions = name, tuple(dimensions)
        self.values, self.edges = steps.values, steps.edges
        self.values.flags.writeable = False
        padded = self.values
        cuts: dict[int, Floats] = {}
        positions = [i for i, dimension in enumerate(dimensions) if isinstance(dimension, Axis)]
        for position, edges, (before, after) in zip(positions, self.edges, rules, strict=True):
            low = [outside(padded, position, 0, before)] * math.isfinite(edges[0])
            high = [outside(padded, position, -1, after)] * math.isfinite(edges[-1])
            padded = np.concatenate([*low, padded, *high], axis=position)
            cuts[position] = edges[np.isfinite(edges)]
        self._padded, self._cuts = padded, cuts
        self.axes: list[Bands] = []
        for position, dimension in enumerate(dimensions):
            stride = math.prod(padded.shape[position + 1 :])
            self.axes.append(
                make_bands(cuts[position], stride, time=dimension in TIME_AXES)
                if position in cuts
                else Bands(padded.shape[position], stride)
            )
        self.layout = Grid(view(self._to_store(padded)), self.axes)

    def on(self, *edges: ArrayLike) -> Floats:
        """Look the values up on other bands, so that a derived parameter can combine parameters.

        Args:
            *edges: For each `Axis` of the parameter, the n + 1 edges of n new bands.

        Returns:
            An array with the parameter's dimensions, holding its value at the start of each band.

        Raises:
            ModelError: If there is not one array of edges for each axis, or a band starts where the
                parameter has no value.
        """
        if len(edges) != len(self._cuts):
            raise ModelError(f"`{self.name}` has {len(self._cuts)} axes, not {len(edges)}.")
        values = self._padded
        for (position, cuts), each in zip(self._cuts.items(), edges, strict=True):
            values = np.take(
                values, np.searchsorted(cuts, np.asarray(each)[:-1], "right"), position
            )
        if np.isnan(values).any():
            raise self.no_data()
        return values

    def _to_store(self, padded: Floats) -> Floats:
        """The array that the engines read: by default, the padded values as they are."""
        return padded

    def _cell(self, index: Sequence[object], count: int) -> int:
        """The flat position of the values that `index` picks in the first `count` dimensions."""
        if len(index) != count:
            raise ModelError(wrong_indices(self.name, self.dimensions[:count], len(index)))
        return sum(self._offset(position, value) for position, value in enumerate(index))

    def _offset(self, position: int, value: Any) -> int:
        dimension, bands = self.dimensions[position], self.axes[position]
        if not isinstance(dimension, Axis):
            if isinstance(value, Categories) and not isinstance(value, dimension):
                raise ModelError(wrong_level(self.name, dimension, type(value)))
            return as_index(value, bands.count, f"`{self.name}`") * bands.stride
        number = engine().time - value.origin if isinstance(value, Running) else float(value)
        if math.isnan(number):
            raise ModelError(f"`{self.name}` cannot be looked up at a {dimension.name} of NaN.")
        band = band_of(bands, within_reach(number))
        if isinstance(value, Running):
            engine().expire(value.origin + snap(bands.edges[band + 1]))
        return band * bands.stride

    def no_data(self) -> ModelError:
        """The error for a look-up outside the parameter's data."""
        axes = [dimension for dimension in self.dimensions if isinstance(dimension, Axis)]
        covered = " and ".join(
            f"{axis.name} from {edges[0]:g} up to {edges[-1]:g}"
            for axis, edges in zip(axes, self.edges, strict=True)
        )
        return ModelError(
            f"`{self.name}` has no value here: its data cover {covered}. Extend them, or set its "
            "rule `before` or `after` the data to `hold` or `zero`."
        )


def outside(values: Floats, axis: int, end: int, rule: Rule) -> Floats:
    """The values of one more band beyond an `end` (0 or -1) of the data. NaN means no value."""
    nearest = np.take(values, [end], axis=axis)
    if rule == "zero":
        return np.where(np.isnan(nearest), nearest, 0.0)
    return nearest if rule == "hold" else np.full_like(nearest, np.nan)


def wrong_indices(name: str, dimensions: Sequence[Dimension], given: int) -> str:
    """The message for a parameter that is given too many or too few indices."""
    wanted = ", ".join(map(name_of, dimensions)) or "nothing"
    return f"`{name}` is indexed by {wanted}, but {given} {'is' if given == 1 else 'are'} given."


def wrong_level(name: str, wanted: type, given: type) -> str:
    """The message for a parameter that is indexed by a level of the wrong `Categories` class."""
    return f"this index of `{name}` is a {wanted.__name__}, not a {given.__name__}."


def as_tuple(index: object) -> tuple[object, ...]:
    return index if isinstance(index, tuple) else (index,)


class Lookup(Indexed):
    """The values of a `Parameter`. Indexing them gives a number: `self.risk[p.sex, p.age]`.

    A derived parameter can also read them whole, or on other bands with `on`.

    Attributes:
        values (numpy.ndarray): A read-only array with one dimension for each of the parameter's.
        edges (tuple): For each `Axis`, an array of the n + 1 edges of its n bands.
    """

    def __getitem__(self, index: float | tuple[float, ...]) -> float:
        value = self.layout.values[self._cell(as_tuple(index), len(self.dimensions))]
        if math.isnan(value):
            raise self.no_data()
        return value


class Rates(Indexed, Wait):
    """The values of a `Hazard`. Indexing them gives a `Wait`: `self.rate[p.sex]`.

    With nothing to index by, they are a `Wait` themselves. A derived parameter can also read them
    whole, or on other bands with `on`.

    Attributes:
        values (numpy.ndarray): A read-only array of yearly rates, with one dimension for each of
            the parameter's.
        edges (tuple): For each `Axis`, an array of the n + 1 edges of its n bands.
    """

    def __init__(
        self,
        name: str,
        dimensions: Sequence[Dimension],
        steps: Steps,
        rules: Sequence[tuple[Rule, Rule]],
        over: Sequence[Axis],
    ) -> None:
        Indexed.__init__(self, name, dimensions, steps, rules)
        self.by = self.dimensions[: len(dimensions) - len(over)]
        self.indices = (*self.by, DURATION) if DURATION in over else self.by
        times = dict(zip(over, self.axes[len(self.by) :], strict=True))
        flat = make_bands([], 0, time=True)
        self.layout.age, self.layout.year = times.get(AGE, flat), times.get(YEAR, flat)
        self.layout.duration = times.get(DURATION, flat)

    __eq__, __hash__, __repr__ = object.__eq__, object.__hash__, object.__repr__

    def __getitem__(self, index: float | tuple[float, ...]) -> Wait:
        given: tuple[Any, ...] = as_tuple(index)
        if len(given) != len(self.indices):
            raise ModelError(wrong_indices(self.name, self.indices, len(given)))
        count = len(self.by)
        origin = origin_of(given[-1]) if len(given) > count else 0.0
        cell = self._cell(given[:count], count)
        return Wait(hazards.STEPS, origin=origin, cell=cell, grid=self.layout)

    def __mul__(self, factor: float | Trend) -> Wait:
        return self[()] * factor


class Lottery(Indexed, Generic[T]):
    """The values of `Shares`, from which an action can `draw`.

    A derived parameter can also read them whole, or on other bands with `on`.

    Attributes:
        values (numpy.ndarray): A read-only array of the weights, whose last dimension is what is
            drawn.
        edges (tuple): For each `Axis`, an array of the n + 1 edges of its n bands.
    """

    def _to_store(self, padded: Floats) -> Floats:
        cumulative = np.cumsum(padded, axis=-1)
        with np.errstate(invalid="ignore"):
            shares: Floats = cumulative / cumulative[..., -1:]
        return shares

    def draw(self, *index: float) -> T:
        """Draw an outcome at random, with chances in proportion to the weights.

        Args:
            *index: A level or number for each of the parameter's dimensions `by`, then `over`.

        Returns:
            A level or, for shares of an `Axis`, a number that is uniform within the band drawn.

        Raises:
            ModelError: If the indices do not fit the dimensions, no weight is positive there, or it
                is called outside an action.
        """
        outcomes, outcome = self.axes[-1], self.dimensions[-1]
        first = self._cell(index, len(self.dimensions) - 1)
        if self.layout.values[first + outcomes.count - 1] != 1.0:
            raise ModelError(f"`{self.name}` has no positive weight to draw from at {index}.")
        chosen = pick(self.layout.values, first, outcomes.count, engine().uniform())
        if not isinstance(outcome, Axis):
            result: Any = outcome(chosen)
        else:
            low, high = outcomes.edges[chosen], outcomes.edges[chosen + 1]
            result = low + (high - low) * engine().uniform()
        return result  # type: ignore[no-any-return]
