"""`LifeCycle`, which solves for a discrete choice and savings by backward induction."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ..errors import ConvergenceError, ModelError, warn
from . import kernels
from .kernels import Floats, Formula
from .periods import Period
from .solutions import Solution, between

Decisions = tuple[Floats, NDArray[np.intp], Floats]
"""One period's value, best choice and next savings, each by state and point of savings."""
_TOLERANCE, _MOST_ITERATIONS = 1e-11, 5000


class LifeCycle:
    """A life-cycle problem: in each period a person makes one of a few choices, spends and saves.

    `solve` finds the choice and next savings that maximise
    `utility(spent, terms) + discount_factor * expected value`, where `spent` is
    `savings + income - next savings / gross_return` and cannot be negative. The search is global,
    so the value need not be concave. Of equally good choices, the last wins.

    In a module, solve the problem in a `prepared` method, and turn its tables into derived
    parameters for events to look up.

    Args:
        points: The rising grid of savings. Its ends are the least and the most that can be saved.
        utility: A function `utility(spent, terms)` that gives a period's utility, where `terms` are
            the `Period`'s for the state and choice. Numba compiles it, so any function of your own
            that it calls must be `numba.njit`.
        discount_factor: The weight of the next period's value, relative to this period's.
        gross_return: What one unit saved is worth in the next period, such as 1.04.
        value_of_death: The value of being dead. If utility is negative, set this lower, or people
            will seek death.
        spending_at: A function `spending_at(marginal, terms)` that inverts the slope of a concave
            utility. With it, savings can be any amount, which a fair lottery takes to a
            neighbouring point. Without it they must be a point, utility can have any shape, and
            time and memory grow as the square of the number of points.

    Raises:
        ModelError: If `points` is not two or more finite, rising numbers, `discount_factor` is
            negative, `gross_return` is not positive, or `value_of_death` is not finite.

    Examples:
        With one state and one choice, someone who earns 100 and then nothing saves half.

        >>> import eventsim
        >>> def utility(spent, terms):
        ...     return spent**0.5
        >>> periods = [eventsim.Period(income, moves=[[[1.0]]]) for income in (100, 0)]
        >>> problem = eventsim.LifeCycle([0, 25, 50, 75, 100], utility, discount_factor=1.0)
        >>> solution = problem.solve(periods)
        >>> float(solution.saved[0, 0, 0])  # in the first period and state, with no savings yet
        50.0
    """

    def __init__(
        self,
        points: ArrayLike,
        utility: Formula,
        *,
        discount_factor: float,
        gross_return: float = 1.0,
        value_of_death: float = 0.0,
        spending_at: Formula | None = None,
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
        """Find the best decisions for every period, state and savings, by backward induction.

        It warns if death is worth more than any life, and choices affect survival.

        Args:
            periods: The periods, in order. All must have the same numbers of states and choices.
            then: What follows the last period: `"death"`; `"repeat"`, for that period again until
                death; or an array of values by state and point of savings.

        Returns:
            The values and decisions, by period, state and point of savings.

        Raises:
            ModelError: If the periods or `then` do not fit together, utility is NaN or reads past
                the end of `terms`, or somewhere no choice is both affordable and of finite value.
            ConvergenceError: If the value of a period that repeats does not settle.
        """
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
        """Put amounts on a grid, each as chances of its two nearest points that keep its mean.

        Use it for people's starting savings, or to make a continuous state discrete.

        Args:
            points: The rising grid.
            amounts: An array of amounts. One that is beyond the grid goes to the nearest end.
            weights: Chances along the last axis of `amounts`. If given, that axis holds the
                outcomes of one lottery, and is summed over.

        Returns:
            An array of chances, with a new last axis that has an element for each point.

        Examples:
            >>> import eventsim
            >>> eventsim.LifeCycle.spread([0, 100, 200], [25]).tolist()
            [[0.75, 0.25, 0.0]]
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
        """The decisions of a period that repeats, found by iterating until its value settles."""
        for _ in range(_MOST_ITERATIONS):
            found = self._decide(period, later, number)
            change = np.abs(found[0] - later).max() / (np.abs(found[0]).max() or 1)
            if change <= _TOLERANCE:
                return found
            later = found[0]
        raise ConvergenceError("the value of the period that repeats has not settled", change)

    def _decide(self, period: Period, later: Floats, number: int) -> Decisions:
        """The best decisions in period `number`, given the next period's value `later`."""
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
        """A period's table of utilities. The last is kept, since neighbours often have the same."""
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
