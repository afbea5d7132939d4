"""The ways in which a day is written."""

from __future__ import annotations

import re

YEAR_FIRST = r"^\s*(\d{4}[-/]\d\d?[-/]\d\d?|(1[89]|2[01])\d\d[01]\d[0-3]\d\s*$)"
NAMED_MONTH = r"^\s*(\d\d?[-/ ]?[A-Za-z]{3,9}\.?[-/ ]?|[A-Za-z]{3,9}\.? \d\d?,? )\d{4}\s*$"
YEAR_LAST = r"^\s*\d\d?[-/. ]+(\d\d?[-/. ]+\d{2,4}|[A-Za-z]{3,9}[-/. ]+\d\d)\s*$"
ANY_DATE = "|".join((YEAR_FIRST, NAMED_MONTH, YEAR_LAST))
_TIME_OF_DAY = re.compile(r"[ :T]+\d\d?:\d\d.{0,15}$")


def looks_like_date(text: str) -> bool:
    return bool(re.match(ANY_DATE, text) or re.match(ANY_DATE, _TIME_OF_DAY.sub("", text)))
