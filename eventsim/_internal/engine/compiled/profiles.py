"""Profiling a compiled run: how often each event, state and table is worked on, and for how long.

The kernel counts calls and notes what it is running, and a Python thread samples that note.
"""

from __future__ import annotations

import threading
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

import numpy as np
import pandas as pd

from ...model.plan.event_plan import EXIT
from ..translator.program import Program
from ..translator.scope import EntryPoint
from .compiled_simulator import CompiledSimulator
from .image import Instance
from .program_layout import ProgramLayout

_SECONDS_BETWEEN_SAMPLES = 0.001
_KEYS, _COUNTS = ["kind", "name", "part"], ["events", "reevaluations", "actions"]
_Row = tuple[str, str, str, str]
"""A row's kind, name and part, and then the column that its count goes in."""


class Profile:
    """The counts and time samples of one program's run, which `table` summarises."""

    def __init__(self, program: Program, layout: ProgramLayout) -> None:
        self._rows = dict(_events(program))
        self._rows |= {layout.functions[entry].number: row for entry, row in _functions(program)}
        self._samples = np.zeros(len(program.plan.wiring.events) + len(layout.functions))
        self._counts, self._seconds = np.zeros(len(self._samples), np.int64), 0.0

    @contextmanager
    def watching(self, simulators: Sequence[object]) -> Iterator[None]:
        """Sample these simulators while the `with` block runs.

        Earlier samples are dropped, so that each case counts once in a run of several passes.
        """
        self._samples[:], self._seconds = 0, 0.0
        instances = [each.instance for each in simulators if isinstance(each, CompiledSimulator)]
        finished, began = threading.Event(), time.process_time()
        sampler = threading.Thread(target=self._sample, args=(instances, finished), daemon=True)
        sampler.start()
        try:
            yield
        finally:
            finished.set()
            sampler.join()
            self._seconds += time.process_time() - began
            self._counts[:] = sum(each.counts for each in instances)

    def _sample(self, instances: Sequence[Instance], finished: threading.Event) -> None:
        while not finished.wait(_SECONDS_BETWEEN_SAMPLES):
            for each in instances:
                if (running := int(each.case["running"])) >= 0:
                    self._samples[running] += 1
        self._seconds -= time.thread_time()

    def table(self) -> pd.DataFrame:
        """A row of counts and time for each part of the model, with the slowest first."""
        shares = self._samples / max(self._samples.sum(), 1)
        rows = [
            (*keys, *(self._counts[number] * (each == column) for each in _COUNTS), shares[number])
            for number, (*keys, column) in self._rows.items()
        ]
        frame = pd.DataFrame(rows, columns=[*_KEYS, *_COUNTS, "share"]).groupby(_KEYS).sum()
        frame["cpu_seconds"] = frame["share"] * self._seconds
        return frame.sort_values("share", ascending=False, kind="stable").reset_index()


def _events(program: Program) -> Iterator[tuple[int, _Row]]:
    for event in program.plan.wiring.events:
        module, _, name = event.name.rpartition(".")
        if event.number > EXIT:
            yield event.number, ("module", module, name, "events")
        else:
            yield event.number, ("engine", "engine", event.name, "actions")


def _functions(program: Program) -> Iterator[tuple[EntryPoint, _Row]]:
    watchers = {each for clock in program.plan.wiring.clocks for each in clock.routines}
    for routine, entry in program.routines.items():
        column = "reevaluations" if routine in watchers else "actions"
        yield entry, ("module", routine.module.name, routine.function.__name__, column)
    trackers = program.plan.people.trackers(tracking=program.tracking)
    for tracker, entry in zip(trackers, program.trackers, strict=True):
        yield entry, ("state", tracker.name, "", "reevaluations")
    for table, code in program.tables.items():
        if code.refresh:
            yield code.refresh, ("table", table.name, "", "reevaluations")
        counting = (entry for each in code.counting.values() for entry in (each.before, each.after))
        for entry in filter(None, (code.close, *counting)):
            yield entry, ("table", table.name, "", "actions")
