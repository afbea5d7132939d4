"""Aligning parameters and simulating in turn, until the tables meet their targets."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence

import numpy as np

from ..errors import InputError
from ..model.lookups import Steps
from ..scenario.parameters.loader import Loader
from ..validation.matching import TargetMatch
from .alignment import aligned
from .least_squares import Tables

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
