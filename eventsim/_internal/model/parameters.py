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
"""How a parameter's values were arrived at."""
Kind = Literal["rate", "probability", "band_probability"]
"""What a hazard's numbers are: yearly rates, yearly probabilities, or probabilities over a band."""


class Notes(TypedDict, total=False):
    """The options that say what a parameter means, and where its default comes from."""

    doc: str
    unit: str
    source: str
    basis: Basis


class ParameterOptions(Notes, total=False):
    """The options of a numeric parameter: its notes, its range, and its rules outside the data.

    `before` and `after` are each one rule, or a rule for each axis. `beyond` sets both.
    """

    minimum: float
    maximum: float
    before: Rule | Mapping[Axis, Rule]
    after: Rule | Mapping[Axis, Rule]
    beyond: Rule | Mapping[Axis, Rule]


class Declaration(Supplied[T]):
    """The base of every kind of parameter. As a decorator, it makes a derived parameter.

    The decorated method, its `formula`, works out the values before the run. A method that also
    takes `tables` gets those of a first pass over the cases, in which the parameter has its
    `default`.
    """

    kind: type = float
    minimum, maximum = -math.inf, math.inf

    def __init__(
        self, dimensions: Sequence[Dimension], default: object, options: Mapping[str, Any]
    ) -> None:
        if unknown := options.keys() - ParameterOptions.__annotations__.keys():
            raise ModelError(f"{type(self).__name__} has no option `{min(unknown)}`.")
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
        """Whether the parameter is derived from the tables of a first pass over the cases."""
        return self.formula is not None and self.formula.__code__.co_argcount == 2

    @property
    def columns(self) -> dict[str, Dimension]:
        """The dimensions, by their names in files. A second use of one dimension is `name_2`."""
        names = [name_of(dimension) for dimension in self.dimensions]
        uses = [names[: position + 1].count(name) for position, name in enumerate(names)]
        names = [name if n == 1 else f"{name}_{n}" for name, n in zip(names, uses, strict=True)]
        return dict(zip(names, self.dimensions, strict=True))


class Number(Declaration[float]):
    """A parameter that is a single number: `rate = Number(0.02)`, read as `self.rate`.

    Used as a decorator, the declaration makes a derived parameter, whose method runs before the
    simulation, in unrestricted Python, and returns the number. If the method also takes `tables`,
    it gets those of a first pass over the cases, in which the parameter has its `default`, or 0.

    Args:
        default: The value to use unless a scenario gives another. If neither this nor the module's
            `defaults` file has one, the scenario must.
        **options: `doc`, `unit` and `source` are text that gives the parameter's meaning, its unit
            and the origin of its default. `basis` is `"observed"`, `"calibrated"` or `"assumed"`.
            `minimum` and `maximum` limit the values. `before` and `after` are the rules outside the
            data: `"error"` (the default), `"hold"` (the nearest value) or `"zero"`, or a mapping
            with a rule for each `Axis`. `beyond` sets both.

    Raises:
        ModelError: If an option is unknown.

    Examples:
        A scenario, or the argument `set`, names a parameter as `module.parameter`.

        >>> import eventsim
        >>> from eventsim import Exposure, Module, Number, Person, Table, Wait, event, when
        >>> class Life(Module):
        ...     span = Number(80, minimum=0, doc="Age at death.", unit="years")
        ...
        ...     @event(fatal=True)
        ...     def death(self, p: Person) -> Wait:
        ...         return when(p.age, self.span)
        ...
        ...     lives = Table(years=Exposure())
        >>> results = eventsim.run(modules=[Life], set={"life.span": 90}, cases=1, engine="python")
        >>> results["lives"]["value"].item()
        90.0
    """

    def __init__(self, default: float | None = None, **options: Unpack[ParameterOptions]) -> None:
        super().__init__((), default, options)


