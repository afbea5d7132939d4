"""Working out how each spell ends: in a move to some state, or censored."""

from __future__ import annotations

import re

import numpy as np

from ..datafiles import words
from ..errors import warn
from ..model.lookups import Ints, Mask
from .rows import Rows, is_empty, means_no_event, same_key
from .stays import NOWHERE, States, Stays

_EVENT = "event"
_FLAGS = {*words.FLAGS, "2"}
_FATAL = re.compile("death|dead|died|deces|deceased")
_LOST = re.compile(
    r"\b(lost|loss|ltfu?|withdr[ae]w\w*|drop(ped)?.?out|end of|ongoing"
    r"|still|unknown|not (known|stated|recorded)|missing|perdu|vivant)\b|^(9{1,3}|-\d+)$"
)
_STATUS = re.compile("status|statut")


def outcome_columns(rows: Rows, state: str | None) -> tuple[list[str], str | None]:
    """The columns that name the state each row ends in, and any column that flags events.

    The list is empty if each row is to end in the state of the person's next row.
    """
    keys, columns = rows.keys, rows.keys.to
    if not columns and rows.has(f"next_{state}") and rows.has("event"):
        # An export has no next state for an event that ends the life.
        columns = [f"next_{state}", "event"]
    elif not columns and (state or not keys.status):
        columns = list(filter(None, [rows.find("to")]))
    status = rows.find("status") if len(columns) < 2 or keys.status else None
    if not (status or columns or state) and len(flags := rows.flags_of_censoring()) == 1:
        status = rows.roles["status"] = flags[0]
    if not (status or columns or state):
        status = rows.find("status", among_filters=True)
    if status and not columns:
        columns, status = [rows.roles.pop("status")], None
    if not columns and not (state and "id" in rows.roles):
        rows.need("to", "the event or state that ends each row")
    for number, column in enumerate(columns):
        rows.roles["or else to" if number else "to"] = column
        rows.use(column, "to")
    return columns, status


def destinations(
    rows: Rows, states: States, columns: list[str], status: str | None, origin: Ints
) -> Ints:
    """The number of the state that each row ends in, or NOWHERE if it is censored."""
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
        first = None if has_states else states.labels[0]
        meanings = [
            "censored" if no else "no move" if name == first else f"a move to `{name}`"
            for no, name in zip(censored, names, strict=True)
        ]
        rows.record_outcomes(column, labels, meanings)
        to = np.maximum(to, states.of_rows(rows, np.where(names_one & happened, codes, -1), names))
        settled |= codes >= 0
    if status:
        problem = f"`{status}` says that there was an event, but `{columns[0]}` names none."
        rows.refuse(np.flatnonzero(happened & (to == NOWHERE)), problem)
    return to


def _censoring(
    rows: Rows, states: States, column: str, labels: list[str], *, has_flag: bool
) -> list[bool]:
    """Whether each label means censored. The name of a known state, even `0`, never does."""
    if has_flag and set(map(same_key, labels)) == {"1", "2"}:
        return [False, False]
    known = {*map(same_key, states.labels[0 if "state" in rows.roles else 1 :])}
    others = [each for each in labels if same_key(each) not in known]
    found = dict(zip(others, rows.censoring(column, others), strict=True))
    return [found.get(each, False) for each in labels]


def _state_names(
    labels: list[str], censored: list[bool], states: States, origin: Ints
) -> list[str]:
    """The name of the state that each of a column's labels leads to.

    A flag such as `1` names no state. It leads to the one listed state that no row is spent in, or
    else to a state called `event`.
    """
    events = [same_key(each) for each, no in zip(labels, censored, strict=True) if not no]
    if len(events) == 1 and events[0] in _FLAGS and events[0] not in map(same_key, states.labels):
        others = [each for number, each in enumerate(states.labels) if number not in origin]
        return [others[0] if len(others) == 1 else _EVENT] * len(labels)
    # An export's `mortality.death` leads to the state `death`.
    return [re.sub(r"^[a-z_]+\.(?=[a-z_]+$)", "", each) for each in labels]


