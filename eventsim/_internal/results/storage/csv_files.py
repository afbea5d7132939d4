"""Writing a frame as CSV, with numbers that read back exactly and text that is no formula."""

from __future__ import annotations

import csv
import math
import re
from collections.abc import Callable
from pathlib import Path
from typing import Any

import pandas as pd

_FORMULA = re.compile(r"'*(?![-+][\d.]+$)[-=+@\t\r]")
_ROWS_AT_ONCE = 100_000


def as_text(text: str) -> str:
    """With an apostrophe first, if a spreadsheet would take it for a formula."""
    return f"'{text}" if _FORMULA.match(text) else text


def from_text(text: str) -> str:
    """The inverse of `as_text`."""
    return text[1:] if text.startswith("'") and _FORMULA.match(text) else text


def with_text(frame: pd.DataFrame, change: Callable[[str], str] = as_text) -> pd.DataFrame:
    """The frame with that `change` to its headings and all its text."""
    changed = frame.rename(columns=lambda name: change(str(name)))
    for name in changed.select_dtypes(exclude=["number", "bool"]):
        texts = (each for each in changed[name].unique() if isinstance(each, str))
        if others := {text: change(text) for text in texts if change(text) != text}:
            changed[name] = changed[name].replace(others)
    return changed


def exact(number: float) -> str:
    if math.isnan(number):
        return ""
    return str(int(number)) if number.is_integer() and abs(number) < 1e16 else repr(number)


def write_csv(frame: pd.DataFrame, path: Path, number: Callable[[float], str] = exact) -> None:
    with path.open("w", encoding="utf-8", newline="") as file:
        writer = csv.writer(file, lineterminator="\n")
        frame = with_text(frame)
        writer.writerow(frame.columns)
        for start in range(0, len(frame), _ROWS_AT_ONCE):
            columns = (each for _, each in frame.iloc[start : start + _ROWS_AT_ONCE].items())
            writer.writerows(zip(*(_cells(each, number) for each in columns), strict=True))


def _cells(column: pd.Series[Any], number: Callable[[float], str]) -> list[object]:
    return [
        number(cell) if isinstance(cell, float) else "" if cell is pd.NA else cell
        for cell in column.tolist()
    ]
