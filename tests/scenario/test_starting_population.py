"""Starting from weighted microdata, and raking it."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support import *

import eventsim
from eventsim import *


class Resident(Person):
    province: Province = Province.NL
    smoker: bool = False
    income: float = -1.0
    record = Array(2, Sex.FEMALE)
    stay = Spell(lambda p: p.province)
    seen_age: float = 0.0


class Census(Module):
    @starts
    def look(self, p: Resident) -> None:
        p.seen_age, p.smoker, p.income = p.age, True, 5.0
        p.begin(born=p.time - 1, at=p.time + 1)

    @event(fatal=True)
    def death(self, p: Resident) -> Wait:
        return constant(0.1)

    people = Table(
        By(Person.sex, margin=True),
        Age([0, 50], margin=True),
        people=Events(ENTRY),
        stay=Mean(Events(ENTRY, value=Resident.stay)),
    )


def start(text, cases, run=simulate, **keys):
    write("people.csv", text)
    return run(
        Census, cases=cases, start=2021.5, starting_population={"file": "people.csv", **keys}
    )


def test_each_case_starts_as_its_row(folder):
    text = """
        id;Sexe;Âge;PROV;fume;Income;record_1;stay;Poids
        1;Femme;30,25;Québec;oui;1 234,5;M;2,5;10
        1000000000000;Homme;60;35;non;;F;0;30
    """
    keys = {"columns": {"province": "PROV", "smoker": "fume"}, "missing": "model"}
    results = start(text, 2, on_both_engines, **keys)
    names = ("sex", "province", "smoker", "income", "weight", "seen_age")
    found = sorted(zip(*(final(results, name) for name in names), strict=True))
    assert found == [(0, Province.QC, 1, 1234.5, 10, 30.25), (1, Province.ON, 0, 5, 30, 60)]
    assert set(rows(results, "entry")["time"]) == {2021.5}
    assert sorted(ages(results, "entry")) == [30.25, 60]
    assert rows(results, "record")[["index", "label"]].values.tolist() == [[1, "male"]]
    assert cell(results, "people", "stay", sex="all", age="all").value == 2.5 / 4


@pytest.mark.parametrize("cases", [100, 1000, 3217])
def test_large_weights_add_up(cases, folder):
    results = start("age,weight\n" + "40,25000001\n" * 100, cases)
    total = cell(results, "people", "people", sex="all", age="all").value
    assert total == (2_500_000_100 if cases % 100 == 0 else pytest.approx(2_500_000_100, rel=1e-13))


@given(st.lists(st.integers(1, 1000), min_size=1, max_size=70), st.integers(0, 3000))
@settings(derandomize=True, database=None, deadline=None, max_examples=15)
def test_every_row_keeps_its_weight_for_any_number_of_cases(tmp_path_factory, weights, extra):
    file = tmp_path_factory.mktemp("people") / "people.csv"
    write(file, "age,weight\n" + "".join(f"{age},{each}\n" for age, each in enumerate(weights)))
    keys = {"starting_population": {"file": file}, "cases": len(weights) + extra}
    keys["tables"] = {"start": {"by": "age", "measures": {"people": "entry"}}}
    found = eventsim.run({"extends": "cohort", **keys})["start"]["value"]
    assert list(found[: len(weights)]) == pytest.approx(weights, rel=1e-11)


def test_a_fixed_population_adds_no_sampling_error(folder):
    results = start("age,sex,weight\n" + "20,f,1\n70,m,9\n" * 16, 32 * 32)
    assert cell(results, "people", "people", sex="male", age="all")[-2:] == (144, 0)


def test_too_few_cases_are_a_fair_sample(folder):
    with pytest.warns(EventsimWarning, match="only a sample"):
        results = start("age\n" + "20\n" * 500 + "70\n" * 500, 200)
    old = cell(results, "people", "people", sex="all", age="50+")
    assert abs(old.value - 500) < 4 * 1000 * (0.25 / 200) ** 0.5


@pytest.mark.parametrize(
    ("text", "keys", "low", "high"),
    [
        ("age\n40", {}, 40, 41),
        ("age\n40 to 44 years", {}, 40, 45),
        ("age\n85+", {"labels": {"age": {"85+": "85-94"}}}, 85, 95),
        ("birth_year\n1980", {}, 40.5, 41.5),
    ],
)
def test_people_are_spread_over_their_ages(text, keys, low, high, folder):
    from scipy import stats

    found = ages(start(text, 1000, **keys), "entry")
    assert low <= found.min() and found.max() <= high
    assert stats.kstest(found, "uniform", (low, high - low)).pvalue > 0.001


def test_remaining_life_expectancy(folder):
    write("people.csv", "sex,age\nf,65\nm,65")
    keys = {"starting_population": {"file": "people.csv", "exact_age": True}, "cases": 50_000}
    keys["mortality.rate"] = {"breaks": [0, 65], "value": [[9, 0.05], [9, 0.1]]}
    results = eventsim.run("cohort", set=keys)
    for sex, exact in {"female": 20, "male": 10}.items():
        assert_near(cell(results, "life_expectancy", "life_expectancy", sex=sex), exact)


def test_raking_meets_the_totals_and_keeps_the_odds_ratio(folder):
    write("totals.csv", 'Age group,2020,2021\nAll ages,1,"1,000"\n0 to 49 years,1,700\n50+,1,300')
    margins = [
        {"by": "age", "file": "totals.csv", "rows": {"year": 2021}},
        {"by": "sex", "value": {"Women": 550, "Men": 450.2}},
    ]
    text = "sex,age,weight\nf,20,1\nf,60,2\nm,30,3\nm,70,1\nm,71,3"
    results = start(
        text, 500, lambda *m, **k: eventsim.run(modules=m, set=k, out="run"), rake=margins
    )
    table = results["people"].query("measure == 'people'")["value"].to_numpy().reshape(3, 3)
    assert table[2] == pytest.approx([700, 300, 1000])
    assert table[:2, 2] == pytest.approx(np.array([550, 450.2]) / 1.0002)
    assert table[0, 0] * table[1, 1] / (table[0, 1] * table[1, 0]) == pytest.approx(4 / 6)
    for name in ("people.csv", "totals.csv"):
        (folder / name).unlink()
    pd.testing.assert_frame_equal(
        eventsim.run("run")["people"], results["people"], check_exact=True
    )


def test_a_column_that_is_nearly_a_state_is_pointed_out(folder):
    with pytest.warns(EventsimWarning, match="add `columns: {smoker: smokr}`"):
        start("age,smokr\n40,1", 1)
    with pytest.warns(EventsimWarning, match="add `columns: {weight: WTS_M}`"):
        assert list(final(start("age,weight (kg),WTS_M\n40,70,500", 1), "weight")) == [1]


class Arrivals(eventsim.Module):
    @eventsim.starts
    def arrive(self, p: eventsim.Entrant) -> None:
        if p.entrant:
            p.begin(born=1.5)
        p.weight = 500 if p.entrant else 70

    people = eventsim.Table(
        eventsim.Year(0, 1), eventsim.By(eventsim.Person.sex), n=eventsim.Events(eventsim.ENTRY)
    )


@pytest.mark.parametrize("cases", [10, 64, 1001])
def test_entrants_come_on_top_of_the_first_population(folder, cases):
    write("people.csv", "sex,age,weight\nF,30,10\nM,40,20\nM,50,300")
    keys = {"cases": cases, "track": 0, "end": 2, "entrants": True}
    own = simulate(Arrivals, **keys)["people"]["value"]
    assert list(own) == pytest.approx([70, 0, 500, 0], rel=1.01 / cases)
    found = on_both_engines(
        Arrivals, starting_population={"file": "people.csv"}, **keys | {"track": 4}
    )
    assert list(found["people"]["value"][:2]) == pytest.approx([10, 320])
    assert list(found["people"]["value"][2:]) == pytest.approx([500, 0], rel=1.01 / cases)


def test_replicates_have_equal_shares_of_entrants():
    results = simulate(Arrivals, cases=640, track=0, end=2, entrants=True)
    assert results["people"]["se"].max() < 1e-9


@pytest.mark.parametrize(
    ("module", "keys", "expected"),
    [("mortality", {}, "no module"), (Arrivals, {"population": 9}, "`population` cannot")],
)
def test_entrants_that_cannot_work(module, keys, expected):
    with pytest.raises(eventsim.InputError, match=expected):
        simulate(module, entrants=True, **keys)
