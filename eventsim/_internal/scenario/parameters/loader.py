"""Working out one parameter's value, from its default and the scenario's entries or its formula."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from itertools import pairwise
from pathlib import Path
from typing import Any, NoReturn

import numpy as np
import pandas as pd

from ...blame import blame
from ...datafiles.wanted import Wanted, level_labels
from ...errors import InputError, ModelError, Place, check_names, warn
from ...model.categories import YEAR, Axis
from ...model.dated import Dated, NoVersionError, over_time
from ...model.equations import Cloglog, Equation, Logit, NegativeBinomial
from ...model.lookups import Floats, Lookup, Lottery, Rates, Rule, Steps
from ...model.module import Module, OpenMppNames
from ...model.parameters import Declaration, Hazard, Parameter, Shares
from ...model.states import as_kind
from ..documents import Document
from ..schema import written
from .changes import CellChange, ParameterShape, resampled
from .entries import Entry, entries_of, in_force
from .given_values import Reader
from .lifelines_fits import without_fitted
from .scales import ValueScale

_ALWAYS = np.array([-math.inf, math.inf])
Variation = Callable[[Steps], Steps]
"""A function that gives other values in place of an entry's, as a draw of its uncertainty does."""


class _FirstPassNeeded(BaseException):
    """Raised when a parameter's formula reads tables before a first pass has made them.

    It is not an `Exception`, so that no handler in the formula can swallow it.
    """


class _NoTablesYet:
    """A stand-in for the tables before a first pass. Any use of it raises `_FirstPassNeeded`."""

    def _ask(self, *_: object) -> NoReturn:
        raise _FirstPassNeeded

    __getitem__ = __getattr__ = __iter__ = __len__ = __contains__ = _ask


