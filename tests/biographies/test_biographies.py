"""The biography browser in a browser: what is drawn is what the trajectories hold."""

from xml.etree import ElementTree

import numpy as np
import pytest
from households import SCENARIO
from playwright.sync_api import expect
from screens import MARKUP, assert_only_text, run_with_markup
from support import cli

import eventsim

CASES = 40


@pytest.fixture(scope="module")
def run(tmp_path_factory):
    out = tmp_path_factory.mktemp("lives") / "run"
    results = eventsim.run(SCENARIO, cases=CASES, track=CASES, engine="python", out=out)
    eventsim.browse(out).save(out / "lives.html")
    return results


@pytest.fixture(scope="module")
def case(run):
    """One who dies, after illnesses and the death of a partner."""
    where = ["widowed = true", "event = onset", "event = death"]
    return int(run.spells(cases=1, where=where)["case"][0])


@pytest.fixture
def life(run, case):
    return run.trajectories.query("case == @case and person == 0")


@pytest.fixture
def page(run, case, visit):
    return shown(visit(run.folder / "lives.html", f"case={case}"), case)


def shown(page, case):
    expect(page.locator("#bands")).to_have_attribute("data-case", str(case))
    return page


def band(page, key, person=0):
    return page.locator(f".subject[data-person='{person}'] .band[data-band='{key}']")


def attributes(locator, name):
    return locator.evaluate_all("(all, name) => all.map((each) => each.getAttribute(name))", name)


def reading(page, scale):
    """A function from pixels to what a reader would make of them, by the axis's own labels."""
    ticks = page.locator(f"#axis .{scale} [data-tick]")
    labels = [float(each) for each in ticks.all_text_contents()]
    return np.poly1d(np.polyfit(np.array(attributes(ticks, "x"), float), labels, 1))


def point_at(page, key, age):
    box, line = band(page, key).locator(".strip").bounding_box(), reading(page, "ages")
    x = page.locator("#bands").bounding_box()["x"] + (age - line[0]) / line[1]
    return x, box["y"] + box["height"] / 2


def test_bars_steps_lines_and_marks_are_where_the_trajectory_says(page, life):
    age, year = reading(page, "ages"), reading(page, "years")
    health, bars = life.query("name == 'health'"), band(page, "health").locator(".bar")
    starts = np.array(attributes(bars, "x"), float)
    np.testing.assert_allclose(age(starts), health["age"], atol=0.01)
    np.testing.assert_allclose(year(starts), health["time"], atol=0.01)
    fills = attributes(bars, "fill")
    assert len(set(zip(fills, health["label"], strict=True))) == len(set(fills)) == 3
    last = life.query("name == 'exit'")["age"].item()
    for key, expected in (
        ("pay", [(0, 0), (30, 0), (30, 1), (last, 1)]),
        ("earned", [(0, 0), (30, 0), (30, 0), (last, 1)]),
    ):
        [points] = attributes(band(page, key).locator(".line"), "points")
        x, y = np.array([each.split(",") for each in points.split()], float).T
        drawn = np.c_[age(x), (y.max() - y) / np.ptp(y)]
        np.testing.assert_allclose(drawn, expected, atol=0.01)
    marks = [
        float(each[1:].split()[0])
        for each in attributes(band(page, "all-events").locator(".mark"), "d")
    ]
    for each in life.query("kind == 'event' and name not in ['entry', 'exit']")["age"]:
        assert np.abs(age(marks) - each).min() < 0.01
    page.mouse.move(*point_at(page, "earned", 50))
    value = float(page.locator("#tip b").inner_text().removeprefix("Earned: "))
    assert value == pytest.approx(200, abs=2)


