"""The tables of `chronic_conditions`: simulated results, beside the matrices' exact projection."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from eventsim import Categories, Sex, derived_table
from eventsim.typing import Frame, Lookup, Tables

from ..common.arrays import Floats
from ..common.frames import SEXES, frame
from .experiments import experiments_on
from .lives import Route
from .matrices import Matrices
from .projection import LAST_AGE, life_expectancy, project, to_last_age

OLDEST = LAST_AGE + 1


class Service(Categories):
    """The health services whose lifetime use is compared between experiments."""

    HOSPITAL, FAMILY_DOCTOR, EYE_SPECIALIST, OTHER_DOCTOR = range(4)


class Outcomes(Matrices):
    """Adds the derived tables to `Matrices`. Arrays here are by sex, age group and state."""

    if TYPE_CHECKING:
        rates: Lookup
        use: Lookup

    def _project(self, matrices: Floats) -> Floats:
        return project(self.start.values / self.start.values.sum(axis=-1, keepdims=True), matrices)

    def _experiments(self) -> dict[str, Floats]:
        given, every = self._given(), experiments_on(self.conditions)
        return {name: self._project(self._in_experiment(given, every[name])) for name in every}

    def _simulated(self, tables: Tables) -> Floats:
        counts = tables["entering_groups"]["people"].to_numpy()
        shape = (len(Sex), OLDEST, len(self.states))
        vectors = counts.reshape(shape)[:, self.edges[:-1].astype(int)]
        vectors = vectors / vectors[:, :1].sum(axis=-1, keepdims=True)
        vectors[..., -1] = np.maximum(1 - vectors.sum(axis=-1), 0).round(14)
        return np.asarray(vectors, np.float64)

    @property
    def _cells(self) -> dict[str, list[str]]:
        return {"sex": SEXES, "age_group": self._groups, "state": self.conditions.labels}

    def _outcomes(self, vectors: Floats, baseline: Floats) -> dict[str, Floats]:
        edges = self.edges
        use = self.use.on(edges)[:, :, :-1] * np.diff(edges)
        own, usual = (
            np.einsum("ksia,sai->ks", use, each[..., :-1]) for each in (vectors, baseline)
        )
        return {
            "life_expectancy": life_expectancy(vectors, edges, edges[0]),
            "life_expectancy_at_65": life_expectancy(vectors, edges, 65),
            **{f"{each.label}_index": 100 * own[each] / usual[each] for each in Service},
        }

    @derived_table
    def state_vectors(self, tables: Tables) -> Frame:
        """Simulated percentage of the starting cohort in each state (combination of conditions, or
        dead) at the start of each age group, by sex.
        """
        return frame(self._cells, percent=100 * self._simulated(tables))

    @derived_table
    def projection(self, tables: Tables) -> Frame:
        """Exact percentage of the starting cohort in each state, by sex and age group, from the
        matrices. `gap` is the simulated percentage less the exact, in points.
        """
        exact = 100 * self._project(self.in_force())
        return frame(self._cells, percent=exact, gap=100 * self._simulated(tables) - exact)

    @derived_table
    def outcomes(self, tables: Tables) -> Frame:
        """Simulated life expectancy in years, at the start of the youngest age group and at 65,
        and lifetime use of each health service with the baseline as 100, by sex.
        """
        baseline = self._project(
            to_last_age(self._given(), self.transitions.edges[0], self.life_table)
        )
        return frame({"sex": SEXES}, **self._outcomes(self._simulated(tables), baseline))

    @derived_table
    def experiments(self, tables: Tables) -> Frame:
        """Exact life expectancy in years, and lifetime use of each health service with the baseline
        as 100, by experiment and sex. The scenario's own experiment and cuts are ignored.
        """
        every = self._experiments()
        found = [self._outcomes(vectors, every["sc0"]) for vectors in every.values()]
        measures = {name: np.array([each[name] for each in found]) for name in found[0]}
        return frame({"experiment": list(every), "sex": SEXES}, **measures)

    @derived_table
    def experiment_vectors(self, tables: Tables) -> Frame:
        """Exact percentage of the cohort in each state, by experiment, sex and age group."""
        every = self._experiments()
        percent = 100 * np.array(list(every.values()))
        return frame({"experiment": list(every), **self._cells}, percent=percent)

    @derived_table
    def markov_error(self, tables: Tables) -> Frame:
        """Largest error of the Markov route in a transition probability and in the share in a
        state, in percentage points, by sex and age group. Both are 0 on the exact route.
        """
        from scipy.linalg import expm

        exact = near = self.in_force()
        if self.route == Route.MARKOV:
            near = expm(np.moveaxis(self.rates.values * np.diff(self.edges), -1, 1))
        return frame(
            {"sex": SEXES, "age_group": self._groups},
            in_matrix=100 * np.abs(near - exact).max(axis=(-2, -1)),
            in_vector=100 * np.abs(self._project(near) - self._project(exact)).max(axis=-1),
        )
