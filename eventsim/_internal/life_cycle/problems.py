"""Backward induction over a discrete choice and savings."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ..errors import ConvergenceError, ModelError, warn
from . import kernels
from .kernels import Floats, Function
from .periods import Period
from .solutions import Solution, between

Decisions = tuple[Floats, NDArray[np.intp], Floats]
"""The value, choice and next savings, by state and point."""
_TOLERANCE, _MOST_ITERATIONS = 1e-11, 5000


class LifeCycle:
    """Each period, a person in some state makes one of a few choices, spends, and saves the rest.

    `points` is the grid of savings, whose ends are their limits. `utility(spent, terms)` is
    compiled by Numba. Savings must be one of the points, unless `spending_at(marginal, terms)`
    gives the inverse of a concave utility's slope. Then they can be any amount, which a fair
    lottery takes to a neighbouring point. Of equally good choices, the last wins.
    """

    def __init__(
        self,
        points: ArrayLike,
        utility: Function,
        *,
        discount_factor: float,
        gross_return: float = 1.0,
        value_of_death: float = 0.0,
        spending_at: Function | None = None,
    ) -> None:
        self.points = grid = np.array(points, np.float64)
        if (
            grid.ndim != 1
            or len(grid) < 2
            or not 0 < np.diff(grid).min() <= np.ptp(grid) < math.inf
        ):
            raise ModelError("the grid of savings needs two or more rising points.")
        if not (discount_factor >= 0 and gross_return > 0 and math.isfinite(value_of_death)):
            raise ModelError("the discount factor and return must be positive, and death finite.")
        self.discount_factor, self.gross_return = float(discount_factor), float(gross_return)
        self.value_of_death = float(value_of_death)
        self._utility = kernels.compiled_once(utility)
        self._spending_at = spending_at and kernels.compiled_once(spending_at)
        self._costs = grid / gross_return
        self._tabulated: tuple[Period, Floats] | None = None

    def solve(
        self, periods: Sequence[Period], then: Literal["death", "repeat"] | Floats = "death"
    ) -> Solution:
        """After the last period comes death, that period again, or values by state and point."""
        if len({each.moves.shape for each in periods}) != 1:
            raise ModelError("a problem needs periods that all have the same states and choices.")
        shape = (len(periods[0].moves), len(self.points))
        if isinstance(then, str) and then not in ("death", "repeat"):
            raise ModelError(f"`then` is death, repeat or an array, not {then!r}.")
        if not isinstance(then, str) and np.shape(then) != shape:
            raise ModelError(f"`then` is by state and point, {shape}, not {np.shape(then)}.")
        repeats = isinstance(then, str) and then == "repeat"
        later = np.full(shape, self.value_of_death if isinstance(then, str) else then, np.float64)
        found: list[Decisions] = []
        for number, period in reversed(list(enumerate(periods))):
            decide = self._settle if repeats and not found else self._decide
            try:
                found.append(decide(period, later, number))
            except IndexError:
                count = period.terms.shape[-1]
                problem = f"utility reads past the end of an array. `terms` has {count} for it."
                raise ModelError(f"in period {number}, {problem}") from None
            later = found[-1][0]
        if later.max() < self.value_of_death and any(map(_choices_affect_survival, periods)):
            warn("death is worth more than any life, so people seek it. Lower `value_of_death`.")
        tables = (np.array(each) for each in zip(*found[::-1], strict=True))
        return Solution(periods, self.points, self.gross_return, repeats, *tables)

    @staticmethod
    def spread(points: ArrayLike, amounts: ArrayLike, weights: ArrayLike | None = None) -> Floats:
        """Each amount as chances of the two nearest points, along a new last axis.

        With `weights`, the amounts' last axis is of outcomes with those chances, and is summed.
        """
        grid, outcomes = np.asarray(points, np.float64), np.asarray(amounts, np.float64)
        below, above = between(grid, outcomes[..., None] if weights is None else outcomes)
        shape, shares = (*below.shape[:-1], len(grid)), 1 if weights is None else np.array(weights)
        cells = below + np.arange(0, math.prod(shape), len(grid)).reshape(*shape[:-1], 1)
        lower, upper = (
            np.bincount(each.ravel(), (chance * shares).ravel(), math.prod(shape))
            for each, chance in ((cells, 1 - above), (cells + 1, above))
        )
        return np.asarray(lower + upper, np.float64).reshape(shape)

    def _settle(self, period: Period, later: Floats, number: int) -> Decisions:
        """The fixed point of a period that repeats."""
        for _ in range(_MOST_ITERATIONS):
            found = self._decide(period, later, number)
            change = np.abs(found[0] - later).max() / (np.abs(found[0]).max() or 1)
            if change <= _TOLERANCE:
                return found
            later = found[0]
        raise ConvergenceError("the value of the period that repeats has not settled", change)

    def _decide(self, period: Period, later: Floats, number: int) -> Decisions:
        ahead = np.empty((*period.income.shape, len(self.points)))
        kernels.expect(period.moves, later, self.discount_factor, self.value_of_death, ahead)
        value = np.full(later.shape, -math.inf)
        found = (value, np.zeros(later.shape, np.intp), np.zeros(later.shape))
        if self._spending_at is None:
            kernels.choose_points(self._utilities(period), ahead, self.points, *found)
        else:
            given = (period.income, period.terms, ahead, self.points, self._costs)
            kernels.choose_amounts(self._utility, self._spending_at, *given, *found)
        if not np.isfinite(value).all():
            state, point = np.argwhere(~np.isfinite(value))[0]
            raise ModelError(
                f"in period {number} and state {state}, with savings of {self.points[point]:g}, no "
                "choice is both affordable and of finite value."
            )
        return found

    def _utilities(self, period: Period) -> Floats:
        """Neighbouring periods often differ only in their moves."""
        if self._tabulated is None or not period.pays_like(self._tabulated[0]):
            table = np.empty((*period.income.shape, len(self.points), len(self.points)))
            given = (period.income, period.terms, self.points, self._costs)
            kernels.tabulate(self._utility, *given, table)
            if np.isnan(table).any():
                raise ModelError("utility is not a number for some spending that is affordable.")
            self._tabulated = period, table
        return self._tabulated[1]


def _choices_affect_survival(period: Period) -> bool:
    return bool(np.ptp(period.moves.sum(axis=-1), axis=1).max() > _TOLERANCE)
