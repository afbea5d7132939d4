"""Replacing, scaling or shifting some of a parameter's cells, from a date or by steps.

A changed parameter is `(1 - w) * base + w * (value * scale + shift)` at every point, beyond the
edges of the data too. `value` is the base unless one is given. The weight `w` is 0 outside
`where`, `from` and `until`, and rises to 1 over `phase_in`.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import numpy as np

from ...datafiles.bands import Band, band_of, label_of, not_a_band
from ...datafiles.cells import check_count
from ...datafiles.labels import OtherNames, level_of, not_a_level
from ...errors import InputError, suggest, warn
from ...model.categories import AGE, DURATION, Axis, Dimension
from ...model.lookups import Floats, Mask, Rule, Steps, outside
from .entries import Entry

_EVERYWHERE = (-math.inf, math.inf)


@dataclass(frozen=True)
class ParameterShape:
    """A parameter's dimensions, and its rules for values beyond its data.

    `calendar` names the dimension of calendar time, which is added if the module declared none.
    `rules` has each axis's `before` and `after` rules.
    """

    name: str
    dimensions: Mapping[str, Dimension]
    declared: tuple[str, ...]
    """The names of the dimensions that the parameter's module declared."""
    calendar: str
    rules: Mapping[str, tuple[Rule, Rule]]
    shared_out: str | None = None
    """The axis, if any, whose values are amounts in each band, to be divided if a band is split."""

    def axes(self) -> Iterator[tuple[int, str]]:
        """The position and name of each dimension that has bands, such as age, and not levels."""
        named = enumerate(self.dimensions.items())
        return ((position, name) for position, (name, each) in named if isinstance(each, Axis))


