"""The data of a card: the part of a page that shows one table, with its chart and menus."""

from __future__ import annotations

from dataclasses import asdict
from typing import Any

import numpy as np

from ..results.dimensions import MEASURE
from ..results.result_table import ResultTable
from .charts import Chart
from .page import packed
from .translations import Words


def card(table: ResultTable, chart: Chart | None, words: Words, **more: Any) -> dict[str, Any]:
    """A table, its labels and its chart, as the JSON data that cards.js draws.

    `more` are further numbers for each cell: `observed`, `base`, or `low` and `high`.
    """
    more |= {"unreliable": table.unreliable} if table.unreliable.any() else {}
    dimensions = [
        {
            "name": name,
            "title": words.of("states", name, table.name),
            "labels": [
                words.of("measures", label, table.name)
                if name == MEASURE
                else words.level(label, name)
                for label in each.labels
            ],
            "keys": each.labels,
            "levels": each.levels,
            "role": each.role,
            "positions": each.positions,
        }
        for name, each in table.dimensions.items()
    ]
    # Wider numbers come first, as a typed array must start at a multiple of its width.
    arrays = [np.asarray(each, "<f8") for each in (table.values, *more.values())]
    arrays += [table.errors.astype("<f4")]
    arrays += [each.codes.astype("<i4") for each in table.dimensions.values()]
    return {
        "name": table.name,
        "rows": len(table.values),
        "dimensions": dimensions,
        "more": list(more),
        "percent": [words.is_percentage(table.name, each) for each in table.measure.labels],
        "chart": chart and asdict(chart),
        "cells": packed(b"".join(each.tobytes() for each in arrays), level=1),
    }
