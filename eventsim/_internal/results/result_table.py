"""A tidy table as coded cells. The measure is one more dimension, the last."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Literal

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ..datafiles import words
from ..datafiles.bands import Band, band_of
from ..model.plan.table_plan import MARGIN
from .reliability import marks_of

MEASURE = "measure"
TOO_NOISY, NOISY = 1 / 3, 1 / 6
"""Standard errors as a share of the value, as in Statistics Canada's symbols F and E."""
ERRORS_IN_INTERVAL = 2
"""Student's t for 95% with 32 replicates is 2.04."""
FEWEST_CASES = 10
"""With fewer cases, a standard error is itself too noisy to give an interval."""
Role = Literal["year", "age", "number", "category"]


@dataclass
class Dimension:
    name: str
    labels: list[str]
    codes: NDArray[np.intp]

    @property
    def levels(self) -> list[int]:
        """All but the margin."""
        found = [n for n, each in enumerate(self.labels) if each != MARGIN or self.name == MEASURE]
        return found or list(range(len(self.labels)))

    @cached_property
    def bands(self) -> dict[int, Band]:
        """Empty unless every level is a number or a band."""
        found = {level: band_of(self.labels[level]) for level in self.levels}
        bands = {level: band for level, band in found.items() if band}
        return bands if len(bands) == len(found) and self.name != MEASURE else {}

    @cached_property
    def role(self) -> Role:
        if not self.bands:
            return "category"
        roles, parts = words.roles(self.name), set(self.name.split("_"))
        if "age" in roles or "age" in parts:
            return "age"
        return "year" if "year" in roles or parts & {"year", "period", "cohort"} else "number"

    @property
    def positions(self) -> list[float | None]:
        """A number's own, or a band's middle. An open band is as wide as is usual."""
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
        """By its label, or by a number that its band holds."""
        if (text := str(label).lower() if isinstance(label, bool) else str(label)) in self.labels:
            return self.labels.index(text)
        if (band := band_of(text)) is None or band.form != "number":
            return None
        return next((n for n, each in self.bands.items() if each.low <= band.low < each.high), None)


class Cube:
    def __init__(self, name: str, frame: pd.DataFrame) -> None:
        self.name = name
        self.dimensions: dict[str, Dimension] = {}
        for column in frame.columns[: list(frame.columns).index(MEASURE) + 1]:
            codes, labels = pd.factorize(frame[column], use_na_sentinel=False)
            texts = [str(each).lower() if isinstance(each, bool) else str(each) for each in labels]
            self.dimensions[column] = Dimension(column, texts, codes)
        self.values, self.errors = frame["value"].to_numpy(float), frame["se"].to_numpy(float)
        self.unreliable = marks_of(frame)
        self.measure = self.dimensions[MEASURE]

    @property
    def too_noisy(self) -> NDArray[np.bool_]:
        sound = self.errors <= TOO_NOISY * np.abs(self.values)
        return np.asarray(~np.isnan(self.values) & ~sound)

    def rows(self, at: dict[str, int]) -> NDArray[np.bool_]:
        chosen = np.ones(len(self.values), bool)
        for name, level in at.items():
            chosen &= self.dimensions[name].codes == level
        return chosen

    def with_role(self, *roles: Role) -> list[Dimension]:
        """Those with several levels, in the order of `roles`."""
        own = [e for e in self.dimensions.values() if e.name != MEASURE and len(e.levels) > 1]
        return [each for role in roles for each in own if each.role == role]

    def sums(self, over: Dimension, rows: NDArray[np.bool_]) -> Any:
        """The sum of these rows over one dimension's levels, for each cell of the others."""
        cell = np.zeros(int(rows.sum()), np.int64)
        for other in (each for each in self.dimensions.values() if each is not over):
            cell = cell * len(other.labels) + other.codes[rows]
        return pd.Series(self.values[rows]).groupby(cell).sum(min_count=1)
