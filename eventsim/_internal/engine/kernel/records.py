"""The kernel's data: a model as arrays of function addresses, and the state of a case.

Each class is a `Struct`: a dataclass in Python, and a row of eight-byte fields in machine code.
`compiled.program_layout` fills in the `Blueprint` and its parts, and `compiled.image` makes a
`Case` for each thread. An array has no length of its own, so a count goes beside it, and a flag is
an `int`.
"""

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
"""The slots of the built-in states, which are the same in every model."""
NEW, PAST, JOINING, LIVING, LEAVING, GONE = STAGES = range(6)
"""A person's stage: not started yet, living their past as a candidate of `recruit`, recruited but
not yet admitted, being simulated, in their final event or exit, or out of the simulation."""
TO_ENTRY, TO_BIRTH, TO_DATE = range(3)
"""The time that a total is discounted to: the person's entry, their birth, or a fixed date."""


WOKEN, ANYTHING, SEEN_BY_OTHERS, STATE_BITS = 1, 2, 4, range(3, 63)
"""The bits of `Life.reads` and `Life.changed`. A stale watcher is skipped unless the two share one.
WOKEN forces the refresh of one watcher, and ANYTHING, which every watcher has, of all. STATE_BITS
are the positions of the states' own bits. For SEEN_BY_OTHERS, see `Blueprint.watched`."""


class Action(Struct):
    """A module's function that may change states, with the key of its stream of random numbers."""

    function: Function
    stream: int


class SumSpec(Struct):
    """The settings of one of a table's totals, which are kept as data and not in its code."""

    age: Bands
    """The table's age bands. A table without ages has a single band, and likewise for `year`."""
    year: Bands
    years: int
    """Whether the total adds up years of exposure, as opposed to entries into a cell."""
    discount: float
    """The continuous rate of discount, or 0."""
    discount_to: int
    """TO_ENTRY, TO_BIRTH, or TO_DATE for `discount_date`."""
    discount_date: float
    moment: float
    """When a headcount is taken: a date or, if `from_birth`, an age."""
    from_birth: int
    repeats: int
    """Whether a headcount is taken every year."""
    once_a_cell: int
    """Whether the total is a plain yearly headcount, in a table by single years and not by age."""


class TableCall(Struct):
    """One of a table's compiled functions, which takes a person and their `Stay` in the table."""

    function: Function
    stay: int
    """The index in `Life.stays` of the table's first `Stay`."""
    everyone: int
    """Whether the table counts all the people of a case, and not only the dominant person."""


class EventSpec(Struct):
    """What the kernel does when one event happens."""

    final: int
    """Whether the person leaves the simulation after the event."""
    fatal: int
    """Whether the person dies in the event."""
    actions: Pointer[Action]
    action_count: int
    before: Pointer[TableCall]
    """The tables' functions that count the event before its actions run. `after` has the rest."""
    before_count: int
    after: Pointer[TableCall]
    after_count: int
    counts_everyone: int
    """Whether any table that counts the event includes others than the dominant person."""


class ClockSpec(Struct):
    """How to work out one clock's wait: an event's own, or one that a module `adds` to it."""

    first: Function
    """The event's own waiting time function, which leaves its answer in `Case.wait`."""
    more: Pointer[Function]
    """The functions that follow unless the wait is `never()`: the event's relative risks, or else
    an addition's own wait."""
    more_count: int
    event: int
    """The index in `Blueprint.events` of the event that the clock sets off."""
    final: int
    """A copy of that event's `final`."""
    stream: int
    """The key of the clock's stream of random numbers."""


class LinkSpec(Struct):
    """A link from one person to another, such as `mother` or `partner`."""

    slot: int
    """The slot that holds the other person's number, or -1 for nobody."""
    mutual: int
    """Whether the other person's link points back."""
    gatherers: Pointer[int]
    """The slots of the link's inverses, such as `children`, which count who points at a person."""
    gatherer_count: int


class Linked(Struct):
    """One entry of a unit's linkage: a slot or other number that depends on the whole model."""

    at: Final[int]


