"""Regression equations: parameters whose values are a table of coefficients."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from typing import Any, TypeVar, Unpack

from ..errors import ModelError
from .categories import Axis, Categories
from .parameters import Declaration, Notes
from .predictors import (
    C,
    CloglogPredictor,
    CountPredictor,
    Form,
    LogitPredictor,
    MultinomialPredictor,
    Predictor,
)
from .terms import Terms, lay_out

P = TypeVar("P", bound=Predictor)
By = Sequence[type[Categories]]


class Equation(Declaration[P]):
    """Coefficients by `term`, with an equation for each level of `by`. A missing one is zero.

    `terms` names each state or function of the person. A number or flag is one term, a category
    has a term `name_level` for each level, and a `Spline` has two more for each knot.
    """

    link: type[P]
    further_terms: tuple[str, ...] = ()

    def __init__(
        self, terms: Terms, by: By = (), default: object = None, **options: Unpack[Notes]
    ) -> None:
        self._declare(terms, by, default, options)

    def _declare(
        self, terms: Terms, by: By, default: object, options: Mapping[str, Any], **form: Any
    ) -> None:
        if not isinstance(terms, Mapping):
            raise ModelError("an equation's terms are a dictionary, such as {'age': Person.age}.")
        if any(isinstance(each, Axis) for each in by):
            raise ModelError("equations are `by` Categories. Make a number one of the terms.")
        laid_out, names = lay_out(terms, *self.further_terms)
        self.by, self.form = tuple(by), Form(self.link, laid_out, len(names), **form)
        outcomes = [self.form.outcomes] if self.form.outcomes else []
        Declaration.__init__(self, (*by, *outcomes, names), default, options)


class Linear(Equation[Predictor]):
    """An equation without a link: `self.wage.predictor(p)`."""

    link = Predictor


class Logit(Equation[LogitPredictor]):
    """A chance of `1 / (1 + exp(-xb))`, with `probability(p)` and `draw(p)`."""

    link = LogitPredictor


class Cloglog(Equation[CloglogPredictor]):
    """A chance of `1 - exp(-exp(xb))` over so many `years`. `hazard(p)` is a waiting time."""

    link = CloglogPredictor

    def __init__(
        self,
        terms: Terms,
        by: By = (),
        default: object = None,
        years: float = 1.0,
        **options: Unpack[Notes],
    ) -> None:
        if not 0 < years < math.inf:
            raise ModelError(f"an equation's `years` must be above 0, not {years}.")
        self._declare(terms, by, default, options, years=float(years))


class NegativeBinomial(Equation[CountPredictor]):
    """A count with `mean(p)` of `exp(xb)`, and `draw(p)`.

    Its variance is `mean + dispersion * mean ** 2`, where `dispersion` is a further coefficient.
    """

    link = CountPredictor
    further_terms = ("dispersion",)


class Multinomial(Equation[MultinomialPredictor[C]]):
    """A level `of` some categories, each with its own coefficients and odds of `exp(xb)`.

    It has `probability(p, level)` and `draw(p)`. The reference level needs no coefficients.
    """

    link: Any = MultinomialPredictor

    def __init__(
        self,
        of: type[C],
        terms: Terms,
        by: By = (),
        default: object = None,
        **options: Unpack[Notes],
    ) -> None:
        if not (isinstance(of, type) and issubclass(of, Categories)):
            raise ModelError(f"a multinomial equation's outcomes are Categories, not {of!r}.")
        self._declare(terms, by, default, options, outcomes=of)