class Integer(Declaration[int]):
    """A parameter that is a single whole number: `tries = Integer(5)`, read as `self.tries`.

    Used as a decorator, the declaration makes a derived parameter, as `Number` does.

    Args:
        default: The value to use unless a scenario gives another. If neither this nor the module's
            `defaults` file has one, the scenario must.
        **options: `doc`, `unit` and `source` are text that gives the parameter's meaning, its unit
            and the origin of its default. `basis` is `"observed"`, `"calibrated"` or `"assumed"`.
            `minimum` and `maximum` limit the values. `before` and `after` are the rules outside the
            data: `"error"` (the default), `"hold"` (the nearest value) or `"zero"`, or a mapping
            with a rule for each `Axis`. `beyond` sets both.

    Raises:
        ModelError: If an option is unknown.
    """

    kind = int

    def __init__(self, default: int | None = None, **options: Unpack[ParameterOptions]) -> None:
        super().__init__((), default, options)


class Switch(Declaration[bool]):
    """A parameter that is true or false: `indexed = Switch(True)`, read as `self.indexed`.

    Used as a decorator, the declaration makes a derived parameter, as `Number` does.

    Args:
        default: The value to use unless a scenario gives another. If neither this nor the module's
            `defaults` file has one, the scenario must.
        **options: `doc`, `unit` and `source` are text that gives the parameter's meaning, its unit
            and the origin of its default. `basis` is `"observed"`, `"calibrated"` or `"assumed"`.

    Raises:
        ModelError: If an option is unknown.
    """

    kind = bool

    def __init__(self, default: bool | None = None, **options: Unpack[Notes]) -> None:
        super().__init__((), default, options)


class Choice(Declaration[C]):
    """A parameter that is one level of a `Categories` class: `sex = Choice(Sex, Sex.MALE)`.

    A scenario gives the level by its label, such as `female`.

    Args:
        of: The `Categories` class to choose from.
        default: The value to use unless a scenario gives another. If neither this nor the module's
            `defaults` file has one, the scenario must.
        **options: `doc`, `unit` and `source` are text that gives the parameter's meaning, its unit
            and the origin of its default. `basis` is `"observed"`, `"calibrated"` or `"assumed"`.

    Raises:
        ModelError: If the levels are not numbered from zero, or an option is unknown.
    """

    def __init__(self, of: type[C], default: C | None = None, **options: Unpack[Notes]) -> None:
        super().__init__((), default, options)
        labels_of(of)
        self.kind = of


