"""The classes, functions and constants that a model's code reaches, each with a fingerprint.

They are read from memory, so it makes no difference whether a constant was written in a file,
assigned in a notebook, or read from data on import.
"""

from __future__ import annotations

import builtins
import inspect
import io
import logging
import os
import re
import sys
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Mapping, Set
from contextlib import suppress
from enum import Enum
from functools import cache, cached_property, partial
from numbers import Integral, Real
from pathlib import Path, PurePath
from types import FunctionType, MethodType, ModuleType, SimpleNamespace
from typing import Any

import numpy as np
import pandas as pd

from ... import model
from ...errors import Place
from ...model.events import hooks_of
from ...model.module import Module
from ...model.parameters import Declaration
from ...model.person import Person
from ..storage.stored_fingerprints import Reached
from .fingerprints import code_of, digest, of_numbers

_DATA = (Real, str, np.ndarray, tuple, list, dict, FunctionType)
_IRRELEVANT = (Place, PurePath, logging.Logger, io.IOBase, type(os.environ))
"""Types whose values are left out of a fingerprint, such as paths, loggers and open files."""


def reached_from(modules: Iterable[type[Module]], people: Iterable[type[Person]]) -> Reached:
    """The fingerprint, by name, of everything that these modules and `Person` classes use."""
    return _Walk(list(modules), list(people)).reached()


