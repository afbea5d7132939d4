"""The sections of the reports of `uncertainty`, `sensitivity` and `grid`.

`several` says whether a study has more than one scenario, and `keys` are what a grid is over.
"""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from ..comparison.economics_page import status_of
from ..comparison.outcomes import Outcome
from ..report.translations import Pair, joined, text
from ..results.reliability import marks_of, with_marks
from ..results.result_table import cells_in
from ..studies.study_page import (
    Part,
    StudyPage,
    between,
    change,
    charts,
    figure,
    listing,
    marked,
    note,
    records,
    rounded,
)

WORDING = {key: f"percentiles.{key}" for key in ("keyBand", "keyWhiskers")}
_VARIANCES = ("parameter_variance", "sample_variance", "monte_carlo_variance")
_MOST_BARS, _MOST_ROWS = 15, 3


def _less(scenario: str, base: str) -> str:
    return scenario if scenario == base else f"{scenario} - {base}"


def add_spreads(
    page: StudyPage, frame: pd.DataFrame, outcomes: Sequence[Outcome], base: str
) -> None:
    """Add the listing of the spread of the base's outcomes, and of the others' differences."""
    rows, named = [], {each.name: each for each in outcomes}
    for row in records(frame[(frame["quantity"] == "value") == (frame["scenario"] == base)]):
        each, variances = named[row.outcome], np.array([getattr(row, n) for n in _VARIANCES])
        shares = variances / (np.nansum(variances) or np.nan)
        split = [rounded(share, 0.05, percent=True) for share in shares]
        mean = between(row.mean, row.p5, row.p95, percent=each.percent)
        mean["points"] = each.percent and row.scenario != base
        rows.append([each.label, _less(row.scenario, base), mean, *split])
    if rows:
        columns = ["outcome", "scenario", "spread", *_VARIANCES]
        page.sections["headlines"] = [listing(columns, rows), note(text("study.percentiles"))]


def add_means(page: StudyPage, tables: Mapping[str, pd.DataFrame], *, several: bool) -> None:
    """Add a chart of each table's means, with intervals from the 5th to the 95th percentile."""
    cards = []
    for name, frame in tables.items():
        tidy = cells_in(frame, *["scenario", "quantity"] * (not several))
        tidy = tidy.assign(value=frame["mean"], se=(frame["p95"] - frame["p5"]) / 4)
        keys = page.usual_keys(name)
        if (frame["quantity"] == "difference").any():
            keys |= {"at": {**keys.get("at", {}), "quantity": "difference"}, "series": "scenario"}
        card = page.card(name, tidy, keys, low=frame["p5"], high=frame["p95"])
        cards.append(page.of_differences(card, ("quantity", "difference")) if several else card)
    page.add_tables(cards, text("study.means"))


def add_tornadoes(
    page: StudyPage, frame: pd.DataFrame, kinds: Mapping[str, tuple[Pair, bool]], base: str
) -> None:
    """Add a tornado chart for each outcome that moves, and a listing of its largest factors.

    `kinds` has each outcome's label, and whether it is a percentage.
    """
    items, rows = [], []
    for _, own in frame[frame["swing"] > 0].groupby(["scenario", "outcome"], sort=False):
        first, *_ = found = records(own)
        label, percent = kinds[first.outcome]
        title = joined([label, _less(first.scenario, base) * (first.scenario != base)])
        points = percent and first.scenario != base
        factors = [_factor(each, percent=percent, points=points) for each in found[:_MOST_BARS]]
        central = rounded(first.central, max(first.low_se, first.high_se), percent=percent)
        central["points"] = points
        rows += [[title, e["name"], central, e["low"], e["high"]] for e in factors[:_MOST_ROWS]]
        about = text("study.largest", count=_MOST_BARS) if len(own) > _MOST_BARS else joined([])
        chart = {"kind": "tornado", "central": first.central, "factors": factors}
        chart |= {"percent": percent, "points": points, "isDifference": first.scenario != base}
        items.append(chart | {"title": title, "note": about})
    columns = ["outcome", "factor", "central", "low", "high"]
    parts = [note(text("study.tornado")), charts(items), listing(columns, rows)]
    page.sections["results"] = parts if items else [note(text("study.no_swing"))]


def _factor(row: Any, *, percent: bool, points: bool) -> Part:
    found: Part = {"name": re.sub(r"(\d\.\d\d)\d+", r"\1", row.factor)}
    for side in ("low", "high"):
        value, error, setting = (getattr(row, side + each) for each in ("", "_se", "_setting"))
        found[side] = figure(value, error, percent=percent) | {"setting": setting, "points": points}
    return found


def add_grid_outcomes(
    page: StudyPage, frame: pd.DataFrame, outcomes: Sequence[Outcome], keys: Sequence[str]
) -> None:
    """Add the listing of each outcome at each point of a grid."""
    rows, several = [], "difference" in frame
    for each in outcomes:
        for row in frame[frame["outcome"] == each.name].to_dict("records"):
            figures = [figure(row["value"], row["se"], percent=each.percent)]
            if several:
                figures += [change(row["difference"], row["difference_se"], percent=each.percent)]
            figures = [marked(own, row["unreliable"]) for own in figures]
            rows.append([*map(row.get, keys), each.label, row["scenario"], *figures])
    if rows:
        columns = ["outcome", "scenario", "value", *["difference"] * several]
        page.sections["headlines"] = [_over(keys, listing(columns, rows))]


def add_grid_economics(page: StudyPage, frame: pd.DataFrame, keys: Sequence[str]) -> None:
    """Add the listing of net benefits and incremental ratios at each point of a grid."""
    rows = [
        [
            *map(row.get, (*keys, "scenario")),
            figure(row["net_benefit"], row["net_benefit_se"]),
            figure(row["ratio"], row["ratio_se"]),
            status_of(row["status"], row["against"]),
        ]
        for row in frame.to_dict("records")
    ]
    columns = ["scenario", "net_benefit", "ratio", "status"]
    page.sections["economics"] = [_over(keys, listing(columns, rows))]


def _over(keys: Sequence[str], part: Part) -> Part:
    """The listing `part`, with a heading for each of the grid's keys before its own headings."""
    return part | {"columns": [*(joined([key]) for key in keys), *part["columns"]]}


def add_grid_tables(
    page: StudyPage, tables: Mapping[str, pd.DataFrame], keys: Sequence[str], *, several: bool
) -> None:
    """Add a chart of each table, in which the grid's keys are further dimensions."""
    cards = []
    for name, frame in tables.items():
        tidy = cells_in(frame, *["scenario"] * (not several)).assign(value=frame["value"])
        tidy = with_marks(tidy.assign(se=frame["se"]), marks_of(frame))
        card = page.card(name, tidy, page.usual_keys(name))
        for dimension, key in zip(card["dimensions"], keys, strict=False):
            dimension |= {"title": joined([key]), "labels": [[e] * 2 for e in dimension["keys"]]}
        cards.append(card)
    page.add_tables(cards, text("study.grid_note"))
