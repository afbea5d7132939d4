"""RiskPaths in SimPy: a process for each woman, which sleeps until her next event."""

from __future__ import annotations

import math
import random
from bisect import bisect
from collections.abc import Iterator

import numpy as np
import simpy

from . import spells
from .spells import Floats, Rates

CASES = 200_000
_TOGETHER = 1000
_LEAVING = {
    spells.ALONE: spells.FIRST_UNION,
    spells.EARLY_FIRST: spells.FIRST_ENDS,
    spells.LATE_FIRST: spells.FIRST_ENDS,
    spells.AFTER_FIRST: spells.SECOND_UNION,
    spells.SECOND: spells.SECOND_ENDS,
    spells.AFTER_SECOND: Rates([0], [0]),
}


def simulate(cases: int, seed: int) -> Floats:
    draws, found = random.Random(seed), list[tuple[float, ...]]()

    def wait(rates: Rates, elapsed: float, risk: float = 1) -> float:
        left, now = draws.expovariate(risk), elapsed
        for band in range(bisect(rates.starts, elapsed), len(rates.starts)):
            if (used := rates.values[band - 1] * (rates.starts[band] - now)) > left:
                return now + left / rates.values[band - 1] - elapsed
            left, now = left - used, rates.starts[band]
        return now + left / rates.values[-1] - elapsed if rates.values[-1] else math.inf

    def woman(world: simpy.Environment) -> Iterator[object]:
        status, pregnant = spells.ALONE, False
        while not pregnant and (start := world.now) < spells.LAST_AGE:
            change = wait(_LEAVING[status], spells.EARLY_YEARS * (status == spells.LATE_FIRST))
            following = status + 1
            if status == spells.EARLY_FIRST:
                following += change < spells.EARLY_YEARS
                change = min(change, spells.EARLY_YEARS)
            pregnancy = wait(spells.PREGNANCY, start, spells.RISKS[status])
            yield world.timeout(min(change, pregnancy, spells.LAST_AGE))
            pregnant = pregnancy < change
            found.append((status, start, min(world.now, spells.LAST_AGE), pregnant))
            status = following

    # A short queue is quicker than one for everybody.
    for first in range(0, cases, _TOGETHER):
        world = simpy.Environment()
        for _ in range(min(_TOGETHER, cases - first)):
            world.process(woman(world))
        world.run()
    return np.array(found).T
