"""Assigning a state in the compiled engine, which marks the watchers that read it as stale.

A watcher is a tracker, clock or table of one person. Nothing is worked out again here: `watchers`
does that once the event is over. In a tracked case, each change is also logged.
"""

from __future__ import annotations

from ... import limits
from ...model.plan import engine_output
from ...numerics.structs import Pointer, apart, unforced
from .machine import advance, lowest_bit
from .records import SEEN_BY_OTHERS, WOKEN, Case, Life


@unforced
def store(case: Case, life: Life, slot: int, value: float) -> None:
    """Assign anyone's state. While a candidate lives their past, changing another is a fault."""
    if 0 <= case.candidate != life.number and _differs(life.values[slot], value):
        raise RuntimeError
    store_own(case, life, slot, 0, value)


@unforced
def store_own(case: Case, life: Life, slot: int, element: int, value: float) -> None:
    """Assign a state of the person for whom the function runs, which needs no such check.

    `element` is the index within an array state, and otherwise 0.
    """
    if not case.watched[slot] | case.tracking:
        life.values[slot + element] = value
    elif _differs(life.values[slot + element], value):
        life.values[slot + element] = value
        if case.tracking:
            log(case, life, slot + element, value)
        _announce(case, life, slot)


def _differs(old: float, new: float) -> bool:
    return old != new and (old == old or new == new)  # NaN stays NaN


def _announce(case: Case, life: Life, slot: int) -> None:
    if case.watched[slot]:
        life.changed |= case.watched[slot]
        make_all_stale(case, life, advance(case.own_watchers, slot * case.words))
    if case.watched[slot] & SEEN_BY_OTHERS and life.observers:
        _tell_observers(case, life, slot)


@apart
def _tell_observers(case: Case, life: Life, slot: int) -> None:
    observers = life.observers
    while observers:
        for number in range(lowest_bit(observers), case.population, 64):
            if case.candidate < 0 or number == case.candidate:
                ranks = advance(case.other_watchers, slot * case.words)
                case.lives[number].changed |= case.watched[slot]
                make_all_stale(case, case.lives[number], ranks)
        observers &= observers - 1


@apart
def log(case: Case, life: Life, what: int, value: float) -> None:
    """Append a line to a tracked case's history. For `what`, see `engine_output.RECORD`."""
    if case.records == limits.CHANGES_PER_CASE:
        case.runaway = engine_output.TOO_MANY_CHANGES
        raise RuntimeError
    record = case.history[case.records]
    record.time = case.time
    record.person = life.number
    record.what = what
    record.value = value
    case.records += 1


def make_stale(case: Case, life: Life, rank: int) -> None:
    """Mark one watcher to be refreshed, whether or not any state that it read has changed."""
    life.reads[rank] |= WOKEN
    life.changed |= WOKEN
    life.stale[rank >> 6] |= 1 << (rank & 63)
    _note_stale(case, life.number)


def make_all_stale(case: Case, life: Life, ranks: Pointer[int]) -> None:
    """Mark the watchers in the mask `ranks`, to be refreshed if what they read has changed."""
    stale = life.stale
    stale[0] |= ranks[0]
    for word in range(1, case.words):
        stale[word] |= ranks[word]
    _note_stale(case, life.number)


def _note_stale(case: Case, number: int) -> None:
    case.first_stale = 0 if case.alone else min(case.first_stale, number)
    case.last_stale = 0 if case.alone else max(case.last_stale, number)
