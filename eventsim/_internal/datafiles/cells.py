"""Assembling labelled values into an array, and refusing any cell that is missing or repeated."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from itertools import pairwise
from typing import Any

import numpy as np

from .. import limits
from ..errors import Faults, InputError, Place
from ..model.categories import AGE, Axis, Categories
from ..model.lookups import Floats, Ints, Mask, Steps
from ..model.parameters import Kind
from .bands import Band, band_of, label_of, not_a_band, side_by_side
from .file_options import CellOptions
from .labels import match_levels, not_a_level
from .reading import Reading
from .sheets import CodedLabels, refuse
from .wanted import Wanted


@dataclass
class Cells:
    """A flat list of values, each with its labels and its line, and what the file says of them.

    NaN in `values` is a cell that was left empty.
    """

    labels: list[CodedLabels | None]
    """For each dimension, the label of every value; or None if the values do not vary by it."""
    values: Floats
    lines: Ints
    file: str
    kind: Kind | None = None
    from_openmpp: bool = False
    """Whether the file is OpenM++'s or Modgen's, and so need not say what kind its hazards are."""
    function: str | None = None
    """The life table function, such as `qx` or `lx`, that the values are, if any."""
    by_cohort: bool = False
    """Whether the file says that its years are years of birth."""
    in_years: dict[str, tuple[float, float]] = field(default_factory=dict)
    """For each axis that is not in completed years: its units in a year, and its value at zero."""
    said_to_be_yearly: str = ""
    """Any text that suggests that a life table's qx are for a year, and not for a whole band."""
    is_split: bool = False
    """Whether some of the file's bands were split into narrower ones."""
    record: Reading = field(default_factory=Reading)
    faults: Faults = field(default_factory=Faults)
    contrast: Callable[[int, int], str] = lambda *_: ""
    """Gives advice on choosing between two cells, by number, that have the same labels."""

    printed: Callable[[str], Cells | None] = lambda _: None
    """Reads another function of the same life table, such as `ex`, if the file has it."""

    def taking(self, chosen: Ints) -> Cells:
        """The cells at the positions in `chosen`, in that order."""
        return replace(
            self,
            labels=[each and each.taking(chosen) for each in self.labels],
            values=self.values[chosen],
            lines=self.lines[chosen],
            contrast=lambda one, other: self.contrast(chosen[one], chosen[other]),
        )

    def refuse(self, cells: Any, problem: Callable[[Any], str]) -> None:
        """Add to `faults` an error at the line of each of `cells`, worded by `problem`."""
        with self.faults.caught():
            refuse(self.file, self.lines, cells, problem)

    def refuse_labels(self, column: CodedLabels, problems: dict[int, str]) -> None:
        """Add an error at the first cell with each bad label. `problems` is by the label's code."""
        first_cells = (int(np.argmax(column.codes == code)) for code in problems)
        self.refuse(first_cells, lambda cell: problems[column.codes[cell]])


@dataclass
class _Side:
    """One dimension of the array: each cell's position along it, and each position's label."""

    index: Ints
    labels: list[str]
    edges: Floats | None = None
    needed: Mask | None = None


def assemble(cells: Cells, wanted: Wanted, options: CellOptions) -> Steps:
    """The cells as an array with the wanted dimensions, and the edges of its bands.

    Raises the faults of any cells that are missing, repeated or out of range. The array has NaN
    only at levels that `wanted.only` leaves out.
    """
    _check_range(cells, wanted)
    sides = []
    for (name, dimension), column in zip(wanted.dimensions.items(), cells.labels, strict=True):
        if column is None and wanted.adds_up:
            place = Place(cells.file, int(cells.lines[0]) or None)
            raise InputError(f"totals by `{name}` need a figure for each {name}.", place)
        if column is None:
            edges = np.array([-math.inf, math.inf]) if isinstance(dimension, Axis) else None
            sides.append(_Side(np.zeros(1, np.int64), [""], edges))
        elif isinstance(dimension, Axis):
            sides.append(_bands(cells, column, name, dimension, options))
        else:
            sides.append(_levels(cells, column, name, dimension, wanted))
    if not all(side.labels for side in sides):
        cells.faults.stop()
    values = _Layout(cells, sides, wanted).fill(options)
    cells.faults.stop()
    pairs = zip(wanted.dimensions.values(), values.shape, strict=True)
    full = [count if isinstance(dimension, Axis) else len(dimension) for dimension, count in pairs]
    check_count(math.prod(full), wanted.name, Place(cells.file))
    edges_of_axes = [side.edges for side in sides if side.edges is not None]
    return Steps(np.broadcast_to(values, full).copy(), *edges_of_axes)


