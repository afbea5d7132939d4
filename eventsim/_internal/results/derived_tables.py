"""Working out derived tables, which a module's formula computes from the run's other tables."""

from __future__ import annotations

import functools
from collections.abc import Iterator, Mapping
from contextlib import suppress

import numpy as np
import pandas as pd

from ..blame import blame
from ..errors import ModelError
from ..model.module import Module
from ..model.plan.model_plan import ModelPlan
from ..model.plan.table_plan import RESERVED_COLUMNS
from ..model.tables import DerivedTable

Frames = dict[str, pd.DataFrame]


def with_derived(plan: ModelPlan, gathered: Frames) -> Frames:
    """The `gathered` (simulated) tables, followed by the tables that are derived from them.

    A derived table is left out if its formula needs a table that the scenario removed.
    """
    tables = dict(gathered)
    for name, (module, derived) in plan.derived_tables.items():
        try:
            tables[name] = _derive(name, module, derived, _Copies(tables))
        except ModelError as error:
            # A table goes with any that it is derived from.
            gone = plan.removed_tables | (plan.derived_tables.keys() - tables.keys() - {name})
            cause = error.__cause__
            if not (plan.removed_tables and isinstance(cause, KeyError) and cause.args[0] in gone):
                raise
    return tables


def with_derived_outside(plan: ModelPlan, tables: Frames, gathered: Frames) -> Frames:
    """For every table, true in the cells whose time or age was not simulated.

    `gathered` has these flags for the simulated tables, and the derived tables' flags are added. A
    formula sees zeros in unsimulated cells, so that its sums work. A derived cell is flagged if its
    year or age was simulated in none of the tables that the formula read, or if it is zero only for
    want of such cells.
    """
    outside = dict(gathered)
    if not any(each.to_numpy().any() for each in gathered.values()):
        return outside | {name: tables[name] == np.inf for name in tables if name not in gathered}
    blanked = {name: tables[name].mask(each) for name, each in gathered.items()}
    for name in (each for each in tables if each not in gathered):
        frame, sources = tables[name], _Copies(blanked)
        found = frame == np.inf
        with suppress(ModelError):
            again = _derive(name, *plan.derived_tables[name], sources)
            found = again.reindex_like(frame).isna() & frame.eq(0)
        for dimension in map(str, filter(None, frame.index.names)):
            read = [outside[n] for n in sources.read if dimension in outside[n].index.names]
            if read:
                levels = pd.concat(each.groupby(level=dimension).all() for each in read)
                labels = frame.index.get_level_values(dimension)
                wholly, partly = (
                    labels.isin(each.index[each.to_numpy()])[:, None]
                    for each in (
                        levels.all(axis=1).groupby(level=0, sort=False).all(),
                        levels.any(axis=1),
                    )
                )
                found = found | wholly | (frame.eq(0) & partly)
        outside[name], blanked[name] = found, frame.mask(found)
    return outside


def finite(frame: pd.DataFrame) -> pd.DataFrame:
    """A copy of a frame as floats, with NaN in place of any infinity."""
    values = frame.to_numpy(np.float64)
    return pd.DataFrame(np.where(np.isfinite(values), values, np.nan), frame.index, frame.columns)


class _Copies(Mapping[str, pd.DataFrame]):
    """Tables that a formula may change freely. Each is copied when it is first asked for."""

    def __init__(self, tables: Mapping[str, pd.DataFrame]) -> None:
        self._tables, self._copy = tables, functools.cache(lambda name: tables[name].copy())
        self.read: set[str] = set()

    def __getitem__(self, name: str) -> pd.DataFrame:
        frame = self._copy(name)
        self.read.add(name)
        return frame

    def __iter__(self) -> Iterator[str]:
        return iter(self._tables)

    def __len__(self) -> int:
        return len(self._tables)


def _derive(name: str, module: Module, derived: DerivedTable, tables: _Copies) -> pd.DataFrame:
    """Run one derived table's formula. Any failure becomes a `ModelError` at the user's line."""
    try:
        frame = derived.formula(module, tables)
        if not isinstance(frame, pd.DataFrame):
            raise ModelError(f"it must return a DataFrame, not a {type(frame).__name__}.")
        if (None in frame.index.names and len(frame) != 1) or not frame.index.is_unique:
            raise ModelError("its index must be named, with one row for each cell.")
        if set(frame.index.names) & set(RESERVED_COLUMNS):
            raise ModelError(f"its dimensions cannot be called {', '.join(RESERVED_COLUMNS)}.")
        return finite(frame)
    except Exception as error:
        raise blame(error, f"table `{name}` of `{module.name}`", derived.place) from error
