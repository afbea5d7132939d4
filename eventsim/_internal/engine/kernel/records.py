"""The kernel's data: a model as tables of function addresses, and the state of a case."""

from __future__ import annotations

import math
from typing import Final

from ... import limits
from ...model.plan.people_plan import PeoplePlan
from ...numerics.clocks import Clock
from ...numerics.grids import Bands
from ...numerics.hazards import WaitTerms
from ...numerics.structs import NULL, Function, Pointer, Struct

_built_in = PeoplePlan([])
WEIGHT, BORN, ALIVE, DOMINANT, IN_PAST, CASE = map(
    _built_in.slot, ("weight", "born", "alive", "dominant", "in_past", "case")
)
NEW, PAST, JOINING, LIVING, LEAVING, GONE = STAGES = range(6)
TO_ENTRY, TO_BIRTH, TO_DATE = range(3)


WOKEN, ANYTHING, SEEN_BY_OTHERS, STATE_BITS = 1, 2, 4, range(3, 63)
"""A stale watcher is skipped unless its `reads` share a bit with its person's `changed`."""


class Action(Struct):
    function: Function
    stream: int


class SumSpec(Struct):
    """What a table's total needs beyond its own code."""

    age: Bands
    year: Bands
    years: int
    """Whether it adds up years, not entries."""
    discount: float
    discount_to: int
    discount_date: float
    moment: float
    from_birth: int
    repeats: int
    once_a_cell: int
    """Whether it is a plain yearly headcount, in a table by single years and not by age."""


class TableCall(Struct):
    """One of a table's functions, which takes a person and their `Stay` in the table."""

    function: Function
    stay: int
    everyone: int


class EventSpec(Struct):
    final: int
    fatal: int
    actions: Pointer[Action]
    action_count: int
    before: Pointer[TableCall]
    before_count: int
    after: Pointer[TableCall]
    after_count: int
    counts_everyone: int
    """Whether any of those tables is of more than dominant people."""


class ClockSpec(Struct):
    first: Function
    """Works out `Case.wait`."""
    more: Pointer[Function]
    """Unless that is `never()`, these follow: its multipliers, or else an addition's own wait."""
    more_count: int
    event: int
    final: int
    stream: int


class LinkSpec(Struct):
    slot: int
    mutual: int
    gatherers: Pointer[int]
    gatherer_count: int


class Linked(Struct):
    """A slot or other number in a unit's linkage."""

    at: Final[int]


class Stay(Struct):
    """A person's place in a table. Further stays follow, for their `column` and `amount` alone."""

    cell: int
    since: float
    band: int
    expires: float
    column: int
    amount: float


class Life(Struct):
    values: Final[Pointer[float]]
    stale: Final[Pointer[int]]
    reads: Final[Pointer[int]]
    """For each watcher, the bits of the states that it read last time, on anyone."""
    clocks: Final[Pointer[Clock]]
    stays: Final[Pointer[Stay]]
    occurrences: Final[Pointer[int]]
    number: Final[int]
    place: int = 0
    stage: int = NEW
    entry: float = 0.0
    leaves: float = 0.0
    observers: int = 0
    """Bit n is set if someone whose number is n modulo 64 has watched this person's states."""
    changed: int = 0
    """The bits of the states that have changed since the watchers were refreshed."""


class Record(Struct):
    time: float
    person: int
    what: int
    value: float


class Timer(Struct):
    time: float
    key: int


class Queue(Struct):
    """A binary heap, from index 1. `positions` finds each person's timer for each rank."""

    timers: Final[Pointer[Timer]]
    positions: Final[Pointer[int]]
    size: int = 0


class Input(Struct):
    """Where a parameter, a table's bands or a callback is in this run."""

    address: Final[int]
    """A negative one is that of a dated parameter: a grid of its versions' addresses."""
    number: Final[float] = math.nan
    """The value of a parameter that is one number at all times."""


class Blueprint(Struct):
    """What is the same in every run of a program. Once that is fused, all of this is constant.

    Each person has a watcher for each tracker, clock and table. A watcher's rank is its bit in
    `Life.stale`: trackers come first; then the clocks, in the order that
    breaks ties; then the person's exit; then the tables.
    """

    tracking: Final[int]
    profiling: Final[int]
    alone: Final[int]
    """Whether no module creates or recruits anyone."""
    defaults: Final[Pointer[float]]
    slot_count: Final[int]
    starts: Final[Pointer[Action]]
    start_count: Final[int]
    events: Final[Pointer[EventSpec]]
    event_count: Final[int]
    trackers: Final[Pointer[Function]]
    clock_specs: Final[Pointer[ClockSpec]]
    clock_count: Final[int]
    refreshes: Final[Pointer[TableCall]]
    closes: Final[Pointer[TableCall]]
    table_count: Final[int]
    """How many tables follow people from moment to moment."""
    stay_count: Final[int]
    links: Final[Pointer[LinkSpec]]
    ranks: Final[int]
    words: Final[int]
    first_clock: Final[int]
    exit_rank: Final[int]
    all_watchers: Final[Pointer[int]]
    awake: Final[Pointer[int]]
    """For each stage, the clocks and tables that follow a relative, then a dominant person."""
    watched: Final[Pointer[int]]
    """For each slot, its state's bit if anything reads it, and otherwise 0. `SEEN_BY_OTHERS` is
    added if someone else's watcher may."""
    own_watchers: Final[Pointer[int]]
    """For each slot, the ranks that read it on their own person."""
    other_watchers: Final[Pointer[int]]
    recruit: Final[Function]
    function_count: Final[int]
    compact: Final[int]
    """Whether it is fused, and so small that its watchers are best written out one by one."""


class Case(Blueprint):
    """Everything that one thread needs."""

    seed: Final[int]
    start: Final[float]
    last_end: Final[float]
    max_age: Final[float]
    ends_with_dominant: Final[int]
    inputs: Final[Pointer[Input]]
    stop: Final[Pointer[int]]

    totals: Final[Pointer[float]]
    lives: Final[Pointer[Life]]
    history: Pointer[Record]
    triggered: Pointer[int]
    queue: Queue
    other_queue: Queue
    row: Final[Pointer[Timer]]
    wait: Final[WaitTerms]
    counts: Final[Pointer[int]]
    """For a profile: how often each event has happened, then each function has been called."""

    number: int = 0
    done: int = 0
    time: float = 0.0
    end: float = 0.0
    population: int = 0
    admitted: int = 0
    greeted: int = 0
    candidate: int = -1
    records: int = 0
    first_stale: int = limits.PEOPLE_PER_CASE
    last_stale: int = -1
    next_trigger: int = 0
    trigger_count: int = 0
    event_total: int = 0
    steps: int = 0
    steps_now: int = 0

    actor: Life = NULL
    seeker: Life = NULL
    event: int = 0
    expires: float = math.inf
    """When the wait being worked out takes its next step. It is infinite between waits."""
    reads: int = 0
    """The bits of the states that it has read so far."""
    stream: int = 0
    occurrence: int = 0
    draws: int = 0
    newcomers: int = 0
    runaway: int = 0
    runaway_place: int = 0
    running: int = -1
    """For a profile: the place in `counts` of what the work now being done follows from."""
