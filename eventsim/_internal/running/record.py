"""All that a finished run has, in memory or in its folder. Users see it as `Results`."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any, NamedTuple

import pandas as pd

from ..errors import InputError, suggest
from ..inputs.layers import Change
from ..inputs.scenario import Scenario, load
from ..modelling.lookups import Floats
from ..plan.catalogue import Catalogue
from ..results import folder as run_folder
from ..results.dictionary import dictionary_of
from .identity import sources


class UnknownTableError(InputError, KeyError):
    """A run has no table of that name."""


class Unsaved(NamedTuple):
    """What a folder would hold, for a run without one."""

    lives: Sequence[Any]
    replicates: Floats
    profile: pd.DataFrame | None


class _Loaded(NamedTuple):
    scenario: Scenario
    sources: dict[str, str]


@dataclass(eq=False)
class Record:
    info: Mapping[str, Any]
    tables: Mapping[str, pd.DataFrame]
    store: Path | Unsaved
    live: Scenario | None = None
    """The scenario of a run that was made in this process."""

    @classmethod
    def read(cls, folder: Path) -> Record:
        info = run_folder.read_info(folder)
        described = info["tables"].items()
        return cls(info, {n: run_folder.read_table(folder, n, e) for n, e in described}, folder)

    @property
    def folder(self) -> Path | None:
        return self.store if isinstance(self.store, Path) else None

    @property
    def name(self) -> str:
        return self.folder.resolve().name if self.folder else str(self.info["name"])

    def table(self, name: str) -> pd.DataFrame:
        if name not in self.tables:
            raise UnknownTableError(f"there is no table `{name}`. {suggest(name, self.tables)}")
        return self.tables[name].copy()

    @property
    def profile(self) -> pd.DataFrame | None:
        if isinstance(self.store, Unsaved):
            return self.store.profile
        has_one = run_folder.PROFILE in self.info.get("reports", ())
        return run_folder.read_profile(self.store, self.info) if has_one else None

    @property
    def replicates(self) -> Floats:
        if isinstance(self.store, Unsaved):
            return self.store.replicates
        return run_folder.read_replicates(self.store)

    @property
    def scenario(self) -> Scenario:
        return self.live or self.loaded.scenario

    @cached_property
    def loaded(self) -> _Loaded:
        scenario = self.load()
        # At once, since the next scenario to be loaded forgets this one's files.
        return _Loaded(scenario, sources(scenario.plan))

    def load(self, *changes: Change) -> Scenario:
        assert self.folder is not None
        settled = [
            (f"parameters.{name}", {**keys, "file": self.folder / keys["file"]}, run_folder.INFO)
            for name, keys in self.info["first_pass"].items()
        ]
        return load(self.folder / run_folder.SCENARIO, [*settled, *changes])

    @cached_property
    def dictionary(self) -> dict[str, Any]:
        if self.live is not None:
            return dictionary_of(self.live)
        assert self.folder is not None
        return run_folder.read_dictionary(self.folder, self.info)

    @cached_property
    def catalogue(self) -> Catalogue:
        return Catalogue.from_json(self.dictionary["catalogue"])
