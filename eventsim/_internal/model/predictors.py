"""The values of equations, as a module's functions see them: a class for each link function.

The compiler translates their methods like any user's code. `b` is always an equation's
coefficients, and `p` a person.
"""

from __future__ import annotations

import copy
import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Generic, Self, TypeVar

import numpy as np
from numpy.typing import ArrayLike

from ..errors import InputError, ModelError, suggest
from ..numerics import hazards
from . import draw
from .categories import Categories, Dimension
from .context import consulted
from .lookups import Floats, Indexed, Steps, as_tuple, wrong_indices
from .terms import Coefficients, Term
from .waits import Wait, constant

C = TypeVar("C", bound=Categories)


@dataclass(frozen=True)
class Form:
    """The structure of an equation: all that is known of it without its coefficients.

    `link` is the class of its values, `years` the interval of a `Cloglog`, and `outcomes` the
    `Categories` class of a `Multinomial`.
    """

    link: type[Predictor]
    terms: tuple[Term, ...]
    width: int
    """The number of coefficients, for each outcome if it has several."""
    years: float = 1.0
    outcomes: Any = None

    @cached_property
    def without(self) -> dict[str, tuple[Term, ...]]:
        """For each term's name, all the other terms. The empty name gives every term."""
        names = ["", *(term.name for term in self.terms)]
        return {name: tuple(term for term in self.terms if term.name != name) for name in names}


def _total(terms: tuple[Term, ...], b: Coefficients, p: Any) -> float:
    """The linear predictor: the constant, plus what each of `terms` adds for the person."""
    total: float = b[0]
    for term in terms:
        total += term.value(b, p)
    return total


def from_position(b: Coefficients, first: int) -> Coefficients:
    """The coefficients from position `first` on. It is a function so that it can be compiled."""
    return b[first:]


class Predictor(Indexed):
    """The values of a `Linear` equation, and the base of those of the other equations.

    If the declaration has `by`, index the values first: `self.wage[p.sex].predictor(p)`.
    """

    def __init__(
        self, name: str, dimensions: Sequence[Dimension], steps: Steps, form: Form
    ) -> None:
        super().__init__(name, dimensions, steps, ())
        self.form = form
        self._by = self.dimensions[: -2 if form.outcomes else -1]
        self._first = None if self._by else 0

    def __getitem__(self, index: float | tuple[float, ...]) -> Self:
        one = copy.copy(self)
        one._first = self._cell(as_tuple(index), len(self._by))
        return one

    @property
    def coefficients(self) -> Coefficients:
        """The equation's coefficients, to be indexed by position.

        The constant is at 0, and the terms' coefficients follow in the order declared.

        Raises:
            ModelError: If the equation has `by`, and has not been indexed.
        """
        if self._first is None:
            raise ModelError(wrong_indices(self.name, self._by, 0))
        return from_position(self.layout.values, self._first)

    def predictor(self, p: Any, without: str = "") -> float:
        """Work out the linear predictor, xb, for a person.

        Args:
            p: The person whose states the equation reads.
            without: The name of a term to leave out, such as `"age"`. By default none is.

        Returns:
            The constant, plus each term's value times its coefficient.

        Raises:
            ModelError: If the equation has `by`, and has not been indexed.
        """
        return _total(self.form.without[without], self.coefficients, p)

    def along(self, term: str, values: ArrayLike) -> Floats:
        """Work out what one numeric term adds to the linear predictor, for a derived parameter.

        Args:
            term: The name of a term that is a number or a `Spline`, such as `"age"`.
            values: The values of the term to work it out at.

        Returns:
            A flat array of what the term adds at each of `values`.

        Raises:
            ModelError: If the equation has no such term, or has `by` and has not been indexed.
        """
        terms = {each.name: each for each in self.form.terms}
        if term not in terms:
            raise ModelError(f"`{self.name}` has no term `{term}`. {suggest(term, terms)}")
        return np.array([terms[term].at(self.coefficients, x) for x in np.ravel(values).tolist()])


class _ChancePredictor(Predictor):
    """The values of an equation whose outcome is true or false."""

    def probability(self, p: Any) -> float:
        raise NotImplementedError

    def draw(self, p: Any) -> bool:
        """Draw whether the outcome happens to a person.

        Args:
            p: The person whose states the equation reads.

        Returns:
            True with the chance that `probability` gives, and otherwise false.

        Raises:
            ModelError: If called outside an action.
        """
        return draw.chance(self.probability(p))


class LogitPredictor(_ChancePredictor):
    """The values of a `Logit` equation."""

    def probability(self, p: Any) -> float:
        """Work out a person's chance of the outcome.

        Args:
            p: The person whose states the equation reads.

        Returns:
            `1 / (1 + exp(-xb))`, where xb is the linear predictor.
        """
        return 1.0 / (1.0 + math.exp(min(-self.predictor(p), 700.0)))


