"""report.html in a browser: what is drawn is what the tables hold."""

import json
import re
from xml.etree import ElementTree

import numpy as np
import pandas as pd
import pytest
from households import SCENARIO
from playwright.sync_api import expect
from screens import (
    MARKUP,
    assert_fits_its_width,
    assert_only_text,
    open_everything,
    overlaps,
    run_with_markup,
)
from support import ROOT, cell, slow, write

import eventsim
from eventsim import EventsimWarning, InputError

OBSERVED = {1990: 700, 2000: 650, 2010: 10}
DISPLAY = {
    "headlines": {"ill": {"table": "by_health", "measure": "years", "at": {"health": "ill"}}},
    "labels": {"fr": {"tables": {"by_year": "Par année"}, "levels": {"ill": "Malade"}}},
}


@pytest.fixture(scope="module")
def run(tmp_path_factory):
    home = tmp_path_factory.mktemp("report")
    write(home / "seen.csv", "year,value\n" + "\n".join(f"{k},{v}" for k, v in OBSERVED.items()))
    target = {"table": "by_year", "measure": "years", "file": "seen.csv", "tolerance": "20%"}
    write(
        home / "base.yaml", json.dumps(SCENARIO | {"targets": {"seen": target}, "display": DISPLAY})
    )
    reform = write(home / "reform.yaml", "extends: base.yaml\nparameters: {frailty.risk: 2.5}")
    return eventsim.run(reform, cases=600, set={"life.onset_rate.scale": 0.5}, out=home / "run")


@pytest.fixture
def page(run, visit):
    page = visit(run.folder / "report.html")
    open_everything(page)
    return page


def card(page, name):
    return page.locator(f".card[data-name='{name}']")


def traces(page, name, role="value"):
    return (
        card(page, name)
        .locator(".plot")
        .evaluate("(plot, role) => plot.data.filter((each) => each.meta === role)", role)
    )


def numbers(values):
    return np.array(values, dtype=float)


def too_noisy(table):
    return (table["se"] > table["value"].abs() / 3).to_numpy()


def test_lines_have_their_bands_and_noisy_points_are_hollow(run, page):
    card(page, "by_year").locator("select[name='at.measure']").select_option(label="Deaths")
    table = run["by_year"].query("measure == 'deaths'")
    [line], [band] = traces(page, "by_year"), traces(page, "by_year", "interval")
    assert line["x"] == list(table["year"])
    np.testing.assert_array_equal(numbers(line["y"]), table["value"])
    # The years after the end of the run are empty.
    high, low = ((table["value"] + sign * 2 * table["se"]).dropna() for sign in (1, -1))
    np.testing.assert_allclose(numbers(band["y"][:-1]), [*high, *low[::-1]], atol=1e-5)
    assert 10 < too_noisy(table).sum() < 90
    np.testing.assert_array_equal(np.equal(line["marker"]["color"], "#fff"), too_noisy(table))
    card(page, "by_year").locator("[name=figures]").click()
    marks = card(page, "by_year").locator("tbody tr").all_inner_texts()
    np.testing.assert_array_equal([each.endswith("F") for each in marks], too_noisy(table))


def test_the_pyramid_follows_its_slider(run, page):
    for position, year in enumerate(["1980-1999", "2000-2019"]):
        card(page, "population").locator("input[type=range]").fill(str(position))
        expect(card(page, "population").locator("output")).to_have_text(year)
        table = run["population"].query("year == @year")
        women, men = (table.query("sex == @sex") for sex in ("female", "male"))
        right, left = traces(page, "population")
        assert (right["x"], left["x"]) == (list(women["value"]), list(-men["value"]))
        np.testing.assert_allclose(left["error_x"]["array"], 2 * men["se"], rtol=1e-6)
    bars = card(page, "population").locator(".barlayer .trace").first.locator(".point > path")
    widths = numbers(bars.evaluate_all("(all) => all.map((each) => each.getBBox().width)"))
    np.testing.assert_allclose(
        widths / widths.max(), women["value"] / women["value"].max(), atol=0.01
    )


def test_the_lexis_surface_and_the_shares(run, page):
    table = run["lexis"]
    sound, noisy = (
        numbers(traces(page, "lexis", role)[0]["z"]).T.ravel() for role in ("value", "noisy")
    )
    np.testing.assert_array_equal(sound, table["value"].mask(too_noisy(table)))
    np.testing.assert_array_equal(noisy, table["value"].where(too_noisy(table)))
    years = run["health_by_age"].pivot(index="age", columns="health", values="value")
    drawn = traces(page, "health_by_age")
    assert [each["name"] for each in drawn] == ["Well", "Ill", "Recovered"]
    for each in drawn:
        np.testing.assert_allclose(each["y"], years[each["name"].lower()] / years.sum(axis=1))


