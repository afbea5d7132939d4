"""The equations that draw people's states when they are first followed.

Slopes are taken from the equations of transitions. Levels are solved so that each decade of age
follows the surveys' pattern, and all ages together meet table 3.5.
"""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
import pandas as pd
from scipy.optimize import brentq
from scipy.special import softmax

from eventsim import Categories
from eventsim.typing import Tables

from ...common.arrays import Floats
from ...common.building import Files
from ...common.education import Education
from ..states import Care, Disease, Limitations, ObesityClass, SmokingStatus
from ..terms import Decade
from .demography import FIRST_ENTRY
from .paper import by_decade, entering_percentages, initial_percentages, write_equations
from .sample import Sample

_DECADES = [f"decade_{each.label}" for each in Decade]
_OBESITY_GROWTH = [-0.0012, 0.0025, 0.0199]
_LEAST_SHARE = 2e-4
"""For a figure that is printed as 0.0%."""
_ROUNDS = 200
_KINDS = ["cognitive", "iadl", "adl"]
_HAS_KIND = np.array([[0, 1, 0, 0, 1, 0, 1], [0, 0, 1, 0, 1, 1, 1], [0, 0, 0, 1, 0, 1, 1]]).T


def build(paper: Files, people: Floats, equations: Tables) -> Sample:
    solver = _Solver(paper, people)
    solver.background()
    solver.risk_factors(equations["smoking.equation"], equations["obesity.equation"])
    solver.diseases(equations["diseases.onset"], equations["diseases.remission"])
    solver.disability(equations["disability.equation"])
    solver.care(equations["long_term_care.equation"])
    return solver.sample


def _without(equation: pd.DataFrame, *starts: str) -> pd.DataFrame:
    return equation[~equation.index.str.startswith(starts)].fillna(0)


def _labels(categories: type[Categories]) -> list[str]:
    return [each.label for each in categories]


def _levels(predictors: Floats, marks: Floats, wanted: Floats) -> Floats:
    """What to add to each outcome's predictor, for the `wanted` share to have each mark.

    `marks` says which outcomes have which. This is iterative proportional fitting.
    """
    added = np.zeros(len(marks))
    for _ in range(_ROUNDS):
        gaps = []
        for mark, share in zip(marks.T, wanted, strict=True):
            found = softmax(predictors + added, axis=1).mean(axis=0) @ mark
            gaps.append(np.log(share / (1 - share) * (1 - found) / found))
            added += gaps[-1] * mark
        if np.abs(gaps).max() < 1e-5:
            return added
    raise ArithmeticError(f"no levels give the shares {wanted}")


