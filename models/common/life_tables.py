"""Life expectancy from a run's deaths and years lived, by an abridged life table."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from eventsim.typing import Frame

_GOMPERTZ_SLOPE = 0.095


def life_expectancies(
    table: Frame, starts: ArrayLike, ages: dict[str, int], quality: ArrayLike = 1.0
) -> Frame:
    """Life expectancy at `ages`, from a table of `deaths` and `years_lived` with age groups last.

    Those who die in a group live Greville's share of it. A group that nobody was seen in makes the
    result undefined, except at the oldest ages, where the previous group's rate closes the table.
    Each row's years count for their `quality`, which gives Sullivan's health expectancy.
    """
    first = np.asarray(starts, np.float64)
    rates = (table["deaths"] / table["years_lived"]).to_numpy().reshape(-1, len(first))
    weights = np.broadcast_to(np.asarray(quality, np.float64), len(table)).reshape(rates.shape)
    left = np.full(len(rates), np.nan)
    found: dict[float, Any] = {}
    widths = np.diff(first, append=np.inf)
    for group in reversed(range(len(first))):
        rate, weight, age, width = rates[:, group], weights[:, group], first[group], widths[group]
        closed = np.where((age >= 80) & (rate > 0), weight / np.where(rate > 0, rate, 1), np.nan)
        if np.isfinite(width):
            lived = width / 2 - width**2 / 12 * (rate - _GOMPERTZ_SLOPE * (age >= 5))
            dying = np.minimum(width * rate / (1 + (width - np.maximum(lived, 0)) * rate), 1)
            within = np.where(rate > 0, dying / np.where(rate > 0, rate, 1), width)
            left = np.where(np.isnan(left), closed, weight * within + (1 - dying) * left)
            left[np.isnan(rate)] = np.nan
        else:
            left = closed
        found[age] = left
    cells = table.iloc[:: len(first)].droplevel(-1)[[]]
    return cells.assign(**{name: found[age] for name, age in ages.items()})
