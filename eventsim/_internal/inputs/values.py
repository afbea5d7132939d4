"""The values that a scenario gives, whether in the scenario itself or in a file."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from itertools import pairwise
from pathlib import Path
from typing import Any, Generic, TypeVar

import numpy as np
import pyarrow as pa

from ..errors import Faults, InputError, Place, suggest, warn
from ..modelling.categories import AGE, DURATION, Axis
from ..modelling.lookups import Steps
from ..modelling.parameters import Kind
from ..reading import value_lists, words
from ..reading.bands import label_of
from ..reading.cells import Cells, assemble
from ..reading.options import FileOptions
from ..reading.sheets import Labels, Sheet
from ..reading.tidy import read_cells, read_values
from ..reading.value_lists import ValueList
from ..reading.wanted import Wanted
from .schema import Setting, Values, keys_of, written

V = TypeVar("V", bound=Values)
_ONLY_FOR_FILES = {*keys_of(FileOptions), "column", "same_for"} - {"decimal"}
_OLD_AGE, _HIGH_RATE = 100, 2


@dataclass
class Reader(Generic[V]):
    """Reads the values for `wanted`. `notes` then says what it left out or filled in."""

    keys: V
    wanted: Wanted
    path: Path | None
    place: Place
    given_as: Kind | None = None
    usual_breaks: Callable[[], dict[str, list[float]]] = dict
    """The bands of a file that has no labels, unless the scenario gives `breaks`."""
    notes: list[str] = field(default_factory=list)

    def read(self) -> Steps:
        self._check_names()
        cells = self._inline() if self.path is None else self._file(self.path)
        by_heading = cells.kind == "probability" and self.wanted.kind is None
        if self.wanted.hazard:
            usual: Kind | None = "rate" if cells.from_openmpp else None
            cells.kind = cells.kind or self.wanted.kind or self.given_as or usual
        if self.wanted.hazard and cells.kind is None and self.path is not None:
            cells.faults.add(
                InputError(
                    f"{self.path.name} does not say whether `{self.wanted.name}` is given as rates "
                    "or as probabilities. Add `kind: rate` or `kind: probability`.",
                    self.place,
                )
            )
        steps = assemble(cells, self.wanted, self.keys)
        self.notes += [f"{Path(cells.file).name}: {note}" for note in cells.notes]
        if by_heading and self.given_as is None:
            self._check_yearly(steps)
        if cells.kind == "rate" and self.path and self.keys.per is None and not cells.from_openmpp:
            self._check_size(steps)
        return steps if cells.kind in (None, "rate") else self._as_rates(steps, cells.kind)

    def _check_yearly(self, steps: Steps) -> None:
        axes = [each for each in self.wanted.dimensions.values() if isinstance(each, Axis)]
        widths = [
            np.diff(e) for axis, e in zip(axes, steps.edges, strict=True) if axis in (AGE, DURATION)
        ]
        if any((each[np.isfinite(each)] != 1).any() for each in widths):
            raise self._error(
                "is given as probabilities, in bands that are not single years. Add `kind: "
                "band_probability` if each is for a whole band, or `kind: probability` if for a "
                "year"
            )

    def _check_size(self, steps: Steps) -> None:
        rates = steps.values[steps.values > 0]
        if AGE in self.wanted.dimensions.values() and len(rates) and np.median(rates) > _HIGH_RATE:
            warn(
                f"most rates of `{self.wanted.name}` are over {_HIGH_RATE} a year. If they are per "
                "1,000, add `per: 1000`; if they are right, `per: 1`."
            )

    def _error(self, problem: str) -> InputError:
        return InputError(f"`{self.wanted.name}` {problem}.", self.place)

    def _check_names(self) -> None:
        keys, known = self.keys, self.wanted.dimensions
        named = [*keys.same_for, *(keys.breaks if isinstance(keys.breaks, dict) else ())]
        named += [
            name for name in (*keys.columns, *keys.labels) if name not in keys.rows | keys.skip
        ]
        for name in (name for name in named if name not in known):
            problem = f"`{self.wanted.name}` has no dimension `{name}`. {suggest(name, known)}"
            raise InputError(problem, self.place)
        for key in written(keys).keys() & _ONLY_FOR_FILES:
            if self.path is None:
                raise InputError(f"`{key}` goes with a `file`.", self.place)

    def _file(self, path: Path) -> Cells:
        if value_lists.is_modgen(path, self.place):
            lists = value_lists.read_modgen(path, self.place)
            names = self.keys.column or self.wanted.aliases
            found = [each for each in lists if words.key(each) in map(words.key, names)]
            if not found:
                hint = f"{suggest(names[0], lists)} Name it with `column`."
                raise InputError(f"{path.name} has no parameter `{names[0]}`. {hint}", self.place)
            return self._listed(lists[found[0]], path)
        if path.stem.lower().endswith(".value"):
            return self._listed(value_lists.read_bare_values(path, self.place), path)
        keys = self.keys
        if path.stem.lower().endswith(".id"):
            self._settle_breaks()
            ids = {name: self._ids(name) for name in self.wanted.dimensions}
            keys = keys.model_copy(update={"labels": ids | keys.labels})
        return read_cells(path, self.wanted, keys, self.place)

    def _settle_breaks(self) -> None:
        if self.keys.breaks is None and (usual := self.usual_breaks()):
            self.keys = self.keys.model_copy(update={"breaks": usual})

    def _ids(self, name: str) -> dict[str, str]:
        """OpenM++ numbers levels and intervals from 0, but a range's ids are its own numbers."""
        labels = self._labels(name)
        is_range = len(labels) > 1 and all(label.isdigit() for label in labels[:-1])
        first = int(labels[0]) if is_range else 0
        return {str(number): label for number, label in enumerate(labels, first)}

    def _listed(self, listed: ValueList, path: Path) -> Cells:
        self._settle_breaks()
        sides = [self._labels(name) for name in self.wanted.dimensions]
        shape = [len(side) for side in sides]
        if math.prod(shape) != len(listed.texts):
            pairs = zip(self.wanted.dimensions, shape, strict=True)
            sizes = " by ".join(f"{count} of {name}" for name, count in pairs) or "one"
            raise InputError(
                f"this lists {len(listed.texts):,} values, but `{self.wanted.name}` has {sizes}. "
                "If it has other bands, give them in `breaks`.",
                Place(str(path), listed.line),
            )
        codes = np.unravel_index(np.arange(len(listed.texts)), shape) if shape else ()
        labels: list[Labels | None] = [Labels(*each) for each in zip(codes, sides, strict=True)]
        cells = self._cells(labels, listed.texts, listed.lines, str(path))
        cells.from_openmpp = True
        return cells

    def _cells(
        self, labels: list[Labels | None], texts: list[str], lines: list[int], file: str
    ) -> Cells:
        sheet, faults = Sheet(file, [], [], np.array(lines)), Faults()
        column = pa.array(texts, pa.string())
        values = read_values(sheet, column, sheet.lines, self.wanted, self.keys, faults)
        faults.stop()
        return Cells(labels, values, sheet.lines, file)

    def _labels(self, name: str) -> list[str]:
        """The labels along a dimension whose values are only listed."""
        dimension, breaks = self.wanted.dimensions[name], self.keys.breaks
        if not isinstance(dimension, Axis):
            return [level.label for level in dimension]
        starts = breaks.get(name) if isinstance(breaks, dict) else breaks
        if not starts:
            raise self._error(f"needs `breaks`, to say where each {name} band of its list starts")
        if not all(low < high for low, high in pairwise([*starts, math.inf])):
            raise self._error(f"needs rising breaks, not {starts}")
        return [label_of(*band) for band in pairwise([*starts, math.inf])]

    def _inline(self) -> Cells:
        rows = list(self._rows(self.keys.value, ()))
        if len({len(keys) for keys, _ in rows}) != 1:
            raise InputError(
                f"nest all the values of `{self.wanted.name}` equally deep.", self.place
            )
        labels: list[Labels | None] = [None] * len(self.wanted.dimensions)
        for position, column in enumerate(zip(*(keys for keys, _ in rows), strict=True)):
            labels[position] = Labels.of(pa.array(column, pa.string())) if any(column) else None
        texts = [str(value) for _, value in rows]
        try:
            return self._cells(labels, texts, [self.place.line or 0] * len(rows), self.place.file)
        except InputError as error:
            text = str(self.keys.value)
            hint = f" For a file, write `{{file: {text}}}`." * Path(text).suffix[1:].isalpha()
            raise InputError(f"`{self.wanted.name}`: {error.message}{hint}", self.place) from None

    def _rows(self, value: Any, keys: tuple[str, ...]) -> Iterator[tuple[tuple[str, ...], Any]]:
        """Goes through nested lists and mappings, a dimension for each level."""
        if not isinstance(value, dict | list):
            yield keys, value
            return
        names = list(self.wanted.dimensions)
        if not keys and isinstance(value, dict):
            self._check_for_options(value, names[:1])
        for name in names[len(keys) : -1]:
            # A dimension that `where` narrows may be passed over.
            if (
                not self.wanted.only.get(name)
                or isinstance(value, list)
                or any(self.wanted.understands(name, key) for key in value)
            ):
                break
            keys = (*keys, "")
        if len(keys) == len(names) or not value:
            shape = f"varies by {', '.join(names)}" if names else "is a single value"
            raise self._error(f"{shape}, so {str(value)[:60]} does not fit")
        if isinstance(value, list):
            name = names[len(keys)]
            if len(labels := self._labels(name)) != len(value):
                is_axis = isinstance(self.wanted.dimensions[name], Axis)
                counts = (
                    f"{len(labels)} {'breaks' if is_axis else 'levels'} of {name} but {len(value)}"
                )
                fix = ". Give one value for each break: the last band is open" * is_axis
                raise self._error(f"has {counts} values{fix}")
            value = dict(zip(labels, value, strict=True))
        for key, inner in value.items():
            yield from self._rows(inner, (*keys, key))

    def _check_for_options(self, value: dict[str, Any], first: list[str]) -> None:
        """A misspelt option would otherwise pass for a label."""
        dimensions = (self.wanted.dimensions[name] for name in first)
        levels = [
            level.label for each in dimensions if not isinstance(each, Axis) for level in each
        ]
        for key in (
            key for key in value if not any(self.wanted.understands(n, key) for n in first)
        ):
            hint = suggest(key, [*keys_of(Setting), *levels])
            if hint.removeprefix("Did you mean `")[:-2] in keys_of(Setting):
                raise InputError(f"unknown key `{key}`. {hint}", self.place)

    def _as_rates(self, steps: Steps, kind: Kind | None) -> Steps:
        with np.errstate(divide="ignore"):
            rates = -np.log1p(-steps.values) + 0.0
        dimensions = list(self.wanted.dimensions.values())
        axis = next((each for each in (AGE, DURATION) if each in dimensions), None)
        if axis is None:
            return Steps(rates, *steps.edges)
        edges = steps.edges[[each for each in dimensions if isinstance(each, Axis)].index(axis)]
        by_band = np.moveaxis(rates, dimensions.index(axis), -1)
        if kind != "band_probability":
            return Steps(rates, *steps.edges)
        by_band /= np.where(np.isfinite(np.diff(edges)), np.diff(edges), 1.0)
        if axis == AGE and 0 < edges[-2] < _OLD_AGE and np.isinf(by_band[..., -1]).any():
            warn(
                f"`{self.wanted.name}` ends with a probability of 1, so the event comes at exactly "
                f"age {edges[-2]:g} to all who reach it. Rates (mx) would spread it out."
            )
        return Steps(rates, *steps.edges)
