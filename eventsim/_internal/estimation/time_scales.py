"""Converting a file's own times to years on each clock: time, duration and age."""

from __future__ import annotations

import numpy as np

from ..datafiles.dates import LATEST_YEAR, units_of_age
from ..errors import InputError, warn
from ..model.lookups import Floats, Ints
from .rows import Rows
from .stays import NOWHERE, Stays

_PLACES = 9
"""The decimal places that times are rounded to, so that equal times in the file stay tied."""
_FIRST_CALENDAR_YEAR, _MOST_YEARS, _OLDEST = 1000, 1000, 200
_EARLIEST_RECORDS = 1550
_LONG_LIFE, _LATE_ENTRY = 130, 10
"""The years of follow-up, and the years before anyone enters, that suggest misread times."""


def kind_of_times(rows: Rows, stays: Stays) -> str:
    """Infer what the file's times are: `calendar`, `age` or `elapsed`."""
    keys = rows.keys
    if rows.has_dates:
        return "calendar"
    if keys.unit == "years" and stays.start.min() > _FIRST_CALENDAR_YEAR:
        _check_calendar_years(rows, stays)
        return "calendar"
    if rows.is_export and rows.roles.get("start") == "start":
        return "age"
    by_age = "age" in [each.clock for each in (keys, *keys.transitions.values())]
    if not by_age or keys.age or keys.born or not ("start" in rows.roles or keys.visit):
        return "elapsed"
    if rows.has("age"):
        raise InputError(
            "say whether the times are ages, with `time_scale: age`, or count from the ages in the "
            "column `age`, with `age: age`.",
            rows.sheet.place,
        )
    return "age"


def _check_calendar_years(rows: Rows, stays: Stays) -> None:
    """Refuse, or warn of, supposed years that may be day numbers or century-month codes."""
    fix = "If the times count days or months, give `unit` and `time_scale: calendar`."
    late = np.flatnonzero(stays.stop > LATEST_YEAR)[:1]
    if len(late) and "unit" not in rows.keys.model_fields_set:
        rows.refuse(stays.row[late], f"{stays.stop[late[0]]:.10g} is no calendar year. {fix}")
    if stays.start.min() < _EARLIEST_RECORDS and "unit" not in rows.keys.model_fields_set:
        warn(f"{rows.sheet.file}: the times are taken for years, from {stays.start.min():g}. {fix}")


def clocks_of(rows: Rows, stays: Stays, times: str, *, needs_ages: bool) -> dict[str, Floats]:
    """The stays' times in years on each clock, as a row of starts and a row of stops.

    The clocks are `time` since the origin, `duration` in the state, `followed` since the person's
    entry and, if ages are known or needed, `age`. `times` is the kind of the file's times.
    """
    keys, position = rows.keys, np.arange(len(stays.row))
    first = np.maximum.accumulate(np.where(stays.opens, position, 0))
    entry = stays.start[first]
    zero = np.zeros(len(entry)) if times == "elapsed" else entry
    began = rows.times(keys.entered)[stays.row[first]] if keys.entered else zero
    rows.refuse(stays.row[entry < zero], "a time is negative.")
    rows.refuse(stays.row[entry < began], f"`{keys.entered}` is after the start.")
    is_new = stays.opens | np.roll(stays.to != NOWHERE, 1) | (np.diff(stays.origin, prepend=0) != 0)
    since = np.where(stays.opens, began, stays.start)[np.maximum.accumulate(position * is_new)]
    origins = {"followed": entry, "time": zero, "duration": since}
    if times == "age":
        origins["age"] = np.zeros(len(entry))
    elif needs_ages or keys.age or keys.born:
        origins["age"] = _births(rows, stays.row[first], entry, times)
    span = _span(rows, stays)
    clocks = {name: ((span - e) / rows.in_a_year).round(_PLACES) for name, e in origins.items()}
    _check(rows, stays, clocks, times)
    return clocks


def _span(rows: Rows, stays: Stays) -> Floats:
    """The stays' starts and stops, with a move at the very start of a stay put just after it."""
    span = np.array([stays.start, stays.stop])
    instant = (stays.stop == stays.start) & (stays.to != NOWHERE)
    if instant.any():
        gap = np.diff(np.unique(span)).min(initial=rows.in_a_year)
        span[1, instant] += max(gap / 2, 1e-7 * rows.in_a_year)
        lines = rows.describe(stays.row[instant])
        rows.record.notes.append(
            f"moves at the very start of a stay are put just after it ({lines})"
        )
    return span


def _births(rows: Rows, first_rows: Ints, entry: Floats, times: str) -> Floats:
    """The time of birth of each stay's person, in the file's own times."""
    if not rows.keys.age and (rows.keys.born or times == "calendar") and rows.find("born"):
        return rows.times(rows.roles["born"])[first_rows]
    column = rows.need("age", "each person's age at the start (or give `time_scale: age`)")
    ages = rows.numbers(column, needed=False)[first_rows]
    rows.refuse(np.unique(first_rows[np.isnan(ages)]), f"`{column}` has no value here.")
    return entry - ages / units_of_age(column) * rows.in_a_year


def _check(rows: Rows, stays: Stays, clocks: dict[str, Floats], times: str) -> None:
    starts, stops = clocks["time"]
    unit = f"Its unit is taken to be {rows.keys.unit}: say so with `unit` if it is another."
    rows.refuse(stays.row[stops > _MOST_YEARS][:1], f"this is over {_MOST_YEARS:,} years. {unit}")
    if "age" in clocks:
        impossible = (clocks["age"][0] < 0) | (clocks["age"][0] > _OLDEST)
        rows.refuse(stays.row[impossible], f"this age is not from 0 to {_OLDEST}.")
    if (longest := clocks["followed"].max()) > _LONG_LIFE:
        problem = f"someone is followed for {longest:,.0f} years. {unit}"
        warn(problem)
    if rows.keys.time_scale is None and times == "elapsed" and starts.min() > _LATE_ENTRY:
        problem = f"nobody enters until {starts.min():,.0f} years have elapsed."
        fix = "If the times are ages or dates, give `time_scale: age` or `time_scale: calendar`."
        warn(f"{problem} {fix}")
