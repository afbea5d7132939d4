"""Tables in the layout, and under the names, of OpenM++'s CSV export."""

from __future__ import annotations

import math
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import pandas as pd

from ...model.module import OpenMppNames
from ...model.plan.model_plan import ModelPlan
from ...model.plan.table_plan import DimensionPlan
from .csv_files import write_csv


def describe(plan: ModelPlan, names: OpenMppNames) -> dict[str, Any]:
    """OpenM++'s name and labels for each table. run.json keeps them, so exports need no code."""
    found: dict[str, Any] = {name: {"labels": {}} for name in plan.derived_tables}
    for table in plan.tables:
        found[table.name] = {
            "labels": {each.name: _labels(each, names) for each in table.dimensions}
        }
    return {name: {"name": names.tables.get(name, name), **each} for name, each in found.items()}


def _labels(dimension: DimensionPlan, names: OpenMppNames) -> dict[str, str]:
    ours = [str(label) for label in dimension.labels]
    if dimension.intervals is None:
        theirs = next((v for k, v in names.levels.items() if k is dimension.levels), ours)
    elif all(isinstance(label, int) for label in dimension.labels):
        theirs = ours
    else:
        theirs = [_interval(low, high) for low, high in dimension.intervals]
    return {own: other for own, other in zip(ours, theirs, strict=True) if own != other}


def _interval(low: float, high: float) -> str:
    start = "(-∞" if low == -math.inf else f"[{low:.15g}"
    return f"{start},{'∞' if high == math.inf else f'{high:.15g}'})"


def write(table: pd.DataFrame, described: Mapping[str, Any], path: Path) -> None:
    """Write a tidy table as OpenM++ would. `described` is the table's entry from `describe`."""
    numbers = pd.factorize(table["measure"])[0]
    columns: dict[str, Any] = {"expr_name": [f"Expr{number}" for number in numbers]}
    for position, dimension in enumerate(table.columns[:-3]):
        labels = described["labels"].get(dimension, {})
        columns[f"Dim{position}"] = [labels.get(str(each), each) for each in table[dimension]]
    frame = pd.DataFrame({**columns, "expr_value": table["value"].astype(float)})
    by_measure = frame.iloc[numbers.argsort(kind="stable")]
    write_csv(by_measure, path, lambda x: "null" if math.isnan(x) else f"{x:.15g}")
