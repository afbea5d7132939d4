"""Checking a scenario's keys against the schema, with a plain message for each fault."""

from __future__ import annotations

import typing
from typing import Any, TypeVar

from pydantic import ValidationError

from ..datafiles.file_options import Section
from ..errors import Faults, InputError, suggest
from .documents import Document, Keys
from .schema import MeasureKeys, Modules, ScenarioFile, Setting, TableKeys, keys_of

S = TypeVar("S", bound=Section)
_HOMES = dict.fromkeys(keys_of(MeasureKeys), "under a measure's name")
_HOMES |= dict.fromkeys(keys_of(TableKeys), "under a table's name")
_HOMES |= dict.fromkeys(keys_of(Modules), "under `modules`")
_HOMES |= dict.fromkeys(keys_of(Setting), "under a parameter's name")
_HOMES |= dict.fromkeys(keys_of(ScenarioFile), "at the top level")


def validate(section: type[S], data: Any, document: Document, keys: Keys = ()) -> S:
    """The data as a `section`, or else an `InputError` that gives the line of every fault.

    `keys` is the path to the data within the `document`.
    """
    try:
        return section.model_validate(data)
    except ValidationError as error:
        found = error.errors()
    by_path: dict[Keys, list[Any]] = {}
    for fault in found:
        by_path.setdefault(_path(data, fault["loc"]), []).append(fault)
    faults = Faults()
    for path, each in by_path.items():
        # Of a value that fits none of its forms, the deepest fault is the telling one.
        deeper = any(other[: len(path)] == path != other for other in by_path)
        if not deeper or each[0]["type"] == "missing":
            faults.add(
                InputError(_explain(section, each, keys, path), document.place(*keys, *path))
            )
    faults.found.sort(key=lambda fault: "needs the key" in fault.message)
    faults.stop()
    raise AssertionError


def _path(data: Any, steps: tuple[str | int, ...]) -> Keys:
    """The path in the data to a fault, without pydantic's steps that only name a union's member."""
    path: list[str | int] = []
    for step in steps:
        if isinstance(data, list) and isinstance(step, str):
            holders = (n for n, each in enumerate(data) if isinstance(each, dict) and step in each)
            for number in list(holders)[:1]:
                path, data = [*path, number], data[number]
        if step in (
            range(len(data)) if isinstance(data, list) else data if isinstance(data, dict) else ()
        ):
            path, data = [*path, step], data[step]
    return tuple(path)


def _explain(section: type[Section], faults: list[Any], keys: Keys, path: Keys) -> str:
    first = faults[0]
    if first["type"] == "extra_forbidden":
        key = str(first["loc"][-1])
        return f"unknown key `{key}`. {advice(key, _section_at(section, path[:-1]))}"
    name = ".".join(key for key in (*keys, *path) if isinstance(key, str))
    subject = f"`{name}`" if name else "a scenario"
    if missing := [fault["loc"][-1] for fault in faults if fault["type"] == "missing"]:
        return f"{subject} needs the key `{missing[0]}`."
    if first["type"] == "too_short":
        return f"{subject} is empty."
    wanted = " or ".join(dict.fromkeys(map(_wanted, faults)))
    given = "empty" if first["input"] is None else repr(str(first["input"])[:60])
    return f"{subject} should be {wanted}, not {given}."


def _wanted(fault: Any) -> str:
    if fault["type"] in ("model_type", "dict_type"):
        return "a mapping of keys to values"
    text: str = fault["msg"].removeprefix("Value error, ").removeprefix("Input should be ")
    return (
        text.split(", unable to")[0]
        .split(", got a")[0]
        .replace("valid integer", "whole number")
        .replace("valid ", "")
    )


def _section_at(section: type[Section], path: Keys) -> type[Section]:
    for step in path:
        field = section.model_fields.get(str(step))
        kinds = [field.annotation] if field else []
        for kind in kinds:
            kinds += typing.get_args(kind)
        section = next(
            (
                k
                for k in kinds
                if isinstance(k, type) and not typing.get_args(k) and issubclass(k, Section)
            ),
            section,
        )
    return section


def advice(key: str, section: type[Section]) -> str:
    """A hint for a key that `section` does not have: where it belongs, or the nearest key."""
    if key in _HOMES and section.__module__ == ScenarioFile.__module__:
        return f"It belongs {_HOMES[key]}."
    if key.isdigit():
        return "In YAML, write a decimal point and not a comma."
    if "." in key:
        return "A parameter belongs directly under `parameters`."
    return suggest(key, keys_of(section))
