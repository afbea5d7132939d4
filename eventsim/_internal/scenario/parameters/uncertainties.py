"""Varying parameters by their `uncertainty` keys, at random or to the ends of their ranges.

A draw is a pure function of the seed, the set's number and what the scenario says. So a reform gets
the same draw as its base wherever it inherits the base's uncertainty.
"""

from __future__ import annotations

import hashlib
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import yaml

from ...datafiles.text import locate
from ...errors import Faults, InputError, warn
from ...model.equations import Equation
from ...model.lookups import Floats, Steps
from ..schema import Uncertainty, written
from .covariances import Covariance, read_covariance
from .distributions import BOUNDED, Z_95, check_keys, quantiles
from .entries import Entry
from .loader import Loader, Variation
from .parameter_sets import read_sets
from .scales import ValueScale

_FAR = 40.0
"""A standard normal value so extreme that its cumulative probability is 0 or 1."""


@dataclass(frozen=True)
class Draw:
    """A request to draw one random set of parameter values, identified by a seed and a number."""

    seed: int
    number: int

    def normals(self, stream: str, shape: tuple[int, ...]) -> Floats:
        """Standard normal draws that depend only on the seed, the number and the `stream`."""
        key = int.from_bytes(hashlib.sha256(stream.encode()).digest()[:16])
        return np.random.default_rng([self.seed, self.number, key]).standard_normal(shape)


@dataclass(frozen=True)
class End:
    """A request to move one of `Uncertainties.factors` to its low (`side` -1) or high (1) end."""

    factor: str
    side: int


@dataclass
class Varied:
    """The values of the uncertain parameters under one `Draw` or `End`."""

    steps: dict[str, Steps] = field(default_factory=dict)
    """Each uncertain parameter's values, by its name."""
    numbers: dict[str, float] = field(default_factory=dict)
    """The value of each factor that is a single number, by the factor's name."""


