"""Reading dates, with or without a time of day, and the units of time that headings name."""

from __future__ import annotations

import math
import re
from collections.abc import Sequence
from functools import cached_property

import pandas as pd
import pyarrow as pa

from ..model.categories import YEAR
from . import words
from .bands import band_of
from .numbers import matches

YEAR_DAYS = 365.25
IN_A_YEAR = {"years": 1, "months": 12, "weeks": YEAR_DAYS / 7, "days": YEAR_DAYS}
_TIME = r"[ :T]+(\d\d?:\d\d(?::\d\d(?:\.\d+)?)?(?: ?[AaPp][Mm])?)"
_END = rf"({_TIME})?\s*$"
_YEAR_FIRST = r"^\s*(\d{4}[-/]\d\d?[-/]\d\d?|(1[89]|2[01])\d\d[01]\d[0-3]\d\s*$)"
_NAMED_MONTH = r"^\s*(\d\d?[-/ ]?[A-Za-z]{3,9}\.?[-/ ]?|[A-Za-z]{3,9}\.? \d\d?,? )\d{4}" + _END
_YEAR_LAST = r"^\s*\d\d?[-/. ]+(\d\d?[-/. ]+\d{2,4}|[A-Za-z]{3,9}[-/. ]+\d\d)" + _END
ANY_DATE = "|".join((_YEAR_FIRST, _NAMED_MONTH, _YEAR_LAST))
YEAR_AND_MONTH = r"^\s*(1[89]|2[01])\d\d(0[1-9]|1[0-2])\s*$"
YEAR_POINT_MONTH = r"^\s*(1[89]|2[01])\d\d\.(0[1-9]|1[0-2]?)(e0)?\s*$"
SHORT_YEAR = r"\d\d?[-/. ]?([A-Za-z]{3}|\d\d?[-/. ])[-/. ]?\d\d"
LATEST_YEAR = 2500
"""The largest number that can be a calendar year in data about real people."""
SPREADSHEETS = "1899-12-30"
DAY_ZERO = {SPREADSHEETS: 1900, "1960-01-01": 1960, "1970-01-01": 1970}
"""The dates from which spreadsheets, Stata and SAS, and R count days, each with its year."""
TWO_WAYS = "could be read two ways. Write year, month and day: 2024-02-01."


def looks_like_date(text: str) -> bool:
    return bool(re.match(ANY_DATE, text))


def month_of(text: str) -> float:
    """A month such as 2001-03, 200103, 03/2001, Mar 2001 or 2001 Q1, as months since year 0.

    NaN if the text is not a month.
    """
    plain = text.strip().removesuffix("e0")
    if found := re.fullmatch(r"(\d{4})(?:[-/m](\d)|\.?(\d\d)|\.(1))|(\d\d?)[-/.](\d{4})", plain):
        # A spreadsheet drops the last zero of 2001.10.
        month = found[2] or found[3] or found[5] or "10"
        plain = f"{found[1] or found[6]}-{month:0>2}"
    band = band_of(plain, YEAR)
    return round(band.low * 12) if band and band.form == "date" else math.nan


def unit_in(heading: str) -> str | None:
    """The unit shorter than a year, if any, that a heading such as `Age (months)` names."""
    named = {f"{word.rstrip('s')}s" for word in words.words(heading)}
    return next((unit for unit in IN_A_YEAR if unit in named and "years" not in named), None)


def units_of_age(heading: str) -> float:
    """How many of a heading's units of age make a year: 12 for `Age (months)`, and by default 1.

    Only a plural counts as a unit, since `Age on census day` is in years.
    """
    unit = unit_in(heading)
    return IN_A_YEAR[unit] if unit and unit in words.words(heading) else 1


class Dates:
    """A parser of one file's dates, which learns the order of day and month from all `columns`."""

    def __init__(self, columns: Sequence[pa.Array]) -> None:
        self._columns = columns

    def first_in_doubt(self, texts: pa.Array) -> list[int]:
        """The first row, in a list, whose date could be read two ways. Empty if there is none."""
        year_last = matches(texts, _YEAR_LAST) & ~matches(texts, _NAMED_MONTH).any()
        return [int(year_last.argmax())] if year_last.any() and not self._order else []

    def parse(self, texts: pa.Array) -> pd.Series[pd.Timestamp]:
        """The texts as timestamps in UTC, with NaT for any that is not a date."""
        cells: pd.Series[str] = texts.to_pandas().str.strip().str.replace("/", "-")
        is_named = matches(texts, _NAMED_MONTH).any()
        if not is_named and not matches(texts, _YEAR_LAST).any():
            return pd.to_datetime(cells, format="ISO8601", errors="coerce", utc=True)
        times = cells.str.extract(_TIME + "$")[0].fillna("0:00")
        clock = pd.to_datetime(times, format="mixed", errors="coerce")
        days = cells.str.replace(_TIME + "$", "", regex=True)
        days = days if is_named else days.str.replace(r"[. ]+", "-", regex=True)
        form = "mixed" if is_named else self._order
        found: pd.Series[pd.Timestamp]
        found = pd.to_datetime(days, format=form, errors="coerce", utc=True)
        return found + (clock - clock.dt.normalize())

    @cached_property
    def _order(self) -> str:
        """The format of dates with the year last, if days after the 12th settle it, or else ""."""
        late = r"(1[3-9]|2\d|3[01])"
        signs = {"%d-%m-%Y": rf"{late}[-/. ]+\d\d?", "%m-%d-%Y": rf"\d\d?[-/. ]+{late}"}
        found = [
            form
            for form, sign in signs.items()
            if any(
                matches(each, rf"^\s*{sign}[-/. ]+\d{{4}}{_END}").any() for each in self._columns
            )
        ]
        return found[0] if len(found) == 1 else ""
