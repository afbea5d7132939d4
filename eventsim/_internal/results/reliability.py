"""Where two standard errors do not make a 95% interval, since too few lives carry the result.

`samples` are laid out as for `standard_errors`. docs/tables.md has the coverage that was measured.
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
from ..model.lookups import Floats
from .replicates import ROUNDING, Flags, standard_errors

UNRELIABLE = "unreliable"
FEWEST_EVENTS, FEWEST_AMOUNTS, FEWEST_IN_TAIL = 15, 400, 10
"""The effective numbers of events that a count, a sum of amounts and a quantile's tail need."""
FEWEST_REPLICATES, FEWEST_REPLICATES_OF_AMOUNTS = 12, 31
"""How many of the 32 replicates must add something to a count, and to a sum of amounts."""
_FEWEST_BEHIND_ERROR = 5
TOO_NOISY, NOISY = 1 / 3, 1 / 6
"""Standard errors as a share of the value, as in Statistics Canada's symbols F and E."""
ERRORS_IN_INTERVAL = 2
"""Student's t for 95% with 32 replicates is 2.04."""
FEWEST_CASES = 10
"""With fewer cases, a standard error is itself too noisy to give an interval."""


def varies(samples: Floats) -> Flags:
    """Whether the value is known and has an error, which may itself be unknown."""
    is_exact = standard_errors(samples) <= ROUNDING * np.abs(samples[0])
    return np.asarray(~np.isnan(samples[0]) & ~is_exact)


def rests_on_fewer(samples: Floats, events: int) -> Flags:
    """Whether a total is noisier than a Poisson count of so many events would be."""
    return np.asarray(events * standard_errors(samples) ** 2 > samples[0] ** 2)


def is_lopsided(samples: Floats) -> Flags:
    """Whether a few replicates make nearly all the error. If they are normal, about 12 do."""
    if len(samples) == 1:
        return varies(samples)
    with np.errstate(all="ignore"):
        squares = (samples[1:] - samples[1:].mean(axis=0)) ** 2
        behind = 1 / ((squares / squares.sum(axis=0)) ** 2).sum(axis=0)
    return np.asarray(varies(samples) & ~(behind >= _FEWEST_BEHIND_ERROR))


def with_marks(frame: pd.DataFrame, marks: Flags | ExtensionArray) -> pd.DataFrame:
    """With `unreliable` as its last column, which gains `_` if a dimension has that name."""
    name = UNRELIABLE
    while name in frame:
        name += "_"
    return frame.assign(**{name: marks})


def packed(marks: Flags) -> str:
    """A table's marks as run.json keeps them: a bit for each row, compressed, in base 64."""
    return base64.b64encode(zlib.compress(np.packbits(marks).tobytes())).decode()


def marked(name: str, table: pd.DataFrame, info: Mapping[str, Any]) -> pd.DataFrame:
    """A run's table with the marks in its `info`. They are empty if it was stored without any."""
    if (text := info["tables"][name].get(UNRELIABLE)) is None:
        return with_marks(table, pd.array([None] * len(table), "boolean"))
    try:
        bits = np.frombuffer(zlib.decompress(base64.b64decode(text)), np.uint8)
        return with_marks(table, np.unpackbits(bits)[: len(table)].astype(bool))
    except (TypeError, ValueError, zlib.error):
        raise InputError(f"the run's run.json is damaged at `tables.{name}.unreliable`.") from None


def marks_of(frame: pd.DataFrame) -> Flags:
    """A frame's last column, if that is `unreliable`. Otherwise no row is marked."""
    if str(frame.columns[-1]).rstrip("_") != UNRELIABLE:
        return np.zeros(len(frame), bool)
    return frame.iloc[:, -1].to_numpy(bool, na_value=False)
