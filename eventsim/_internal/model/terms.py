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
"""One equation's, in the order of its terms' names. The constant is first."""
Line = tuple[float, float, float]
"""The level, slope and offset of `level + slope * time - offset`, in calendar time."""


class Spline:
    """A number whose slope can change at each of `knots`.

    Beside the term `x` itself, each knot K has `x_up_to_K`, which is `min(x, K)`, and `x_above_K`,
    which is `max(x - K, 0)`.
    """

    def __init__(self, source: Source, knots: Iterable[float]) -> None:
        check_source(source)
        self.source, self.knots = source, tuple(sorted(map(float, knots)))
        if not self.knots or not all(map(math.isfinite, self.knots)):
            raise ModelError(f"a spline needs finite knots, not {list(self.knots)}.")


Terms = Mapping[str, Source | Spline]


@dataclass(frozen=True)
class Term:
    """A number or flag, whose coefficient is at `first`."""

    name: str
    source: Any
    first: int

    def runs(self, p: Any) -> bool:
        return is_running(value_of(self.source, p))

    def may_count(self, b: Coefficients) -> bool:
        """A wait that does not read a state is not worked out again when that changes."""
        return b[self.first] != 0.0  # type: ignore[no-any-return]

    def value(self, b: Coefficients, p: Any) -> float:
        return self.at(b, value_of(self.source, p))

    def value_as_of(self, b: Coefficients, p: Any, time: float) -> float:
        """For a term that runs."""
        return self.at(b, time - origin_of(value_of(self.source, p)))

    def at(self, b: Coefficients, x: float) -> float:
        return b[self.first] * x  # type: ignore[no-any-return]

    def line(self, b: Coefficients, p: Any, lag: float) -> Line:
        """A running term's value of `lag` years ago, up to its next knot."""
        slope = b[self.first]
        return 0.0, slope, slope * (origin_of(value_of(self.source, p)) + lag)


@dataclass(frozen=True)
class _Several(Term):
    def may_count(self, b: Coefficients) -> bool:
        return True


@dataclass(frozen=True)
class _Levels(_Several):
    def at(self, b: Coefficients, x: float) -> float:
        return b[self.first + x]  # type: ignore[no-any-return]


@dataclass(frozen=True)
class _Bent(_Several):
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
    """The terms, and the names of their coefficients as the levels of a dimension `term`."""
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
