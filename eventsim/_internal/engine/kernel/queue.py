"""The compiled engine's event queue: a timer for each watcher that is due at some time.

The queue is a binary heap that knows where each timer is, so any can be moved or cancelled. In a
small fused program whose cases have one person, the timers of the clocks and the exit are in a
plain row instead, which is scanned without a branch.
"""

from __future__ import annotations

import math

from ...numerics.structs import apart, unrolled
from .records import Case, Queue

FIRES = 1 << 62
"""The leading bit of a timer's key, set if an event is due and not just a wake-up. Then come the
rank (18 bits), the person (12 bits), and the index in `Queue.positions` (32 bits). Ties in time go
to the lowest key, so wake-ups come before events."""
_LAST_KEY = 2**63 - 1


def rank_of(key: int) -> int:
    return (key >> 44) & 0x3FFFF


def person_of(key: int) -> int:
    return (key >> 32) & 0xFFF


def _owner(key: int) -> int:
    return key & 0xFFFFFFFF


def _row_length(case: Case) -> int:
    return case.clock_count + 1 if case.compact and case.alone else 0


def _precedes(time: float, key: int, other_time: float, other_key: int) -> bool:
    return (time < other_time) | ((time == other_time) & (key < other_key))


def _put(queue: Queue, position: int, time: float, key: int) -> None:
    timer = queue.timers[position]
    timer.time = time
    timer.key = key
    queue.positions[_owner(key)] = position


@apart
def _sift(queue: Queue, position: int, time: float, key: int) -> None:
    """Fill the hole at `position` with a timer, moving the hole until the heap is in order."""
    timers = queue.timers
    while position > 1:
        parent = timers[position >> 1]
        if not _precedes(time, key, parent.time, parent.key):
            break
        _put(queue, position, parent.time, parent.key)
        position >>= 1
    while 2 * position <= queue.size:
        child = 2 * position
        if child < queue.size:
            left, right = timers[child], timers[child + 1]
            child += _precedes(right.time, right.key, left.time, left.key)
        first = timers[child]
        if not _precedes(first.time, first.key, time, key):
            break
        _put(queue, position, first.time, first.key)
        position = child
    _put(queue, position, time, key)


def set_timer(case: Case, person: int, rank: int, time: float, fires: int) -> None:
    """Add or move the timer of one person's watcher. Unless it `fires`, it is only a wake-up."""
    queue, owner = case.queue, person * case.ranks + rank
    key = fires * FIRES | rank << 44 | person << 32 | owner
    if 0 <= rank - case.first_clock < _row_length(case):
        timer = case.row[rank - case.first_clock]
        timer.time, timer.key = time, key
        return
    position = queue.positions[owner]
    if position == 0:
        queue.size += 1
        position = queue.size
    elif queue.timers[position].time == time and queue.timers[position].key == key:
        return
    _sift(queue, position, time, key)


def cancel(case: Case, person: int, rank: int) -> None:
    """Remove the timer of one person's watcher, if it has one."""
    queue = case.queue
    if 0 <= rank - case.first_clock < _row_length(case):
        case.row[rank - case.first_clock].time = math.inf
    elif position := queue.positions[person * case.ranks + rank]:
        queue.positions[person * case.ranks + rank] = 0
        last = queue.timers[queue.size]
        queue.size -= 1
        if position <= queue.size:
            _sift(queue, position, last.time, last.key)


@unrolled
def earliest(case: Case) -> tuple[float, int]:
    """The time and key of the next timer. The time is infinite if there is none."""
    top, row = case.queue.timers[1], case.row
    time, key = (top.time, top.key) if case.queue.size else (math.inf, _LAST_KEY)
    least = time
    for i in range(_row_length(case)):
        least = min(least, row[i].time)
    key |= _LAST_KEY * (time > least)
    for i in range(_row_length(case)):
        key = min(key, row[i].key | _LAST_KEY * (row[i].time > least))
    return least, key


def clear(case: Case) -> None:
    queue = case.queue
    for i in range(_row_length(case)):
        case.row[i].time = math.inf
    for position in range(1, queue.size + 1):
        queue.positions[_owner(queue.timers[position].key)] = 0
    queue.size = 0
