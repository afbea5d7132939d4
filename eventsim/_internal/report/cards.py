"""A table as cards.js takes it."""

from __future__ import annotations

from dataclasses import asdict
from typing import Any

import numpy as np

from ..results.result_table import MEASURE, Cube
from .charts import Chart
from .page import packed
from .translations import Words


def card(cube: Cube, chart: Chart | None, words: Words, **more: Any) -> dict[str, Any]:
    """`more` are further numbers for each cell: `observed`, `base`, or `low` and `high`."""
    more |= {"unreliable": cube.unreliable} if cube.unreliable.any() else {}
    dimensions = [
        {
            "name": name,
            "title": words.of("states", name, cube.name),
            "labels": [
                words.of("measures", label, cube.name)
                if name == MEASURE
                else words.level(label, name)
                for label in each.labels
            ],
            "keys": each.labels,
            "levels": each.levels,
            "role": each.role,
            "positions": each.positions,
        }
        for name, each in cube.dimensions.items()
    ]
    # Wider numbers come first, as a typed array must start at a multiple of its width.
    arrays = [np.asarray(each, "<f8") for each in (cube.values, *more.values())]
    arrays += [cube.errors.astype("<f4")]
    arrays += [each.codes.astype("<i4") for each in cube.dimensions.values()]
    return {
        "name": cube.name,
        "rows": len(cube.values),
        "dimensions": dimensions,
        "more": list(more),
        "percent": [words.is_percentage(cube.name, each) for each in cube.measure.labels],
        "chart": chart and asdict(chart),
        "cells": packed(b"".join(each.tobytes() for each in arrays), level=1),
    }
