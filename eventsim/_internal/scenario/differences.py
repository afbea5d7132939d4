"""Listing how a scenario differs from its base, and the changes that its description leaves out."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from pathlib import PurePath
from typing import Any, NamedTuple

from .documents import plain
from .layers import Layer
from .scenario import Scenario
from .schema import Setting, Settings, keys_of
from .summaries import Row, in_brief

_NOT_DIFFERENCES = {"description", "extends", "model", "track", "display", "cases", "seed"}
_NOT_DIFFERENCES |= {"eventsim_format", "structure", "individuals", "cost_effectiveness"}
_FIRST_PASS = "run.json"
"""The origin of the layer that holds what a finished run found in its first pass over the cases.

Those values are results, and so are not listed as changes.
"""
_MOST_LISTED, _LONGEST_LISTED = 3, 60


class _Given(NamedTuple):
    """A key's value, and the number of the layer that gives it. A default is in layer -1."""

    value: Any
    layer: int


def differences(scenario: Scenario) -> list[Row]:
    """A row for each key that the scenario's own file or its options change from the base.

    The base is the scenario that the file extends, or else the model with its defaults. A row has
    the `key`, its values `before` and `after` as text, and the `file` that changes it.
    """
    return _changed_from(scenario, _own_file(scenario.layers))


def undescribed(scenario: Scenario) -> list[Row]:
    """The rows of `differences` for changes made in layers after the scenario's description."""
    layers = scenario.layers
    described = [n for n, each in enumerate(layers) if "description" in each.keys.model_fields_set]
    return _changed_from(scenario, max(described, default=_own_file(layers)) + 1)


def listed(rows: Sequence[Row]) -> str:
    """The first few rows of `differences`, as one line of text."""
    shown = []
    for row in rows[:_MOST_LISTED]:
        after = row["after"] or "null"
        cut = "\N{HORIZONTAL ELLIPSIS}" * (len(after) > _LONGEST_LISTED)
        shown.append(f"{row['key']} ({after[:_LONGEST_LISTED]}{cut})")
    return ", ".join(shown + ["\N{HORIZONTAL ELLIPSIS}"] * (len(rows) > _MOST_LISTED))


def amended(description: str, rows: Sequence[Row]) -> str:
    """A description, preceded by the changes in `rows`, which were made after it was written."""
    if not rows:
        return description
    return f"With {listed(rows)}" + (f"; otherwise: {description}" if description else "")


def description_of(scenario: Scenario) -> str:
    """The scenario's description, with any changes that it leaves out."""
    return amended(scenario.settings.description, undescribed(scenario))


def _own_file(layers: Sequence[Layer]) -> int:
    """The number of the layer that is the scenario's own file.

    Every file but the first extends another, and options come after the files.
    """
    return sum(each.keys.extends is not None for each in layers)


def _changed_from(scenario: Scenario, first: int) -> list[Row]:
    """A row for each net change that is made by the layers from number `first` on."""
    layers, rows = scenario.layers, []
    base = _in_force(scenario, layers[:first])
    for key, given in _in_force(scenario, layers).items():
        own = [each for each in given if each.layer >= first]
        sets_up = key in Settings.model_fields and given[-1].layer == 0
        if not own or sets_up:
            continue
        # Modules are added to the base's, so what the base added is not replaced.
        before = "" if key.startswith("modules.") else _in_turn(base.get(key, []))
        after = _in_turn(own)
        # Two files of one name may hold different values.
        if before != _in_turn(given) or "file" in after or not before:
            sources = (layers[each.layer].document for each in own)
            files = [PurePath(each.origin.file).name if each.lines else "" for each in sources]
            rows.append({"key": key, "before": before, "after": after, "file": files[-1]})
    return rows


def _in_force(scenario: Scenario, layers: Sequence[Layer]) -> dict[str, list[_Given]]:
    """For each key, the latest value that replaces it whole, and then any changes made to that."""
    defaults = Settings().model_dump()
    for name, loader in scenario.parameters.items():
        if loader.default is not None:
            defaults[name] = loader.default.data["parameters"][loader.declaration.name]
    found: dict[str, list[_Given]] = {}
    for number, layer in enumerate(layers):
        if layer.document.origin.file == _FIRST_PASS:
            continue
        for key, value in _settings(plain(layer.document.data)):
            earlier = found.get(key, [_Given(defaults[key], -1)] if key in defaults else [])
            amends = key.startswith("modules.") or (key in scenario.parameters and _amends(value))
            found[key] = [*earlier * amends, _Given(value, number)]
    return found | {key: [_Given(x, -1)] for key, x in defaults.items() if key not in found}


def _amends(value: Any) -> bool:
    """Whether giving this to a parameter changes its earlier values, and does not replace them."""
    if isinstance(value, list):
        return all(map(_amends, value))
    if not isinstance(value, dict) or not value.keys() & set(keys_of(Setting)):
        return False
    return bool(value.keys() & {"where", "from", "until"}) or not value.keys() & {"value", "file"}


def _in_turn(given: Sequence[_Given]) -> str:
    return "; ".join(in_brief(each.value) for each in given)


def _settings(data: dict[str, Any]) -> Iterator[tuple[str, Any]]:
    for key, value in data.items():
        if key == "parameters":
            yield from (value or {}).items()
        elif key in ("modules", "tables", "targets", "priorities"):
            yield from ((f"{key}.{n}", each) for n, each in (value or {}).items() if each != [])
        elif key not in _NOT_DIFFERENCES:
            yield key, value