class CloglogPredictor(_ChancePredictor):
    """The values of a `Cloglog` equation, which give a probability or a hazard.

    If the declaration has `by`, index the values first: `self.risk[disease].hazard(p)`.
    """

    def predictor(self, p: Any, without: str = "") -> float:
        consulted(self, p)
        return _total(self.form.without[without], self.coefficients, p)

    def probability(self, p: Any) -> float:
        """Work out a person's chance of the outcome over the equation's `years`, as they are now.

        Args:
            p: The person whose states the equation reads.

        Returns:
            `1 - exp(-exp(xb))`, where xb is the linear predictor.
        """
        predictor = _total(self.form.terms, self.coefficients, p)
        return -math.expm1(-math.exp(min(predictor, 700.0)))

    def hazard(self, p: Any) -> Wait:
        """Give the equation in continuous time, as a waiting time for an event to return.

        Terms that are running times, such as age, are integrated exactly. They are read half an
        interval back, because the equation was estimated on their values at an interval's start. A
        step function of one, such as `p.age >= 60`, is read as it is.

        Args:
            p: The person whose states the equation reads.

        Returns:
            A wait whose hazard is `exp(xb) / years`, where xb is the linear predictor.
        """
        consulted(self, p)
        b = self.coefficients
        level, slope, offset = b[0], 0.0, 0.0
        for term in self.form.terms:
            if term.runs(p):
                line = term.line(b, p, self.form.years / 2)
                level, slope, offset = level + line[0], slope + line[1], offset + line[2]
            elif term.may_count(b):
                level += term.value(b, p)
        if slope == 0.0:
            return constant(math.exp(level - offset) / self.form.years)
        return Wait(hazards.CONSTANT, risk=1 / self.form.years, growth=slope, offset=offset - level)

    def hazard_as_of(self, p: Any, time: float) -> Wait:
        """Give the equation as a constant hazard, with age and other running times held still.

        Over the equation's `years`, this hazard gives exactly the equation's probability, provided
        that the person's other states do not change.

        Args:
            p: The person whose states the equation reads.
            time: The calendar time at which to read the running times, usually when the current
                interval began.

        Returns:
            A wait whose hazard is `exp(xb) / years`, where xb is the linear predictor.
        """
        consulted(self, p)
        b = self.coefficients
        level = b[0]
        for term in self.form.terms:
            level += term.value_as_of(b, p, time) if term.runs(p) else term.value(b, p)
        return constant(math.exp(level) / self.form.years)


class CountPredictor(Predictor):
    """The values of a `NegativeBinomial` equation. The last coefficient is the dispersion."""

    def _to_store(self, padded: Floats) -> Floats:
        if (padded[..., -1] < 0).any():
            raise InputError(f"the dispersion of `{self.name}` must be 0 or more.")
        return padded

    def mean(self, p: Any) -> float:
        """Work out a person's expected count.

        Args:
            p: The person whose states the equation reads.

        Returns:
            `exp(xb)`, where xb is the linear predictor.
        """
        return math.exp(self.predictor(p))

    def draw(self, p: Any) -> int:
        """Draw a person's count from the negative binomial distribution.

        Args:
            p: The person whose states the equation reads.

        Returns:
            A count of 0 or more, whose variance is `mean + dispersion * mean ** 2`.

        Raises:
            ModelError: If called outside an action.
        """
        return draw.negative_binomial(self.mean(p), self.coefficients[self.form.width - 1])


class MultinomialPredictor(Predictor, Generic[C]):
    """The values of a `Multinomial` equation, with a set of coefficients for each outcome."""

    def predictor(self, p: Any, without: str = "") -> float:
        raise ModelError("a multinomial equation has a predictor for each outcome. Use `odds`.")

    def odds(self, p: Any, outcome: int) -> float:
        """Work out a person's odds of one outcome against the reference, whose coefficients are 0.

        Args:
            p: The person whose states the equation reads.
            outcome: A level of the equation's `Categories` class.

        Returns:
            `exp(xb)`, where xb is that outcome's linear predictor.
        """
        b = from_position(self.coefficients, self.form.outcomes(outcome) * self.form.width)
        predictor = _total(self.form.terms, b, p)
        return math.exp(predictor) if predictor != 0.0 else 1.0

    def probability(self, p: Any, outcome: C) -> float:
        """Work out a person's chance of one outcome.

        Args:
            p: The person whose states the equation reads.
            outcome: A level of the equation's `Categories` class.

        Returns:
            That outcome's odds, divided by the sum of every outcome's odds.
        """
        return self.odds(p, outcome) / sum(self.odds(p, each) for each in self.form.outcomes)

    def draw(self, p: Any) -> C:
        """Draw a person's outcome, with the chances that `probability` gives.

        Args:
            p: The person whose states the equation reads.

        Returns:
            A level of the equation's `Categories` class.

        Raises:
            ModelError: If called outside an action.
        """
        # Each outcome in turn displaces the choice so far, by its share of the odds so far. What
        # is left of the one uniform number decides the next, so no odds need be stored.
        u, total, chosen = draw.unit(), 0.0, 0
        for outcome in range(len(self.form.outcomes)):
            before, odds = total, self.odds(p, outcome)
            total += odds
            if u * total < before:
                u *= total / before
            elif odds > 0.0:
                u, chosen = min((u * total - before) / odds, 1.0 - 1e-16), outcome
        return self.form.outcomes(chosen)  # type: ignore[no-any-return]
