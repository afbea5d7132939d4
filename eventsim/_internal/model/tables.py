"""Table declarations."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from itertools import pairwise
from typing import TYPE_CHECKING, Any

from ..errors import ModelError, Place, declared_at
from .categories import Categories
from .derived_states import check_source
from .measures import Exposure, Measure, Sum, TableSource

if TYPE_CHECKING:
    import pandas as pd

    Frame = pd.DataFrame
else:
    # pandas is slow to import, and a module needs it only once the run is over.
    Frame = Any

Tables = Mapping[str, Frame]
"""What a derived table is given: each has its dimensions as an index, and a column a measure."""


class Breakdown:
    """A dimension of a table. With `margin`, it gains the level `all`.

    `cuts` split a number into bands that are closed on the left. What lies outside them has a
    band at each end, unless the dimension is `bounded`: then it is left out of the table.
    A last cut of `math.inf` keeps the upper one.
    """

    def __init__(
        self, name: str | None, cuts: Iterable[float] | None, margin: bool, bounded: bool
    ) -> None:
        self.name, self.margin, self.bounded = name, margin, bounded
        self.cuts = None if cuts is None else [float(cut) for cut in cuts]
        self.ends_open = not bounded
        if self.cuts and self.cuts[-1] == math.inf:
            self.cuts, self.ends_open = self.cuts[:-1], True
        if self.cuts is not None and not (
            len(self.cuts) > (not self.ends_open)
            and all(map(math.isfinite, self.cuts))
            and all(low < high for low, high in pairwise(self.cuts))
        ):
            raise ModelError(f"cuts must be finite and rising, not {self.cuts}.")


@dataclass(frozen=True)
class EqualGroups:
    """Cuts that make `groups` equal groups, numbered from 1, by a first pass over the cases.

    `of` is a total without a value. It says who counts: by default, each year lived in the table.
    """

    groups: int
    of: Sum = field(default_factory=Exposure)

    def __post_init__(self) -> None:
        if not (isinstance(self.groups, int) and 2 <= self.groups <= 1000):
            raise ModelError(f"quantiles make from 2 to 1,000 groups, not {self.groups!r}.")
        if not isinstance(self.of, Sum) or self.of.value is not None:
            raise ModelError("quantiles are `of` a total without a value, such as `Events(EXIT)`.")


class By(Breakdown):
    """A state or function: a category, a flag, or a number with `cuts`.

    A function without a return annotation needs `levels`: its `Categories` class, or `bool`.
    """

    def __init__(
        self,
        source: TableSource,
        cuts: Iterable[float] | EqualGroups | None = None,
        *,
        name: str | None = None,
        levels: type[Categories | bool] | None = None,
        margin: bool = False,
        bounded: bool = False,
    ) -> None:
        self.quantiles = cuts if isinstance(cuts, EqualGroups) else None
        if isinstance(cuts, EqualGroups):
            cuts, bounded = range(1, cuts.groups), False
        super().__init__(name, cuts, margin, bounded)
        check_source(source, in_table=True)
        self.source, self.levels = source, levels


class Age(Breakdown):
    """Exact age: `Age(range(0, 101, 5))` has the groups 0-4 to 100+."""

    def __init__(
        self,
        cuts: Iterable[float],
        *,
        name: str = "age",
        margin: bool = False,
        bounded: bool = False,
    ) -> None:
        super().__init__(name, cuts, margin, bounded)


class Year(Breakdown):
    """The calendar years from `first` to `last`, singly or in periods of `step` years."""

    def __init__(
        self, first: int, last: int, step: int = 1, *, name: str = "year", margin: bool = False
    ) -> None:
        super().__init__(name, [*range(first, last + 1, step), last + 1], margin, bounded=True)


class Table:
    """Measures by any dimensions, gathered during the run for those for whom `where` holds.

    Only dominant people count, unless the table is of `everyone`. Nobody counts while living up
    to the present. Unless it is `weighted`, everyone counts for one. Measures are given by keyword
    or, after those, in the mapping `measures`.
    """

    def __init__(
        self,
        *dimensions: Breakdown,
        where: TableSource | None = None,
        everyone: bool = False,
        weighted: bool = True,
        doc: str = "",
        measures: Mapping[str, Measure] = {},
        **named: Measure,
    ) -> None:
        if not isinstance(measures, Mapping):
            raise ModelError("`measures` is a mapping of names to measures.")
        measures = {**named, **measures}
        for dimension in dimensions:
            if not isinstance(dimension, Breakdown):
                raise ModelError("a table's dimensions are `By(...)`, `Age(...)` and `Year(...)`.")
        for name, measure in measures.items():
            if not isinstance(measure, Measure):
                raise ModelError(f"`{name}` must be a measure, such as `Exposure()`.")
        if not measures:
            raise ModelError("a table needs a measure, as in `Table(years=Exposure())`.")
        if where is not None:
            check_source(where, in_table=True)
        self.dimensions, self.measures = dimensions, measures
        self.where, self.everyone, self.weighted, self.doc = where, everyone, weighted, doc
        self.place = declared_at()


class DerivedTable:
    """A table worked out after the run."""

    def __init__(self, formula: Callable[[Any, Tables], Frame]) -> None:
        self.formula = formula
        self.doc = formula.__doc__ or ""
        self.place = Place.of(formula)


def derived_table(
    formula: Callable[[Any, Tables], Frame],
) -> DerivedTable:
    """Declare a table that a method works out from the others, once the run is over.

    Each table, given or returned, has its dimensions as a named index and a column for each
    measure. The method runs again with each replicate left out, which gives the standard errors.
    """
    return DerivedTable(formula)
