"""The biography browser tells a life truly: whose it is, who died, and what began."""

import pytest
from households import SCENARIO
from playwright.sync_api import expect
from screens import saved_text

import eventsim
from eventsim import DEATH, Categories, Link, Module, Person, Spell, event, follows, never

CASES = 30


class Status(Categories):
    SINGLE, MARRIED, WIDOWED, DEAD = range(4)


class Spouse(Person):
    status: Status = Status.SINGLE
    partner = Link(mutual=True)
    father = Link()
    pension: float = 0.0
    in_status = Spell(lambda p: p.status)


class Couples(Module):
    """A death sets its own state, and modules then tidy up after it."""

    @event(fatal=True)
    def death(self, p: Spouse):
        return eventsim.constant(0.02)

    @death.happens
    def die(self, p: Spouse):
        p.status = Status.DEAD

    @follows(DEATH)
    def leave_behind(self, p: Spouse):
        if p.partner is not None:
            p.partner.status, p.partner = Status.WIDOWED, None

    @event
    def marriage(self, p: Spouse):
        return eventsim.when(p.age, 5, if_past="skip") if p.dominant else never()

    @marriage.happens
    def marry(self, p: Spouse):
        p.partner = p.create()
        p.status = p.partner.status = Status.MARRIED

    @event
    def birth(self, p: Spouse):
        if p.dominant or p.partner is None:
            return never()
        return eventsim.when(p.age, 2, if_past="skip")

    @birth.happens
    def deliver(self, p: Spouse):
        p.create().father = p.partner

    @event
    def birthday(self, p: Spouse):
        return eventsim.birthdays(p)

    @birthday.happens
    def pay(self, p: Spouse):
        p.pension = p.age if p.age >= 20 else 0.0


DISPLAY = {"bands": ["all-events", "status", "pension"], "routine": ["couples.birthday"]}
COUPLES = {"modules": {"add": ["test_life_stories:Couples"]}, "end": 40, "display": DISPLAY}


@pytest.fixture(scope="module")
def run(tmp_path_factory):
    out = tmp_path_factory.mktemp("couples") / "run"
    results = eventsim.run(COUPLES, cases=CASES, track=CASES, engine="python", out=out)
    eventsim.browse(out).save(out / "lives.html")
    return results


def opened(visit, path, case, more=""):
    page = visit(path, f"case={case}{more}")
    expect(page.locator("#bands")).to_have_attribute("data-case", str(case))
    return page


def having(run, query):
    """The cases whose main person has such a row."""
    return sorted(set(run.trajectories.query(f"person == 0 and {query}")["case"]))


def passing(run, *where, **more):
    return sorted(set(run.spells(cases=run.info["cases"], where=list(where), **more)["case"]))


def add_condition(page, state, value, before=""):
    page.click("[name=add]")
    row = page.locator(".step:has([name=key])").last
    row.locator("[name=key]").select_option(label=state)
    field = row.locator("[name=value]")
    field.fill(value) if value.isdigit() else field.select_option(label=value)
    row.locator("[name=to]").fill(before)


def filtered(page, *conditions):
    page.click("[name=filter]")
    for each in conditions:
        add_condition(page, *each)
    return page.locator("[name=case] option")


def click_bar(page, key, value):
    """A bar's name lies over it, so this goes by its place."""
    box = page.locator(f"[data-band={key}] .bar[data-value='{value}']").first.bounding_box()
    page.mouse.click(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2)


def story(page):
    """Each line's age and text."""
    lines = (each.split("\n") for each in page.locator(".story button").all_inner_texts())
    return [(float(age), text) for age, _, text in lines]


@pytest.mark.filterwarnings("ignore:.*pass the filter")
@pytest.mark.parametrize(
    ("where", "conditions", "query"),
    [
        (["alive = false"], [("Alive", "No")], ""),
        (["status = dead"], [("Status", "Dead")], ""),
        (["alive = false, age < 20"], [("Alive", "No", "20")], " and age < 20"),
        (["alive = false", "pension > 0"], [("Alive", "No"), ("Pension", "0")], " and age > 20"),
    ],
)
def test_a_filter_finds_those_who_die(where, conditions, query, run, visit):
    dead = having(run, f"name == 'couples.death'{query}")
    assert 2 < len(dead) < CASES - 2
    assert passing(run, *where) == dead
    page = opened(visit, run.folder / "lives.html", 0)
    expect(filtered(page, *conditions)).to_have_text([f"Case {n}" for n in dead])


