"""The few figures that head a report."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np
import pandas as pd

from ..errors import InputError, warn
from ..model.plan.table_plan import MARGIN
from ..results.estimates import cells_in
from ..results.result_table import MEASURE, Cube
from .charts import level_in
from .translations import LANGUAGES, Pair, Words, interface_text

_MOST, _LONGEST_SMALL_TABLE = 6, 8


def headlines(
    tables: Mapping[str, pd.DataFrame], display: Mapping[str, Any], *, empty: bool = False
) -> list[dict[str, Any]]:
    """Those that `display` names, or else the first cells of the smallest tables.

    A named one without a value is kept only with `empty`.
    """
    words = Words(display)
    every = _named(tables, display.get("headlines", {}))
    named = [(n, cube, row) for n, cube, row in every if empty or not np.isnan(cube.values[row])]
    found = []
    for name, cube, row in named or list(_small(tables))[:_MOST]:
        at = {each.name: each.labels[each.codes[row]] for each in cube.dimensions.values()}
        measure = at.pop(MEASURE)
        own = [
            _level(words, cube, n, label, bare=bool(name))
            for n, label in at.items()
            if label != MARGIN
        ]
        title = words.of("measures", measure, cube.name)
        if not name and (table := words.of("tables", cube.name))[0] != title[0]:
            own.insert(0, table)
        found.append(
            {
                "table": cube.name,
                "measure": measure,
                "at": at,
                "label": words.of("headlines", name, "", title),
                "cell": [", ".join(each[n] for each in own) for n in range(len(LANGUAGES))],
                "value": float(cube.values[row]),
                "se": float(cube.errors[row]) if math.isfinite(cube.errors[row]) else None,
                "noisy": bool(cube.too_noisy[row]),
                "unreliable": bool(cube.unreliable[row]),
                "percent": words.is_percentage(cube.name, measure),
            }
        )
    return found


def _level(words: Words, cube: Cube, dimension: str, label: str, *, bare: bool) -> Pair:
    """Where nobody has worded the headline, a number or a flag needs its dimension's name."""
    level, own = words.level(label, dimension), cube.dimensions[dimension]
    if (
        own.role == "year"
        or (bare and own.role != "age")
        or not (own.bands or label in ("true", "false"))
    ):
        return level
    parts = zip(
        interface_text()["pair"], words.of("states", dimension, cube.name), level, strict=True
    )
    return [form.format(title=title, value=value) for form, title, value in parts]


def _named(
    tables: Mapping[str, pd.DataFrame], named: Mapping[str, Any]
) -> Iterator[tuple[str, Cube, int]]:
    for name, keys in named.items():
        if not keys or keys["table"] not in tables:
            continue
        cube = Cube(keys["table"], tables[keys["table"]])
        given = {n: MARGIN for n, each in cube.dimensions.items() if len(each.labels) > 1}
        given |= {**keys.get("at", {}), MEASURE: keys["measure"]}
        try:
            rows = cube.rows({n: level_in(cube, n, label) for n, label in given.items()})
        except InputError as error:
            warn(f"the headline `{name}` is left out: {error}")
            continue
        yield from ((name, cube, int(row)) for row in np.flatnonzero(rows))


def _small(tables: Mapping[str, pd.DataFrame]) -> Iterator[tuple[str, Cube, int]]:
    """The cells of small tables or, if there are none, the grand totals of the others."""
    by_size = sorted(tables.items(), key=lambda each: len(each[1]))
    small = [(name, frame) for name, frame in by_size if len(frame) <= _LONGEST_SMALL_TABLE]
    for name, frame in small or by_size:
        is_total = cells_in(frame, MEASURE).eq(MARGIN).all(axis=1)
        shown = frame["value"].notna() & (is_total | bool(small))
        if shown.any():
            cube = Cube(name, frame)
            yield from (("", cube, int(row)) for row in np.flatnonzero(shown))
