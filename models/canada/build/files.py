"""What the steps of the build share: its assumptions, its years, and the folder that it writes."""

from __future__ import annotations

from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import yaml
from numpy.typing import ArrayLike

from ...common.arrays import Floats
from ...common.building import first_ages
from ..lexis import FIRST_COHORT, LAST_YEAR
from ..states import Province

DATA = Path(__file__).parents[1] / "data"
ASSUMED: dict[str, Any] = yaml.safe_load(
    Path(__file__).with_name("assumptions.yaml").read_text("utf-8")
)
PROVINCES = [each.name for each in Province]
YEARS = np.arange(FIRST_COHORT, LAST_YEAR + 1)
"""The last axis of most arrays here."""


def default_of(module: str, parameter: str) -> Any:
    """A value that the model itself assumes, and that the build must agree with."""
    document = yaml.safe_load((DATA / f"{module}.yaml").read_text("utf-8"))
    return document["parameters"][parameter]["value"]


def steps_of(module: str, parameter: str, places: ArrayLike) -> Floats:
    """A parameter's default at each of `places`, if it is given for rising bands such as `3-9`."""
    values = default_of(module, parameter)
    starts = first_ages(pd.Series(list(values))).fillna(-np.inf)
    bands = np.searchsorted(starts, np.asarray(places, np.float64), "right") - 1
    return np.array(list(values.values()), np.float64)[bands]


def at(year: Any) -> Any:
    """A year's place in YEARS."""
    return year - FIRST_COHORT
