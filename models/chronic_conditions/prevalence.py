"""Reading a file of prevalence, and finding out which conditions it has."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

import eventsim
from eventsim import AGE, Categories, InputError, Module, Parameter, Sex, warn
from eventsim.typing import Frame

from ..common.arrays import Floats
from .conditions import Conditions
from .labels import conditions_by_label, is_healthy, word_of

_SEX = {"sex", "gender", "sexe", "genre"}
_FLAGS = [["no", "0", "false", "n", "non"], ["yes", "1", "true", "y", "oui"]]
_HEADINGS = ["sex", "age", "state", "condition", "conditions", "prevalence", "none", "h"]
_OF_THE_FILE = ("sheet", "encoding", "rows", "skip")
_ROUNDING = 0.02


@dataclass(frozen=True)
class Prevalence:
    conditions: Conditions
    shares: Floats
    """By sex, age group and living state."""
    edges: Floats


@dataclass(frozen=True)
class _Layout:
    """The file's dimensions beside sex and age, and the conditions at each of their levels."""

    dimensions: list[type[Categories]]
    held: list[list[list[str]]]
    columns: dict[str, str]


def read_parameter(name: str, declaration: Any, keys: Mapping[str, Any]) -> Any:
    module: Any = type("Given", (Module,), {name: declaration})
    try:
        found = eventsim.describe(modules=[module], set={f"given.{name}": keys})
    except InputError as error:
        message = error.message.replace(f"`given.{name}`", f"the {name.replace('_', ' ')}")
        option = f"--{name.replace('_', '-')}-keys"
        raise InputError(f"{message} Keys for this file go in {option}.", error.place) from None
    return getattr(found.module(module), name)


def read_prevalence(file: Path, keys: Mapping[str, Any]) -> Prevalence:
    """Every combination of conditions is a state, and a person is in just one."""
    table = eventsim.read_data(file, _HEADINGS, **{k: keys[k] for k in _OF_THE_FILE if k in keys})
    layout = _layout(table, file, keys)
    options = {"missing": 0, **keys, "file": str(file)}
    options["columns"] = layout.columns | dict(keys.get("columns", {}))
    if not _has_sexes(table) and "sex" not in options["columns"]:
        options.setdefault("same_for", "sex")
    declaration = Parameter(by=[Sex, *layout.dimensions], over=[AGE], minimum=0)
    given = read_parameter("prevalence", declaration, options)
    conditions = Conditions(_unique(name for each in layout.held for own in each for name in own))
    values = np.zeros((len(Sex), given.values.shape[-1], conditions.dead))
    for cell in np.ndindex(given.values.shape[1:-1]):
        names = {
            name for each, level in zip(layout.held, cell, strict=True) for name in each[level]
        }
        bits = sum(1 << conditions.names.index(name) for name in names)
        values[..., conditions.state_of[bits]] += given.values[(slice(None), *cell)]
    if "missing" not in keys:
        _warn_of_blanks(table, file)
    _check_conditions(conditions, values, file)
    _check_sums(values, given.edges[0], file)
    return Prevalence(conditions, values / values.sum(axis=-1, keepdims=True), given.edges[0])


def _unique(texts: Iterable[str]) -> list[str]:
    return list(dict.fromkeys(texts))


def _has_sexes(table: Frame) -> bool:
    texts = [*table.columns, *np.unique(table.head(5000).to_numpy())]
    return any(
        re.search(r"(?i)\b(sexe?|gender|genre|(fe)?males?|(wo)?men|[fm])\b", t) for t in texts
    )


def _layout(table: Frame, file: Path, keys: Mapping[str, Any]) -> _Layout:
    if any(map(is_healthy, table.columns)):
        others = r"(?i)sex|gen(de)?r|\b[aâ]ge|age_?gr|year|annee|^geo|region|^n$"
        across = [name for name in table.columns if not re.search(others, name)]
        return _of_states(keys.get("column", across), {})
    columns = [(name, _unique(table.iloc[:, n])) for n, name in enumerate(table.columns)]
    stated = keys.get("columns", {}).get("state")
    down = [
        each for each in columns if any(map(is_healthy, each[1])) and word_of(each[0]) not in _SEX
    ]
    if down:
        name, labels = max(down, key=lambda each: (each[0] == stated, len(each[1])))
        return _of_states(labels, {"state": name})
    flags = {word for each in _FLAGS for word in each}
    marked = [
        name
        for name, labels in columns
        if len(labels) > 1 and set(map(word_of, labels)) <= flags and word_of(name) not in _SEX
    ]
    if not marked:
        raise InputError(
            f"{file.name} has no state for people without a condition. Give the share in each "
            "combination of conditions, such as `none`, `cancer` and `cancer+stroke`; or a "
            "column of yes and no for each condition."
        )
    levels = [(word.upper(), n) for n, each in enumerate(_FLAGS) for word in each]
    # Several words mean each level, which `from_labels` cannot say.
    make: Any = Categories
    return _Layout(
        [make(f"Condition{n}", levels) for n in range(len(marked))],
        [[[], [word_of(name)]] for name in marked],
        {f"condition{n}": name for n, name in enumerate(marked)},
    )


def _of_states(texts: list[str], columns: dict[str, str]) -> _Layout:
    held = conditions_by_label(texts)
    return _Layout([Categories.from_labels("State", held)], [list(held.values())], columns)


def _warn_of_blanks(table: Frame, file: Path) -> None:
    figures = table.map(lambda text: bool(re.search(r"\d", text)))
    numeric = (figures.mean() > 0.5).to_numpy()
    blank = ~figures.loc[:, numeric] & (table.loc[:, numeric].map(len) < 4)
    for line in table.index[blank.any(axis=1).to_numpy()][:1]:
        _warn(f"{file.name}:{line}: a cell has no figure. If it is a prevalence, it counts as 0.")


def _check_conditions(conditions: Conditions, values: Floats, file: Path) -> None:
    """A total or a misspelling would otherwise pass for a condition."""
    seen = np.asarray(values.any(axis=(0, 1)))
    for number, name in enumerate(conditions.names):
        alone, having = values[..., number + 1], conditions.holds[:, number]
        if len(conditions.names) == 1 or (seen[number + 1] and (seen & having).sum() > 1):
            continue
        if (alone >= 0.49 * values.sum(axis=-1)).all():
            raise InputError(f"{file.name}: `{name}` looks like a total. Take it out.")
        never = "with another" if seen[number + 1] else "alone"
        _warn(f"{file.name}: `{name}` is taken for a condition, though nobody has it {never}.")


def _warn(message: str) -> None:
    warn(message)


def _check_sums(values: Floats, edges: Floats, file: Path) -> None:
    """Fractions and percentages must add up. Counts need only be there."""
    sums = values.sum(axis=-1)
    usual = np.median(sums[sums > 0]) if sums.any() else 1
    whole = 1 if usual < 2 else 100
    are_counts = usual > 200 or (usual > 2 and abs(usual - 100) > 10 and not (values % 1).any())
    for sex, group in np.argwhere(
        (sums == 0) | (not are_counts) * (abs(sums / whole - 1) > _ROUNDING)
    ):
        where = f"{Sex(sex).label} from age {edges[group]:g}"
        if sums[sex, group] == 0:
            hint = " For one sex, give `{same_for: sex}` in --prevalence-keys." * (
                not sums[sex].any()
            )
            raise InputError(f"{file.name} has no figures for {where}.{hint}")
        raise InputError(
            f"{file.name}: the states of {where} add up to {sums[sex, group]:.4g}, not {whole}. "
            "Each person must be in just one, so `cancer` is cancer with nothing else."
        )
