"""The transition matrices that a run uses: those given, after any experiment and cuts."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from eventsim import Categories, InputError
from eventsim.typing import Lookup, Rates

from ..common.arrays import Floats, bands
from ..common.frames import SEXES
from .experiments import experiments_on, with_cuts
from .lives import Lives
from .projection import LAST_AGE, edges_to_last_age, to_last_age

_ROUNDING = 0.005


class Matrices(Lives):
    """Adds the matrices in force to `Lives`. Arrays here are by sex, age group and state."""

    if TYPE_CHECKING:
        transitions: Lookup
        life_table: Rates
        experiment: Categories
        onset_cut: Lookup
        death_cut: Lookup

    @property
    def edges(self) -> Floats:
        """The edges of every age group, up to the last age."""
        given = self.transitions.edges[0]
        if not (np.isin(given, np.arange(LAST_AGE + 1)).all()):
            raise InputError("the matrices' age groups must be of whole years, and end by 110.")
        return edges_to_last_age(given)

    @property
    def _groups(self) -> list[str]:
        return bands(self.edges)

    def _given(self) -> Floats:
        """The scenario's matrices, checked, with each row rescaled to add up to exactly 1."""
        matrices = np.moveaxis(self.transitions.values, -1, 1).copy()
        matrices[..., -1, -1] += ~matrices[..., -1, :].any(axis=-1)
        sums, labels = matrices.sum(axis=-1), self.conditions.labels
        for sex, group, row in np.argwhere(np.abs(sums - 1) > _ROUNDING):
            where = f"{SEXES[sex]} {self._groups[group]} in `{labels[row]}`"
            raise InputError(f"the transitions of {where} add up to {sums[sex, group, row]:.4g}.")
        for sex, group, row, column in np.argwhere((matrices > 0) & ~self.conditions.admissible):
            where = f"{SEXES[sex]} {self._groups[group]}"
            raise InputError(f"{where} cannot go from `{labels[row]}` back to `{labels[column]}`.")
        return np.asarray(matrices / sums[..., None])

    def _in_experiment(self, matrices: Floats, cuts: Floats) -> Floats:
        changed = with_cuts(self.conditions, matrices, *cuts)
        return to_last_age(changed, self.transitions.edges[0], self.life_table)

    def in_force(self) -> Floats:
        """The matrices under the scenario's experiment and cuts, to the last age."""
        chosen = experiments_on(self.conditions)[self.experiment.label]
        own = np.array([self.onset_cut.values, self.death_cut.values])
        return self._in_experiment(self._given(), 1 - (1 - chosen) * (1 - own))
