"""The life-cycle solver's inner loops, which Numba compiles afresh in each process.

Some take the problem's own functions as arguments, so their machine code cannot be cached. Each
writes its results into its last arguments. `points` is the grid of savings, and `costs` is what
must be put aside this period to have each point's savings in the next.
"""

from __future__ import annotations

import functools
import inspect
import math
import pickle
from collections.abc import Callable
from typing import Any, TypeVar, cast

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Formula = Callable[[float, Floats], float]
F = TypeVar("F", bound=Callable[..., Any])


def compiled(function: F) -> F:
    """Have Numba compile a function at its first call, since Numba is slow to import."""

    def call(*arguments: Any) -> Any:
        return _jitted(function, None)(*arguments)

    return cast(F, call)


def compiled_once(function: Formula) -> Formula:
    """A user's function, compiled by Numba with its indices checked, unless it is compiled already.

    Numba freezes the constants that a function reads, so it is compiled again if those change.
    """
    if hasattr(function, "py_func"):
        return function
    seen = inspect.getclosurevars(function)
    values = (*seen.globals.values(), *seen.nonlocals.values())
    numbers = [each for each in values if isinstance(each, int | float | tuple | np.ndarray)]
    return cast(Formula, _jitted(function, pickle.dumps(numbers)))


@functools.cache
def _jitted(function: Any, users_constants: bytes | None) -> Any:
    import numba

    checked = users_constants is not None
    return numba.njit(function, nogil=True, error_model="numpy", boundscheck=checked)


@compiled
def expect(moves: Floats, later: Floats, discount: float, dead: float, out: Floats) -> None:
    """Fill `out` with the future's discounted expected value, by state, choice and next savings.

    `later` is the next period's value by state and savings, and `dead` is the value of death.
    """
    for state in range(moves.shape[0]):
        for choice in range(moves.shape[1]):
            row = out[state, choice]
            for point in range(len(row)):
                row[point] = discount * dead
            for to in range(moves.shape[2]):
                weight = discount * moves[state, choice, to]
                if weight > 0:
                    for point in range(len(row)):
                        row[point] += weight * (later[to, point] - dead)


@compiled
def tabulate(
    utility: Formula, income: Floats, terms: Floats, points: Floats, costs: Floats, out: Floats
) -> None:
    """Fill `out` with this period's utility, by state, choice, savings and next savings.

    Next savings that cannot be afforded get minus infinity.
    """
    for state in range(out.shape[0]):
        for choice in range(out.shape[1]):
            own = terms[state, choice]
            for point in range(len(points)):
                for to in range(len(points)):
                    spent = points[point] + income[state, choice] - costs[to]
                    out[state, choice, point, to] = utility(spent, own) if spent >= 0 else -math.inf


@compiled
def choose_points(
    utilities: Floats, ahead: Floats, points: Floats, value: Floats, chosen: Any, saved: Floats
) -> None:
    """Find the best choice and next savings by trying every point of the grid.

    `utilities` comes from `tabulate`, and `ahead` from `expect`. The results go in `value`,
    `chosen` and `saved`, by state and savings.
    """
    for state in range(utilities.shape[0]):
        for choice in range(utilities.shape[1]):
            for point in range(len(points)):
                best, where = -math.inf, 0
                for to in range(len(points)):
                    worth = utilities[state, choice, point, to] + ahead[state, choice, to]
                    if worth > best:
                        best, where = worth, to
                if best >= value[state, point]:
                    value[state, point], chosen[state, point] = best, choice
                    saved[state, point] = points[where]


@compiled
def choose_amounts(
    utility: Formula,
    spending_at: Formula,
    income: Floats,
    terms: Floats,
    ahead: Floats,
    points: Floats,
    costs: Floats,
    value: Floats,
    chosen: Any,
    saved: Floats,
) -> None:
    """Find the best choice and next savings, where any amount can be saved.

    The future's value, `ahead`, is linear between points, but need not be concave. Along each
    stretch of the grid, the first-order condition fixes spending. That gives the range of cash for
    which the stretch, or the point before it, holds a local maximum. The best of these goes in
    `value`, `chosen` and `saved`, by state and savings.
    """
    last = len(points) - 1
    for state in range(income.shape[0]):
        for choice in range(income.shape[1]):
            own, later, extra = terms[state, choice], ahead[state, choice], income[state, choice]
            before, point = 0.0, 0
            for to in range(last + 1):
                step = costs[to + 1] - costs[to] if to < last else 1.0
                slope = (later[to + 1] - later[to]) / step if to < last else 0.0
                wanted = spending_at(slope, own) if slope > 0 else math.inf
                low, high = costs[to] + min(before, wanted), costs[to] + wanted + step
                while point > 0 and points[point - 1] + extra >= low:
                    point -= 1
                while point <= last and points[point] + extra <= high:
                    spare = points[point] + extra - costs[to]
                    if points[point] + extra >= low:
                        spent = max(min(spare, wanted), 0.0)
                        worth = utility(spent, own) + later[to] + slope * (spare - spent)
                        if worth >= value[state, point]:
                            value[state, point], chosen[state, point] = worth, choice
                            gap = points[min(to + 1, last)] - points[to]
                            saved[state, point] = points[to] + gap * (spare - spent) / step
                    point += 1
                before = wanted


@compiled
def carry(mass: Floats, moves: Floats, chosen: Any, below: Any, above: Floats, out: Floats) -> None:
    """Move the people in `mass`, by state and savings, on by one period, adding them to `out`.

    Their savings go to the point `below` or, with the chance `above`, to the next point up.
    """
    for state in range(mass.shape[0]):
        for point in range(mass.shape[1]):
            for to in range(moves.shape[2] if mass[state, point] else 0):
                moving = mass[state, point] * moves[state, chosen[state, point], to]
                out[to, below[state, point]] += moving * (1 - above[state, point])
                out[to, below[state, point] + 1] += moving * above[state, point]
