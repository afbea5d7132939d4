"""The compiled engine's event loop, which simulates case after case, earliest event first.

`compiled.image` calls `run_cases`. An event is counted in tables, its actions run, any new people
are started, and the watchers that it made stale are refreshed. The Python engine's twin is
`python.case_loop`, which must do the same things in the same order.
"""

from __future__ import annotations

import math

from ... import limits
from ...model.plan import engine_output
from ...model.plan.event_plan import ENTRY, EXIT
from ...numerics import clocks
from ...numerics.hazards import NEVER
from ...numerics.streams import stream_key
from ...numerics.structs import Function, Pointer, apart, for_each, unrolled
from ...numerics.timeline import TICK
from .assignments import log, make_all_stale, make_stale, store
from .machine import enter, poll
from .new_people import add_person, next_place
from .queue import FIRES, cancel, clear, earliest, person_of, rank_of
from .records import (
    ALIVE,
    ANYTHING,
    BORN,
    GONE,
    IN_PAST,
    JOINING,
    LEAVING,
    LIVING,
    NEW,
    PAST,
    WEIGHT,
    Action,
    Case,
    Life,
    Linked,
    TableCall,
)
from .watchers import note, schedule, settle

_PREPARE_STREAM = stream_key("prepare")


def run_cases(case: Case, first: int, stop: int, step: int) -> float:
    """Simulate the cases in `range(first, stop, step)`. Python enters the kernel only here."""
    clear(case)
    note(case, ENTRY, 0)
    for number in range(first, stop, step):
        if poll(case.stop):
            break
        case.number = number
        _run_case(case)
        case.done += 1
    case.running = -1
    return 0.0


def _run_case(case: Case) -> None:
    case.time = case.start
    case.end = case.last_end
    case.population = case.admitted = case.greeted = 0
    case.records = 0
    case.steps = case.steps_now = case.event_total = 0
    dominant = add_person(case, 0, 1.0)
    _admit(case)
    case.totals[engine_output.CASES] += 1.0
    case.totals[engine_output.WEIGHT] += dominant.values[WEIGHT]
    if case.time > case.end:
        clear(case)
        case.records = case.next_trigger = case.trigger_count = 0
        case.last_stale = -1
        return
    _advance(case, math.inf)
    case.totals[engine_output.PEOPLE] += case.population
    case.totals[engine_output.EVENTS] += case.event_total


@apart
def _advance(case: Case, until: float) -> None:
    """Run every event before `until`, and every wake-up up to and including it.

    New people's entries come first, then triggered events, and then the queue.
    """
    first_trigger = case.next_trigger
    settle(case)
    while True:
        if case.greeted < case.admitted and case.candidate < 0:
            life, event = case.lives[case.greeted], ENTRY
            case.greeted += 1
        elif case.next_trigger < case.trigger_count:
            event, number = divmod(case.triggered[case.next_trigger], limits.PEOPLE_PER_CASE)
            case.next_trigger += 1
            life = case.lives[number]
            if life.stage != LIVING and (life.stage != PAST or case.events[event].final):
                continue
        else:
            case.next_trigger = case.trigger_count = first_trigger
            time, key = earliest(case)
            if time >= until and (time > until or key >= FIRES or time == math.inf):
                return
            if time > case.time:
                case.time = time
                case.steps_now = 0
            if key < FIRES:
                _wake(case)
                continue
            life, rank, event = case.lives[person_of(key)], rank_of(key), EXIT
            if rank != case.exit_rank:
                # Its timer stays until the clock is refreshed, or the person has left.
                clocks.fire(life.clocks[rank - case.first_clock])
                spec = case.clock_specs[rank - case.first_clock]
                event = spec.event
                if not spec.final:
                    make_stale(case, life, rank)
        while event >= 0:
            event = _happen(case, life, event)


