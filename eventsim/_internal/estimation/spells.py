"""Reading stays from a file with a row for each spell."""

from __future__ import annotations

import numpy as np
import pandas as pd

from ..model.lookups import Floats, Ints
from . import history_doubts, spell_endings
from .rows import Rows
from .sequences import check_sequence, join
from .stays import NOWHERE, States, Stays


def read_spells(rows: Rows, states: States) -> Stays:
    """Read each row as a stay, and check that each person's stays follow each other."""
    person = rows.people()
    start, stop = _spans(rows, person)
    if (
        "id" not in rows.roles
        and "start" in rows.roles
        and history_doubts.id_column(rows, start, stop)
    ):
        person = rows.people()
    state = rows.find("state")
    origin = states.in_column(rows, state) if state else np.full(len(rows), states.first())
    columns, status = spell_endings.outcome_columns(rows, state)
    to = spell_endings.destinations(rows, states, columns, status, origin) if columns else origin
    stays = Stays(np.arange(len(rows)), person, start, stop, origin, to)
    stays = stays.taking(np.lexsort((to == NOWHERE, stop, start, person)))
    if status and state:
        # R's mstate repeats a spell for each move that could have ended it.
        parts = (stays.person, stays.start, stays.stop, stays.origin)
        repeats = np.all([np.diff(each, prepend=np.nan) == 0 for each in parts], axis=0)
        stays = stays.taking(~(repeats & (stays.to == NOWHERE)))
    join(rows, stays, has_outcomes=bool(columns))
    if not columns:
        rows.record.notes.append(
            "no column says where a row ends, so it ends in the next row's state"
        )
        goes_on = np.append(~stays.opens[1:] & (stays.start[1:] == stays.stop[:-1]), False)
        stays.to = np.where(goes_on, np.roll(stays.origin, -1), NOWHERE)
    elif not state:
        spell_endings.follow_events(rows, states, stays)
    stays.to = np.where(stays.to == stays.origin, NOWHERE, stays.to)
    check_sequence(rows, states, stays)
    if len(columns) == 1 and not status:
        spell_endings.warn_of_censoring(rows, states, stays, columns[0])
        censored = (to == NOWHERE) & (rows.labels(columns[0])[0] >= 0)
        stays = spell_endings.known_outcomes(rows, stays, columns[0], censored)
    return stays


def _spans(rows: Rows, person: Ints) -> tuple[Floats, Floats]:
    """The start and the stop of each row, in the file's own times."""
    last = None if rows.keys.length else rows.find("stop")
    if last is None and (length := rows.find("length")):
        lengths = rows.numbers(length)
        rows.refuse(np.flatnonzero(lengths < 0), f"`{length}` must be 0 or more.")
        if first := rows.find("start"):
            start = rows.times(first)
            return start, start + lengths * rows.in_a_year / rows.units_in_a_year
        stops = pd.Series(lengths).groupby(person).cumsum()
        return np.asarray(stops.groupby(person).shift(fill_value=0.0)), np.asarray(stops)
    stop = rows.times(ends := rows.need("stop", "the time at which each row ends"))
    first = rows.find("start") or history_doubts.start_column(rows, ends, stop)
    first = rows.need("start", "each row's first date") if rows.has_dates else first
    start = rows.times(first) if first else _last_stops(rows, person, stop)

    def backwards(row: int) -> str:
        began = f"`{first}`, which is {rows.text(first, row)}" if first else "0"
        return f"`{ends}` is {rows.text(ends, row)}, before {began}."

    rows.refuse(np.flatnonzero(stop < start), backwards)
    return start, stop


def _last_stops(rows: Rows, person: Ints, stop: Floats) -> Floats:
    """The starts for a file without any: each person's previous stop, as in R's etm.

    Every row starts at 0 unless each person's stops rise from row to row.
    """
    earlier = pd.Series(stop).groupby(person).shift().to_numpy()
    if np.isnan(earlier).all() or (earlier >= stop).any():
        return np.zeros(len(rows))
    rows.record.notes.append(
        "no column says when a row starts, so it starts as the person's last ends"
    )
    return np.asarray(np.nan_to_num(earlier))
