"""A run's tables beside its targets."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from ..errors import InputError
from ..results.run_record import record_of
from ..scenario.arguments import Folder
from ..scenario.targets import StatedTarget
from .matching import TargetMatch

if TYPE_CHECKING:
    from ..runs.results import Results

STANDARD_ERRORS_ALLOWED = 2


@dataclass(frozen=True)
class Validation:
    summary: pd.DataFrame
    """A row for each target: its role, its errors, and how many cells are within its tolerance."""
    cells: pd.DataFrame
    """A row for each cell of each target: `expected`, `value`, `se`, `error` and `within`."""


def validate(run: Folder | Results) -> Validation:
    """Set a run's tables beside its targets."""
    record = record_of(run)
    if not record.targets:
        raise InputError("this run has no targets. Give its scenario some under `targets`.")
    return validation(record.targets, record.tables)


def tolerance_of(target: StatedTarget, expected: pd.Series[float]) -> pd.Series[float]:
    stated = target.keys.tolerance
    if isinstance(stated, str):
        return expected.abs() * float(stated.removesuffix("%")) / 100
    return expected * 0 + (math.nan if stated is None else stated)


class TargetComparison:
    """One target beside its table. `found` has the dimensions, then `target`, `value` and `se`."""

    def __init__(self, target: StatedTarget, tables: Mapping[str, pd.DataFrame]) -> None:
        self.found = TargetMatch(target, tables).compare(tables)
        self.cells = _cells(target, self.found)
        self.summary = _summary(target, self.cells)


def validation(targets: Iterable[StatedTarget], tables: Mapping[str, pd.DataFrame]) -> Validation:
    found = [TargetComparison(target, tables) for target in targets]
    cells = pd.concat([each.cells for each in found], ignore_index=True)
    return Validation(pd.DataFrame([each.summary for each in found]), cells)


def _cells(target: StatedTarget, found: pd.DataFrame) -> pd.DataFrame:
    labels = found[found.columns[:-3]].to_dict("records") or [{}] * len(found)
    error = found["value"] - found["target"]
    # The tiny term lets a figure that is exact by construction pass despite rounding.
    allowed = tolerance_of(target, found["target"]) + 1e-12 * found["target"].abs()
    allowed += STANDARD_ERRORS_ALLOWED * found["se"].fillna(0)
    return pd.DataFrame(
        {
            "target": target.name,
            "role": target.role,
            "cell": [
                ", ".join(f"{name} {label}" for name, label in each.items()) for each in labels
            ],
            "expected": found["target"],
            "value": found["value"],
            "se": found["se"],
            "error": error,
            "within": (error.abs() <= allowed).astype("boolean").mask((error + allowed).isna()),
        }
    )


def _summary(target: StatedTarget, cells: pd.DataFrame) -> dict[str, Any]:
    stated, known = target.keys.tolerance, cells[cells["value"].notna()]
    # Errors are given in the tolerance's own terms.
    relative = isinstance(stated, str)
    unit = known["expected"].abs().replace(0, np.nan) if relative else 1
    errors = (known["error"] / unit).dropna()
    worst: Any = errors.abs().idxmax() if len(errors) else None
    return {
        "target": target.name,
        "role": target.role,
        "cells": len(known),
        "undefined": len(cells) - len(known),
        "tolerance": "" if stated is None else stated if relative else f"{stated:g}",
        "within": None if stated is None else int(known["within"].sum()),
        "relative": relative,
        "mean_error": errors.mean(),
        "mean_absolute_error": errors.abs().mean(),
        "mean_se": (known["se"] / unit).mean(),
        "largest_error": math.nan if worst is None else errors[worst],
        "largest_at": "" if worst is None else known["cell"][worst],
        "source": target.keys.source,
    }
