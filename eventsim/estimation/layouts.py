"""The three layouts of a file, each as stays in states: spells, times of reaching, and visits."""

from __future__ import annotations

import difflib
import re
import warnings
from dataclasses import dataclass, fields, replace
from typing import Any, Self

import numpy as np

from ..errors import EventsimWarning, InputError, suggest
from ..modelling.lookups import Floats
from ..reading.sheets import Ints
from .keys import FitKeys
from .rows import Rows, is_censoring, same_key

NOWHERE = -1
FIRST_STATE, EVENT = "event-free", "event"
Move = tuple[int, int]


@dataclass
class Stays:
    """In the file's own times, and in order of person and time."""

    row: Ints
    person: Ints
    start: Floats
    stop: Floats
    origin: Ints
    to: Ints
    """NOWHERE, if they stayed or were censored."""

    def taking(self, chosen: Any) -> Self:
        return replace(self, **{f.name: getattr(self, f.name)[chosen] for f in fields(self)})

    @property
    def opens(self) -> Any:
        """Whether each is its person's first."""
        return np.diff(self.person, prepend=-1) != 0


class States:
    """Numbered in the order given or met. They are `closed` if the keys list them all."""

    def __init__(self, keys: FitKeys) -> None:
        self.labels: list[str] = []
        self.closed = False
        for label in keys.states:
            self.number(label)
        self.closed = bool(keys.states)
        self.moves: list[Move] = [self._move(text) for text in keys.transitions]
        """Those that the keys list."""
        self.closed |= bool(self.moves)
        if len(set(self.moves)) < len(self.moves):
            raise InputError("`transitions` lists one of them twice.")

    def number(self, label: str) -> int | None:
        known = [same_key(each) for each in self.labels]
        if same_key(label) in known:
            return known.index(same_key(label))
        if self.closed:
            return None
        self.labels.append(label)
        return len(known)

    def find(self, label: str, key: str) -> int:
        if (found := self.number(label)) is None:
            raise InputError(f"`{key}`: {self.unknown(label)}")
        return found

    def unknown(self, label: str) -> str:
        return f"`{label}` is not one of the states. {suggest(label, self.labels)}"

    def _move(self, text: str) -> Move:
        ends = [end.strip() for end in re.split("->|\N{RIGHTWARDS ARROW}", text)]
        ends = ends if len(ends) > 1 else [end.strip() for end in text.split(" to ")]
        if len(ends) != 2 or not all(ends) or same_key(ends[0]) == same_key(ends[1]):
            raise InputError(f"write a transition as in `well -> ill`, not `{text}`.")
        return self.find(ends[0], "transitions"), self.find(ends[1], "transitions")

    def name(self, move: Move) -> str:
        return f"{self.labels[move[0]]} -> {self.labels[move[1]]}"

    def first(self) -> int:
        return 0 if self.labels else self.find(FIRST_STATE, "states")

    def of_rows(self, rows: Rows, codes: Ints, labels: list[str]) -> Ints:
        """`codes` below 0 stay NOWHERE."""
        used = sorted(np.unique(codes[codes >= 0]), key=lambda code: _as_number(labels[code]))
        found = {code: self.number(labels[code]) for code in used}
        unknown = [code for code, number in found.items() if number is None]
        rows.refuse(
            np.flatnonzero(np.isin(codes, unknown)), lambda r: self.unknown(labels[codes[r]])
        )
        if len(self.labels) > _MOST_STATES:
            problem = f"there are over {_MOST_STATES} states, such as `{self.labels[-1]}`."
            raise InputError(f"{problem} Is this the right column?", rows.sheet.place)
        numbers = [found.get(code) or 0 for code in range(len(labels))]
        return np.array([*numbers, NOWHERE], np.int64)[codes]

    def warn_of_misspellings(self) -> None:
        wordy = [each for each in self.labels if not re.search(r"\d", each)]
        for number, label in enumerate(wordy if not self.closed else ()):
            for close in difflib.get_close_matches(label, wordy[:number], 1, 0.85):
                problem = f"`{label}` and `{close}` are taken for two states. If so, list `states`."
                warnings.warn(problem, EventsimWarning, stacklevel=2)


_MOST_STATES = 50


def _as_number(label: str) -> float:
    return float(label) if re.fullmatch(r"\d+(\.0)?", label) else 0.0


def read_stays(rows: Rows, states: States) -> Stays:
    keys = rows.keys
    read = _visits if keys.visit else _reached if keys.reached else _spells
    stays = read(rows, states)
    states.warn_of_misspellings()
    return stays


