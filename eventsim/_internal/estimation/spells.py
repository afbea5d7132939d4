"""Reading stays from a file with a row for each spell, and checking how spells follow on."""

from __future__ import annotations

import numpy as np
import pandas as pd

from ..errors import warn
from ..model.lookups import Floats, Ints
from . import history_doubts, spell_endings
from .rows import Rows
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
    _join(rows, stays, has_outcomes=bool(columns))
    if not columns:
        rows.record.notes.append(
            "no column says where a row ends, so it ends in the next row's state"
        )
        goes_on = np.append(~stays.opens[1:] & (stays.start[1:] == stays.stop[:-1]), False)
        stays.to = np.where(goes_on, np.roll(stays.origin, -1), NOWHERE)
    elif not state:
        spell_endings.follow_events(rows, states, stays)
    stays.to = np.where(stays.to == stays.origin, NOWHERE, stays.to)
    _check_sequence(rows, states, stays)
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


def _join(rows: Rows, stays: Stays, *, has_outcomes: bool) -> None:
    """Close the gaps in `stays` that come of rounding, inclusive stops or the key `gaps: close`."""
    later = np.flatnonzero(~stays.opens)
    gaps = stays.start[later] - stays.stop[later - 1]
    slack = 1e-9 * np.abs(stays.stop).max()
    closed = (np.abs(gaps) <= slack) | ((gaps > 0) & (rows.keys.gaps == "close"))
    is_tick = np.abs(gaps - rows.tick) <= slack
    is_whole = rows.has_dates or not (np.append(stays.start, stays.stop) % 1).any()
    # One missing day is never a real gap. A missing month or year is, unless that is the rule.
    is_rule = is_whole and is_tick.sum() > len(gaps) / 2 and not (np.abs(gaps) <= slack).any()
    is_daily = rows.has_dates and rows.tick == 1
    if rows.keys.gaps is None and is_tick.any() and (is_rule or is_daily):
        if has_outcomes and not is_daily:
            warn(
                f"{rows.sheet.file}: each row starts one unit of time after the last one stops, "
                "and nobody is at risk between them. Add `gaps: close` if a stop includes its "
                "whole unit, or else `gaps: censor`."
            )
        elif not has_outcomes:
            closed |= is_tick
            rows.record.notes.append(
                "a row starts one day, month or year after the last one stops, so stops are taken "
                "to be inclusive; `gaps: censor` would leave the gaps"
            )
            if is_rule:
                stays.stop += rows.tick
    stays.stop[later[closed] - 1] = stays.start[later[closed]]
    stays.stop = np.maximum(stays.stop, stays.start)


def _check_sequence(rows: Rows, states: States, stays: Stays) -> None:
    """Refuse stays that overlap, or that start in another state than the one before ended in.

    If the file gives the states, a change of state during a gap gets at most a warning, so long as
    there are other events.
    """
    later = np.flatnonzero(~stays.opens)
    gaps = stays.start[later] - stays.stop[later - 1]
    left_in = np.where(stays.to == NOWHERE, stays.origin, stays.to)

    def before(row: int) -> int:
        return int(np.flatnonzero(stays.row == row)[0]) - 1

    def overlap(row: int) -> str:
        fix = " Say which column has each row's `start`, or its `length`."
        line = rows.sheet.lines[stays.row[before(row)]]
        problem = f"this overlaps the same person's time on line {line}."
        return problem + fix * ("start" not in rows.roles)

    def jump(row: int) -> str:
        line, left = rows.sheet.lines[stays.row[before(row)]], states.labels[left_in[before(row)]]
        problem = "starts in another state" if "state" in rows.roles else "follows, with no `state`"
        return f"the person was left in `{left}` on line {line}, but this row {problem}."

    rows.refuse(stays.row[later[gaps < 0]], overlap)
    jumps = stays.origin[later] != left_in[later - 1]
    if rows.events_recur:
        return
    # Unless states are given, nobody can come back while they are out of sight.
    rows.refuse(stays.row[later[jumps & ((gaps == 0) | ("state" not in rows.roles))]], jump)
    if jumps.any() and rows.keys.gaps is None:
        count, lines = jumps.sum(), rows.describe(stays.row[later[jumps]])
        problem = (
            f"{count:,} change{'s' * int(count > 1)} of state came in a gap between a person's "
            f"rows ({lines}), and so cannot be counted. Add `gaps: close` to make "
            "each row last until the next starts, or `gaps: censor` to leave them out."
        )
        if (stays.to == NOWHERE).all():
            rows.refuse(stays.row[later[jumps]][:1], f"there are no events, since {problem}")
        warn(f"{rows.sheet.file}: {problem}")
