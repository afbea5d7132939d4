"""A file with a row for each spell."""

from __future__ import annotations

import re

import numpy as np
import pandas as pd

from ..errors import warn
from ..modelling.lookups import Floats
from ..reading.sheets import Ints
from .rows import Rows, same_key
from .stays import NOWHERE, States, Stays

_EVENT = "event"
_FLAGS = ("0", "1", "2", "true", "t", "yes", "y", "oui", "vrai")


def read_spells(rows: Rows, states: States) -> Stays:
    person = rows.people()
    start, stop = _spans(rows, person)
    state = rows.find("state")
    origin = states.in_column(rows, state) if state else np.full(len(rows), states.first())
    columns, status = _outcome_columns(rows, state)
    to = _destinations(rows, states, columns, status, origin) if columns else origin
    stays = Stays(np.arange(len(rows)), person, start, stop, origin, to)
    stays = stays.taking(np.lexsort((to == NOWHERE, stop, start, person)))
    if status and state:
        # R's mstate repeats a spell for each move that could have ended it.
        parts = (stays.person, stays.start, stays.stop, stays.origin)
        repeats = np.all([np.diff(each, prepend=np.nan) == 0 for each in parts], axis=0)
        stays = stays.taking(~(repeats & (stays.to == NOWHERE)))
    if not columns:
        rows.notes.append("no column says where a row ends, so it ends in the next row's state")
        goes_on = np.append(~stays.opens[1:] & (stays.start[1:] == stays.stop[:-1]), False)
        stays.to = np.where(goes_on, np.roll(stays.origin, -1), NOWHERE)
    stays.to = np.where(stays.to == stays.origin, NOWHERE, stays.to)
    _check_sequence(rows, states, stays)
    return stays


def _spans(rows: Rows, person: Ints) -> tuple[Floats, Floats]:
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
    first = rows.need("start", "each row's first date") if rows.has_dates else rows.find("start")
    start = rows.times(first) if first else np.zeros(len(rows))

    def backwards(row: int) -> str:
        began = f"`{first}`, which is {rows.text(first, row)}" if first else "0"
        return f"`{ends}` is {rows.text(ends, row)}, before {began}."

    rows.refuse(np.flatnonzero(stop < start), backwards)
    return start, stop


def _outcome_columns(rows: Rows, state: str | None) -> tuple[list[str], str | None]:
    """Those that say where rows end, if the next row is not left to; and any flag of censoring."""
    keys, columns = rows.keys, rows.keys.to
    if not columns and rows.has(f"next_{state}") and rows.has("event"):
        # An export has no next state for an event that ends the life.
        columns = [f"next_{state}", "event"]
    elif not columns and (state or not keys.status):
        columns = list(filter(None, [rows.find("to")]))
    status = rows.find("status") if len(columns) < 2 or keys.status else None
    if status and not columns:
        columns, status = [rows.roles.pop("status")], None
    if not columns and not (state and "id" in rows.roles):
        rows.need("to", "the event or state that ends each row")
    if columns:
        rows.roles["to"] = "` or `".join(columns)
    return columns, status


def _destinations(
    rows: Rows, states: States, columns: list[str], status: str | None, origin: Ints
) -> Ints:
    has_states = "state" in rows.roles
    to, settled = np.full(len(rows), NOWHERE), np.zeros(len(rows), bool)
    happened = rows.flags(status) if status else ~settled
    for column in columns:
        codes, labels = rows.labels(column)
        censored = _censoring(rows, states, column, labels, has_flag=bool(status))
        names_one = ~settled & ~np.array([*censored, True])[codes]
        if status and not rows.keys.status and (any(censored) or not has_states):
            problem = f"`{column}` names an event, but `{status}` says that there was none."
            fix = "Say which is meant, with `status`."
            rows.refuse(np.flatnonzero(names_one & ~happened)[:1], f"{problem} {fix}")
        names = _state_names(labels, censored, states, origin)
        to = np.maximum(to, states.of_rows(rows, np.where(names_one & happened, codes, -1), names))
        settled |= codes >= 0
    if status:
        problem = f"`{status}` says that there was an event, but `{columns[0]}` names none."
        rows.refuse(np.flatnonzero(happened & (to == NOWHERE)), problem)
    if not has_states and to.min() != NOWHERE and np.ptp(to) and rows.keys.censored is None:
        fix = f"If a value of `{columns[0]}` means that, give it as `censored`."
        warn(f"nobody is censored. {fix}")
    return to


def _censoring(
    rows: Rows, states: States, column: str, labels: list[str], *, has_flag: bool
) -> list[bool]:
    """A state that people are in, such as 0, is never a sign of censoring."""
    if has_flag and set(map(same_key, labels)) == {"1", "2"}:
        return [False, False]
    known = {*map(same_key, states.labels[0 if "state" in rows.roles else 1 :])}
    others = [each for each in labels if same_key(each) not in known]
    found = dict(zip(others, rows.censoring(column, others), strict=True))
    return [found.get(each, False) for each in labels]


def _state_names(
    labels: list[str], censored: list[bool], states: States, origin: Ints
) -> list[str]:
    """A flag names no state, so it leads to the one that is listed and has no rows."""
    events = [same_key(each) for each, no in zip(labels, censored, strict=True) if not no]
    if len(events) == 1 and events[0] in _FLAGS and events[0] not in map(same_key, states.labels):
        others = [each for number, each in enumerate(states.labels) if number not in origin]
        return [others[0] if len(others) == 1 else _EVENT] * len(labels)
    # An export's `mortality.death` leads to the state `death`.
    return [re.sub(r"^[a-z_]+\.(?=[a-z_]+$)", "", each) for each in labels]


def _check_sequence(rows: Rows, states: States, stays: Stays) -> None:
    later = np.flatnonzero(~stays.opens)
    gaps = stays.start[later] - stays.stop[later - 1]
    slack = 1e-9 * np.abs(stays.stop).max()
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

    rows.refuse(stays.row[later[gaps < -slack]], overlap)
    # Unless states are given, nobody can come back while they are out of sight.
    is_joined = (gaps <= slack) | ("state" not in rows.roles)
    rows.refuse(stays.row[later[is_joined & (stays.origin[later] != left_in[later - 1])]], jump)
