"""Reading labels such as `20`, `5 to 9 years`, `110+`, `[15,20)` or `T1 2013` as bands.

A band is an interval of an axis, such as age or calendar time, that is closed on the left.
"""

from __future__ import annotations

import datetime
import math
import re
from collections.abc import Iterable, Sequence
from functools import lru_cache
from itertools import pairwise
from typing import Literal, NamedTuple

from ..model.categories import AGE, YEAR, Axis, Dimension
from ..model.lookups import Floats
from . import words


class Band(NamedTuple):
    """The interval from `low` up to, but not including, `high`.

    `form` is how the label was written: as a bare `number`, a `range` such as `5-9`, `above` a
    number, a `date`, or with `exact` ends. Unless they are exact, `side_by_side` may move an end.
    """

    low: float
    high: float
    form: Literal["exact", "number", "range", "above", "date"] = "exact"


_PLAIN = r"[-+]?(?:\d+(?:\.\d*)?(?:e[-+]?\d+)?|\.\d+|\u221e|inf(?:inity)?)"
_GROUPED = r"[1-9]\d{0,2}(?:[ ,]\d{3})+(?:\.\d+)?"
_NUMBER = rf"({_GROUPED}|\d+,\d+|{_PLAIN})"
_UNITS = re.compile(
    r"^[a-z' ]+, |^[xy](?=\d)|\$|\bof age\b|\bd'age\b|^de |"
    r"(?<![a-z])(age[sd]?|years?|yrs?|y(?! mas)|ans?|old|jahre?|anos?|anni|jaar)\b"
)
_MORE = r"\+|plus|(?:and|or|&|et|ou) (?:over|older|above|up|more|later|plus|\+)"
_MORE += r"|und (?:mehr|alter)|[yo] mas"
_LESS = r"-|(?:and|or|et|ou) (?:under|younger|less|below|earlier|moins)"
_SIGNS = {"lt": "<", "le": "<=", "gt": ">", "ge": ">="}
_CODED_SIGN = re.compile(r"^y_([lg][te])(?=\d)|&([lg][te]);")
"""A sign of comparison in code, as in Eurostat's `Y_GE85` and a web page's `&lt;1`."""
_MONTHS = "jan|feb,fev|mar|apr,avr|may,mai|jun,juin|jul,juil|aug,aou|sep|oct|nov|dec"
_MONTH_OF = {name: n for n, each in enumerate(_MONTHS.split("|"), 1) for name in each.split(",")}
_SPOILT = re.compile(
    rf"\d+[-/ ](?:{'|'.join(_MONTH_OF)})|(?:{'|'.join(_MONTH_OF)})\D*\d|\d+[-/]\d+[-/]\d"
)


@lru_cache(maxsize=2**16)
def band_of(label: str, axis: Axis | None = None) -> Band | None:
    """The band that a label means when it is read alone, or None if it is not a band."""
    text = words.fold(label).removeprefix("'").removeprefix('="').removesuffix('"')
    text = _CODED_SIGN.sub(lambda found: _SIGNS[found[1] or found[2]], text)
    text = re.sub(r"_(?=[a-z])|(?<=[a-z])_", " ", text)
    if len(text) > 100:
        return None
    band = _date(text) if axis in (YEAR, None) else None
    for each in (text, words.without_footnote(text)):
        band = band or _interval(each) or _band(" ".join(_UNITS.sub(" ", each).split()))
    if band and axis == AGE and band.low == -math.inf and not _interval(text):
        band = band._replace(low=0.0)
    return band if band and band.low < band.high else None


def _number(text: str) -> float:
    text = re.sub("[ ,]", "", text) if re.fullmatch(_GROUPED, text) else text.replace(",", ".")
    return float(text.replace("\u221e", "inf"))


def _interval(text: str) -> Band | None:
    for number, mark in ((f"({_PLAIN})", ","), (_NUMBER, ";")):
        if found := re.fullmatch(rf"([\[(\]]) ?{number} ?{mark} ?{number} ?([)\[\]])", text):
            low, high = _number(found[2]), _number(found[3])
            return _range(low, high) if found[1] + found[4] == "[]" else Band(low, high)
    return None


def _range(low: float, high: float) -> Band:
    return Band(low, high + 1, "range") if high.is_integer() and low <= high else Band(low, high)


