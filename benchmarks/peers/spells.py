"""What the Python peers share: the model's rates, and its tables from spells without a child."""

from __future__ import annotations

from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

Floats = NDArray[np.float64]
ALONE, EARLY_FIRST, LATE_FIRST, AFTER_FIRST, SECOND, AFTER_SECOND = STATUSES = range(6)
EARLY_YEARS, LAST_AGE = 3, 100
_FOLDER = Path(__file__).parents[2] / "models" / "riskpaths"
_STEP = 0.5
"""The tables' ages, single and in groups, are all multiples of it."""


class Rates(NamedTuple):
    """Each holds from its start to the next."""

    starts: list[float]
    values: list[float]

    @classmethod
    def read(cls, name: str, rows: str = "rate >= 0") -> Rates:
        frame = pd.read_csv(_FOLDER / f"{name}.csv").query(rows)
        starts = frame.iloc[:, -2].str.extract(r"([\d.]+)")[0].astype(float)
        return cls(starts.tolist(), frame["rate"].tolist())


PREGNANCY, FIRST_UNION, SECOND_UNION = map(Rates.read, ["pregnancy", "first_union", "second_union"])
FIRST_ENDS, SECOND_ENDS = (
    Rates.read("dissolution", f"union_order == '{order}'") for order in ("first", "second")
)
RISKS: list[float] = pd.read_csv(_FOLDER / "pregnancy_by_union.csv")["value"].tolist()


def tabulate(spells: Floats, cases: int) -> dict[str, float]:
    """From the rows `status`, `start`, `end` and `pregnant`. It finds every table's totals."""
    status, start, end, pregnant = spells
    steps = int(LAST_AGE / _STEP) + 1

    def by_age(age: Floats, weights: Floats | None = None) -> Floats:
        cells = (status * steps + np.floor(age / _STEP)).astype(int)
        totals = np.bincount(cells, weights, len(STATUSES) * steps)
        return totals.reshape(-1, steps).astype(float)

    def lived_to(age: Floats) -> Floats:
        stopping = by_age(age)
        passing = stopping.sum(axis=1, keepdims=True) - stopping.cumsum(axis=1)
        return np.asarray(_STEP * passing + by_age(age, age - _STEP * np.floor(age / _STEP)))

    exposure, pregnancies = lived_to(end) - lived_to(start), by_age(end, pregnant)
    changes = by_age(end, 1 - pregnant)
    alone_at_20 = ALONE, slice(int(20 / _STEP), int(22.5 / _STEP))
    return {
        "childless": 1 - pregnancies.sum() / cases,
        "mean_age": (end * pregnant).sum() / pregnancies.sum(),
        "first_union_at_20": changes[alone_at_20].sum() / exposure[alone_at_20].sum(),
        "pregnancy_alone_at_20": pregnancies[alone_at_20].sum() / exposure[alone_at_20].sum(),
    }
