"""One dimension of a result table: its labels, what they mean, and which one a user names."""

from __future__ import annotations

import math
from functools import cached_property
from typing import Any, Literal

import numpy as np
import pandas as pd

from ..datafiles import words
from ..datafiles.bands import Band, band_of
from ..datafiles.labels import Flag, level_in_file
from ..limits import OLDEST_AGE
from ..model.categories import AGE, YEAR, Axis, Categories, Dimension
from ..model.plan.table_plan import MARGIN

MEASURE = "measure"
"""The name of every table's last dimension, whose labels are the table's measures."""
Role = Literal["year", "age", "number", "category"]


def _as_label(value: object) -> str:
    return str(value).lower() if isinstance(value, bool) else str(value)


class ResultDimension:
    """One dimension of a result table, such as `sex` or `age`, read from its column of labels.

    `labels` has the distinct labels as text. A *level* is a position in `labels`, and `codes` has
    the level of each of the table's cells.
    """

    def __init__(self, name: str, column: pd.Series[Any]) -> None:
        self.codes, distinct = pd.factorize(column, use_na_sentinel=False)
        self.name, self.labels = name, list(map(_as_label, distinct))
        self.margin = (
            self.labels.index(MARGIN) if name != MEASURE and MARGIN in self.labels else None
        )
        """The level `all`, which is the total of the others, if there is one."""
        everything = range(len(self.labels))
        self.levels = [each for each in everything if each != self.margin] or list(everything)
        """Every level but the margin, unless that is the only one."""

    @cached_property
    def bands(self) -> dict[int, Band]:
        """Each level's range of numbers, or an empty mapping if any level is no number or band."""
        found = {level: band_of(self.labels[level]) for level in self.levels}
        bands = {level: band for level, band in found.items() if band}
        return bands if len(bands) == len(found) and self.name != MEASURE else {}

    @cached_property
    def role(self) -> Role:
        """Whether the dimension is a year, an age, another number or a category.

        The role is judged from the dimension's name and labels, and decides which chart is drawn.
        """
        if not self.bands:
            return "category"
        roles, parts = words.roles(self.name), set(self.name.split("_"))
        if "age" in roles or "age" in parts:
            return "age"
        return "year" if "year" in roles or parts & {"year", "period", "cohort"} else "number"

    @cached_property
    def declaration(self) -> Dimension:
        """This dimension as a model would declare it: an `Axis` of numbers, or `Categories`."""
        roles, labels = words.roles(self.name), [self.labels[each] for each in self.levels]
        axis = AGE if "age" in roles else YEAR if "year" in roles else Axis(self.name)
        if all(band_of(label, axis) for label in labels):
            return axis
        return Flag if labels == ["false", "true"] else Categories.from_labels(self.name, labels)

    @property
    def positions(self) -> list[float | None]:
        """Where a chart puts each level: at its number, or the middle of its band.

        An open band counts as being as wide as the median band.
        """
        widths = [b.high - b.low for b in self.bands.values() if math.isfinite(b.high - b.low)]
        usual = float(np.median(widths)) if widths else 1.0
        found: list[float | None] = [None] * len(self.labels)
        for level, (start, end, form) in self.bands.items():
            low = start if math.isfinite(start) else end - usual if math.isfinite(end) else 0.0
            high = end if math.isfinite(end) else low + usual
            is_whole = form != "exact" or (usual == 1 and high == low + 1)
            found[level] = (low + high - is_whole) / 2 if form != "date" else low
        return found

    def level_of(self, label: object) -> int | None:
        """The level that a user means, or None.

        The exact label comes first. Next is another spelling that a data file could have, such as
        `Women` or `20 to 24 years`. Last is a number within a band, as 2005 is within 2000-2019.
        """
        if (text := _as_label(label)) in self.labels:
            return self.labels.index(text)
        if self.name == MEASURE:
            return None
        try:
            declared = self.declaration
        except (TypeError, ValueError):
            # A derived table's labels may be no categories' names, such as `a` beside `A`.
            return None
        if not isinstance(declared, Axis):
            position = level_in_file(text, declared, {})
            return None if position is None else self.levels[position]
        if (wanted := band_of(text, declared)) is None:
            return None
        bands = [(n, band) for n in self.levels if (band := band_of(self.labels[n], declared))]
        found = [n for n, band in bands if band[:2] == wanted[:2]]
        # Levels such as 0.015 and 0.03 are points, with nothing between them.
        are_points = any(band.form == "number" and band.low % 1 for _, band in bands)
        is_possible = declared is not AGE or wanted.low <= OLDEST_AGE
        if wanted.form == "number" and is_possible and not are_points:
            found += [n for n, band in bands if band.low <= wanted.low < band.high]
        return found[0] if found else None
