"""Finding the cases whose dominant person's life passes a filter of `where` and `never`.

A filter is made of *moments*: sets of comparisons that must all hold at one time. The browser
filters its own cases with a twin of this file, lives.js.
"""

from __future__ import annotations

import math
from typing import Any

import numpy as np

from ..model.lookups import Floats, Mask
from ..scenario.case_selection import Moment, Selection, StateTest
from .life_timeline import Timeline

_JUST_AFTER = 1e-10
"""A tiny time, in years, that takes a running value such as age past a bound despite rounding."""


def passing(table: Any, selection: Selection) -> list[int]:
    """The numbers of the cases in a batch of trajectories that pass the selection's filter."""
    timeline = Timeline(table, everyone=False)
    always = since = np.full(len(timeline.first), -math.inf)
    for moment in selection.where:
        since = _first(timeline, moment, since)
    passes = since < math.inf
    for moment in selection.never:
        passes &= _first(timeline, moment, always) == math.inf
    return [int(case) for case in timeline.case[timeline.first[passes]]]


def _first(timeline: Timeline, moment: Moment, since: Floats) -> Floats:
    """For each life, the first time at or after `since` when a moment holds, or else infinity."""
    if moment.events:
        rows = timeline.present(timeline.events(moment.events))
        stop = np.nextafter(timeline.time[rows], math.inf)
    else:
        rows = timeline.stays
        stop = np.maximum(timeline.time[rows + 1], np.nextafter(timeline.time[rows], math.inf))
    start = np.maximum(timeline.time[rows], since[timeline.life[rows]])
    lines = [timeline.line(test.variable, rows) for test in moment.tests]
    found = np.full(len(since), math.inf)
    with np.errstate(all="ignore"):
        # Tests can begin to hold only as a stay starts, or as a running value crosses a bound.
        crossings = [
            origin + (bound - level) / slope + _JUST_AFTER
            for test, (level, slope, origin) in zip(moment.tests, lines, strict=True)
            for interval in test.intervals * test.variable.runs
            for bound in filter(math.isfinite, interval)
        ]
        for times in (start, *(np.fmax(start, each) for each in crossings)):
            holds = times < stop
            for test, (level, slope, origin) in zip(moment.tests, lines, strict=True):
                holds &= _holds(test, level + slope * (times - origin))
            np.minimum.at(found, timeline.life[rows[holds]], times[holds])
    return found if moment.events else np.minimum(found, _at_the_end(timeline, moment, since))


def _at_the_end(timeline: Timeline, moment: Moment, since: Floats) -> Floats:
    """For each life, the time of its end if the moment holds then, or else infinity.

    The states that a final event sets, such as `alive = false`, last for no time, so `_first` would
    miss them. They count here as that event left them, before modules tidy up after the exit.
    """
    exits, lives = timeline.exit, np.arange(len(timeline.first))
    end = timeline.time[exits]
    last_stays = timeline.stays[np.searchsorted(timeline.life[timeline.stays], lives, "right") - 1]
    last_rows = np.append(timeline.first[1:], len(timeline.time)) - 1
    holds, is_news = since <= end, since == end
    for test in moment.tests:
        # Someone who reaches `max_age` dies only as they exit.
        values = timeline.value(
            test.variable, last_rows if test.variable.name == "alive" else exits, end
        )
        holds &= _holds(test, values)
        if not test.variable.runs:
            is_news |= ~_holds(test, timeline.value(test.variable, last_stays, end))
    return np.where(holds & is_news, end, math.inf)


def _holds(test: StateTest, values: Floats) -> Mask:
    if test.variable.kind == "link":
        values = (~np.isnan(values)).astype(float)
    inside = np.zeros(len(values), bool)
    for low, high in test.intervals:
        inside |= (low <= values) & ((values < high) | (high == math.inf))
    return ~inside & ~np.isnan(values) if test.negated else inside
