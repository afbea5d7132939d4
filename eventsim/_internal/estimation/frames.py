"""Saving a pandas frame of event histories as a CSV file, so that `fit` reads it like any other."""

from __future__ import annotations

from pathlib import Path

import pandas as pd

from ..datafiles.dates import IN_A_YEAR, YEAR_DAYS
from .fit_keys import FitKeys

_YEAR_SECONDS = YEAR_DAYS * 86_400


def save_frame(frame: pd.DataFrame, keys: FitKeys, path: Path) -> FitKeys:
    """Write `frame` to `path`, with its rows from line 2, and return the keys to read it with.

    A named index becomes columns, and durations become numbers in `keys.unit`. A `Categorical`
    covariate stays categorical, with its first category as the reference.
    """
    named = [name for name in frame.index.names if name is not None and name not in frame]
    frame = frame.reset_index(named) if named else frame.copy()
    for name in frame.select_dtypes("timedelta"):
        frame[name] = frame[name].dt.total_seconds() / _YEAR_SECONDS * IN_A_YEAR[keys.unit]
    frame.to_csv(path, index=False)
    covariates = {name for e in (keys, *keys.transitions.values()) for name in e.covariates or ()}
    coded = [str(name) for name in frame.select_dtypes("category") if name in covariates]
    firsts = {
        name: str(level)
        for name in coded
        for level in frame[name].cat.remove_unused_categories().cat.categories[:1]
        if name not in keys.labels
    }
    stated = {"categorical": [*keys.categorical, *coded], "reference": firsts | keys.reference}
    return keys.model_copy(update=stated) if coded else keys
