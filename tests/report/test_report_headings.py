"""What a run's report says of the run: its title, its differences, its errors and its files."""

import json
import shutil

import pytest
from cohorts import cohort
from screens import MARKUP, assert_fits_its_width, open_everything, rows_of
from support import ROOT, cli, write

import eventsim
from eventsim._internal.report import titles
from eventsim._internal.scenario.differences import description_of

pytestmark = pytest.mark.slow
SMALL = {"cases": 40, "engine": "python"}
BASE = """
description: The usual rates.
modules: {add: ["cohorts:Cohort"]}
end: 90
parameters: {cohort.rate: 0.04, cohort.price: 10, cohort.tax: 0.1, cohort.grant: 1}
"""


def test_the_title_shows_a_change_that_the_description_leaves_out(folder, visit):
    change = ("--set", "fertility.baseline.scale=0.5")
    cli("run", "riskpaths", "--cases", 40, "--engine", "python", *change, "--out", "run")
    page = visit("run/report.html")
    assert page.inner_text("h1") == "riskpaths with fertility.baseline (scale: 0.5)"
    assert "Before these changes: RiskPaths with" in page.inner_text("header")
    page.click("#language")
    assert page.inner_text("h1") == "riskpaths avec fertility.baseline (scale: 0.5)"
    eventsim.browse("run", cases=1).save("lives.html")
    assert "With fertility.baseline (scale: 0.5)" in visit("lives.html").inner_text("header")


@pytest.mark.parametrize(
    ("own", "options", "title"),
    [
        ("seed: 2", {"track": 1}, "The usual rates"),
        ("parameters: {cohort.tax: 0.1}", {}, "The usual rates"),
        ("parameters: {cohort.tax: 0.2}", {}, "own with cohort.tax (0.2)"),
        ("description: More tax.\nparameters: {cohort.tax: 0.2}", {}, "More tax"),
        ("description: More tax.\nparameters: {cohort.tax: 0.2}", {"end": 50}, "own with end (50)"),
    ],
)
def test_a_description_is_the_title_only_while_it_is_true(own, options, title, folder, visit):
    write("base.yaml", BASE)
    eventsim.run(write("own.yaml", f"extends: base.yaml\n{own}"), set=options, out="run", **SMALL)
    assert visit("run/report.html").inner_text("h1") == title


def test_differences_are_net_changes_from_the_file_that_is_extended(folder, visit):
    write("first.yaml", BASE)
    changes = "{cohort.price: 20, cohort.rate: {scale: 2}, cohort.utility: 0.7}"
    write("base.yaml", f"extends: first.yaml\nparameters: {changes}")
    changes = "{cohort.price: 30, cohort.rate: {scale: 0.9}, cohort.tax: 0.3, cohort.grant: 1}"
    write("own.yaml", f"extends: base.yaml\nparameters: {changes}")
    eventsim.run("own.yaml", set={"cohort.tax": 0.5}, out="run", **SMALL)
    assert rows_of(visit("run/report.html"), "differences") == [
        ["cohort.rate", "0.04; scale: 2", "scale: 0.9", "own.yaml"],
        ["cohort.price", "20", "30", "own.yaml"],
        ["cohort.tax", "0.1", "0.5", "an option"],
    ]


def test_an_option_that_undoes_or_adds_to_a_change(folder, visit):
    write("base.yaml", BASE)
    write("own.yaml", "extends: base.yaml\nparameters: {cohort.price: 30, cohort.tax: 0.3}")
    options = {"cohort.price": 10, "cohort.tax.scale": 2}
    eventsim.run("own.yaml", set=options, out="run", **SMALL)
    [row] = rows_of(visit("run/report.html"), "differences")
    assert row[:3] == ["cohort.tax", "0.1", "0.3; scale: 2"]


def test_what_a_first_pass_settles_is_no_change(folder, monkeypatch):
    monkeypatch.syspath_prepend(ROOT / "tests" / "execution")
    keys = {"description": "Poverty.", "modules": {"add": ["test_first_pass:Incomes"]}}
    eventsim.run(keys, out="run", **SMALL)
    record = eventsim.open_run("run")._record
    assert record.info["first_pass"]
    assert description_of(record.scenario) == "Poverty."