@pytest.mark.filterwarnings("ignore:.*pass the filter")
def test_tidying_up_after_a_death_passes_no_filter(run, visit):
    widowed = having(run, "label == 'widowed'")
    assert set(having(run, "name == 'couples.death' and age > 5")) - set(widowed)
    assert passing(run, "partner = true", "partner = false") == widowed
    newly = having(run, "label == 'widowed' and age > 6")
    assert passing(run, "age >= 6, in_status < 0.001") == newly
    page = opened(visit, run.folder / "lives.html", 0)
    options = filtered(page, ("Partner", "Yes"), ("Partner", "No"))
    expect(options).to_have_text([f"Case {n}" for n in widowed])
    survivors = sorted({*range(CASES)} - {*having(run, "name == 'couples.death'")})
    assert passing(run, never="alive = false") == survivors


def test_those_who_reach_the_greatest_age_die_too():
    run = eventsim.run(COUPLES | {"max_age": 10}, cases=8, track=8, engine="python")
    assert len(having(run, "name == 'couples.death'")) < 8
    assert passing(run, "alive = false") == list(range(8))


def test_a_filter_that_no_case_passes_leaves_an_empty_page(run, visit):
    page = opened(visit, run.folder / "lives.html", 3)
    options = filtered(page, ("Pension", "1000"))
    for _ in range(2):
        expect(page.locator("#empty")).to_be_visible()
        expect(page.locator("main")).to_be_hidden()
        expect(page.locator("[name=saveSvg]")).to_be_disabled()
        expect(options).to_have_count(0)
        page.click("#language")
    page.click(".step [name=remove]")
    expect(page.locator("#empty")).to_be_hidden()
    expect(page.locator("#bands .bar").first).to_be_visible()
    expect(options).to_have_count(CASES)


def test_a_widows_bar_leads_to_the_partners_death(run, visit):
    case = having(run, "label == 'widowed' and age < 30")[0]
    page = opened(visit, run.folder / "lives.html", case)
    click_bar(page, "status", Status.WIDOWED.value)
    expect(page.locator("#panel h2")).to_have_text("Death")
    expect(page.locator("#panel")).to_contain_text("Person 1")
    expect(page.locator(".hazard.fired .rate")).to_have_text("0.02")
    expect(page.locator(".changes")).to_contain_text("Married → Widowed")


def test_a_story_has_a_childs_birth_and_what_a_routine_event_begins(run, visit):
    fathers = set(run.trajectories.query("name == 'father'")["case"])
    case = min(fathers.intersection(having(run, "name == 'pension' and age > 22")))
    lines = story(opened(visit, run.folder / "lives.html", case))
    assert (7, "Birth (Person 1)") in lines
    assert [each for each in lines if "Pension" in each[1]] == [(20, "Begins: Pension")]
    assert not [each for each in lines if "Birthday" in each[1]]


def test_a_saved_life_names_its_runs_and_its_person(folder, visit):
    run = eventsim.run(SCENARIO, cases=3, engine="python", out="usual")
    eventsim.browse(run, set={"frailty.risk": 9}).save("lives.html")
    page = opened(visit, "lives.html", 0)
    base, reform = "Base: usual", "Reform: frailty.risk = 9"
    for view, name, runs in (
        ("both", "compared", f"{base} · {reform}"),
        ("base", "base", base),
        ("reform", "reform", reform),
    ):
        page.click(f"[name={view}]")
        file, text = saved_text(page, page.locator("[name=saveSvg]"))
        assert file == f"case-0-{name}.svg"
        assert text.startswith(f"{runs} · Case 0 · Main person · ")
    page.locator(".follow", has_text="Partner").click()
    file, text = saved_text(page, page.locator("[name=saveSvg]"))
    assert file == "case-0-person-1-reform.svg"
    assert text.startswith(f"{reform} · Case 0 · Person 1 (Partner) · ")