def test_headlines_targets_differences_and_documentation(run, page):
    ill = cell(run, "by_health", "years", health="ill")
    assert page.locator("main > section").first.get_attribute("id") == "headlines"
    assert page.locator(".headline b").inner_text() == f"{ill.value:,.0f}"
    assert f"± {2 * ill.se:,.0f}" in page.locator(".headline").inner_text()
    [observed] = traces(page, "seen", "observed")
    assert observed["x"] == list(OBSERVED.values())
    assert traces(page, "seen")[0]["x"] == [
        cell(run, "by_year", "years", year=y).value for y in OBSERVED
    ]
    within = eventsim.validate(run).summary["within"][0]
    assert 0 < within < 3
    expect(page.locator("[data-target=seen] > summary")).to_contain_text(f"agree: {within} of 3")
    rows = [each.split("\t") for each in page.locator("#differences tbody tr").all_inner_texts()]
    assert ["frailty.risk", "3", "2.5", "reform.yaml"] in rows
    assert ["life.onset_rate", "0.03", "scale: 0.5", "an option"] in rows
    for text in ("People fall ill, pair off and die.", "Any cause.", "Of those who are well."):
        expect(page.locator("[data-module=life]")).to_contain_text(text)
    assert str(run.folder.parent) not in (run.folder / "report.html").read_text(encoding="utf-8")


def test_french_and_saving_a_chart(page):
    page.click("#language")
    open_everything(page)
    assert page.locator("html").get_attribute("lang") == "fr"
    assert page.url.endswith("#lang=fr")
    expect(page.locator("#headlines")).to_contain_text("Chiffres clés")
    expect(page.locator("#results")).to_contain_text("Par année")
    assert re.fullmatch(r"\d\s\d{3}", page.locator(".headline b").inner_text())
    with page.expect_download() as saved:
        card(page, "health_by_age").locator("[name=save]").click()
    text = "".join(ElementTree.parse(saved.value.path()).getroot().itertext())
    assert all(each in text for each in ("Malade", "Health by age", "Années vécues"))


def test_every_control_of_every_chart_draws(page):
    count = page.evaluate(
        """async () => {
            let count = 0;
            for (const card of cards) {
                const menu = (name) => card.controls.querySelector(`select[name="${name}"]`);
                for (const name of ["kind", "along", "series", "at.measure", "kind"]) {
                    for (let n = 0; n < menu(name)?.length; n++, count++) {
                        menu(name).selectedIndex = n;
                        menu(name).dispatchEvent(new Event("change"));
                    }
                }
            }
            return count;
        }"""
    )
    assert count > 30


def test_markup_stays_text(visit, folder):
    results = run_with_markup("run")
    page = visit("run/report.html")
    open_everything(page)
    assert_only_text(page)
    assert MARKUP in card(page, "by_mark").locator(".legendtext").first.text_content()
    expect(page.locator("[data-module=markup] table").last).to_contain_text(MARKUP)
    write("notebook.html", f"<div id='page'>{results._repr_html_()}</div>")
    assert visit("notebook.html").locator("img, script, a").count() == 0
    results.plot("by_mark").write_html("figure.html")
    figure = visit("figure.html")
    assert MARKUP in figure.locator(".legendtext").first.text_content()


def test_a_page_works_in_a_notebooks_frame(run, visit, folder):
    (folder / "report.html").write_text(eventsim.report(run)._repr_html_(), encoding="utf-8-sig")
    frame = visit("report.html").frame_locator("iframe")
    frame.locator("#language").click()
    expect(frame.locator(".card[data-drawn] .plot svg").first).to_be_visible()
    write("lives.html", eventsim.browse(run, cases=2)._repr_html_())
    frame = visit("lives.html").frame_locator("iframe")
    frame.locator("[name=next]").click()
    expect(frame.locator("#who")).to_contain_text("Case 1")


@pytest.mark.parametrize(
    ("name", "cases"), [("riskpaths", 300), slow("compas", 40), slow("canada", 4)]
)
def test_the_bundled_models_pages_fit_a_desktop_and_a_phone(name, cases, visit, folder):
    results = eventsim.run(name, cases=cases, engine="python", out="run")
    eventsim.browse(results, cases=3).save("lives.html")
    report = visit("run/report.html", "lang=fr", 390)
    open_everything(report)
    assert report.locator(".card").count() >= len(results)
    assert_fits_its_width(report)
    assert overlaps(report, ".plot:visible") == []
    for width in (1300, 390):
        lives = visit("lives.html", "lang=fr", width)
        for case in range(3):
            expect(lives.locator("#bands")).to_have_attribute("data-case", str(case))
            assert overlaps(lives, "#axis, #bands") == []
            assert_fits_its_width(lives)
            lives.keyboard.press("n")
            lives.keyboard.press("ArrowRight")
    _check_labels(results, complete=name == "canada")