def check_count(count: int, name: str, place: Place) -> None:
    """Raise an `InputError` if the parameter `name` would have more cells than the limit."""
    if count > limits.PARAMETER_CELLS:
        limit = f"{limits.PARAMETER_CELLS:,}"
        raise InputError(f"`{name}` would have {count:,} cells, and the limit is {limit}.", place)


def _check_range(cells: Cells, wanted: Wanted) -> None:
    subject = f"`{wanted.name}`"
    if cells.kind not in (None, "rate"):
        subject, wanted = f"a probability of {subject}", replace(wanted, minimum=0, maximum=1)
    for bad, rule in wanted.breaches(cells.values):
        cells.refuse(
            np.flatnonzero(bad),
            lambda cell, rule=rule: f"{subject} must {rule}, not {cells.values[cell]:.10g}.",  # type: ignore[misc]
        )


def _levels(
    cells: Cells, column: CodedLabels, name: str, categories: type[Categories], wanted: Wanted
) -> _Side:
    levels = match_levels(
        column.texts, column.in_file, name, categories, wanted.others, cells.record
    )
    if unknown := [code for code, level in enumerate(levels) if level is None]:
        shown = unknown[: limits.FAULTS_SHOWN + 1]
        cells.refuse_labels(
            column, {n: not_a_level(column.texts[n], name, categories) for n in shown}
        )
        return _Side(column.codes, [])
    needed = np.isin(np.arange(len(categories)), list(wanted.only.get(name) or categories))
    index = np.array(levels, np.int64)[column.codes]
    return _Side(index, [level.label for level in categories], needed=needed)


def _bands(cells: Cells, column: CodedLabels, name: str, axis: Axis, options: CellOptions) -> _Side:
    alone = [band_of(text, axis) for text in column.texts]
    problems = {n: not_a_band(column.texts[n], name) for n, band in enumerate(alone) if not band}
    if not problems:
        bands = side_by_side([band for band in alone if band], axis, starts=options.starts)
        code_of = {band: code for code, band in enumerate(bands)}
        distinct = sorted(code_of)
        for pair in pairwise(distinct):
            if pair[0].high != pair[1].low:
                texts = [column.texts[code_of[band]].strip() for band in pair]
                problems[code_of[pair[1]]] = _misfit(name, pair, texts, distinct)
    if problems:
        cells.refuse_labels(column, problems)
        return _Side(column.codes, [])
    position = {band: number for number, band in enumerate(distinct)}
    index = np.array([position[band] for band in bands])[column.codes]
    units, zero = cells.in_years.get(name, (1, 0))
    distinct = [Band((band.low - zero) / units, (band.high - zero) / units) for band in position]
    code_of = {new: code_of[old] for new, old in zip(distinct, position, strict=True)}
    edges = np.array([distinct[0].low, *(band.high for band in distinct)])
    # The outer bands are those whose ends are most often in doubt.
    for band in (*distinct[:2], *distinct[-2:]):
        written, how = column.in_file[code_of[band]], f"the ends of {len(distinct):,} bands"
        cells.record.match(name, written, _span(band), how)
    return _Side(index, [column.texts[code_of[band]].strip() for band in distinct], edges)


def _span(band: Band) -> str:
    if math.isinf(band.high) and math.isfinite(band.low):
        return f"{band.low:.10g} and over"
    if math.isinf(band.low):
        return label_of(band.low, band.high)
    return f"{band.low:.10g} up to {band.high:.10g}"


def _misfit(name: str, pair: tuple[Band, Band], texts: list[str], bands: list[Band]) -> str:
    both = f"`{texts[0]}` and `{texts[1]}`"
    if pair[0].high > pair[1].low:
        return f"{name} {both} overlap. Leave one out with `skip`, or rename it with `labels`."
    spaced = sum(first.high < second.low for first, second in pairwise(bands)) > max(
        len(bands) / 3, 1
    )
    hint = " If each starts a band that runs to the next, add `starts: true`." * spaced
    return f"{name} is missing between {both}.{hint}"


