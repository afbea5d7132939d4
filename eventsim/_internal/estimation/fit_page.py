"""The sections of the report of `fit`."""

from __future__ import annotations

import math
from collections.abc import Mapping
from typing import Any

import pandas as pd

from ..report.translations import text
from ..results.result_table import cells_in
from ..studies.study_page import (
    Part,
    StudyPage,
    between,
    charts,
    figure,
    listing,
    note,
    records,
    rounded,
)

_LARGEST_EXPONENT = 20
_SOURCES = ("simulated", "aalen_johansen")


def add_estimates(page: StudyPage, transitions: pd.DataFrame, coefficients: pd.DataFrame) -> None:
    """Add the listings of the transitions and of their coefficients."""
    rows = []
    for each in records(transitions):
        sizes = [rounded(each.years_at_risk, 1), rounded(each.log_likelihood, 0.1)]
        rows.append([each.transition, each.model, each.clock, figure(each.events), *sizes])
    columns = ["transition", "model", "clock", "events", "years_at_risk", "log_likelihood"]
    page.sections["transitions"] = [listing(columns, rows)]
    rows = [[e.transition, e.term, figure(e.value, e.se), _exp(e)] for e in records(coefficients)]
    if rows:
        estimates = listing(["transition", "term", "estimate", "exponential"], rows)
        page.sections["coefficients"] = [estimates, note(text("study.coefficients"))]


def _exp(row: Any) -> Part | str:
    """A coefficient's exponential with its 95% interval, or a blank if it would be extreme."""
    if abs(row.value) + row.se > _LARGEST_EXPONENT:
        return ""
    return between(*(math.exp(each) for each in (row.value, row.lower95, row.upper95)))


def add_diagnostic(page: StudyPage, curves: Mapping[str, pd.DataFrame], gaps: pd.DataFrame) -> None:
    """Add the simulated and Aalen-Johansen curves, and a listing of their largest gaps."""
    rows = []
    for row in records(gaps):
        name = page.words.level(row.transition, "transition")[0]
        simulated = rounded(row.simulated, row.aalen_johansen_se, percent=True)
        observed = figure(row.aalen_johansen, row.aalen_johansen_se, percent=True)
        rows.append([name, figure(row.years), simulated, observed])
    page.sections["diagnostic"] = [
        note(text("study.diagnostic")),
        charts(_card(page, name, curves[name]) for name in sorted(curves)),
        listing(["transition", "largest_gap", *_SOURCES], rows),
    ]


def add_visits(page: StudyPage, visits: pd.DataFrame, occupancy: pd.DataFrame) -> None:
    """Add the diagnostic for visits: the states observed and expected, and the occupancy chart."""
    rows = [[*e[:2], rounded(e.observed, 1), rounded(e.expected, 1)] for e in records(visits)]
    page.sections["diagnostic"] = [
        note(text("study.expected")),
        listing(list(visits.columns), rows),
        note(text("study.visits")),
        charts([_card(page, "occupancy", occupancy)]),
    ]


def add_reading(page: StudyPage, lines: list[str]) -> None:
    """Add the section that says how the file was understood."""
    page.sections["readings"] = [note(each.replace("`", "")) for each in lines]


def _card(page: StudyPage, name: str, frame: pd.DataFrame) -> Part:
    cells = cells_in(frame).assign(years=[f"{each:g}" for each in frame["years"]])
    sides = {each: cells.assign(value=frame[each], se=frame[f"{each}_se"]) for each in _SOURCES}
    both = pd.concat(sides, names=["source"]).reset_index(0)
    card = page.card(name, both, {"along": "years", "series": "source"})
    return card | {"title": text(f"study.{name}"), "percent": [True]}
