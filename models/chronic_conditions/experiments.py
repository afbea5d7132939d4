"""The experiments of Denton and Spencer (2011), which cut a condition's onset or its deaths.

Each changes transition matrices, whose last two dimensions are states.
"""

from __future__ import annotations

import numpy as np

from ..common.arrays import Floats
from .conditions import Conditions

CUTS = {1: (1.0, 0.0), 2: (0.5, 0.0), 3: (0.0, 0.5)}
"""For each kind of experiment, the shares of a condition's onset and deaths that it removes."""


def experiments_on(conditions: Conditions) -> dict[str, Floats]:
    """The shares of onset and of deaths that each experiment removes, by condition."""
    found = {"sc0": np.zeros((2, len(conditions.names)))}
    for name, chosen in zip(conditions.names, np.eye(len(conditions.names)), strict=True):
        stem = name if len(name) == 1 else f"_{name}_"
        found |= {f"sc{stem}{kind}": np.outer(cuts, chosen) for kind, cuts in CUTS.items()}
    return found


def with_cuts(conditions: Conditions, matrices: Floats, onset: Floats, death: Floats) -> Floats:
    matrices = _with_fewer_deaths(conditions, matrices, death)
    for condition, cut in enumerate(onset):
        having = np.flatnonzero(conditions.holds[:, condition])
        lacking = conditions.state_of[conditions.bits[having] - (1 << condition)]
        moved = cut * matrices[..., lacking[:, None], having]
        matrices[..., lacking[:, None], having] -= moved
        matrices[..., lacking[:, None], lacking] += moved
    return matrices


def _with_fewer_deaths(conditions: Conditions, matrices: Floats, cuts: Floats) -> Floats:
    """A combined state's deaths fall as the sum of those of its conditions alone does."""
    deaths, living = matrices[..., :-1, -1], matrices[..., :-1, :-1]
    alone = deaths[..., 1 : len(conditions.names) + 1]
    saved, whole = (alone * cuts) @ conditions.holds.T, alone @ conditions.holds.T
    freed = deaths * np.divide(saved, whole, out=np.zeros_like(whole), where=whole > 0)
    # Where nobody survived, those who now do stay as they are.
    shares = np.where(living.any(axis=-1, keepdims=True), living, np.eye(conditions.dead))
    changed = matrices.copy()
    changed[..., :-1, :-1] += freed[..., None] * shares / shares.sum(axis=-1, keepdims=True)
    changed[..., :-1, -1] -= freed
    return changed
