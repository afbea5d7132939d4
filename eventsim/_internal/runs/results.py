"""A finished run, as its user sees it."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any, Literal, Unpack

import pandas as pd

from ..errors import InputError
from ..results.reliability import marked
from ..results.run_record import RunRecord, record_of
from ..scenario.arguments import Folder, Which

if TYPE_CHECKING:
    from plotly.graph_objects import Figure


class Results(Mapping[str, pd.DataFrame]):
    """A run's tables by name, each tidy: its dimensions, then `measure`, `value` and `se`."""

    def __init__(self, record: RunRecord) -> None:
        self._record = record
        self.info = record.info
        """What run.json holds: versions, timings, counts and the hashes of the inputs."""
        self.folder = record.folder

    # A mapping's own test would set frames against each other.
    __eq__, __hash__ = object.__eq__, object.__hash__

    def __getitem__(self, name: str) -> pd.DataFrame:
        return self._record.table(name)

    def __iter__(self) -> Iterator[str]:
        return iter(self._record.tables)

    def __len__(self) -> int:
        return len(self._record.tables)

    def __repr__(self) -> str:
        return f"<Results of {self.info['cases']:,} cases: {', '.join(self) or 'no tables'}>"

    def _repr_html_(self) -> str:
        from ..report.notebook import summary

        return summary(self, self.info, self._record.dictionary)

    def marked(self, table: str) -> pd.DataFrame:
        """A table with a last column `unreliable`: whether too few lives carry a cell's interval.

        It is empty for a run that was stored without these marks.
        """
        return marked(table, self[table], self.info)

    @property
    def profile(self) -> pd.DataFrame:
        """The events, re-evaluations and time of each module's functions, and of each table."""
        if (profile := self._record.profile) is None:
            raise InputError("this run has no profile. Run it again with `profile`.")
        return profile.copy()

    @cached_property
    def trajectories(self) -> pd.DataFrame:
        """The tracked cases' people, links, events and changes of state."""
        from ..biographies.tracking import stored

        return _joined(stored(self._record))

    def spells(
        self, states: Sequence[str] = (), *, everyone: bool = False, **which: Unpack[Which]
    ) -> pd.DataFrame:
        """A row for each stretch of a life in which none of `states` changes."""
        from ..biographies.run_lives import RunLives

        return _joined(RunLives(self._record, which, states, everyone=everyone).spells())

    def panel(
        self,
        states: Sequence[str] = (),
        *,
        events: Sequence[str] = (),
        at: Literal["start", "end"] = "start",
        everyone: bool = False,
        **which: Unpack[Which],
    ) -> pd.DataFrame:
        """A row for each person and calendar year, with `states` and counts of `events`."""
        from ..biographies.run_lives import RunLives

        return _joined(RunLives(self._record, which, states, everyone=everyone).panel(events, at))

    def plot(
        self,
        table: str,
        measure: str | None = None,
        *,
        kind: Literal["lines", "bars", "pyramid", "surface", "shares"] | None = None,
        along: str | None = None,
        series: str | None = None,
        at: Mapping[str, object] | None = None,
        language: Literal["en", "fr"] = "en",
    ) -> Figure:
        """A Plotly figure of a table. Whatever is not given is as in the report."""
        from ..report.figures import figure

        keys = {"measure": measure, "kind": kind, "along": along, "series": series, "at": at}
        return figure(table, self[table], self._record.dictionary["display"], keys, language)


def _joined(batches: Iterator[Any]) -> pd.DataFrame:
    import pyarrow as pa

    frame: pd.DataFrame = pa.concat_tables(batches).to_pandas()
    return frame


def open_run(run: Folder | Results) -> Results:
    """The results stored in a run folder."""
    return run if isinstance(run, Results) else Results(record_of(run))