class _Solver:
    def __init__(self, paper: Files, people: Floats) -> None:
        self._paper, self.sample = paper, Sample(people)
        self._totals = initial_percentages(paper) / 100
        self._entering = entering_percentages(paper).loc[[FIRST_ENTRY]].iloc[0] / 100

    def _raked(self, shares: pd.DataFrame) -> Floats:
        """Shares of outcomes that exclude each other, by decade, moved to meet table 3.5."""
        own = np.maximum(shares.to_numpy(), _LEAST_SHARE)
        logs = np.log(np.column_stack([1 - own.sum(axis=1), own]))
        marks, totals = (
            np.eye(logs.shape[1])[:, 1:],
            self._totals[shares.columns].to_numpy(np.float64),
        )
        added = _levels(logs[self.sample.decade], marks, np.asarray(totals))
        return np.asarray(softmax(logs + added, axis=1)[:, 1:])

    def _solve(
        self, outcomes: list[str], slopes: pd.DataFrame, wanted: Floats, marks: Floats | None = None
    ) -> pd.DataFrame:
        slopes = slopes.reindex(columns=outcomes, fill_value=0.0)
        marks = np.eye(len(outcomes))[:, 1:] if marks is None else marks
        predictors = self.sample.predictors(slopes)
        levels = [
            _levels(predictors[self.sample.decade == decade], marks, shares)
            for decade, shares in enumerate(wanted)
        ]
        return pd.concat([pd.DataFrame(levels, _DECADES, outcomes), slopes])

    def _keep(self, name: str, state: str, equation: pd.DataFrame, **more: Sequence[float]) -> None:
        """Draw the state in the sample, and write its equation with `more` terms."""
        self.sample.add(state, list(equation.columns), self.sample.draw(equation))
        whole = pd.concat([equation, pd.DataFrame(more, equation.columns).T])
        write_equations(self._paper, name, whole.loc[:, whole.any()])

    def background(self) -> None:
        surveyed, detailed = by_decade(self._paper, "2.22"), by_decade(self._paper, "2.18")
        none = pd.DataFrame(0.0, ["constant"], ["no", "yes"])
        born_abroad = self._solve(["no", "yes"], none, self._raked(surveyed[["immigrant"]]))
        self.sample.terms["immigrant"] = self.sample.draw(born_abroad) == 1
        self._paper.write("population.immigrant", born_abroad["yes"][_DECADES], term=_DECADES)
        # Table 2.22 divides diplomas otherwise than the equations do, and table 2.18 as they do.
        diploma = surveyed["secondary"] + surveyed["college_or_university"]
        parts = detailed[_labels(Education)[1:]]
        wanted = self._raked(parts.mul(diploma / parts.sum(axis=1), axis=0))
        self._keep(
            "population.education", "education", self._solve(_labels(Education), none, wanted)
        )

    def _for_entrants(self, equation: pd.DataFrame, names: list[str]) -> list[float]:
        """What they add to the thirties' levels. They are weighted to their own education."""
        young = self.sample.terms[self.sample.decade == 0]
        levels = _labels(Education)
        education = young[[f"education_{each}" for each in levels]].to_numpy()
        weights = education @ (self._entering[levels].to_numpy() / education.sum(axis=0))
        like = np.searchsorted(
            weights.cumsum() / weights.sum(), np.arange(0.5, len(young)) / len(young)
        )
        predictors = self.sample.predictors(equation)[self.sample.decade == 0][like]
        marks = np.eye(len(names) + 1)[:, 1:]
        return list(_levels(predictors, marks, self._entering[names].to_numpy()))

    def risk_factors(self, smoking: pd.DataFrame, obesity: pd.DataFrame) -> None:
        # Most people start before 30, so the equations' effects are taken at half.
        effects = _without(smoking, "age", "obesity", "constant") / 2
        ever = effects["initiation"]
        current = ever + effects["reuptake"] - effects["cessation"]
        names = ["current_smoker", "former_smoker"]
        wanted = self._raked(by_decade(self._paper, "2.20")[names])
        slopes = pd.DataFrame({"current": current, "former": ever})
        equation = self._solve(_labels(SmokingStatus), slopes, wanted)
        self._keep(
            "smoking.initial", "smoking", equation, entrant=self._for_entrants(equation, names)
        )
        names = ["obesity_class_i", "obesity_class_ii_iii"]
        wanted = self._raked(by_decade(self._paper, "2.21")[names])
        slopes = _without(obesity, "age", "obesity", "constant")
        equation = self._solve(_labels(ObesityClass), slopes, wanted)
        entrant, trend = self._for_entrants(equation, names), list(np.log1p(_OBESITY_GROWTH))
        self._keep("obesity.initial", "obesity", equation, entrant=entrant, trend=trend)

    def diseases(self, onset: pd.DataFrame, remission: pd.DataFrame) -> None:
        surveyed = by_decade(self._paper, "2.19").join(by_decade(self._paper, "2.7")["dementia"])
        effects = _without(onset.sub(remission, fill_value=0), "constant", "from_2002")
        found = {}
        for name in _labels(Disease):
            slopes = effects.loc[effects[name] != 0, [name]]
            equation = self._solve(["no", name], slopes, self._raked(surveyed[[name]]))
            self.sample.terms[name], found[name] = self.sample.draw(equation) == 1, equation[name]
        write_equations(self._paper, "diseases.initial", pd.DataFrame(found))

    def disability(self, transitions: pd.DataFrame) -> None:
        surveyed = by_decade(self._paper, "2.10")
        wanted = np.column_stack([self._raked(surveyed[[kind]]) for kind in _KINDS])
        slopes = _without(transitions, "age", "disability")

        def solve(overlap: float) -> pd.DataFrame:
            """Less for any disability, with the same of each kind, gathers them in fewer people."""
            shifted = slopes.copy()
            shifted.loc["constant"] -= overlap
            return self._solve(_labels(Limitations), shifted, wanted, _HAS_KIND)

        def excess(overlap: float) -> float:
            able = softmax(self.sample.predictors(solve(overlap)), axis=1)[:, 0].mean()
            return float(able - self._totals["no_disability"])

        self._keep("disability.initial", "disability", solve(brentq(excess, -2, 3, xtol=1e-3)))
        states = self.sample.terms[[f"disability_{each}" for each in _labels(Limitations)]]
        self.sample.terms[_KINDS] = states.to_numpy() @ _HAS_KIND

    def care(self, transitions: pd.DataFrame) -> None:
        wanted = self._raked(by_decade(self._paper, "2.15")[["home_care", "facility"]])
        equation = self._solve(_labels(Care), _without(transitions, "care"), wanted)
        self._keep("long_term_care.initial", "care", equation)
