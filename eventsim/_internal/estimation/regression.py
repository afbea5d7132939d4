"""What the Cox and parametric fits share: one transition's data, its checks and its estimate."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ..errors import InputError
from ..model.lookups import Floats
from .histories import Histories, Transition

_ROUNDS, _SETTLED = 60, 1e-7
_UNBOUNDED = 30.0
"""The size beyond which a standardised estimate, or its standard error, counts as infinite."""


@dataclass(frozen=True)
class FittedTerm:
    """One estimated number, on a scale on which it is roughly normal.

    It belongs to a `cell` of a `parameter` of the fitted model. `model_se` is its standard error
    from the likelihood, and `is_logged` says that `value` is the log of the parameter's value.
    """

    parameter: str
    cell: str
    value: float
    model_se: float
    is_logged: bool = False
    shown_as: str = ""
    """The term's name in the table of coefficients. Empty if it is left out of that table."""


@dataclass
class Estimate:
    """The fitted hazard of one transition."""

    terms: list[FittedTerm]
    stays: NDArray[np.intp]
    """The positions, among all stays, of the stays that the fit used."""
    influence: Floats
    """How far each of `stays` (rows) moves each term (columns), for each unit of its weight."""
    log_likelihood: float
    bands: tuple[Floats, Floats] | None = None
    """The start and the rate of each band, if the baseline hazard is in bands."""
    notes: list[str] = field(default_factory=list)


class AtRisk:
    """The stays that were at risk of one transition, with their times, events and covariates.

    `x` has the covariates' terms, standardised to a mean of 0 and a standard deviation of 1.
    Creating a sample refuses terms that are constant or collinear, and levels that have no events.
    """

    def __init__(self, histories: Histories, transition: Transition) -> None:
        self.transition = transition
        start, stop = histories.clocks[transition.clock]
        self.stays = np.flatnonzero((histories.stays.origin == transition.move[0]) & (stop > start))
        self.start, self.stop = start[self.stays], stop[self.stays]
        self.event = histories.making(transition.move)[self.stays]
        self.weight = histories.weights[self.stays]
        rows = histories.stays.row[self.stays]
        terms = [term for each in transition.covariates for term in each.terms]
        self.labels, self.names = [term[0] for term in terms], [term[1] for term in terms]
        x = np.array([term[2][rows] for term in terms]).reshape(len(terms), len(rows)).T
        self._check_levels(rows)
        self._means, self._spreads = np.average(x, 0, self.weight), x.std(axis=0)
        self.x = (x - self._means) / self._spreads
        self._check_rank()

    def error(self, problem: str) -> InputError:
        return InputError(f"`{self.transition.name}`: {problem}")

    def _check_levels(self, rows: NDArray[np.intp]) -> None:
        for each in self.transition.covariates:
            values = each.values[rows]
            distinct = np.arange(len(each.levels)) if each.levels else np.unique(values)
            if np.ptp(values) == 0:
                raise self.error(f"`{each.column}` is the same for all who are at risk.")
            for value in distinct if each.levels or len(distinct) == 2 else ():
                if not (self.event & (values == value)).any():
                    label = each.labels[int(value)] if each.levels else f"{value:g}"
                    raise self.error(
                        f"`{each.column}={label}` has no events (separation), so no finite effect "
                        "fits. Merge it with another level under `labels`, or leave the covariate "
                        "out of this transition."
                    )

    def _check_rank(self) -> None:
        novelty = np.abs(np.diagonal(np.linalg.qr(self.x, "r"))) / np.sqrt(len(self.x))
        if redundant := [*np.flatnonzero(novelty < 1e-7), *range(len(novelty), len(self.labels))]:
            problem = "is a combination of the terms before it. Leave one out."
            raise self.error(f"`{self.labels[redundant[0]]}` {problem}")

    def frame(self) -> pd.DataFrame:
        """The sample as a frame for lifelines, with its terms in the columns `x0`, `x1`, etc."""
        columns = {f"x{n}": values for n, values in enumerate(self.x.T)}
        outcome = {"start": self.start, "stop": self.stop, "event": self.event}
        return pd.DataFrame(columns | outcome | {"weight": self.weight})

    def settled(
        self,
        values: Floats,
        covariance: Floats,
        scores: Callable[[Floats], Floats],
        names: list[str],
    ) -> Floats:
        """Refine lifelines' estimate, `values`, by Newton's steps until it stops moving.

        Raises an `InputError` if it never stops, as when the likelihood's maximum is at infinity.
        """
        spreads = np.sqrt(np.abs(covariance.diagonal()) * self.weight.mean())
        step = np.full_like(values, np.inf)
        for _ in range(_ROUNDS):
            sizes = np.nan_to_num(np.maximum(np.abs(values), spreads), nan=np.inf)
            if sizes.max() > _UNBOUNDED or (covariance.diagonal() <= 0).any():
                raise self.not_converged(names[int(sizes.argmax())])
            if np.abs(step).max() < _SETTLED:
                return values
            step = covariance @ (self.weight @ scores(values))
            values = values + step
        raise self.not_converged(names[int(np.abs(step).argmax())])

    def not_converged(self, term: str) -> InputError:
        """The error to raise when the fit does not converge because of `term`."""
        cause = (
            "It may tell those with events from the rest perfectly (separation). Leave it out, or "
            "group its values."
            if term in self.labels
            else "Try a model with fewer parameters, or another clock."
        )
        return self.error(f"the fit does not converge, because of `{term}`. {cause}")

    def effects(
        self, beta: Floats, covariance: Floats, influence: Floats
    ) -> tuple[list[FittedTerm], Floats]:
        """The coefficients in the file's own units, and each stay's influence on them.

        The arguments are for the standardised terms. The first term returned is a constant that
        makes the mean person's effect 0.
        """
        if not self.labels:
            return [], influence
        change = np.vstack([-self._means, np.eye(len(beta))]) / self._spreads
        errors = np.sqrt((change @ covariance @ change.T).diagonal())
        parts = zip(
            ["constant", *self.names], change @ beta, errors, ["", *self.labels], strict=True
        )
        terms = [FittedTerm("effects", name, b, se, shown_as=label) for name, b, se, label in parts]
        return terms, influence @ change.T


def band_label(low: float, high: float) -> str:
    """The label of a band in a parameter file, such as `[0.0,2.5)`, at full precision."""
    return f"[{float(low)!r},{float(high)!r})"
