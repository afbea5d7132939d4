"""Turning NumPy arrays into the data frames that derived tables return."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from eventsim import Sex
from eventsim.typing import Frame

SEXES = [each.label for each in Sex]


def frame(labels: Mapping[str, Iterable[Any]], **measures: ArrayLike) -> Frame:
    """A derived table with a dimension for each of `labels` and a column for each measure."""
    import pandas as pd

    levels = [list(each) for each in labels.values()]
    index = pd.MultiIndex.from_product(levels, names=list(labels)) if labels else None
    return pd.DataFrame({name: np.ravel(values) for name, values in measures.items()}, index)