class _Walk:
    """A search from a model's classes through all that their code refers to.

    Each of the user's functions, classes and globals gets a named entry. Any other value is
    described as text within the entry that refers to it, and that text's digest is the fingerprint.
    """

    def __init__(self, modules: list[type[Module]], people: list[type[Person]]) -> None:
        bases = (base for cls in (*modules, *people) for base in cls.__mro__)
        self._packages = {_package(each.__module__) for each in bases}
        self._pending: deque[tuple[str, Callable[[], str]]] = deque()
        self._entered: set[tuple[str, int]] = set()
        self._described: dict[int, tuple[object, str, set[str]]] = {}
        self._releases: set[str] = set()
        """The software releases, such as `python-3.11`, on which the current entry depends."""
        self._variables: set[str] = set()
        """The entries that the model's own code assigns to, which are left out of the result."""
        for module in modules:
            self._enter(f"module {module.name}", module)
        self._all(people)

    def reached(self) -> Reached:
        digests: dict[str, dict[str, None]] = {}
        releases: dict[str, set[str]] = {}
        while self._pending:
            name, describe = self._pending.popleft()
            self._releases = releases.setdefault(name, set())
            # An object that cannot be inspected must not stop a run.
            with suppress(Exception):
                text = describe()
                digests.setdefault(name, {})[digest(text)] = None
        return {
            name: f"{' '.join(each)}@{','.join(sorted(releases[name]))}".removesuffix("@")
            for name, each in sorted(digests.items())
            if name not in self._variables
        }

    def _enter(self, name: str, value: Any, describe: Callable[[Any], str] | None = None) -> str:
        """Queue a value to be described as the entry `name`, unless it was queued before."""
        if (name, id(value)) not in self._entered:
            self._entered.add((name, id(value)))
            self._pending.append((name, partial(describe or self._describe, value)))
        return name

    def _is_users(self, module: str | None) -> bool:
        """Whether a Python module belongs to the model or its author, and not to a library."""
        package = _package(module)
        if package == "eventsim" or package in sys.stdlib_module_names:
            return False
        file = getattr(sys.modules.get(package), "__file__", None) or ""
        return package in self._packages or not re.search("(site|dist)-packages", file)

    def _describe(self, value: Any) -> str:
        """Text that stands for a value, and is the same in any process and on any machine."""
        if isinstance(value, Enum):
            return f"{self._describe(type(value))}.{value.name}"
        if value is None or isinstance(value, bool | np.bool_):
            return str(value)
        if isinstance(value, Integral):
            return str(int(value))
        if isinstance(value, Real):
            return f"{float(value):.11e}"
        if isinstance(value, str):
            # Paths differ between machines, and docstrings' indentation between Pythons.
            return "path" if os.path.isabs(value) else ascii(re.sub(r"\n\s*", "\n", str(value)))  # noqa: PTH117
        if id(value) not in self._described:
            self._described[id(value)] = value, "itself", set()
            outer, self._releases = self._releases, set()
            self._described[id(value)] = value, digest(self._compound(value)), self._releases
            self._releases = outer
        _, text, releases = self._described[id(value)]
        self._releases |= releases
        return text

    def _all(self, values: Iterable[Any]) -> str:
        return f"[{','.join(map(self._describe, values))}]"

    def _compound(self, value: Any) -> str:
        match value:
            case _ if isinstance(value, _IRRELEVANT):
                return ""
            case type():
                is_ours = _package(value.__module__) == "eventsim"
                is_model = issubclass(value, Module | Person) and not is_ours
                if is_model or issubclass(value, Enum) or self._is_users(value.__module__):
                    return self._enter(f"class {_name_of(value)}", value, self._class)
                return value.__name__
            case FunctionType() if self._is_users(value.__globals__.get("__name__")):
                name = self._enter(f"{_name_of(value)}()", value, self._function)
                return name + self._all(hooks_of(value))
            case ModuleType():
                self._enter_all_of(value)
                return "module" if self._is_users(value.__name__) else value.__name__
            case np.ndarray() if value.dtype.kind in "biuf":
                return of_numbers(value)
            case np.ndarray():
                return self._all(value.ravel().tolist())
            case pd.DataFrame():
                return self._all([value.index, *(each for _, each in value.items())])
            case pd.Series():
                return self._all([value.name, value.index, value.to_numpy()])
            case pd.Index():
                return self._describe(value.to_numpy())
            case Mapping():
                return self._all(part for pair in value.items() for part in pair)
            case Set():
                return str(sorted(map(self._describe, value)))
            case tuple() | list() | deque():
                return self._all([*value, *([type(value)] * hasattr(value, "_fields"))])
            case MethodType():
                return self._all([value.__func__, value.__self__])
            case partial():
                return self._all([value.func, value.args, value.keywords])
            case property():
                return self._all([value.fget, value.fset])
            case cached_property():
                return self._describe(value.func)
        return self._object(value)

    def _object(self, value: Any) -> str:
        kind, attributes = type(value), _attributes(value)
        if self._is_users(kind.__module__) or kind is SimpleNamespace:
            return self._all([kind, attributes])
        if wrapped := getattr(value, "__wrapped__", None):
            return self._describe(wrapped)
        package = _package(value.__module__ if kind is FunctionType else kind.__module__)
        if package == "eventsim":
            self._releases.add(_release(package))
            if isinstance(value, Declaration):
                # A run's scenario has the value that was used.
                attributes.pop("default", None)
            cells = _closure(value) if kind is FunctionType else {}
            return self._all([getattr(value, "__name__", kind.__name__), attributes, cells])
        if inspect.isroutine(value) or isinstance(value, np.ufunc):
            owner = getattr(value, "__self__", None)
            return self._all([value.__name__, owner if isinstance(owner, _DATA) else None])
        # Of a library's object only the data count, such as the knots of a spline.
        self._releases.add(_release(package))
        data = {
            name: each
            for name, each in attributes.items()
            if isinstance(each, np.ndarray if name.startswith("_") else _DATA)
        }
        text = "" if attributes or isinstance(value, Iterator) else repr(value)
        return self._all([kind, data, re.sub("0x[0-9a-fA-F]+", "", text)])

    def _class(self, cls: type) -> str:
        if issubclass(cls, Enum):
            levels = {name: each.value for name, each in cls.__members__.items()}
            own = self._is_users(cls.__module__)
            members = {k: v for k, v in vars(cls).items() if own and _is_method(v) and k[0] != "_"}
            return self._all([levels, members])
        listed = []
        for name, member in vars(cls).items():
            if _is_written(cls, name, member):
                self._enter(f"{_name_of(cls)}.{name}", member)
                # Python's versions give other classes private members of their own.
                listed += [name] * (issubclass(cls, Module | Person) or name[0] != "_")
        return self._all([listed, [each for each in cls.__bases__ if each is not object]])

    def _function(self, function: FunctionType) -> str:
        code, namespace = code_of(function), function.__globals__
        if not code.has_source:
            self._releases.add(_release("builtins"))
        cells, own = _closure(function), _name_of(function)
        for name, value in cells.items():
            self._enter(f"{own}.{name}", value)
        self._variables |= {f"{own}.{name}" for name in code.writes & cells.keys()}
        self._variables |= {_prefix(namespace) + e[0] for e in code.reads if e[0] in code.writes}
        read = [self._global(namespace, names) for names in code.reads]
        for name in code.imports:
            self._enter_all_of(sys.modules.get(name))
        unusual = sorted({each for each in read if each})
        defaults = function.__defaults__, function.__kwdefaults__
        return code.digest + self._all([unusual, defaults])

    def _global(self, namespace: Mapping[str, Any], names: tuple[str, ...]) -> str:
        """Queue an entry for a global that a function reads, such as `config.RATE`.

        Gives the global's name if it is undefined or hides a built-in, and otherwise "".
        """
        first, *attributes = names
        if first not in namespace or first.startswith("__"):
            return "" if hasattr(builtins, first) or first.startswith("__") else first
        name, value = _prefix(namespace) + first, namespace[first]
        for attribute in attributes:
            if isinstance(value, type | Enum) or attribute not in getattr(value, "__dict__", ()):
                break
            inner = vars(value)[attribute]
            is_library = isinstance(value, ModuleType) and not self._is_users(value.__name__)
            if is_library and not isinstance(inner, Real | np.ndarray | ModuleType):
                break
            name, value = f"{name}.{attribute}", inner
        self._enter(name, value)
        return first if hasattr(builtins, first) else ""

    def _enter_all_of(self, module: ModuleType | None) -> None:
        if module and self._is_users(module.__name__):
            for name, value in sorted(vars(module).items()):
                if not name.startswith("_"):
                    self._enter(_prefix(vars(module)) + name, value)


