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
Groupings = Sequence[type[Categories]]


class Equation(Declaration[P]):
    """The base of every regression equation: a parameter whose last dimension is `term`.

    A subclass sets `link`, the class of its values, and names any `further_terms` that are
    coefficients without a state.
    """

    link: type[P]
    further_terms: tuple[str, ...] = ()

    def __init__(
        self, terms: Terms, by: Groupings = (), default: object = None, **options: Unpack[Notes]
    ) -> None:
        self._declare(terms, by, default, options)

    def _declare(
        self, terms: Terms, by: Groupings, default: object, options: Mapping[str, Any], **form: Any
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
    """A linear regression equation, as a parameter whose values are its coefficients.

    In a module's functions, `self.wage.predictor(p)` gives the linear predictor for a person.

    Args:
        terms: A name for each state, function of the person or `Spline` that the equation reads.
            See `Terms` for the names of their coefficients.
        by: `Categories` classes. Each combination of their levels has its own equation, which is
            chosen by indexing, as in `self.risk[p.sex]`.
        default: The coefficients to use unless a scenario gives others: a mapping by coefficient's
            name, or a file such as `{"file": "onset.csv"}`. A coefficient that is left out is zero.
        **options: `doc`, `unit` and `source` are text that gives the parameter's meaning, its unit
            and the origin of its default. `basis` is `"observed"`, `"calibrated"` or `"assumed"`.

    Raises:
        ModelError: If `terms` is not a mapping of states and functions, two coefficients would have
            the same name, `by` has an `Axis`, or an option is unknown.

    Examples:
        A woman of 40 has the wage `10 + 0.5 * 40 - 2`.

        >>> import eventsim
        >>> from eventsim import Headcount, Linear, Mean, Module, Person, Table
        >>> class Pay(Module):
        ...     wage = Linear(
        ...         {"age": Person.age, "sex": Person.sex},
        ...         default={"constant": 10, "age": 0.5, "sex_female": -2},
        ...     )
        ...
        ...     def hourly(self, p: Person) -> float:
        ...         return self.wage.predictor(p)
        ...
        ...     wages = Table(at_40=Mean(Headcount(hourly, age=40)))
        >>> results = eventsim.run({"end": 50}, modules=[Pay], cases=1, engine="python")
        >>> results["wages"]["value"].item()
        28.0
    """

    link = Predictor


class Logit(Equation[LogitPredictor]):
    """A logistic regression equation, as a parameter whose values are its coefficients.

    The chance of the outcome is `1 / (1 + exp(-xb))`, where xb is the linear predictor. In a
    module's functions, the values have `probability(p)`, `draw(p)` and `predictor(p)`. A logit
    gives no hazard: for a waiting time, use `Cloglog`.

    Args:
        terms: A name for each state, function of the person or `Spline` that the equation reads.
            See `Terms` for the names of their coefficients.
        by: `Categories` classes. Each combination of their levels has its own equation, which is
            chosen by indexing, as in `self.risk[p.sex]`.
        default: The coefficients to use unless a scenario gives others: a mapping by coefficient's
            name, or a file such as `{"file": "onset.csv"}`. A coefficient that is left out is zero.
        **options: `doc`, `unit` and `source` are text that gives the parameter's meaning, its unit
            and the origin of its default. `basis` is `"observed"`, `"calibrated"` or `"assumed"`.

    Raises:
        ModelError: If `terms` is not a mapping of states and functions, two coefficients would have
            the same name, `by` has an `Axis`, or an option is unknown.
    """

    link = LogitPredictor


class Cloglog(Equation[CloglogPredictor]):
    """A complementary log-log equation, as a parameter whose values are its coefficients.

    The chance of the outcome within `years` is `1 - exp(-exp(xb))`, where xb is the linear
    predictor. In a module's functions, the values have `probability(p)`, `draw(p)` and
    `predictor(p)`. They also have `hazard(p)` and `hazard_as_of(p, time)`, which give a waiting
    time for an event to return.

    Args:
        terms: A name for each state, function of the person or `Spline` that the equation reads.
            See `Terms` for the names of their coefficients.
        by: `Categories` classes. Each combination of their levels has its own equation, which is
            chosen by indexing, as in `self.risk[p.sex]`.
        default: The coefficients to use unless a scenario gives others: a mapping by coefficient's
            name, or a file such as `{"file": "onset.csv"}`. A coefficient that is left out is zero.
        years: The length of the interval that the equation was estimated on, such as the time
            between two waves of a survey.
        **options: `doc`, `unit` and `source` are text that gives the parameter's meaning, its unit
            and the origin of its default. `basis` is `"observed"`, `"calibrated"` or `"assumed"`.

    Raises:
        ModelError: If `years` is not positive and finite, `terms` is not a mapping of states and
            functions, two coefficients would have the same name, `by` has an `Axis`, or an option
            is unknown.
    """

    link = CloglogPredictor

    def __init__(
        self,
        terms: Terms,
        by: Groupings = (),
        default: object = None,
        years: float = 1.0,
        **options: Unpack[Notes],
    ) -> None:
        if not 0 < years < math.inf:
            raise ModelError(f"an equation's `years` must be above 0, not {years}.")
        self._declare(terms, by, default, options, years=float(years))


class NegativeBinomial(Equation[CountPredictor]):
    """A negative binomial equation for a count, as a parameter whose values are its coefficients.

    The count's mean is `exp(xb)`, where xb is the linear predictor. Its variance is
    `mean + dispersion * mean ** 2`, where `dispersion` is one more coefficient; at 0 the count is
    Poisson. In a module's functions, the values have `mean(p)`, `draw(p)` and `predictor(p)`.

    Args:
        terms: A name for each state, function of the person or `Spline` that the equation reads.
            See `Terms` for the names of their coefficients.
        by: `Categories` classes. Each combination of their levels has its own equation, which is
            chosen by indexing, as in `self.risk[p.sex]`.
        default: The coefficients to use unless a scenario gives others: a mapping by coefficient's
            name, or a file such as `{"file": "onset.csv"}`. A coefficient that is left out is zero.
        **options: `doc`, `unit` and `source` are text that gives the parameter's meaning, its unit
            and the origin of its default. `basis` is `"observed"`, `"calibrated"` or `"assumed"`.

    Raises:
        ModelError: If `terms` is not a mapping of states and functions, two coefficients would have
            the same name, `by` has an `Axis`, or an option is unknown.
        InputError: When a scenario loads, if the dispersion is negative.
    """

    link = CountPredictor
    further_terms = ("dispersion",)


class Multinomial(Equation[MultinomialPredictor[C]]):
    """A multinomial logit equation, as a parameter whose values are its coefficients.

    Each outcome has its own coefficients, and odds of `exp(xb)`, where xb is its linear predictor.
    The reference outcome needs no coefficients. In a module's functions, the values have
    `probability(p, level)`, `odds(p, level)` and `draw(p)`.

    Args:
        of: The `Categories` class whose levels are the outcomes.
        terms: A name for each state, function of the person or `Spline` that the equation reads.
            See `Terms` for the names of their coefficients.
        by: `Categories` classes. Each combination of their levels has its own equation, which is
            chosen by indexing, as in `self.move[p.sex]`.
        default: The coefficients to use unless a scenario gives others: a mapping by outcome and
            then by coefficient's name, or a file such as `{"file": "moves.csv"}`. A coefficient
            that is left out is zero.
        **options: `doc`, `unit` and `source` are text that gives the parameter's meaning, its unit
            and the origin of its default. `basis` is `"observed"`, `"calibrated"` or `"assumed"`.

    Raises:
        ModelError: If `of` is not a `Categories` class, `terms` is not a mapping of states and
            functions, two coefficients would have the same name, `by` has an `Axis`, or an option
            is unknown.
    """

    link: Any = MultinomialPredictor

    def __init__(
        self,
        of: type[C],
        terms: Terms,
        by: Groupings = (),
        default: object = None,
        **options: Unpack[Notes],
    ) -> None:
        if not (isinstance(of, type) and issubclass(of, Categories)):
            raise ModelError(f"a multinomial equation's outcomes are Categories, not {of!r}.")
        self._declare(terms, by, default, options, outcomes=of)
