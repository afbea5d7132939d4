"""The private record of a finished run, in memory or in its folder, that `Results` wraps."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

import pandas as pd

from ..errors import Faults, InputError, suggest, warn
from ..model.lookups import Floats
from ..model.plan.catalogue import Catalogue
from ..scenario import documents
from ..scenario.arguments import Folder
from ..scenario.layers import Change, Layer
from ..scenario.scenario import Scenario, load
from ..scenario.targets import StatedTarget, read_targets
from .provenance.identity import reached, sources
from .storage import run_folder
from .storage.dictionary import dictionary_of
from .storage.stored_fingerprints import changed_names

if TYPE_CHECKING:
    from ..runs.results import Results

NO_MODEL = "a run that was pickled without a folder has lost its model"


class UnknownTableError(InputError, KeyError):
    """A run has no table of the given name. It is a `KeyError` too, since a run is a mapping."""


class Unsaved(NamedTuple):
    """For a run without a folder, what its files would hold: tracked lives, totals and profile."""

    lives: Sequence[Any]
    replicates: Floats
    profile: pd.DataFrame | None


class _Loaded(NamedTuple):
    """A scenario loaded from a run folder, with the hash of each of its model's Python files."""

    scenario: Scenario
    sources: dict[str, str]


@dataclass(eq=False)
class RunRecord:
    """A finished run. It holds `info` (run.json) and its tables, and reads the rest on demand."""

    info: Mapping[str, Any]
    tables: Mapping[str, pd.DataFrame]
    store: Path | Unsaved
    """The run folder or, for a run without one, what the folder would hold."""
    live: Scenario | None = None
    """The scenario of a run that was made in this process."""

    def __post_init__(self) -> None:
        if isinstance(self.store, Path):
            self.store = self.store.absolute()

    def __getstate__(self) -> dict[str, Any]:
        """A model cannot be pickled, so a run without a folder keeps its dictionary and targets."""
        state = {"info": self.info, "tables": self.tables, "store": self.store, "live": None}
        return state | (
            {} if self.folder else {"dictionary": self.dictionary, "targets": self.targets}
        )

    def __deepcopy__(self, _: object) -> RunRecord:
        return self

    @classmethod
    def read(cls, folder: Path) -> RunRecord:
        info = run_folder.read_info(folder)
        return cls(info, run_folder.read_tables(folder, info), folder)

    @property
    def folder(self) -> Path | None:
        return self.store if isinstance(self.store, Path) else None

    def own_folder(self) -> Path:
        """The run's folder, or an `InputError` if it has none or another run has replaced it."""
        if self.folder is None:
            raise InputError(f"{NO_MODEL}. Give the run an `out` folder.")
        now = run_folder.read_info(self.folder)
        if any(now.get(key) != self.info.get(key) for key in ("inputs", "sources", "reached")):
            raise InputError(f"{self.folder} now holds another run. Open it again.")
        return self.folder

    @property
    def name(self) -> str:
        """The name of the run's folder or, without one, of its scenario."""
        return self.folder.resolve().name if self.folder else str(self.info["name"])

    def table(self, name: str) -> pd.DataFrame:
        """A copy of one table, which the caller may change."""
        if name not in self.tables:
            raise UnknownTableError(f"there is no table `{name}`. {suggest(name, self.tables)}")
        return self.tables[name].copy()

    @property
    def profile(self) -> pd.DataFrame | None:
        if isinstance(self.store, Unsaved):
            return self.store.profile
        has_one = run_folder.PROFILE in self.info.get("reports", ())
        return run_folder.read_profile(self.own_folder(), self.info) if has_one else None

    @property
    def replicates(self) -> Floats:
        """The run's raw totals, with a row for each replicate."""
        if isinstance(self.store, Unsaved):
            return self.store.replicates
        return run_folder.read_replicates(self.own_folder())

    @property
    def scenario(self) -> Scenario:
        """The run's scenario. Unless it is in memory, loading it runs the model's code."""
        return self.live or self.loaded.scenario

    @cached_property
    def loaded(self) -> _Loaded:
        scenario = self.load()
        # At once, since the next scenario to be loaded forgets this one's files.
        return _Loaded(scenario, sources(scenario.plan))

    def load(self, *changes: Change) -> Scenario:
        """Load the folder's scenario afresh, with any `changes`.

        Parameters that came from a first pass take the values that the run stored.
        """
        folder = self.own_folder()
        for keys in self.info["first_pass"].values():
            run_folder.read_checked(folder, keys["file"], self.info)
        settled = [
            (f"parameters.{name}", {**keys, "file": folder / keys["file"]}, run_folder.INFO)
            for name, keys in self.info["first_pass"].items()
        ]
        scenario = load(folder / run_folder.SCENARIO, [*settled, *changes])
        if changes and (change := self.change_in(scenario, same_modules=False)):
            warn(f"{change}, so the differences from the run include that.")
        return scenario

    def change_in(self, scenario: Scenario, *, same_modules: bool = True) -> str:
        """A phrase saying how a scenario's code in memory differs from the run's, or else ""."""
        before = self.info.get("reached")
        changed = before and changed_names(before, reached(scenario), same_modules=same_modules)
        return f"the code has changed since the run ({first_few(changed)})" if changed else ""

    @cached_property
    def dictionary(self) -> dict[str, Any]:
        """The model's states, events, parameters and labels, as dictionary.json holds them."""
        if self.live is not None:
            return dictionary_of(self.live)
        return run_folder.read_dictionary(self.own_folder(), self.info)

    @cached_property
    def targets(self) -> list[StatedTarget]:
        """The scenario's targets, apart from any for a table that the run lacks."""
        targets: Mapping[str, StatedTarget | None]
        if self.folder is None:
            targets = self.scenario.targets
        else:
            # Only the stored figures are read, so none of the model's code is needed.
            faults = Faults()
            document = documents.read(self.own_folder() / run_folder.SCENARIO, faults)
            targets = read_targets([("", Layer.of(document, self.folder, faults))], faults)
            faults.stop()
        return [each for each in targets.values() if each and each.keys.table in self.tables]

    @cached_property
    def catalogue(self) -> Catalogue:
        """The states and events of the run's model."""
        return Catalogue.from_json(self.dictionary["catalogue"])


def record_of(run: Folder | Results) -> RunRecord:
    """The record behind a run that a user gives as its `Results` or as its folder."""
    if isinstance(run, str | PathLike):
        return RunRecord.read(Path(run))
    if not isinstance(record := getattr(run, "_record", None), RunRecord):
        raise InputError(f"expected a run's results or its folder, not a {type(run).__name__}.")
    return record


def first_few(names: Sequence[str]) -> str:
    """The first three names in sorted order, and how many more there are, for a message."""
    unique = sorted(set(names))
    return ", ".join(unique[:3]) + f" and {len(unique) - 3} more" * (len(unique) > 3)
