"""The layers of a scenario: the files that it extends, its own file, and then any options.

A later layer overrides or amends the earlier ones.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from os import PathLike
from pathlib import Path
from typing import Any

from .. import limits
from ..errors import Faults, InputError, Place
from . import documents
from .discovery import find_scenario
from .documents import Document, plain
from .key_errors import validate
from .parameters.entries import CHANGING, ON_READING
from .schema import ScenarioFile, TargetKeys, keys_of

ScenarioLike = str | PathLike[str] | Mapping[str, Any]
"""A scenario as a user gives it: a bundled name, a path, or a mapping of its keys."""
Change = tuple[str, Any, str]
"""An option that amends a scenario: a key, its value, and the option's name for error messages."""
_NESTED = {"modules", "tables", "targets", "starting_population", "track", "display"}
_NESTED |= {"individuals", "cost_effectiveness", "priorities"}


@dataclass
class Layer:
    """One file of a scenario, or one option such as `--set`. Its paths are relative to `folder`."""

    document: Document
    folder: Path
    keys: ScenarioFile

    @classmethod
    def of(cls, document: Document, folder: Path, faults: Faults) -> Layer:
        """A document as a layer. Bad keys go to `faults` and are left out, so checks can go on."""
        data = plain(document.data)
        if not isinstance(data, dict):
            validate(ScenarioFile, data, document)
        sound = {}
        for key, value in data.items():
            with faults.caught():
                validate(ScenarioFile, {key: value}, document)
                sound[key] = value
        return cls(document, folder, ScenarioFile.model_validate(sound))


def read_layers(scenario: ScenarioLike, faults: Faults) -> tuple[str, list[Layer]]:
    """A scenario's name, and its files as layers: the furthest base first, and its own last."""

    def read(path: Path) -> Layer:
        seen.append(path.resolve())
        return Layer.of(documents.read(path, faults), path.parent, faults)

    seen: list[Path] = []
    if isinstance(scenario, Mapping):
        name = "scenario"
        layers = [Layer.of(Document(dict(scenario), Place(name)), Path(), faults)]
    else:
        path = find_scenario(str(scenario), Path(), None)
        name, layers = path.stem, [read(path)]
    while (base := layers[0].keys.extends) is not None:
        place = layers[0].document.place("extends")
        path = find_scenario(base, layers[0].folder, place)
        if path.resolve() in seen:
            circle = " -> ".join(each.name for each in (*seen, path))
            raise InputError(f"these scenarios extend each other in a circle: {circle}.", place)
        if len(layers) > limits.EXTENDS_DEPTH:
            raise InputError(
                f"`extends` goes more than {limits.EXTENDS_DEPTH} deep, the limit.", place
            )
        layers.insert(0, read(path))
    return name, layers


def as_layers(changes: Iterable[Change], faults: Faults) -> list[Layer]:
    """Options such as `--set`, as layers to lay over a scenario's files.

    A key with a dot is usually a parameter, or one of a parameter's keys. Keys of one parameter
    that follow each other, such as `scale` and `from`, make a single change.
    """
    found: list[Document] = []
    previous: list[str] = []
    for key, value, origin in changes:
        path = _path(key, origin)
        nested = plain(value)
        for step in reversed(path):
            nested = {step: nested}
        shared = 1 if path[0] == "starting_population" else 2
        follows = path[:shared] == previous[:shared] and min(len(path), len(previous)) > shared
        if follows and path[0] == "parameters":
            keys = {*found[-1].data[path[0]][path[1]], path[2]}
            follows = bool(keys & {"file", "value"}) or not (keys & ON_READING and keys & CHANGING)
        if follows and _merge(found[-1].data, nested, len(path)):
            found[-1].origin = Place(f"{found[-1].origin} {origin}")
        else:
            found.append(Document(nested, Place(origin)))
        previous = path
    return [Layer.of(document, Path(), faults) for document in found]


def _path(key: str, origin: str) -> list[str]:
    first, *rest = key.removeprefix("parameters.").split(".")
    if first in ("extends", "model", "structure") and not rest:
        raise InputError(f"`{first}` can be set only in a scenario file.", Place(origin))
    if first == "priorities" and len(rest) > 1:
        return [first, ".".join(rest)]
    if first == "targets" and len(rest) > 1 and rest[1] not in keys_of(TargetKeys):
        # A module's target has a dot in its name.
        return [first, f"{rest[0]}.{rest[1]}", *rest[2:]]
    if rest and (first not in _NESTED or key.startswith("parameters.")):
        return ["parameters", f"{first}.{rest[0]}", *rest[1:]]
    return [first, *rest]


def _merge(into: Any, nested: dict[str, Any], depth: int) -> bool:
    """Add the value that is `depth` keys down in `nested`.

    False if `into` has one there already.
    """
    [(key, inner)] = nested.items()
    if isinstance(into, dict) and key not in into:
        into[key] = inner
        return True
    return isinstance(into, dict) and depth > 1 and _merge(into[key], inner, depth - 1)