@apart
def _wake(case: Case) -> None:
    """Refresh every watcher whose answer expires now, ahead of this instant's events."""
    _step(case)
    time, key = earliest(case)
    while time == case.time and key < FIRES:
        cancel(case, person_of(key), rank_of(key))
        make_stale(case, case.lives[person_of(key)], rank_of(key))
        time, key = earliest(case)
    settle(case)


def _step(case: Case) -> None:
    """Count an event or a wake-up, and fail if there are too many in the case or at one instant."""
    case.steps += 1
    case.steps_now += 1
    if case.steps_now > limits.EVENTS_PER_PERSON_AND_INSTANT * case.population:
        raise RuntimeError
    if case.steps > limits.EVENTS_PER_CASE:
        case.runaway = engine_output.TOO_MANY_EVENTS
        raise RuntimeError


@for_each("event_count")
def _happen(case: Case, life: Life, number: int) -> int:
    """Make an event happen. Gives the event that must follow at once, which is EXIT, or else -1."""
    event = case.events[number]
    case.actor = life
    case.event = number
    note(case, number, 1)
    _step(case)
    case.event_total += number > EXIT
    if case.tracking:
        log(case, life, engine_output.STARTED - 1 - number, 0.0)
    censored = number == EXIT and life.stage == LIVING
    counted = life.number == 0 or event.counts_everyone
    if counted:
        _count(case, life, event.before, event.before_count)
    if event.final or censored:
        life.stage = LEAVING
        if event.fatal or (censored and case.time < case.end):
            case.totals[engine_output.OUTLIVED] += censored
            store(case, life, ALIVE, 0.0)
    if event.action_count:
        life.occurrences[number] += 1
        _act(case, life, event.actions, event.action_count, life.occurrences[number] - 1)
    if counted:
        _count(case, life, event.after, event.after_count)
    if case.admitted < case.population and case.candidate < 0:
        _admit(case)
    if case.last_stale >= 0:
        settle(case)
    if number == EXIT:
        _leave(case, life, censored)
    return EXIT if event.final else -1


@unrolled
def _count(case: Case, life: Life, tables: Pointer[TableCall], count: int) -> None:
    for i in range(count):
        if life.number == 0 or (tables[i].everyone and life.stage != PAST):
            note(case, tables[i].function.number, 1)
            enter(case, tables[i].function, life, life.stays[tables[i].stay])


@unrolled
def _act(case: Case, life: Life, actions: Pointer[Action], count: int, occurrence: int) -> None:
    for i in range(count):
        _start_task(case, life, actions[i].stream, occurrence)
        note(case, actions[i].function.number, 1)
        enter(case, actions[i].function, life)


def _start_task(case: Case, life: Life, stream: int, occurrence: int) -> None:
    case.actor = life
    case.stream = stream
    case.occurrence = occurrence
    case.draws = case.newcomers = 0


@apart
def _leave(case: Case, life: Life, censored: int) -> None:
    # The censored are still present, for a headcount, at the instant when they leave.
    _close_stays(case, life, TICK if censored else 0.0)
    life.stage = GONE
    if case.population == 1:
        clear(case)
        return
    for rank in range(case.ranks):
        cancel(case, life.number, rank)
    if life.number == 0 and case.ends_with_dominant:
        case.end = case.time
        for number in range(case.population):
            other = case.lives[number]
            if other.stage == LIVING:
                other.leaves = case.time
                schedule(case, other, case.exit_rank, case.time, 1)


@unrolled
def _close_stays(case: Case, life: Life, grace: float) -> None:
    for i in range(case.table_count):
        stay = life.stays[case.closes[i].stay]
        if stay.cell >= 0:
            note(case, case.closes[i].function.number, 1)
            enter(case, case.closes[i].function, life, stay, grace)


@apart
def _admit(case: Case) -> None:
    """Bring into the simulation the people who have been added to the case since the last call."""
    while case.admitted < case.population:
        life = case.lives[case.admitted]
        case.admitted += 1
        if life.stage == NEW:
            _start(case, life, -math.inf)
        else:
            for i in range(case.clock_count):
                schedule(case, life, case.first_clock + i, life.clocks[i].due, life.clocks[i].fires)
        life.stage = LIVING
        life.entry = case.time
        life.changed = ANYTHING
        make_all_stale(case, life, case.all_watchers)
        schedule(case, life, case.exit_rank, life.leaves, 1)


