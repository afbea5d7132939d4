"""Choosing the chart that fits a table."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd

from ..errors import InputError, suggest
from ..model.lookups import Mask
from ..results.dimensions import MEASURE, ResultDimension, Role
from ..results.result_table import ResultTable

_MOST_COLOURS, _MOST_LINES, _LEAST_FOR_A_SURFACE = 8, 14, 15
_HEADCOUNTS = ("population", "people", "persons", "headcount")


@dataclass
class View:
    """How one kind of chart lays out a table.

    Values run `along` one dimension, with a colour (on a surface, a row) for each level of the
    dimension `series`.
    """

    along: str
    series: str | None
    measures: list[int] = field(default_factory=list)
    """The positions of the measures that this view suits. It is empty if the view suits all."""


@dataclass
class Chart:
    """How to draw a table: the `kind` of chart to start with, and the others that suit it."""

    kind: str
    views: dict[str, View]
    """The layout of each kind of chart that suits the table, such as `lines` or `pyramid`."""
    at: dict[str, int]
    """The level to show of each dimension, when it is neither `along` nor the `series`."""


def chart_of(
    table: ResultTable, keys: Mapping[str, Any], usual: Mapping[str, str], *, plain: bool = False
) -> Chart:
    """Choose a table's chart, or raise an `InputError` if the one asked for cannot be drawn.

    `keys` are what the user asked for, as under `display.charts`. `usual` is `display.at`, the
    label at which any chart starts. A `plain` chart is of lines or bars.
    """
    views = _plain_views(table) | ({} if plain else _special_views(table))
    at = _levels(table, keys, usual)
    kind = keys.get("kind") or _fitting_kind(table, views, at[MEASURE], keys)
    if kind not in views:
        raise InputError(f"`{table.name}` cannot be drawn as `{kind}`. {suggest('', views)}")
    view = views[kind]
    for key in ("along", "series"):
        if name := keys.get(key):
            table.dimension(name)
            setattr(view, key, name)
    if view.series == view.along or (not keys.get("series") and view.series in keys.get("at", ())):
        view.series = None
    if kind == "lines" and table.dimensions[view.along].role == "category":
        raise InputError(f"lines run along a number, and `{view.along}` is not one. Use bars.")
    if kind not in ("lines", "bars") and view.series is None:
        raise InputError(f"a chart of the kind `{kind}` needs a `series` beside `{view.along}`.")
    return Chart(kind, views, at)


def _levels(
    table: ResultTable, keys: Mapping[str, Any], usual: Mapping[str, str]
) -> dict[str, int]:
    """The level to show of each dimension: as asked, or else one that has usable values."""
    given = {**(keys.get("at") or {}), **({MEASURE: m} if (m := keys.get("measure")) else {})}
    at = {name: table.level(name, label) for name, label in given.items()}
    telling = ~table.too_noisy & (np.abs(table.values) > 0)
    for name, dimension in reversed(table.dimensions.items()):
        if name in at:
            continue
        rows = telling & table.rows({MEASURE: at[MEASURE]} if MEASURE in at else {})
        counts = np.bincount(dimension.codes[rows], minlength=len(dimension.labels))
        wanted = dimension.level_of(usual[name]) if name in usual else dimension.margin
        if name == MEASURE:
            at[name] = int(np.argmax(counts > 0))
        elif wanted is not None and counts[wanted]:
            at[name] = wanted
        else:
            best = np.flatnonzero(counts == counts.max())
            at[name] = int(best[len(best) // 2 if dimension.bands else 0])
    return at


def _with_role(table: ResultTable, *roles: Role) -> list[ResultDimension]:
    """The dimensions that have one of `roles` and several levels, in the order of `roles`."""
    own = [e for e in table.dimensions.values() if e.name != MEASURE and len(e.levels) > 1]
    return [each for role in roles for each in own if each.role == role]


def _plain_views(table: ResultTable) -> dict[str, View]:
    """The layouts for bars and, if the table has a dimension of numbers, for lines."""
    ordered, categories = _with_role(table, "year", "age", "number"), _with_role(table, "category")
    by_size = sorted([*categories, *ordered], key=lambda each: len(each.levels))

    def series_beside(along: ResultDimension, most: int) -> str | None:
        others = [each for each in (*categories, *ordered) if each is not along]
        # `population_by_province` is about provinces, whatever else it has.
        few = [e for e in categories if e.name in table.name and len(e.levels) <= most]
        few += [each for each in others if len(each.levels) <= _MOST_COLOURS]
        # Without a margin, showing all levels is better than picking one.
        few += [e for e in others if len(e.levels) <= most and e.margin is None]
        return few[0].name if few else None

    views = {}
    if ordered:
        along = next((each for each in ordered if len(each.levels) > 3), ordered[0])
        views["lines"] = View(along.name, series_beside(along, _MOST_LINES))
    along = (categories and max(categories, key=lambda each: len(each.levels))) or (
        by_size[0] if by_size else table.measure
    )
    few = [each.name for each in by_size if each is not along and len(each.levels) <= 3]
    return views | {"bars": View(along.name, few[0] if few else None)}


def _special_views(table: ResultTable) -> dict[str, View]:
    """The layouts for a Lexis surface, a pyramid and shares by age, where they suit the table."""
    views = {}
    ages, years = _with_role(table, "age"), _with_role(table, "year")
    if ages and years:
        views["surface"] = View(years[0].name, ages[0].name)
    for each in _with_role(table, "category") if ages else ():
        is_sex = {each.labels[level] for level in each.levels} == {"female", "male"}
        kind = "pyramid" if is_sex else "shares"
        if kind not in views and (measures := _adding_up(table, each)):
            views[kind] = View(ages[0].name, each.name, measures)
    everything = np.ones(len(table.values), bool)
    several = len(table.measure.labels) > 1
    if ages and several and _is_whole(_sums(table, table.measure, everything)):
        views["shares"] = View(ages[0].name, MEASURE)
    return views


def _sums(table: ResultTable, over: ResultDimension, rows: Mask) -> Any:
    """The sum of these rows over one dimension's levels, for each cell of the other dimensions."""
    cell = np.zeros(int(rows.sum()), np.int64)
    for other in (each for each in table.dimensions.values() if each is not over):
        cell = cell * len(other.labels) + other.codes[rows]
    return pd.Series(table.values[rows]).groupby(cell).sum(min_count=1)


