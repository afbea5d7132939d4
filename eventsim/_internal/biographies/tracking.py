"""Choosing cases and getting their trajectories, from an engine or from those a run stored."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from itertools import islice
from typing import Any

import pyarrow as pa
import pyarrow.compute as pc

from ..errors import InputError, warn
from ..execution.progress import Progress
from ..model.plan.engine_output import Simulator
from ..results.run_record import RunRecord, Unsaved
from ..results.storage.run_folder import TRAJECTORIES
from ..scenario.case_selection import Selection
from ..scenario.scenario import Scenario
from .filtering import passing
from .trajectories import History, Trajectories, read_trajectories


def choose(
    scenario: Scenario, simulator: Simulator, selection: Selection, progress: Progress
) -> Sequence[int]:
    """The numbers of the cases in a selection, simulating cases as needed to try its filter."""
    found: Sequence[int] = range(selection.count)
    if selection.filters and selection.count:
        progress.stage(f"Looking for {selection.count:,} such lives", selection.search)
        histories = _histories(simulator, range(selection.search), progress)
        batches = Trajectories(scenario.plan, selection.states).batches(histories)
        passed = (case for batch in batches for case in passing(batch, selection))
        found = list(islice(passed, selection.count))
        if len(found) < selection.count:
            further = " Raise `search` to try more." * (selection.search < scenario.settings.cases)
            warn(
                f"{len(found):,} of the first {selection.search:,} cases pass the filter, not "
                f"{selection.count:,}.{further}"
            )
    return sorted({*found, *selection.numbers}) if selection.numbers else found


def follow(
    scenario: Scenario,
    simulator: Simulator,
    cases: Sequence[int],
    states: Iterable[str] | None,
    progress: Progress,
) -> Iterator[Any]:
    """Simulate `cases` and give their trajectories in batches, with `states` or else all states."""
    progress.stage(f"Tracking {len(cases):,} cases", len(cases))
    return Trajectories(scenario.plan, states).batches(_histories(simulator, cases, progress))


def _histories(simulator: Simulator, cases: Sequence[int], progress: Progress) -> Iterator[History]:
    for done, case in enumerate(cases, 1):
        yield case, simulator.history(case)
        progress.reach(done)


def has_stored(record: RunRecord) -> bool:
    """Whether a run kept any tracked cases, in its folder or in memory."""
    if isinstance(record.store, Unsaved):
        return bool(record.store.lives)
    return bool(record.info["tracked"]) or (record.store / TRAJECTORIES).exists()


def stored(record: RunRecord, selection: Selection | None = None) -> Iterator[Any]:
    """The trajectories of a run's tracked cases, or of those in a selection, in batches."""
    if not has_stored(record):
        raise InputError("this run tracked no cases. Run it with `track`, or say which cases.")
    batches: Iterable[Any]
    if isinstance(record.store, Unsaved):
        batches = record.store.lives
    else:
        batches = read_trajectories(record.own_folder() / TRAJECTORIES)
    return iter(batches) if selection is None else _among(batches, selection)


def _among(batches: Iterable[Any], selection: Selection) -> Iterator[Any]:
    """Each batch, cut down to a selection's cases. A warning says if some were not found."""
    left, missing = selection.count, set(selection.numbers)
    for batch in batches:
        cases = batch["case"].unique().to_pylist()
        passed = (passing(batch, selection) if selection.filters else cases)[:left]
        wanted = pa.array({*passed, *missing.intersection(cases)}, pa.int64())
        left, missing = left - len(passed), missing.difference(cases)
        yield batch.filter(pc.is_in(batch["case"], wanted))
        if not left and not missing:
            return
    if left and selection.filters:
        found = f"{selection.count - left:,} of the tracked cases pass the filter"
        warn(f"{found}, not {selection.count:,}.")
    if missing:
        listed = ", ".join(map(str, sorted(missing)[:10]))
        warn(f"these cases were not tracked: {listed}.")
