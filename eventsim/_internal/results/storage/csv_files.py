"""Writing CSV files whose numbers read back exactly, and whose text never acts as a formula."""

from __future__ import annotations

import math
import re
from collections.abc import Callable
from pathlib import Path
from typing import Any, BinaryIO

import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

_FORMULA = re.compile(r"'*(?![-+][\d.]+$)[-=+@\t\r]")
_ROWS_AT_ONCE = 100_000
_PLAIN_FROM, _PLAIN_BELOW = 1e-4, 1e10
"""The range of sizes in which Arrow writes a number as `exact` does, and many times faster."""
Spelling = Callable[[float], str]


def as_text(text: str) -> str:
    """The text, with an apostrophe first if a spreadsheet would take it for a formula."""
    return f"'{text}" if _FORMULA.match(text) else text


def without_apostrophes(frame: pd.DataFrame) -> pd.DataFrame:
    """A frame read from one of these CSV files, with `as_text` undone in its headings and text."""

    def original(text: str) -> str:
        return text[1:] if text.startswith("'") and _FORMULA.match(text) else text

    changed = frame.rename(columns=lambda name: original(str(name)))
    for name in changed.select_dtypes(exclude=["number", "bool"]):
        texts = (each for each in changed[name].unique() if isinstance(each, str))
        if others := {text: original(text) for text in texts if original(text) != text}:
            changed[name] = changed[name].replace(others)
    return changed


def exact(number: float) -> str:
    """The shortest text that reads back as this number. NaN is an empty field."""
    if math.isnan(number):
        return ""
    return str(int(number)) if number.is_integer() and abs(number) < 1e16 else repr(number)


def write_csv(frame: pd.DataFrame, path: Path, spell: Spelling | None = None) -> None:
    """Write a frame as a CSV file. Floats are written by `spell` if it is given, or by `exact`."""
    columns = [_for_arrow(column) for _, column in frame.items()]
    with path.open("wb") as file:
        append_csv(pa.table(columns, names=list(map(str, frame.columns))), file, spell)


def append_csv(table: Any, file: BinaryIO, spell: Spelling | None = None) -> None:
    """Add an Arrow table's rows to a file, after its headings if the file is still empty."""
    if not file.tell():
        file.write((",".join(map(_quoted, table.column_names)) + "\n").encode())
    for batch in table.to_batches(_ROWS_AT_ONCE):
        fields = (_fields(each, spell).fill_null("") for each in batch.columns)
        lines = pc.binary_join_element_wise(*fields, ",").to_pylist()
        file.write("\n".join([*lines, ""]).encode())


def _for_arrow(column: pd.Series[Any]) -> Any:
    """A column as an Arrow array. All but numbers become text, since a column may mix types."""
    if column.dtype.kind in "iuf":
        return pa.array(column)
    cells = ("" if each is None or each is pd.NA else each for each in column.tolist())
    return pa.array([exact(e) if isinstance(e, float) else str(e) for e in cells], pa.string())


def _fields(column: Any, spell: Spelling | None) -> Any:
    if pa.types.is_floating(column.type):
        numbers = column.to_numpy(zero_copy_only=False).astype(float) + 0.0
        is_plain = (numbers == 0) | ((abs(numbers) >= _PLAIN_FROM) & (abs(numbers) < _PLAIN_BELOW))
        slow = ~is_plain | (spell is not None)
        texts = pa.array(map(spell or exact, numbers[slow].tolist()), pa.string())
        return pc.replace_with_mask(pa.array(numbers).cast(pa.string()), slow, texts)
    if pa.types.is_integer(column.type):
        return column.cast(pa.string())
    coded = column.cast(pa.string()).dictionary_encode()
    return pa.array(map(_quoted, coded.dictionary.to_pylist()), pa.string()).take(coded.indices)


def _quoted(text: str) -> str:
    text = as_text(text)
    return '"' + text.replace('"', '""') + '"' if re.search(r'[,"\r\n]', text) else text