def _is_whole(sums: Any) -> bool:
    """Whether the known sums are all 1 or all 100, as those of shares would be."""
    known = sums.dropna()
    return len(known) > 0 and any(np.allclose(known, whole) for whole in (1, 100))


def _adding_up(table: ResultTable, over: ResultDimension) -> list[int]:
    """The measures whose values over one dimension's levels are parts of a whole."""
    found, in_levels = [], np.isin(over.codes, over.levels)
    for level, name in enumerate(table.measure.labels):
        rows = table.measure.codes == level
        parts = _sums(table, over, rows & in_levels)
        if (table.values[rows] < 0).any() or not parts.any():
            continue
        if over.margin is not None:
            whole = _sums(table, over, rows & ~in_levels).reindex(parts.index)
            adds_up = np.allclose(parts, whole, equal_nan=True)
        else:
            adds_up = name in (*_HEADCOUNTS, "years_lived") or _is_whole(parts)
        found += [level] * adds_up
    return found


def _fitting_kind(
    table: ResultTable, views: dict[str, View], measure: int, keys: Mapping[str, Any]
) -> str:
    """The kind of chart to start with, when the user has not named one."""

    def size(name: str | None) -> int:
        return len(table.dimensions[name].levels) if name else 0

    if along := keys.get("along"):
        return "bars" if table.dimension(along).role == "category" else "lines"
    suits = {k: v for k, v in views.items() if measure in (v.measures or [measure])}
    if not keys.get("series"):
        if "shares" in suits and not (suits["shares"].series == MEASURE and keys.get("measure")):
            return "shares"
        if "pyramid" in suits and table.measure.labels[measure] in _HEADCOUNTS:
            return "pyramid"
        surface = suits.get("surface")
        if surface and min(size(surface.along), size(surface.series)) >= _LEAST_FOR_A_SURFACE:
            return "surface"
    return "lines" if "lines" in suits and size(suits["lines"].along) > 3 else "bars"
