"""`ResultTable`, the form in which every feature reads a run's tables, and selects their cells."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TypeVar

import numpy as np
import pandas as pd

from ..errors import InputError, Place, check_names, suggest
from ..model.lookups import Floats, Mask
from .dimensions import MEASURE, ResultDimension
from .reliability import TOO_NOISY, marks_of
from .replicates import standard_errors

T = TypeVar("T")
EVERY_LEVEL = "*"
"""Stands in `at` for all of a dimension's levels but its margin."""


@dataclass(frozen=True, eq=False)
class ResultTable:
    """A table of results: labelled cells, each with its value in every jackknife sample."""

    name: str
    cells: pd.DataFrame
    """The labels of each cell: a column for each dimension, and then `measure`."""
    samples: Floats
    """A column for each cell. The first row is from the whole run, and each later row leaves out
    one replicate. A table that was read back from its tidy form has only the first."""
    outside: Mask
    """The cells that are empty because their time or age was not simulated."""
    unreliable: Mask
    """The cells in which two standard errors are not a 95% interval."""
    stored_errors: Floats | None = None
    """The standard errors of a table that has no samples to work them out from."""

    @classmethod
    def from_tidy(cls, name: str, frame: pd.DataFrame) -> ResultTable:
        """The table whose `tidy` form is `frame`, which may end with a column `unreliable`."""
        values, errors = (frame[each].to_numpy(float) for each in ("value", "se"))
        outside = np.zeros(len(frame), bool)
        return cls(name, cells_in(frame), values[None], outside, marks_of(frame), errors)

    def tidy(self) -> pd.DataFrame:
        """The table as users see it: its dimensions, then `measure`, `value` and `se`."""
        return self.cells.assign(value=self.values, se=self.errors)

    @property
    def values(self) -> Floats:
        """Each cell's estimate from the whole run."""
        return np.asarray(self.samples[0])

    @cached_property
    def errors(self) -> Floats:
        """Each cell's standard error."""
        return standard_errors(self.samples) if self.stored_errors is None else self.stored_errors

    @property
    def too_noisy(self) -> Mask:
        """The cells whose standard error is too large a share of their value for it to be used."""
        return ~np.isnan(self.values) & ~(self.errors <= TOO_NOISY * np.abs(self.values))

    @cached_property
    def dimensions(self) -> dict[str, ResultDimension]:
        """The table's dimensions by name. The measure counts as the last of them."""
        return {name: ResultDimension(name, self.cells[name]) for name in self.cells.columns}

    @property
    def measure(self) -> ResultDimension:
        """The dimension whose labels are the table's measures."""
        return self.dimensions[MEASURE]

    def dimension(self, name: str, place: Place | None = None) -> ResultDimension:
        """The dimension that a user names at `place`. An unknown name is an `InputError`."""
        check_names([name], self.dimensions, f"`{self.name}` has no dimension `{{}}`.", place)
        return self.dimensions[name]

    def level(self, name: str, label: object, place: Place | None = None) -> int:
        """The level of a dimension that a user names. An unknown label is an `InputError`."""
        dimension = self.dimension(name, place)
        if (level := dimension.level_of(label)) is None:
            hint = suggest(str(label), dimension.labels)
            raise InputError(f"`{self.name}` has no {name} `{label}`. {hint}", place)
        return level

    def select(
        self, measure: str, at: Mapping[str, str], place: Place | None = None
    ) -> dict[str, list[int]]:
        """The levels of each dimension that a scenario's `measure` and `at` stand for.

        A dimension that `at` leaves out is at its margin, or at its only level. Only `*` gives
        several levels, and the caller decides whether to keep them apart, add them up or refuse.
        """
        chosen = {}
        for name, label in {**at, MEASURE: measure}.items():
            own = self.dimension(name, place)
            chosen[name] = own.levels if label == EVERY_LEVEL else [self.level(name, label, place)]
        for name, own in self.dimensions.items():
            if name not in chosen and own.margin is None and len(own.labels) != 1:
                problem = f"`{self.name}` has no total over {name}, so say which {name} is meant"
                raise InputError(f"{problem}, or `*` for all. {suggest('', own.labels)}", place)
        return {name: chosen.get(name, [own.margin or 0]) for name, own in self.dimensions.items()}

    def rows(self, levels: Mapping[str, int | Sequence[int]]) -> Mask:
        """Whether each cell is at the given level, or levels, of every dimension that is named."""
        chosen = np.ones(len(self.cells), bool)
        for name, wanted in levels.items():
            chosen &= np.isin(self.dimensions[name].codes, wanted)
        return chosen


ResultTables = dict[str, ResultTable]
"""The tables of one run, by name."""


def table_named(tables: Mapping[str, T], name: str, place: Place | None = None) -> T:
    """The table that a user names at `place`. An unknown name is an `InputError`."""
    check_names([name], tables, "there is no table `{}`.", place)
    return tables[name]


def cells_in(frame: pd.DataFrame, *left_out: str) -> pd.DataFrame:
    """The columns of a tidy frame that label its cells, which are those up to `measure`."""
    return frame.iloc[:, : list(frame).index(MEASURE) + 1].drop(columns=list(left_out))
