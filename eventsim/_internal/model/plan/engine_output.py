"""What either engine gives back, and what both say when a case runs away."""

from __future__ import annotations

from typing import NamedTuple, Protocol

import numpy as np
from numpy.typing import NDArray

from ... import limits

REPLICATES = 32
"""Case i belongs to replicate i mod 32."""
CASES, WEIGHT, PEOPLE, EVENTS, RECRUITS, INEXACT_RECRUITS, OUTLIVED = range(7)
COUNTERS = ("cases", "weight", "people", "events", "recruits", "inexact_recruits", "at_max_age")
"""The first numbers of an array of totals. Each table's follow, in the model's order."""

RECORD = np.dtype([("time", "f8"), ("person", "i8"), ("what", "i8"), ("value", "f8")])
"""A line of a case's history. `what` is a state's slot, STARTED, or `STARTED - 1 - event`."""
STARTED = -1

TOO_MANY_PEOPLE, TOO_MANY_EVENTS, STUCK, TOO_MANY_CHANGES, RESTLESS, ENDLESS_LOOP = range(1, 7)
DEFERRED = 7
"""No mistake: compiled code has left the case to the Python engine."""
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
TRACKER_UPDATES = 100_000
"""How often one event may set off updates of spells and counts, before they are RESTLESS."""


class Simulator(Protocol):
    """An engine, ready to run. Each thread needs its own."""

    @property
    def done(self) -> int:
        """Cases finished so far. Another thread may read this."""

    def stop(self) -> None:
        """Give up after the current case. Another thread may call this."""

    def totals(self, cases: range) -> NDArray[np.float64]:
        """Simulate `cases` in order, and add them up."""

    def history(self, case: int) -> NDArray[np.void]:
        """Simulate one case, and give its records."""


def totals_of(simulator: Simulator, cases: range, by_case: bool) -> NDArray[np.float64]:
    """Added up, or else a row for each case."""
    if by_case:
        return np.array([simulator.totals(range(case, case + 1)) for case in cases])
    return simulator.totals(cases)


class PopulationScale(NamedTuple):
    """Totals are multiplied by `people`, over the total at `basis`: CASES or WEIGHT."""

    people: float
    basis: int
