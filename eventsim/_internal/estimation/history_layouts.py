"""Reading stays from a file with a row for each person or each visit. spells.py reads spells."""

from __future__ import annotations

import numpy as np

from ..datafiles.sheets import describe_lines
from ..errors import warn
from .rows import Rows
from .spells import read_spells
from .stays import NOWHERE, States, Stays


def read_stays(rows: Rows, states: States) -> Stays:
    """Read a file's stays, in the layout that its keys imply: visits, `reached` or spells."""
    keys = rows.keys
    read = _visits if keys.visit else _reached if keys.reached else read_spells
    stays = read(rows, states)
    states.warn_of_misspellings()
    return stays


def _reached(rows: Rows, states: States) -> Stays:
    """The stays in a file with a row for each person, and columns for each state reached.

    Everyone starts in the first state. Events at the same time happen in the order listed.
    """
    first, person = states.first(), rows.people()
    repeats = np.setdiff1d(np.arange(len(rows)), np.unique(person, return_index=True)[1])
    rows.refuse(repeats, "with `reached`, each person can have only one row.")
    ends = np.array([states.find(label, "reached") for label in rows.keys.reached])
    happened = np.column_stack(
        [rows.flags(status, one_kind=True) for _, status in rows.keys.reached.values()]
    )
    columns = [time for time, _ in rows.keys.reached.values()]
    times = np.column_stack([rows.times(each, needed=False) for each in columns])
    for label, (time, status) in rows.keys.reached.items():
        rows.use(time, f"when `{label}` was reached")
        rows.use(status, f"whether `{label}` was reached")
    column = rows.need("start", "the date of entry") if rows.has_dates else rows.find("start")
    now = rows.times(column) if column else np.zeros(len(rows))
    for each, time, event in zip(columns, times.T, happened.T, strict=True):
        rows.refuse(np.flatnonzero(np.isnan(time) & event), f"`{each}` has no value here.")
        rows.refuse(np.flatnonzero(time < now), f"`{each}` is before the start.")
    rows.refuse(np.flatnonzero(np.isnan(times).all(axis=1)), "this row has no time at all.")
    allowed = np.zeros((len(states.labels),) * 2, bool)
    allowed[tuple(np.transpose(states.moves or [(first, end) for end in ends]))] = True
    row, state, parts = np.arange(len(rows)), np.full(len(rows), first), []
    unreached, unseen = np.ones_like(happened), list[int]()
    while len(row):
        possible = allowed[state][:, ends] & unreached[row]
        due = np.where(possible & happened[row], times[row], np.inf)
        moves, which = np.isfinite(due).any(axis=1), due.argmin(axis=1)
        seen_until = np.fmin.reduce(np.where(possible, times[row], np.nan), axis=1)
        stop = np.where(moves, due.min(axis=1), np.fmax(seen_until, now))
        rows.refuse(
            row[stop < now], "this person reached the states in an order that no transition allows."
        )
        unseen += row[moves & (seen_until < stop)].tolist()
        to = np.where(moves, ends[which], NOWHERE)
        parts.append([row, person[row], now, stop, state, to])
        unreached[row[moves], which[moves]] = False
        goes_on = moves & allowed[to].any(axis=1)
        row, now, state = row[goes_on], stop[goes_on], to[goes_on]
    if unseen:
        warn(
            f"{len(unseen):,} moves come after the time of a state that was not reached (see "
            f"{rows.describe(unseen)}). Those who reach nothing are "
            "censored at the first such time, so the rates may be too high. Give each such time "
            "as the end of the person's follow-up, or leave it empty."
        )
    stays = Stays(*map(np.concatenate, zip(*parts, strict=True)))
    return stays.taking(np.argsort(stays.person, kind="stable"))


def _visits(rows: Rows, states: States) -> Stays:
    """The stays in a file with a row for each visit.

    A stay runs from one visit to the next, and `to` is the state seen then, if it has changed.
    """
    assert rows.keys.visit is not None
    rows.need("id", "each person's identifier")
    rows.roles["visit"] = rows.keys.visit
    person, time = rows.people(), rows.times(rows.keys.visit)
    codes, labels = rows.labels(column := rows.need("state", "the state that was seen"))
    state = states.of_rows(rows, codes, labels)
    order = np.lexsort((time, person))
    if (codes < 0).any():
        lines = describe_lines(rows.sheet.lines[codes < 0])
        rows.record.left_out.append(f"left out the visits with no `{column}`, on {lines}")
        order = order[codes[order] >= 0]
    follows = np.diff(person[order]) == 0
    first, second = order[:-1][follows], order[1:][follows]
    clash = (time[first] == time[second]) & (state[first] != state[second])
    rows.refuse(second[clash], "the person was seen in another state at this very time.")
    to = np.where(state[second] == state[first], NOWHERE, state[second])
    stays = Stays(first, person[first], time[first], time[second], state[first], to)
    return stays.taking(stays.stop > stays.start)
