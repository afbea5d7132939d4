"""The few figures that head a report."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np
import pandas as pd

from ..errors import InputError, warn
from ..model.plan.table_plan import MARGIN
from ..results.dimensions import MEASURE
from ..results.result_table import EVERY_LEVEL, ResultTable, cells_in
from .translations import LANGUAGES, Pair, Words, interface_text

_MOST, _LONGEST_SMALL_TABLE = 6, 8


def headlines(
    tables: Mapping[str, pd.DataFrame], display: Mapping[str, Any], *, empty: bool = False
) -> list[dict[str, Any]]:
    """The headline figures that `display` names, or else the first cells of the smallest tables.

    Each has its cell, labels, value, standard error and marks. A named headline that has no value
    is kept only with `empty`.
    """
    words = Words(display)
    every = _named(tables, display.get("headlines", {}))
    named = [(n, table, row) for n, table, row in every if empty or not np.isnan(table.values[row])]
    found = []
    for name, table, row in named or list(_small(tables))[:_MOST]:
        at = {each.name: each.labels[each.codes[row]] for each in table.dimensions.values()}
        measure = at.pop(MEASURE)
        own = [
            _level(words, table, n, label, bare=bool(name))
            for n, label in at.items()
            if label != MARGIN
        ]
        title = words.of("measures", measure, table.name)
        if not name and (heading := words.of("tables", table.name))[0] != title[0]:
            own.insert(0, heading)
        found.append(
            {
                "table": table.name,
                "measure": measure,
                "at": at,
                "label": words.of("headlines", name, "", title),
                "cell": [", ".join(each[n] for each in own) for n in range(len(LANGUAGES))],
                "value": float(table.values[row]),
                "se": float(table.errors[row]) if math.isfinite(table.errors[row]) else None,
                "noisy": bool(table.too_noisy[row]),
                "unreliable": bool(table.unreliable[row]),
                "percent": words.is_percentage(table.name, measure),
            }
        )
    return found


def _level(words: Words, table: ResultTable, dimension: str, label: str, *, bare: bool) -> Pair:
    """A level's label in a headline, with its dimension's name where it would be unclear alone.

    `bare` is for a headline that the user has named, in which only an age needs that name.
    """
    level, own = words.level(label, dimension), table.dimensions[dimension]
    if (
        own.role == "year"
        or (bare and own.role != "age")
        or not (own.bands or label in ("true", "false"))
    ):
        return level
    parts = zip(
        interface_text()["pair"], words.of("states", dimension, table.name), level, strict=True
    )
    return [form.format(title=title, value=value) for form, title, value in parts]


def _named(
    tables: Mapping[str, pd.DataFrame], named: Mapping[str, Any]
) -> Iterator[tuple[str, ResultTable, int]]:
    """Each named headline's name, table and row. One that names no cell gives a warning."""
    for name, keys in named.items():
        if not keys or keys["table"] not in tables:
            continue
        table = ResultTable.from_tidy(keys["table"], tables[keys["table"]])
        try:
            if EVERY_LEVEL in (keys["measure"], *keys.get("at", {}).values()):
                raise InputError("a headline is one cell, so it cannot be at `*`.")
            rows = table.rows(table.select(keys["measure"], keys.get("at", {})))
        except InputError as error:
            warn(f"the headline `{name}` is left out: {error}")
            continue
        yield from ((name, table, int(row)) for row in np.flatnonzero(rows))


def _small(tables: Mapping[str, pd.DataFrame]) -> Iterator[tuple[str, ResultTable, int]]:
    """The cells of small tables or, if there are none, the grand totals of the others."""
    by_size = sorted(tables.items(), key=lambda each: len(each[1]))
    small = [(name, frame) for name, frame in by_size if len(frame) <= _LONGEST_SMALL_TABLE]
    for name, frame in small or by_size:
        is_total = cells_in(frame, MEASURE).eq(MARGIN).all(axis=1)
        shown = frame["value"].notna() & (is_total | bool(small))
        if shown.any():
            table = ResultTable.from_tidy(name, frame)
            yield from (("", table, int(row)) for row in np.flatnonzero(shown))
