"""Helpers for the models' build scripts, which turn published figures into data files."""

from __future__ import annotations

import tempfile
import warnings
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

import eventsim

from .arrays import Floats

_SEED = 1872
"""The seed for calibration. It differs from the scenarios', so their Monte Carlo errors do too."""


@dataclass(frozen=True)
class Files:
    """A folder of source CSV files to read, and a folder for the tables that are written."""

    sources: Path
    out: Path

    def read(self, name: str) -> pd.DataFrame:
        return pd.read_csv(self.sources / f"{name}.csv")

    def write(self, name: str, values: ArrayLike, digits: int = 4, /, **labels: Any) -> None:
        """Write an array as a CSV file. If it has several dimensions, the last goes across."""
        *down, across = labels
        index = pd.MultiIndex.from_product(
            [list(labels[each]) for each in down or [across]], names=down or [across]
        )
        columns = list(labels[across]) if down else ["value"]
        rounded = [float(f"{each:.{digits}g}") for each in np.ravel(np.asarray(values, np.float64))]
        frame = pd.DataFrame(np.reshape(rounded, (len(index), -1)), index, columns)
        path = self.out / f"{name}.csv"
        path.parent.mkdir(parents=True, exist_ok=True)
        frame.to_csv(path, float_format="%.10g", lineterminator="\n")


def array(frame: pd.DataFrame, column: str, **labels: Any) -> Floats:
    """A frame's column as an array with an axis for each of `labels`. An absent row gives NaN."""
    index = pd.MultiIndex.from_product([list(each) for each in labels.values()], names=list(labels))
    found = index.to_frame(index=False).merge(frame, "left", validate="one_to_one")[column]
    return found.to_numpy(np.float64).reshape([len(each) for each in labels.values()])


def along(knots: Mapping[float, float], places: ArrayLike) -> Floats:
    return np.asarray(np.interp(np.asarray(places, np.float64), list(knots), list(knots.values())))


def first_ages(labels: pd.Series[str]) -> pd.Series[float]:
    """The number that each label starts with, such as 20 for `20-24`, or else NaN."""
    return labels.astype(str).str.extract(r"^(\d+)")[0].astype(float)


def align(
    scenario: str,
    data: Path,
    cases: int,
    rounds: int,
    targets: Sequence[str] = (),
    changes: Mapping[str, Any] | None = None,
) -> None:
    """Calibrate a scenario, and write the fitted parameters to the folder `data/calibrated`."""
    with tempfile.TemporaryDirectory() as folder, warnings.catch_warnings(action="ignore"):
        out = Path(folder, "run")
        keys: dict[str, Any] = {"cases": cases, "seed": _SEED, "rounds": rounds, "set": changes}
        found = eventsim.calibrate(scenario, out=out, targets=targets, progress=True, **keys)
        described = eventsim.describe(out)
    for name in found.estimates["parameter"].unique():
        path = data / "calibrated" / f"{name}.csv"
        described.values(name).to_csv(path, index=False, float_format="%.4g", lineterminator="\n")
