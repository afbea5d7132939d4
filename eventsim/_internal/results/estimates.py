"""Tables from the replicates' totals, with a jackknife standard error in every cell."""

from __future__ import annotations

import functools
import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from ..blame import blame
from ..errors import ModelError
from ..modelling.lookups import Floats
from ..modelling.measures import Arithmetic, Exposure, Gini, Measure, Quantile
from ..modelling.module import Module
from ..modelling.tables import DerivedTable
from ..plan.model import ModelPlan
from ..plan.output import CASES, Scale
from ..plan.tables import MARGIN, RESERVED_COLUMNS, DimensionPlan, TablePlan
from . import distributions


@dataclass(frozen=True)
class Resampled:
    """A table's `values` from all replicates, then with each left out: a row for each sample."""

    cells: pd.DataFrame
    """Its dimensions and `measure`."""
    values: Floats

    def tidy(self) -> pd.DataFrame:
        return self.cells.assign(value=self.values[0], se=standard_errors(self.values))


def standard_errors(samples: Floats) -> Floats:
    """The jackknife's, of anything that is laid out as in `Resampled`."""
    if len(samples) == 1:
        return np.full(samples.shape[1:], np.nan)
    errors: Floats = np.sqrt((len(samples) - 2) * (samples[1:] - samples[0]).var(axis=0))
    return errors


def estimate(plan: ModelPlan, replicates: Floats, scale: Scale | None) -> dict[str, pd.DataFrame]:
    """Each table, tidy: its dimensions, then `measure`, `value` and `se`."""
    return {name: table.tidy() for name, table in resample(plan, replicates, scale)}


def resample(
    plan: ModelPlan, replicates: Floats, scale: Scale | None
) -> Iterator[tuple[str, Resampled]]:
    indices = {table.name: _index(table.dimensions) for table in plan.tables}
    whole, *partial = (_tables(plan, totals, indices) for totals in _samples(replicates, scale))
    for name, frame in whole.items():
        frames = [frame, *(each.pop(name).reindex_like(frame) for each in partial)]
        yield name, Resampled(cells_of(frame), np.array([e.to_numpy().ravel() for e in frames]))


def point_estimates(
    plan: ModelPlan, replicates: Floats, scale: Scale | None
) -> dict[str, pd.DataFrame]:
    """Each table as a module's method gets it, without standard errors."""
    indices = {table.name: _index(table.dimensions) for table in plan.tables}
    return _tables(plan, next(_samples(replicates, scale)), indices)


def with_error(value: float, error: float) -> str:
    """A value to as many places as its standard error allows."""
    if math.isnan(value):
        return "undefined"
    if not error > 1e-9 * abs(value):
        return f"{value:,.10g}"
    places = max(1 - math.floor(math.log10(error)), 0)
    return f"{value:,.{places}f} (se {error:,.{places}f})"


def _samples(replicates: Floats, scale: Scale | None) -> Iterator[tuple[Floats, float, float]]:
    """The totals of all replicates, then of all but each, with the fraction that scales them."""
    used = [totals for totals in replicates if totals[CASES] > 0]
    total = replicates.sum(axis=0)
    target, basis = scale or (total[CASES], CASES)
    yield total, target, total[basis]
    for left_out in used if len(used) > 1 else ():
        rest = total - left_out
        yield rest, target, rest[basis]


def _tables(
    plan: ModelPlan, sample: tuple[Floats, float, float], indices: dict[str, pd.Index]
) -> dict[str, pd.DataFrame]:
    totals, target, actual = sample
    tables = {}
    with np.errstate(all="ignore"):
        for table in plan.tables:
            cells = _cells(table, totals[plan.offsets[table] :][: table.size])
            if target != actual:
                cells = cells * target / actual
            columns = {
                name: np.ravel(evaluate(measure, table, cells))
                for name, measure in table.table.measures.items()
            }
            tables[table.name] = _finite(pd.DataFrame(columns, index=indices[table.name]))
        for name, (module, derived) in plan.derived_tables.items():
            try:
                tables[name] = _derive(name, module, derived, tables)
            except ModelError as error:
                # A table goes with any that it is derived from.
                gone = plan.removed_tables | (plan.derived_tables.keys() - tables.keys() - {name})
                cause = error.__cause__
                if not (
                    plan.removed_tables and isinstance(cause, KeyError) and cause.args[0] in gone
                ):
                    raise
    return tables


def _finite(frame: pd.DataFrame) -> pd.DataFrame:
    values = frame.to_numpy(np.float64)
    return pd.DataFrame(np.where(np.isfinite(values), values, np.nan), frame.index, frame.columns)


