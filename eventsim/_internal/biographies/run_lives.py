"""A finished run's lives as trajectories, spells or a panel."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any

from ..errors import InputError
from ..execution.progress import Progress
from ..model.plan.catalogue import Variable
from ..results.run_record import RunRecord
from ..results.storage import sinks
from ..scenario.arguments import Which, names_of
from . import life_layouts
from .run_cases import Cases
from .tracking import stored


class RunLives:
    """Some of a run's lives as related tables, spells or a panel, in batches of Arrow rows.

    The cases are those that `which` chooses, or else the tracked ones.
    """

    def __init__(
        self,
        record: RunRecord,
        which: Which,
        states: Sequence[str],
        *,
        everyone: bool,
        progress: Progress | None = None,
    ) -> None:
        self._cases, self._everyone = Cases(record), everyone
        self._progress = progress or Progress(shown=False)
        self._chosen = self._cases.selection(which)
        self._names = list(dict.fromkeys(names_of(states)))
        cases = self._cases
        self._catalogue = cases.stored_catalogue if self._chosen is None else cases.catalogue
        self._states = [each for name in self._names for each in self._find(name)]

    def _find(self, name: str) -> list[Variable]:
        found = self._cases.record.catalogue.find(name)
        if found[0].name not in self._catalogue.variables:
            raise InputError(f"`{name}` was not tracked. Say which cases to simulate again.")
        return found

    def _batches(self, states: Sequence[str] | None) -> Iterator[Any]:
        if self._chosen is None:
            return stored(self._cases.record)
        return self._cases.batches(self._chosen, states, self._progress)

    def related(self) -> Iterator[sinks.Batch]:
        """Each batch's tables `people`, `links`, `events` and `states`, by name."""
        catalogue = self._catalogue.narrowed(self._names or None)
        for batch in self._batches(self._names or None):
            yield life_layouts.related(batch, catalogue)

    def spells(self) -> Iterator[Any]:
        for batch in self._batches(self._names):
            yield life_layouts.spells(batch, self._catalogue, self._states, everyone=self._everyone)

    def panel(self, events: Sequence[str], at: str) -> Iterator[Any]:
        if at not in ("start", "end"):
            raise InputError(f"a panel has states as at each year's `start` or `end`, not `{at}`.")
        catalogue = self._catalogue
        counted = [catalogue.find_event(name) for name in names_of(events)]
        states = self._states or [each for each in catalogue.variables.values() if not each.length]
        for batch in self._batches(self._names or None):
            yield life_layouts.panel(
                batch, catalogue, states, counted, everyone=self._everyone, at_end=at == "end"
            )