def _band(text: str) -> Band | None:
    if re.fullmatch(_NUMBER, text):
        return Band(_number(text), _number(text) + 1, "number")
    if found := re.fullmatch(r"(\d\d)(\d\d) ?[-/] ?(\d\d)", text):
        return _range(
            float(found[1] + found[2]), float(found[1] + found[3]) + 100 * (found[3] < found[2])
        )
    if found := re.fullmatch(
        rf"{_NUMBER} ?(?:-|to|a) ?(?:<|under|less than|moins de) ?{_NUMBER}", text
    ):
        return Band(_number(found[1]), _number(found[2]))
    if found := re.fullmatch(rf"{_NUMBER} ?(?:--?|to|a|_|/) ?{_NUMBER}", text):
        return _range(_number(found[1]), _number(found[2]))
    if found := re.fullmatch(rf"{_NUMBER} ?(?:{_MORE})|(?:>=|\u2265) ?{_NUMBER}", text):
        return Band(_number(found[1] or found[2]), math.inf)
    if found := re.fullmatch(rf"(?:>|over|above|plus de) ?{_NUMBER}", text):
        return Band(_number(found[1]), math.inf, "above")
    if found := re.fullmatch(
        rf"(?:<|under|unter|below|before|less than|moins de?'?) ?{_NUMBER}", text
    ):
        return Band(-math.inf, _number(found[1]))
    if found := re.fullmatch(rf"{_NUMBER} ?(?:{_LESS})|(?:<=|\u2264) ?{_NUMBER}", text):
        return _range(-math.inf, _number(found[1] or found[2]))
    return None


def _date(text: str) -> Band | None:
    months, day = 1, 1
    if found := re.fullmatch(r"(\d{4})[-/m](0[1-9]|1[0-2])(?:[-/](\d\d)(?:[ t][\d:.]+)?)?", text):
        year, month, day = int(found[1]), int(found[2]), int(found[3] or 1)
    elif found := re.fullmatch(r"[qt]([1-4])[ -]?(\d{4})|(\d{4})[ -]?[qt]([1-4])", text):
        year, month, months = int(found[2] or found[3]), 3 * int(found[1] or found[4]) - 2, 3
    elif found := re.fullmatch(r"(jui[nl]|[a-z]{3})[a-z.]*[ -](\d{4})", text):
        year, month = int(found[2]), _MONTH_OF.get(found[1], 0)
    else:
        return None
    try:
        datetime.date(year, month, day)
    except ValueError:
        return None
    start = 12 * year + month - 1 + (day - 1) / 31
    return Band(start / 12, (start + months) / 12, "date")


def side_by_side(bands: Sequence[Band], axis: Axis, *, starts: bool) -> list[Band]:
    """The bands of one dimension, with the ends that depend on their neighbours settled.

    In `1950-1955, 1955-1960` each range ends where the next begins. Bare numbers run to the next if
    `starts` is true, or if they are the ages 0, 1, 5, 10 and so on of an abridged life table.
    """
    distinct = sorted(set(bands))
    lows = sorted({band.low for band in distinct})
    ranges = [pair for pair in pairwise(distinct) if pair[0].form == "range"]
    # In 1950-1955, 1955-1960 each range ends where the next begins.
    chained = bool(ranges) and all(first.high - 1 == second.low for first, second in ranges)
    steps = [high - low for low, high in pairwise(lows)]
    forms = {band.form for band in distinct if band.high < math.inf}
    abridged = axis == AGE and forms == {"number"} and _is_abridged(lows)
    regular = forms == {"date"} and len({round(12 * step) for step in steps}) == 1
    following = dict(pairwise([*lows, lows[-1] + (steps[-1] if steps else 1)]))
    ends = {band.high - (chained and band.form == "range") for band in distinct}

    def settle(band: Band) -> Band:
        if band.form in ("number", "date") and (starts or abridged or regular):
            return Band(band.low, following[band.low])
        if band.form == "above":
            return Band(band.low + (band.low + 1 in ends), band.high)
        return Band(band.low, band.high - (chained and band.form == "range"))

    return [settle(band) for band in bands]


def _is_abridged(ages: list[float]) -> bool:
    grouped = [age for age in ages if age != 1]
    return len(grouped) > 2 and {high - low for low, high in pairwise(grouped)} == {5}


def label_of(low: float, high: float) -> str:
    """A band's label, which `band_of` reads back exactly and no spreadsheet takes for a date."""
    first, last = (repr(float(end)).removesuffix(".0") for end in (low, high))
    if high == math.inf and low >= 0:
        return f"{first}+"
    return first if high == low + 1 and float(low).is_integer() else f"[{first},{last})"


def not_a_band(label: str, name: str) -> str:
    """The error message for a label of the dimension `name` that cannot be read as a band."""
    if not label.strip():
        return f"`{name}` is empty here."
    fix = "Write 20, 20-24, [20,22.5) or 100+."
    if _SPOILT.match(words.fold(label)):
        fix = "If a spreadsheet has turned a band such as 5-9 into a date, write it as `5 to 9`."
    return f"`{label.strip()[:60]}` is not a band of {name}. {fix}"


def labels_along(dimensions: Iterable[Dimension], edges: Iterable[Floats]) -> list[list[str]]:
    """The labels of each dimension's levels or bands. `edges` has an array for each axis."""
    axes = iter(edges)
    return [
        [label_of(*band) for band in pairwise(next(axes))]
        if isinstance(each, Axis)
        else [level.label for level in each]
        for each in dimensions
    ]
