"""A model's tables, each laid out as an array of totals.

The array has an axis for each `By`, then one for calendar time, one for age, and last the columns
that hold each cell's totals. A time axis has a single band if the table lacks it.
"""

from __future__ import annotations

import inspect
import math
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from itertools import pairwise
from types import MethodType
from typing import Any

from ... import limits
from ...errors import ModelError
from ...numerics.grids import Bands, make_bands
from ..categories import Categories, labels_of
from ..derived_states import Changes, Count, Spell
from ..hints import type_of
from ..measures import (
    Arithmetic,
    Bins,
    Distribution,
    Entries,
    Events,
    Exposure,
    Headcount,
    Measure,
    Quantile,
    Sum,
)
from ..module import Module, parameter_of
from ..parameters import Choice, Declaration, Integer, Number, Switch
from ..person import Person
from ..tables import Age, Breakdown, By, Table, Year
from .event_plan import EventPlan, Wiring

MARGIN = "all"
"""The label of a dimension's margin: the level that adds up all its others."""
RESERVED_COLUMNS = ("measure", "value", "se")


@dataclass(eq=False)
class DimensionPlan:
    """One dimension of a table, with its stored `bands` or levels and their `labels`.

    `shown` picks the stored levels that appear in the table, one for each label. `source` is what a
    `By` reads, and is None for age and year. A category or flag has its type in `levels`, and a
    number with given cuts has the ends of each shown band in `intervals`.
    """

    name: str
    labels: list[str | int]
    shown: slice
    margin: bool
    bands: Bands
    source: Any = None
    levels: type | None = None
    intervals: list[tuple[float, float]] | None = None
    cuts_from: str = ""
    """For `EqualGroups`, the name of the table that gives the cuts after a first pass."""

    def move_cuts(self, cuts: Iterable[float]) -> None:
        """Set the cuts that a first pass found. Equal cuts leave a group empty.

        The bands are changed in place, since compiled code already refers to them.
        """
        rising: list[float] = []
        for cut in (0.0 if math.isnan(each) else each for each in cuts):
            # Just above the quantile, so that a value which many share stays in the lower group.
            least = max([cut, *rising[-1:]])
            rising.append(least + 1e-9 * max(abs(least), 1.0))
        vars(self.bands).update(vars(make_bands(rising, self.bands.stride, time=True)))


@dataclass(eq=False)
class SumPlan:
    """One total of a table, stored in each cell from `column` on.

    Its columns are a histogram's bins, or else the total and perhaps a spare column. The spare
    holds differences along the table's only time axis, which are summed after the run. They let the
    compiled engine add a stretch of life that spans many bands in constant time.
    """

    total: Sum
    value: Any
    where: Any
    column: int
    bins: Bins | None
    events: list[EventPlan]
    weighted: bool

    @property
    def after(self) -> bool:
        """Whether the total is of events, and reads its value after their actions."""
        return isinstance(self.total, Events) and self.total.after


def leaves(measure: Measure | float) -> Iterator[Sum | Distribution]:
    """The totals, quantiles and Gini coefficients from which a measure's arithmetic starts."""
    if isinstance(measure, Arithmetic):
        yield from leaves(measure.left)
        yield from leaves(measure.right)
    elif isinstance(measure, Sum | Distribution):
        yield measure


def sources_of(table: Table) -> list[Any]:
    """Every state and function that a table reads."""
    found = [table.where, *(by.source for by in table.dimensions if isinstance(by, By))]
    for leaf in (leaf for measure in table.measures.values() for leaf in leaves(measure)):
        total = leaf.total if isinstance(leaf, Distribution) else leaf
        found += [total.value, total.where]
    return [source for source in found if source is not None]


