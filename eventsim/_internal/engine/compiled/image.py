"""A run's data as the kernel needs it (an `Image`), and one thread's copy of that in memory.

This is where Python calls machine code: an `Instance` lays out a `Case` struct, and passes it to
the kernel's `run_cases`.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from itertools import accumulate
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ... import limits
from ...model.plan.engine_output import RECORD
from ...model.plan.model_plan import RunFrame
from ...numerics.clocks import Clock
from ...numerics.grids import Grid, make_bands
from ...numerics.hazards import WaitTerms
from ...numerics.structs import NULL
from ...numerics.timeline import snap
from ..codegen.memory import Memory, Symbol, fields_of
from ..codegen.object_code import kernel_entry
from ..kernel import records
from ..kernel.records import Blueprint, Case, Input, Life, Queue

OWN_CASE: Any = Symbol("case")
"""Stands for the address of an instance's `Case`, which is not known until it is laid out."""
RUN_CASES = Symbol.of(0, "run_cases")


class Versions(NamedTuple):
    """A parameter that changes at `dates`: a version before the first, and one from each on.

    A version is None for a time without data.
    """

    dates: Sequence[float]
    versions: Sequence[Grid | float | None]


@dataclass(frozen=True)
class Image:
    """All the data that the kernel needs for a run. It has no model code, so it can be pickled."""

    blueprint: Blueprint
    inputs: Sequence[Any]
    """The parameter values and other data that become `Case.inputs`."""
    frame: RunFrame
    size: int
    """The length of an array of totals."""


@dataclass
class Fault(Exception):  # noqa: N818
    """The kernel gave up a case. It gives no message, only where it was when it stopped."""

    case: int
    person: int
    """The number of the person for whom code was running."""
    age: float
    event: int
    """The number of the latest event."""
    runaway: int
    """The reason, as a code of `engine_output`, or 0 if only a replay in Python can tell."""
    place: int
    """For an endless loop or a deferred case, the line's index in `ProgramLayout.places`."""


class Instance:
    """An image laid out in memory, with the working space in which one thread simulates cases.

    `addresses` says where the loaded machine code is. After a `Fault`, call `recover` before
    simulating again.
    """

    def __init__(self, image: Image, addresses: Mapping[str, int]) -> None:
        self._image, self._blueprint, self._addresses = image, image.blueprint, addresses
        self._run_cases = kernel_entry(addresses[RUN_CASES])
        blank = Memory({}).blank
        self._stop = blank(int, 1)
        self.counts = blank(int, image.blueprint.event_count + image.blueprint.function_count)
        self._lay_out(done=0)

    def recover(self, *, done: int) -> None:
        """Lay the memory out afresh after a `Fault`, and add `done` to the cases finished."""
        self._lay_out(done=self.done + done)

    def _lay_out(self, *, done: int) -> None:
        image, frame, self.memory = self._image, self._image.frame, Memory(self._addresses)
        blank: Callable[[type, int], Any] = self.memory.blank
        self._totals = blank(float, image.size).view(np.float64)
        self._history = blank(records.Record, limits.CHANGES_PER_CASE).view(RECORD)
        inputs: list[Input] = []
        case = Case(
            **vars(self._blueprint),
            seed=frame.seed,
            start=snap(frame.start),
            last_end=snap(frame.end),
            max_age=snap(frame.max_age),
            ends_with_dominant=frame.ends_with_dominant,
            inputs=inputs,
            stop=self._stop,
            totals=self._totals,
            lives=self._lives(),
            history=self._history,
            triggered=blank(int, limits.EVENTS_PER_CASE),
            queue=self._queue(),
            other_queue=self._queue(),
            row=blank(records.Timer, self._blueprint.clock_count + 1),
            wait=WaitTerms(),
            counts=self.counts,
            done=done,
        )
        # Callbacks and the case point at each other, so the case's place is settled first.
        self._address = self.memory.symbols[OWN_CASE] = self.memory.reserve(case)
        inputs += map(self._input, image.inputs)
        self.case = self.memory.view(case)

    @property
    def done(self) -> int:
        return int(self.case["done"])

    def stop(self) -> None:
        self._stop[0] = 1

    def totals(self, cases: range) -> NDArray[np.float64]:
        self._totals[:] = 0
        self.run(cases)
        totals: NDArray[np.float64] = self._totals.copy()
        return totals

    def history(self, case: int) -> NDArray[np.void]:
        self.run(range(case, case + 1))
        history: NDArray[np.void] = self._history[: self.case["records"]].copy()
        return history

    def run(self, cases: range) -> None:
        """Call the kernel, which adds these cases to the totals. Raises `Fault` if one fails."""
        if self._run_cases(self._address, cases.start, cases.stop, cases.step):
            raise self._fault()

    def _fault(self) -> Fault:
        case = self.case
        person = max(int(case["actor"]) - int(case["lives"]), 0) // (8 * len(fields_of(Life)))
        age = case["time"] - self._rows[person, records.BORN]
        rest = (int(case[name]) for name in ("event", "runaway", "runaway_place"))
        return Fault(int(case["number"]), person, float(age), *rest)

    def _input(self, value: Any) -> Input:
        if isinstance(value, Versions):
            found = [0.0 if e is None else float(self._input(e).address) for e in value.versions]
            return Input(-self.memory.address(Grid(found, [make_bands(value.dates, 1, time=True)])))
        if isinstance(value, float):
            return Input(self.memory.address(Grid([value], NULL)), value)
        return Input(self.memory.address(value))

    def _for_everyone(self, kind: type, count: int) -> Any:
        return self.memory.blank(kind, count * limits.PEOPLE_PER_CASE)

    def _lives(self) -> Any:
        """A `Life` for everyone whom a case may have, each pointing into its own row of memory."""
        lives, blueprint = self._for_everyone(Life, 1), self._blueprint
        fields = dict(
            zip(fields_of(Life), lives.reshape(limits.PEOPLE_PER_CASE, -1).T, strict=True)
        )
        fields["number"][:] = numbers = np.arange(limits.PEOPLE_PER_CASE)
        words = {
            "values": blueprint.slot_count,
            "stale": blueprint.words,
            "reads": blueprint.ranks,
            "occurrences": blueprint.event_count,
            "clocks": blueprint.clock_count * len(fields_of(Clock)),
            "stays": blueprint.stay_count * len(fields_of(records.Stay)),
        }
        width = sum(words.values())
        self._rows = self._for_everyone(float, width).view(np.float64).reshape(-1, width)
        for name, start in zip(words, accumulate(words.values(), initial=0), strict=False):
            fields[name][:] = self.memory.address(self._rows) + 8 * (numbers * width + start)
        return lives

    def _queue(self) -> Queue:
        ranks = self._blueprint.ranks
        timers = self._for_everyone(records.Timer, ranks + 1)
        return Queue(timers, self._for_everyone(int, ranks))
