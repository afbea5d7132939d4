"""Writing a parameter's values as a tidy table that a scenario can read back."""

from __future__ import annotations

import math
from itertools import pairwise
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from ...datafiles.bands import label_of, labels_along
from ...model.dated import Dated
from ...model.lookups import Indexed
from ...model.parameters import Declaration, Hazard


def tidy(value: Any, declaration: Declaration[Any]) -> pd.DataFrame:
    """A parameter's values as a frame: a column for each dimension, and then `rate` or `value`."""
    if isinstance(value, Dated):
        periods = (label_of(*each) for each in pairwise([-math.inf, *value.dates, math.inf]))
        pairs = zip(periods, value.versions, strict=True)
        frames = {period: tidy(each, declaration) for period, each in pairs if each is not None}
        return pd.concat(frames, names=["year"]).reset_index(0).reset_index(drop=True)
    column = "rate" if isinstance(declaration, Hazard) else "value"
    if not isinstance(value, Indexed):
        shown = str(value).lower() if isinstance(value, bool) else getattr(value, "label", value)
        return pd.DataFrame({column: [shown]})
    labels = labels_along(declaration.dimensions, value.edges)
    grids = np.meshgrid(*labels, indexing="ij")
    cells = {name: grid.ravel() for name, grid in zip(declaration.columns, grids, strict=True)}
    return pd.DataFrame({**cells, column: value.values.ravel()})


def save(value: Any, declaration: Declaration[Any], path: Path) -> dict[str, Any]:
    """Write a parameter's values as CSV, and give the keys besides `file` that read them back."""
    path.parent.mkdir(exist_ok=True)
    tidy(value, declaration).to_csv(path, index=False, lineterminator="\n")
    return {"columns": {"year": "year"}} if isinstance(value, Dated) else {}
