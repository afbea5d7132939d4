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
    """For each amount, the grid point below it, and the chance of the next point up.

    A lottery between the two points with that chance has the amount as its mean.
    """
    within = np.clip(np.asarray(amounts, np.float64), points[0], points[-1])
    below = np.minimum(np.searchsorted(points, within, "right"), len(points) - 1) - 1
    return below, (within - points[below]) / np.diff(points)[below]


@dataclass(frozen=True, eq=False)
class Solution:
    """The best decisions in a `LifeCycle` problem, as `LifeCycle.solve` returns them.

    `value`, `choice`, `saved`, `spent` and `survival` are arrays by period, state and point of
    savings, where the savings are those held at the start of the period.
    """

    periods: Sequence[Period]
    points: Floats
    """The grid of savings, along the last axis of each array."""
    gross_return: float
    repeats: bool
    value: Floats
    """The expected discounted utility from each period on, under the best decisions."""
    choice: NDArray[np.intp]
    """The number, from 0, of the best choice."""
    saved: Floats
    """The savings carried to the start of the next period, with their return."""

    def chosen(self, by_choice: ArrayLike) -> Floats:
        """Pick, from numbers that depend on the choice, those of the choice that is made.

        Args:
            by_choice: An array by period, state and choice, or one that broadcasts to that shape,
                such as the hours worked under each choice.

        Returns:
            An array by period, state and point of savings.
        """
        shape = (len(self.periods), *self.periods[0].income.shape)
        whole = np.broadcast_to(np.asarray(by_choice, np.float64), shape)
        return np.take_along_axis(whole, self.choice, -1)

    @property
    def spent(self) -> Floats:
        """The amount spent in the period: savings and income, less the cost of the next savings."""
        income = self.chosen([each.income for each in self.periods])
        return np.maximum(self.points + income - self.saved / self.gross_return, 0)

    @property
    def survival(self) -> Floats:
        """The chance of living to the next period, under the best choice."""
        return np.minimum(self.chosen([each.moves.sum(axis=-1) for each in self.periods]), 1)

    def step(self, period: int, mass: ArrayLike) -> Floats:
        """Carry a population forward by one period, exactly and without random draws.

        Args:
            period: The number of the period, from 0.
            mass: The people alive at the period's start, by state and point of savings.

        Returns:
            The survivors at the start of the next period, by state and point of savings.

        Raises:
            ModelError: If `mass` has the wrong shape.
        """
        people = np.array(mass, np.float64, order="C")
        if people.shape != self.value.shape[1:]:
            wanted = self.value.shape[1:]
            raise ModelError(f"people are by state and savings, {wanted}, not {people.shape}.")
        after, places = np.zeros_like(people), between(self.points, self.saved[period])
        kernels.carry(people, self.periods[period].moves, self.choice[period], *places, after)
        return after

    def propagate(self, start: ArrayLike) -> Floats:
        """Carry a population forward through every period, exactly and without random draws.

        Use the result to check a simulation. If the last period repeats, the population is carried
        on until all but a trillionth of it has died.

        Args:
            start: The people alive at the start, by state and point of savings.

        Returns:
            The people alive at the start of each period, by period, state and point of savings.

        Raises:
            ModelError: If `start` has the wrong shape.
            ConvergenceError: If people are still alive after the last period has repeated 10,000
                times.
        """
        alive, last = [np.asarray(start, np.float64)], len(self.periods) - 1
        for period in range(last):
            alive.append(self.step(period, alive[-1]))
        while self.repeats and alive[-1].sum() > _EXTINCT * alive[0].sum():
            if len(alive) > last + _MOST_REPEATS:
                problem = f"a share is still alive after {len(alive):,} periods"
                raise ConvergenceError(problem, alive[-1].sum() / alive[0].sum())
            alive.append(self.step(last, alive[-1]))
        return np.array(alive)
