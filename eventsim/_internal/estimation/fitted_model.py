"""Fitting all of a file's transitions, with the joint covariance of their estimates."""

from __future__ import annotations

import warnings

import numpy as np
import pandas as pd

from ..errors import Faults
from ..model.lookups import Floats
from ..scenario.parameters.distributions import Z_95
from .cox import fit_cox
from .histories import Histories, Transition
from .parametric import fit_parametric
from .regression import AtRisk, Estimate
from .visits import fit_visits


class FittedModel:
    """The fitted hazards of all transitions. Iterating gives each transition with its estimate.

    `covariance` is the sandwich estimate, clustered by person, of each transition's terms in turn.
    """

    def __init__(self, histories: Histories) -> None:
        self.histories, faults = histories, Faults()
        self.estimates: list[Estimate] = []
        # lifelines' and NumPy's warnings are silenced, since our own checks name the file's terms.
        with warnings.catch_warnings(action="ignore"), np.errstate(all="ignore"):
            if histories.keys.visit:
                self.estimates = fit_visits(histories)
            for each in () if histories.keys.visit else histories.transitions:
                with faults.caught():
                    fit = fit_cox if each.family == "cox" else fit_parametric
                    self.estimates.append(fit(AtRisk(histories, each)))
        faults.stop()
        by_person = np.hstack([self._by_person(each) for each in self.estimates])
        self.covariance: Floats = by_person.T @ by_person
        self.notes = [*histories.notes, *(note for each in self.estimates for note in each.notes)]

    def __iter__(self) -> zip[tuple[Transition, Estimate]]:
        return zip(self.histories.transitions, self.estimates, strict=True)

    def _by_person(self, estimate: Estimate) -> Floats:
        """Each person's weighted influence on an estimate's terms, added up over their stays."""
        histories = self.histories
        weights = histories.weights[estimate.stays]
        # A row that counts several people adds that many squares, not the square of their sum.
        weights = np.sqrt(weights) if histories.keys.frequency else weights
        sums = np.zeros((len(histories.firsts), len(estimate.terms)))
        np.add.at(sums, histories.person[estimate.stays], weights[:, None] * estimate.influence)
        return sums

    def coefficients(self) -> pd.DataFrame:
        """A row for each coefficient, with its robust and model-based errors and 95% interval."""
        histories = self.histories
        terms = [(transition.name, term) for transition, each in self for term in each.terms]
        is_sampled = np.ptp(histories.weights) > 0 and not histories.keys.frequency
        # With equal sampling weights, the likelihood must not take them for so many people.
        factor = 1.0 if histories.keys.frequency else np.sqrt(histories.weights[0])
        rows = [
            (name, term.shown_as, term.value, se, np.nan if is_sampled else term.model_se * factor)
            for (name, term), se in zip(terms, np.sqrt(self.covariance.diagonal()), strict=True)
            if term.shown_as
        ]
        frame = pd.DataFrame(rows, columns=["transition", "term", "value", "se", "model_se"])
        margin = Z_95 * frame["se"]
        return frame.assign(lower95=frame["value"] - margin, upper95=frame["value"] + margin)

    def transitions(self) -> pd.DataFrame:
        """A row for each transition, with its model, events, years at risk and log likelihood."""
        histories = self.histories
        people = histories.weights if histories.keys.frequency else np.ones(len(histories.weights))
        years = np.diff(histories.followed, axis=0)[0] * people
        return pd.DataFrame(
            {
                "transition": transition.name,
                "model": transition.family,
                "clock": transition.clock,
                "events": round(people[histories.making(transition.move)].sum()),
                "years_at_risk": years[histories.stays.origin == transition.move[0]].sum(),
                "log_likelihood": estimate.log_likelihood,
            }
            for transition, estimate in self
        )