def _people(rows: Rows) -> Ints:
    if (column := rows.find("id")) is None:
        return np.arange(len(rows))
    people = rows.labels(column, exact=True)[0]
    rows.refuse(np.flatnonzero(people < 0), f"`{column}` has no value here.")
    if rows.has("case") and rows.has("person") and column == "case":
        # An export numbers the people within each case.
        others = rows.labels("person", exact=True)[0]
        return np.unique(people * (others.max() + 1) + others, return_inverse=True)[1]
    return people


def _states_in(rows: Rows, states: States, column: str) -> Ints:
    codes, labels = rows.labels(column)
    rows.refuse(np.flatnonzero(codes < 0), f"`{column}` has no value here.")
    return states.of_rows(rows, codes, labels)


def _spells(rows: Rows, states: States) -> Stays:
    person, stop = _people(rows), rows.times(rows.need("stop", "the time at which each row ends"))
    if (column := rows.find("start")) is None and rows.has_dates:
        column = rows.need("start", "the date at which each row starts")
    start = rows.times(column) if column else np.zeros(len(rows))

    def backwards(row: int) -> str:
        first = f"`{column}`, {rows.text(column, row)}" if column else "0"
        return f"`{rows.roles['stop']}` is {rows.text(rows.roles['stop'], row)}, before {first}."

    rows.refuse(np.flatnonzero(stop < start), backwards)
    state = rows.find("state")
    origin = _states_in(rows, states, state) if state else np.full(len(rows), states.first())
    to = _destinations(rows, states, state, set(origin.tolist()))
    stays = Stays(np.arange(len(rows)), person, start, stop, origin, origin if to is None else to)
    stays = stays.taking(np.lexsort((stays.to == NOWHERE, stop, start, person)))
    same = np.all([np.diff(e, prepend=np.nan) == 0 for e in vars(stays).values()][1:5], axis=0)
    if rows.keys.status or (to is not None and "status" in rows.roles and state):
        # R's mstate repeats a spell for each move that could have ended it.
        stays = stays.taking(~(same & (stays.to == NOWHERE)))
    if to is None:
        follows = np.append(~stays.opens[1:] & (stays.start[1:] == stays.stop[:-1]), False)
        stays.to = np.where(follows, np.roll(stays.origin, -1), NOWHERE)
    stays.to = np.where(stays.to == stays.origin, NOWHERE, stays.to)
    _check_sequence(rows, states, stays)
    return stays


def _destinations(rows: Rows, states: States, state: str | None, origins: set[int]) -> Ints | None:
    """None if only the next row says where each ended."""
    columns = rows.keys.to or [f"next_{state}", "event"] * rows.has(f"next_{state}")
    columns = [each for each in columns if rows.keys.to or rows.has(each)]
    columns = columns or list(
        filter(None, [None if rows.keys.status and not state else rows.find("to")])
    )
    status = None if len(columns) > 1 and not rows.keys.status else rows.find("status")
    if not columns and status is None:
        if state and "id" in rows.roles:
            return None
        rows.need("to", "the event or state that ends each row")
    columns, status = (columns, status) if columns else ([str(status)], None)
    rows.roles["to"] = " or ".join(columns)
    rows.roles = {role: name for role, name in rows.roles.items() if status or role != "status"}
    to, settled = np.full(len(rows), NOWHERE), np.zeros(len(rows), bool)
    if status:
        settled = ~rows.flags(status)
    lived_in = [same_key(states.labels[each]) for each in origins if state]
    for column in columns:
        codes, labels = rows.labels(column)
        ends = [
            is_censoring(each, rows.keys.censored) and same_key(each) not in lived_in
            for each in labels
        ]
        moves = np.where(settled | np.array([*ends, True])[codes], NOWHERE, codes)
        named = [_event_name(each, states, alone=ends.count(False) == 1) for each in labels]
        to = np.maximum(to, states.of_rows(rows, moves, named if not state else _bare(labels)))
        settled |= codes >= 0
    if status:
        problem = f"`{status}` says that there was an event, but `{columns[0]}` names none."
        rows.refuse(np.flatnonzero(rows.flags(status) & (to == NOWHERE)), problem)
    if not state and (to != NOWHERE).all() and len(set(to)) > 1 and rows.keys.censored is None:
        problem = (
            f"nobody is censored. If a value of `{columns[0]}` means that, give it as `censored`."
        )
        warnings.warn(problem, EventsimWarning, stacklevel=2)
    return to


def _bare(labels: list[str]) -> list[str]:
    """An export's `mortality.death` leads to the state `death`."""
    return [re.sub(r"^[a-z_]+\.(?=[a-z_]+$)", "", each) for each in labels]


