"""What a study says of its scenarios, and of what it lacks."""

import shutil

import pytest
from cohorts import cohort
from screens import MARKUP
from support import ROOT, write

import eventsim

SMALL = {"cases": 12, "engine": "python"}


def test_a_comparison_describes_each_scenario_truly(folder, visit):
    write("reform.yaml", f"extends: riskpaths\ndescription: '{MARKUP}'")
    inherits = {"extends": "riskpaths", "parameters": {"fertility.baseline": {"scale": 0.5}}}
    names = ["usual", "own", "fewer"]
    study = eventsim.compare(
        "riskpaths", "reform.yaml", inherits, names=names, out="out", cases=3, engine="python"
    )
    header = visit("out/report.html").inner_text("header")
    assert f"own: {MARKUP}" in header
    assert "fewer: With fertility.baseline (scale: 0.5); otherwise: RiskPaths" in header
    assert "too few cases" in header
    assert "0 (the same)" in repr(study)


def test_a_stored_scenario_is_described_with_its_changes(folder):
    described = cohort({"description": "The usual rates."})
    eventsim.run(described, set={"cohort.tax": 0.5}, out="run", **SMALL)
    again = eventsim.run("run/scenario.yaml", engine="python")
    assert "With cohort.tax (0.5); otherwise: The usual rates" in eventsim.report(again).html


def test_the_terminal_gives_a_difference_between_percentages_in_points():
    keys = {"display": {"percentages": ["income"]}}
    arms = cohort(keys, tax=1), cohort(keys, tax=1, grant=0.25)
    assert " 25 pt" in repr(eventsim.compare(*arms, outcomes=["lives.income"], **SMALL))


@pytest.mark.parametrize("second", ["example.yaml", "treatment_prevention.yaml"])
def test_one_scenario_is_told_that_cost_effectiveness_needs_a_second(second, folder, visit):
    for example in (ROOT / "docs/examples").glob("treatment*.yaml"):
        shutil.copy(example, folder)
    alone = eventsim.uncertainty("treatment.yaml", sets=2, out="alone", **SMALL)
    page = visit("alone/report.html")
    for text in (repr(alone), page.inner_text("#economics")):
        assert "Cost-effectiveness needs a second scenario" in text
    write("example.yaml", page.inner_text("#economics pre"))
    both = eventsim.uncertainty("treatment.yaml", second, sets=2, **SMALL)
    assert both["cost_effectiveness"]["extra_effect"][1] > 0
    assert "needs a second" not in repr(both)
