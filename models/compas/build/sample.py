"""A synthetic sample, on which the equations that the paper does not print are solved."""

from __future__ import annotations

import numpy as np
import pandas as pd
from scipy.special import softmax

from ...common.arrays import Floats
from ..states import FIRST_AGE
from ..terms import Decade
from .demography import AGES, REGIONS

_SIZE, _SEED = 150_000, 2010
_KNOTS = (45, 50, 60, 85)


class Sample:
    """`terms` has a row for each person, and a column for each term that is known so far."""

    def __init__(self, people: Floats) -> None:
        self._random = np.random.default_rng(_SEED)
        cells = np.searchsorted(people.cumsum() / people.sum(), (np.arange(_SIZE) + 0.5) / _SIZE)
        sex, region, age = np.unravel_index(cells, people.shape)
        self.terms = pd.DataFrame({"constant": 1.0, "sex_female": sex == 0})
        self.add("region", REGIONS, region)
        self._add_age(AGES[age] + self._random.random(_SIZE))

    def _add_age(self, age: Floats) -> None:
        for knot in _KNOTS:
            self.terms[f"age_up_to_{knot}"] = np.minimum(age, knot)
            self.terms[f"age_above_{knot}"] = np.maximum(age - knot, 0)
        self.decade = np.minimum((age - FIRST_AGE) // 10, len(Decade) - 1).astype(int)
        self.add("decade", [each.label for each in Decade], self.decade)

    def add(self, name: str, levels: list[str], values: np.typing.NDArray[np.intp]) -> None:
        for number, level in enumerate(levels):
            self.terms[f"{name}_{level}"] = values == number

    def predictors(self, coefficients: pd.DataFrame) -> Floats:
        """By person and equation."""
        known = coefficients.dropna(how="all").fillna(0)
        return np.asarray(self.terms[known.index].to_numpy(np.float64) @ known.to_numpy())

    def draw(self, coefficients: pd.DataFrame) -> np.typing.NDArray[np.intp]:
        """Each person's outcome of a multinomial logit, with a column for every outcome."""
        reached = softmax(self.predictors(coefficients), axis=1).cumsum(axis=1)
        return np.asarray((reached[:, :-1] < self._random.random((len(reached), 1))).sum(axis=1))
