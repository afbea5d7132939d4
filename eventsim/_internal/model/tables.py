"""Declarations of tables, of their dimensions, and of tables that are derived from them."""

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
    """A pandas `DataFrame`, for annotating a derived table's result without importing pandas."""
else:
    # pandas is slow to import, and a module needs it only once the run is over.
    Frame = Any

Tables = Mapping[str, Frame]
"""The tables that a `derived_table` method is given, by name.

Each is a `DataFrame` with its dimensions as a named index, and a column for each measure.
"""


class Breakdown:
    """The base of a table's dimensions: `By`, `Age` and `Year`.

    `cuts` are the finite edges of its bands, or None for categories. `ends_open` says whether the
    band above the last cut is in the table.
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
    """Cuts for `By` that split a number into groups of equal weight, such as income quintiles.

    The cuts come from a first pass over the cases, so every case is simulated twice. Groups are
    numbered from 1, and people with the same value are never divided. The table
    `TABLE_DIMENSION_cuts` holds the cuts.

    Args:
        groups: The number of groups, from 2 to 1,000.
        of: What is shared equally, as a total without a value, such as `Events(EXIT)`. By default
            it is the years lived in the table.

    Raises:
        ModelError: If `groups` is out of range, or `of` is not a total without a value.
    """

    groups: int
    of: Sum = field(default_factory=Exposure)

    def __post_init__(self) -> None:
        if not (isinstance(self.groups, int) and 2 <= self.groups <= 1000):
            raise ModelError(f"quantiles make from 2 to 1,000 groups, not {self.groups!r}.")
        if not isinstance(self.of, Sum) or self.of.value is not None:
            raise ModelError("quantiles are `of` a total without a value, such as `Events(EXIT)`.")


class By(Breakdown):
    """A dimension of a table that is a state or function: a category, a flag, or a banded number.

    Args:
        source: A state such as `Person.sex`, a function of the person, or a method of the module.
        cuts: For a number or a `Spell`, the rising edges of its bands, which are closed on the
            left; or `EqualGroups`.
        name: The dimension's column in the table. By default it is the source's name, so a lambda
            needs one.
        levels: The `Categories` class of the source's values, or `bool`. Only a function with
            neither `cuts` nor a return annotation needs it.
        margin: Whether to add the level `all`, worked out from the summed totals.
        bounded: Whether to leave out what lies outside the cuts, which otherwise has a band at each
            end. A last cut of `math.inf` keeps the upper band.

    Raises:
        ModelError: If `cuts` are not finite and rising, or `source` is not a state, a function or a
            parameter. When a scenario loads, if a `name`, `cuts` or `levels` is needed and missing.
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
    """A dimension of a table by bands of exact age: `Age(range(0, 101, 5))` is 0-4 up to 100+.

    Args:
        cuts: The rising ages, in years, at which bands start.
        name: The dimension's column in the table.
        margin: Whether to add the level `all`, worked out from the summed totals.
        bounded: Whether to leave out what lies outside the cuts, which otherwise has a band at each
            end. A last cut of `math.inf` keeps the upper band.

    Raises:
        ModelError: If `cuts` are not finite and rising.
    """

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
    """A dimension of a table by calendar year or period. Other years are left out of the table.

    Args:
        first: The first year.
        last: The last year, which is included whole.
        step: The number of years in each period. The last period can be shorter.
        name: The dimension's column in the table.
        margin: Whether to add the level `all`, worked out from the summed totals.

    Raises:
        ModelError: If `last` is before `first`.
    """

    def __init__(
        self, first: int, last: int, step: int = 1, *, name: str = "year", margin: bool = False
    ) -> None:
        super().__init__(name, [*range(first, last + 1, step), last + 1], margin, bounded=True)


class Table:
    """A table of results, declared in a module and gathered during the run.

    The table's name is that of the attribute that holds it. Each cell has every measure, with its
    Monte Carlo standard error. A table with `Exposure`, `Entries` or `Headcount` follows people
    over time, so its `where` and its dimensions can use age and other running times only in steps,
    as in `p.age >= 15`. A candidate of `Person.recruit` counts in no table.

    Args:
        *dimensions: Any number of `By`, and at most one `Age` and one `Year`.
        where: A flag, a function of the person or a method of the module. People count only while
            it is true.
        everyone: Whether to count everyone in a case, and not only its dominant person.
        weighted: Whether people count for their `weight`. If not, each counts for one.
        doc: What the table shows, for `describe` and the report.
        measures: Further measures, as a mapping, for names that are made at run time.
        **named: The measures, by name, such as `deaths=Events(death)`. Each is an `Exposure`,
            `Events`, `Entries`, `Headcount`, `Mean`, `Quantile` or `Gini`, or arithmetic on them.

    Raises:
        ModelError: If there is no measure, or a dimension, a measure or `where` is of the wrong
            kind. When a scenario loads, if the table is too large, or its name is already taken.

    Examples:
        Ten people each live for 80 years, of which 15 are lived from the age of 65.

        >>> import eventsim
        >>> from eventsim import Age, Events, Exposure, Module, Person, Table, Wait, event, when
        >>> class Life(Module):
        ...     @event(fatal=True)
        ...     def death(self, p: Person) -> Wait:
        ...         return when(p.age, 80)
        ...
        ...     by_age = Table(Age([0, 65]), years=Exposure(), deaths=Events(death))
        >>> results = eventsim.run(modules=[Life], cases=10, engine="python")
        >>> results["by_age"]
            age measure  value   se
        0  0-64   years  650.0  0.0
        1  0-64  deaths    0.0  0.0
        2   65+   years  150.0  0.0
        3   65+  deaths   10.0  0.0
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
    """A module's method that is marked `derived_table`."""

    def __init__(self, formula: Callable[[Any, Tables], Frame]) -> None:
        self.formula = formula
        self.doc = " ".join((formula.__doc__ or "").split())
        self.place = Place.of(formula)


def derived_table(formula: Callable[[Any, Tables], Frame]) -> DerivedTable:
    """Declare a table that a module's method works out from the other tables, after the run.

    The method runs in unrestricted Python. It runs again with each replicate (a group of cases)
    left out, which gives the standard errors. The table takes the method's name, and the method's
    docstring describes it.

    Args:
        formula: The decorated method, which takes `(self, tables)` and returns a pandas
            `DataFrame`. Each table, given or returned, has its dimensions as a named index and a
            column for each measure.

    Returns:
        The table's declaration.

    Raises:
        ModelError: After the simulation, if the method fails, or does not return a `DataFrame` with
            a named index and one row for each cell.

    Examples:
        The share of a life of 80 years that is lived in each age group:

        >>> import eventsim
        >>> from eventsim import Age, Exposure, Module, Person, Table, Wait, event, when
        >>> class Life(Module):
        ...     @event(fatal=True)
        ...     def death(self, p: Person) -> Wait:
        ...         return when(p.age, 80)
        ...
        ...     by_age = Table(Age([0, 60]), years=Exposure())
        ...
        ...     @eventsim.derived_table
        ...     def shares(self, tables):
        ...         years = tables["by_age"]["years"]
        ...         return (years / years.sum()).to_frame("share")
        >>> results = eventsim.run(modules=[Life], cases=10, engine="python")
        >>> results["shares"]["value"].tolist()
        [0.75, 0.25]
    """
    return DerivedTable(formula)
