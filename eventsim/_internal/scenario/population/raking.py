"""Raking: adjusting weights to meet known totals, by iterative proportional fitting."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np

from ...datafiles.bands import labels_along
from ...datafiles.text import locate
from ...datafiles.wanted import Wanted
from ...errors import InputError, Place, check_names
from ...model.categories import Axis, Dimension
from ...model.lookups import Floats, Ints
from ..parameters.given_values import Reader
from ..schema import Totals
from .microdata import Microdata

_USUAL_NAMES = ("population", "persons", "people", "count", "n")
_ROUNDS = 2000
_TOLERANCE = 1e-10
_ROUNDING = 1e-3
"""The fraction by which sets of published totals may disagree about the whole population."""


@dataclass
class Margin:
    """One set of known totals, such as by sex, as a flat array. `describe` names a cell of it."""

    cells: Ints
    """The cell of `totals` that each person is in."""
    totals: Floats
    describe: Callable[[int], str]
    place: Place


def rake(people: Microdata, year: int | None) -> None:
    """Adjust the people's weights, in place, to the totals under their key `rake`, if any.

    With a `year`, only that year's rows are read from files of totals.
    """
    sets = [
        each.model_copy(update={"rows": each.rows | {"year": [str(year)]}})
        if year is not None and each.file
        else each
        for each in people.keys.rake
    ]
    if margins := [_margin(people, *each) for each in enumerate(sets)]:
        people.adjust = partial(_fit, margins=margins)
        before, people.weights = people.weights, people.adjust(people.weights)
        factors = people.weights[before > 0] / before[before > 0]
        spread = f"{factors.min():.4g} to {factors.max():.4g}"
        people.notes.append(f"raking multiplied the weights by {spread}")


def check_ageing(people: Microdata | None, place: Place) -> None:
    """Raise an `InputError` unless there is a file of totals for `aged_to` to take a year from."""
    if people is None or not any(each.file for each in people.keys.rake):
        problem = "`aged_to` needs a `starting_population` with a file of totals under `rake`."
        raise InputError(problem, place)


def _margin(people: Microdata, number: int, totals: Totals) -> Margin:
    place, given = people.at("rake", number), {"age": people.youngest, **people.states}
    dimensions: dict[str, Dimension] = {}
    for name in totals.by:
        check_names([name], given, "the starting population has no `{}`.", place)
        people.refuse(np.isnan(given[name]), f"`{name}` has no value here, and raking needs one.")
        dimensions[name] = (name != "age" and people.slots[name].levels) or Axis(name)
    if (totals.file is None) == (totals.value is None):
        raise InputError("give the totals in either `file` or `value`.", place)
    wanted = Wanted(
        "rake", dimensions, minimum=0, aliases=_USUAL_NAMES, others=people.others, adds_up=True
    )
    path = None if totals.file is None else locate(people.folder, totals.file)
    reader = Reader(totals, wanted, path, place)
    steps = reader.read()
    people.notes += reader.notes
    edges, labels = iter(steps.edges), labels_along(dimensions.values(), steps.edges)
    indices = [
        _band_of_each(people, name, given[name], next(edges))
        if isinstance(dimension, Axis)
        else given[name].astype(np.int64)
        for name, dimension in dimensions.items()
    ]

    def describe(cell: int) -> str:
        parts = zip(dimensions, labels, np.unravel_index(cell, steps.values.shape), strict=True)
        return " and ".join(f"{name} {names[index]}" for name, names, index in parts)

    cells = np.ravel_multi_index(indices, steps.values.shape)
    return Margin(cells, steps.values.ravel(), describe, place)


def _band_of_each(people: Microdata, name: str, values: Floats, edges: Floats) -> Ints:
    bands = np.searchsorted(edges, values, "right") - 1
    covered = f"the totals to rake to are for `{name}` from {edges[0]:g} up to {edges[-1]:g}"
    people.refuse((bands < 0) | (values >= edges[-1]), covered, values)
    if name == "age":
        people.refuse(
            people.oldest > edges[bands + 1], "this age group spans several of the totals'."
        )
    return bands


def _fit(weights: Floats, margins: Sequence[Margin]) -> Floats:
    whole = margins[0].totals.sum()
    for margin in margins:
        if not whole or abs(margin.totals.sum() / whole - 1) > _ROUNDING:
            raise InputError(
                f"these totals add up to {margin.totals.sum():,.10g}, and the first set to "
                f"{whole:,.10g}. All must describe the same population.",
                margin.place,
            )
        if (none := (margin.totals > 0) & (_sums(weights, margin) == 0)).any():
            problem = f"nobody in the starting population has {margin.describe(int(none.argmax()))}"
            fix = "so its total cannot be met. Use wider groups."
            raise InputError(f"{problem}, {fix}", margin.place)
    targets = [margin.totals * (whole / margin.totals.sum()) for margin in margins]
    for _ in range(_ROUNDS):
        for margin, target in zip(margins, targets, strict=True):
            sums = _sums(weights, margin)
            factors = np.divide(target, sums, out=np.zeros_like(sums), where=sums > 0)
            weights = weights * factors[margin.cells]
        misses = [
            np.abs(_sums(weights, margin) - target) / np.where(target > 0, target, 1)
            for margin, target in zip(margins, targets, strict=True)
        ]
        margin, miss = max(zip(margins, misses, strict=True), key=lambda each: each[1].max())
        if miss.max() < _TOLERANCE:
            return weights
    raise InputError(
        f"no weights meet all the totals at once: after {_ROUNDS:,} rounds, "
        f"{margin.describe(int(miss.argmax()))} is still {miss.max():.2%} off. Use wider groups.",
        margin.place,
    )


def _sums(weights: Floats, margin: Margin) -> Floats:
    return np.bincount(margin.cells, weights, len(margin.totals)).astype(np.float64)