@apart
def _start(case: Case, life: Life, joins: float) -> None:
    """Run a new person's `starts` actions, and reset their clocks and stays.

    A candidate of `recruit` does not leave before the time `joins`.
    """
    _act(case, life, case.starts, case.start_count, 0)
    if case.candidate >= 0:
        case.time = life.values[BORN]
    life.leaves = max(min(life.values[BORN] + case.max_age, case.end), case.time, joins)
    own, occurrences = life.clocks, life.occurrences
    for i in range(case.clock_count):
        clock = own[i]
        clock.kind = NEVER
        clock.due = clock.expires = math.inf
        clock.last = -math.inf
        clock.budget = -1.0
        clock.fires = clock.draws = 0
    for i in range(case.table_count):
        stay = life.stays[case.closes[i].stay]
        stay.cell = -1
        stay.expires = math.inf
    for i in range(case.event_count):
        occurrences[i] = 0
    if case.tracking:
        log(case, life, engine_output.STARTED, 0.0)
        for slot in range(case.slot_count):
            log(case, life, slot, life.values[slot])


def recruit(
    case: Case, linkage: Linked, seeker: Life, prepare: Function, measure: Function, tries: int
) -> float:
    """Add a person with a past, and give their number. See `Person.recruit`.

    Units call this by address, so it takes a `linkage` as their own functions do, but ignores it.
    """
    if case.candidate >= 0 or tries < 1:
        raise RuntimeError
    case.seeker = seeker
    best, least, mark, attempt = 0, math.inf, case.records, 0
    for attempt in range(tries):
        if attempt:
            _reject(case, mark)
        distance = _try(case, prepare, measure, attempt)
        if distance < least:
            best, least = attempt, distance
        if distance <= 0.0:
            break
    if best != attempt:
        _reject(case, mark)
        _try(case, prepare, measure, best)
    case.totals[engine_output.RECRUITS] += 1.0
    case.totals[engine_output.INEXACT_RECRUITS] += least > 0.0
    case.newcomers += 1
    life = case.lives[case.population - 1]
    life.stage = JOINING
    store(case, life, IN_PAST, 0.0)
    return life.number


def _reject(case: Case, mark: int) -> None:
    case.population -= 1
    case.records = mark


@apart
def _try(case: Case, prepare: Function, measure: Function, attempt: int) -> float:
    """Simulate a candidate from birth to the present, and give their distance from what is wanted.

    The rest of the case stands still meanwhile.
    """
    life = add_person(case, next_place(case, attempt), case.seeker.values[WEIGHT])
    task = (case.actor, case.stream, case.occurrence, case.draws, case.newcomers)
    progress = (case.first_stale, case.last_stale, case.next_trigger)
    now, steps_now = case.time, case.steps_now
    case.queue, case.other_queue = case.other_queue, case.queue
    case.candidate = life.number
    case.first_stale = case.last_stale = life.number
    case.next_trigger = case.trigger_count
    _step(case)
    store(case, life, IN_PAST, 1.0)
    _start_task(case, life, _PREPARE_STREAM, 0)
    enter(case, prepare, life)
    case.time = life.values[BORN]
    _start(case, life, now)
    life.stage = PAST
    life.changed = ANYTHING
    make_all_stale(case, life, case.all_watchers)
    _advance(case, now)
    case.time = now
    distance = enter(case, measure, life)
    if not distance >= 0.0:
        raise RuntimeError
    clear(case)
    case.queue, case.other_queue = case.other_queue, case.queue
    case.candidate = -1
    case.steps_now = steps_now
    case.actor, case.stream, case.occurrence, case.draws, case.newcomers = task
    case.first_stale, case.last_stale, case.next_trigger = progress
    return distance
