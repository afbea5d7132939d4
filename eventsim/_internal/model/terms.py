"""The terms of a linear predictor: which coefficient goes with which state."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

from ..errors import ModelError
from .categories import Categories, labels_of
from .context import value_of
from .derived_states import Source, check_source
from .hints import type_of
from .running_times import is_running, origin_of

Coefficients = Any
"""One equation's coefficients: the constant, then those of each term in order."""
Line = tuple[float, float, float]
"""The level, slope and offset of the straight line `level + slope * time - offset`.

`time` is calendar time.
"""


class Spline:
    """A term of an equation that is piecewise linear: a number whose slope can change at knots.

    A spline named `x` has the coefficient `x`. For each knot K, it also has `x_up_to_K`, which
    multiplies `min(x, K)`, and `x_above_K`, which multiplies `max(x - K, 0)`. Give whichever of
    these were estimated, and the rest are zero.

    Args:
        source: The number: a state such as `Person.age`, or a function of the person.
        knots: The values at which the slope can change.

    Raises:
        ModelError: If there is no knot, a knot is not finite, or `source` is neither a state nor a
            function.
    """

    def __init__(self, source: Source, knots: Iterable[float]) -> None:
        check_source(source)
        self.source, self.knots = source, tuple(sorted(map(float, knots)))
        if not self.knots or not all(map(math.isfinite, self.knots)):
            raise ModelError(f"a spline needs finite knots, not {list(self.knots)}.")


Terms = Mapping[str, Source | Spline]
"""The terms of an equation: a name for each state, function of the person or `Spline`.

An example is `{"age": Spline(Person.age, [60]), "sex": Person.sex}`. A number or flag named `x` has
the coefficient `x`. A category has `x_level` for each level, such as `sex_male`; a function that
gives one needs a return annotation. Every equation also has the coefficient `constant`.
"""


@dataclass(frozen=True)
class Term:
    """A term that is a number or a flag, and the base of other terms.

    `first` is the position of its first coefficient among the equation's coefficients `b`.
    """

    name: str
    source: Any
    first: int

    def runs(self, p: Any) -> bool:
        """Whether the term's value is a running time, such as age in a wait."""
        return is_running(value_of(self.source, p))

    def may_count(self, b: Coefficients) -> bool:
        """Whether the term can add anything to the linear predictor.

        A wait skips a term that cannot, and so is not worked out again when that state changes.
        """
        return b[self.first] != 0.0  # type: ignore[no-any-return]

    def value(self, b: Coefficients, p: Any) -> float:
        """What the term adds to the person's linear predictor."""
        return self.at(b, value_of(self.source, p))

    def value_as_of(self, b: Coefficients, p: Any, time: float) -> float:
        """What a term that is a running time added at the calendar time `time`."""
        return self.at(b, time - origin_of(value_of(self.source, p)))

    def at(self, b: Coefficients, x: float) -> float:
        """What the term adds when its source has the value `x`."""
        return b[self.first] * x  # type: ignore[no-any-return]

    def line(self, b: Coefficients, p: Any, lag: float) -> Line:
        """What a running time of `lag` years ago adds, as a line that holds until the next knot."""
        slope = b[self.first]
        return 0.0, slope, slope * (origin_of(value_of(self.source, p)) + lag)


@dataclass(frozen=True)
class _Several(Term):
    """A term with several coefficients, which a wait never skips."""

    def may_count(self, b: Coefficients) -> bool:
        return True


@dataclass(frozen=True)
class _Levels(_Several):
    """A category, with a coefficient for each level."""

    def at(self, b: Coefficients, x: float) -> float:
        return b[self.first + x]  # type: ignore[no-any-return]


@dataclass(frozen=True)
class _Bent(_Several):
    """A `Spline`: one coefficient for the number itself, then two for each knot."""

    knots: tuple[float, ...]

    def at(self, b: Coefficients, x: float) -> float:
        total: float = b[self.first] * x
        for k in range(len(self.knots)):
            total += b[self.first + 2 * k + 1] * min(x, self.knots[k])
            total += b[self.first + 2 * k + 2] * max(x - self.knots[k], 0.0)
        return total

    def line(self, b: Coefficients, p: Any, lag: float) -> Line:
        x = value_of(self.source, p)
        level, slope = 0.0, b[self.first]
        for k in range(len(self.knots)):
            below, above = b[self.first + 2 * k + 1], b[self.first + 2 * k + 2]
            # A wait need not be worked out again at a knot where nothing bends.
            if below != above and x >= self.knots[k] + lag:
                level += (below - above) * self.knots[k]
                slope += above
            else:
                slope += below
        return level, slope, slope * (origin_of(x) + lag)


def lay_out(terms: Terms, *more: str) -> tuple[tuple[Term, ...], type[Categories]]:
    """Give each of an equation's terms the positions of its coefficients.

    Also returns a `Categories` class that names the coefficients, which is the parameter's
    dimension `term`. `more` names further coefficients to put last, such as a dispersion.
    """
    names, laid_out = ["constant"], []
    for name, source in terms.items():
        if isinstance(source, Spline):
            term: Term = _Bent(name, source.source, len(names), source.knots)
            sides = ("up_to", "above")
            names += [name, *(f"{name}_{side}_{k:g}" for k in source.knots for side in sides)]
        else:
            check_source(source)
            kind = type_of(source)
            if kind and issubclass(kind, Categories):
                term = _Levels(name, source, len(names))
                names += [f"{name}_{level}" for level in labels_of(kind)]
            else:
                term = Term(name, source, len(names))
                names.append(name)
        laid_out.append(term)
    names += more
    # Files may spell a name in any case, and with or without its punctuation.
    bare = [re.sub(r"[\W_]", "", name.lower()) for name in (*names, "intercept")]
    for name, key in zip(names, bare, strict=False):
        if bare.count(key) > 1:
            raise ModelError(f"two terms of this equation would be called `{name}`. Rename one.")
    levels = [*((name.upper(), n) for n, name in enumerate(names)), ("INTERCEPT", 0)]
    make: Any = Categories
    return tuple(laid_out), make("Term", levels)
