"""`validate`: a run's tables beside its targets, with the errors of each cell and each target."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from ..errors import InputError
from ..results.reliability import ERRORS_IN_INTERVAL
from ..results.run_record import record_of
from ..scenario.arguments import Folder
from ..scenario.targets import StatedTarget
from .matching import TargetMatch

if TYPE_CHECKING:
    from ..runs.results import Results


@dataclass(frozen=True)
class Validation:
    """How well a run meets its targets, as `validate` returns it."""

    summary: pd.DataFrame
    """A frame with a row for each target.

    - `target` and `source` are its name and the origin of its figures. `role` is `calibration` or
      `held_out`.
    - `cells` counts the cells that have a simulated value, and `undefined` the rest.
    - `within` counts the cells that are within `tolerance`. It is missing if there is no tolerance.
    - `mean_error`, `mean_absolute_error`, `mean_se` and `largest_error` are in the measure's unit.
      If `relative` is true, the tolerance is a percentage and they are fractions of the target.
    - `largest_at` names the cell with the largest error.
    """
    cells: pd.DataFrame
    """A frame with a row for each cell of each target.

    `target`, `role` and `cell` say which it is. `expected` is the target's figure, `value` and `se`
    are the simulated value and its standard error, and `error` is `value` less `expected`. `within`
    says whether the error's size is at most the tolerance plus two standard errors. It is missing
    if the cell has no value or the target has no tolerance.
    """


def validate(run: Folder | Results) -> Validation:
    """Compare a run's tables with the targets in its scenario.

    A target is a set of known figures for one measure of a table. Only targets that were held out
    of calibration are evidence that the model is right. Nothing is simulated, and none of the
    model's code is run.

    Args:
        run: A run's `Results`, or the path of its folder.

    Returns:
        A `Validation`, whose `summary` has a row for each target and `cells` a row for each cell.

    Raises:
        InputError: The run cannot be read, it has no targets, or a target does not match its table.

    Examples:
        With a constant death rate of 0.02, life expectancy should be 50 years.

        >>> import eventsim
        >>> target = {"table": "life_expectancy", "measure": "life_expectancy", "value": 50}
        >>> scenario = {
        ...     "extends": "cohort",
        ...     "parameters": {"mortality.rate": 0.02},
        ...     "targets": {"theory": {**target, "tolerance": "5%"}},
        ... }
        >>> results = eventsim.run(scenario, cases=500, engine="python")
        >>> eventsim.validate(results).cells[["target", "role", "cell", "within"]]
           target      role     cell  within
        0  theory  held_out  sex all    True
    """
    record = record_of(run)
    if not record.targets:
        raise InputError("this run has no targets. Give its scenario some under `targets`.")
    return validation(record.targets, record.tables)


def tolerance_of(target: StatedTarget, expected: pd.Series[float]) -> pd.Series[float]:
    """A target's tolerance for each `expected` figure, in the measure's unit, or NaN if none."""
    stated = target.keys.tolerance
    if isinstance(stated, str):
        return expected.abs() * float(stated.removesuffix("%")) / 100
    return expected * 0 + (math.nan if stated is None else stated)


class TargetComparison:
    """One target compared with its table.

    `found` has the table's dimensions, then `target`, `value` and `se`. `cells` and `summary` are
    this target's rows of a `Validation`.
    """

    def __init__(self, target: StatedTarget, tables: Mapping[str, pd.DataFrame]) -> None:
        self.found = TargetMatch(target, tables).compare(tables)
        self.cells = _cells(target, self.found)
        self.summary = _summary(target, self.cells)


def validation(targets: Iterable[StatedTarget], tables: Mapping[str, pd.DataFrame]) -> Validation:
    """Compare one or more targets with a run's tidy tables."""
    found = [TargetComparison(target, tables) for target in targets]
    cells = pd.concat([each.cells for each in found], ignore_index=True)
    return Validation(pd.DataFrame([each.summary for each in found]), cells)


def _cells(target: StatedTarget, found: pd.DataFrame) -> pd.DataFrame:
    labels = found[found.columns[:-3]].to_dict("records") or [{}] * len(found)
    error = found["value"] - found["target"]
    # The tiny term lets a figure that is exact by construction pass despite rounding.
    allowed = tolerance_of(target, found["target"]) + 1e-12 * found["target"].abs()
    allowed += ERRORS_IN_INTERVAL * found["se"].fillna(0)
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
