"""Describing a scenario's parameters and values in words, for `describe` and the report."""

from __future__ import annotations

import inspect
from collections.abc import Iterator
from pathlib import PurePath
from typing import Any

from ..datafiles.text import from_system
from ..model.categories import Axis
from ..model.dated import Dated
from ..model.lookups import Indexed
from ..model.module import supplied
from ..model.parameters import Declaration, Hazard
from .parameters.entries import CHANGING
from .parameters.loader import Loader
from .scenario import Scenario
from .schema import written

Row = dict[str, Any]
_LONGEST_VALUE = 300


def first_paragraph(thing: Any) -> str:
    """The first paragraph of an object's docstring on one line, or "" if it has none."""
    return " ".join(inspect.cleandoc((thing and thing.__doc__) or "").split("\n\n")[0].split())


def parameters(scenario: Scenario) -> Iterator[Row]:
    """A row that describes each parameter: its name, description, type, shape, unit and origin."""
    for name, (module, declaration) in scenario.plan.parameters.items():
        options = declaration.options
        yield {
            "name": name,
            "doc": " ".join(options.get("doc", "").split()),
            "type": type(declaration).__name__.lower(),
            "shape": _shape(supplied(module, declaration.name), declaration),
            "unit": options.get("unit", "per year" * isinstance(declaration, Hazard)),
            **_origin(scenario.parameters[name]),
        }


def _shape(value: Any, declaration: Declaration[Any]) -> str:
    if isinstance(value, Dated):
        first = next(each for each in value.versions if each is not None)
        dates = f"{value.dates[0]:g}" + f" to {value.dates[-1]:g}" * (len(value.dates) > 1)
        return f"{_shape(first, declaration)}; changes in {dates}"
    if not isinstance(value, Indexed):
        return f"one value, {getattr(value, 'label', value)}".lower()
    edges, parts = iter(value.edges), []
    for (name, dimension), count in zip(
        declaration.columns.items(), value.values.shape, strict=True
    ):
        span = (
            "{:g} up to {:g}".format(*next(edges)[[0, -1]]) if isinstance(dimension, Axis) else ""
        )
        parts.append(f"{name} ({count}{span and f' from {span}'})")
    return " by ".join(parts) or f"one value, {float(value.values):g}"


def _origin(loader: Loader) -> Row:
    """A parameter's source, basis, files and changes.

    Values that a scenario gives have only the source and basis that the scenario states.
    """
    settings = [entry.setting for entry in loader.entries]
    options = {} if settings else {"source": "derived before the run", **loader.declaration.options}
    files = [from_system(entry.path.name) for entry in loader.entries if entry.path]
    changes = ({k: v for k, v in written(each).items() if k in CHANGING} for each in settings)
    return {
        "source": "; ".join(each.source for each in settings if each.source)
        or options.get("source", ""),
        "basis": next(
            (each.basis for each in settings[::-1] if each.basis), options.get("basis", "")
        ),
        "files": ", ".join(files),
        "changes": "; ".join(str(each).replace("'", "")[1:-1] for each in changes if each),
    }


def in_brief(value: Any, key: str = "") -> str:
    """A key's value as one short line of text. Paths lose their folders, as reports are shared."""
    if isinstance(value, dict):
        shown = {k: in_brief(v, k) for k, v in value.items() if k not in ("source", "basis")}
        text = ", ".join(f"{k}: {v}" for k, v in shown.items())
        text = shown["value"] if list(shown) == ["value"] else f"{{{text}}}" if key else text
    elif isinstance(value, list):
        text = f"[{', '.join(in_brief(each, 'item') for each in value[:_LONGEST_VALUE])}]"
    elif isinstance(value, str):
        text = PurePath(value).name if key == "file" or PurePath(value).is_absolute() else value
    elif isinstance(value, float):
        text = f"{value:.15g}"
    else:
        text = "" if value is None else getattr(value, "__name__", str(value).lower())
    return (
        text if len(text) <= _LONGEST_VALUE else f"{text[:_LONGEST_VALUE]}\N{HORIZONTAL ELLIPSIS}"
    )
