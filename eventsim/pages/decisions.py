"""The sections of a study's page about inputs, individuals and cost-effectiveness."""

from __future__ import annotations

import math
from typing import Any

import pandas as pd

from ..calibration.matching import MARGIN
from ..evaluation.economics import EFFICIENT
from .study import Part, StudyPage, charts, figure, joined, listing, note, text

_SHARES = ("winners", "losers", "unchanged")
_MOST_POINTS = 2000


def records(frame: pd.DataFrame) -> list[Any]:
    return list(frame.itertuples(index=False))


def inputs_section(frame: pd.DataFrame) -> list[Part]:
    rows, parts = [], []
    for each in records(frame[frame["kind"] != "derived"]):
        sides = [each.base, each.reform]
        if each.kind == "module":
            sides = [text("input.present" if side else "input.absent") for side in sides]
        elif each.kind in ("population", "code"):
            sides = ["", text("input.differs")]
        rows.append([each.scenario, text(f"input.{each.kind}"), each.name, *sides])
    for scenario, derived in frame[frame["kind"] == "derived"].groupby("scenario", sort=False):
        parts.append(note(text("study.derived", name=scenario, names=", ".join(derived["name"]))))
    if not rows:
        return parts or [note(text("study.same_inputs"))]
    return [listing(["scenario", "kind", "name", "base", "reform"], rows), *parts]


def individuals_section(
    page: StudyPage, winners: pd.DataFrame, inequality: pd.DataFrame | None, income: str | None
) -> list[Part]:
    words, rows, cards = page.words, [], []
    everyone = winners[winners["group"] == MARGIN]
    for (scenario, outcome), own in everyone.groupby(["scenario", "outcome"], sort=False):
        found = {
            e.measure: figure(e.value, e.se, percent=e.measure in _SHARES) for e in records(own)
        }
        shown = ("winners", "losers", "mean_change", "winners_change", "losers_change")
        rows.append(
            [scenario, words.of("measures", str(outcome)), *(found[each] for each in shown)]
        )
    for group, own in winners[winners["group"] != MARGIN].groupby("group", sort=False):
        frame = own[own["measure"] != "cases"].rename(columns={"level": f"{group}_"})
        frame = frame.drop(columns="group").rename(
            columns=lambda n: n.removesuffix("_") if n.removesuffix("_") not in winners else n
        )
        several = [name for name in ("scenario", "outcome") if frame[name].nunique() > 1]
        frame = frame.drop(columns=["scenario"] * ("scenario" not in several))
        along = frame.columns[-4]
        keys = {"kind": "bars", "along": along, "measure": "mean_change"}
        keys |= {"series": "scenario"} if "scenario" in several else {}
        card = page.card("winners", frame, keys | {"at": {"outcome": own["outcome"].iloc[0]}})
        card["percent"] = [each in _SHARES for each in card["dimensions"][-1]["keys"]]
        card["dimensions"][-4 + 1]["labels"] = [
            words.of("measures", e) for e in card["dimensions"][-3]["keys"]
        ]
        title = text("study.by_group", group=words.of("states", str(group)))
        cards.append(card | {"name": f"winners_by_{group}", "title": title})
    count = int(everyone.loc[everyone["measure"] == "cases", "value"].max())
    columns = [
        "scenario",
        "outcome",
        "winners",
        "losers",
        "mean_change",
        "winners_change",
        "losers_change",
    ]
    parts = [note(text("study.individuals", cases=count)), listing(columns, rows), charts(cards)]
    if inequality is None or income is None or inequality.empty:
        return parts
    rows = [
        [
            each.scenario,
            text(f"inequality.{each.measure}"),
            *(
                figure(x, each.se, percent="pov" in each.measure, bare=1)
                for x in (each.base, each.reform)
            ),
            figure(each.difference, each.se, percent="pov" in each.measure),
        ]
        for each in records(inequality)
    ]
    about = note(text("study.inequality", income=words.of("measures", income)))
    return [*parts, about, listing(["scenario", "measure", "base", "reform", "difference"], rows)]


def _with_spread(row: Any, name: str) -> Part:
    value = getattr(row, name)
    if hasattr(row, f"{name}_p5"):
        low, high = getattr(row, f"{name}_p5"), getattr(row, f"{name}_p95")
        return figure(value, (high - low) / 4, low=low, high=high)
    return figure(value, getattr(row, f"{name}_se", math.nan))


def economics_section(
    page: StudyPage,
    frame: pd.DataFrame,
    threshold: float,
    sets: tuple[pd.DataFrame, pd.DataFrame] | None = None,
) -> list[Part]:
    """`sets` are the plane's points and the acceptability curves."""
    extras, rows, scenarios = ("extra_cost", "extra_effect", "net_benefit"), [], []
    for each in records(frame):
        spreads = [_with_spread(each, name) for name in extras]
        levels = [figure(x, abs(x) / 500, bare=1) for x in (each.cost, each.effect)]
        ratio = (
            _with_spread(each, "ratio")
            if not sets
            else figure(each.ratio, abs(each.ratio) / 50, bare=1)
        )
        status = text(f"status.{each.status.split()[0]}")
        status = (
            joined([status, text("study.against", name=each.against)]) if each.against else status
        )
        rows.append([each.scenario, *levels, *spreads, ratio if each.against else "", status])
        points = sets[0][sets[0]["scenario"] == each.scenario][:_MOST_POINTS] if sets else None
        clouds = {
            key: [] if points is None or not scenarios else points[name].tolist()
            for key, name in (("costs", "extra_cost"), ("effects", "extra_effect"))
        }
        scenarios.append(
            {"name": each.scenario, "cost": spreads[0], "effect": spreads[1], **clouds}
        )
    efficient = frame.reset_index(drop=True).query(f"status == '{EFFICIENT}'").sort_values("cost")
    plane = {"kind": "plane", "title": text("study.plane"), "threshold": threshold}
    plane |= {"scenarios": scenarios, "frontier": efficient.index.tolist()}
    items = [plane | {"note": text("study.plane_of_sets" if sets else "study.plane_of_one")}]
    if sets:
        items.append(_curves(page, sets[1], len(sets[0]) // len(frame)))
    return [
        note(text("study.economics", threshold=threshold)),
        listing(["scenario", "cost", "effect", *extras, "ratio", "status"], rows),
        charts(items),
    ]


def _curves(page: StudyPage, curves: pd.DataFrame, sets: int) -> Part:
    chances = curves["probability"]
    errors = (chances * (1 - chances) / sets) ** 0.5
    labels = [f"{each:.10g}" for each in curves["threshold"]]
    frame = curves[["scenario"]].assign(threshold=labels, measure="best", value=chances, se=errors)
    ends = {"low": (chances - 2 * errors).clip(0, 1), "high": (chances + 2 * errors).clip(0, 1)}
    card = page.card("acceptability", frame, {"along": "threshold", "series": "scenario"}, **ends)
    card["dimensions"][1]["positions"] = curves["threshold"].unique().tolist()
    titles = {"title": text("study.curves"), "note": text("study.curves_note")}
    return card | titles | {"percent": [True], "interval": text("keyBand")}
