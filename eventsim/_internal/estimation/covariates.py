"""Reading covariates: numbers, and categories with an indicator for each level but one."""

from __future__ import annotations

import re
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from ..datafiles import words
from ..datafiles.bands import band_of
from ..datafiles.labels import level_in_file
from ..errors import InputError, check_names, suggest
from ..model.categories import Sex
from ..model.lookups import Floats
from ..model.person import Person
from .rows import Rows, same_key

_MOST_LEVELS = 100
_TAKEN = {"state", "duration", "elapsed", "entered", "years", "transition", "constant", "intercept"}
_TAKEN |= {"measure", "value", "se", "entrant", "share", "incidence", "source", *dir(Person)}
_SIGNS = {"<=": "up_to_", ">=": "from_", "<": "under_", ">": "over_", "+": "_plus"}
_SIGNS |= {"\N{LESS-THAN OR EQUAL TO}": "up_to_", "\N{GREATER-THAN OR EQUAL TO}": "from_"}


def model_names(labels: Iterable[str], prefix: str) -> list[str]:
    """A name for each label that a model can use, of small letters, digits and `_`.

    The names differ in more than their `_`. One that would not start with a letter, or would be
    taken for a total, gets `prefix`.
    """
    names: list[str] = []
    for label in labels:
        text = re.sub(r"[<>]=?|[+\u2264\u2265]", lambda sign: _SIGNS[sign[0]], same_key(label))
        name = "_".join(re.findall("[a-z0-9]+", text))[:40].strip("_")
        if not name[:1].isalpha() or words.is_summary(name):
            name = f"{prefix}_{name or len(names) + 1}"
        while words.key(name) in map(words.key, names):
            name += f"_{len(names) + 1}"
        names.append(name)
    return names


@dataclass
class Covariate:
    """One covariate: a column of numbers, or of categories if it has `levels`."""

    column: str
    name: str
    """The covariate's name in the fitted model."""
    values: Floats
    """For each row of the file: a number, the position of a level, or NaN."""
    labels: list[str]
    """The labels of the levels, as the file has them."""
    levels: list[str]
    """The names of the levels in the fitted model."""
    reference: int = 0
    """The position of the reference level, which has no term."""

    @property
    def terms(self) -> list[tuple[str, str, Floats]]:
        """The regression terms: each one's label from the file, name in the model, and values."""
        if not self.levels:
            return [(self.column, self.name, self.values)]
        return [
            (f"{self.column}={label}", f"{self.name}_{level}", (self.values == n).astype(float))
            for n, (label, level) in enumerate(zip(self.labels, self.levels, strict=True))
            if n != self.reference
        ]


def read_covariates(rows: Rows, columns: list[str]) -> dict[str, Covariate]:
    """Read the covariates in `columns`, and return them by the name of the column."""
    keys = rows.keys
    for key, named in (("categorical", keys.categorical), ("reference", keys.reference)):
        check_names(named, columns, f"`{{}}` in `{key}` is not a covariate.")
    names = model_names(columns, "x")
    names = [f"{name}_at_entry" if name in _TAKEN else name for name in names]
    found = {column: _covariate(rows, column, n) for column, n in zip(columns, names, strict=True)}
    terms = [
        (e.column, words.key(f"{e.name}_{n}")) for e in found.values() for n in e.levels or [""]
    ]
    owners = {term: column for column, term in terms}
    if shared := [f"`{name}` and `{owners[term]}`" for name, term in terms if owners[term] != name]:
        raise InputError(f"{shared[0]} would share a term's name. Rename one.")
    return found


def _covariate(rows: Rows, column: str, name: str) -> Covariate:
    keys = rows.keys
    if column not in (*keys.categorical, *keys.reference) and rows.is_numeric(column):
        fix = " If its values are categories, list it under `categorical`."
        return Covariate(column, name, rows.numbers(column, needed=False, fix=fix), [], [])
    codes, labels = rows.labels(column)
    if not 0 < len(labels) <= _MOST_LEVELS:
        problem = f"`{column}` has {len(labels):,} levels, and may have from 2 to {_MOST_LEVELS}."
        raise InputError(problem, rows.sheet.place)
    sexes = [level_in_file(each, Sex, {}) for each in labels]
    is_sex = "sex" in words.roles(column) and set(sexes) == {0, 1} and len(labels) == 2
    order = np.argsort(np.array(sexes)) if is_sex else _in_order(labels)
    labels = [labels[each] for each in order]
    values = np.append(np.argsort(order), np.nan)[codes]
    known, wanted = [same_key(each) for each in labels], keys.reference.get(column, labels[0])
    if same_key(wanted) not in known:
        raise InputError(f"`{column}` has no level `{wanted}`. {suggest(wanted, labels)}")
    levels = [each.label for each in Sex] if is_sex else model_names(labels, "level")
    reference = known.index(same_key(wanted))
    return Covariate(column, "sex" if is_sex else name, values, labels, levels, reference)


def _in_order(labels: list[str]) -> list[int]:
    """The order of `labels`: by number if all are numbers or bands, and otherwise alphabetical."""
    bands = [band for band in map(band_of, labels) if band]
    keys: list[tuple[float, str]] = [
        (bands[n].low if len(bands) == len(labels) else 0.0, words.fold(label))
        for n, label in enumerate(labels)
    ]
    return sorted(range(len(labels)), key=keys.__getitem__)
