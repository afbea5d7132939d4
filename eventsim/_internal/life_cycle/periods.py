"""One period of a life-cycle problem."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from ..errors import ModelError

_ROUNDING = 1e-9


class Period:
    """One period of a `LifeCycle` problem: what each choice brings to a person in each state.

    Every array has the state as its first axis and the choice as its second.

    Args:
        income: The period's income, net of what the choice costs, by state and choice. It is
            broadcast, so one number or one for each choice will do.
        moves: The chance of each next state, by state, choice and next state. Whatever these
            chances leave of 1 is the chance of death.
        terms: The numbers that the utility function is given, by state, choice and term. It is
            broadcast: `[[0], [1]]` is one term for each of two choices, and `[[0, 1]]` is two terms
            that all choices share.

    Raises:
        ModelError: If an array has the wrong shape, the shape of `terms` is ambiguous, a chance is
            negative, chances add up to more than 1, or an income is not finite.
    """

    def __init__(self, income: ArrayLike, moves: ArrayLike, terms: ArrayLike = 0.0) -> None:
        self.moves = np.array(moves, np.float64, order="C")
        shape, numbers = self.moves.shape, np.atleast_1d(np.asarray(terms, np.float64))
        if len(shape) != 3 or shape[0] != shape[2] or not self.moves.size:
            raise ModelError(f"`moves` is by state, choice and next state, not of shape {shape}.")
        if not (self.moves.min() >= 0 and self.moves.sum(axis=-1).max() <= 1 + _ROUNDING):
            raise ModelError("`moves` must be chances, which add up to 1 at most.")
        if len(numbers) == shape[1] > 1 == numbers.ndim:
            raise ModelError(
                "`terms` could be one for each choice, as in [[0], [1]], or several that the "
                "choices share, as in [[0, 1]]. Write it in one of those ways."
            )
        try:
            self.income = np.broadcast_to(np.asarray(income, np.float64), shape[:2]).copy()
            self.terms = np.broadcast_to(numbers, (*shape[:2], numbers.shape[-1])).copy()
        except ValueError:
            raise ModelError(
                f"`income` and `terms` must be by state and choice, of which there are {shape[:2]}."
            ) from None
        if not np.isfinite(self.income).all():
            raise ModelError("`income` must be finite.")

    def pays_like(self, other: Period) -> bool:
        """Whether another period has the same `income` and `terms`, and so the same utilities."""
        return np.array_equal(self.income, other.income) and np.array_equal(self.terms, other.terms)
