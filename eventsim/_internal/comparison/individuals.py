"""Comparing each person under two scenarios: winners, losers, poverty and inequality."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from itertools import pairwise
from typing import Any

import numpy as np
import pandas as pd

from ..datafiles.sheets import CodedLabels
from ..model.lookups import Floats, Ints, Mask
from ..model.plan.engine_output import REPLICATES
from ..model.plan.table_plan import MARGIN
from ..results import reliability
from ..results.quantiles import resampled_quantile
from ..results.reliability import UNRELIABLE, is_lopsided, varies
from ..results.replicates import ROUNDING, standard_errors
from ..scenario.comparison_keys import IndividualKeys
from ..scenario.population.rounds import Rounds

NONE, TIED = "none", " to "
"""The label of the group without a value, and the word between tied groups, as in `1 to 4`."""
_FEWEST_FOR_MEAN = 100
Outcomes = dict[str, Floats]
"""An array with each person's value, by the outcome's name. NaN stands for no value."""


@dataclass
class CountedCases:
    """The cases to simulate, in order, and the part that each plays in the standard errors.

    With a starting population, some cases are paired to measure simulation noise, and some are
    spare: they count in no result. See `scenario/population/rounds.py`.
    """

    cases: Ints
    replicates: Ints
    counts: Mask
    """Whether each case counts in the results. False for a spare case."""
    contrasts: Floats
    """The factor with which each case enters its replicate's measure of noise, if paired."""
    are_paired: bool

    @classmethod
    def of(cls, rounds: Rounds) -> CountedCases:
        first = np.arange(rounds.unpaired)
        parts = [np.broadcast_arrays(first, first % REPLICATES, True, 1.0)]
        parts += [np.broadcast_arrays(*block) for block in rounds.pairs()]
        cases, replicates, counts, contrasts = map(np.concatenate, zip(*parts, strict=True))
        return cls(cases, replicates, counts, contrasts, rounds.has_pairs).take(np.argsort(cases))

    def take(self, rows: Ints) -> CountedCases:
        own = self.cases[rows], self.replicates[rows], self.counts[rows], self.contrasts[rows]
        return CountedCases(*own, self.are_paired)


@dataclass
class ComparedPeople:
    """The people who pass `individuals.where`, with their weights, groups and base outcomes.

    Some may be spare cases, which serve only the standard errors.
    """

    lives: CountedCases
    weights: Floats
    groups: dict[str, CodedLabels]
    outcomes: Outcomes

    def samples(self) -> Iterator[Floats]:
        """The weights in each jackknife sample: the whole run, then without each replicate."""
        lives = self.lives
        yield self.weights * lives.counts
        if lives.are_paired:
            for number in range(REPLICATES):
                luck = lives.contrasts * ((lives.replicates == number) - 1 / REPLICATES)
                yield self.weights * (lives.counts * (1 - 1 / REPLICATES) - luck)
            return
        present = np.unique(lives.replicates)
        for left_out in present if len(present) > 1 else ():
            yield self.weights * (lives.replicates != left_out)


def quantiles(values: Floats, weights: Floats, at: Any) -> Floats:
    """The weighted quantiles `at` of `values`, which must be in rising order."""
    ranks = np.cumsum(weights)
    found = np.searchsorted(ranks, np.asarray(at) * ranks[-1]).clip(max=len(values) - 1)
    return np.asarray(values[found])


def equal_groups(values: Floats, weights: Floats, count: int) -> CodedLabels:
    """Divide people by their `values` into `count` groups of about equal weight.

    People with the same value share a group. A group that spans several has a label like `1 to 4`.
    """
    known = np.flatnonzero(~np.isnan(values) & (weights > 0))
    order = known[np.argsort(values[known])]
    ranks = np.arange(1, count) / count
    cuts = quantiles(values[order], weights[order], ranks) if len(order) else ranks
    codes = np.searchsorted(cuts, values)
    firsts = np.unique(np.r_[0, codes[known]])
    labels = [
        str(last) if first + 1 == last else f"{first + 1}{TIED}{last}"
        for first, last in pairwise([*firsts, count])
    ]
    codes = np.where(np.isnan(values), len(labels), np.searchsorted(firsts, codes, "right") - 1)
    return CodedLabels(codes, [*labels, NONE])


def winners(people: ComparedPeople, reform: Outcomes, keys: IndividualKeys) -> pd.DataFrame:
    """The shares of winners and losers, and their mean changes, for each outcome and group."""
    groups = {
        MARGIN: CodedLabels(np.zeros(len(people.weights), np.int64), [MARGIN]),
        **people.groups,
    }
    rows: list[tuple[object, ...]] = []
    for outcome, before in people.outcomes.items():
        change = reform[outcome] - before
        known, change = ~np.isnan(change), np.nan_to_num(change)
        moved = np.abs(change) > np.fmax(keys.tolerance.get(outcome, 0), ROUNDING * np.abs(before))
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
            with np.errstate(all="ignore"):
                samples = np.array(
                    [
                        [
                            np.divide(*(np.bincount(labels.codes, weights * e, size) for e in pair))
                            for pair in ratios.values()
                        ]
                        for weights in people.samples()
                    ]
                )
            counts, *behind = (
                np.bincount(labels.codes[people.lives.counts & (each != 0)], None, size)
                for each in (known, *(numerator for numerator, _ in ratios.values()))
            )
            samples[:, ~np.isfinite(samples[0])] = np.nan
            is_thin = np.array(behind) < [[_fewest(each)] for each, _ in ratios.values()]
            errors, marks = standard_errors(samples), is_thin & varies(samples)
            marks |= is_lopsided(samples)
            for level in np.flatnonzero(counts):
                cell = (outcome, group, labels.texts[level])
                rows.append((*cell, "cases", float(counts[level]), 0.0, False))
                own = (each[:, level] for each in (samples[0], errors, marks))
                rows += [(*cell, *each) for each in zip(ratios, *own, strict=True)]
    columns = ["outcome", "group", "level", "measure", "value", "se", UNRELIABLE]
    return pd.DataFrame(rows, columns=columns)


