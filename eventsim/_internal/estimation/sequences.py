"""Checking how each person's spells follow each other: joined, with a gap, or overlapping."""

from __future__ import annotations

import numpy as np

from ..datafiles.sheets import describe_lines
from ..errors import warn
from .rows import Rows
from .stays import NOWHERE, States, Stays


def join(rows: Rows, stays: Stays, *, has_outcomes: bool) -> None:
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


def check_sequence(rows: Rows, states: States, stays: Stays) -> None:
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
        count, lines = jumps.sum(), np.unique(rows.sheet.lines[stays.row[later[jumps]]])
        problem = (
            f"{count:,} change{'s' * int(count > 1)} of state came in a gap between a person's "
            f"rows ({describe_lines(lines)}), and so cannot be counted. Add `gaps: close` to make "
            "each row last until the next starts, or `gaps: censor` to leave them out."
        )
        if (stays.to == NOWHERE).all():
            rows.refuse(stays.row[later[jumps]][:1], f"there are no events, since {problem}")
        warn(f"{rows.sheet.file}: {problem}")