class Stay(Struct):
    """A person's present cell in a table, and the amounts that they are adding to it.

    A table has a `Stay` for each total that follows people over time, and at least one. Only
    `column` and `amount` are used in those after the first.
    """

    cell: int
    """The cell's offset in the table's totals, without age and year. -1 if not in the table."""
    since: float
    """When the stay began."""
    band: int
    """The band of age or year in which the stay began, if the table has just one time axis."""
    expires: float
    """When the table must next be refreshed for this person, even if no state changes."""
    column: int
    """The column to add to, if the total is a histogram."""
    amount: float
    """The weighted amount to add for each year, entry or headcount. A headcount of a running time,
    such as age, keeps its next date here instead."""


class Life(Struct):
    """One person of a case: their states, and their trackers, clocks and tables (watchers)."""

    values: Final[Pointer[float]]
    """The person's states, by slot."""
    stale: Final[Pointer[int]]
    """A bit for each watcher, by rank, which is set if the watcher may need a refresh."""
    reads: Final[Pointer[int]]
    """For each watcher, the bits of the states that it read last time, on anyone."""
    clocks: Final[Pointer[Clock]]
    stays: Final[Pointer[Stay]]
    occurrences: Final[Pointer[int]]
    """How often each event with actions has happened to the person, so that each draws afresh."""
    number: Final[int]
    """The person's index in `Case.lives`. The dominant person's is 0."""
    place: int = 0
    """The person's key for random numbers, a hash of who added them and in which action."""
    stage: int = NEW
    entry: float = 0.0
    """When the person joined the case."""
    leaves: float = 0.0
    """When the person will be censored, at the maximum age or the end of the case."""
    observers: int = 0
    """Bit n is set if someone whose number is n modulo 64 has watched this person's states."""
    changed: int = 0
    """The bits of the states that have changed since the person's watchers were refreshed."""


class Record(Struct):
    """One line of a tracked case's history, laid out as `engine_output.RECORD`."""

    time: float
    person: int
    what: int
    value: float


class Timer(Struct):
    """An entry in the event queue: when a watcher is due. `queue.FIRES` explains the `key`."""

    time: float
    key: int


class Queue(Struct):
    """A binary heap of `size` timers, with the earliest at index 1."""

    timers: Final[Pointer[Timer]]
    positions: Final[Pointer[int]]
    """For each person and rank, the timer's index in the heap, or 0 if there is no timer."""
    size: int = 0


class Input(Struct):
    """One of a run's inputs: a parameter, a table's bands, a `SumSpec` or a callback."""

    address: Final[int]
    """Where the input is in memory. For a parameter that changes at dates, this is minus the
    address of a grid of its versions' addresses."""
    number: Final[float] = math.nan
    """The value of a parameter that is one number at all times, and otherwise NaN."""


class Blueprint(Struct):
    """The model's fixed layout: state slots, events and watchers. Shared by all runs of a program.

    Each person has a watcher for each tracker, clock and table that follows people over time. A
    watcher's rank is its index among them: trackers come first; then the clocks, in the order that
    breaks ties; then the person's exit; then the tables. A *mask* has a bit for each rank. In a
    fused program, every field here is a constant.
    """

    tracking: Final[int]
    """Whether the program records histories instead of filling tables."""
    profiling: Final[int]
    """Whether to keep `Case.counts` and `Case.running` up to date."""
    alone: Final[int]
    """Whether every case has one person, because no module creates or recruits anyone."""
    defaults: Final[Pointer[float]]
    """A new person's states, by slot."""
    slot_count: Final[int]
    starts: Final[Pointer[Action]]
    """The actions that run when a person starts."""
    start_count: Final[int]
    events: Final[Pointer[EventSpec]]
    event_count: Final[int]
    trackers: Final[Pointer[Function]]
    """The function that updates each tracker, such as a spell or a count."""
    clock_specs: Final[Pointer[ClockSpec]]
    clock_count: Final[int]
    refreshes: Final[Pointer[TableCall]]
    """For each table that follows people over time, the function that begins a new stay."""
    closes: Final[Pointer[TableCall]]
    """For each such table, the function that adds a finished stay to the totals."""
    table_count: Final[int]
    """How many tables follow people over time, as opposed to only counting events."""
    stay_count: Final[int]
    """The length of `Life.stays`."""
    links: Final[Pointer[LinkSpec]]
    ranks: Final[int]
    """How many ranks each person has: one for each watcher, and one for their exit."""
    words: Final[int]
    """How many 64-bit words a mask takes."""
    first_clock: Final[int]
    """The rank of the first clock, which is also the number of trackers."""
    exit_rank: Final[int]
    """The rank of the timer at which a person is censored."""
    all_watchers: Final[Pointer[int]]
    """A mask of every watcher."""
    awake: Final[Pointer[int]]
    """For each stage of a person, two masks of the clocks and tables that are active then: the
    first for anyone but the dominant person, and the second for the dominant person."""
    watched: Final[Pointer[int]]
    """For each slot, its state's bit if any watcher reads it, and otherwise 0. `SEEN_BY_OTHERS` is
    added if another person's watcher may read it."""
    own_watchers: Final[Pointer[int]]
    """For each slot, a mask of the watchers that may read it on their own person."""
    other_watchers: Final[Pointer[int]]
    """For each slot, a mask of the watchers that may read it on another person."""
    recruit: Final[Function]
    """The kernel's `loop.recruit`, which units call by address."""
    function_count: Final[int]
    """How many functions of the units the kernel can call."""
    compact: Final[int]
    """Whether the program is fused, and so small that its watchers are written out one by one."""