class _Layout:
    """Puts each cell's value at its position in the array, and reports repeats and gaps."""

    def __init__(self, cells: Cells, sides: list[_Side], wanted: Wanted) -> None:
        self._cells, self._sides, self._wanted = cells, sides, wanted
        self._shape = tuple(len(side.labels) for side in sides)
        check_count(math.prod(self._shape), wanted.name, Place(cells.file))
        flat = np.ravel_multi_index([side.index for side in sides], self._shape) if sides else 0
        self._flat = np.broadcast_to(flat, cells.values.shape)

    def fill(self, options: CellOptions) -> Floats:
        cells, flat = self._cells, self._flat
        source = np.full(math.prod(self._shape), -1)
        source[flat[::-1]] = np.arange(len(flat))[::-1]
        repeats = np.flatnonzero(source[flat] != np.arange(len(flat)))
        if len(repeats) and cells.contrast(source[flat[repeats[0]]], repeats[0]):
            repeats = repeats[:1]
        cells.refuse(repeats, lambda cell: self._repeated(source[flat[cell]], cell))
        values = np.where(source < 0, np.nan, cells.values[source]).reshape(self._shape)
        needed = np.ones(self._shape, bool)
        for position, side in enumerate(self._sides):
            if side.needed is not None:
                np.moveaxis(needed, position, -1)[..., ~side.needed] = False
        if sparse := tuple(map(list(self._wanted.dimensions).index, self._wanted.sparse)):
            # Side by side, blanks are needed. A row of its own without a value is a mistake.
            has_value = np.isin(cells.lines, cells.lines[~np.isnan(cells.values)])
            left_out = np.where(source < 0, True, has_value[source]).reshape(self._shape)
            is_blank = np.isnan(values) & left_out & ~np.isnan(values).all(sparse, keepdims=True)
            values[is_blank] = self._wanted.blank
        empty = np.isnan(values) & needed
        if options.missing is not None and empty.any():
            values = self._filled(values, options.missing)
            count = int((empty & ~np.isnan(values)).sum())
            cells.record.notes.append(f"{count:,} empty cell{'s' * (count != 1)} filled in")
        self._refuse_gaps(np.flatnonzero(np.isnan(values) & needed), source)
        return values

    def _filled(self, values: Floats, rule: float | str) -> Floats:
        if not isinstance(rule, str):
            top = 1 if self._cells.kind not in (None, "rate") else self._wanted.maximum
            if breach := replace(self._wanted, maximum=top).first_breach(np.array([rule])):
                raise InputError(f"`missing` {breach}.", Place(self._cells.file))
            return np.where(np.isnan(values), rule, values)
        dimensions = list(self._wanted.dimensions.values())
        axes = [n for n, dimension in enumerate(dimensions) if isinstance(dimension, Axis)]
        for position in [dimensions.index(AGE)] if AGE in dimensions else axes[-1:]:
            for earlier, later in pairwise(np.moveaxis(values[..., None], position, 0)):
                np.copyto(later, earlier, where=np.isnan(later))
        return values

    def _describe(self, place: Any) -> str:
        indices = np.unravel_index(place, self._shape)
        parts = zip(self._wanted.dimensions, self._sides, indices, strict=True)
        listed = ", ".join(f"{name} {side.labels[i]}" for name, side, i in parts if side.labels[i])
        return f"`{self._wanted.name}`" + (f" for {listed}" if listed else "")

    def _repeated(self, first: int, second: int) -> str:
        cells = self._cells
        line = cells.lines[first]
        also = f", here and on line {line}" if line != cells.lines[second] else ""
        problem = f"{self._describe(self._flat[first])} is given twice{also}."
        return f"{problem} {cells.contrast(first, second)}".strip()

    def _refuse_gaps(self, gaps: Ints, source: Ints) -> None:
        cells = self._cells
        fix = "Give it, or say what it is with `missing: 0` or `missing: hold`."
        cells.refuse(
            np.sort(source[gaps[source[gaps] >= 0]]),
            lambda cell: f"{self._describe(self._flat[cell])} has no value. {fix}",
        )
        absent = gaps[source[gaps] < 0]
        if not len(absent):
            return
        more = f", and {len(absent) - 1:,} more" * (len(absent) > 1)
        problem = f"{self._describe(absent[0])} is missing{more}."
        for name, side in zip(self._wanted.dimensions, self._sides, strict=True):
            if (
                side.needed is not None
                and not self._wanted.adds_up
                and len(given := np.unique(side.index)) < side.needed.sum()
            ):
                listed = ", ".join(side.labels[level] for level in given)
                problem += f" To replace only what is given, add `where: {{{name}: [{listed}]}}`."
        problem += f" {fix}" * ("`where" not in problem)
        # The line of the nearest cell before it shows where to look.
        nearest = np.append(source[absent[0] :: -1], source)
        cells.refuse([nearest[np.argmax(nearest >= 0)]], lambda _: problem)
