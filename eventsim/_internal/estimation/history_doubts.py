"""Judging the unused columns of event histories by their names and values.

A column that is plainly the start or the id is taken for it. Other likely ones get a warning.
"""

from __future__ import annotations

import re

import numpy as np

from ..datafiles import words
from ..datafiles.remarks import warn_of_definitions
from ..datafiles.unused import SAMPLE, Unused, are_distinct, warn_of
from ..model.lookups import Floats
from .rows import Rows
from .stays import NOWHERE, Stays

_OF_ENTRY = re.compile(
    r"entry|enter(ed)?|start(ed)?|begin|first|enrol+(ed|ment)?|baseline|recruit(ed|ment)?|in|left|0"
)
_OF_EXIT = re.compile(r"exit(ed)?|stop(ped)?|end(ed)?|last|out|right|1|at|of")
_MOSTLY = 0.8


def start_column(rows: Rows, ends: str, stop: Floats) -> str | None:
    """Take a column for the start, if it alone is named like `ends` and lies before `stop`.

    For example, `entry_age` goes with `exit_age`. Returns the column's name, or None.
    """
    theirs = {word for word in words.words(ends) if not _OF_EXIT.fullmatch(word)}
    found = []
    for each in (each for each in rows.unused() if _lies_before(rows, each, stop)):
        said = words.words(each.name)
        ours = {w for w in said if not _OF_ENTRY.fullmatch(w) and not _OF_EXIT.fullmatch(w)}
        # Alone, a word such as `baseline` or `left` may well name a measurement or a flag.
        is_time = rows.has_dates or (
            bool(ours) and each.numbers is not None and np.nanmax(each.numbers) != 1
        )
        if is_time and any(map(_OF_ENTRY.fullmatch, said)) and ours <= theirs | {"time", "date"}:
            found.append(each.name)
    return _take_only(rows, found, "start", "the start")


def _lies_before(rows: Rows, column: Unused, stop: Floats) -> bool:
    times = rows.times_if_any(column)
    if times is None or np.isnan(times).mean() > 1 - _MOSTLY:
        return False
    known = ~np.isnan(times)
    times, stop = times[known], stop[:SAMPLE][known]
    return bool(
        (times <= stop).all()
        and (times < stop).mean() > 0.5
        and (rows.has_dates or times.min() >= 0)
    )


def id_column(rows: Rows, start: Floats, stop: Floats) -> str | None:
    """Take a column for the id, if it alone is named like one and its rows follow each other.

    Returns the column's name, or None.
    """
    found = [e.name for e in rows.unused() if e.is_named_like_an_id and _chains(e, start, stop)]
    return _take_only(rows, found, "id", "the person")


def _take_only(rows: Rows, found: list[str], role: str, what: str) -> str | None:
    """Give `role` to the column `found`, if there is just one, and return the role's column."""
    if len(found) == 1:
        rows.record.notes.append(f"`{found[0]}` is taken for {what}, by its name and its values")
        rows.roles[role] = found[0]
    return rows.roles.get(role)


def _chains(column: Unused, start: Floats, stop: Floats) -> bool:
    """Whether rows with one value never overlap, and mostly start as the last one stops."""
    start, stop = start[:SAMPLE], stop[:SAMPLE]
    order = np.lexsort((stop, start, column.codes))
    same = np.diff(column.codes[order]) == 0
    gaps = (start[order][1:] - stop[order][:-1])[same]
    return bool(same.any() and (gaps > -1e-9).all() and (gaps <= 1).mean() >= _MOSTLY)


def warn_of_unused(rows: Rows, stays: Stays) -> None:
    """Warn of each unused column that looks like an id, an entry time, a weight or a status."""
    if rows.is_export:
        return
    unused = rows.unused()
    start, stop = np.zeros((2, len(rows)))
    start[stays.row], stop[stays.row] = stays.start, stays.stop
    ids = [each for each in unused if "id" not in rows.roles and _may_be_id(each, start, stop)]
    warn_of(
        ids,
        ", and so each row counts as a person",
        "`{}` repeats. If it is the person, add `id: {}`.",
    )
    unused = [each for each in unused if each not in ids and not each.is_identifier]
    if not {"start", "visit"} & rows.roles.keys():
        entries = [each for each in unused if _may_be_entry(rows, each, stop)]
        fix = "`{}` lies before the stop. If it is when people entered, add `start: {}`."
        warn_of(entries, ", and so everyone is at risk from time 0", fix)
        unused = [each for each in unused if each not in entries]
    if "weight" not in rows.roles:
        fix = "If `{}` has weights, add `weight: {}`, and for counts `frequency: true` too."
        warn_of(_weights(rows, unused, stop), ", and so every row counts once", fix)
    if not {"status", "visit"} & rows.roles.keys() and not rows.keys.reached:
        flags = [each for each in unused if _may_be_status(rows, each, stays)]
        warn_of(flags, "", "If `{}` says which rows end in an event, add `status: {}`.")
    units = [each for each in unused if each.units_of_time - {rows.keys.unit}]
    warn_of(units, f", and all times are in {rows.keys.unit}", "Give them one unit, with `unit`.")
    if not rows.keys.visit and not rows.keys.reached:
        earlier = [each for each in unused if _may_end_a_row(rows, each, start, stop, stays)]
        fix = "`{}` lies within some rows. If it is when they end, put it in the column of stops."
        warn_of(earlier, "", fix)
    warn_of_definitions(rows.sheet, rows.keys, rows.roles.values())


