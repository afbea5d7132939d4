"""Loading all of a model's parameters, and supplying their values to its modules."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

import pandas as pd

from ...blame import blame
from ...datafiles.text import locate
from ...errors import ConvergenceError, Faults, InputError, Place, suggest
from ...model.checks import Check
from ...model.dated import Dated, over_time
from ...model.lookups import Indexed, Steps
from ...model.module import Module, OpenMppNames, defer, members, supplied, supply
from ...model.parameters import Declaration
from ...model.plan.model_plan import ModelPlan
from ...model.prepared import Prepared
from .. import documents
from ..documents import Document, plain
from ..key_errors import validate
from ..schema import Defaults
from .loader import Loader


class Supplies(dict[str, Loader]):
    """All of a model's parameters, as a mapping from `module.parameter` to its `Loader`."""

    def __init__(self, plan: ModelPlan, openmpp: OpenMppNames) -> None:
        self._openmpp = openmpp
        self.serve(plan)

    def serve(self, plan: ModelPlan) -> None:
        """Supply this plan's modules from here on. It must have every module of the last plan."""
        self._plan = plan
        self.files = {module: _files_of_defaults(type(module)) for module in plan.modules}
        """Each module's files of defaults."""
        for name, (module, declaration) in plan.parameters.items():
            own = {"parameters": {declaration.name: plain(declaration.default)}}
            found = [
                each for each in self.files[module] if declaration.name in each.data["parameters"]
            ]
            found += [Document(own, declaration.place)] * (declaration.default is not None)
            default = found[-1] if found else None
            self.setdefault(name, Loader(name, declaration, self._openmpp, default))

    def value(self, name: str) -> Any:
        """A parameter's value, as its module has it."""
        module, declaration = self._plan.parameters[name]
        return supplied(module, declaration.name)

    def load(self, origin: Place, faults: Faults) -> None:
        """Load every parameter and, if none is at fault, derive the rest and run the checks."""
        for name, (module, declaration) in self._plan.parameters.items():
            if not self[name].is_derived:
                with faults.caught():
                    supply(module, declaration.name, self[name].load(origin))
        if not faults.found:
            with faults.caught():
                self.derive()
                self._run_checks(origin)

    def assign(self, values: Mapping[str, Steps]) -> None:
        """Give some parameters other values, shaped as their loaders' `steps`, and derive again."""
        for name, steps in values.items():
            module, declaration = self._plan.parameters[name]
            supply(module, declaration.name, self[name].assign(steps))
        self.derive()

    def derive(self, tables: Mapping[str, pd.DataFrame] | None = None) -> None:
        """Work out derived parameters and prepared values again, with a first pass's `tables`."""
        derived = [name for name, loader in self.items() if loader.is_derived]
        for name in derived:
            module, declaration = self._plan.parameters[name]
            defer(module, declaration.name, partial(self[name].derive, module, tables))
        shared = [
            (module, each)
            for module in self._plan.modules
            for each in members(type(module), Prepared).values()
        ]
        for module, each in shared:
            defer(module, each.name, partial(_prepare, module, each))
        for module, each in shared:
            supplied(module, each.name)
        for name in derived:
            self.value(name)

    @property
    def from_first_pass(self) -> list[str]:
        """The names of the parameters whose formulas read the tables of a first pass."""
        return [name for name, loader in self.items() if loader.asks_for_tables]

    def _changed(self, module: Module) -> list[str]:
        def differs(loader: Loader) -> bool:
            if loader.default is None or loader.is_derived or loader.is_default:
                return False
            try:
                default = replace(loader, entries=[], notes=[]).load(loader.declaration.place)
            except InputError:
                # A run folder has the values that were used, but not a user's default files.
                return False
            return list(contents(default)) != list(contents(self.value(loader.name)))

        own = (name for name, (owner, _) in self._plan.parameters.items() if owner is module)
        return [name for name in own if differs(self[name])]

    def _run_checks(self, origin: Place) -> None:
        for module in self._plan.modules:
            for name, check in members(type(module), Check).items():
                try:
                    check.run(module, self._changed)
                except InputError as error:
                    raise InputError(error.message, error.place or origin) from None
                except Warning:
                    raise
                except Exception as error:
                    raise blame(error, f"`{module.name}.{name}`", check.place) from error


def _files_of_defaults(module: type[Module]) -> list[Document]:
    """A module's files of defaults, read and checked, with those of its base classes first."""
    found = []
    for cls in reversed(module.__mro__):
        if (name := vars(cls).get("defaults")) and (place := vars(cls)["_place"]):
            faults, known = Faults(), members(cls, Declaration)
            document = documents.read(locate(Path(place.file).parent, name), faults, place)
            document.data = validate(Defaults, document.data, document).model_dump()
            for key in (key for key in document.data["parameters"] if key not in known):
                problem = f"{cls.__name__} has no parameter `{key}`. {suggest(key, known)}"
                faults.add(InputError(problem, document.place("parameters", key)))
            faults.stop()
            found.append(document)
    return found


def _prepare(module: Module, prepared: Prepared[Any]) -> Any:
    name = f"{module.name}.{prepared.name}"
    try:
        made = over_time(name, partial(prepared.formula, module))
        if prepared.once and isinstance(made, Dated):
            raise InputError(f"`{made.cause}` cannot change at a date in this model.")
        return made
    except (ConvergenceError, InputError, Warning):
        raise
    except Exception as error:
        if getattr(error, "place", None):
            raise
        raise blame(error, f"`{name}`", prepared.place) from error


def contents(value: Any) -> Iterator[bytes]:
    """A parameter's value as pieces of bytes, to compare or hash."""
    if isinstance(value, Dated):
        yield repr(value.dates).encode()
        yield from (part for each in value.versions for part in contents(each))
    elif isinstance(value, Indexed):
        yield from (each.tobytes() for each in (value.values, *value.edges))
    else:
        yield repr(value).encode()
