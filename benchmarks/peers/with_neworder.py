"""RiskPaths in neworder: all women at once, a status at a time, with its samplers of arrivals."""

from __future__ import annotations

import warnings

import numpy as np

from . import spells
from .spells import Floats, Rates

with warnings.catch_warnings(action="ignore"):
    import neworder

CASES = 1_000_000
_AGES, _DURATIONS = 2.5, 1.0
"""Its hazards need bands of one width."""


def simulate(cases: int, seed: int) -> Floats:
    model, found = neworder.Model(neworder.NoTimeline(), lambda *_: seed), []

    def arrivals(starts: Floats, rates: Rates, width: float, risk: float = 1) -> Floats:
        grid = np.arange(0, rates.starts[-1] + width, width)
        hazard = risk * np.array(rates.values)[np.searchsorted(rates.starts, grid, "right") - 1]
        times = model.mc.next_arrival(starts, hazard, width, width == _DURATIONS)
        return np.asarray(np.fmin(times, spells.LAST_AGE))

    def still_childless(status: int, start: Floats, end: Floats) -> Floats:
        pregnancy = arrivals(start, spells.PREGNANCY, _AGES, spells.RISKS[status])
        pregnant = pregnancy < end
        found.append([np.full(len(start), status), start, np.fmin(end, pregnancy), pregnant])
        return np.asarray(~pregnant & (end < spells.LAST_AGE))

    def onward(status: int, start: Floats, end: Floats) -> Floats:
        return np.extract(still_childless(status, start, end), end)

    born = np.zeros(cases)
    united = onward(spells.ALONE, born, arrivals(born, spells.FIRST_UNION, _AGES))
    parts, matures = arrivals(united, spells.FIRST_ENDS, _DURATIONS), united + spells.EARLY_YEARS
    left = still_childless(spells.EARLY_FIRST, united, np.fmin(parts, matures))
    late, early = np.logical_and(left, parts > matures), np.logical_and(left, parts <= matures)
    parted = np.append(parts[early], onward(spells.LATE_FIRST, matures[late], parts[late]))
    again = onward(spells.AFTER_FIRST, parted, arrivals(parted, spells.SECOND_UNION, _DURATIONS))
    last = onward(spells.SECOND, again, arrivals(again, spells.SECOND_ENDS, _DURATIONS))
    onward(spells.AFTER_SECOND, last, np.full(len(last), spells.LAST_AGE))
    return np.hstack(found)
