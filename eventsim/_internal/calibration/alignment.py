"""Alignment: scaling parameters cell by cell and simulating, until tables meet their targets.

`found` is always the frame from `TargetMatch.compare`, with a row for each of the target's cells.
`rules` say what a parameter does before and after the bands that it has data for.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping, Sequence
from itertools import pairwise

import numpy as np
import pandas as pd
import scipy

from ..datafiles import words
from ..datafiles.bands import band_of
from ..datafiles.labels import level_of
from ..errors import InputError
from ..model.categories import Axis, Categories
from ..model.lookups import Floats, Steps
from ..model.plan.table_plan import MARGIN
from ..scenario.parameters.changes import ParameterShape, resampled
from ..scenario.parameters.loader import Loader
from ..validation.matching import TargetMatch
from .least_squares import Tables

_LARGEST_STEP = math.log(4)
_USUAL_STEP = 0.5
"""The standard error, in logs or log odds, at which a noisy cell takes only half of its step."""
_CLOSE_ENOUGH = 0.5
"""Alignment stops once each target's root mean square gap is below this many standard errors."""


def align(
    pairs: Sequence[tuple[TargetMatch, Loader]],
    simulate: Callable[[Mapping[str, Steps]], Tables],
    note: Callable[[str], None],
    rounds: int,
    tables: Tables,
) -> tuple[Tables, bool]:
    """Align for up to `rounds` rounds. Returns the last tables, and whether they converged.

    Each of `pairs` is a target and the parameter that it aligns, and `tables` are the results at
    the current values. `simulate` assigns new values to the scenario and runs it.
    """
    history: dict[str, list[float]] = {match.target.name: [] for match, _ in pairs}
    for number in range(rounds + 1):
        values: dict[str, Steps] = {}
        for match, loader in pairs:
            steps = values.get(loader.name, loader.steps)
            steps, gap = aligned(steps, loader.shape, match, match.compare(tables))
            values[loader.name] = loader.within_limits(steps)
            history[match.target.name].append(gap)
        if pairs:
            listed = ", ".join(f"{name} {gaps[-1]:.2g}" for name, gaps in history.items())
            note(f"after {number} rounds, gaps in standard errors: {listed}")
        for match, loader in pairs:
            _refuse_runaway(match, loader, history[match.target.name][-4:])
        converged = all(gaps[-1] < _CLOSE_ENOUGH for gaps in history.values())
        if converged or number == rounds:
            break
        tables = simulate(values)
    return tables, converged


def _refuse_runaway(match: TargetMatch, loader: Loader, gaps: list[float]) -> None:
    """Raise an `InputError` if a target's gap is large, and has grown three rounds in a row."""
    if len(gaps) == 4 and (np.diff(gaps) > 0).all() and gaps[-1] > max(2 * gaps[0], 10):
        raise InputError(
            f"aligning `{loader.name}` takes `{match.target.name}` ever further from its figures. "
            "If the measure falls as the parameter rises, make the target's `elasticity` "
            "negative. If it overshoots, make that larger.",
            match.target.place,
        )


def _gaps(match: TargetMatch, found: pd.DataFrame) -> tuple[Floats, Floats]:
    """The log of the factor that would close each cell's gap, and its standard error.

    The gap is NaN for a cell that gives no evidence.
    """
    target, value, se = (found[name].to_numpy(np.float64) for name in ("target", "value", "se"))
    keys = match.target.keys
    with np.errstate(divide="ignore", invalid="ignore"):
        if keys.link == "logit":
            gap = scipy.special.logit(target) - scipy.special.logit(value)
            error = se / (value * (1 - value))
        else:
            gap, error = np.log(target / value), se / np.abs(value)
    # Nothing can be learnt from a cell without events, but a target of zero is plain.
    gap[(value == 0) | ((value == 1) & (keys.link == "logit"))] = math.nan
    return gap / keys.elasticity, np.nan_to_num(error) / abs(keys.elasticity)