@dataclass
class _Source:
    """The uncertainty of entry `number` of one parameter. `stream` names its random numbers."""

    loader: Loader
    number: int
    label: str
    stream: str
    matrix: Covariance | None = None
    sets: list[Steps] = field(default_factory=list)
    rows: dict[int, str] = field(default_factory=dict)
    """The rows of the `matrix` that are about this parameter, each with its name as a factor."""

    @property
    def entry(self) -> Entry:
        return self.loader.entries[self.number]

    @property
    def keys(self) -> Uncertainty:
        assert self.entry.setting.uncertainty is not None
        return self.entry.setting.uncertainty

    def vary(self, how: Draw | End | None, numbers: dict[str, float], steps: Steps) -> Steps:
        """`steps`, varied as `how` asks.

        Single numbers that result are added to `numbers`. If `how` is None, the keys are only
        checked against the values.
        """
        if self.sets:
            return self._supplied(how, numbers, steps) if isinstance(how, Draw) else steps
        dimensions = self.loader.shape.dimensions.values()
        scale = self._scale(steps, is_first=how is None)
        given = scale.from_rates(steps, dimensions)
        draw_values = self._together if self.matrix else self._apart
        try:
            values = draw_values(how, numbers, given, scale.per)
        except InputError as error:
            problem = error.message if error.place else f"`{self.loader.name}`: {error.message}"
            raise InputError(problem, error.place or self.entry.at("uncertainty")) from None
        if how is None:
            return steps
        is_same = values == given.values
        if scale.is_probability and (bad := values[~is_same & ((values < 0) | (values > 1))]).size:
            problem = (
                f"a probability of `{self.loader.name}` must be from 0 to 1, not {bad[0]:.10g}."
            )
            raise InputError(problem, self.entry.at("uncertainty"))
        drawn = scale.to_rates(Steps(np.where(is_same, 0, values), *steps.edges), dimensions)
        return Steps(np.where(is_same, steps.values, drawn.values), *steps.edges)

    def _scale(self, steps: Steps, *, is_first: bool) -> ValueScale:
        """The scale on which to vary the values, which is usually that on which they were given.

        If the `interval` holds only the converted values, such as yearly rates, those are varied.
        """
        scale = ValueScale() if self.entry.factor else self.loader.scale_at(self.number)
        is_plain = replace(scale, kind=None if scale.kind == "rate" else scale.kind) == ValueScale()
        if not self.keys.interval or is_plain:
            return scale
        low, high = self.keys.interval
        given = scale.from_rates(steps, self.loader.shape.dimensions.values()).values * scale.per
        fits_given, fits_rates = (
            not (np.isfinite(each) & ((each < low) | (each > high))).any()
            for each in (given, steps.values)
        )
        if fits_given or not fits_rates:
            return scale
        if is_first:
            warn(
                f"{self.entry.at('uncertainty')}: the `interval` of `{self.loader.name}` does not "
                "hold the values as they were given, so it is taken to be about the converted ones."
            )
        return ValueScale()

    def _supplied(self, draw: Draw, numbers: dict[str, float], steps: Steps) -> Steps:
        own = self.sets[draw.number]
        if isinstance(self.loader.declaration, Equation):
            return Steps(np.where(np.isnan(own.values), steps.values, own.values), *steps.edges)
        if own.values.size == 1:
            numbers[self.label] = own.values.item()
        return own

    def _apart(
        self, how: Draw | End | None, numbers: dict[str, float], steps: Steps, per: float
    ) -> Floats:
        given, shape = steps.values, self.loader.shape
        if isinstance(how, End) and how.factor != self.label:
            return given
        if isinstance(how, Draw):
            # A value that a reform dates has one draw for all its periods.
            size = given.shape if shape.calendar in shape.declared else (*given.shape[:-1], 1)
            normals = how.normals(self.stream, size if given.ndim else ())
        else:
            far = _FAR if self.keys.distribution in BOUNDED else Z_95
            normals = np.array(how.side * far if how else 0.0)
        flat = np.broadcast_to(normals, given.shape).ravel()
        drawn = quantiles(self.keys, given.ravel(), flat, per).reshape(given.shape)
        if len(known := drawn[~np.isnan(drawn)]) == 1:
            numbers[self.label] = known.item() * per
        return drawn

    def _together(
        self, how: Draw | End | None, numbers: dict[str, float], steps: Steps, per: float
    ) -> Floats:
        assert self.matrix is not None
        root, cells = self.matrix.root, self.matrix.cells(self.loader.shape, steps)
        for row in cells.keys() - self.rows.keys():
            label, name = self.matrix.labels[row], self.loader.name
            is_whole = label.startswith(name) or not self.loader.shape.declared
            self.rows[row] = (label if ":" in label else name) if is_whole else f"{name}: {label}"
        normals = np.zeros(len(root))
        if isinstance(how, Draw):
            normals = how.normals(self.stream, normals.shape)
        elif how:
            # The others move with it, as far as their covariance leads one to expect.
            for row, label in enumerate(self.matrix.labels):
                if how.factor in (label, self.rows.get(row)) and root[row].any():
                    normals = how.side * Z_95 * root[row] / np.linalg.norm(root[row])
        values, deviations = steps.values.copy(), root @ normals
        for row, mask in cells.items():
            if self.keys.distribution == "lognormal":
                values[mask] *= np.exp(deviations[row])
            else:
                values[mask] += deviations[row] / per
            if mask.sum() == 1:
                numbers[self.rows[row]] = values[mask].item() * per
        return values