class Case(Blueprint):
    """All that one thread needs: the blueprint, the run's settings, and the case being simulated.

    One is used for case after case. Translated code knows it as `c`.
    """

    seed: Final[int]
    start: Final[float]
    """The time at which a case starts, unless the dominant person's `begin` chooses another."""
    last_end: Final[float]
    """The scenario's end, which no case outlasts."""
    max_age: Final[float]
    ends_with_dominant: Final[int]
    """Whether a case ends when its dominant person leaves."""
    inputs: Final[Pointer[Input]]
    stop: Final[Pointer[int]]
    """A flag that another thread sets to stop the run after the present case."""

    totals: Final[Pointer[float]]
    """The run's counters, then every table's totals."""
    lives: Final[Pointer[Life]]
    history: Pointer[Record]
    triggered: Pointer[int]
    """The events that actions have triggered, each as `event * PEOPLE_PER_CASE + person`."""
    queue: Queue
    other_queue: Queue
    """A spare queue, swapped with `queue` while a candidate of `recruit` lives their past."""
    row: Final[Pointer[Timer]]
    """The timers of the clocks and the exit, if the program is `compact` and `alone`."""
    wait: Final[WaitTerms]
    """The wait that a clock's functions are working out."""
    counts: Final[Pointer[int]]
    """For a profile: how often each event has happened, then each function has been called."""

    number: int = 0
    """The number of the case being simulated."""
    done: int = 0
    """How many cases this thread has finished."""
    time: float = 0.0
    end: float = 0.0
    """When this case ends: `last_end`, or earlier if it ends with its dominant person."""
    population: int = 0
    """How many people the case has had so far."""
    admitted: int = 0
    """How many of the case's people have been started. `greeted` counts their entry events."""
    greeted: int = 0
    candidate: int = -1
    """The number of the person who is living their past for `recruit`, or -1."""
    records: int = 0
    """How many lines of `history` are filled."""
    first_stale: int = limits.PEOPLE_PER_CASE
    """The lowest number of anyone with a stale watcher. `last_stale` is the highest, or -1."""
    last_stale: int = -1
    next_trigger: int = 0
    """The index in `triggered` of the next event to happen. The list ends at `trigger_count`."""
    trigger_count: int = 0
    event_total: int = 0
    """How many events the case has had, apart from entries and exits."""
    steps: int = 0
    """How many events and wake-ups the case has had. `steps_now` counts those at this instant."""
    steps_now: int = 0

    actor: Life = NULL
    """The person for whom a module's function is running."""
    seeker: Life = NULL
    """The person who called `recruit`."""
    event: int = 0
    """The number of the latest event, for an error message."""
    expires: float = math.inf
    """When the answer of the watcher being refreshed will lapse. Infinite between refreshes."""
    reads: int = 0
    """The bits of the states that the watcher being refreshed has read so far."""
    stream: int = 0
    """The key of the running action's stream of random numbers."""
    occurrence: int = 0
    """How often the present event had happened to the actor before."""
    draws: int = 0
    """How many random numbers the running action has drawn."""
    newcomers: int = 0
    """How many people the running action has created or recruited."""
    runaway: int = 0
    """Why the case was given up, as a code of `engine_output`, or 0 if only a replay can tell."""
    runaway_place: int = 0
    """The index in `ProgramLayout.places` of the line that looped endlessly or deferred."""
    running: int = -1
    """For a profile: the index in `counts` of the event or function that is using the time."""
