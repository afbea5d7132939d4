"""Marking cells that rest on so few lives that two standard errors are not a 95% interval.

`samples` have a row for the whole run, then a row without each replicate. docs/tables.md gives the
rules, and the coverage that was measured.
"""

from __future__ import annotations

import base64
import zlib
from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
from pandas.api.extensions import ExtensionArray

from ..errors import InputError
from ..model.lookups import Floats, Mask
from .replicates import ROUNDING, standard_errors

UNRELIABLE = "unreliable"
FEWEST_EVENTS, FEWEST_AMOUNTS, FEWEST_IN_TAIL = 15, 400, 10
"""The effective numbers of events that a count, a sum of amounts and a quantile's tail need."""
FEWEST_REPLICATES, FEWEST_REPLICATES_OF_AMOUNTS = 12, 31
"""How many of the 32 replicates must add something to a count, and to a sum of amounts."""
_FEWEST_BEHIND_ERROR = 5
TOO_NOISY, NOISY = 1 / 3, 1 / 6
"""The standard errors, as shares of the value, above which a figure is marked F and E. These are
Statistics Canada's symbols for "too unreliable" and "use with caution".
"""
ERRORS_IN_INTERVAL = 2
"""Standard errors on each side of a 95% interval. Student's t for 32 replicates is 2.04."""
FEWEST_CASES = 10
"""The fewest cases for which a standard error is steady enough to give an interval."""


def varies(samples: Floats) -> Mask:
    """Whether each cell has a value whose standard error is positive or unknown."""
    is_exact = standard_errors(samples) <= ROUNDING * np.abs(samples[0])
    return np.asarray(~np.isnan(samples[0]) & ~is_exact)


def rests_on_fewer(samples: Floats, events: int) -> Mask:
    """Whether each total is relatively noisier than a Poisson count with a mean of `events`."""
    return np.asarray(events * standard_errors(samples) ** 2 > samples[0] ** 2)


def is_lopsided(samples: Floats) -> Mask:
    """Whether, in effect, fewer than five replicates make a cell's standard error.

    If the replicates are normally distributed, the effective number is about 12.
    """
    if len(samples) == 1:
        return varies(samples)
    with np.errstate(all="ignore"):
        squares = (samples[1:] - samples[1:].mean(axis=0)) ** 2
        behind = 1 / ((squares / squares.sum(axis=0)) ** 2).sum(axis=0)
    return np.asarray(varies(samples) & ~(behind >= _FEWEST_BEHIND_ERROR))


def with_marks(frame: pd.DataFrame, marks: Mask | ExtensionArray) -> pd.DataFrame:
    """A frame with `marks` as a last column `unreliable`, which gains `_` if the name is taken."""
    name = UNRELIABLE
    while name in frame:
        name += "_"
    return frame.assign(**{name: marks})


def packed_marks(marks: Mask) -> str:
    """A table's `unreliable` marks as run.json keeps them: a bit a row, compressed, in base 64."""
    return base64.b64encode(zlib.compress(np.packbits(marks).tobytes())).decode()


def marked(name: str, table: pd.DataFrame, info: Mapping[str, Any]) -> pd.DataFrame:
    """A run's table with the column `unreliable`, unpacked from the run's `info`.

    The column's values are missing if the run was stored without marks.
    """
    if (text := info["tables"][name].get(UNRELIABLE)) is None:
        return with_marks(table, pd.array([None] * len(table), "boolean"))
    try:
        bits = np.frombuffer(zlib.decompress(base64.b64decode(text)), np.uint8)
        return with_marks(table, np.unpackbits(bits)[: len(table)].astype(bool))
    except (TypeError, ValueError, zlib.error):
        raise InputError(f"the run's run.json is damaged at `tables.{name}.unreliable`.") from None


def marks_of(frame: pd.DataFrame) -> Mask:
    """Which rows of a frame are marked `unreliable` in its last column. Without one, none are."""
    if str(frame.columns[-1]).rstrip("_") != UNRELIABLE:
        return np.zeros(len(frame), bool)
    return frame.iloc[:, -1].to_numpy(bool, na_value=False)
