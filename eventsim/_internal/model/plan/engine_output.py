"""What either engine gives back, and the messages with which both stop a case that runs away."""

from __future__ import annotations

from typing import NamedTuple, Protocol

import numpy as np
from numpy.typing import NDArray

from ... import limits

REPLICATES = 32
"""The number of groups of cases behind a standard error. Case i is usually in group i mod 32."""
CASES, WEIGHT, PEOPLE, EVENTS, RECRUITS, INEXACT_RECRUITS, OUTLIVED = range(7)
"""The positions of the `COUNTERS` in an array of totals."""
COUNTERS = ("cases", "weight", "people", "events", "recruits", "inexact_recruits", "at_max_age")
"""The names of the counts that begin an array of totals. Each table's totals follow, in order."""

RECORD = np.dtype([("time", "f8"), ("person", "i8"), ("what", "i8"), ("value", "f8")])
"""One record of a tracked case's history: a change of state, a person's start, or an event.

`what` is the state's slot in the person's row, `STARTED`, or `STARTED - 1 - n` for event number n.
"""
STARTED = -1

TOO_MANY_PEOPLE, TOO_MANY_EVENTS, STUCK, TOO_MANY_CHANGES, RESTLESS, ENDLESS_LOOP = range(1, 7)
DEFERRED = 7
"""The fault code with which compiled code leaves a case to the Python engine. It is no mistake."""
RUNAWAYS = {
    TOO_MANY_PEOPLE: f"the case has more than {limits.PEOPLE_PER_CASE:,} people. Limit the "
    "generations, for example by letting only dominant people have children.",
    TOO_MANY_EVENTS: f"the case has more than {limits.EVENTS_PER_CASE:,} events. Look for a "
    "hazard that is far too high, or set `end`.",
    STUCK: "events keep happening without time passing. An event with a zero wait must change "
    "the state that makes it due.",
    TOO_MANY_CHANGES: f"the case has more than {limits.CHANGES_PER_CASE:,} changes of state.",
    RESTLESS: "spells, counts or occurrences keep changing each other. Break the circle.",
    ENDLESS_LOOP: f"a `while` loop ran {limits.WHILE_LOOP_ROUNDS:,} times. Check its condition.",
}
"""The message for each fault code that means a case has passed one of the limits."""
TRACKER_UPDATES = 100_000
"""The most updates of spells and counts that one event may set off, before the fault `RESTLESS`."""


class Simulator(Protocol):
    """Either engine, loaded with a model and ready to simulate cases. Each thread needs its own."""

    @property
    def done(self) -> int:
        """The number of cases finished so far. Another thread may read this."""

    def stop(self) -> None:
        """Give up after the current case. Another thread may call this."""

    def totals(self, cases: range) -> NDArray[np.float64]:
        """Simulate `cases` in order, and give one array of their summed counters and totals."""

    def history(self, case: int) -> NDArray[np.void]:
        """Simulate one case, and give its history as an array of `RECORD`."""


def totals_of(simulator: Simulator, cases: range, by_case: bool) -> NDArray[np.float64]:
    """Simulate `cases`, and give their summed totals or, with `by_case`, a row for each case."""
    if by_case:
        return np.array([simulator.totals(range(case, case + 1)) for case in cases])
    return simulator.totals(cases)


class PopulationScale(NamedTuple):
    """How a run's totals are scaled: by `people`, over the counter at `basis` (CASES or WEIGHT)."""

    people: float
    basis: int
