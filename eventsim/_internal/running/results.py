"""A finished run, in memory or in its folder."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal, NamedTuple, TypedDict, Unpack

import pandas as pd

from ..errors import InputError, suggest
from ..inputs.layers import Change
from ..inputs.scenario import Scenario, load
from ..modelling.lookups import Floats
from ..plan.catalogue import Catalogue
from ..results import folder as run_folder
from ..results.dictionary import dictionary_of
from .identity import sources

if TYPE_CHECKING:
    from plotly.graph_objects import Figure

Folder = str | PathLike[str]


Moments = str | Mapping[str, Any] | Sequence[str | Mapping[str, Any]]


class Which(TypedDict, total=False):
    """Which cases, as under a scenario's `track`. With none of these, those that were tracked."""

    cases: int | None
    numbers: Sequence[int] | None
    where: Moments | None
    never: Moments | None
    search: int | None


def names_of(given: Sequence[str]) -> Sequence[str]:
    """One name may be given without a list."""
    return [given] if isinstance(given, str) else given


class _Loaded(NamedTuple):
    scenario: Scenario
    sources: dict[str, str]


class UnknownTableError(InputError, KeyError):
    """A run has no table of that name."""


class Results(Mapping[str, pd.DataFrame]):
    """A run's tables by name, each tidy: its dimensions, then `measure`, `value` and `se`."""

    def __init__(
        self,
        info: Mapping[str, Any],
        tables: Mapping[str, pd.DataFrame],
        folder: Path | None,
        scenario: Scenario | None = None,
        lives: Sequence[Any] = (),
        replicates: Floats | None = None,
        profile: pd.DataFrame | None = None,
    ) -> None:
        self.info = info
        """What run.json holds: versions, timings, counts and the hashes of the inputs."""
        self.folder = folder
        self._tables, self._live, self._lives = tables, scenario, lives
        """A run that was made in this process has its `_live` scenario."""
        self._totals, self._profile = replicates, profile

    def __getitem__(self, name: str) -> pd.DataFrame:
        if name not in self._tables:
            raise UnknownTableError(f"there is no table `{name}`. {suggest(name, self._tables)}")
        return self._tables[name].copy()

    def __iter__(self) -> Iterator[str]:
        return iter(self._tables)

    def __len__(self) -> int:
        return len(self._tables)

    def __repr__(self) -> str:
        return f"<Results of {self.info['cases']:,} cases: {', '.join(self) or 'no tables'}>"

    def _repr_html_(self) -> str:
        from ..pages.notebook import summary

        return summary(self, self.info, self._dictionary)

    @property
    def profile(self) -> pd.DataFrame:
        """The events, re-evaluations and time of each module's functions, and of each table."""
        if self._profile is not None:
            return self._profile.copy()
        if self.folder is None or run_folder.PROFILE not in self.info.get("reports", ()):
            raise InputError("this run has no profile. Run it again with `profile`.")
        return run_folder.read_profile(self.folder, self.info)

    @cached_property
    def trajectories(self) -> pd.DataFrame:
        """The tracked cases' people, links, events and changes of state."""
        from .tracking import stored

        return _joined(stored(self))

    def spells(
        self, states: Sequence[str] = (), *, everyone: bool = False, **which: Unpack[Which]
    ) -> pd.DataFrame:
        """A row for each stretch of a life in which none of `states` changes."""
        from .exporting import Lives

        return _joined(Lives(self, which, states, everyone=everyone).spells())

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
        from .exporting import Lives

        return _joined(Lives(self, which, states, everyone=everyone).panel(events, at))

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
        from ..pages.figures import figure

        keys = {"measure": measure, "kind": kind, "along": along, "series": series, "at": at}
        return figure(table, self[table], self._dictionary["display"], keys, language)

    @property
    def _scenario(self) -> Scenario:
        return self._live or self._loaded.scenario

    @property
    def _replicates(self) -> Floats:
        if self._totals is not None:
            return self._totals
        assert self.folder is not None
        return run_folder.read_replicates(self.folder)

    @cached_property
    def _loaded(self) -> _Loaded:
        scenario = self._load()
        # At once, since the next scenario to be loaded forgets this one's files.
        return _Loaded(scenario, sources(scenario.plan))

    def _load(self, *changes: Change) -> Scenario:
        assert self.folder is not None
        settled = [
            (f"parameters.{name}", {**keys, "file": self.folder / keys["file"]}, run_folder.INFO)
            for name, keys in self.info["first_pass"].items()
        ]
        return load(self.folder / run_folder.SCENARIO, [*settled, *changes])

    @cached_property
    def _dictionary(self) -> dict[str, Any]:
        if self._live is not None:
            return dictionary_of(self._live)
        assert self.folder is not None
        return run_folder.read_dictionary(self.folder, self.info)

    @cached_property
    def _catalogue(self) -> Catalogue:
        return Catalogue.from_json(self._dictionary["catalogue"])


def _joined(batches: Iterator[Any]) -> pd.DataFrame:
    import pyarrow as pa

    frame: pd.DataFrame = pa.concat_tables(batches).to_pandas()
    return frame


def open_run(run: Folder | Results) -> Results:
    """The results stored in a run folder."""
    if isinstance(run, Results):
        return run
    folder = Path(run)
    info = run_folder.read_info(folder)
    tables = {
        name: run_folder.read_table(folder, name, each) for name, each in info["tables"].items()
    }
    return Results(info, tables, folder)