class Parameter(Declaration[Lookup]):
    """A parameter that is an array of numbers, by category or by band of a number such as age.

    A module's functions index it in the order `by`, then `over`: `self.risk[p.sex, p.age]`. An
    index along an `Axis` can be any number or running time, and picks the band that holds it. The
    data decide the bands. `eventsim.typing.Lookup` is the type of the values.

    Used as a decorator, the declaration makes a derived parameter, whose method runs before the
    simulation, in unrestricted Python, and returns `Steps` or, if there is no `Axis`, an array.

    Args:
        by: The first dimensions, which are usually `Categories` classes.
        over: The last dimensions, each an `Axis` such as `AGE` or `YEAR`.
        default: The values to use unless a scenario gives others, in any form that a scenario
            accepts, such as `{"file": "rates.csv"}`. A file is relative to the module's own file.
        **options: `doc`, `unit` and `source` are text that gives the parameter's meaning, its unit
            and the origin of its default. `basis` is `"observed"`, `"calibrated"` or `"assumed"`.
            `minimum` and `maximum` limit the values. `before` and `after` are the rules outside the
            data: `"error"` (the default), `"hold"` (the nearest value) or `"zero"`, or a mapping
            with a rule for each `Axis`. `beyond` sets both.

    Raises:
        ModelError: If there is no dimension, one is neither `Categories` nor an `Axis`, or an
            option is unknown.

    Examples:
        Ten years at 100 a year and five at 300 cost 2,500.

        >>> import eventsim
        >>> from eventsim import AGE, Exposure, Module, Parameter, Person, Table
        >>> class Care(Module):
        ...     cost = Parameter(over=[AGE], default={"0-9": 100, "10+": 300}, unit="per year")
        ...
        ...     def yearly_cost(self, p: Person) -> float:
        ...         return self.cost[p.age]
        ...
        ...     costs = Table(total=Exposure(yearly_cost))
        >>> results = eventsim.run({"end": 15}, modules=[Care], cases=1, engine="python")
        >>> results["costs"]["value"].item()
        2500.0
    """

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
    """A parameter of yearly rates that are constant within bands of age, year and duration.

    Indexing it gives a `Wait` for an event to return. The indices are its `by` dimensions, then a
    running time such as a `Spell` if it is over `DURATION`: `self.rate[p.sex, p.tenure]`. Age and
    year are the person's own, and are never given. With nothing to index by, `self.rate` is a
    `Wait` itself. `eventsim.typing.Rates` is the type of the values.

    Used as a decorator, the declaration makes a derived parameter, whose method runs before the
    simulation, in unrestricted Python, and returns the rates as `Steps`.

    Args:
        by: The dimensions that a function gives an index for: `Categories` classes, or axes.
        over: Any of `AGE`, `YEAR` and `DURATION`, along which the hazard changes as time passes.
        default: The values to use unless a scenario gives others, in any form that a scenario
            accepts, such as `{"file": "rates.csv"}`. A file is relative to the module's own file.
        given_as: What the values are where neither the scenario nor the file says: `"rate"`, a
            yearly `"probability"`, or `"band_probability"` over a whole band, like a life table's
            qx.
        **options: `doc`, `unit` and `source` are text that gives the parameter's meaning, its unit
            and the origin of its default. `basis` is `"observed"`, `"calibrated"` or `"assumed"`.
            `minimum` and `maximum` limit the values. `before` and `after` are the rules outside the
            data: `"error"` (the default), `"hold"` (the nearest value) or `"zero"`, or a mapping
            with a rule for each `Axis`. `beyond` sets both.

    Raises:
        ModelError: If `over` has another axis or has one twice, a dimension is neither `Categories`
            nor an `Axis`, or an option is unknown.

    Examples:
        With no deaths before 60 and a hazard of 0.1 after, life expectancy is about 70 years.

        >>> import eventsim
        >>> from eventsim import AGE, ENTRY, Events, Exposure, Hazard, Module, Person, Table, Wait
        >>> class Life(Module):
        ...     rate = Hazard(over=[AGE], default={"0-59": 0, "60+": 0.1})
        ...
        ...     @eventsim.event(fatal=True)
        ...     def death(self, p: Person) -> Wait:
        ...         return self.rate
        ...
        ...     lives = Table(life_expectancy=Exposure() / Events(ENTRY))
        >>> results = eventsim.run(modules=[Life], cases=500, engine="python")
        >>> round(results["lives"]["value"].item())
        70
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
    """A parameter of weights to draw from in an action: `self.education.draw(p.sex)`.

    The weights need not add up to 1. `eventsim.typing.Lottery` is the type of the values.

    Args:
        of: What is drawn. A `Categories` class gives one of its levels. An `Axis` gives a number
            that is uniform within the band that was drawn, so none of its bands can be open.
        by: The first dimensions that the weights depend on, which are usually `Categories` classes.
        over: Further dimensions, each an `Axis`. The values are laid out by `by`, `over`, then
            `of`.
        default: The values to use unless a scenario gives others, in any form that a scenario
            accepts, such as `{"file": "rates.csv"}`. A file is relative to the module's own file.
        **options: `doc`, `unit` and `source` are text that gives the parameter's meaning, its unit
            and the origin of its default. `basis` is `"observed"`, `"calibrated"` or `"assumed"`.
            `minimum` and `maximum` limit the values. `before` and `after` are the rules outside the
            data: `"error"` (the default), `"hold"` (the nearest value) or `"zero"`, or a mapping
            with a rule for each `Axis`. `beyond` sets both.

    Raises:
        ModelError: If a dimension is neither `Categories` nor an `Axis`, or an option is unknown.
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
