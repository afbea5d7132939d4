"""The search for the waiting time at which demand for health care equals its supply."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

from eventsim import ConvergenceError

from .outcomes import SHORTEST_WAIT, Outcome

_SHORT, _FIRST_FACTOR, _PRECISION = 1e-4, 1.03, 2e-4


@dataclass(frozen=True)
class Search:
    """The best outcome that a search found, and the excess of demand there."""

    outcome: Outcome
    residual: float

    def clears(self, tolerance: float) -> bool:
        """With no queue at all, what is left over is simply not spent."""
        return abs(self.residual) <= tolerance or (self.outcome.has_no_queue and self.residual < 0)

    def equilibrium(self, tolerance: float, name: str) -> Outcome:
        if self.clears(tolerance):
            return self.outcome
        problem = f"the market for care cannot clear {name}: "
        if self.outcome.supply <= 0:
            problem += "taxes do not even pay for pensions"
        elif self.outcome.wait == 1:
            problem += "demand is over supply even if a healthy user queues all year"
        else:
            problem += f"demand jumps past supply at a wait of {self.outcome.wait:.4g}, as too "
            problem += "many people choose alike. Add health levels, or raise the tolerance"
        raise ConvergenceError(problem, self.residual)


def excess(demand: float, supply: float) -> float:
    """Demand less supply, as a share of the larger."""
    return (demand - supply) / (max(demand, abs(supply)) or 1)


def search(
    at: Callable[[float], Outcome], residual: Callable[[Outcome], float], start: float
) -> Search:
    """The queue grows from `start` while the residual is positive, and otherwise shrinks.

    Waiting costs work and so taxes, and several waits may clear. This finds the first on the way.
    Demand falls in steps, so it brackets that, and bisects.
    """

    def attempt(wait: float) -> Search:
        outcome = at(wait)
        return Search(outcome, residual(outcome))

    low = high = attempt(max(start, _SHORT))
    factor = _FIRST_FACTOR
    while high.residual > 0:
        if high.outcome.wait == 1:
            return high
        low, high, factor = high, attempt(min(high.outcome.wait * factor, 1.0)), factor**1.5
    while low.residual <= 0:
        if low.outcome.has_no_queue:
            return everyone if (everyone := attempt(0.0)).residual <= 0 else low
        wait = low.outcome.wait / factor
        low, high, factor = attempt(wait if wait > _SHORT else SHORTEST_WAIT), low, factor**1.5
    while high.outcome.wait - low.outcome.wait > _PRECISION * high.outcome.wait:
        middle = attempt((low.outcome.wait + high.outcome.wait) / 2)
        low, high = (middle, high) if middle.residual > 0 else (low, middle)
    return min(low, high, key=lambda each: abs(each.residual))
