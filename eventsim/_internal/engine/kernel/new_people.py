"""Adding people to a case, linking them and triggering their events, in the compiled engine.

Translated code calls these for `Person.create`, `begin` and `trigger`, and to read or set a link.
The Python engine's twins, which have the error messages, are in `python.scene`.
"""

from __future__ import annotations

import math

from ... import limits
from ...numerics.streams import place_of_newcomer
from ...numerics.structs import apart
from ...numerics.timeline import snap
from .assignments import store
from .machine import address_of, as_life
from .records import ANYTHING, BORN, CASE, DOMINANT, NEW, WEIGHT, Case, Life, LinkSpec


@apart
def add_person(case: Case, place: int, weight: float) -> Life:
    """Add a person who is born now and has default states. `place` keys their random numbers."""
    number = case.population
    if number == limits.PEOPLE_PER_CASE:
        raise RuntimeError
    case.population += 1
    life = case.lives[number]
    life.place = place
    life.stage = NEW
    life.observers = 0
    for word in range(case.words):
        life.stale[word] = 0
    for rank in range(case.ranks):
        life.reads[rank] = ANYTHING
    values, defaults = life.values, case.defaults
    for slot in range(case.slot_count):
        values[slot] = defaults[slot]
    values[BORN] = case.time
    values[WEIGHT] = weight
    values[CASE] = case.number
    values[DOMINANT] = number == 0
    return life


def next_place(case: Case, attempt: int) -> int:
    """The key for the random numbers of the next person whom the running action adds."""
    place = case.actor.place
    return place_of_newcomer(case.stream, place, case.occurrence, case.newcomers, attempt)


def create(case: Case, creator: Life) -> Life:
    if case.candidate >= 0:
        raise RuntimeError
    life = add_person(case, next_place(case, 0), creator.values[WEIGHT])
    case.newcomers += 1
    return life


@apart
def begin(case: Case, life: Life, born: float, at: float) -> None:
    """Date a new person's birth. The dominant person's also sets the case's time.

    That time is `at`, or `born` if `at` is NaN. For anyone else, `at` must be NaN.
    """
    chosen = at == at
    if life.stage != NEW or (chosen if life.number else case.population > 1):
        raise RuntimeError
    start = case.time if life.number else snap(at if chosen else born)
    if not (snap(born) <= start and start - born < math.inf):
        raise RuntimeError
    case.time = start
    store(case, life, BORN, snap(born))


def trigger(case: Case, life: Life, event: int) -> None:
    """Queue an event for a person, to happen once the present event is over."""
    if case.candidate >= 0 and case.candidate != life.number:
        raise RuntimeError
    if case.trigger_count == limits.EVENTS_PER_CASE:
        raise RuntimeError
    case.triggered[case.trigger_count] = event * limits.PEOPLE_PER_CASE + life.number
    case.trigger_count += 1


def follow(case: Case, life: Life, slot: int) -> Life:
    """The person whom a link points at, or a null pointer."""
    number = life.values[slot]
    return as_life(0) if number < 0.0 else case.lives[int(number)]


@apart
def relink(case: Case, life: Life, link: LinkSpec, other: Life) -> None:
    """Point a person's link at `other`, or at nobody. A mutual link frees any former partners."""
    old = life.values[link.slot]
    new = other.number if address_of(other) else -1
    if old == new:
        return
    if case.candidate >= 0:
        raise RuntimeError
    if link.mutual:
        rival = other.values[link.slot] if new >= 0 else -1.0
        _point(case, int(old), link, -1)
        _point(case, int(rival), link, -1)
        _point(case, new, link, life.number)
    _point(case, life.number, link, new)


@apart
def _point(case: Case, number: int, link: LinkSpec, new: int) -> None:
    if number < 0:
        return
    life = case.lives[number]
    old = int(life.values[link.slot])
    store(case, life, link.slot, new)
    for position in range(link.gatherer_count):
        slot = link.gatherers[position]
        if old >= 0:
            store(case, case.lives[old], slot, case.lives[old].values[slot] - 1.0)
        if new >= 0:
            store(case, case.lives[new], slot, case.lives[new].values[slot] + 1.0)
