"""The pages of studies, in a browser."""

import numpy as np
import pytest
from cohorts import ECONOMICS, cohort, row
from histories import late_entries
from screens import MARKUP, assert_fits_its_width, open_everything, overlaps

import eventsim

KEYS = {"cost_effectiveness": ECONOMICS, "cases": 640}
KEYS["individuals"] = {"outcomes": {"pay": {"of": "exit", "value": "income"}}, "income": "pay"}
KEYS["display"] = {"labels": {"en": {"measures": {"years": MARKUP}, "tables": {"by_sex": MARKUP}}}}
RATE = {"scale": 1, "uncertainty": {"distribution": "lognormal", "cv": 0.2}}
PRICE = {"value": 100, "uncertainty": {"sd": 20}}
ARMS = cohort(KEYS, rate=RATE), cohort(KEYS, rate=[RATE, {"scale": 0.8}], price=PRICE, tax=0.1)


@pytest.fixture(scope="module")
def studies(tmp_path_factory):
    out = tmp_path_factory.mktemp("studies")
    frame = late_entries().assign(to=lambda f: f["status"].map({0: "", 1: MARKUP}))
    keys = {"covariates": "x", "states": ["event-free", MARKUP]}
    return {
        "compare": eventsim.compare(*ARMS, out=out / "compare"),
        "uncertainty": eventsim.uncertainty(*ARMS, sets=10, out=out / "uncertainty"),
        "sensitivity": eventsim.sensitivity(*ARMS, out=out / "sensitivity"),
        "grid": eventsim.grid(*ARMS, over={"cohort.discount": [0, 0.03]}, out=out / "grid"),
        "fit": eventsim.fit(frame, **keys, cases=400, engine="python", out=out / "fit"),
    }


def traces(page, name, meta):
    plot = page.locator(f".card[data-name='{name}'] .plot").first
    return [each for each in plot.evaluate("(node) => node.data") if each.get("meta") == meta]


@pytest.mark.slow
def test_every_page_fits_a_phone_in_both_languages_and_shows_text_as_text(studies, visit):
    for study, language in zip(studies.values(), ["en", "fr", "en", "fr", "fr"], strict=True):
        page = visit(study.folder / "report.html", f"lang={language}", width=390)
        open_everything(page)
        assert page.locator(".main-svg").count()
        assert overlaps(page, ".plot > div > div > .main-svg:first-child") == []
        assert_fits_its_width(page)
        assert page.locator("#page img, #page script, #page a").count() == 0
        assert MARKUP in page.locator("main").inner_text()
        assert not {"undefined", "NaN", "null"} & set(page.locator("main").inner_text().split())


def test_the_charts_draw_the_studies_own_numbers(studies, visit):
    pages = {name: visit(studies[name].folder / "report.html") for name in list(studies)[:3]}
    for page in pages.values():
        open_everything(page)
    study = studies["uncertainty"]
    _, dots = traces(pages["uncertainty"], "plane", "sets")
    assert dots["y"] == study["plane"].query("scenario == 'reform'")["extra_cost"].tolist()
    _, curve = traces(pages["uncertainty"], "acceptability", "value")
    own = study["acceptability"].query("scenario == 'reform'")
    assert (curve["x"], curve["y"]) == (own["threshold"].tolist(), own["probability"].tolist())
    [low] = traces(pages["sensitivity"], "tornado", "low")
    own = studies["sensitivity"]["sensitivity"].query("outcome == 'net_benefit'")
    np.testing.assert_allclose(low["base"] + np.array(low["x"]), own["low"])
    _, mean = traces(pages["compare"], "plane", "mean")
    own = row(studies["compare"]["cost_effectiveness"], scenario="reform")
    assert (mean["x"], mean["error_x"]["array"]) == ([own.extra_effect], [2 * own.extra_effect_se])
    [bars] = traces(pages["compare"], "by_sex", "value")
    own = studies["compare"].tables["by_sex"].query("measure == 'years' and sex != 'all'")
    assert bars["x"] == own["difference"].tolist()


def test_a_warning_about_a_scenario_heads_its_report_and_its_comparison(folder, visit):
    class Doubtful(eventsim.Module):
        @eventsim.before_run
        def doubt(self):
            eventsim.warn("<b>look</b> again")

    reform = {"extends": "cohort", "modules": {"add": [Doubtful]}}
    with pytest.warns(eventsim.EventsimWarning, match="again"):
        eventsim.compare("cohort", reform, cases=50, out="out", engine="python")
    assert visit("out/report.html").inner_text(".notice") == "reform: <b>look</b> again"
    assert visit("out/runs/reform/report.html").inner_text(".notice") == "<b>look</b> again"
    assert not visit("out/runs/cohort/report.html").locator(".notice").count()
