"""The sections of a study's report that compare scenarios with their base."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

import pandas as pd

from ..model.plan.table_plan import MARGIN
from ..report.translations import text
from ..results.reliability import marks_of, with_marks
from ..results.result_table import cells_in
from ..studies.study_page import (
    Part,
    StudyPage,
    change,
    charts,
    figure,
    listing,
    marked,
    note,
    records,
    rounded,
)
from .outcomes import Outcome

WORDING = {key: f"differences.{key}" for key in ("flagF", "keyFlags", "keyHollow", "keyHatched")}
TOO_NOISY = 0.5
"""The standard error, as a share of a difference, above which its interval includes 0."""
_SHARES = ("winners", "losers", "unchanged")
_MEAN = "mean_change"
_SHOWN = ("winners", "losers", "mean_change", "winners_change", "losers_change")


def add_outcomes(page: StudyPage, frame: pd.DataFrame, outcomes: Sequence[Outcome]) -> None:
    """Add the headline listing: each outcome in the base and in each reform, and the change."""
    rows, named = [], {each.name: each for each in outcomes}
    for row in records(frame):
        label, percent = named[row.outcome].label, named[row.outcome].percent
        sides = [rounded(x, row.unpaired_se, percent=percent) for x in (row.base, row.reform)]
        changes = [change(row.difference, row.difference_se, percent=percent)]
        changes += [figure(row.relative, row.relative_se, percent=True)]
        rows.append([label, row.scenario, *sides, *(marked(e, row.unreliable) for e in changes)])
    if rows:
        columns = ["outcome", "scenario", "base", "reform", "difference", "relative"]
        page.sections["headlines"] = [listing(columns, rows), note(text("study.paired"))]


def add_inputs(page: StudyPage, frame: pd.DataFrame) -> None:
    """Add the listing of the inputs in which each scenario differs from the base."""
    rows, notes = [], []
    for each in records(frame[frame["kind"] != "derived"]):
        sides = [each.base, each.reform]
        if each.kind == "module":
            sides = [text("input.present" if side else "input.absent") for side in sides]
        elif each.kind in ("population", "code"):
            sides = ["", text("input.differs")]
        rows.append([each.scenario, text(f"input.{each.kind}"), each.name, *sides])
    for scenario, derived in frame[frame["kind"] == "derived"].groupby("scenario", sort=False):
        notes.append(note(text("study.derived", name=scenario, names=", ".join(derived["name"]))))
    parts = [listing(["scenario", "kind", "name", "base", "reform"], rows)] * bool(rows) + notes
    page.sections.setdefault("inputs", []).extend(parts or [note(text("study.same_inputs"))])


def add_winners(page: StudyPage, winners: pd.DataFrame) -> None:
    """Add the shares of winners and losers: a listing for everyone, and charts by group."""
    rows, everyone = [], winners[winners["group"] == MARGIN]
    for (scenario, outcome), own in everyone.groupby(["scenario", "outcome"], sort=False):
        found = {
            e.measure: figure(e.value, e.se, percent=e.measure in _SHARES) for e in records(own)
        }
        found |= {e.measure: change(e.value, e.se) for e in records(own) if e.measure == _MEAN}
        found = {e.measure: marked(found[e.measure], e.unreliable) for e in records(own)}
        rows.append([scenario, page.words.of("measures", str(outcome)), *map(found.get, _SHOWN)])
    groups = winners[(winners["group"] != MARGIN) & (winners["measure"] != "cases")]
    cards = [_by_group(page, str(name), own) for name, own in groups.groupby("group", sort=False)]
    count = int(everyone.loc[everyone["measure"] == "cases", "value"].max())
    page.sections["individuals"] = [
        note(text("study.individuals", cases=count)),
        listing(["scenario", "outcome", *_SHOWN], rows),
        charts(cards),
    ]


def _by_group(page: StudyPage, group: str, own: pd.DataFrame) -> Part:
    along, several = f"{group}_" if group in own else group, own["scenario"].nunique() > 1
    frame = own.drop(columns=["group", *["scenario"] * (not several)])
    keys = {"kind": "bars", "along": along, "measure": "mean_change"}
    keys |= {"series": "scenario"} if several else {}
    at = {"outcome": own["outcome"].iloc[0]}
    card = page.card("winners", frame.rename(columns={"level": along}), {**keys, "at": at})
    *_, outcomes, _, measures = card["dimensions"]
    outcomes["labels"] = [page.words.of("measures", each) for each in outcomes["keys"]]
    return card | {
        "name": f"winners_by_{group}",
        "title": text("study.by_group", group=page.words.of("states", group)),
        "about": page.title,
        "percent": [each in _SHARES for each in measures["keys"]],
    }


def add_inequality(page: StudyPage, frame: pd.DataFrame, income: str) -> None:
    """Add the listing of poverty and inequality in the outcome `income`."""
    rows = []
    for each in records(frame):
        percent = "poverty" in each.measure
        sides = [rounded(x, each.difference_se, percent=percent) for x in (each.base, each.reform)]
        difference = change(each.difference, each.difference_se, percent=percent)
        rows.append(
            [
                each.scenario,
                text(f"inequality.{each.measure}"),
                *sides,
                marked(difference, each.unreliable),
            ]
        )
    page.sections["individuals"] += [
        note(text("study.inequality", income=page.words.of("measures", income))),
        listing(["scenario", "measure", "base", "reform", "difference"], rows),
    ]


def add_differences(page: StudyPage, tables: Mapping[str, pd.DataFrame], *, several: bool) -> None:
    """Add a chart of each table's differences, and a note that names the unchanged tables.

    `several` says whether there is more than one reform.
    """
    cards, same = [], []
    for name, frame in tables.items():
        if frame["base"].equals(frame["reform"]):
            same.append(name)
            continue
        tidy = cells_in(frame, *["scenario"] * (not several))
        tidy = tidy.assign(value=frame["difference"], se=frame["difference_se"])
        tidy = with_marks(tidy, marks_of(frame))
        card = page.card(name, tidy, page.usual_keys(name), base=frame["base"])
        cards.append(page.of_differences(card))
    page.add_tables(cards, text("study.differences"))
    if same:
        page.sections["results"].append(note(text("study.unchanged", names=", ".join(same))))