def _check_labels(results, *, complete):
    """Every label names something and, if they are `complete`, everything has one in French."""
    catalogue, dictionary, tables = (
        results._record.catalogue,
        results._record.dictionary,
        dict(results),
    )
    dimensions = {each: table[each] for table in tables.values() for each in table.columns[:-3]}
    words = (
        str(level)
        for table in tables.values()
        for c in table.columns[:-3]
        for level in table[c].unique()
    )
    levels = {level for each in catalogue.variables.values() for level in each.levels}
    names = {
        "states": {*catalogue.variables, *dimensions},
        "levels": levels | {word for word in words if word[0].isalpha()},
        "events": set(catalogue.events),
        "modules": set(dictionary["modules"]),
        "tables": set(tables),
        "notes": set(tables),
        "measures": {measure for table in tables.values() for measure in table["measure"].unique()},
        "targets": {name for name, each in results._record.scenario.targets.items() if each},
        "headlines": set(dictionary["display"]["headlines"]),
    }
    display, text = (
        dictionary["display"],
        json.loads((ROOT / "eventsim/_internal/report/assets/text.json").read_bytes()),
    )
    for section, own in names.items() if complete else ():
        usual = {key.partition(".")[2] for key in text if key.startswith(f"{section}.")}
        assert own - usual - set(display["labels"]["fr"][section]) == set()
    for section in ("tables", "targets", "headlines"):
        assert set(display["labels"]["en"].get(section, ())) <= names[section]
    bands = {*display["bands"], *display.get("relative_bands", ()), *display.get("routine", ())}
    assert bands <= {"all-events", *catalogue.variables, *catalogue.events}
    assert set(display["charts"]) <= set(tables)


def test_each_piece_of_interface_text_has_both_languages_and_is_used():
    private = ROOT / "eventsim/_internal"
    text = json.loads((private / "report/assets/text.json").read_bytes())
    scripts = "".join(each.read_text(encoding="utf-8") for each in private.glob("*/assets/*.js"))
    for english, french in text.values():
        assert french
        assert sorted(re.findall(r"{\w+}", english)) == sorted(re.findall(r"{\w+}", french))
    assert set(re.findall(r"""\bt\("(\w+)"|data\.text\.(\w+)""", scripts)) <= {
        pair for key in text for pair in ((key, ""), ("", key))
    }
    plain = (key for key in text if not re.match(r"\w+\.|keys[A-Z]|help[A-Z]|flag[A-Z]", key))
    assert [key for key in plain if not re.search(rf"\b{key}\b", scripts)] == []


def test_figures_in_python(run):
    table = run["by_year"].query("measure == 'onsets'")
    band, line = run.plot("by_year", "onsets").data
    np.testing.assert_array_equal(line.y, table["value"])
    high = (table["value"] + 2 * table["se"]).dropna()
    np.testing.assert_allclose(band.y[: len(high)], high)
    women, men = run.plot("population", at={"year": 2005}).data
    own = run["population"].query("year == '2000-2019'")
    np.testing.assert_array_equal(women.x, own.query("sex == 'female'")["value"])
    np.testing.assert_array_equal(men.x, -own.query("sex == 'male'")["value"])
    surface = run.plot("lexis").data[0]
    pd.testing.assert_series_equal(
        pd.Series(np.ravel(surface.z.T)),
        run["lexis"]["value"].mask(too_noisy(run["lexis"])),
        check_names=False,
    )
    assert [each.name for each in run.plot("health_by_age", language="fr").data][1] == "Malade"
    with pytest.raises(InputError, match="cannot be drawn as `pyramid`"):
        run.plot("by_year", kind="pyramid")
    with pytest.raises(InputError, match="Did you mean `onsets`"):
        run.plot("by_year", "onset")


@pytest.mark.parametrize(
    ("encoding", "tail"), [("cp1252", b""), ("utf-16", b""), ("utf-8", b"# \xe9")]
)
def test_labels_keep_their_accents(encoding, tail, folder):
    text = "extends: cohort\ndisplay: {labels: {fr: {tables: {life_table: Décès}}}}\n"
    (folder / "s.yaml").write_bytes(text.encode(encoding) + tail)
    figure = eventsim.run("s.yaml", cases=1, engine="python").plot("life_table", language="fr")
    assert figure.layout.title.text.startswith("Décès")


def test_mistakes_under_display_never_cost_a_run(folder):
    with pytest.raises(InputError, match="no table `live`. Did you mean `lives`"):
        eventsim.run(SCENARIO | {"display": {"charts": {"live": {}}}})
    display = {
        "charts": {"lexis": {"along": "sex"}},
        "headlines": {"x": {"table": "lexis", "measure": "rate"}},
    }
    with pytest.warns(EventsimWarning) as warned:
        eventsim.run(SCENARIO | {"display": display}, cases=3, engine="python", out="run")
    assert len(warned) == 2
    assert (folder / "run/report.html").stat().st_size > 1e6
