"""Clocks. A clock is one person's wait for one event, with the unused part of its random draw.

The draw is a unit exponential number, and the event happens when the cumulative hazard has used it
up. When a hazard changes in mid-wait, the clock keeps what is left of its draw (Anderson's modified
next reaction method, 2007). So a person has the same luck in every scenario, and working a wait out
again for no reason changes nothing.
"""

from __future__ import annotations

from .hazards import CONSTANT, FIXED, INFINITY, NEVER, WaitTerms, appointment, is_sound, spend
from .timeline import snap_down

UNCHANGED, RESCHEDULED, UNSOUND, IN_THE_PAST, SELF_CANCELLED, NO_DATA = range(6)
"""The outcomes of `reconsider`. From UNSOUND on, they are mistakes in the model.

The four mistakes are a term out of range; a fixed time that is past; a fixed time that the wait's
own test of age or time cancels just as it falls due, as in `when(p.age, 65) if p.age < 65`; and a
hazard whose data have run out.
"""
_CELLS_AHEAD, _CELLS_AHEAD_AGAIN = 20, 80
"""How many cells of a hazard's table to follow at first, and once it has lasted that long.

Most hazards change before their event. Stopping at a cell's edge and going on from there gives
exactly the same sums.
"""


class Clock(WaitTerms):
    """A person's current wait for one event, and how much of its draw has been used.

    At the time `due`, the event happens if the clock `fires`; if not, the wait is worked out again.
    The wait holds from `start` until it `expires`, and its hazard has been followed as far as
    `stop`.
    """

    due: float = INFINITY
    fires: int = 0
    expires: float = INFINITY
    start: float = 0.0
    budget: float = -1.0
    """What was left of the draw at `start`, or -1 before the draw is made."""
    stop: float = 0.0
    left: float = 0.0
    """What will be left of the draw at `stop`, or -1 if the event happens then."""
    last: float = -INFINITY
    """The time when this clock last fired."""
    draws: int = 0
    """The number of draws used up so far, which picks the next from the random stream."""


def is_hazard(wait: WaitTerms) -> bool:
    """Whether a wait is a hazard with a positive `risk`, and so needs a random draw."""
    return wait.kind >= CONSTANT and wait.risk > 0.0


def _is_same(clock: Clock, wait: WaitTerms) -> bool:
    return clock.kind == wait.kind and (
        wait.kind == NEVER
        or (
            clock.risk == wait.risk
            and clock.cell == wait.cell
            and clock.origin == wait.origin
            and clock.growth == wait.growth
            and clock.offset == wait.offset
            and clock.a == wait.a
            and clock.b == wait.b
            and clock.c == wait.c
            and clock.grid == wait.grid
            and clock.function == wait.function
        )
    )


def _adopt(clock: Clock, wait: WaitTerms) -> None:
    kind = clock.kind = wait.kind
    if kind == NEVER:
        return
    clock.risk = wait.risk
    clock.growth = wait.growth
    clock.offset = wait.offset
    clock.origin = wait.origin
    clock.a = wait.a
    clock.b = wait.b
    clock.c = wait.c
    clock.cell = wait.cell
    clock.grid = wait.grid
    clock.function = wait.function


def reconsider(
    clock: Clock, wait: WaitTerms, now: float, expires: float, birth: float, leaves: float
) -> int:
    """Put the clock on `wait`, which holds until `expires`, and set when it is next due.

    `birth` and `leaves` are when the person was born, and must leave at the latest. For a hazard,
    the clock's `budget` must already be drawn. The result is an outcome, such as RESCHEDULED.
    """
    if (clock.due > now or clock.fires) and clock.expires == expires and _is_same(clock, wait):
        return UNCHANGED
    if not is_sound(wait):
        return UNSOUND
    if clock.kind == FIXED and wait.kind == NEVER and clock.origin == clock.expires == now:
        return SELF_CANCELLED
    ahead, kind = _CELLS_AHEAD, wait.kind
    if is_hazard(clock) and now > clock.start:
        left, ahead = clock.left, _CELLS_AHEAD_AGAIN
        if now != clock.stop:
            left, ahead = (
                spend(clock, birth, clock.start, now, clock.budget, ahead)[1],
                _CELLS_AHEAD,
            )
        clock.budget = max(left, 0.0)
    _adopt(clock, wait)
    clock.start = now
    clock.expires = expires
    if kind < CONSTANT:
        due = appointment(wait, now, clock.last) if kind != NEVER else INFINITY
        clock.fires = due < expires
        clock.due = min(due, expires)
        return IN_THE_PAST if due < now else RESCHEDULED
    until = min(expires, leaves)
    stop, left = until, 0.0
    if wait.risk > 0.0:
        stop, left = spend(clock, birth, now, until, clock.budget, ahead)
    clock.stop = stop
    clock.left = left
    clock.fires = left < 0.0
    if left < 0.0:
        clock.due = snap_down(stop)
        return RESCHEDULED
    clock.due = stop if stop < leaves else INFINITY
    return NO_DATA if now == stop < until else RESCHEDULED


def fire(clock: Clock) -> None:
    """Note that the clock's event has happened, so that its next hazard needs a new draw."""
    if is_hazard(clock):
        clock.budget = -1.0
        clock.draws += 1
    clock.kind = NEVER
    clock.fires = 0
    clock.last = clock.due
    # It is still due now, so that it is reconsidered even if its next wait is `never()`.
    clock.expires = INFINITY