class TablePlan:
    """One table, checked and laid out as an array of `shape`.

    `dimensions` are in the declared order, and `states` are those of them that are a `By`. `sums`
    are its distinct totals, and `sum_of` gives the one behind each part of a measure.
    """

    def __init__(self, name: str, table: Table, module: Module, wiring: Wiring) -> None:
        self.name, self.table, self.module, self.place = name, table, module, table.place
        self.subject = f"table `{name}` of `{module.name}`"
        self._wiring = wiring
        self.where = self._bind(table.where)
        self.dimensions = [self._dimension(each) for each in table.dimensions]
        names = [*(dimension.name for dimension in self.dimensions), *RESERVED_COLUMNS]
        if twice := [each for each in names if names.count(each) > 1]:
            raise self._error(f"it has two columns called `{twice[0]}`. Give one another `name`.")
        self.states = [each for each in self.dimensions if each.source is not None]
        self.year, self.age = self._time_axis(Year), self._time_axis(Age)
        self.sums: list[SumPlan] = []
        self.sum_of: dict[Measure, SumPlan] = {}
        self.columns = 0
        self._gather(wiring)
        self.stays = [each for each in self.sums if not isinstance(each.total, Events)]
        """The totals that follow a person from moment to moment: all but those of `Events`."""
        axes = [*(each.bands for each in self.states), self.year, self.age]
        self.shape = (*(axis.count for axis in axes), self.columns)
        for position, axis in enumerate(axes):
            axis.stride = math.prod(self.shape[position + 1 :])
        self.size = math.prod(self.shape)
        if self.size > limits.TABLE_NUMBERS:
            raise self._error(
                f"it needs {self.size:,} totals, and the limit is {limits.TABLE_NUMBERS:,}. Use "
                "fewer dimensions, wider bands or coarser `Bins`."
            )

    @property
    def inner(self) -> Bands:
        """The time axis along which the spare columns hold differences."""
        return self.age if self.age.count > 1 else self.year

    def has_spare(self, each: SumPlan) -> bool:
        """Whether a total has a spare column of differences, as `SumPlan` describes."""
        has_one_axis = (self.age.count > 1) != (self.year.count > 1)
        return has_one_axis and not (each.bins or isinstance(each.total, Events))

    @property
    def is_by_single_years(self) -> bool:
        """Whether calendar time is the table's only time axis, in bands of one year."""
        edges = [self.year.edges[band] for band in range(1, self.year.count)]
        return self.age.count == 1 and {high - low for low, high in pairwise(edges)} == {1}

    def discount_rate(self, total: Sum) -> float:
        """A total's continuous discount rate, which is 0 if it has none."""
        rate = 0.0 if total.discount is None else total.discount.rate
        if isinstance(rate, Declaration):
            rate = getattr(self.module, rate.name, None)
        if not isinstance(rate, int | float) or not math.isfinite(rate):
            raise self._error("a discount rate is a number, or a `Number` of the same module.")
        return float(rate)

    def _error(self, problem: str) -> ModelError:
        return ModelError(f"{self.subject}: {problem}", self.place)

    def _bind(self, source: Any) -> Any:
        """A source as a state or a function of the person alone, with the module filled in."""
        if isinstance(source, Declaration):
            return self._reader_of(source)
        if not inspect.isfunction(source):
            return source
        parameters = inspect.signature(source).parameters.values()
        required = sum(each.default is inspect.Parameter.empty for each in parameters)
        if required not in (1, 2):
            raise self._error(f"`{source.__name__}` must take `(p)` or `(self, p)`.")
        return MethodType(source, self.module) if required == 2 else source

    def _reader_of(self, parameter: Declaration[Any]) -> Callable[[Any], Any]:
        """A function of the person that gives a parameter's value."""
        name = parameter.name
        if not name:
            raise self._error("give its parameter a name in the module, as in `price = Number(1)`.")
        if not isinstance(parameter, Number | Integer | Switch | Choice):
            raise self._error(
                f"`{name}` has many values. Say which, as in `lambda self, p: self.{name}[...]`."
            )
        module = self.module
        if not isinstance(module, parameter.owner):
            module = self._wiring.module(parameter.owner, module, self.place)

        def read(p: Any) -> Any:
            return parameter_of(module, name)

        vars(read)["name"], read.__annotations__["return"] = name, parameter.kind
        return read

    def _time_axis(self, kind: type[Breakdown]) -> Bands:
        pairs = zip(self.table.dimensions, self.dimensions, strict=True)
        found = [plan.bands for declared, plan in pairs if isinstance(declared, kind)]
        if len(found) > 1:
            raise self._error(f"it can have only one `{kind.__name__}`.")
        return found[0] if found else make_bands([], 0, time=True)

    def _dimension(self, declared: Breakdown) -> DimensionPlan:
        source = self._bind(declared.source) if isinstance(declared, By) else None
        named = source.fget if isinstance(source, property) else source
        name = declared.name or getattr(named, "name", None) or getattr(named, "__name__", "")
        if not name or name == "<lambda>":
            raise self._error('a dimension given by a lambda needs a name: `By(..., name="x")`.')
        kind = (declared.levels or type_of(source)) if isinstance(declared, By) else int
        if isinstance(declared, By) and declared.quantiles:
            groups: list[str | int] = list(range(1, declared.quantiles.groups + 1))
            bands = make_bands(declared.cuts or [], 0, time=True)
            cuts_from = f"{self.name}_{name}_cuts"
            return DimensionPlan(
                name, groups, slice(None), declared.margin, bands, source, cuts_from=cuts_from
            )
        if declared.cuts is not None:
            return _banded(name, declared, source, kind)
        if kind is bool:
            labels: list[str | int] = ["false", "true"]
        elif kind is not None and issubclass(kind, Categories):
            labels = list(labels_of(kind))
        else:
            raise self._error(f"`{name}` needs `cuts` if it is a number, and otherwise `levels`.")
        if declared.margin and MARGIN in labels:
            raise self._error(f"`{name}` has a level `all`, which is the name of a margin.")
        bands = Bands(len(labels), 0)
        return DimensionPlan(name, labels, slice(None), declared.margin, bands, source, kind)

    def _gather(self, wiring: Wiring) -> None:
        """Give each distinct total in the table's measures its columns."""
        known: dict[object, SumPlan] = {}
        for leaf in (leaf for measure in self.table.measures.values() for leaf in leaves(measure)):
            total, bins = (
                (leaf.total, leaf.bins) if isinstance(leaf, Distribution) else (leaf, None)
            )
            if not isinstance(total, Exposure | Entries | Events | Headcount):
                raise self._error("a total is `Exposure`, `Entries`, `Events` or `Headcount`.")
            key = (type(total), *vars(total).values(), bins)
            if key not in known:
                names = total.events if isinstance(total, Events) else ()
                events = [wiring.find(name, self.module, self.place) for name in names]
                value, where = self._bind(total.value), self._bind(total.where)
                weighted = self.table.weighted
                known[key] = SumPlan(total, value, where, self.columns, bins, events, weighted)
                self.sums.append(known[key])
                self.columns += bins.count if bins else 1 + self.has_spare(known[key])
            self.sum_of[leaf] = known[key]


