"""Intervals hold the exact answer 95% of the time, or are marked as unreliable."""

import pandas as pd
import pytest
from intervals import Payer, trials
from support import cli, write

import eventsim
from eventsim import *

COUNT = 600
MARGIN = 3 * (0.95 * 0.05 / COUNT) ** 0.5


@pytest.mark.parametrize(
    ("measure", "events"), [("median", 100), ("p99", 2500), ("mean", 2500), ("count", 100)]
)
def test_intervals_cover_and_are_seldom_marked(measure, events):
    held, marked = trials(measure, events, count=COUNT)
    assert abs(held.mean() - 0.95) < MARGIN
    assert marked.mean() < 0.1


@pytest.mark.parametrize(
    ("measure", "events"), [("mean", 30), ("mean", 200), ("count", 5), ("p99", 250), ("gini", 100)]
)
def test_intervals_that_cover_too_seldom_are_marked(measure, events):
    held, marked = trials(measure, events, count=200)
    assert (held | marked).mean() > 0.98 and marked.mean() > 0.9


class Bills(Module):
    price = Number()

    @starts
    def bill(self, p: Payer) -> None:
        p.cost = self.price * draw.lognormal(0.0, 1.0)

    @event(fatal=True)
    def death(self, p: Payer) -> Wait:
        return constant(0.1)

    bills = Table(
        rare=Mean(Events(EXIT, value=Payer.cost, where=lambda p: p.case % 100 == 0)),
        common=Mean(Events(EXIT, value=Payer.cost)),
        net=Events(EXIT, value=lambda p: p.age - 10),
        people=Events(EXIT),
    )


BASE = {"modules": {"add": [Bills]}, "cases": 3000, "parameters": {"bills.price": 1}}
MARKS = [True, False, False, False]


def test_marks_reach_python_and_exports(folder):
    results = eventsim.run(BASE, out="run", engine="python")
    stored = eventsim.open_run("run")
    assert list(stored["bills"]) == list(results["bills"]) == ["measure", "value", "se"]
    for kind, out in {"csv": "a.csv", "parquet": "a.parquet", "xlsx": "a.xlsx"}.items():
        eventsim.export(stored, kind, out)
    frames = [results.marked("bills"), stored.marked("bills")]
    frames += [pd.read_csv("a.csv"), pd.read_parquet("a.parquet"), pd.read_excel("a.xlsx", "bills")]
    for frame in frames:
        assert list(frame) == ["measure", "value", "se", "unreliable"]
        assert list(frame["unreliable"]) == MARKS


def test_a_difference_is_marked_like_its_sides():
    reform = BASE | {"parameters": {"bills.price": 2}}
    study = eventsim.compare(BASE, reform, engine="python", set={"individuals.cases": 0})
    assert (
        list(study.tables["bills"]["unreliable"]) == list(study["outcomes"]["unreliable"]) == MARKS
    )


def test_the_terminal_marks_a_figure(folder):
    write(
        "few.yaml",
        """
        extends: cohort
        cases: 3000
        tables:
          few: {measures: {young: {of: exit, value: age, where: {age: 1-39}}, all: exposure}}
        """,
    )
    lines = {e.split()[0]: e for e in cli("run", "few.yaml", "--out", "run").splitlines() if e}
    assert "unreliable" in lines["young"] and "unreliable" not in lines["all"]


def test_pages_mark_a_figure(folder, visit):
    page = visit(eventsim.report(eventsim.run(BASE, engine="python")).save("run.html"))
    flags = [each.locator("abbr").all_inner_texts() for each in page.locator(".headline").all()]
    assert ["U" in each for each in flags] == MARKS
    reform = BASE | {"parameters": {"bills.price": 2}}
    study = eventsim.compare(BASE, reform, engine="python", set={"individuals.cases": 0})
    rows = visit(study.report.save("study.html")).locator("table.listing").first.locator("tbody tr")
    assert ["interval unreliable" in each for each in rows.all_inner_texts()] == MARKS
    assert str(study).count("(unreliable)") == 1
