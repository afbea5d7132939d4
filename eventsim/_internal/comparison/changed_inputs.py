"""Checking that two scenarios simulate the same people, and listing how their inputs differ."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import numpy as np

from ..errors import InputError
from ..scenario.parameters.loader import Loader
from ..scenario.parameters.supplies import contents
from ..scenario.scenario import Scenario
from ..scenario.schema import Settings, written
from ..scenario.summaries import in_brief

Row = tuple[str, str, str, str]
"""One input that differs: its kind, its name, its value in the base, and its value in the other."""


def check_pairable(base: Scenario, other: Scenario, names: tuple[str, str]) -> None:
    """Raise an `InputError` unless the two scenarios simulate the same people."""
    problem = ""
    for key in ("seed", "cases", "start", "entrants"):
        ours, theirs = (in_brief(getattr(each.settings, key)) for each in (base, other))
        if ours != theirs and not problem:
            problem = f"`{key}` is {ours} in one and {theirs} in the other"
    if {each.name for each in base.modules}.isdisjoint(each.name for each in other.modules):
        problem = "they have no module in common"
    ages = [e.people.youngest[e.people.weights > 0] if e.people else () for e in (base, other)]
    if not np.array_equal(ages[0], ages[1]):
        problem = "they start from different people"
    if problem:
        raise InputError(
            f"`{names[0]}` and `{names[1]}` cannot be paired, since {problem}. Compare scenarios "
            "that extend one base, with the same seed and cases."
        )


def changed_inputs(base: Scenario, other: Scenario) -> Iterator[Row]:
    """The settings, starting states, modules and parameters in which `other` differs from `base`.

    Parameters are compared by their values, however these were written.
    """
    for key in (each for each in Settings.model_fields if each != "description"):
        yield from _row("setting", key, getattr(base.settings, key), getattr(other.settings, key))
    for key in ("priorities", "structure"):
        yield from _row("setting", key, getattr(base, key) or None, getattr(other, key) or None)
    if base.people and other.people:
        ours, theirs = ({**e.states, "weight": e.weights} for e in (base.people, other.people))
        for name in ours | theirs:
            if not np.array_equal(ours.get(name, ()), theirs.get(name, ()), equal_nan=True):
                yield "population", name, "", ""
    modules = [[module.name for module in each.modules] for each in (base, other)]
    for name in dict.fromkeys([*modules[0], *modules[1]]):
        yield from _row("module", name, *(name in each or None for each in modules))
    for name in (each for each in base.parameters if each in other.parameters):
        values = [list(contents(each.parameters.value(name))) for each in (base, other)]
        if values[0] == values[1] or name.startswith("starting_population."):
            continue
        if other.parameters[name].declaration.formula is not None:
            yield "derived", name, "", ""
            continue
        before, after = (_steps(each.parameters[name]) for each in (base, other))
        added = after[len(before) :] if after[: len(before)] == before else after
        yield "parameter", name, "; ".join(before), "; ".join(added or after)


def _row(kind: str, name: str, ours: Any, theirs: Any) -> Iterator[Row]:
    if ours != theirs:
        yield kind, name, in_brief(ours), in_brief(theirs)


def _steps(loader: Loader) -> list[str]:
    """A short text for each value or change that set a parameter, leaving out its uncertainty."""
    settings = (written(entry.setting) for entry in loader.entries)
    texts = (in_brief({k: v for k, v in each.items() if k != "uncertainty"}) for each in settings)
    return [text for text in texts if text]
