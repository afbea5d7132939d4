"""Inferring a transition matrix from the numbers in each state at two ages.

The method is RAS, or iterative proportional fitting: rows and columns are scaled in turn.
"""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from eventsim import InputError

from ..common.arrays import Floats
from .conditions import Conditions

_TOLERANCE = 1e-10
_ROUNDS = 200_000


class Infeasible(InputError):  # noqa: N818
    """Raised when no transition matrix can lead from one age group's prevalence to the next's.

    Nobody can lose a condition, so this happens when its prevalence falls faster than deaths allow.
    """


def transition_matrix(conditions: Conditions, younger: Floats, older: Floats) -> Floats:
    """The matrix that joins a cohort's numbers in each living state at two ages. The rest die."""
    total = younger.sum()
    rows = younger / total
    columns = np.append(older / total, max(1 - older.sum() / total, 0))
    allowed = conditions.admissible[:-1]
    _check_feasible(conditions, rows, columns)
    flows = _scaled(allowed * np.outer(rows, columns), rows, columns, conditions.labels)
    matrix = np.eye(len(columns))
    # Of a state that nobody is in, nothing is known but the life table.
    matrix[:-1] *= 1 - columns[-1]
    matrix[:-1, -1] = columns[-1]
    held = np.flatnonzero(flows.sum(axis=1))
    matrix[held] = flows[held] / flows[held].sum(axis=1, keepdims=True)
    return matrix


def _scaled(seed: Floats, rows: Floats, columns: Floats, labels: Sequence[str]) -> Floats:
    across = np.ones(len(columns))
    for _ in range(_ROUNDS):
        down = rows / np.maximum(seed @ across, 1e-300)
        sums = down @ seed
        gaps = np.abs(sums * across - columns)
        if gaps.max() < _TOLERANCE:
            return np.asarray(down[:, None] * seed * across)
        across = columns / np.maximum(sums, 1e-300)
    raise Infeasible(
        f"RAS does not converge: `{labels[int(gaps.argmax())]}` is out by {gaps.max():.1g} of the "
        "cohort. The figures are at the very edge of what deaths allow."
    )


def _check_feasible(conditions: Conditions, rows: Floats, columns: Floats) -> None:
    """By Hall's theorem, no set of states may hold more people than there is room for after."""
    from scipy.optimize import linprog
    from scipy.sparse import coo_array

    origins, ends = np.nonzero(conditions.admissible[:-1])
    moves, count = np.arange(len(origins)), len(rows)
    # Choose origins, each with every state that it can reach, so as to leave most people over.
    signs = np.repeat([1.0, -1.0], len(moves))
    reach = coo_array((signs, (np.tile(moves, 2), np.append(origins, ends + count))))
    costs = np.append(-rows, columns) / np.sqrt(_TOLERANCE)
    chosen = linprog(costs, reach, np.zeros(len(moves)), bounds=(0, 1)).x[:count] > 0.5
    crowded = chosen & (rows > 0)
    room = columns[conditions.admissible[:-1][crowded].any(axis=0)].sum()
    if rows[crowded].sum() - room < _TOLERANCE:
        return
    within = conditions.admissible[:-1, :-1][crowded].any(axis=0)
    names = ", ".join(f"`{conditions.labels[n]}`" for n in np.flatnonzero(within)[:12])
    before, after, deaths = 100 * rows[within].sum(), 100 * (room - columns[-1]), 100 * columns[-1]
    raise Infeasible(
        f"of 100 people, {before:.4g} are in {names}{', ...' * int(within.sum() > 12)} and then "
        f"only {after:.4g}. They cannot recover, and only {deaths:.3g} die."
    )