def _package(module: str | None) -> str:
    return (module or "").partition(".")[0]


@cache
def _release(package: str) -> str:
    """A package's name and version. For eventsim, the version is a digest of its modelling API."""
    if package in sys.stdlib_module_names:
        return "python-{}.{}".format(*sys.version_info)
    if package == "eventsim":
        files = sorted(Path(model.__file__).parent.glob("*.py"))
        return "eventsim-" + digest("".join(e.read_text(encoding="utf-8") for e in files))[:8]
    return f"{package}-{getattr(sys.modules.get(package), '__version__', '')}"


def _prefix(namespace: Mapping[str, Any]) -> str:
    """`file.`, to go before a global's name. A module's own name depends on how it was imported."""
    if namespace.get("__name__") == "__main__" or not namespace.get("__file__"):
        return ""
    return f"{_stem(namespace['__file__'])}."


@cache
def _stem(file: str) -> str:
    path = Path(file)
    return path.parent.name if path.stem == "__init__" else path.stem


def _name_of(value: FunctionType | type) -> str:
    name = value.__qualname__ if isinstance(value, type) else value.__code__.co_qualname
    # Only some versions of Python make a function of a comprehension.
    return re.sub(r"<(locals|\w+comp)>\.", "", name)


def _closure(function: FunctionType) -> dict[str, Any]:
    found = {}
    for name, cell in zip(function.__code__.co_freevars, function.__closure__ or (), strict=True):
        with suppress(ValueError):
            found[name] = cell.cell_contents
    return {name: found[name] for name in sorted(found) if not name.startswith("__")}


def _attributes(value: object) -> dict[str, Any]:
    kind = type(value)
    slots = (e for base in kind.__mro__ if "__slots__" in vars(base) for e in vars(base).values())
    found = {
        e.__name__: getattr(value, e.__name__, None) for e in slots if inspect.ismemberdescriptor(e)
    }
    found |= getattr(value, "__dict__", {})
    return {
        name: found[name]
        for name in sorted(found)
        if not name.startswith("__") and not isinstance(getattr(kind, name, None), cached_property)
    }


def _is_method(member: object) -> bool:
    return isinstance(member, FunctionType | property | staticmethod | classmethod)


def _is_written(cls: type, name: str, member: object) -> bool:
    """Whether the class's author wrote this member, rather than Python or `dataclass`."""
    if not name.startswith("__"):
        return name not in ("_place", "_abc_impl") and not inspect.ismemberdescriptor(member)
    is_function = isinstance(member, FunctionType) and not name.startswith("__annotate")
    return is_function and member.__code__.co_qualname == f"{cls.__qualname__}.{name}"  # type: ignore[attr-defined]