def aligned(
    steps: Steps, shape: ParameterShape, match: TargetMatch, found: pd.DataFrame
) -> tuple[Steps, float]:
    """The parameter's values after one step, and the size of the gaps before that step.

    Each of the parameter's cells moves by the mean gap, weighted by precision, of the target's
    cells that it overlaps. The size is the root mean square of those means, in standard errors.
    """
    shared = _shared_dimensions(shape, match, found)
    edges = [
        _refined(own, _ends(match, shared[name], found), shape.rules[name])
        if name in shared
        else own
        for (_, name), own in zip(shape.axes(), steps.edges, strict=True)
    ]
    values = resampled(steps, edges, shape)
    edges_of = dict(zip((name for _, name in shape.axes()), edges, strict=True))
    gap, error = _gaps(match, found)
    precision = np.where(np.isnan(gap), 0, 1 / (error**2 + 1e-8))
    # The target's cells are laid out by their own labels, then spread over the parameter's.
    places, spreads = [], []
    for name, dimension in shape.dimensions.items():
        codes, labels = (
            pd.factorize(found[shared[name]]) if name in shared else (0 * found.index, None)
        )
        places.append(np.asarray(codes))
        if labels is None:
            spreads.append(np.ones((1, 1)))
        elif isinstance(dimension, Axis):
            ends = _ends(match, shared[name], found)
            spreads.append(_overlaps(edges_of[name], ends, shape.rules[name]))
        else:
            spreads.append(_levels(dimension, list(labels), match))
    sums = []
    for amounts in (
        precision * np.where(np.isneginf(gap), -1e6, np.clip(np.nan_to_num(gap), -50, 50)),
        precision,
    ):
        total = np.zeros([spread.shape[1] for spread in spreads])
        np.add.at(total, tuple(places), amounts)
        for axis, spread in enumerate(spreads):
            total = np.moveaxis(np.tensordot(spread, total, (1, axis)), 0, axis)
        sums.append(total)
    pull, weight = sums
    if not (seen := weight > 0).any():
        raise InputError(
            f"no cell of `{match.target.name}` has a simulated value to align. Use more cases, "
            "and see that the parameter does not start at zero.",
            match.target.place,
        )
    size = math.sqrt(np.mean(np.minimum(pull[seen] ** 2 / weight[seen], 1e10)))
    step = pull / (weight + _USUAL_STEP**-2)
    factors = np.where(step < -1e3, 0.0, np.exp(np.clip(step, -_LARGEST_STEP, _LARGEST_STEP)))
    scaled = np.where(factors == 0, 0.0, values * np.where(factors == 0, 1, factors))
    return Steps(scaled, *edges), size


def _shared_dimensions(
    shape: ParameterShape, match: TargetMatch, found: pd.DataFrame
) -> dict[str, str]:
    """The table's name for each dimension of the parameter that the target varies by."""
    varied = [name for name in match.dimensions if (found[name] != MARGIN).all()]
    shared = {}
    for name in shape.declared:
        alike = [each for each in varied if words.roles(each) & words.roles(name)]
        if name in varied or len(alike) == 1:
            shared[name] = name if name in varied else alike[0]
    for name, theirs in shared.items():
        if isinstance(shape.dimensions[name], Axis) != isinstance(match.dimensions[theirs], Axis):
            problem = f"`{shape.name}` and the target's table mean different things by `{name}`."
            raise InputError(problem, match.target.place)
    return shared


def _ends(match: TargetMatch, name: str, found: pd.DataFrame) -> Floats:
    """Where each of the target's bands starts and ends, in order of appearance."""
    axis = match.dimensions[name]
    assert isinstance(axis, Axis)
    return np.array([band[:2] for label in found[name].unique() if (band := band_of(label, axis))])


def _refined(edges: Floats, ends: Floats, rules: tuple[str, str]) -> Floats:
    """The parameter's band edges with the target's added, unless the target's bands have gaps."""
    bands = sorted(map(tuple, ends))
    if len(bands) == 1 or any(first[1] != second[0] for first, second in pairwise(bands)):
        return edges
    low = edges[0] if rules[0] != "hold" else -math.inf
    high = edges[-1] if rules[1] != "hold" else math.inf
    return np.union1d(edges, ends[(ends >= low) & (ends <= high)])


def _overlaps(edges: Floats, ends: Floats, rules: tuple[str, str]) -> Floats:
    """A matrix with 1 where a parameter's band (row) overlaps a target's band (column).

    Where the parameter holds its values beyond its data, the target's outermost band is unbounded.
    """
    low, high = ends[:, 0].copy(), ends[:, 1].copy()
    if rules[0] == "hold":
        low[low.argmin()] = -math.inf
    if rules[1] == "hold":
        high[high.argmax()] = math.inf
    return ((edges[:-1, None] < high) & (edges[1:, None] > low)).astype(np.float64)


def _levels(categories: type[Categories], labels: list[str], match: TargetMatch) -> Floats:
    """A matrix with 1 where a parameter's level (row) is the one that a label (column) names."""
    levels = [level_of(label, categories, {}) for label in labels]
    if None in levels:
        problem = f"`{labels[levels.index(None)]}` is not a level of {categories.__name__}."
        raise InputError(problem, match.target.place)
    return np.eye(len(categories))[:, np.array(levels)]
