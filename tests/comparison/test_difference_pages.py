"""A study's page never lets a difference pass for a level, or noise for an effect."""

import pytest
from cohorts import ECONOMICS, cohort, row
from screens import open_everything, rows_of, saved_text

import eventsim

pytestmark = pytest.mark.slow
SURVIVORS = {"of": "exit", "where": {"age": "20+"}, "per": "entry"}
KEYS = {
    "cases": 640,
    "cost_effectiveness": ECONOMICS,
    "tables": {"survival": {"by": ["sex"], "measures": {"share": SURVIVORS}}},
    "display": {"percentages": ["share"]},
}
OUTCOMES = ["survival.share, sex=female", "lives.income", "lives.cost"]
RATE = {"scale": 1, "uncertainty": {"distribution": "lognormal", "cv": 0.2}}
BASE, REFORM = cohort(KEYS, rate=RATE), cohort(KEYS, rate=[RATE, {"scale": 1.5}])
OPTIONS = {"names": ["usual", "deadly"], "engine": "python"}
AXIS = "Difference: Share (percentage points)"


def points(text):
    return float(text.split(" pt")[0].replace("\N{MINUS SIGN}", "-"))


@pytest.fixture(scope="module")
def compared(tmp_path_factory):
    out = tmp_path_factory.mktemp("compared") / "study"
    return eventsim.compare(BASE, REFORM, outcomes=OUTCOMES, out=out, **OPTIONS)


def survival(page):
    open_everything(page)
    card = page.locator(".card[data-name=survival]")
    card.locator("[name=figures]").click()
    return card


def test_a_chart_its_figures_and_its_file_say_difference_and_name_both(compared, visit):
    page = visit(compared.folder / "report.html")
    card = survival(page)
    _, saved = saved_text(page, card.locator("[name=save]"))
    title = card.locator(".xtitle").text_content()
    assert title == AXIS
    assert card.locator(".caption").inner_text() == "Difference: deadly against usual"
    assert "%" not in "".join(card.locator(".xtick").all_text_contents())
    for text in (card.locator(".figures").inner_text(), saved):
        assert AXIS in text
        assert "deadly against usual" in text
    _, difference, base = card.locator("tbody tr").first.locator("td").all_inner_texts()
    own = row(compared.tables["survival"], sex="female")
    assert points(difference) == pytest.approx(100 * own.difference, abs=0.06)
    assert float(base.removesuffix("%")) == pytest.approx(100 * own.base, abs=0.06)


def test_headlines_tell_points_from_per_cent(compared, visit):
    *_, base, _, difference, relative = rows_of(
        visit(compared.folder / "report.html"), "headlines"
    )[0]
    own = compared["outcomes"].iloc[0]
    assert points(difference) == pytest.approx(100 * own["difference"], abs=0.06)
    assert ("%" in base, "%" in difference, "%" in relative) == (True, False, True)


def test_headlines_within_noise_are_marked(compared, folder, visit):
    clear, _, same = rows_of(visit(compared.folder / "report.html"), "headlines")
    assert "noise" not in clear[4]
    assert same[4].split("\n") == ["0", "the same"]
    # One death is put off past 20, and no more.
    slight = cohort(KEYS, rate={"scale": 0.99})
    study = eventsim.compare(BASE, slight, outcomes=OUTCOMES[:1], out="out", **OPTIONS)
    own = study["outcomes"].iloc[0]
    assert 0 < own["difference"] < 2 * own["difference_se"]
    assert "within noise" in rows_of(visit("out/report.html"), "headlines")[0][4].split("\n")


def test_uncertainty_tells_a_scenarios_values_from_its_differences(folder, visit):
    eventsim.uncertainty(BASE, REFORM, sets=3, cases=70, outcomes=OUTCOMES, out="out", **OPTIONS)
    page = visit("out/report.html")
    spreads = [each[2] for each in rows_of(page, "headlines")]
    assert (spreads[0].count("%"), spreads[3].count(" pt")) == (3, 3)
    card = survival(page)
    assert AXIS in card.locator(".figures").inner_text()
    card.locator("[name='at.quantity']").select_option(label="Value")
    assert "Difference" not in card.locator(".figures").inner_text()
    assert card.locator(".caption").inner_text() == ""


def test_a_tornado_and_a_grid_of_differences_are_in_points(folder, visit):
    options = {**OPTIONS, "cases": 100, "outcomes": OUTCOMES[:1]}
    eventsim.sensitivity(BASE, REFORM, out="tornado", **options)
    page = visit("tornado/report.html")
    open_everything(page)
    axis = page.locator("article", has_text="Share").locator(".xtitle")
    assert "(percentage" in axis.text_content()
    [shares] = (each[2:] for each in rows_of(page, "results") if "Share" in each[0])
    assert all(" pt" in each for each in shares)
    eventsim.grid(BASE, REFORM, over={"cohort.tax": [0, 0.1]}, out="grid", **options)
    *_, value, difference = rows_of(visit("grid/report.html"), "headlines")[1]
    assert ("%" in value, " pt" in difference) == (True, True)


def test_a_scenario_that_equals_another_is_the_same_and_not_dominated(folder, visit):
    better = cohort(KEYS, rate={"scale": 0.5}, price=10)
    arms = {"usual": BASE, "copy": BASE, "better": better, "again": better, "deadly": REFORM}
    study = eventsim.compare(*arms.values(), names=list(arms), cases=64, engine="python", out="out")
    found = study["cost_effectiveness"]
    statuses = ["efficient", "the same", "efficient", "the same", "dominated"]
    assert list(found["status"]) == statuses
    assert list(found["against"]) == ["", "usual", "usual", "better", ""]
    shown = [each[-1] for each in rows_of(visit("out/report.html"), "economics")]
    assert (shown[1], shown[3], shown[4]) == (
        "The same as usual",
        "The same as better",
        "Dominated",
    )
