"""Labels match exactly first, and a looser match never loses a sign or a digit."""

import pytest
from histories import estimated
from hypothesis import given, settings
from hypothesis import strategies as st
from support import read, write

import eventsim
from eventsim import Categories, EventsimWarning, InputError, Parameter
from eventsim._internal.datafiles.labels import level_of
from eventsim._internal.scenario.scenario import load

PAIRS = [("HER2+", "HER2-"), ("<5", ">5"), ("1.5", "15"), ("1-2", "12"), ("1.5mg", "15mg")]
PAIRS += [("ER+/PR-", "ER-/PR+"), ("<5", "<=5"), ("-1", "1"), ("1.1", "1.10"), ("A", "A+")]


def population(levels, text, **keys):
    group = Categories.from_labels("Group", levels)
    namespace = {"__annotations__": {"grp": group}, "grp": group(0)}
    patient = type("Patient", (eventsim.Person,), namespace)

    def begin(self, p):
        pass

    begin.__annotations__ = {"p": patient, "return": None}
    module = type("Groups", (eventsim.Module,), {"begin": eventsim.starts(begin)})
    people = {"file": str(write("people.csv", text)), **keys}
    return load({"modules": {"add": [module]}, "starting_population": people}).people


@pytest.mark.parametrize("pair", [*PAIRS, *(each[::-1] for each in PAIRS)])
def test_levels_that_differ_in_a_sign_or_a_digit(pair, folder):
    first, second = pair
    text = "age,grp\n" + "".join(f"40,{each}\n" for each in (first, first, second, first))
    assert population(pair, text).states["grp"].tolist() == [0, 0, 1, 0]
    assert len(population(pair, text, rows={"grp": first}).weights) == 3
    assert len(population(pair, text, skip={"grp": first}).weights) == 1
    declared = Parameter(by=[Categories.from_labels("Group", pair)], default=1)
    assert read(declared, scale=2, where={"group": first}).values.tolist() == [2, 1]
    assert read(declared, value={second: 3, first: 4}).values.tolist() == [4, 3]
    rows = "".join(f"{n + 1},1,{each}\n" for n, each in enumerate((first, second, first)))
    path = write("h.csv", f"time,status,grp\n{rows}")
    fitted = estimated(path, model="exponential", rows={"grp": first}).transitions()
    assert fitted[["events", "years_at_risk"]].to_numpy().tolist() == [[2, 4]]


@pytest.mark.parametrize(
    ("label", "name"),
    [
        ("Never smoked", "NEVER_SMOKED"),
        ("age 15-19", "AGE_15_19"),
        ("Stage 1.5", "STAGE_1_5"),
        ("Under 10,000", "UNDER_10000"),
        ("her2 +", "HER2+"),
        ("Type-2", "TYPE2"),
        ("Smoker (daily)", "SMOKER"),
    ],
)
def test_a_spelling_that_loses_nothing(label, name):
    assert level_of(label, Categories.from_labels("Kind", ["other", name]), {}) == 1


@pytest.mark.parametrize(
    ("label", "name"),
    [("HER2-", "HER2"), ("HER2", "HER2+"), ("1.5", "1-5"), ("Stage 2", "STAGE"), (".5", "5")],
)
def test_a_spelling_that_would_lose_something(label, name):
    assert level_of(label, Categories.from_labels("Kind", ["other", name]), {}) is None


def test_a_loose_match_must_be_unique(folder):
    levels = Categories.from_labels("Kind", ["non-smoker", "non smoker"])
    assert [level_of(each, levels, {}) for each in ("Non-smoker", "nonsmoker")] == [0, None]
    text = "age,grp\n40,Stage (early)\n41,Stage (late)"
    with pytest.raises(InputError, match=r"could be `Stage \(early\)` or `Stage \(late\)`"):
        population(["stage", "none"], text, rows={"grp": "Stage"})
    with pytest.warns(EventsimWarning, match=r"both `Stage \(early\)` and `Stage \(late\)`"):
        population(["stage", "none"], text)


def test_a_number_after_a_label_is_a_footnote_only_beside_footnotes(folder):
    with pytest.warns(EventsimWarning, match="`Smoker 1` is read as the grp `smoker`"):
        population(["never", "smoker"], "age,grp\n40,Smoker 1\n41,Never")
    noted = population(["never", "smoker"], "age,grp\n40,Smoker 1\n41,Never\nNotes: 1 means daily")
    assert noted.states["grp"].tolist() == [1, 0]


@given(st.lists(st.text("ab12+-<>._ ", min_size=1, max_size=4), min_size=2, max_size=5))
@settings(derandomize=True, database=None, deadline=None, max_examples=300)
def test_each_level_is_found_by_its_own_label(texts):
    names = list(dict.fromkeys(f"x{' '.join(each.split())}".strip() for each in texts))
    levels = Categories.from_labels("Kind", names)
    assert [level_of(name, levels, {}) for name in names] == list(range(len(names)))
