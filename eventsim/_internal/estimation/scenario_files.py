"""Turning a fitted model into a scenario of `multistate`, with its data files."""

from __future__ import annotations

import math
from typing import Any

import numpy as np
import pandas as pd

from ..errors import InputError, check_names, warn
from ..scenario import documents
from .covariates import Covariate, model_names
from .fitted_model import FittedModel
from .histories import Transition
from .regression import Estimate, band_label

SCENARIO, PEOPLE, COVARIANCE = "scenario.yaml", "people.csv", "covariance.csv"
_IN_STEPS = ("cox", "piecewise", "exponential")
_LEAST_CASES, _MOST_GROUPS, _TIMES, _HEADLINES = 100_000, 200, 25, 6


def _round_number(at_most: float) -> float:
    """The largest number up to `at_most` that is 1, 2 or 5 times a power of ten."""
    power = 10.0 ** math.floor(math.log10(at_most))
    return float(f"{max(n for n in (1, 2, 5) if n * power <= at_most * (1 + 1e-9)) * power:g}")


class ScenarioFiles:
    """The files of a fitted scenario: its YAML, parameters, covariance and starting population.

    `files` has the text or the frame for each path. `states` and `moves` are the model's names for
    the states and transitions, and `groups` are the covariates that its tables are by.
    """

    def __init__(self, model: FittedModel, source: str) -> None:
        self.model, self._histories, self._source = model, model.histories, source
        histories = model.histories
        self.states = model_names(histories.states.labels, "state")
        self.moves = ["_to_".join(self.states[n] for n in each.move) for each, _ in model]
        self.groups = self._groups()
        self.horizon, self._every = self._span()
        self.files: dict[str, str | pd.DataFrame] = {PEOPLE: self._people()}
        parameters: dict[str, Any] = {}
        for module, (transition, estimate) in zip(self.moves, model, strict=True):
            parameters |= self._parameters(module, transition, estimate)
        labels = [
            f"{module}.{term.parameter}" + f": {term.cell}" * bool(term.cell)
            for module, each in zip(self.moves, model.estimates, strict=True)
            for term in each.terms
        ]
        matrix = pd.DataFrame(model.covariance, pd.Index(labels, name="term"), labels)
        self.files[COVARIANCE] = matrix.reset_index()
        self.files[SCENARIO] = documents.dump(self._keys(parameters))

    def _groups(self) -> list[Covariate]:
        known = {name: each for name, each in self._histories.covariates.items() if each.levels}
        by = self._histories.keys.by
        check_names(by or (), known, "`{}` in `by` is not a categorical covariate.")
        groups = list(known.values())[:1] if by is None else [known[e] for e in dict.fromkeys(by)]
        if math.prod(len(each.levels) + 1 for each in groups) > _MOST_GROUPS:
            raise InputError(f"`by` makes more than {_MOST_GROUPS} groups. List fewer covariates.")
        return groups

    def _span(self) -> tuple[float, float]:
        """The years to simulate, and the step between the times in the tables.

        By default, the scenario lasts about as long as one person in fifty was followed.
        """
        histories = self._histories
        lasts = histories.followed[1, np.append(histories.firsts[1:] - 1, -1)]
        longest = histories.keys.horizon or float(np.quantile(lasts, 0.98) or lasts.max())
        every = _round_number(longest / _TIMES * 1.25)
        return histories.keys.horizon or round(every * math.floor(longest / every), 9), every

    def _people(self) -> pd.DataFrame:
        """The starting population: each person as they were at the start of their first stay."""
        histories = self._histories
        firsts, clocks, rows = histories.firsts, histories.clocks, histories.stays.row
        columns: dict[str, Any] = {
            "age": clocks["age"][0, firsts] if "age" in clocks else np.zeros(len(firsts)),
            "state": np.array(self.states)[histories.stays.origin[firsts]],
            "elapsed": clocks["time"][0, firsts],
            "duration": clocks["duration"][0, firsts],
            "weight": histories.weights[firsts],
        }
        for each in histories.covariates.values():
            values = each.values[rows[firsts]]
            columns[each.name] = (
                np.array(each.levels)[values.astype(int)] if each.levels else values
            )
            if (values[histories.person] != each.values[rows]).any():
                warn(
                    f"`{each.column}` changes within people. The fit follows it, but the scenario "
                    "keeps each person's first value."
                )
        return pd.DataFrame(columns)

    def _parameters(
        self, module: str, transition: Transition, estimate: Estimate
    ) -> dict[str, Any]:
        """The scenario's entries for one transition's parameters. Their files join `files`."""
        source = f"A {transition.family} model fitted to {self._source}"
        found: dict[str, Any] = {}
        for name in dict.fromkeys(term.parameter for term in estimate.terms):
            terms = [term for term in estimate.terms if term.parameter == name]
            file, first = f"parameters/{module}.{name}.csv", terms[0]
            keys: dict[str, Any] = {"file": file}
            if name == "effects":
                rows = [(term.cell, float(term.value)) for term in terms]
                self.files[file] = pd.DataFrame(rows, columns=["term", "coefficient"])
            elif estimate.bands is not None:
                starts, rates = estimate.bands
                labels = list(map(band_label, starts, [*starts[1:], np.inf]))
                axis = "age" if transition.clock == "age" else "duration"
                self.files[file] = pd.DataFrame({axis: labels, "rate": rates})
                keys["per"] = 1
            else:
                keys = {"value": math.exp(first.value) if first.is_logged else float(first.value)}
            about = {"covariance": COVARIANCE}
            about |= {"distribution": "lognormal"} if first.is_logged else {}
            keys |= {"uncertainty": about, "basis": "observed", "source": source}
            found[f"{module}.{name}"] = keys
        return found

    def _keys(self, parameters: dict[str, Any]) -> dict[str, Any]:
        histories = self._histories
        covariates = list(histories.covariates.values())
        transitions = [
            {
                "from": self.states[each.move[0]],
                "to": self.states[each.move[1]],
                "hazard": "steps" if each.family in _IN_STEPS else each.family,
                "clock": each.clock,
            }
            for each in histories.transitions
        ]
        people = len(histories.firsts)
        return {
            "description": f"Fitted to {self._source}.",
            "model": "multistate",
            "cases": people * math.ceil(_LEAST_CASES / people),
            "end": self.horizon,
            "structure": {
                "states": self.states,
                "transitions": transitions,
                "covariates": {each.name: each.levels or "number" for each in covariates},
                "by": [each.name for each in self.groups],
                "horizon": self.horizon,
                "every": self._every,
            },
            "starting_population": {"file": PEOPLE, "exact_age": True, "decimal": "."},
            "parameters": parameters,
            "individuals": {"by": [each.name for each in self.groups]},
            "display": self._display(),
        }

    def _display(self) -> dict[str, Any]:
        """The scenario's `display` key: its headline figures, and the data's own labels."""
        histories = self._histories
        levels = dict(
            zip((f"state.{n}" for n in self.states), histories.states.labels, strict=True)
        )
        for move, each in zip(self.moves, histories.transitions, strict=True):
            levels[f"transition.{move}"] = each.name
        for covariate in (each for each in histories.covariates.values() if each.name != "sex"):
            names = (f"{covariate.name}.{level}" for level in covariate.levels)
            levels |= dict(zip(names, covariate.labels, strict=True))
        cell = {"table": "years_in_state", "measure": "years_lived"}
        headlines: dict[str, Any] = {
            name: cell | {"at": {"state": name}} for name in self.states[:_HEADLINES]
        }
        titles = dict.fromkeys(headlines, f"Mean years within {self.horizon:g}")
        # Until they are given utilities and costs, the model's own headlines say nothing.
        headlines = dict.fromkeys(("time", "qalys", "cost")) | headlines
        return {"headlines": headlines, "labels": {"en": {"levels": levels, "headlines": titles}}}
