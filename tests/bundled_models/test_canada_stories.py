"""What the biography browser tells of Canadians: fathers, immigrants, graduates and widows."""

import pytest
from playwright.sync_api import expect

import eventsim

pytestmark = pytest.mark.slow
CASES = 10
COHORTS = {"births.first_cohort": 1960, "births.last_cohort": 1970}


@pytest.fixture(scope="module")
def run(tmp_path_factory):
    out = tmp_path_factory.mktemp("canadians") / "run"
    results = eventsim.run(
        "canada", cases=CASES, track=CASES, set=COHORTS, engine="python", out=out
    )
    eventsim.browse(out, stored=True).save(out / "lives.html")
    return results


@pytest.fixture(scope="module")
def rows(run):
    return run.trajectories


@pytest.fixture
def open_case(run, visit):
    page = visit(run.folder / "lives.html")

    def go_to(case):
        page.locator("[name=case]").select_option(label=f"Case {case}")
        expect(page.locator("#bands")).to_have_attribute("data-case", str(case))
        return page

    return go_to


def own(rows, case, name):
    return rows.query("case == @case and person == 0 and name == @name")


def ages_of(page, words):
    """The ages at which the life story has these words, which it rounds down to a tenth."""
    lines = page.locator(".story button", has_text=words).locator("b").all_inner_texts()
    return pytest.approx([float(each) + 0.05 for each in lines], abs=0.051)


@pytest.mark.filterwarnings("ignore:.*pass the filter")
def test_a_fathers_children_are_at_home_and_in_his_story(run, rows, open_case):
    births = rows.query("name == 'father' and value == 0")
    assert len(births)
    found = run.spells(cases=CASES, where="sex = male, children_at_home > 0")
    assert set(births["case"]) <= set(found["case"])
    for case, children in births.groupby("case"):
        page, born = open_case(case), own(rows, case, "born")["value"].item()
        assert list(children["time"].unique() - born) == ages_of(page, "Gives birth")
        first = own(rows, case, "children_at_home").query(f"time == {children['time'].min()}")
        assert first["value"].iloc[-1] >= 1
        assert (
            page.locator("[data-band=children_at_home] .title").text_content() == "Children at home"
        )


@pytest.mark.filterwarnings("ignore:.*pass the filter")
def test_an_immigrant_lives_in_no_province_before_landing(run, rows, open_case):
    landings = rows.query("person == 0 and name == 'births.immigration'")
    assert len(landings)
    for each in landings.itertuples():
        abroad, landed, *_ = own(rows, each.case, "lives_in").itertuples()
        province = own(rows, each.case, "province")["label"].iloc[0]
        assert (abroad.label, landed.label, landed.time) == ("abroad", province, each.time)
        band = open_case(each.case).locator("[data-band=lives_in]")
        assert band.locator(".title").text_content() == "Province"
        assert band.locator(".bar").first.get_attribute("data-value") == f"{abroad.value:.0f}"
    before = run.spells(cases=CASES, where="residence = future_immigrant, lives_in = abroad")
    assert set(landings["case"]) <= set(before["case"])


def test_a_story_has_each_credential_and_the_start_of_the_cpp(rows, open_case):
    credentials = pensions = 0
    for case in range(CASES):
        page = open_case(case)
        gained = own(rows, case, "credential")[1:].drop_duplicates("label")
        assert list(gained["age"]) == ages_of(page, "Latest post-secondary credential")
        started = own(rows, case, "cpp_pension").query("value > 0")[:1]
        assert list(started["age"]) == ages_of(page, "Begins: CPP/QPP pension")
        higher = own(rows, case, "education").query("label in ['college', 'university']")
        assert set(higher["age"]) <= set(gained["age"])
        credentials, pensions = credentials + len(higher), pensions + len(started)
    assert credentials
    assert pensions
