"""Reading a file that has a parameter's values once for each set, as from a bootstrap."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ...datafiles.text import locate
from ...errors import InputError
from ...model.categories import Axis
from ...model.lookups import Steps
from ..schema import SetKeys
from .changes import CellChange
from .entries import Entry
from .given_values import Reader
from .loader import Loader

_ABSENT = 1e308
"""A marker for an equation's term that a set leaves out, which would otherwise be read as 0."""


def read_sets(loader: Loader, entry: Entry, keys: SetKeys) -> list[Steps]:
    """The parameter's values in each set. An equation's term that is in no set is NaN."""
    declared, place = loader.declaration, entry.at("uncertainty")
    wanted = replace(
        loader.wanted,
        dimensions={"set": Axis("set"), **declared.columns},
        kind=keys.kind or entry.setting.kind,
        only=CellChange(entry, loader.shape, loader.openmpp.levels).only,
        blank=_ABSENT,
    )
    path = locate(entry.folder, keys.file) if keys.file else None
    steps = Reader(keys, wanted, path, place, getattr(declared, "given_as", None)).read()
    numbers, *edges = steps.edges
    if not np.isfinite(numbers).all():
        raise InputError("the sets need a column `set`, which numbers them.", place)
    absent = steps.values == _ABSENT
    if len(gaps := np.argwhere(absent & ~absent.all(axis=0))):
        number, *cell = gaps[0]
        levels = zip(declared.dimensions, cell, strict=True)
        term = "/".join(kind(n).label for kind, n in levels if not isinstance(kind, Axis))
        problem = f"set {numbers[number]:g} has no value for `{term}`, though others do."
        raise InputError(f"{problem} Leave out a failed set, and number the rest.", place)
    values = np.where(absent, np.nan, steps.values)
    if loader.shape.calendar in declared.columns:
        return [Steps(each, *edges) for each in values]
    return [Steps(each[..., None], *edges, [-np.inf, np.inf]) for each in values]
