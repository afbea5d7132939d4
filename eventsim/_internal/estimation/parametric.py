"""Fitting a parametric hazard to one transition, by maximum likelihood with lifelines."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import autograd.numpy as anp
import numpy as np
from lifelines.exceptions import ConvergenceError
from lifelines.fitters import ParametricRegressionFitter

from ..model.lookups import Floats
from .families import FAMILIES, Family
from .regression import AtRisk, Estimate, FittedTerm

_STEP = 1e-5


def slopes(function: Callable[[Floats], Floats], at: Floats, step: float = _STEP) -> Floats:
    """The derivatives of `function` by central differences, a column for each element of `at`."""
    moves = step * np.eye(len(at))
    return np.column_stack([function(at + e) - function(at - e) for e in moves]) / (2 * step)


def fit_parametric(sample: AtRisk) -> Estimate:
    """Fit the transition's parametric family, and the effects of its covariates."""
    family = FAMILIES[sample.transition.family](sample)
    own, late = len(family.names), sample.start > 0

    def log_likelihoods(values: Floats) -> Floats:
        a, z = values[:own], sample.x @ values[own:]
        found: Floats = sample.event * family.log_hazard(a, sample.stop, z)
        found -= family.cumulative(a, sample.stop, z)
        found[late] += family.cumulative(a, sample.start[late], z[late])
        return found

    labels = [f"{name} {cell}".strip() for name, cell, _ in family.names]
    names = [*labels, *sample.labels]
    values, covariance = _with_lifelines(sample, family, names)
    values = sample.settled(values, covariance, lambda at: slopes(log_likelihoods, at), names)
    influence = slopes(log_likelihoods, values) @ covariance
    effects, of_effects = sample.effects(values[own:], covariance[own:, own:], influence[:, own:])
    found = family.offset + family.change @ values[:own]
    errors = np.sqrt((family.change @ covariance[:own, :own] @ family.change.T).diagonal())
    terms = [
        FittedTerm(name, cell, value, error, is_logged, f"log {label}" if is_logged else label)
        for (name, cell, is_logged), label, value, error in zip(
            family.names, labels, found, errors, strict=True
        )
    ]
    return Estimate(
        [*effects, *terms],
        sample.stays,
        np.hstack([of_effects, influence[:, :own] @ family.change.T]),
        float(sample.weight @ log_likelihoods(values)),
        family.bands(found),
        family.notes,
    )


def _with_lifelines(sample: AtRisk, family: Family, names: list[str]) -> tuple[Floats, Floats]:
    """lifelines' estimate of the family's parameters, then the effects; and their covariance."""
    own = len(family.names)

    def parts(params: Any, t: Floats, xs: Any) -> tuple[Any, Floats, Any]:
        return params["b_"][:own], t, anp.dot(xs["b_"][:, own:], params["b_"][own:])

    class Fitter(ParametricRegressionFitter):  # type: ignore[misc]
        _fitted_parameter_names = ("b_",)
        _scipy_fit_method, _scipy_fit_options = "SLSQP", {"ftol": 1e-12, "maxiter": 500}
        _KNOWN_MODEL, _FAST_MEDIAN_PREDICT = True, False

        def _cumulative_hazard(self, params: Any, t: Floats, xs: Any) -> Any:
            return family.cumulative(*parts(params, t, xs))

        def _log_hazard(self, params: Any, t: Floats, xs: Any) -> Any:
            return family.log_hazard(*parts(params, t, xs))

    # A column of ones for each of the family's own parameters keeps them first.
    ones = {f"a{n}": 1.0 for n in range(own)}
    frame, columns = sample.frame().assign(**ones), [*ones, *sample.frame().filter(like="x")]
    if len(frame) == 1:
        # lifelines fails on a single row, and two halves of it have the same likelihood.
        frame = frame.loc[[0, 0]].reset_index(drop=True).assign(weight=sample.weight[0] / 2)
    options = {"regressors": {"b_": columns}, "weights_col": "weight", "entry_col": "start"}
    try:
        fitted = Fitter().fit(frame.copy(), "stop", "event", **options)
    except ConvergenceError:
        try:
            held_back = Fitter(penalizer=0.01).fit(frame, "stop", "event", **options).params_
        except ConvergenceError:
            raise sample.not_converged(names[0]) from None
        raise sample.not_converged(names[held_back.abs().argmax()]) from None
    return fitted.params_.to_numpy(), fitted.variance_matrix_.to_numpy()
