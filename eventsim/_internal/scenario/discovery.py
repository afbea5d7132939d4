"""Finding models, scenarios and modules: by entry point, import path or file."""

from __future__ import annotations

import importlib
import sys
from collections.abc import Mapping
from dataclasses import replace
from importlib.metadata import EntryPoint, entry_points
from pathlib import Path
from typing import Any

from ..blame import blame
from ..datafiles.text import locate, no_file
from ..errors import InputError, Place, check_names, suggest, warn
from ..model.module import Model, Module
from .user_code import import_file


def installed(group: str) -> dict[str, EntryPoint]:
    """The entry points of the group `eventsim.<group>`, such as `eventsim.models`, by name."""
    return {point.name: point for point in entry_points(group=f"eventsim.{group}")}


def bundled_scenarios() -> dict[str, Path]:
    """The installed scenarios by name: the YAML files in each `eventsim.scenarios` package."""
    folders = (Path(_load(point).__file__).parent for point in installed("scenarios").values())
    return {file.stem: file for folder in folders for file in sorted(folder.glob("*.yaml"))}


def commands() -> dict[str, Any]:
    """The commands that installed packages add to the command line, by name."""
    return {name: _load(point) for name, point in installed("commands").items()}


def find_scenario(name: str, folder: Path, place: Place | None) -> Path:
    """The file of a scenario, given a bundled name, or a file or folder relative to `folder`."""
    path = locate(folder, name)
    bundled = bundled_scenarios()
    if name in bundled:
        where = f"{place}: " if place else ""
        if path.is_file():
            warn(f"{where}`{name}` is taken as the file {path}, not the bundled scenario.")
            return path
        if (path / "scenario.yaml").is_file():
            warn(
                f"{where}`{name}` is taken as the bundled scenario, not the folder of that name. "
                f"For the folder, write `./{name}`."
            )
        return bundled[name]
    if path.suffix == ".py":
        raise InputError(
            f"{name} is a module. In a scenario, write `modules: {{add: {name}}}`.", place
        )
    for candidate in (path, path / "scenario.yaml"):
        if candidate.is_file():
            return candidate
    nearby = [file.name for file in path.parent.glob("*.y*ml")]
    raise InputError(f"there is no scenario `{name}`. {suggest(name, [*bundled, *nearby])}", place)


def find_model(name: str, place: Place | None) -> Model:
    """The model that a name means: an installed one, `package:NAME`, or `file.py:NAME`.

    A file is looked for beside the scenario that `place` is in.
    """
    models = installed("models")
    if name not in models and (":" in name or name.endswith(".py")):
        return _own_model(name, Path(place.file).parent if place else Path(), place)
    if name not in models:
        hint = f"{suggest(name, models)} For your own, write `file.py:MODEL`."
        raise InputError(f"there is no model `{name}`. {hint}", place)
    model = _load(models[name])
    if not isinstance(model, Model):
        raise InputError(f"the entry point `{name}` is not an `eventsim.Model`.", place)
    return model


def _own_model(reference: str, folder: Path, place: Place | None) -> Model:
    where, name = split_reference(reference)
    namespace = vars(_import(where, folder, place))
    found = {key: value for key, value in namespace.items() if isinstance(value, Model)}
    if not found:
        fix = "Define one, or name its modules under `modules: {add: [...]}`."
        raise InputError(f"{where} has no `eventsim.Model`. {fix}", place)
    if not name and len(found) > 1:
        problem = f"{where} has several models. Name one, as in `{where}:{min(found)}`."
        raise InputError(problem, place)
    check_names([name] if name else [], found, f"{where} has no model `{{}}`.", place)
    return found[name or min(found)]


def split_reference(reference: str) -> tuple[str, str]:
    """The two parts of `file.py:Name` or `package:Name`. The name is "" for a bare `file.py`."""
    where, _, name = (f"{reference}:" if reference.endswith(".py") else reference).rpartition(":")
    return where, name


def built(model: Model, structure: Mapping[str, Any] | None, place: Place) -> Model:
    """The model, with the further modules that it builds from a scenario's `structure`, if any."""
    if (model.build is None) != (structure is None):
        verb = "takes no" if model.build is None else "needs a"
        raise InputError(f"this model {verb} `structure`.", place)
    if model.build is None or structure is None:
        return model
    try:
        return replace(model, modules=[*model.modules, *model.build(structure)])
    except InputError as error:
        raise InputError(error.message, error.place or place) from None
    except Exception as error:
        raise blame(error, "cannot build the model", place) from error


def find_modules(reference: object, folder: Path, place: Place | None) -> list[type[Module]]:
    """The module class that `reference` names or, for a bare `file.py`, all that it defines."""
    if isinstance(reference, type) and issubclass(reference, Module):
        return [reference]
    if not isinstance(reference, str):
        raise InputError(
            f"expected a module such as `tobacco.py:Tobacco`, not {reference!r}.", place
        )
    if ":" not in reference and not reference.endswith(".py"):
        points = installed("modules")
        if reference not in points:
            raise InputError(
                f"there is no installed module `{reference}`. {suggest(reference, points)} For "
                "your own, write `file.py:Class`.",
                place,
            )
        return find_modules(_load(points[reference]), folder, place)
    where, name = split_reference(reference)
    namespace = vars(_import(where, folder, place))
    found = {
        key: value
        for key, value in namespace.items()
        if isinstance(value, type) and issubclass(value, Module) and value is not Module
    }
    if not name and (own := [c for c in found.values() if c.__module__ == namespace["__name__"]]):
        return own
    check_names([name], found, f"{where} has no module `{{}}`.", place)
    return [found[name]]


def lasting_name(module: type[Module]) -> str:
    """A name for a module class that a stored run can still load after the class's file moves.

    The name is its entry point's, or else uses the outermost package that exports the class.
    """
    name, parts = module.__qualname__, module.__module__.split(".")

    def is_in(where: str, attribute: str | None) -> bool:
        return getattr(sys.modules.get(where), attribute or "", None) is module

    for point in installed("modules").values():
        if is_in(point.module, point.attr):
            return point.name
    packages = (".".join(parts[:depth]) for depth in range(1, len(parts)))
    return f"{next((each for each in packages if is_in(each, name)), module.__module__)}:{name}"


def _import(where: str, folder: Path, place: Place | None) -> Any:
    path = locate(folder, where)
    if where.endswith(".py") and not path.is_file():
        raise no_file(path, place)
    try:
        return import_file(path) if where.endswith(".py") else importlib.import_module(where)
    except Exception as error:
        raise blame(error, f"cannot load `{where}`", place) from error


def _load(point: EntryPoint) -> Any:
    try:
        return point.load()
    except Exception as error:
        raise blame(error, f"cannot load the entry point `{point.name}`", None) from error
