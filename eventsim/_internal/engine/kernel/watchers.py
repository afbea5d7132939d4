"""Refreshing watchers: working out again the trackers, clocks and tables that an event affected.

`assignments` marks a watcher as stale when a state that it reads changes, and `loop` calls `settle`
once the event is over. A refresh calls the watcher's compiled function, notes the states that it
read, and moves its timer in the queue.
"""

from __future__ import annotations

import math

from ... import limits
from ...model.plan.engine_output import TRACKER_UPDATES
from ...numerics import clocks
from ...numerics.clocks import Clock
from ...numerics.hazards import NEVER, is_sound
from ...numerics.streams import random_bits, unit_interval
from ...numerics.structs import apart, for_each, unrolled
from .machine import advance, enter, lowest_bit
from .queue import cancel, set_timer
from .records import ANYTHING, BORN, GONE, Case, ClockSpec, Life


def note(case: Case, number: int, times: int) -> None:
    """For a profile, count an event or a call, and charge the time that follows to it."""
    if case.profiling:
        case.counts[number] += times
        case.running = number


def schedule(case: Case, life: Life, rank: int, time: float, fires: int) -> None:
    """Set a watcher's timer, or cancel it if `time` is past or comes after the person leaves."""
    if case.time <= time <= life.leaves:
        set_timer(case, life.number, rank, time, fires)
    else:
        cancel(case, life.number, rank)


@apart
def settle(case: Case) -> None:
    """Refresh the stale trackers until none is left, and then the stale clocks and tables."""
    if case.first_clock:
        _settle_trackers(case)
    for number in range(1) if case.alone else range(case.first_stale, case.last_stale + 1):
        life = case.actor = case.lives[number]
        awake = advance(case.awake, (2 * life.stage + (number == 0)) * case.words)
        for word in range(case.words):
            bits = life.stale[word] & awake[word]
            life.stale[word] = 0
            if case.compact:
                _refresh_in_turn(case, life, bits)
            else:
                _refresh_by_rank(case, life, word << 6, bits)
        life.changed = 0
    case.first_stale = limits.PEOPLE_PER_CASE
    case.last_stale = -1


@unrolled
def _refresh_in_turn(case: Case, life: Life, bits: int) -> None:
    for rank in range(case.first_clock, case.ranks):
        if bits >> rank & 1 and life.reads[rank] & life.changed:
            _refresh(case, life, rank)


def _refresh_by_rank(case: Case, life: Life, first: int, bits: int) -> None:
    while bits:
        rank = first + lowest_bit(bits)
        bits &= bits - 1
        if life.reads[rank] & life.changed:
            _refresh_one(case, life, rank)


def _settle_trackers(case: Case) -> None:
    """Update stale trackers, lowest person and rank first. An update may make others stale."""
    number, updates = 0 if case.alone else case.first_stale, 0
    while number <= (0 if case.alone else case.last_stale):
        life, word = case.lives[number], 0
        while (word + 1) << 6 < case.first_clock and life.stale[word] == 0:
            word += 1
        bits = life.stale[word]
        if bits == 0 or (word << 6) + lowest_bit(bits) >= case.first_clock or life.stage == GONE:
            number += 1
            continue
        rank = (word << 6) + lowest_bit(bits)
        if life.reads[rank] & life.changed:
            _update(case, life, rank)
            number, updates = 0 if case.alone else case.first_stale, updates + 1
        life.stale[word] &= ~(bits & -bits)
        if updates == TRACKER_UPDATES:
            raise RuntimeError


@for_each("first_clock")
def _update(case: Case, life: Life, rank: int) -> None:
    case.actor, case.reads = life, ANYTHING
    note(case, case.trackers[rank].number, 1)
    enter(case, case.trackers[rank], life)
    life.reads[rank] = case.reads
    _wake_on_expiry(case, life, rank)


@for_each("ranks")
def _refresh_one(case: Case, life: Life, rank: int) -> None:
    _refresh(case, life, rank)


def _refresh(case: Case, life: Life, rank: int) -> None:
    case.reads, case.expires = ANYTHING, math.inf
    if case.first_clock <= rank < case.exit_rank:
        spec, clock = (
            case.clock_specs[rank - case.first_clock],
            life.clocks[rank - case.first_clock],
        )
        note(case, spec.first.number, 1)
        enter(case, spec.first, life)
        # Most clocks are idle, and stay so.
        if (case.wait.kind | clock.kind) != NEVER or min(case.expires, clock.due) < math.inf:
            if spec.more_count:
                _call_the_rest(case, life, spec)
            if case.compact:
                _reconsider(case, life, rank)
            else:
                _reconsider_apart(case, life, rank)
    elif rank > case.exit_rank:
        table = case.refreshes[rank - case.exit_rank - 1]
        stay = life.stays[table.stay]
        note(case, table.function.number, 1)
        enter(case, table.function, life, stay)
        if min(case.expires, stay.expires) < math.inf:
            stay.expires = case.expires
            _wake_on_expiry(case, life, rank)
    life.reads[rank] = case.reads


def _wake_on_expiry(case: Case, life: Life, rank: int) -> None:
    schedule(case, life, rank, case.expires, 0)
    case.expires = math.inf


@unrolled
def _call_the_rest(case: Case, life: Life, spec: ClockSpec) -> None:
    if not is_sound(case.wait):
        raise RuntimeError
    for i in range(spec.more_count):
        if case.wait.kind != NEVER:
            note(case, spec.more[i].number, 1)
            enter(case, spec.more[i], life)
    note(case, spec.first.number, 0)


@apart
def _draw(case: Case, life: Life, spec: ClockSpec, clock: Clock) -> None:
    bits = random_bits(case.seed, spec.stream, case.number, life.place, clock.draws, 0)
    clock.budget = -math.log(unit_interval(bits))


@apart
def _reconsider_apart(case: Case, life: Life, rank: int) -> None:
    _reconsider(case, life, rank)


def _reconsider(case: Case, life: Life, rank: int) -> None:
    wait, number = case.wait, rank - case.first_clock
    spec, clock = case.clock_specs[number], life.clocks[number]
    if clock.budget < 0.0 and clocks.is_hazard(wait):
        _draw(case, life, spec, clock)
    birth = life.values[BORN]
    outcome = clocks.reconsider(clock, wait, case.time, case.expires, birth, life.leaves)
    case.expires = math.inf
    if outcome == clocks.RESCHEDULED:
        schedule(case, life, rank, clock.due, clock.fires)
    elif outcome != clocks.UNCHANGED:
        raise RuntimeError
