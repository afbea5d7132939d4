"""A batch of trajectories sorted person by person, to look up any state at any row."""

from __future__ import annotations

from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ..model.lookups import Floats, Mask
from ..model.plan.catalogue import AGE, YEAR, Variable, blank

Positions = NDArray[np.intp]
NO_EVENT = -1


def frame_of(table: Any) -> pd.DataFrame:
    """An Arrow table of trajectories as a pandas frame, with its text as categories."""
    frame: pd.DataFrame = table.to_pandas(strings_to_categorical=True)
    return frame


def causes(frame: pd.DataFrame) -> Positions:
    """For each row, the row of the event that caused it, or `NO_EVENT` if only time passed."""
    times, position = frame["time"].to_numpy(), pd.Series(np.arange(len(frame)))
    # Someone who is living up to the present has their own order of events.
    strand = np.where(frame["in_past"], frame["person"], -1)
    events = position.where((frame["kind"] == "event").to_numpy())
    latest = events.groupby([frame["case"].to_numpy(), strand]).ffill().fillna(NO_EVENT)
    rows = latest.to_numpy(np.intp)
    return np.where((rows != NO_EVENT) & (times[rows] == times), rows, NO_EVENT)


class Timeline:
    """A batch of whole cases, sorted so that each person's rows lie together in time order.

    `case`, `person`, `time` and `life` have an element for each row, and `life` numbers the people
    through the batch. `first`, `entry` and `exit` have a row number for each life. Without
    `everyone`, only dominant people are kept.
    """

    def __init__(self, table: Any, *, everyone: bool) -> None:
        self._frame = frame = frame_of(table)
        order = np.lexsort((frame["person"], frame["case"]))
        self._order = order = order if everyone else order[frame["person"].to_numpy()[order] == 0]
        self.case, self.person, self.time, self._values, self._indices = (
            frame[column].to_numpy()[order]
            for column in ("case", "person", "time", "value", "index")
        )
        self._names = frame["name"].cat.categories
        self._codes = frame["name"].cat.codes.to_numpy()[order]
        self._is_event = (frame["kind"] == "event").to_numpy()[order]
        starts = (frame["kind"] == "person").to_numpy()[order]
        self.first: Positions = np.flatnonzero(starts)
        self.life: Positions = np.cumsum(starts) - 1
        self.entry, self.exit = self.events(["entry"]), self.events(["exit"])

    def _named(self, names: list[str]) -> Mask:
        codes = self._names.get_indexer(pd.Index(names))
        return self._codes == codes[0] if len(codes) == 1 else np.isin(self._codes, codes)

    def events(self, names: list[str]) -> Positions:
        """The rows of the events that have one of these names."""
        return np.flatnonzero(self._named(names) & self._is_event)

    def changes(self, name: str, index: int | None = None) -> Positions:
        """The rows that set a state, or the element `index` of an array."""
        rows = np.flatnonzero(self._named([name]) & ~self._is_event)
        rows = rows[rows != self.first[self.life[rows]]]
        return rows if index is None else np.compress(self._indices[rows] == index, rows)

    def present(self, rows: Positions) -> Positions:
        """Those of `rows` that lie from their person's entry to exit, when tables count them."""
        life = self.life[rows]
        return rows[(self.entry[life] <= rows) & (rows <= self.exit[life])]

    @cached_property
    def stays(self) -> Positions:
        """The row that begins each *stay*: a stretch of time in which a person has no row.

        It is the last row of its instant, and the stay lasts until the next row. A life of no
        length has its entry instead.
        """
        rows = self.present(np.flatnonzero(self.time[1:] > self.time[:-1]))
        fleeting = self.entry[self.time[self.entry] == self.time[self.exit]]
        return np.union1d(rows[rows < self.exit[self.life[rows]]], fleeting)

    @cached_property
    def cause(self) -> NDArray[np.object_]:
        """Each row's cause: an event's name, `other:` and another person's event, or `time`."""
        rows = causes(self._frame)[self._order]
        names = np.array([*self._names, *(f"other:{name}" for name in self._names)], object)
        is_others = self._frame["person"].to_numpy()[rows] != self.person
        codes = self._frame["name"].cat.codes.to_numpy(np.intp)[rows] + len(self._names) * is_others
        return np.where(rows == NO_EVENT, "time", names[codes])

    def held(
        self, name: str, rows: Positions, index: int | None = None, otherwise: float = np.nan
    ) -> Floats:
        """A state's latest recorded value at each of `rows`, or `otherwise` if it has none yet."""
        changes = np.append(-1, self.changes(name, index))
        latest = changes[np.searchsorted(changes, rows, "right") - 1]
        return np.where(latest >= self.first[self.life[rows]], self._values[latest], otherwise)

    def line(self, variable: Variable, rows: Positions) -> tuple[Floats, Floats, Floats]:
        """A state as a straight line in time, from each of `rows` until the next row.

        Gives `level`, `slope` and `origin`, and the value is `level + slope * (time - origin)`.
        """
        name, zero = variable.name, np.zeros(len(rows))
        if variable is YEAR:
            return zero, zero + 1, zero
        if variable.kind == "spell":
            return zero, zero + 1, self.held("born" if variable is AGE else f"{name}.began", rows)
        level = self.held(name, rows, variable.index, blank(variable))
        if variable.kind != "total":
            return level, zero, zero
        rate, since = (np.nan_to_num(self.held(f"{name}.{p}", rows)) for p in ("rate", "since"))
        return level, rate, since

    def value(self, variable: Variable, rows: Positions, times: Floats) -> Floats:
        """A state's value at `times`, each of which lies between its row and the next."""
        level, slope, origin = self.line(variable, rows)
        return level + slope * (times - origin)

    def ending(self, names: list[str]) -> NDArray[np.object_]:
        """For each life, the name of whichever of these events ended it, or None."""
        found, rows = np.full(len(self.first), None), self.events(names)
        found[self.life[rows]] = self._names[self._codes[rows]]
        return found
