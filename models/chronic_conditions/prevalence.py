"""Reading a file of prevalence, and finding out which conditions it has."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

import eventsim
from eventsim import AGE, Categories, InputError, Module, Parameter, Sex

from ..common.arrays import Floats
from .conditions import Conditions

if TYPE_CHECKING:
    import pandas as pd

_NONE = {"h", "none", "healthy", "no_condition", "no_conditions", "neither", "aucune", "aucun"}
_TOTALS = {"", "all", "total", "any", "tous", "ensemble"}
_SEX = {"sex", "gender", "sexe", "genre"}
_FLAGS = [["no", "0", "false", "n", "non"], ["yes", "1", "true", "y", "oui"]]
_JOINTS = re.compile(r"[+&,/;|]|\b(?:and|et)\b", re.IGNORECASE)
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
    return getattr(
        eventsim.describe(modules=[module], set={f"given.{name}": keys}).module(module), name
    )


def read_prevalence(file: Path, keys: Mapping[str, Any]) -> Prevalence:
    """Every combination of conditions is a state, and a person is in just one."""
    table = eventsim.read_table(file, _HEADINGS, **{k: keys[k] for k in _OF_THE_FILE if k in keys})
    layout = _layout(table, file)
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
    _check_sums(values, given.edges[0], file)
    return Prevalence(conditions, values / values.sum(axis=-1, keepdims=True), given.edges[0])


def _unique(texts: Iterable[str]) -> list[str]:
    return list(dict.fromkeys(texts))


def _word(text: str) -> str:
    plain = "".join(c for c in unicodedata.normalize("NFKD", text) if not unicodedata.combining(c))
    return "_".join(re.findall(r"[^\W_]+", plain.lower())).removesuffix("_only")


def _has_sexes(table: pd.DataFrame) -> bool:
    texts = [*table.columns, *np.unique(table.head(5000).to_numpy())]
    return any(
        re.search(r"(?i)\b(sexe?|gender|genre|(fe)?males?|(wo)?men|[fm])\b", t) for t in texts
    )


def _layout(table: pd.DataFrame, file: Path) -> _Layout:
    columns = [(name, _unique(table.iloc[:, n])) for n, name in enumerate(table.columns)]
    for name, labels in columns:
        if _NONE & set(map(_word, labels)) and _word(name) not in _SEX:
            return _of_states(labels, {"state": name})
    if _NONE & set(map(_word, table.columns)):
        others = r"(?i)sex|gen(de)?r|\b[aâ]ge|age_?gr|year|annee|^geo|region|^n$"
        return _of_states([name for name in table.columns if not re.search(others, name)], {})
    flags = {word for each in _FLAGS for word in each}
    marked = [
        name
        for name, labels in columns
        if len(labels) > 1 and set(map(_word, labels)) <= flags and _word(name) not in _SEX
    ]
    if not marked:
        raise InputError(
            f"{file.name} has no state for people without a condition. Give the share in each "
            "combination of conditions, such as `none`, `cancer` and `cancer+stroke`; or a "
            "column of yes and no for each condition."
        )
    levels = [(word.upper(), n) for n, each in enumerate(_FLAGS) for word in each]
    make: Any = Categories
    return _Layout(
        [make(f"Condition{n}", levels) for n in range(len(marked))],
        [[[], [_word(name)]] for name in marked],
        {f"condition{n}": name for n, name in enumerate(marked)},
    )


def _of_states(texts: list[str], columns: dict[str, str]) -> _Layout:
    texts = [text for text in texts if _word(text) not in _TOTALS]
    words = set(map(_word, texts)) - _NONE
    letters = {word for word in words if len(word) == 1}

    def conditions_in(text: str) -> list[str]:
        word = _word(text)
        if word in _NONE:
            return []
        if _JOINTS.search(text):
            return [_word(part) for part in _JOINTS.split(text) if _word(part)]
        if set(word.split("_")) <= words:
            parts = word.split("_")
            return list(word) if set(word) <= letters else parts
        return [word]

    # Spellings that the reader cannot tell apart must be one level.
    spelt = {_word(text).replace("_", ""): text for text in texts}
    make: Any = Categories
    state = make("State", [(text, n) for n, text in enumerate(spelt.values())])
    return _Layout([state], [[conditions_in(text) for text in spelt.values()]], columns)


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
            raise InputError(f"{file.name} has no figures for {where}.")
        raise InputError(
            f"{file.name}: the states of {where} add up to {sums[sex, group]:.4g}, not {whole}. "
            "Each person must be in just one, so `cancer` is cancer with nothing else."
        )