@dataclass
class Loader:
    """The loader of one parameter, which gathers its entries and works out its value.

    After `load`, `entries` has only those that count, and `steps` has the values as an array with
    the dimensions of `shape`. The value itself is what the module reads, such as a number or
    `Rates`.
    """

    name: str
    declaration: Declaration[Any]
    openmpp: OpenMppNames
    default: Document | None
    """The document that has the parameter's default under `parameters`, if it has a default."""
    entries: list[Entry] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    steps: Steps = field(default_factory=lambda: Steps(math.nan))
    is_default: bool = True
    asks_for_tables: bool = False
    scales: dict[int, ValueScale] = field(default_factory=dict, init=False)
    """The scale on which each entry gave its values, by the entry's number."""
    _readings: dict[int, Steps] = field(default_factory=dict, init=False)
    """Each entry's values as read, by its number. Kept only for a parameter with an uncertainty."""

    def add(self, given: Any, document: Document, keys: tuple[str, ...], folder: Path) -> None:
        """Add the entries that a `document` gives the parameter under the path `keys`."""
        declared = self.declaration
        levels = level_labels(declared.dimensions[:1])
        given, fitted = without_fitted(given, self.name, declared, document.place(*keys))
        entries = [
            replace(e, fitted=fitted) for e in entries_of(given, document, keys, folder, levels)
        ]
        fixes = declared.takes_tables and any(e.has_values for e in (*self.entries, *entries))
        if declared.formula is not None and not fixes:
            problem = f"`{self.name}` is derived from other parameters. Set those."
            raise InputError(problem, document.place(*keys))
        self.entries += entries

    @property
    def is_derived(self) -> bool:
        """Whether the value comes from the module's formula, and not from entries.

        A scenario may give a value instead if the formula takes the tables of a first pass.
        """
        return self.declaration.formula is not None and not self.entries

    def load(self, origin: Place) -> Any:
        """The parameter's value, from its default and then each entry in turn.

        `origin` is the place to blame if nothing gives a value.
        """
        self.is_default = not self.entries
        self.entries = in_force([*self._default(), *self.entries])
        if not self.entries or not self.entries[0].has_values:
            place = self.entries[0].place if self.entries else origin
            raise InputError(
                f"`{self.name}` has no default. Give its value or file under `parameters`.", place
            )
        steps = self._steps()
        for position, (name, dimension) in enumerate(self.shape.dimensions.items()):
            for level in () if isinstance(dimension, Axis) else dimension:
                if np.isnan(np.take(steps.values, level, position)).all():
                    raise InputError(
                        f"`{self.name}` has no values for {name} {level.label}.",
                        self.entries[-1].place,
                    )
        return self.assign(steps)

    def assign(self, steps: Steps) -> Any:
        """Take `steps`, with the dimensions of `shape`, as the values, and give the new value."""
        self.steps = steps
        return self._over_time(steps, self.shape)

    def varied(self, changes: Mapping[int, Variation]) -> Steps:
        """The `steps` that result if some entries are varied.

        `changes` is by the entry's number.
        """
        return self._steps(changes)

    def scale_at(self, number: int) -> ValueScale:
        """The scale of the latest values that were given, up to and including entry `number`."""
        return self.scales[max(each for each in self.scales if each <= number)]

    def within_limits(self, steps: Steps) -> Steps:
        """`steps`, clipped to the parameter's minimum and maximum."""
        declared = self.declaration
        return Steps(np.clip(steps.values, declared.minimum, declared.maximum), *steps.edges)

    def factors_since(self, before: Steps) -> Floats:
        """The ratio of each value to its value `before`, where that was finite and not 0."""
        old = resampled(before, list(self.steps.edges), self.shape)
        moved = np.isfinite(old) & (old != 0)
        factors: Floats = self.steps.values[moved] / old[moved]
        return factors

    def derive(self, module: Module, tables: Mapping[str, pd.DataFrame] | None) -> Any:
        """The value of a derived parameter, from its formula.

        If the formula reads `tables` and there are none yet, this sets `asks_for_tables`, and gives
        the default, or 0, for use in the first pass.
        """
        formula, shape = self.declaration.formula, self.shape
        assert formula is not None
        given: list[Any] = []
        if self.declaration.takes_tables:
            given = [_NoTablesYet() if tables is None else {k: v.copy() for k, v in tables.items()}]

        def work_out() -> Any:
            try:
                result: Any = formula(module, *given)
                steps = result if isinstance(result, Steps) else Steps(result)
                self._check_derived(steps)
                return self._value(Steps(steps.values.copy(), *steps.edges), shape)
            except Exception as error:
                if isinstance(error, NoVersionError) or getattr(error, "place", None):
                    raise
                raise blame(error, f"parameter `{self.name}`", Place.of(formula)) from error

        self.asks_for_tables &= tables is not None
        try:
            return over_time(self.name, work_out)
        except _FirstPassNeeded:
            self.asks_for_tables = True
        provisional = replace(self, entries=[], notes=[])
        if self.default is None:
            provisional.add(0, Document(None, self.declaration.place), (self.name,), Path())
        return provisional.load(self.declaration.place)

    @property
    def wanted(self) -> Wanted:
        """The description of the parameter by which its values are found in a file."""
        declared = self.declaration
        aliases = (self.openmpp.parameters.get(self.name, declared.name), declared.name, self.name)
        limits = (declared.minimum, declared.maximum)
        wanted = Wanted(
            self.name,
            declared.columns,
            declared.kind,
            *limits,
            hazard=isinstance(declared, Hazard),
            aliases=aliases,
            has_openmpp_name=self.name in self.openmpp.parameters,
            others=self.openmpp.levels,
            shared_out=list(declared.columns)[-1] if isinstance(declared, Shares) else None,
            over_calendar=isinstance(declared, Hazard)
            and (YEAR in declared.over or YEAR not in declared.dimensions),
        )
        if not isinstance(declared, Equation):
            return wanted
        sparse = tuple(declared.columns)[len(declared.by) :]
        return replace(wanted, aliases=(*aliases, "coefficient", "coef", "estimate"), sparse=sparse)

    def _default(self) -> list[Entry]:
        declared = self.declaration
        if self.default is None:
            return []
        fresh, folder = replace(self, entries=[]), Path(self.default.origin.file).parent
        keys = ("parameters", declared.name)
        fresh.add(self.default.data[keys[0]][keys[1]], self.default, keys, folder)
        first, *rest = fresh.entries
        notes = {
            key: declared.options[key] for key in ("source", "basis") if key in declared.options
        }
        return [first.with_keys(notes | written(first.setting)), *rest]

    @property
    def shape(self) -> ParameterShape:
        """The parameter's dimensions and rules.

        One that was declared without YEAR gains it as a last dimension, so that any parameter can
        change at a date.
        """
        dimensions = self.declaration.columns
        spare = "calendar_year" if "year" in dimensions else "year"
        calendar = next((name for name, each in dimensions.items() if each == YEAR), spare)
        last = list(dimensions)[-1] if isinstance(self.declaration, Shares) else None
        dimensions |= {calendar: YEAR}
        axes = [name for name, each in dimensions.items() if isinstance(each, Axis)]
        sides = zip(self._rules("before", axes), self._rules("after", axes), strict=True)
        rules = dict(zip(axes, sides, strict=True))
        if last in rules:
            rules[last] = ("zero", "zero")
        return ParameterShape(
            self.name,
            dimensions,
            tuple(self.declaration.columns),
            calendar,
            rules,
            last if last in rules else None,
        )

    def _rules(self, side: str, axes: list[str]) -> list[Rule]:
        """Each axis's rule `before` or `after` its data: the scenario's, or else the module's."""
        rules: dict[str, Rule] = dict.fromkeys(axes, "error")
        stated = [(self.declaration.options.get(side), self.declaration.place)]
        stated += [(getattr(entry.setting, side), entry.at(side)) for entry in self.entries]
        for rule, place in stated:
            by_axis = (
                rule if isinstance(rule, Mapping) else dict.fromkeys(axes if rule else (), rule)
            )
            for axis, value in by_axis.items():
                key = getattr(axis, "name", axis)
                check_names([key], rules, f"`{self.name}` has no axis `{{}}`.", place)
                if value not in ("error", "hold", "zero"):
                    raise InputError(f"`{side}` is error, hold or zero, not {value!r}.", place)
                rules[key] = value
        return list(rules.values())

    def _steps(self, varied: Mapping[int, Variation] = {}) -> Steps:
        shape = self.shape
        steps: Steps | None = None
        for number, given_entry in enumerate(self.entries):
            entry, vary = _with_factor_varied(given_entry, varied.get(number))
            setting, change = entry.setting, CellChange(entry, shape, self.openmpp.levels)
            gradual = (setting.scale, setting.shift, setting.phase_in) != (None, None, None)
            if gradual and self.declaration.kind not in (int, float):
                problem = "is not a number, so it cannot be scaled, shifted or phased in"
                raise InputError(f"`{self.name}` {problem}.", entry.place)
            new = self._readings.get(number) if varied else None
            if entry.has_values and new is None:
                new, self.scales[number] = self._read(entry, change, shape)
                if any(each.setting.uncertainty for each in self.entries):
                    self._readings[number] = new
            if vary and (so_far := new or steps):
                new = vary(change.chosen(so_far))
            if new and entry.is_partial:
                steps = change.apply(steps or Steps(new.values * math.nan, *new.edges), new)
            elif given := new or steps:
                steps = change.apply(given, None) if entry.is_partial else change.whole(given)
            assert steps is not None
            if (gradual or vary) and (breach := self.wanted.first_breach(steps.values)):
                raise InputError(f"after this change, `{self.name}` {breach}.", entry.place)
        assert steps is not None
        return steps

    def _read(
        self, entry: Entry, change: CellChange, shape: ParameterShape
    ) -> tuple[Steps, ValueScale]:
        setting, wanted = entry.setting, self.wanted
        if setting.kind is not None and not wanted.hazard:
            raise InputError(
                f"`kind` is for hazards, and `{self.name}` is not one.", entry.at("kind")
            )
        by_year = shape.calendar in wanted.dimensions or shape.calendar in setting.columns
        dimensions = shape.dimensions if by_year else wanted.dimensions
        wanted = replace(wanted, dimensions=dimensions, kind=setting.kind, only=change.only)
        given_as = getattr(self.declaration, "given_as", None)
        reader = Reader(setting, wanted, entry.path, entry.place, given_as, self._usual_breaks)
        steps = reader.read()
        self.notes += reader.notes
        if not (self.is_default or entry.is_partial or setting.source):
            self._check_constant(steps, entry.place)
        if entry.path and setting.source is None:
            self._note_rules(steps, [name for name in dimensions if name in shape.rules], shape)
        if reader.keys is not setting:
            # The run folder must not depend on the bands of a default that may yet change.
            self.entries[self.entries.index(entry)] = replace(entry, setting=reader.keys)
        dated = steps if by_year else Steps(steps.values[..., None], *steps.edges, _ALWAYS)
        return dated, reader.scale

    def _check_constant(self, steps: Steps, place: Place) -> None:
        declared = self.declaration
        if isinstance(declared, Cloglog | Logit | NegativeBinomial):
            constants = np.take(steps.values, 0, len(declared.by))
            if steps.values.any() and not constants.all():
                warn(
                    f"{place}: `{self.name}` is replaced whole, and now lacks a constant. To "
                    "change one coefficient, name it with `where: {term: ...}`."
                )

    def _note_rules(self, steps: Steps, axes: list[str], shape: ParameterShape) -> None:
        for name, edges in zip(axes, steps.edges, strict=True):
            if math.isfinite(edges[-1]) and shape.rules[name][1] == "hold":
                self.notes.append(
                    f"`{self.name}` holds its last values from {name} {edges[-1]:g} on"
                )

    def _usual_breaks(self) -> dict[str, list[float]]:
        """The start of each band of the parameter's default, by axis."""
        fresh = replace(self, entries=self._default(), notes=[])
        if not fresh.entries or fresh.entries[0].setting == self.entries[0].setting:
            return {}
        pairs = zip(fresh.shape.axes(), fresh._steps().edges, strict=True)
        return {
            name: edges[:-1].tolist()
            for (_, name), edges in pairs
            if name in self.declaration.columns
        }

    def _over_time(self, steps: Steps, shape: ParameterShape) -> Any:
        if shape.calendar in self.declaration.columns:
            return self._value(steps, shape)
        *edges, years = steps.edges
        padded = resampled(steps, [*edges, np.union1d(years, _ALWAYS)], shape)
        periods = list(zip(np.union1d(years, _ALWAYS), np.moveaxis(padded, -1, 0), strict=False))
        changed = [
            b for a, b in pairwise(periods) if not np.array_equal(a[1], b[1], equal_nan=True)
        ]
        versions = [
            None if np.isnan(values).all() else self._value(Steps(values.copy(), *edges), shape)
            for _, values in (periods[0], *changed)
        ]
        return Dated(self.name, [date for date, _ in changed], versions) if changed else versions[0]

    def _value(self, steps: Steps, shape: ParameterShape) -> Any:
        declared = self.declaration
        rules = [shape.rules[name] for name in declared.columns if name in shape.rules]
        if isinstance(declared, Hazard):
            return Rates(self.name, declared.dimensions, steps, rules, declared.over)
        if isinstance(declared, Equation):
            return declared.link(self.name, declared.dimensions, steps, declared.form)
        if isinstance(declared, Parameter):
            return Lookup(self.name, declared.dimensions, steps, rules)
        if not isinstance(declared, Shares):
            return as_kind(float(steps.values), declared.kind)
        if shape.shared_out and not np.isfinite(steps.edges[-1]).all():
            place = self.entries[-1].place if self.entries else declared.place
            raise InputError(f"`{self.name}` draws within its bands, so none can be open.", place)
        return Lottery(self.name, declared.dimensions, steps, rules)

    def _check_derived(self, steps: Steps) -> None:
        dimensions = self.declaration.dimensions
        axes = [each for each in dimensions if isinstance(each, Axis)]
        if len(steps.edges) != len(axes):
            raise ModelError(
                f"return `Steps(values, {', '.join(f'{a.name}_edges' for a in axes)})`."
            )
        if not all(e.ndim == 1 and len(e) > 1 and (np.diff(e) > 0).all() for e in steps.edges):
            raise ModelError("its edges must rise.")
        bands = iter(len(edges) - 1 for edges in steps.edges)
        shape = tuple(next(bands) if isinstance(d, Axis) else len(d) for d in dimensions)
        if steps.values.shape != shape:
            raise ModelError(f"its values must have the shape {shape}, not {steps.values.shape}.")
        if np.isnan(steps.values).any():
            raise ModelError("it must be a finite number, not nan.")
        if breach := self.wanted.first_breach(steps.values):
            raise ModelError(f"it {breach}.")


def _with_factor_varied(entry: Entry, vary: Variation | None) -> tuple[Entry, Variation | None]:
    """The entry with its uncertain `scale` or `shift` varied, and None.

    If the uncertainty is about the values instead, the entry and `vary` come back unchanged.
    """
    if vary is None or (key := entry.factor) is None:
        return entry, vary
    drawn = float(vary(Steps(getattr(entry.setting, key))).values)
    return replace(entry, setting=entry.setting.model_copy(update={key: drawn})), None