def _fewest(values: Floats | Mask) -> int:
    """How many people a reliable interval needs, for a share or for a mean."""
    return reliability.FEWEST_EVENTS if values.dtype == bool else _FEWEST_FOR_MEAN


def inequality(people: ComparedPeople, reform: Outcomes, keys: IndividualKeys) -> pd.DataFrame:
    """Measures of poverty and inequality in the base and the reform, and their differences."""
    assert keys.income is not None
    incomes = np.array([people.outcomes[keys.income], reform[keys.income]])
    known = ~np.isnan(incomes).any(axis=0)
    if not (count := (known & people.lives.counts).sum()):
        columns = ["measure", "base", "reform", "difference", "difference_se", UNRELIABLE]
        return pd.DataFrame(columns=columns)
    incomes, weights = incomes[:, known], np.array([each[known] for each in people.samples()])
    sides = []
    with np.errstate(all="ignore"):
        shares = weights / weights.sum(axis=1, keepdims=True)
        lines = keys.poverty_line * _quantile(incomes[0], shares, 0.5)[:, None]
        was_poor = incomes[0] < lines
        for income in incomes:
            sides.append(_spread(income, shares, lines, keys.poverty_line))
            sides[-1]["entering_poverty"] = (shares * ((income < lines) & ~was_poor)).sum(axis=1)
            sides[-1]["leaving_poverty"] = (shares * ((income >= lines) & was_poor)).sum(axis=1)
    samples = np.array([list(each.values()) for each in sides]).swapaxes(1, 2)
    before, after = np.where(np.isfinite(samples), samples, np.nan)
    change = after - before
    is_thin = varies(change) & (count < reliability.FEWEST_AMOUNTS)
    return pd.DataFrame(
        {"measure": list(sides[0]), "base": before[0], "reform": after[0]}
        | {"difference": change[0], "difference_se": standard_errors(change)}
        | {UNRELIABLE: is_thin | is_lopsided(change)}
    )


def _quantile(incomes: Floats, shares: Floats, at: float) -> Floats:
    """A quantile of `incomes` in each jackknife sample, whose weights are a row of `shares`."""
    order = np.argsort(incomes)
    quantile_at = partial(quantiles, incomes[order], shares[0, order])
    return resampled_quantile(quantile_at, at, shares @ (incomes <= quantile_at(at)))


def _spread(incomes: Floats, shares: Floats, lines: Floats, of_median: float) -> dict[str, Floats]:
    """The measures of one scenario's distribution of incomes, in each jackknife sample.

    For each sample, `shares` has a row of weights, and `lines` has the base's poverty line.
    `of_median` is the scenario's own poverty line, as a share of its median.
    """
    tenth, median, ninth = (_quantile(incomes, shares, at) for at in (0.1, 0.5, 0.9))
    order = np.argsort(incomes)
    incomes, shares = incomes[order], shares[:, order]
    mean, ranks = shares @ incomes, np.cumsum(shares, axis=1) - shares / 2
    return {
        "mean": mean,
        "median": median,
        "gini": 2 * (shares * ranks) @ incomes / mean - 1,
        "p90_over_p10": ninth / tenth,
        "poverty_rate": (shares * (incomes < lines)).sum(axis=1),
        "poverty_gap": (shares * (1 - incomes / lines).clip(0)).sum(axis=1),
        "relative_poverty_rate": (shares * (incomes < of_median * median[:, None])).sum(axis=1),
    }


def notes(people: ComparedPeople, reforms: dict[str, Outcomes]) -> Iterator[str]:
    """Notes that say who is left out of an outcome, and which equal groups are joined by ties."""
    counts = people.lives.counts
    for outcome, before in people.outcomes.items():
        for name, reform in reforms.items():
            if missing := (counts & np.isnan(reform[outcome] - before)).sum():
                yield (
                    f"{missing:,} of {counts.sum():,} people have no `{outcome}` in the base or in "
                    f"`{name}`, and are left out of it"
                )
    for name, labels in people.groups.items():
        for label in (each for each in labels.texts if re.fullmatch(rf"\d+{TIED}\d+", each)):
            yield f"groups {label} of `{name}` are joined, since many people have the same value"


def one_by_one(people: ComparedPeople, reforms: dict[str, Outcomes]) -> pd.DataFrame:
    """A row for each person, with `OUTCOME` in the base and `OUTCOME_change_SCENARIO`."""
    columns: dict[str, Any] = {"case": people.lives.cases, "weight": people.weights}
    for name, labels in people.groups.items():
        taken = name in columns or name in people.outcomes
        columns[name + "_group" * taken] = np.array(labels.texts)[labels.codes]
    for outcome, before in people.outcomes.items():
        columns[outcome + "_" * (outcome in columns)] = before
        columns |= {f"{outcome}_change_{n}": each[outcome] - before for n, each in reforms.items()}
    return pd.DataFrame(columns)[people.lives.counts].reset_index(drop=True)