class Uncertainties:
    """All the `uncertainty` keys of a scenario. Making one reads their files and checks them."""

    def __init__(self, loaders: Mapping[str, Loader]) -> None:
        self._sources: list[_Source] = []
        self._matrices: dict[Path, Covariance] = {}
        faults = Faults()
        for loader in loaders.values():
            for number, entry in enumerate(loader.entries):
                if (keys := entry.setting.uncertainty) is not None:
                    with faults.caught():
                        self._sources.append(self._source(loader, number, keys))
        faults.stop()
        self.varied(None)
        for matrix in self._matrices.values():
            matrix.warn_of_strangers(loaders)

    def _source(self, loader: Loader, number: int, keys: Uncertainty) -> _Source:
        entry = loader.entries[number]
        place = entry.at("uncertainty")
        if loader.declaration.kind is not float:
            raise InputError(f"`{loader.name}` is not a continuous number, so cannot vary.", place)
        try:
            check_keys(keys)
        except InputError as error:
            raise InputError(f"`{loader.name}`: {error.message}", place) from None
        cells = [label for labels in entry.setting.where.values() for label in labels]
        cells += [f"from {entry.setting.since:g}"] if entry.setting.since is not None else []
        label = loader.name + f": {'/'.join(cells)}" * bool(cells)
        label += f" ({entry.factor})" * bool(entry.factor)
        twins = sum(each.label.removesuffix(" again") == label for each in self._sources)
        label += " again" * twins
        said = {k: v for k, v in written(entry.setting).items() if k in ("value", "uncertainty")}
        source = _Source(loader, number, label, f"{label} {_in_order(said)}")
        if keys.sets is not None:
            source.sets, source.stream = read_sets(loader, entry, keys.sets), label
        elif keys.covariance is not None:
            path = locate(entry.folder, keys.covariance)
            if (known := path.resolve()) not in self._matrices:
                self._matrices[known] = read_covariance(path, place)
            source.matrix = matrix = self._matrices[known]
            shared = not loader.shape.declared or any(loader.name in e for e in matrix.labels)
            source.stream = f"{'' if shared else loader.name} {matrix.labels}"
        return source

    def keep(self, parameters: list[str]) -> None:
        """Drop the uncertainty of every parameter but these."""
        self._sources = [each for each in self._sources if each.loader.name in parameters]

    @property
    def parameters(self) -> list[str]:
        """The names of the parameters that have an uncertainty."""
        return list(dict.fromkeys(each.loader.name for each in self._sources))

    @property
    def described(self) -> list[tuple[str, Uncertainty]]:
        """The label and keys of each uncertainty."""
        return [(each.label, each.keys) for each in self._sources]

    @property
    def supplied_sets(self) -> dict[str, int]:
        """The number of sets in each uncertainty that is given as `sets`, by its label."""
        return {each.label: len(each.sets) for each in self._sources if each.sets}

    def factors(self) -> Iterator[str]:
        """The names of the factors that a sensitivity analysis can move one at a time.

        A factor is an uncertainty with a distribution, or one row of a covariance matrix.
        """
        for each in (each for each in self._sources if not each.sets):
            yield from (
                map(each.rows.__getitem__, sorted(each.rows)) if each.matrix else [each.label]
            )

    def varied(self, how: Draw | End | None) -> Varied:
        """The uncertain parameters' values under a draw or at one end.

        None only checks the keys.
        """
        found = Varied()
        changes: dict[str, dict[int, Variation]] = {}
        for each in self._sources:
            vary = partial(each.vary, how, found.numbers)
            changes.setdefault(each.loader.name, {})[each.number] = vary
        for name, loader in {each.loader.name: each.loader for each in self._sources}.items():
            try:
                found.steps[name] = loader.varied(changes[name])
            except InputError as error:
                if how is None:
                    raise
                when = f"in set {how.number + 1}" if isinstance(how, Draw) else "at one end"
                problem = error.message.removeprefix("after this change, ")
                fix = "Narrow its uncertainty, or use a lognormal, gamma or beta distribution."
                raise InputError(f"{when}, {problem} {fix}", error.place) from None
        return found


def _in_order(keys: Mapping[str, Any]) -> str:
    """Keys as sorted YAML, so that a stream's name does not depend on the schema's order."""
    return yaml.safe_dump(dict(keys), sort_keys=True)
