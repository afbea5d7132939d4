"""Simulating a finished run's cases again, so long as they would be the same lives."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import Any

import numpy as np
import pyarrow.compute as pc

from ..datafiles.text import locate
from ..errors import EventsimError, InputError, Place, warn
from ..execution.progress import Progress
from ..execution.workers import Computer, Engine, Workers
from ..model.plan.catalogue import Catalogue
from ..model.plan.engine_output import Simulator
from ..results.provenance.identity import ENGINE_REVISION, changed_parameters
from ..results.run_record import NO_MODEL, RunRecord, first_few
from ..results.storage.snapshot import has_hash
from ..scenario.arguments import Which
from ..scenario.case_selection import Selection, selection
from ..scenario.documents import Document, plain
from ..scenario.key_errors import validate
from ..scenario.scenario import Scenario
from ..scenario.schema import TrackKeys
from .tracking import choose, follow, has_stored, stored
from .trajectories import Trajectories


def _tracker(scenario: Scenario, engine: Engine, progress: Progress) -> Simulator:
    return Workers(scenario, Computer(engine), progress, tracking=True).simulator()


def simulated(scenario: Scenario, case: int, engine: Engine) -> Any:
    """Simulate one case, and give its trajectory as an Arrow table."""
    simulator = _tracker(scenario, engine, Progress(shown=False))
    return Trajectories(scenario.plan).table([(case, simulator.history(case))])


class Cases:
    """A finished run's cases: simulated again if they would be the same lives, or else as stored.

    With `stored_only`, only the tracked cases are used, and none of the model's code is run.
    """

    def __init__(self, record: RunRecord, *, stored_only: bool = False) -> None:
        self.record, self._stored_only = record, stored_only

    @cached_property
    def obstacle(self) -> str:
        """A phrase saying why the cases cannot be simulated again, or else "".

        It is also "" with `stored_only`, since nothing is then checked.
        """
        record, info = self.record, self.record.info
        if self._stored_only:
            return ""
        if record.live is not None:
            return record.change_in(record.live)
        if record.folder is None:
            return NO_MODEL
        folder = record.own_folder()
        if info["engine_revision"] != ENGINE_REVISION:
            version = info["versions"]["eventsim"]
            return f"the code has changed since the run, which was by eventsim {version}"
        # The folder's own copies come first, so that code which was changed there is never run.
        files = {name: locate(folder, name) for name in info["inputs"]}
        if changed := [n for n, path in files.items() if not has_hash(path, info["inputs"][n])]:
            return f"the run folder has changed since the run ({first_few(changed)})"
        first = next(stored(record, Selection(1)), None) if info["tracked"] else None
        try:
            now = record.loaded.sources
            if changed := [name for name, _ in now.items() ^ info["sources"].items()]:
                return f"the code has changed since the run ({first_few(changed)})"
            if change := record.change_in(record.scenario):
                return change
            if changed := changed_parameters(info.get("parameter_sums", {}), record.scenario):
                return f"the code has changed since the run (the values of {first_few(changed)})"
            if first and not self._is_repeated(first):
                return "the code has changed since the run (a tracked life now goes otherwise)"
        except EventsimError as error:
            return f"the run's model no longer loads ({error.message.splitlines()[0].rstrip('.')})"
        return ""

    def _is_repeated(self, tracked: Any) -> bool:
        """Whether the one case in `tracked` has the same events when it is simulated again."""
        again = simulated(self.record.scenario, tracked["case"][0].as_py(), "python")
        old, new = (each.filter(pc.equal(each["kind"], "event")) for each in (tracked, again))
        return bool(old["name"].equals(new["name"]) and np.allclose(old["time"], new["time"], 0))

    @property
    def can_replay(self) -> bool:
        return not self._stored_only and not self.obstacle

    @property
    def catalogue(self) -> Catalogue:
        """The states and events on offer: all if cases can be replayed, or else those tracked."""
        return self.record.catalogue if self.can_replay else self.stored_catalogue

    @property
    def stored_catalogue(self) -> Catalogue:
        """The states and events that the tracked cases were stored with."""
        return self.record.catalogue.narrowed(self.record.dictionary["tracked_states"])

    def selection(self, which: Which) -> Selection | None:
        """A user's choice of cases, checked against the run, or None if no choice was made."""
        given = {key: value for key, value in plain(which).items() if value not in (None, [])}
        if not given:
            return None
        if "case" in given:
            raise InputError("give the numbers of cases as `numbers`, or how many as `cases`.")
        keys = validate(TrackKeys, given, Document(given, Place("the choice of cases")))
        return selection(keys, self.catalogue, self.record.info["cases"], lambda _: None)

    def fall_back(self) -> None:
        """If there is an `obstacle`, warn that only tracked cases are used, or refuse if none."""
        if self.obstacle and not has_stored(self.record):
            raise InputError(f"{self.obstacle}, and it tracked no cases. Run it again.")
        if self.obstacle:
            warn(f"{self.obstacle}, so only its tracked cases are shown.")

    def _simulator(self, progress: Progress) -> Simulator:
        return _tracker(self.record.scenario, self.record.info["engine"], progress)

    def numbers(self, chosen: Selection, progress: Progress) -> Sequence[int]:
        """The numbers of the chosen cases. Only a filter needs any case to be simulated."""
        scenario = self.record.scenario
        if chosen.filters:
            return choose(scenario, self._simulator(progress), chosen, progress)
        return sorted({*range(chosen.count), *chosen.numbers})

    def batches(
        self, chosen: Selection, states: Sequence[str] | None, progress: Progress
    ) -> Iterator[Any]:
        """The chosen cases' trajectories, simulated again if they can be, or else as stored."""
        if not self.can_replay:
            self.fall_back()
            return stored(self.record, chosen)
        scenario, simulator = self.record.scenario, self._simulator(progress)
        numbers = choose(scenario, simulator, chosen, progress)
        return follow(scenario, simulator, numbers, states, progress)