def follow_events(rows: Rows, states: States, stays: Stays) -> None:
    """For a file with no column of states, put each stay in the state that the last event named.

    If people have rows after the file's only kind of event, that event may be taken to recur.
    """
    moved = stays.to != NOWHERE
    position = np.arange(len(moved))
    latest = np.maximum.accumulate(np.where(stays.opens | np.roll(moved, 1), position, 0))
    after_event = ~stays.opens[latest]
    left = {states.labels[each] for each in stays.to[latest - 1][after_event]}
    if not left or any(_FATAL.search(words.fold(each)) for each in (*left, rows.roles["to"])):
        return
    repeats = after_event & (stays.to == stays.to[latest - 1])
    if len(np.unique(stays.to[moved])) == 1 and (repeats.any() or left == {_EVENT}):
        rows.events_recur = True
        warn(
            f"{rows.sheet.file}: people have rows after an event, so it is taken to recur, and "
            "its hazard is fitted to all their rows. The scenario simulates the first event only."
        )
        return
    stays.origin = np.where(after_event, stays.to[latest - 1], stays.origin)
    rows.record.notes.append(
        "no column gives the state, so it is the one that the last event named"
    )
    if repeats.any():
        lines = rows.describe(stays.row[repeats])
        warn(
            f"{rows.sheet.file}: an event that repeats the last is no change of state, and is not "
            f"counted ({lines}). To count it, give it another name, such as `second`."
        )


def known_outcomes(rows: Rows, stays: Stays, column: str, censored: Mask) -> Stays:
    """The stays without those whose outcome is blank, if other rows are marked as `censored`.

    In a column that names states, and is not called a status, a blank is taken as censored instead.
    """
    codes, labels = rows.labels(column)
    is_coded = all(each.isdigit() or each in words.FLAGS for each in map(same_key, labels))
    unknown = (codes[stays.row] < 0) & (is_coded | np.roll(stays.opens, -1))
    stated = rows.keys.censored or ()
    if not unknown.any() or not censored.any() or any(map(is_empty, stated)):
        return stays
    lines = rows.describe(stays.row[unknown])
    codes_given = ", ".join(dict.fromkeys(labels[code] for code in codes[censored]))
    fix = f"If they are censored, add `censored: [{codes_given}, NA]`."
    if not is_coded and not _STATUS.search(words.key(column)):
        # Among the names of states, a cell that is left blank says that none was reached.
        reading = f"rows with no `{column}` are taken to be censored ({lines})"
        rows.record.notes.append(reading)
        if rows.text(column, stays.row[unknown][0]):
            warn(f"{rows.sheet.file}: {reading}. {fix}")
        return stays
    warn(f"{rows.sheet.file}: rows with no `{column}` are left out ({lines}). {fix}")
    rows.record.left_out.append(f"left out {lines}, which have no `{column}`")
    return stays.taking(~unknown)


def warn_of_censoring(rows: Rows, states: States, stays: Stays, column: str) -> None:
    """Warn if a label that may mean censoring is being fitted as a state that people move to.

    Two words for death, or several exits with nobody censored, also get a warning.
    """
    if states.closed:
        return
    exits = [states.labels[each] for each in np.setdiff1d(stays.to, [NOWHERE, *stays.origin])]
    if (stated := rows.keys.censored) is not None:
        # The scenario's list replaces the usual words, which is easily overlooked.
        usual = [each for each in exits if means_no_event(each) and stated and len(exits) > 1]
        if usual:
            warn(
                f"{rows.sheet.file}: `{usual[0]}` is fitted as a way to leave, since `censored` "
                "omits it. If it is censoring too, give `censored: "
                f"[{', '.join([*stated, *usual])}]`. Otherwise rename it under `labels`."
            )
    elif lost := [each for each in exits if _LOST.search(words.fold(each))]:
        usual = list(filter(means_no_event, rows.labels(column)[1]))
        warn(
            f"{rows.sheet.file}: `{lost[0]}` is fitted as a way to leave. If it is censoring, add "
            f"`censored: [{', '.join([*usual, *lost])}]`; otherwise `censored: "
            f"[{', '.join(usual)}]`."
        )
    elif len(deaths := [each for each in exits if _FATAL.fullmatch(words.fold(each))]) > 1:
        warn(
            f"{rows.sheet.file}: `{deaths[0]}` and `{deaths[1]}` are fitted as two ways to leave. "
            f"To make them one, add `labels: {{{column}: {{{deaths[1]}: {deaths[0]}}}}}`."
        )
    elif len(exits) > 1 and (stays.to[np.roll(stays.opens, -1)] != NOWHERE).all():
        warn(f"nobody is censored. If a value of `{column}` means that, give it as `censored`.")
