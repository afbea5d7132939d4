"""Modules, and the models that are made of them."""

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
"""No module can have been defined before this."""


class Module:
    """A part of a model: parameters, events and tables. Subclass it."""

    name: ClassVar[str] = "module"
    """The module's name in scenarios; by default the class's name in snake case."""
    defaults: ClassVar[str | None] = None
    """A YAML file, relative to the module's, with its `parameters` and `targets`."""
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
    return ModelError(
        f"a module is shared by all cases, so `self.{name}` cannot be assigned. Declare a state "
        "in a `Person` class instead."
    )


def members(module: type[Module], kind: type[T]) -> dict[str, T]:
    """A module's declarations of one kind, inherited ones first, in the order written."""
    found = {name: value for base in reversed(module.__mro__) for name, value in vars(base).items()}
    return {name: value for name, value in found.items() if isinstance(value, kind)}


def supply(module: Module, name: str, value: object) -> None:
    """Give a module the value of one of its parameters or needs."""
    _forget(module, name)
    if isinstance(value, Dated):
        vars(module).setdefault("_dated", {})[name] = value
    else:
        vars(module)[name] = value


def supplied(module: Module, name: str) -> Any:
    """What was supplied or deferred, even if it is `Dated`."""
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
    """Like `supply`, for a value that is worked out when it is first asked for."""
    _forget(module, name)
    vars(module).setdefault("_deferred", {})[name] = make


def _forget(module: Module, name: str) -> None:
    for values in (vars(module), vars(module).get("_dated", {})):
        values.pop(name, None)


class Supplied(Generic[T]):
    """A declaration whose value each run supplies to the module's instance."""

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
    """Another module that this one cannot run without: `mortality = Needs(Mortality)`."""

    def __init__(self, module: type[M]) -> None:
        if not (isinstance(module, type) and issubclass(module, Module)):
            raise ModelError(f"`Needs` takes a module's class, not {module!r}.")
        self.module = module


@dataclass(frozen=True)
class OpenMppNames:
    """What a model's parts are called in OpenM++, where they differ from its own names."""

    parameters: Mapping[str, str] = field(default_factory=dict)
    """OpenM++'s name for each `module.parameter`."""
    tables: Mapping[str, str] = field(default_factory=dict)
    levels: Mapping[type[Categories], Sequence[str]] = field(default_factory=dict)
    """OpenM++'s name for each level of a `Categories` class, in order."""


@dataclass(frozen=True)
class Model:
    """A named set of modules, as the `eventsim.models` entry point offers it."""

    description: str
    modules: Sequence[type[Module]]
    openmpp: OpenMppNames = field(default_factory=OpenMppNames)
    display: Sequence[Path] = ()
    """YAML files with the keys of a scenario's `display`."""
    build: Callable[[Mapping[str, Any]], Sequence[type[Module]]] | None = None
    """Makes further modules from a scenario's `structure`. It may raise `InputError`."""
