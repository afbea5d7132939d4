"""Storing the results of many runs, and splitting their variance by its cause."""

from __future__ import annotations

from collections.abc import Mapping
from typing import IO

import numpy as np

from ..model.lookups import Floats, Ints

_NUMBERS_AT_ONCE = 1_000_000


class Store:
    """A file with a row of table cells for each run, so that memory does not grow with the runs."""

    def __init__(self, file: IO[bytes]) -> None:
        self._file, self.runs, self._width = file, 0, 0
        self._starts: dict[str, int] = {}

    def append(self, tables: Mapping[str, Floats]) -> None:
        """Add one run's values. Every run must have the same tables and cells, in one order."""
        self._width = 0
        for name, values in tables.items():
            self._file.write(values.astype(np.float64).tobytes())
            self._starts[name], self._width = self._width, self._width + len(values)
        self.runs += 1

    def read(self, table: str, cells: Ints) -> Floats:
        """The values of some of a table's `cells`, with a row for each run."""
        first, count = int(cells.min()), int(np.ptp(cells)) + 1
        rows = np.empty((self.runs, len(cells)))
        for run, row in enumerate(rows):
            self._file.seek(8 * (run * self._width + self._starts[table] + first))
            row[:] = np.frombuffer(self._file.read(8 * count))[cells - first]
        return rows

    def batches(self, count: int) -> list[slice]:
        """Slices of `count` cells, each small enough to read for all the runs at once."""
        size = max(_NUMBERS_AT_ONCE // self.runs, 1)
        return [slice(first, first + size) for first in range(0, count, size)]


def spread(values: Floats) -> dict[str, Floats]:
    """Each cell's mean, percentiles and parts of variance, by a nested analysis of variance.

    The axes of `values` are sets of parameters, starting samples, runs and cells.
    """
    sets, samples, runs = values.shape[:3]
    # About the first run, so that a cell which never changes has no variance at all.
    first, values = values[0, 0, 0], values - values[0, 0, 0]
    of_samples = values.mean(axis=2)
    of_sets = of_samples.mean(axis=1)
    within = values.var(axis=2, ddof=1).mean(axis=(0, 1))
    between = of_samples.var(axis=1, ddof=1).mean(axis=0) if samples > 1 else within / runs
    among = of_sets.var(axis=0, ddof=1)
    low, high = np.quantile(of_samples.reshape(sets * samples, -1), [0.05, 0.95], axis=0)
    return {
        "mean": first + of_sets.mean(axis=0),
        "se": np.sqrt(among / sets),
        "p5": first + low,
        "p95": first + high,
        "parameter_variance": (among - between / samples).clip(0),
        "sample_variance": (between - within / runs).clip(0) * (1 if samples > 1 else np.nan),
        "monte_carlo_variance": within / runs,
    }
