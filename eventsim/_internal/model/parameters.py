"""Parameter declarations. Their values are data, so changing one never recompiles."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping, Sequence
from typing import Any, Literal, Self, TypedDict, TypeVar, Unpack, overload

from ..errors import ModelError, declared_at
from .categories import TIME_AXES, Axis, Categories, Dimension, labels_of, name_of
from .lookups import Lookup, Lottery, Rates, Rule
from .module import Supplied

T = TypeVar("T")
C = TypeVar("C", bound=Categories)
Basis = Literal["observed", "calibrated", "assumed"]
Kind = Literal["rate", "probability", "band_probability"]
"""A yearly rate, a yearly probability, or the probability over a whole band, as a life table's."""


class Notes(TypedDict, total=False):
    """What a parameter means and where its default comes from."""

    doc: str
    unit: str
    source: str
    basis: Basis


class ParameterOptions(Notes, total=False):
    """`before`, `after` or, for both, `beyond` is the rule outside the data, or each axis's."""

    minimum: float
    maximum: float
    before: Rule | Mapping[Axis, Rule]
    after: Rule | Mapping[Axis, Rule]
    beyond: Rule | Mapping[Axis, Rule]


class Declaration(Supplied[T]):
    """A parameter. Used as a decorator, it is derived before the run by the decorated method.

    `default` is anything that a scenario could give: a value, or a mapping such as
    `{"file": "rates.csv"}` with a path relative to the module's file. A method that also takes
    `tables` gets those of a first pass over the cases, in which the parameter has its `default`.
    """

    kind: type = float
    minimum, maximum = -math.inf, math.inf

    def __init__(
        self, dimensions: Sequence[Dimension], default: object, options: Mapping[str, Any]
    ) -> None:
        for name in options.keys() - ParameterOptions.__annotations__.keys():
            raise ModelError(f"{type(self).__name__} has no option `{name}`.")
        for dimension in dimensions:
            if isinstance(dimension, type) and issubclass(dimension, Categories):
                labels_of(dimension)
            elif not isinstance(dimension, Axis):
                raise ModelError(f"a parameter varies by Categories or an Axis, not {dimension!r}.")
        self.dimensions = tuple(dimensions)
        self.default = default
        self.options = dict(options)
        if rule := self.options.pop("beyond", None):
            self.options = {"before": rule, "after": rule, **self.options}
        self.minimum = options.get("minimum", self.minimum)
        self.maximum = options.get("maximum", self.maximum)
        self.formula: Callable[..., object] | None = None
        self.place = declared_at()

    def __call__(self, formula: Callable[..., object]) -> Self:
        self.formula = formula
        self.options.setdefault("doc", formula.__doc__ or "")
        return self

    @property
    def takes_tables(self) -> bool:
        return self.formula is not None and self.formula.__code__.co_argcount == 2

    @property
    def columns(self) -> dict[str, Dimension]:
        """The dimensions by their names in files. A second use of one is `name_2`."""
        names = [name_of(dimension) for dimension in self.dimensions]
        uses = [names[: position + 1].count(name) for position, name in enumerate(names)]
        names = [name if n == 1 else f"{name}_{n}" for name, n in zip(names, uses, strict=True)]
        return dict(zip(names, self.dimensions, strict=True))


class Number(Declaration[float]):
    """A single number."""

    def __init__(self, default: float | None = None, **options: Unpack[ParameterOptions]) -> None:
        super().__init__((), default, options)


class Integer(Declaration[int]):
    """A single whole number."""

    kind = int

    def __init__(self, default: int | None = None, **options: Unpack[ParameterOptions]) -> None:
        super().__init__((), default, options)


class Switch(Declaration[bool]):
    """On or off."""

    kind = bool

    def __init__(self, default: bool | None = None, **options: Unpack[Notes]) -> None:
        super().__init__((), default, options)


class Choice(Declaration[C]):
    """One level of a `Categories` class."""

    def __init__(self, of: type[C], default: C | None = None, **options: Unpack[Notes]) -> None:
        super().__init__((), default, options)
        labels_of(of)
        self.kind = of


class Parameter(Declaration[Lookup]):
    """Numbers by category or band, indexed in the order `by`, `over`: `self.risk[p.sex, p.age]`."""

    def __init__(
        self,
        by: Sequence[Dimension] = (),
        over: Sequence[Axis] = (),
        default: object = None,
        **options: Unpack[ParameterOptions],
    ) -> None:
        if not by and not over:
            raise ModelError("a Parameter needs `by` or `over`. For one value, use `Number`.")
        super().__init__((*by, *over), default, options)


class Hazard(Declaration[Rates]):
    """Yearly rates that are constant within bands of any mix of AGE, YEAR and DURATION.

    Indexing it by its `by` dimensions, then by a running time if it is over DURATION, gives a
    `Wait`. Age and year are the person's own. With nothing to index by, it is a `Wait` itself.
    `given_as` says what its values are where neither the scenario nor the file does.
    """

    minimum = 0.0

    def __init__(
        self,
        by: Sequence[Dimension] = (),
        over: Sequence[Axis] = (),
        default: object = None,
        given_as: Kind | None = None,
        **options: Unpack[ParameterOptions],
    ) -> None:
        if not set(over) <= set(TIME_AXES) or len(set(over)) < len(over):
            raise ModelError("a Hazard runs `over` AGE, YEAR or DURATION. Put the rest in `by`.")
        super().__init__((*by, *over), default, options)
        self.over, self.given_as = tuple(over), given_as


class Shares(Declaration[Lottery[T]]):
    """Weights to draw from: `self.education.draw(p.sex)`. They need not add up to one.

    Shares of `Categories` give a level. Shares of an `Axis` give a number, uniform in its band.
    """

    minimum = 0.0

    @overload
    def __init__(
        self: Shares[C],
        of: type[C],
        by: Sequence[Dimension] = (),
        over: Sequence[Axis] = (),
        default: object = None,
        **options: Unpack[ParameterOptions],
    ) -> None: ...
    @overload
    def __init__(
        self: Shares[float],
        of: Axis,
        by: Sequence[Dimension] = (),
        over: Sequence[Axis] = (),
        default: object = None,
        **options: Unpack[ParameterOptions],
    ) -> None: ...
    def __init__(
        self,
        of: Dimension,
        by: Sequence[Dimension] = (),
        over: Sequence[Axis] = (),
        default: object = None,
        **options: Unpack[ParameterOptions],
    ) -> None:
        super().__init__((*by, *over, of), default, options)