def _may_end_a_row(rows: Rows, column: Unused, start: Floats, stop: Floats, stays: Stays) -> bool:
    """Whether a column may hold the true stop of some rows, as a date of death does."""
    times = rows.times_if_any(column)
    if times is None or not np.isnan(times).any() or np.isnan(times).all():
        return False
    known = ~np.isnan(times)
    had_event = np.isin(np.arange(len(times)), stays.row[stays.to != NOWHERE])
    start, stop, times = start[:SAMPLE][known], stop[:SAMPLE][known], times[known]
    is_within = ((start < times) & (times < stop)).mean() > 0.5
    return bool(is_within and (rows.has_dates or (known == had_event).all()))


def _may_be_id(column: Unused, start: Floats, stop: Floats) -> bool:
    if not column.repeats or len(column.levels) < 2:
        return False
    if column.is_named_like_an_id or _chains(column, start, stop):
        return True
    in_runs = np.count_nonzero(np.diff(column.codes)) < len(column.levels)
    is_many = max(len(column.codes) / 10, 3) < len(column.levels) < _MOSTLY * len(column.codes)
    return bool(in_runs and is_many and (column.numbers is None or column.is_whole))


def _may_be_entry(rows: Rows, column: Unused, stop: Floats) -> bool:
    """Whether a column may hold times of entry. Small codes and flags are ruled out."""
    times, said = rows.times_if_any(column), words.words(column.name)
    if times is None or not _lies_before(rows, column, stop):
        return False
    if set(times[~np.isnan(times)]) <= {0, 1} or ("age" in said and rows.keys.unit != "years"):
        return False
    if any(map(_OF_ENTRY.fullmatch, said)):
        return True
    is_code = column.is_whole and np.nanmax(times) < 10 and len(column.levels) < min(len(times), 6)
    return not is_code and bool(np.nanmean(times) > 0.1 * stop.mean())


def _weights(rows: Rows, unused: list[Unused], stop: Floats) -> list[Unused]:
    """The unused columns that may be weights. Being positive is not enough: covariates are too."""
    amounts = [e for e in unused if e.numbers is not None and np.nanmin(e.numbers) >= 0]
    positive = [each for each in amounts if each.is_positive and not words.roles(each.name)]
    found = [each for each in amounts if each.is_named_like_a_weight]
    found += [e for e in positive if e.is_named_like_a_count or e.is_normalised]
    if found or len(positive) != 1:
        return [each for each in unused if each in found]
    if not positive[0].is_whole:
        return positive if len(unused) == 1 and not rows.keys.covariates else []
    # A table of counts has no ids, and one row for each time, outcome and group.
    has_ids = "id" in rows.roles or any(each.is_identifier for each in rows.unused())
    others = [n for n in range(len(rows.sheet.columns)) if n != positive[0].position]
    is_grouped = len(np.unique(stop)) < 0.7 * len(stop) or max(map(len, positive[0].levels)) > 1
    return positive if is_grouped and not has_ids and are_distinct(rows.sheet, others) else []


def _may_be_status(rows: Rows, column: Unused, stays: Stays) -> bool:
    flags = [words.FLAGS.get(words.fold(text)) for text in column.levels]
    if len(flags) != 2 or set(flags) != {0.0, 1.0}:
        return False
    lasts = np.roll(stays.opens, -1)
    if "to" in rows.roles:
        return bool(
            (stays.to[lasts] != NOWHERE).all()
            and re.search("cens|event|observ|stat", words.key(column.name))
        )
    # Without any column of outcomes, a death would be marked on a person's last row alone.
    set_rows = np.flatnonzero(column.codes == np.bincount(column.codes).argmin())
    return bool(np.isin(set_rows, stays.row[lasts]).all() and not lasts.all() and len(set_rows) > 1)
