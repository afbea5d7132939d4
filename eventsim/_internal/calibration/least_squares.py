"""Fitting a few parameters to targets by least squares, with the same random numbers each time."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from itertools import product

import numpy as np
import pandas as pd
import scipy

from ..datafiles.bands import labels_along
from ..errors import InputError, Place, check_names
from ..model.lookups import Floats, Steps
from ..scenario.parameters.loader import Loader
from ..validation.matching import TargetMatch
from ..validation.validate import tolerance_of

Tables = Mapping[str, pd.DataFrame]
_MOST_UNKNOWNS = 60
_PROBE = 0.05
"""How far an unknown is moved to measure its effect. A smaller move would change too few lives."""


class Unknowns:
    """The unknowns of one parameter: its value if it has only one, and otherwise factors.

    There is a factor for each cell of the dimensions in `by`. The search works on *moves*, which
    start at 0. A move is the log of a factor or, for a single number that is 0 or may be negative,
    a shift in proportion to the number's size.
    """

    def __init__(self, loader: Loader, by: Sequence[str], place: Place) -> None:
        self.name, self._start, shape = loader.name, loader.steps, loader.shape
        check_names(by, shape.declared, f"`{self.name}` has no dimension `{{}}`.", place)
        along = labels_along(shape.dimensions.values(), self._start.edges)
        labels = [
            [f"{name} {label}" for label in own] if name in by else [""]
            for name, own in zip(shape.dimensions, along, strict=True)
        ]
        self._shape = [len(each) for each in labels]
        self.labels = [", ".join(filter(None, parts)) for parts in product(*labels)]
        self._limits = loader.declaration.minimum, loader.declaration.maximum
        values = self._start.values
        # A lone number that may be negative is fitted as it stands. All else keeps its sign.
        self._shifts = values.size == 1 and (self._limits[0] < 0 or values.item() == 0)
        self._unit = abs(values.item()) or 1.0 if values.size == 1 else 1.0
        self.is_value = values.size == 1

    def bounds(self) -> tuple[float, float]:
        """The lowest and highest move that keep the parameter within its limits."""
        (low, high), values = self._limits, self._start.values
        if self._shifts:
            return (low - values.item()) / self._unit, (high - values.item()) / self._unit
        positive = values[(values > 0) & np.isfinite(values)]
        if not len(positive):
            return -math.inf, math.inf
        least = math.log(low / positive.min()) if low > 0 else -math.inf
        return least, math.log(high / positive.max())

    def steps(self, moves: Floats) -> Steps:
        """The parameter's values after `moves`."""
        values, moves = self._start.values, moves.reshape(self._shape)
        moved = values + moves * self._unit if self._shifts else values * np.exp(moves)
        return Steps(np.clip(moved, *self._limits), *self._start.edges)

    def estimates(self, moves: Floats) -> Floats:
        """The numbers to report after `moves`: the parameter's one value, or its factors."""
        return self.steps(moves).values.ravel() if self.is_value else np.exp(moves)


@dataclass
class Fit:
    """The result of a least-squares fit: each parameter's values, and a row for each unknown."""

    values: dict[str, Steps]
    estimates: pd.DataFrame
    converged: bool


def least_squares(
    unknowns: Sequence[Unknowns],
    matches: Sequence[TargetMatch],
    tables: Tables,
    simulate: Callable[[dict[str, Steps]], Tables],
    rounds: int,
) -> Fit:
    """Find the `unknowns` that bring the simulated tables closest to the targets in `matches`.

    `tables` are the results at the starting values. Each cell's error is divided by a combination
    of its standard error there and its tolerance.
    """
    place, sizes = matches[0].target.place, [len(each.labels) for each in unknowns]
    names = [(each.name, label) for each in unknowns for label in each.labels]
    scales = np.concatenate([_scale(match, match.compare(tables)) for match in matches])
    if not len(names) <= min(np.isfinite(scales).sum(), _MOST_UNKNOWNS):
        raise InputError(
            f"cannot fit {len(names)} unknowns to {np.isfinite(scales).sum()} figures. There can "
            f"be {_MOST_UNKNOWNS} at most, and no more than the figures. For many cells, use "
            "`aligns`.",
            place,
        )

    def parts(moves: Floats) -> list[tuple[Unknowns, Floats]]:
        return list(zip(unknowns, np.split(moves, np.cumsum(sizes)[:-1]), strict=True))

    def misses(found: Tables) -> Floats:
        frames = [match.compare(found) for match in matches]
        errors: Floats = np.concatenate([f["value"] - f["target"] for f in frames])
        return np.nan_to_num(errors / scales)

    known = {np.zeros(len(names)).tobytes(): misses(tables)}

    def residuals(moves: Floats) -> Floats:
        if moves.tobytes() not in known:
            known[moves.tobytes()] = misses(
                simulate({each.name: each.steps(own) for each, own in parts(moves)})
            )
        return known[moves.tobytes()]

    low, high = np.repeat([each.bounds() for each in unknowns], sizes, axis=0).T

    def slopes(moves: Floats) -> Floats:
        probes = np.where(moves + _PROBE <= high, _PROBE, -_PROBE)
        changes = [residuals(moves + each) - residuals(moves) for each in np.diag(probes)]
        found = np.array(changes).T / probes
        if not moves.any() and not found.any(axis=0).all():
            name, cell = names[int(found.any(axis=0).argmin())]
            subject = f"`{name}` for {cell}" if cell else f"`{name}`"
            problem = "has no effect on its targets. Fit another, or use more cases."
            raise InputError(f"{subject} {problem}", place)
        return np.asarray(found)

    start = np.zeros(len(names))
    result = scipy.optimize.least_squares(
        residuals, start, slopes, (low, high), "dogbox", 1e-3, 1e-3, max_nfev=rounds + 1
    )
    estimates = pd.DataFrame(names, columns=["parameter", "cell"]).assign(
        kind=np.repeat(["value" if each.is_value else "factor" for each in unknowns], sizes),
        start=np.concatenate([each.estimates(own) for each, own in parts(start)]),
        estimate=np.concatenate([each.estimates(own) for each, own in parts(result.x)]),
        at_limit=result.active_mask != 0,
    )
    values = {each.name: each.steps(own) for each, own in parts(result.x)}
    return Fit(values, estimates, bool(result.status > 0 or np.abs(result.fun).max() < 0.1))


def _scale(match: TargetMatch, found: pd.DataFrame) -> Floats:
    """What counts as one unit of error in each cell. NaN leaves out an undefined one."""
    scale = np.hypot(found["se"].fillna(0), tolerance_of(match.target, found["target"]).fillna(0))
    fallback = 0.01 * (found["target"].abs().mean() or 1)
    return np.where(found["value"].isna(), np.nan, np.where(scale > 0, scale, fallback))
