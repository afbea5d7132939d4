"""The same people under two scenarios: who gains, who loses, and how incomes are spread."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from ..inputs.evaluation import IndividualKeys
from ..modelling.lookups import Floats
from ..plan.output import REPLICATES
from ..plan.tables import MARGIN
from ..reading.sheets import Ints, Labels
from ..results.estimates import standard_errors

_ROUNDING = 1e-9
Outcomes = dict[str, Floats]


@dataclass
class People:
    """Those who count, as they are in the base."""

    cases: Ints
    weights: Floats
    groups: dict[str, Labels]
    outcomes: Outcomes

    def samples(self) -> Iterator[Floats]:
        """Their weights; then the same without each replicate."""
        yield self.weights
        present = np.unique(self.cases % REPLICATES)
        for left_out in present if len(present) > 1 else ():
            yield self.weights * (self.cases % REPLICATES != left_out)


def quantiles(values: Floats, weights: Floats, at: Any) -> Floats:
    """Of rising `values`."""
    ranks = np.cumsum(weights)
    found = np.searchsorted(ranks, np.asarray(at) * ranks[-1]).clip(max=len(values) - 1)
    return np.asarray(values[found])


def equal_groups(values: Floats, weights: Floats, count: int) -> Labels:
    """People with one value share a group, so some may be larger or empty."""
    known = np.flatnonzero(~np.isnan(values))
    order = known[np.argsort(values[known])]
    ranks = np.arange(1, count) / count
    cuts = quantiles(values[order], weights[order], ranks) if len(order) else ranks
    codes = np.where(np.isnan(values), count, np.searchsorted(cuts, values))
    labels = [*map(str, range(1, count + 1)), "none"]
    return Labels(codes, labels[: count + (len(known) < len(values))])


def winners(people: People, reform: Outcomes, keys: IndividualKeys) -> pd.DataFrame:
    groups = {MARGIN: Labels(np.zeros(len(people.cases), np.int64), [MARGIN]), **people.groups}
    rows = []
    for outcome, before in people.outcomes.items():
        change = reform[outcome] - before
        known, change = ~np.isnan(change), np.nan_to_num(change)
        moved = np.abs(change) > np.fmax(keys.tolerance.get(outcome, 0), _ROUNDING * np.abs(before))
        wins = moved & ((change < 0) if outcome in keys.lower_is_better else (change > 0))
        loses = moved & ~wins
        ratios = {
            "winners": (wins, known),
            "losers": (loses, known),
            "unchanged": (known & ~moved, known),
            "mean_base": (np.where(known, before, 0), known),
            "mean_change": (change, known),
            "winners_change": (change * wins, wins),
            "losers_change": (change * loses, loses),
        }
        for group, labels in groups.items():
            size = len(labels.texts)
            with np.errstate(invalid="ignore"):
                samples = np.array(
                    [
                        [
                            np.divide(*(np.bincount(labels.codes, weights * e, size) for e in pair))
                            for pair in ratios.values()
                        ]
                        for weights in people.samples()
                    ]
                )
            errors, counts = standard_errors(samples), np.bincount(labels.codes[known], None, size)
            for level in np.flatnonzero(counts):
                cell = (outcome, group, labels.texts[level])
                rows.append((*cell, "cases", float(counts[level]), 0.0))
                figures = zip(ratios, samples[0, :, level], errors[:, level], strict=True)
                rows += [(*cell, *each) for each in figures]
    return pd.DataFrame(rows, columns=["outcome", "group", "level", "measure", "value", "se"])


def inequality(people: People, reform: Outcomes, keys: IndividualKeys) -> pd.DataFrame:
    assert keys.income is not None
    incomes = np.array([people.outcomes[keys.income], reform[keys.income]])
    known = np.flatnonzero(~np.isnan(incomes).any(axis=0))
    orders = [known[np.argsort(each[known])] for each in incomes]
    samples = []
    for weights in people.samples() if len(known) else ():
        line = keys.poverty_line * float(quantiles(incomes[0, orders[0]], weights[orders[0]], 0.5))
        poor = incomes < line
        with np.errstate(all="ignore"):
            sides = []
            for income, is_poor, order in zip(incomes, poor, orders, strict=True):
                shares = weights[order] / weights[order].sum()
                sides.append(_spread(income[order], shares, line, keys.poverty_line))
                sides[-1]["entering_poverty"] = shares @ (is_poor & ~poor[0])[order]
                sides[-1]["leaving_poverty"] = shares @ (poor[0] & ~is_poor)[order]
        samples.append([list(each.values()) for each in sides])
    if not samples:
        return pd.DataFrame(columns=["measure", "base", "reform", "difference", "difference_se"])
    before, after = np.moveaxis(np.where(np.isfinite(samples), samples, np.nan), 1, 0)
    columns = {"measure": list(sides[0]), "base": before[0], "reform": after[0]}
    change = after - before
    return pd.DataFrame(
        columns | {"difference": change[0], "difference_se": standard_errors(change)}
    )


def _spread(incomes: Floats, shares: Floats, line: float, of_median: float) -> dict[str, Any]:
    """`incomes` rise, and `line` is the base's poverty line."""
    mean, ranks = shares @ incomes, np.cumsum(shares) - shares / 2
    tenth, median, ninth = quantiles(incomes, shares, [0.1, 0.5, 0.9])
    return {
        "mean": mean,
        "median": median,
        "gini": 2 * (shares * ranks) @ incomes / mean - 1,
        "p90_over_p10": ninth / tenth,
        "poverty_rate": shares @ (incomes < line),
        "poverty_gap": shares @ (1 - incomes / line).clip(0),
        "relative_poverty_rate": shares @ (incomes < of_median * median),
    }


def one_by_one(people: People, reforms: dict[str, Outcomes]) -> pd.DataFrame:
    """A row for each person, with `OUTCOME` in the base and `OUTCOME_change_SCENARIO`."""
    columns: dict[str, Any] = {"case": people.cases, "weight": people.weights}
    for name, labels in people.groups.items():
        taken = name in columns or name in people.outcomes
        columns[name + "_group" * taken] = np.array(labels.texts)[labels.codes]
    for outcome, before in people.outcomes.items():
        columns[outcome + "_" * (outcome in columns)] = before
        columns |= {f"{outcome}_change_{n}": each[outcome] - before for n, each in reforms.items()}
    return pd.DataFrame(columns)