def _event_name(label: str, states: States, *, alone: bool) -> str:
    """A flag names no state, so it leads to the last that is listed."""
    if alone and same_key(label) in ("1", "true", "yes", "oui", "vrai"):
        return states.labels[-1] if len(states.labels) == 2 else EVENT
    return _bare([label])[0]


def _check_sequence(rows: Rows, states: States, stays: Stays) -> None:
    later = np.flatnonzero(~stays.opens)
    before = dict(zip(stays.row[later], rows.sheet.lines[stays.row[later - 1]], strict=True))
    slack = 1e-9 * np.abs(stays.stop).max()
    overlaps = stays.start[later] < stays.stop[later - 1] - slack
    fix = "" if "start" in rows.roles else " Say which column has each row's `start`."
    rows.refuse(
        stays.row[later[overlaps]],
        lambda row: f"this overlaps the same person's time on line {before[row]}.{fix}",
    )
    left_in = np.where(stays.to == NOWHERE, stays.origin, stays.to)[later - 1]
    joined = stays.start[later] <= stays.stop[later - 1] + slack
    expected = dict(zip(stays.row[later], left_in, strict=True))
    rows.refuse(
        stays.row[later[joined & (stays.origin[later] != left_in)]],
        lambda row: (
            f"the person was left in `{states.labels[expected[row]]}` on line {before[row]}, but "
            "this row starts in another state."
        ),
    )


def _reached(rows: Rows, states: States) -> Stays:
    """Everyone starts in the first state. Of events at one time, the first listed comes first."""
    first, person = states.first(), _people(rows)
    repeats = np.setdiff1d(np.arange(len(rows)), np.unique(person, return_index=True)[1])
    rows.refuse(repeats, "with `reached`, each person can have only one row.")
    ends = np.array([states.find(label, "reached") for label in rows.keys.reached])
    happened = np.column_stack([rows.flags(status) for _, status in rows.keys.reached.values()])
    columns = [time for time, _ in rows.keys.reached.values()]
    times = np.column_stack([rows.times(each, needed=False) for each in columns])
    column = rows.need("start", "the date of entry") if rows.has_dates else rows.find("start")
    now = rows.times(column) if column else np.zeros(len(rows))
    for each, time, event in zip(columns, times.T, happened.T, strict=True):
        rows.refuse(np.flatnonzero(np.isnan(time) & event), f"`{each}` has no value here.")
        rows.refuse(np.flatnonzero(time < now), f"`{each}` is before the start.")
    rows.refuse(np.flatnonzero(np.isnan(times).all(axis=1)), "this row has no time at all.")
    allowed = np.zeros((len(states.labels),) * 2, bool)
    allowed[tuple(np.transpose(states.moves or [(first, end) for end in ends]))] = True
    row, state, parts = np.arange(len(rows)), np.full(len(rows), first), []
    unreached = np.ones_like(happened)
    while len(row):
        possible = allowed[state][:, ends] & unreached[row]
        due = np.where(possible & happened[row], times[row], np.inf)
        moves, which = np.isfinite(due).any(axis=1), due.argmin(axis=1)
        seen_until = np.fmin.reduce(np.where(possible, times[row], np.nan), axis=1)
        stop = np.where(moves, due.min(axis=1), np.fmax(seen_until, now))
        rows.refuse(
            row[stop < now], "this person reached the states in an order that no transition allows."
        )
        to = np.where(moves, ends[which], NOWHERE)
        parts.append([row, person[row], now, stop, state, to])
        unreached[row[moves], which[moves]] = False
        goes_on = moves & allowed[to].any(axis=1)
        row, now, state = row[goes_on], stop[goes_on], to[goes_on]
    stays = Stays(*map(np.concatenate, zip(*parts, strict=True)))
    return stays.taking(np.argsort(stays.person, kind="stable"))


def _visits(rows: Rows, states: States) -> Stays:
    """A stay runs from each visit to the next, and `to` is the state seen then, if it is new."""
    assert rows.keys.visit is not None
    rows.need("id", "each person's identifier")
    rows.roles["visit"] = rows.keys.visit
    person, time = _people(rows), rows.times(rows.keys.visit)
    state = _states_in(rows, states, rows.need("state", "the state that was seen"))
    order = np.lexsort((time, person))
    follows = np.diff(person[order]) == 0
    first, second = order[:-1][follows], order[1:][follows]
    clash = (time[first] == time[second]) & (state[first] != state[second])
    rows.refuse(second[clash], "the person was seen in another state at this very time.")
    to = np.where(state[second] == state[first], NOWHERE, state[second])
    stays = Stays(first, person[first], time[first], time[second], state[first], to)
    return stays.taking(stays.stop > stays.start)