def test_an_older_dictionary_loses_its_bases_settings_and_gains_a_true_title():
    files = {"a.price": "base.yaml", "a.tax": "own.yaml", "a.rate": ""}
    rows = [{"key": key, "before": "1", "after": "2", "file": file} for key, file in files.items()]
    older = {"description": "Usual.", "display": {}, "extends": ["base.yaml"], "differences": rows}
    assert titles.own_differences("own", older) == rows[1:]
    assert titles.heading("own", older)["title"][0] == "own with a.rate (2)"


def test_stored_runs_still_give_a_report(folder, visit):
    stored = sorted((ROOT / "tests/stored/version_1").rglob("run.json"))
    assert stored
    for number, info in enumerate(stored):
        eventsim.report(shutil.copytree(info.parent, f"run{number}")).save(f"{number}.html")
        page = visit(f"{number}.html")
        assert page.inner_text("h1")
        assert page.locator("#results").count() == 1
        assert page.locator("#readings").count() == 0


@pytest.mark.parametrize(
    ("cases", "errors"),
    [
        (3, ["error unknown", "error unknown", "error unknown"]),
        (20, ["±", "error unknown", "error unknown"]),
        (64, ["±", "error unknown", "no simulation noise seen"]),
    ],
)
def test_a_few_cases_that_agree_do_not_show_that_there_is_no_noise(cases, errors, folder, visit):
    headlines = {name: {"table": "lives", "measure": name} for name in ("years", "cost")}
    headlines["people"] = {"table": "by_sex", "measure": "people"}
    scenario = cohort({"display": {"headlines": headlines}})
    eventsim.run(scenario, cases=cases, engine="python", out="run")
    page = visit("run/report.html")
    shown = page.locator(".headline > span").all_inner_texts()
    assert [each[: len(start)] for each, start in zip(shown, errors, strict=True)] == errors
    assert ("too few cases" in page.inner_text("header")) == (cases == 3)


def test_the_record_of_how_each_file_was_read(folder, visit):
    full = {
        "file": MARKUP,
        "read_for": "cohort.rate",
        "format": "CSV, with semicolons",
        "columns": [
            {"name": MARKUP, "role": "the dimension sex", "unit": ""},
            {"name": "taux", "role": "the values", "unit": "per 1,000"},
        ],
        "dimensions": ["sex", "age"],
        "labels": [{"dimension": "sex", "in_file": "F", "read_as": "female", "how": MARKUP}],
        "left_out": [f"The column {MARKUP}"],
        "notes": ["The last age is open."],
    }
    bare = dict.fromkeys(full, ()) | {"read_for": "cohort.tax", "format": "Stata"}
    others = [bare | {"file": str(folder / f"{n}.dta")} for n in range(99)]
    eventsim.run(cohort(), out="run", **SMALL)
    info = json.loads((folder / "run/run.json").read_bytes())
    write("run/run.json", json.dumps(info | {"readings": [full, *others]}))
    eventsim.report("run").save("report.html")
    page = visit("report.html", width=390)
    assert page.inner_text("#readings h2") == "How the files were read"
    page.click("text=100 files")
    page.locator("#readings .row summary").first.click()
    page.wait_for_selector("#readings td")
    assert page.locator("#readings .row b").all_inner_texts()[:2] == [MARKUP, "0.dta"]
    assert page.locator("#readings .omits").count() == 1
    assert rows_of(page, "readings") == [
        [MARKUP, "the dimension sex", ""],
        ["taux", "the values", "per 1,000"],
        ["sex", "F", "female", MARKUP],
    ]
    items = page.locator("#readings li").all_inner_texts()
    assert items == [*full["left_out"], *full["notes"]]
    assert all(each in page.inner_text("#readings") for each in (full["format"], "sex, age"))
    assert page.locator("#page img, #page script, #page a").count() == 0
    assert_fits_its_width(page)
    page.click("#language")
    open_everything(page)
    assert page.inner_text("#readings h2") == "Comment les fichiers ont été lus"
    assert page.locator("#readings .row").last.locator("h4").all_inner_texts() == ["Format"]
