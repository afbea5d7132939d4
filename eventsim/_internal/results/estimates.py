"""Tables from the replicates' totals, with a jackknife standard error in every cell."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from ..errors import warn
from ..model.lookups import Floats
from ..model.plan.engine_output import PopulationScale
from ..model.plan.model_plan import ModelPlan
from ..model.plan.table_plan import MARGIN, DimensionPlan, TablePlan, leaves
from .derived_tables import Frames, finite, with_derived, with_derived_outside
from .measuring import Jackknife, combined, evaluate
from .reliability import is_lopsided
from .result_table import ResultTable
from .span import Span

_EVERYTHING = Span()


def estimate(
    plan: ModelPlan, replicates: Floats, scale: PopulationScale | None, span: Span = _EVERYTHING
) -> Frames:
    """Every table of a run in tidy form: its dimensions, then `measure`, `value` and `se`."""
    return {name: table.tidy() for name, table in resample(plan, replicates, scale, span)}


def resample(
    plan: ModelPlan, replicates: Floats, scale: PopulationScale | None, span: Span
) -> Iterator[tuple[str, ResultTable]]:
    """Every table of a run by name, with its values in each jackknife sample.

    Derived tables are worked out again in each sample, so they get standard errors too. `scale`
    scales the totals to a population, and cells outside `span` are left empty.
    """
    samples, thin, outside = {}, {}, {}
    with np.errstate(all="ignore"):
        for table, totals in _jackknives(plan, replicates, scale):
            found, measures = totals.resample(), table.table.measures.values()
            own = {leaf: values for leaf, (values, _) in found.items()}
            columns = [combined(each, own.__getitem__) for each in measures]
            index = _index(table.dimensions)
            samples[table.name] = [
                finite(_frame(table, index, each)) for each in zip(*columns, strict=True)
            ]
            marks = (np.any([found[e][1] for e in leaves(each)], axis=0) for each in measures)
            thin[table.name] = _frame(table, index, marks)
            outside[table.name] = _outside(table, index, totals.whole, span)
        gathered = [dict(zip(samples, e, strict=True)) for e in zip(*samples.values(), strict=True)]
        samples.clear()
        whole, *partial = (with_derived(plan, each) for each in gathered or [{}])
        del gathered
        outside = with_derived_outside(plan, whole, outside)
    for name, frame in whole.items():
        frames = [frame, *(each.pop(name).reindex_like(frame) for each in partial)]
        values, is_outside = np.array(list(map(_flat, frames))), _flat(outside[name])
        values[:, is_outside] = np.nan
        is_thin = _flat(thin[name]) & ~np.isnan(values[0]) if name in thin else False
        marked = is_thin | is_lopsided(values)
        yield name, ResultTable(name, cells_of(frame), values, is_outside, marked)


def warn_of_empty_groups(plan: ModelPlan, tables: Mapping[str, pd.DataFrame]) -> None:
    """Warn of each `EqualGroups` dimension that has empty groups.

    People with the same value share a group, so a common value can empty the groups next to it.
    """
    for table in plan.tables:
        frame = tables[table.name]
        for name in (each.name for each in table.dimensions if each.cuts_from):
            held = frame["value"].fillna(0).ne(0).groupby(frame[name], sort=False).any()
            if held.any() and not held.all():
                empty = ", ".join(map(str, held.index[~held.to_numpy()]))
                warn(
                    f"in the table `{table.name}`, these equal groups of `{name}` are empty: "
                    f"{empty}. People with the same value share a group, so if many have one "
                    "value, such as zero, leave them out with `where`."
                )


def point_estimates(plan: ModelPlan, replicates: Floats, scale: PopulationScale | None) -> Frames:
    """Every table without standard errors, indexed by its dimensions, with a column a measure.

    This is the form in which a module's formulas receive tables.
    """
    return points_and_outside(plan, replicates, scale, _EVERYTHING)[0]


def points_and_outside(
    plan: ModelPlan, replicates: Floats, scale: PopulationScale | None, span: Span
) -> tuple[Frames, Frames]:
    """The `point_estimates` and, for each table, flags for the cells that were not simulated."""
    tables, outside = {}, {}
    with np.errstate(all="ignore"):
        for table, totals in _jackknives(plan, replicates, scale):
            index = _index(table.dimensions)
            columns = (evaluate(e, table, totals.whole) for e in table.table.measures.values())
            tables[table.name] = finite(_frame(table, index, columns))
            outside[table.name] = _outside(table, index, totals.whole, span)
        tables = with_derived(plan, tables)
        return tables, with_derived_outside(plan, tables, outside)


def _jackknives(
    plan: ModelPlan, replicates: Floats, scale: PopulationScale | None
) -> Iterator[tuple[TablePlan, Jackknife]]:
    for table in plan.tables:
        own = slice(plan.offsets[table], plan.offsets[table] + table.size)
        yield table, Jackknife(table, replicates, own, scale)


def _outside(table: TablePlan, index: pd.Index, cells: Floats, span: Span) -> pd.DataFrame:
    """Flags for a table's unsimulated cells. A measure is flagged where any of its totals is."""
    totals, filtered_out = span.outside(table, cells), span.filtered_out.get(table.name, ())
    columns = (
        np.any([totals[table.sum_of[e]] for e in leaves(measure)], axis=0) | (name in filtered_out)
        for name, measure in table.table.measures.items()
    )
    return _frame(table, index, columns)


def _frame(table: TablePlan, index: pd.Index, columns: Iterable[Any]) -> pd.DataFrame:
    return pd.DataFrame(dict(zip(table.table.measures, map(np.ravel, columns), strict=True)), index)


def _flat(frame: pd.DataFrame) -> Any:
    return frame.to_numpy().ravel()


def labels_of(dimension: DimensionPlan) -> Sequence[str | int]:
    """A dimension's labels and any margin: all integers or all text, as a file would give them."""
    labels = [*dimension.labels, *[MARGIN] * dimension.margin]
    return labels if all(isinstance(each, int) for each in labels) else list(map(str, labels))


def _index(dimensions: list[DimensionPlan]) -> pd.Index:
    labels, names = [labels_of(each) for each in dimensions], [each.name for each in dimensions]
    if len(dimensions) > 1:
        return pd.MultiIndex.from_product(labels, names=names)
    return pd.Index(labels[0], name=names[0]) if dimensions else pd.RangeIndex(1)


def cells_of(whole: pd.DataFrame) -> pd.DataFrame:
    """The labels of each value of an indexed table: a column for each dimension, then `measure`."""
    cells = whole.index.to_frame(index=False)[[name for name in whole.index.names if name]]
    # A derived table may be indexed by anything, but files hold numbers and text.
    cells = cells.astype({name: str for name in cells if cells[name].dtype.kind not in "iufb"})
    tidy = cells.loc[cells.index.repeat(whole.shape[1])].reset_index(drop=True)
    measures = np.tile(whole.columns.astype(str), len(whole))
    return tidy.assign(measure=measures)
