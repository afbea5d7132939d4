"""Trajectories in the layouts that analysts use: related tables, spells and a panel."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from ..model.lookups import Floats
from ..model.plan.catalogue import Catalogue, Variable, blank, column_of
from ..numerics.timeline import TICK
from .life_timeline import Positions, Timeline

Columns = dict[str, Any]
CENSORED = "censored"
_INSTANT = 2e-6
"""The shortest spell, in years: about a minute.

R's `survival` takes ages that are a little closer for equal, and then refuses the spell between
them. Such spells would be common, since `year_ends()` comes only just before New Year.
"""


def related(table: Any, catalogue: Catalogue) -> dict[str, Any]:
    """A batch of trajectories split into the tables `people`, `links`, `events` and `states`.

    The column `step` orders a case's rows across the last three.
    """
    cases = table["case"].to_numpy()
    steps = np.arange(len(cases)) - np.searchsorted(cases, cases)
    numbered = table.add_column(2, "step", pa.array(steps, pa.int64()))
    common = ["case", "person", "step", "time", "age", "in_past", "name"]

    def of_kind(kind: str, *more: str) -> Any:
        return numbered.filter(pc.equal(table["kind"], kind)).select([*common, *more])

    links, states = of_kind("link", "value"), of_kind("state", "index", "value", "label")
    # A part of a state, such as `duration.began`, goes with it.
    owners = pc.replace_substring_regex(states["name"], r"\..*", "")
    return {
        "people": _people(Timeline(table, everyone=True), catalogue),
        "links": links.set_column(len(common), "other", links["value"].cast(pa.int64())),
        "events": of_kind("event"),
        "states": states.filter(pc.is_in(owners, pa.array(list(catalogue.variables)))),
    }


def _people(timeline: Timeline, catalogue: Catalogue) -> Any:
    entry, end = timeline.entry, timeline.exit
    columns = _who(timeline, catalogue, end) | {
        "start_time": timeline.time[timeline.first],
        "entry_time": timeline.time[entry],
        "exit_time": timeline.time[end],
        "event": _text(timeline.ending(list(catalogue.final))).fill_null(CENSORED),
        "died": _died(timeline, catalogue, end),
    }
    return pa.table(columns)


def spells(table: Any, catalogue: Catalogue, states: Sequence[Variable], *, everyone: bool) -> Any:
    """A batch of trajectories as spells: stretches of a life in which no `states` change."""
    timeline = Timeline(table, everyone=everyone)
    stays, steady = timeline.stays, [each for each in states if not each.runs]
    new_life = np.diff(timeline.life[stays], prepend=-1) != 0
    opens = new_life.copy()
    for state in steady:
        values = timeline.held(state.name, stays, state.index, blank(state))
        opens[1:] |= (values[1:] != values[:-1]) & ~(np.isnan(values[1:]) & np.isnan(values[:-1]))
    # Each stretch ends with the stay before the next stretch's first.
    begins, ends = stays[opens], stays[np.roll(opens, -1)]
    opening, main, closing = _without_instants(timeline, begins, ends)
    first, last, ends_life = begins[main], ends[main], np.roll(new_life[opens], -1)[closing]
    start, stop = timeline.time[begins[opening]], timeline.time[ends[closing] + 1]
    stop, life = np.where(stop - start < _INSTANT, start, stop), timeline.life[first]
    after = np.where(ends_life, timeline.exit[life], np.roll(first, -1))
    # The first of the changes that come between one spell and the next is the one that ended it.
    changes = np.sort(
        np.concatenate([timeline.exit, *(timeline.changes(s.name, s.index) for s in steady)])
    )
    ender = changes[np.searchsorted(changes, last, "right")]
    events = np.where(ender == timeline.exit[life], CENSORED, timeline.cause[ender])
    final = np.where(ends_life, timeline.ending(list(catalogue.final))[life], None)
    events = np.where(np.equal(final, None), events, final)  # type: ignore[call-overload]
    born = timeline.held("born", first)
    columns = _who(timeline, catalogue, first) | {
        "start": start - born,
        "stop": stop - born,
        "start_time": start,
        "stop_time": stop,
    }
    outcome = {
        "event": _text(events),
        "observed": (events != CENSORED).astype(np.int64),
        "died": np.isin(final, catalogue.fatal).astype(np.int64),
    }
    observed = outcome["observed"].astype(bool)
    ended = ~np.equal(final, None)  # type: ignore[call-overload]
    for state in (each for each in states if each.name not in ("sex", "born")):
        taken = [*columns, *outcome, "other_events", *(f"next_{each.name}" for each in states)]
        name = _column_name(state, taken)
        columns[name] = _typed(state, timeline.value(state, first, start))
        if not state.runs and state.name != "weight":
            following = timeline.value(state, after, stop)
            # An event that ends the life leads to a state only if it changes that state.
            stayed = following == timeline.value(state, first, start)
            following = np.where(observed & ~(ended & stayed), following, np.nan)
            outcome[f"next_{name}"] = _typed(state, following)
    changes = np.setdiff1d(changes, timeline.exit)
    ended_at = timeline.time[np.where(ended, after, ender)]
    outcome["other_events"] = _other_events(
        timeline, changes, (begins[opening], after), (events, ended_at)
    )
    return pa.table(columns | outcome).filter(pa.array((stop > start) | (events != CENSORED)))


def _without_instants(
    timeline: Timeline, begins: Positions, ends: Positions
) -> tuple[Positions, Positions, Positions]:
    """For each spell, the numbers of its first stretch, its main stretch and its last.

    A stretch lies between two changes. One that is shorter than `_INSTANT` joins the spell before
    it, or else the one after.
    """
    lives = timeline.life[begins]
    lasts = timeline.time[ends + 1] - timeline.time[begins] >= _INSTANT
    new_life = np.diff(lives, prepend=-1) != 0
    main = np.flatnonzero(lasts | (new_life & ~np.isin(lives, lives[lasts])))
    opening = main.copy()
    opening[np.diff(lives[main], prepend=-1) != 0] = np.flatnonzero(new_life)
    return opening, main, np.append(opening, len(begins))[1:] - 1


def _other_events(
    timeline: Timeline,
    changes: Positions,
    spans: tuple[Positions, Positions],
    endings: tuple[Any, Floats],
) -> Any:
    """For each spell, the events that made `changes` in it, apart from the one that ended it.

    A spell has the rows after the first array of `spans`, up to the second. `endings` has the name
    and the time of the event that ended each spell.
    """
    (since, until), (events, ended_at) = spans, endings
    spell = np.searchsorted(since, changes) - 1
    changes, spell = changes[spell >= 0], spell[spell >= 0]
    names, times = timeline.cause[changes], timeline.time[changes]
    kept = (changes <= until[spell]) & ((names != events[spell]) | (times != ended_at[spell]))
    found = np.full(len(since), None)
    for number, _, name in dict.fromkeys(zip(spell[kept], times[kept], names[kept], strict=True)):
        found[number] = f"{found[number]} {name}" if found[number] else name
    return _text(found)


def panel(
    table: Any,
    catalogue: Catalogue,
    states: Sequence[Variable],
    events: Sequence[str],
    *,
    everyone: bool,
    at_end: bool,
) -> Any:
    """A batch of trajectories as a panel: a row for each person and calendar year."""
    timeline = Timeline(table, everyone=everyone)
    stays = timeline.stays
    begins, ends = timeline.time[stays], timeline.time[stays + 1]
    # Stays are cut at each New Year. A life that ends on one gets its last instant.
    is_last = np.diff(timeline.life[stays], append=-1) != 0
    after_last_year = np.where(is_last, np.floor(ends) + 1, np.ceil(ends))
    pieces = (after_last_year - np.floor(begins)).astype(np.intp)
    rows, begins, ends = (np.repeat(each, pieces) for each in (stays, begins, ends))
    years = np.floor(begins) + np.arange(len(rows)) - np.repeat(np.cumsum(pieces) - pieces, pieces)
    new_life = np.diff(timeline.life[rows], prepend=-1) != 0
    opens = new_life | (np.diff(years, prepend=np.nan) != 0)
    closes = np.roll(opens, -1)
    first, years, ends_life = rows[opens], years[opens], np.roll(new_life, -1)[closes]
    start, stop = np.maximum(begins[opens], years), np.minimum(ends[closes], years + 1)
    life = timeline.life[first]
    last = np.where(ends_life, timeline.exit[life], rows[closes])
    columns = _who(timeline, catalogue, first) | {
        "year": years.astype(np.int64),
        "age": start - timeline.held("born", first),
        "exposure": stop - start,
        "died": _died(timeline, catalogue, first) * ends_life,
    }
    opening = np.where(new_life[opens], timeline.entry[life], np.roll(rows[closes], 1) + 1)
    matters = (stop > start) | (columns["died"] > 0)
    for event in events:
        happened = timeline.present(timeline.events([event]))
        counts = np.diff(np.searchsorted(happened, [opening, last + 1]), axis=0)[0]
        columns[event.replace(".", "_")] = counts.astype(np.int64)
        matters |= counts > 0
    read_at = (last, np.where(ends_life, stop, stop - TICK)) if at_end else (first, start)
    for state in (each for each in states if each.name not in ("sex", "born", "weight")):
        columns[_column_name(state, columns)] = _typed(state, timeline.value(state, *read_at))
    return pa.table(columns).filter(pa.array(matters))


def _who(timeline: Timeline, catalogue: Catalogue, rows: Positions) -> Columns:
    """The columns that say whose each row is: `case`, `person`, `sex`, `born` and `weight`."""
    return {
        "case": timeline.case[rows],
        "person": timeline.person[rows],
        "sex": _typed(catalogue.variables["sex"], timeline.held("sex", rows)),
        "born": timeline.held("born", rows),
        "weight": timeline.held("weight", rows),
    }


def _died(timeline: Timeline, catalogue: Catalogue, rows: Positions) -> Any:
    fatal = timeline.life[timeline.events(list(catalogue.fatal))]
    return np.isin(timeline.life[rows], fatal).astype(np.int64)


def _column_name(state: Variable, taken: Sequence[str] | Columns) -> str:
    name = column_of(state.key)
    return f"state_{name}" if name in taken and name != "weight" else name


def _text(values: Any) -> Any:
    return pa.array(values, pa.string())


def _typed(state: Variable, values: Floats) -> Any:
    """A state's values as an Arrow column of its own type: labels, flags, integers or floats."""
    missing = np.isnan(values)
    if state.kind in ("number", "spell", "total"):
        return pa.array(values, mask=missing)
    whole = pa.array(np.where(missing, 0, values).astype(np.int64), mask=missing)
    if state.kind == "category":
        return _text(state.levels).take(whole)
    return whole.cast(pa.bool_()) if state.kind == "flag" else whole