def table_of_cuts(table: Table, by: By) -> Table:
    """The table of quantiles at which a dimension of `table` is cut into `EqualGroups`."""
    assert by.quantiles is not None
    total, groups = by.quantiles.of.with_value(by.source), by.quantiles.groups
    bins = Bins(error=0.002, negative=True)
    cuts: dict[str, Any] = {
        f"top_of_{n}": Quantile(total, n / groups, bins) for n in range(1, groups)
    }
    found = Table(where=table.where, everyone=table.everyone, doc="Cut points.", **cuts)
    found.place, found.weighted = table.place, table.weighted
    return found


def _banded(name: str, declared: Breakdown, source: Any, kind: type | None) -> DimensionPlan:
    cuts = declared.cuts or []
    intervals = list(pairwise([-math.inf, *cuts, math.inf]))
    never_negative = isinstance(declared, Age) or _is_elapsed_or_count(source)
    first = int(declared.bounded or (never_negative and cuts[0] <= 0))
    shown = slice(first, len(intervals) - (not declared.ends_open))
    whole = (kind is int or never_negative) and all(cut.is_integer() for cut in cuts)
    labels = [_label(low, high, whole) for low, high in intervals[shown]]
    bands = make_bands(cuts, 0, time=source is None or _is_elapsed_or_count(source))
    return DimensionPlan(
        name, labels, shown, declared.margin, bands, source, intervals=intervals[shown]
    )


def _is_elapsed_or_count(source: Any) -> bool:
    return isinstance(source, Spell | Count | Changes) or source is vars(Person)["age"]


def _label(low: float, high: float, whole: bool) -> str | int:
    if low == -math.inf:
        return f"<{high:.15g}"
    if high == math.inf:
        return f"{low:.15g}+"
    if not whole:
        return f"[{low:.15g},{high:.15g})"
    return int(low) if high == low + 1 else f"{int(low)}-{int(high) - 1}"