class CellChange:
    """The change that one entry makes to a parameter: which cells, when, and by how much."""

    def __init__(self, entry: Entry, shape: ParameterShape, others: OtherNames) -> None:
        self._entry, self._setting, self._shape = entry, entry.setting, shape
        self.levels: dict[str, set[int]] = {}
        self.bands: dict[str, list[Band]] = {}
        for name, labels in entry.setting.where.items():
            place = entry.at("where", name)
            if name not in shape.dimensions or not labels:
                hint = suggest(name, shape.dimensions) if labels else "Say which cells."
                raise InputError(f"`{shape.name}` has no cells by `{name}`. {hint}", place)
            dimension = shape.dimensions[name]
            for label in labels:
                if isinstance(dimension, Axis):
                    band = band_of(label, dimension)
                    if band is None:
                        raise InputError(not_a_band(label, name), place)
                    if band.form == "above":
                        band = Band(math.floor(band.low) + 1, band.high)
                    self.bands.setdefault(name, []).append(band)
                elif (level := level_of(label, dimension, others)) is None:
                    raise InputError(not_a_level(label, name, dimension), place)
                else:
                    self.levels.setdefault(name, set()).add(level)
        since, until, steps = self._setting.since, self._setting.until, self._setting.phase_in or 1
        self._dates = [-math.inf] if since is None else [since + year for year in range(steps)]
        self._until = math.inf if until is None else until

    @property
    def only(self) -> dict[str, set[int] | None]:
        """The dimensions of which just a part is changed, in the form of `Wanted.only`."""
        dated = (self._setting.since, self._setting.until) != (None, None)
        return dict.fromkeys([*self.bands, *[self._shape.calendar] * dated]) | self.levels

    def chosen(self, steps: Steps) -> Steps:
        """A copy of `steps` with NaN in the cells that `where` does not touch."""
        values = steps.values.copy()
        edges = dict(zip((name for _, name in self._shape.axes()), steps.edges, strict=True))
        for position, name in enumerate(self._shape.dimensions):
            along = np.moveaxis(values, position, 0)
            if name in self.levels:
                along[~np.isin(np.arange(len(along)), list(self.levels[name]))] = np.nan
            elif name in self.bands:
                reach = edges[name].copy()
                # An outer band also stands for whatever its rule supplies beyond it.
                for end, far, rule in zip(
                    (0, -1), _EVERYWHERE, self._shape.rules[name], strict=True
                ):
                    reach[end] = reach[end] if rule == "error" else far
                lows, highs = reach[:-1], reach[1:]
                touched = [(band.low < highs) & (lows < band.high) for band in self.bands[name]]
                along[~np.any(touched, axis=0)] = np.nan
        return Steps(values, *steps.edges)

    def whole(self, steps: Steps) -> Steps:
        """`steps`, scaled and shifted everywhere, for an entry without `where` or dates."""
        if self._setting.shift and any("zero" in each for each in self._shape.rules.values()):
            return self.apply(steps, None)
        return Steps(self._adjusted(steps.values), *steps.edges)

    def _adjusted(self, values: Floats) -> Floats:
        scale, shift = self._setting.scale, self._setting.shift
        if scale is not None:
            # Even an infinite hazard stops when it is scaled to nothing.
            values = values * scale if scale else np.where(np.isnan(values), values, 0.0)
        return values + shift if shift else values

    def apply(self, old: Steps, new: Steps | None) -> Steps:
        """`old`, with the chosen cells taken from `new`, if given, and then scaled and shifted."""
        shape = self._shape
        is_uniform = new is None or np.isinf(np.concatenate(new.edges)).all()
        new = new or old
        named = zip(shape.axes(), old.edges, new.edges, strict=True)
        new = Steps(new.values, *(self._reach(name, *both) for (_, name), *both in named))
        edges = []
        for (_, name), before, after in zip(shape.axes(), old.edges, new.edges, strict=True):
            cuts = np.unique([*before, *after, *self._cuts(name)])
            # Amounts that are shared out have no open bands, unless the change asks for them.
            is_closed = name == shape.shared_out and len(cuts) == len(before) == len(after)
            edges.append(before if is_closed else np.union1d(cuts, _EVERYWHERE))
        categories = (len(each) for each in shape.dimensions.values() if not isinstance(each, Axis))
        count = math.prod(categories) * math.prod(len(each) - 1 for each in edges)
        check_count(count, shape.name, self._entry.place)
        start, target = resampled(old, edges, shape), self._adjusted(resampled(new, edges, shape))
        weights = self._weights(edges, start.shape)
        if np.isnan(target[weights > 0]).all():
            problem = f"this changes no cell of `{shape.name}`: it lies outside the data."
            raise InputError(problem, self._entry.place)
        with np.errstate(invalid="ignore"):
            blend = np.where(start == target, start, (1 - weights) * start + weights * target)
        values = np.where(weights == 0, start, np.where(weights == 1, target, blend))
        if len(lost := np.argwhere(np.isnan(values) & ~np.isnan(start))):
            cell = ", ".join(
                f"{name} {each[lost[0][n]]:g}"
                for (n, name), each in zip(shape.axes(), edges, strict=True)
                if len(each) > 2
            )
            raise InputError(
                f"the new values do not reach {cell} of `{shape.name}`. Narrow the change with "
                "`where`, `from` or `until`, or give a rule `before` or `after` them.",
                self._entry.place,
            )
        if np.array_equal(values, start, equal_nan=True):
            return old
        if is_uniform:
            self._warn_beyond_data(old, (start == 0) & (values != 0), edges)
        return self._trimmed(values, edges)

    def _reach(self, name: str, own: Floats, given: Floats) -> Floats:
        """The edges on one axis within which new values apply.

        One value for every age, say, applies only at the ages at which the parameter has a value.
        """
        if not np.isinf(given).all() or self._cuts(name):
            return given
        is_zero = [r == "zero" and name != self._shape.shared_out for r in self._shape.rules[name]]
        return np.where(is_zero, given, own[[0, -1]])

    def _warn_beyond_data(self, old: Steps, raised: Mask, edges: list[Floats]) -> None:
        """Warn if the change reaches beyond the data, where the parameter was 0.

        A shift of fertility at ages 15 to 49 is seldom meant for children and pensioners.
        """
        for (position, name), own, fine in zip(self._shape.axes(), old.edges, edges, strict=True):
            least = 0 if self._shape.dimensions[name] in (AGE, DURATION) else -math.inf
            beyond = ((least < fine[1:]) & (fine[1:] <= own[0])) | (fine[:-1] >= own[-1])
            if not self._cuts(name) and np.compress(beyond, raised, position).any():
                band = label_of(own[0], own[-1])
                warn(
                    f"{self._entry.place}: this change also applies beyond the data of "
                    f"`{self._shape.name}`, where it was 0. To keep it within them, add "
                    f'`where: {{{name}: "{band}"}}`.'
                )

    def _cuts(self, name: str) -> list[float]:
        ends = [end for band in self.bands.get(name, ()) for end in (band.low, band.high)]
        ends += [*self._dates, self._until] * (name == self._shape.calendar)
        return [end for end in ends if math.isfinite(end)]

    def _weights(self, edges: list[Floats], sizes: tuple[int, ...]) -> Floats:
        """How far the change has been made in each cell, from 0 to 1."""
        weights = np.ones(sizes)
        lows = {name: each[:-1] for (_, name), each in zip(self._shape.axes(), edges, strict=True)}
        for position, name in enumerate(self._shape.dimensions):
            along = np.moveaxis(weights, position, -1)
            if name in self.levels:
                along *= np.isin(np.arange(sizes[position]), list(self.levels[name]))
            if name in self.bands:
                along *= np.any(
                    [(b.low <= lows[name]) & (lows[name] < b.high) for b in self.bands[name]], 0
                )
            if name == self._shape.calendar:
                steps = np.searchsorted(self._dates, lows[name], "right")
                along *= steps / len(self._dates) * (lows[name] < self._until)
        return weights

    def _trimmed(self, values: Floats, edges: list[Floats]) -> Steps:
        """The values as `Steps`, without outer bands that `before` and `after` would supply."""
        for number, (position, name) in enumerate(self._shape.axes()):
            for end, rule in zip((0, -1), self._shape.rules[name], strict=True):
                inner = slice(1, None) if end == 0 else slice(None, -1)
                while values.shape[position] > 1:
                    last = np.take(values, [end], position)
                    rest = values[(slice(None),) * position + (inner,)]
                    is_open = math.isinf(edges[number][end])
                    supplied = outside(rest, position, end, rule if is_open else "error")
                    if not np.array_equal(last, supplied, equal_nan=True):
                        break
                    values, edges[number] = rest, edges[number][inner]
            by_band = np.moveaxis(values, position, 0).reshape(values.shape[position], -1)
            empty = np.isnan(by_band).all(axis=1)
            if empty.any():
                low, high = edges[number][empty.argmax() :][:2]
                gap = f"{name} from {low:g} up to {high:g}"
                problem = f"after this change, `{self._shape.name}` has no value for {gap}."
                raise InputError(problem, self._entry.place)
        return Steps(values, *edges)


def resampled(steps: Steps, edges: list[Floats], shape: ParameterShape) -> Floats:
    """The values of `steps` on other `edges`, which may be finer and may reach further.

    Beyond the data, the parameter's rules give the values, or NaN where the rule is `error`.
    """
    values = steps.values
    for (position, name), coarse, fine in zip(shape.axes(), steps.edges, edges, strict=True):
        if np.array_equal(coarse, fine):
            continue
        before, after = shape.rules[name]
        ends = outside(values, position, 0, before), outside(values, position, -1, after)
        bands = np.searchsorted(coarse, fine[:-1], "right")
        values = np.take(np.concatenate([ends[0], values, ends[1]], position), bands, position)
        if name == shape.shared_out:
            whole = np.array([math.inf, *np.diff(coarse), math.inf])[bands]
            shares = np.divide(
                np.diff(fine), whole, out=np.ones(len(whole)), where=np.isfinite(whole)
            )
            np.moveaxis(values, position, -1)[...] *= shares
    return values
