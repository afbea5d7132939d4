"""The equations for the use of care, recovered from their average marginal effects and means."""

from __future__ import annotations

from typing import Any

import numpy as np
import pandas as pd
from scipy.optimize import fsolve, minimize_scalar
from scipy.special import softmax
from scipy.stats import nbinom

from ...common.arrays import Floats
from ...common.building import Files
from ..care_use import DAYS_IN_A_YEAR
from .paper import DECADES, by_age, by_term, write_equations
from .sample import Sample

_COUNTS = {
    "generalist": "generalist_visits",
    "specialist": "specialist_visits",
    "hospital": "hospital_nights",
}
_HELPERS = {"formal": 0.471, "informal": 0.362, "both": 0.168}
_HOURS = {"formal": 9.8, "informal": 16.8}
_ASSUMED_DISPERSION = {"generalist": 0.8, "specialist": 3.0, "formal": 1.0, "informal": 1.0}
_FAMILIES = ("education", "region", "smoking", "obesity")
_ROUNDS = 60


def build(paper: Files, sample: Sample) -> None:
    effects = by_term(paper.read("care_use_marginal_effects"), "outcome", "average_marginal_effect")
    means = by_age(paper, "2.15").loc["30+"].to_dict()
    terms = sample.terms.astype(np.float64)
    terms["cardiovascular"] = terms[["heart_disease", "stroke", "hypertension"]].max(axis=1)
    at_home = terms[terms["care_home_care"] == 1]
    counts = {each: _count(terms, effects[name], means[name]) for each, name in _COUNTS.items()}
    hours = {each: _count(at_home, effects[f"{each}_hours"], m) for each, m in _HOURS.items()}
    counts["hospital"], spread = _nights(paper, sample, counts["hospital"])
    dispersion = _ASSUMED_DISPERSION | {"hospital": spread}
    for name, found in {"counts": counts, "hours": hours}.items():
        rows = {each: [*b, dispersion[each]] for each, b in found.items()}
        index = [*next(iter(found.values())).index, "dispersion"]
        write_equations(paper, f"care_use.{name}", pd.DataFrame(rows, index))
    taking = means["any_medication"] / 100
    either = effects[["any_medication"]].assign(no=-effects["any_medication"]).iloc[:, ::-1]
    medication = _choice(terms, either, np.array([1 - taking, taking])).iloc[:, 0]
    paper.write("care_use.medication", medication, term=medication.index)
    kinds = effects.filter(like="home_care_").set_axis(list(_HELPERS), axis=1)
    helpers = _choice(at_home, kinds, np.array(list(_HELPERS.values())))
    write_equations(paper, "care_use.helpers", helpers)


def _count(terms: pd.DataFrame, effects: pd.Series[float], mean: float) -> pd.Series[float]:
    """The effect of age is a derivative, and that of a flag is the change from its reference."""
    effects = effects.dropna()
    names = list(effects.index)
    x, b = terms[names].to_numpy(), np.zeros(len(names))
    families = [next((each for each in _FAMILIES if name.startswith(each)), name) for name in names]
    for _ in range(_ROUNDS):
        expected = np.exp(x @ b)
        expected *= mean / expected.mean()
        wanted: Any = effects.to_numpy(np.float64) / mean
        for n, name in enumerate(names):
            own = np.equal(families, families[n])
            at_reference = (expected * np.exp(-x[:, own] @ b[own])).mean()
            if not name.startswith("age"):
                wanted[n] = np.log1p(effects[name] / at_reference)
        b, change = wanted, np.abs(wanted - b).max()
        if change < 1e-6:
            return pd.Series([np.log(mean / np.exp(x @ b).mean()), *b], ["constant", *names])
    raise ArithmeticError(f"no coefficients give the effects of {effects.name}")


def _choice(terms: pd.DataFrame, effects: pd.DataFrame, shares: Floats) -> pd.DataFrame:
    """Against the first outcome. Every effect is a derivative: some exceed any possible change."""
    effects = effects.dropna()
    x, shares = terms[effects.index].to_numpy(), shares / shares.sum()
    constants, b = np.log(shares / shares[0]), np.zeros(effects.shape)
    for _ in range(10 * _ROUNDS):
        p = softmax(constants + x @ b, axis=1)
        slopes = (np.diag(p.mean(axis=0)) - p.T @ p / len(p))[1:, 1:]
        gaps = np.linalg.solve(slopes, (shares - p.mean(axis=0))[1:])
        moves = np.linalg.solve(slopes, effects.to_numpy().T[1:]).T - b[:, 1:]
        if max(np.abs(gaps).max(), np.abs(moves).max()) < 1e-6:
            index = ["constant", *effects.index]
            return pd.DataFrame([constants, *b], index, effects.columns).iloc[:, 1:]
        constants[1:] += gaps / 2 - x.mean(axis=0) @ moves / 2
        b[:, 1:] += moves / 2
    raise ArithmeticError(f"no coefficients give the effects of {list(effects.columns)}")


def _nights(paper: Files, sample: Sample, b: pd.Series[float]) -> tuple[pd.Series[float], float]:
    """Coefficients and a dispersion for nights, of which a year holds only so many.

    As recovered, the coefficients compound to hundreds of nights for the frail and a third of those
    observed for the young. So they are all scaled to fit the nights by age.
    """
    observed = by_age(paper, "2.15")["hospital_nights"]
    slopes = b.drop("constant")
    predictors = sample.predictors(slopes.to_frame())[:, 0]

    def misfit(scale: float) -> float:
        means = pd.Series(np.exp(scale * predictors)).groupby(sample.decade).mean()
        return float(np.log(means.to_numpy() / observed[DECADES].to_numpy()).var())

    scale = minimize_scalar(misfit, bounds=(0, 1)).x
    people, edges = np.histogram(scale * predictors, 300)
    stay = by_age(paper, "8.1").loc["30+"].to_numpy().mean()

    def gaps(unknowns: Floats) -> list[float]:
        constant, dispersion = unknowns[0], np.exp(unknowns[1])
        means = np.exp(constant + (edges[:-1] + edges[1:]) / 2)
        counts = nbinom(1 / dispersion, 1 / (1 + dispersion * means))
        beyond = counts.sf(np.arange(DAYS_IN_A_YEAR)[:, None]) @ people / people.sum()
        return [np.log(beyond.sum() / observed["30+"]), np.log(beyond.sum() / beyond[0] / stay)]

    constant, dispersion = fsolve(gaps, [b["constant"], 3])
    return pd.concat([pd.Series({"constant": constant}), scale * slopes]), float(np.exp(dispersion))
