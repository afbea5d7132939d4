"""The values of equations, as a module's functions see them: a class for each link.

Their methods are translated like any user's code.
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
    """All that is known of an equation without its coefficients."""

    link: type[Predictor]
    terms: tuple[Term, ...]
    width: int
    """The number of coefficients, for each outcome if it has several."""
    years: float = 1.0
    outcomes: Any = None

    @cached_property
    def without(self) -> dict[str, tuple[Term, ...]]:
        names = ["", *(term.name for term in self.terms)]
        return {name: tuple(term for term in self.terms if term.name != name) for name in names}


def _total(terms: tuple[Term, ...], b: Coefficients, p: Any) -> float:
    total: float = b[0]
    for term in terms:
        total += term.value(b, p)
    return total


def from_position(b: Coefficients, first: int) -> Coefficients:
    return b[first:]


class Predictor(Indexed):
    """The values of `Linear`. Index them by the declaration's `by`, if it has any."""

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
        if self._first is None:
            raise ModelError(wrong_indices(self.name, self._by, 0))
        return from_position(self.layout.values, self._first)

    def predictor(self, p: Any, without: str = "") -> float:
        """The linear predictor, perhaps `without` one of the terms."""
        return _total(self.form.without[without], self.coefficients, p)

    def along(self, term: str, values: ArrayLike) -> Floats:
        """What a numeric term adds at each of `values`, for deriving other parameters."""
        terms = {each.name: each for each in self.form.terms}
        if term not in terms:
            raise ModelError(f"`{self.name}` has no term `{term}`. {suggest(term, terms)}")
        return np.array([terms[term].at(self.coefficients, x) for x in np.ravel(values).tolist()])


class _ChancePredictor(Predictor):
    def probability(self, p: Any) -> float:
        raise NotImplementedError

    def draw(self, p: Any) -> bool:
        return draw.chance(self.probability(p))


class LogitPredictor(_ChancePredictor):
    def probability(self, p: Any) -> float:
        return 1.0 / (1.0 + math.exp(min(-self.predictor(p), 700.0)))


class CloglogPredictor(_ChancePredictor):
    def predictor(self, p: Any, without: str = "") -> float:
        consulted(self, p)
        return _total(self.form.without[without], self.coefficients, p)

    def probability(self, p: Any) -> float:
        """Over the equation's `years`, from the person as they are now."""
        predictor = _total(self.form.terms, self.coefficients, p)
        return -math.expm1(-math.exp(min(predictor, 700.0)))

    def hazard(self, p: Any) -> Wait:
        """The equation in continuous time.

        It was estimated on ages and times at the start of an interval, so those are read half an
        interval back.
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
        """The constant hazard of an interval that began at `time`, with ages and times as then."""
        consulted(self, p)
        b = self.coefficients
        level = b[0]
        for term in self.form.terms:
            level += term.value_as_of(b, p, time) if term.runs(p) else term.value(b, p)
        return constant(math.exp(level) / self.form.years)


class CountPredictor(Predictor):
    def _to_store(self, padded: Floats) -> Floats:
        if (padded[..., -1] < 0).any():
            raise InputError(f"the dispersion of `{self.name}` must be 0 or more.")
        return padded

    def mean(self, p: Any) -> float:
        return math.exp(self.predictor(p))

    def draw(self, p: Any) -> int:
        return draw.negative_binomial(self.mean(p), self.coefficients[self.form.width - 1])


class MultinomialPredictor(Predictor, Generic[C]):
    def predictor(self, p: Any, without: str = "") -> float:
        raise ModelError("a multinomial equation has a predictor for each outcome. Use `odds`.")

    def odds(self, p: Any, outcome: int) -> float:
        """Against an outcome whose coefficients are all zero."""
        b = from_position(self.coefficients, self.form.outcomes(outcome) * self.form.width)
        predictor = _total(self.form.terms, b, p)
        return math.exp(predictor) if predictor != 0.0 else 1.0

    def probability(self, p: Any, outcome: C) -> float:
        return self.odds(p, outcome) / sum(self.odds(p, each) for each in self.form.outcomes)

    def draw(self, p: Any) -> C:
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
