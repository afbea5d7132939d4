"""The `Module` base class, how a module gets its parameters' values, and `Model`."""

from __future__ import annotations

import time
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from types import FunctionType
from typing import Any, ClassVar, Generic, TypeVar

from ..errors import ModelError, Place, declared_at
from .categories import Categories, snake_case
from .dated import Dated
from .events import hooks_of, in_place_of

M = TypeVar("M", bound="Module")
T = TypeVar("T")
IMPORTED_AT = time.time()
"""When eventsim was imported, as a timestamp. No module can have been defined before then."""


class Module:
    """A part of a model, which declares parameters, events and tables. Subclass it.

    Parameters and tables are class attributes, and events and actions are decorated methods that
    take `(self, p)`, where `p` is the person. One instance serves every case, so a module has no
    `__init__` and cannot assign to `self`: whatever changes is a state of a `Person` class.

    A subclass of a module is a module of its own, with its own parameters, events and random
    numbers. A method that it overrides keeps its role without being decorated again, and
    `super().death(p)` gives the inherited waiting time.

    Examples:
        A constant hazard of 0.02 a year gives a life expectancy of about 50 years.

        >>> import eventsim
        >>> from eventsim import ENTRY, Events, Exposure, Module, Number, Person, Table, Wait
        >>> class Life(Module):
        ...     rate = Number(0.02, doc="Hazard of death.", unit="per year")
        ...
        ...     @eventsim.event(fatal=True)
        ...     def death(self, p: Person) -> Wait:
        ...         return eventsim.constant(self.rate)
        ...
        ...     lives = Table(life_expectancy=Exposure() / Events(ENTRY))
        >>> results = eventsim.run(modules=[Life], cases=500, engine="python")
        >>> round(results["lives"]["value"].item(), -1)
        50.0
    """

    name: ClassVar[str] = "module"
    """The module's name in scenarios. By default it is the class's name in snake case."""
    defaults: ClassVar[str | None] = None
    """The path of a YAML file of default `parameters` and `targets`, relative to the module's file.

    Its keys are those of a scenario, without the module's name before each.
    """
    _place: ClassVar[Place | None] = None

    def __init_subclass__(cls) -> None:
        cls._place = declared_at()
        if "name" not in vars(cls):
            cls.name = snake_case(cls.__name__)
        for name, value in list(vars(cls).items()):
            inherited = next(
                (vars(base)[name] for base in cls.__mro__[1:] if name in vars(base)), None
            )
            if isinstance(value, FunctionType) and not hooks_of(value):
                setattr(cls, name, in_place_of(inherited, value))

    def __setattr__(self, name: str, value: object) -> None:
        raise shared_module(name)


def shared_module(name: str) -> ModelError:
    """The error for a function that assigns to `self.name`."""
    return ModelError(
        f"a module is shared by all cases, so `self.{name}` cannot be assigned. Declare a state "
        "in a `Person` class instead."
    )


def members(module: type[Module], kind: type[T]) -> dict[str, T]:
    """A module's declarations of one kind, inherited ones first, in the order written."""
    found = {name: value for base in reversed(module.__mro__) for name, value in vars(base).items()}
    return {name: value for name, value in found.items() if isinstance(value, kind)}


def supply(module: Module, name: str, value: object) -> None:
    """Give a module the value of one of its parameters, or the module that a `Needs` names."""
    _forget(module, name)
    if isinstance(value, Dated):
        vars(module).setdefault("_dated", {})[name] = value
    else:
        vars(module)[name] = value


def supplied(module: Module, name: str) -> Any:
    """The value that a module was given under `name`, working it out first if it was deferred.

    A parameter that changes at a date comes back as its `Dated`, not as the version in force.
    """
    found = vars(module)
    if make := found.get("_deferred", {}).pop(name, None):
        supply(module, name, make())
    for values in (found, found.get("_dated", {})):
        if name in values:
            return values[name]
    raise ModelError(f"`{module.name}.{name}` is needed to work out its own value.")


def parameter_of(module: Module, name: str) -> Any:
    """The present value of a parameter. Unlike `getattr`, this can be compiled."""
    return getattr(module, name)


def defer(module: Module, name: str, make: Callable[[], object]) -> None:
    """Give a module a value that `make` will work out when it is first asked for."""
    _forget(module, name)
    vars(module).setdefault("_deferred", {})[name] = make


def _forget(module: Module, name: str) -> None:
    for values in (vars(module), vars(module).get("_dated", {})):
        values.pop(name, None)


class Supplied(Generic[T]):
    """A declaration in a module's class, whose value is given to the instance for each run.

    Reading it from the class gives the declaration, and from the instance gives the value.
    """

    name = ""
    owner: type[Module] = Module

    def __set_name__(self, owner: type[Module], name: str) -> None:
        self.owner, self.name = owner, name

    def __bool__(self) -> bool:
        raise ModelError(
            f"this is the declaration of `{self.name}`. Its value is `self.{self.name}`."
        )

    def __get__(self, module: Any, owner: type) -> T:
        # The instance's own dictionary takes over once it holds the value.
        if module is None:
            return self  # type: ignore[return-value]
        found = supplied(module, self.name)
        value: T = found.now() if isinstance(found, Dated) else found
        return value


class Needs(Supplied[M]):
    """A declaration that another module must be in the model: `mortality = Needs(Mortality)`.

    `self.mortality` then gives that module, with its parameters and methods. Among `starts`
    functions and followers of equal priority, the needed module's run first.

    Args:
        module: The class of the needed module. If the model has a subclass instead, that serves.

    Raises:
        ModelError: If `module` is not a `Module` class or, when a scenario loads, is not in the
            model.
    """

    def __init__(self, module: type[M]) -> None:
        if not (isinstance(module, type) and issubclass(module, Module)):
            raise ModelError(f"`Needs` takes a module's class, not {module!r}.")
        self.module = module


@dataclass(frozen=True)
class OpenMppNames:
    """The names that a model's parts have in OpenM++, where they differ from its own.

    They are used to read parameters from OpenM++ files, and to export tables in its format.

    Args:
        parameters: OpenM++'s name for each parameter, by `module.parameter`.
        tables: OpenM++'s name for each table, by the table's own name.
        levels: OpenM++'s names for the levels of each `Categories` class, in order.
    """

    parameters: Mapping[str, str] = field(default_factory=dict)
    tables: Mapping[str, str] = field(default_factory=dict)
    levels: Mapping[type[Categories], Sequence[str]] = field(default_factory=dict)


@dataclass(frozen=True)
class Model:
    """A set of modules that a scenario can choose with its key `model`.

    A package offers a model by name through an entry point in the group `eventsim.models`.

    Args:
        description: What the model simulates, in a sentence.
        modules: The `Module` classes that make up the model.
        openmpp: The names of the model's parts in OpenM++, if it has a counterpart there.
        display: YAML files with the keys of a scenario's `display`, such as labels and charts.
        build: A function that makes further modules from a scenario's `structure`, which the
            scenario must then have. It may raise `InputError`.
    """

    description: str
    modules: Sequence[type[Module]]
    openmpp: OpenMppNames = field(default_factory=OpenMppNames)
    display: Sequence[Path] = ()
    build: Callable[[Mapping[str, Any]], Sequence[type[Module]]] | None = None