def _cells(table: TablePlan, totals: Floats) -> Floats:
    """The totals as the table shows them: its dimensions with their margins, then the columns."""
    cells = totals.reshape(table.shape).copy()
    by_age = table.inner is table.age
    widths = np.nan_to_num(np.diff(table.inner.edges), posinf=0.0)  # type: ignore[call-overload]
    for each in table.stays:
        if table.has_spare(each):
            spans = np.cumsum(cells[..., each.column + 1], axis=-1 if by_age else -2)
            years = widths if by_age else widths[:, None]
            cells[..., each.column] += spans * years if isinstance(each.total, Exposure) else spans
    axes = [*(each.bands for each in table.states), table.year, table.age]
    order = [axes.index(each.bands) for each in table.dimensions]
    cells = np.moveaxis(cells, order, range(len(order)))
    cells = cells.reshape(*cells.shape[: len(order)], table.columns)
    cells = cells[tuple(each.shown for each in table.dimensions)]
    for axis, dimension in enumerate(table.dimensions):
        if dimension.margin:
            cells = np.concatenate([cells, cells.sum(axis, keepdims=True)], axis)
    return cells


def evaluate(measure: Measure | float, table: TablePlan, cells: Floats) -> Floats:
    if not isinstance(measure, Measure):
        return np.asarray(measure, dtype=np.float64)
    if isinstance(measure, Arithmetic):
        sides = (evaluate(side, table, cells) for side in (measure.left, measure.right))
        return np.asarray(measure.operation(*sides))
    total = table.sum_of[measure]
    if total.bins is None:
        return cells[..., total.column]
    weights = cells[..., total.column : total.column + total.bins.count]
    if isinstance(measure, Quantile):
        return distributions.quantile(weights, total.bins, measure.fraction)
    assert isinstance(measure, Gini)
    return distributions.gini(weights, total.bins)


def labels_of(dimension: DimensionPlan) -> Sequence[str | int]:
    """All whole numbers or all text, as they would be if read back from a file."""
    labels = [*dimension.labels, *[MARGIN] * dimension.margin]
    return labels if all(isinstance(each, int) for each in labels) else list(map(str, labels))


def _index(dimensions: list[DimensionPlan]) -> pd.Index:
    labels, names = [labels_of(each) for each in dimensions], [each.name for each in dimensions]
    if len(dimensions) > 1:
        return pd.MultiIndex.from_product(labels, names=names)
    return pd.Index(labels[0], name=names[0]) if dimensions else pd.RangeIndex(1)


class _Copies(Mapping[str, pd.DataFrame]):
    """Tables that a formula may change freely. Each is copied when it is first asked for."""

    def __init__(self, tables: Mapping[str, pd.DataFrame]) -> None:
        self._tables, self._copy = tables, functools.cache(lambda name: tables[name].copy())

    def __getitem__(self, name: str) -> pd.DataFrame:
        return self._copy(name)

    def __iter__(self) -> Iterator[str]:
        return iter(self._tables)

    def __len__(self) -> int:
        return len(self._tables)


def _derive(
    name: str, module: Module, derived: DerivedTable, tables: dict[str, pd.DataFrame]
) -> pd.DataFrame:
    try:
        frame = derived.formula(module, _Copies(tables))
        if not isinstance(frame, pd.DataFrame):
            raise ModelError(f"it must return a DataFrame, not a {type(frame).__name__}.")
        if (None in frame.index.names and len(frame) != 1) or not frame.index.is_unique:
            raise ModelError("its index must be named, with one row for each cell.")
        if set(frame.index.names) & set(RESERVED_COLUMNS):
            raise ModelError(f"its dimensions cannot be called {', '.join(RESERVED_COLUMNS)}.")
        return _finite(frame)
    except Exception as error:
        raise blame(error, f"table `{name}` of `{module.name}`", derived.place) from error


def cells_of(whole: pd.DataFrame) -> pd.DataFrame:
    """The dimensions and `measure` of each value, row by row."""
    cells = whole.index.to_frame(index=False)[[name for name in whole.index.names if name]]
    # A derived table may be indexed by anything, but files hold numbers and text.
    cells = cells.astype({name: str for name in cells if cells[name].dtype.kind not in "iufb"})
    tidy = cells.loc[cells.index.repeat(whole.shape[1])].reset_index(drop=True)
    measures = np.tile(whole.columns.astype(str), len(whole))
    return tidy.assign(measure=measures)