def test_why_now(page, life):
    sex = life.query("name == 'sex'")["label"].item()
    recovery = life.query("name == 'life.recovery'").iloc[0]
    onset = life.query("name == 'life.onset'").iloc[0]
    page.locator(".story button", has_text="Recovery").first.click()
    risk = 3 * (1.5 if sex == "male" else 1)
    hazards = {
        "life.recovery": 2 * (recovery["age"] - onset["age"]) / 25,
        "life.death": risk * (0.005 if recovery["age"] < 60 else 0.06),
    }
    for name, hazard in hazards.items():
        row = page.locator(f".hazard[data-name='{name}']")
        assert float(row.locator(".rate").inner_text()) == pytest.approx(hazard, rel=0.005)
    assert row.locator(".risk").inner_text().split() == ["\N{MULTIPLICATION SIGN}", f"{risk:g}"]
    assert "Frailty (when ill)" in row.text_content()
    assert "Health: Ill" in row.text_content()
    assert attributes(page.locator(".hazard.fired"), "data-name") == ["life.recovery"]
    assert page.locator(".hazard[data-name='life.onset']").count() == 0
    expect(page.locator(".changes")).to_contain_text("Ill → Recovered")
    page.mouse.click(*point_at(page, "pay", 40))
    expect(page.locator("#panel h2")).to_have_text("Hiring")
    expect(page.locator(".verdict")).to_contain_text("It was due at this moment")
    page.keyboard.press("Escape")
    page.locator(".story button").last.click()
    assert page.locator(".changes").inner_text().split() == ["Alive", "Yes", "→", "No"]
    page.keyboard.press("Escape")
    expect(page.locator(".story")).to_contain_text("Death (Person 1)")
    page.locator(".story button", has_text="Mourning").click()
    expect(page.locator(".verdict")).to_have_text("It was set off at the same instant by: Death.")


def test_following_a_relative_and_linking_to_what_is_shown(run, case, page, visit):
    assert attributes(page.locator(".subject"), "data-person") == ["0", "1", "2"]
    page.locator(".follow", has_text="Partner").click()
    assert attributes(page.locator(".subject"), "data-person") == ["1", "0"]
    partner = run.trajectories.query("case == @case and person == 1 and name == 'health'")
    starts = np.array(attributes(band(page, "health", 1).locator(".bar"), "x"), float)
    np.testing.assert_allclose(reading(page, "ages")(starts), partner["age"], atol=0.01)
    for key in "n+":
        page.keyboard.press(key)
    page.click("#language")
    again = shown(visit(run.folder / "lives.html", page.url.partition("#")[2]), case)
    assert again.locator("main").inner_text() == page.locator("main").inner_text()
    assert "Pourquoi maintenant" in again.locator("#panel").inner_text()
    missing = visit(run.folder / "lives.html", "case=999&person=x&years=5,1&bands=nothing")
    expect(shown(missing, 0).locator(".notice")).to_contain_text("does not have case 999")


def test_keys_zoom_bands_and_saving(page, case):
    page.keyboard.press("ArrowRight")
    shown(page, case + 1).keyboard.press("ArrowLeft")
    shown(page, case).mouse.move(*point_at(page, "health", 19.5))
    end = point_at(page, "health", 40.5)
    page.mouse.down()
    page.mouse.move(*end)
    page.mouse.up()
    ages = page.locator("#axis .ages [data-tick]").all_text_contents()
    assert (ages[0], ages[-1]) == ("20", "40")
    page.click("[name=wholeLife]")
    assert page.locator("#axis .ages [data-tick]").first.text_content() == "0"
    order = attributes(page.locator(".subject").first.locator(".band"), "data-band")
    page.click(".tools [name=bands]")
    page.click(f"#shown [data-band={order[2]}] [name=up]")
    page.click(f"#shown [data-band={order[3]}] [name=remove]")
    page.fill("#drawer input", "visits")
    page.click("#rest [data-band='visits[1]']")
    expected = ["life", order[2], order[1], *order[4:], "visits[1]"]
    assert attributes(page.locator(".subject").first.locator(".band"), "data-band") == expected
    with page.expect_download() as saved:
        page.click("[name=saveSvg]")
    root = ElementTree.parse(saved.value.path()).getroot()
    assert saved.value.suggested_filename == f"case-{case}.svg"
    assert len(root.findall(".//*[@class='bar']")) == page.locator(".bar").count()
    assert "Visits [1]" in "".join(root.itertext())


