"""The cost-effectiveness section of a study's report."""

from __future__ import annotations

import math
from typing import Any

import pandas as pd

from ..report.translations import Pair, joined, text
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
from .economics import EFFICIENT, SAME

_EXTRAS = ("extra_cost", "extra_effect", "net_benefit")
_MOST_POINTS = 2000


def status_of(status: str, against: str) -> Pair:
    """The words for a scenario's status, which name the scenario that it is set `against`."""
    if status == SAME:
        return text("status.same", name=against)
    rival = text("study.against", name=against) if against else ""
    return joined([text(f"status.{status.split()[0]}"), rival])


def _with_spread(row: Any, name: str, *, judged: bool = False) -> Part:
    """The figure in a row's column `name`, with its percentiles or standard error.

    A `judged` figure is a difference from the base, and says so if it is within noise.
    """
    value = getattr(row, name)
    if hasattr(row, f"{name}_p5"):
        return between(value, getattr(row, f"{name}_p5"), getattr(row, f"{name}_p95"))
    error = getattr(row, f"{name}_se", math.nan)
    if not math.isfinite(error):
        return rounded(value, abs(value) / 50)
    part = change(value, error) if judged else figure(value, error)
    return marked(part, judged and getattr(row, "unreliable", False))


def add_economics(page: StudyPage, frame: pd.DataFrame, threshold: float) -> None:
    """Add the listing of costs, effects and ratios, and the cost-effectiveness plane."""
    rows, scenarios = list[list[Any]](), []
    for each in records(frame):
        cost, effect, benefit = (_with_spread(each, name, judged=bool(rows)) for name in _EXTRAS)
        levels = [rounded(x, abs(x) / 500) for x in (each.cost, each.effect)]
        has_ratio = each.against and each.status != SAME
        ending = [
            _with_spread(each, "ratio") if has_ratio else "",
            status_of(each.status, each.against),
        ]
        rows.append([each.scenario, *levels, cost, effect, benefit, *ending])
        cloud: dict[str, list[float]] = {"costs": [], "effects": []}
        scenarios.append({"name": each.scenario, "cost": cost, "effect": effect, **cloud})
    plane = {
        "kind": "plane",
        "title": text("study.plane"),
        "note": text("study.plane_of_one"),
        "threshold": threshold,
        "scenarios": scenarios,
        "frontier": frame[frame["status"] == EFFICIENT].sort_values("cost").index.tolist(),
    }
    page.sections["economics"] = [
        note(text("study.economics", threshold=threshold)),
        listing(["scenario", "cost", "effect", *_EXTRAS, "ratio", "status"], rows),
        charts([plane]),
    ]


def add_sets(page: StudyPage, points: pd.DataFrame, curves: pd.DataFrame) -> None:
    """Add each set's point to the plane, and the acceptability curves, after `add_economics`."""
    *_, drawn = parts = page.sections["economics"]
    [plane] = drawn["items"]
    plane["note"] = text("study.plane_of_sets")
    for each in plane["scenarios"][1:]:
        own = points[points["scenario"] == each["name"]][:_MOST_POINTS]
        each |= {"costs": own["extra_cost"].tolist(), "effects": own["extra_effect"].tolist()}
    chances = curves["probability"]
    errors = (chances * (1 - chances) / points["set"].max()) ** 0.5
    labels = [f"{each:.10g}" for each in curves["threshold"]]
    frame = curves[["scenario"]].assign(threshold=labels, measure="best", value=chances, se=errors)
    ends = {"low": (chances - 2 * errors).clip(0, 1), "high": (chances + 2 * errors).clip(0, 1)}
    card = page.card("acceptability", frame, {"along": "threshold", "series": "scenario"}, **ends)
    titles = {"title": text("study.curves"), "note": text("study.curves_note")}
    drawn["items"].append(card | titles | {"percent": [True], "interval": text("keyBand")})
    parts.insert(-1, note(text("study.economics_of_sets")))
