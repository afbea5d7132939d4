"""A solved problem's decision tables, and exact forward propagation through them."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ..errors import ConvergenceError, ModelError
from . import kernels
from .kernels import Floats
from .periods import Period

_EXTINCT, _MOST_REPEATS = 1e-12, 10_000


def between(points: Floats, amounts: ArrayLike) -> tuple[NDArray[np.intp], Floats]:
    """The point below each amount, and the chance of the next that keeps the amount's mean."""
    within = np.clip(np.asarray(amounts, np.float64), points[0], points[-1])
    below = np.minimum(np.searchsorted(points, within, "right"), len(points) - 1) - 1
    return below, (within - points[below]) / np.diff(points)[below]


@dataclass(frozen=True, eq=False)
class Solution:
    """Each table is by period, state and point of savings."""

    periods: Sequence[Period]
    points: Floats
    gross_return: float
    repeats: bool
    value: Floats
    choice: NDArray[np.intp]
    saved: Floats
    """Savings at the start of the next period, with their return."""

    def chosen(self, by_choice: ArrayLike) -> Floats:
        """From an array by period, state and choice, or one that broadcasts to it."""
        shape = (len(self.periods), *self.periods[0].income.shape)
        whole = np.broadcast_to(np.asarray(by_choice, np.float64), shape)
        return np.take_along_axis(whole, self.choice, -1)

    @property
    def spent(self) -> Floats:
        """What the budget leaves for utility."""
        income = self.chosen([each.income for each in self.periods])
        return np.maximum(self.points + income - self.saved / self.gross_return, 0)

    @property
    def survival(self) -> Floats:
        """The chance of reaching the next period."""
        return np.minimum(self.chosen([each.moves.sum(axis=-1) for each in self.periods]), 1)

    def step(self, period: int, mass: ArrayLike) -> Floats:
        """Where a period's people, by state and savings, are in the next one."""
        people = np.array(mass, np.float64, order="C")
        if people.shape != self.value.shape[1:]:
            wanted = self.value.shape[1:]
            raise ModelError(f"people are by state and savings, {wanted}, not {people.shape}.")
        after, places = np.zeros_like(people), between(self.points, self.saved[period])
        kernels.carry(people, self.periods[period].moves, self.choice[period], *places, after)
        return after

    def propagate(self, start: ArrayLike) -> Floats:
        """Those alive in each period, exactly. If the last repeats, it goes on until none is."""
        alive, last = [np.asarray(start, np.float64)], len(self.periods) - 1
        for period in range(last):
            alive.append(self.step(period, alive[-1]))
        while self.repeats and alive[-1].sum() > _EXTINCT * alive[0].sum():
            if len(alive) > last + _MOST_REPEATS:
                problem = f"a share is still alive after {len(alive):,} periods"
                raise ConvergenceError(problem, alive[-1].sum() / alive[0].sum())
            alive.append(self.step(last, alive[-1]))
        return np.array(alive)