@pytest.mark.filterwarnings("ignore:.*pass the filter")
def test_the_filter_agrees_with_the_command_lines(run, page):
    page.click("[name=filter]")
    steps = [("Widowed", "Yes", "75"), ("Health", "Ill", ""), ("Earned", "500", "")]
    for number, (state, value, before) in enumerate(steps):
        page.click("[name=add]")
        row = page.locator(".step").nth(number)
        row.locator("[name=key]").select_option(label=state)
        field = row.locator("[name=value]")
        field.fill(value) if value.isdigit() else field.select_option(label=value)
        row.locator("[name=to]").fill(before)
    row.locator("[name=never]").select_option(label="Never")
    where = ["widowed = true, age < 75", "health = ill"]
    expected = list(run.spells(cases=CASES, where=where, never="earned > 500")["case"])
    assert 1 < len(expected) < CASES / 2
    expect(page.locator("#count")).to_have_text(f"{len(expected)} of {CASES} pass the filter")
    assert page.locator("[name=case] option").all_inner_texts() == [f"Case {n}" for n in expected]


def test_the_first_divergence_under_a_reform(run, visit, folder):
    change = {"life.onset_rate": {"scale": 1.3, "from": 2000}}
    reform = eventsim.run(SCENARIO, cases=CASES, track=CASES, set=change, engine="python", out="r")
    cli("browse", run.folder, "--reform", "r", "--out", "runs.html")
    eventsim.browse(run, set=change).save("set.html")
    firsts = {}
    for case in range(CASES):
        rows = (
            each.trajectories.query(f"case == {case} and person == 0") for each in (run, reform)
        )
        base, other = ({(round(r.time, 8), r.name) for r in each.itertuples()} for each in rows)
        firsts[case] = min(base ^ other, default=(None,))[0]
    differing = [case for case, time in firsts.items() if time]
    assert 5 < len(differing) < CASES - 2
    for name in ("runs.html", "set.html"):
        page = visit(name)
        for case, time in firsts.items():
            marked = attributes(shown(page, case).locator(".divergence"), "data-time")
            assert [float(each) for each in marked] == pytest.approx(
                [time] if time else [], abs=1e-7
            )
            assert ("same under the reform" in page.locator("#divergence").inner_text()) != bool(
                time
            )
            page.keyboard.press("ArrowRight")
    own = reform.trajectories.query("case == @case and person == 0 and name == 'health'")
    starts = np.array(attributes(band(page, "health").locator("[data-side='1'] .bar"), "x"), float)
    np.testing.assert_allclose(reading(page, "ages")(starts), own["age"], atol=0.01)
    page.click("[name=filter]")
    page.check("[name=differing]")
    expect(page.locator("#count")).to_have_text(f"{len(differing)} of {CASES} pass the filter")


def test_stored_cases_are_drawn_alike_and_say_why_they_have_no_hazards(
    run, case, page, visit, folder
):
    cli("browse", run.folder, "--stored", "--out", "stored.html")
    stored = shown(visit("stored.html", f"case={case}"), case)
    assert stored.locator("#bands").inner_html() == page.locator("#bands").inner_html()
    stored.keyboard.press("n")
    expect(stored.locator("#panel .notice")).to_contain_text("read from storage")


def test_markup_stays_text(visit, folder):
    eventsim.browse(run_with_markup("run")).save("lives.html")
    page = shown(visit("lives.html"), 0)
    page.keyboard.press("n")
    expect(page.locator("#panel h2")).to_have_text(MARKUP)
    page.mouse.move(*point_at(page, "marked", 0.5))
    expect(page.locator("#tip")).to_contain_text(MARKUP)
    for drawer in ("bands", "filter"):
        page.click(f".tools [name={drawer}]")
        assert_only_text(page)
    with page.expect_download() as saved:
        page.click("[name=saveSvg]")
    tags = {each.tag.partition("}")[2] for each in ElementTree.parse(saved.value.path()).iter()}
    assert tags <= {"svg", "g", "rect", "path", "text", "tspan"}
