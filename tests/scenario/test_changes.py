"""Changing parameters from a scenario: for some cells, from a date, or by steps."""

import math

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support import *

import eventsim
from eventsim import *


class Lives(Module):
    rate = Hazard(by=[Sex], over=[AGE], default={"breaks": [0, 50], "value": [[0.01, 0.1]] * 2})
    period = Hazard(over=[YEAR], default={"2000-2009": 1, "2010-2019": 2}, before="hold")
    risk = Parameter(by=[Sex], default=1)
    level = Number(1)
    mortal = Switch(True)
    sex = Shares(Sex, default=1)
    cohorts = Shares(YEAR, default={"2000-2009": 10})
    pension_age = Number(65)

    @Number()
    def doubled(self):
        return 2 * self.level

    @starts
    def begin(self, p: Person) -> None:
        p.sex = self.sex.draw()

    @event(fatal=True)
    def death(self, p: Person) -> Wait:
        return self.rate[p.sex] * self.risk[p.sex] * self.doubled / 2 if self.mortal else never()

    @event
    def retire(self, p: Person) -> Wait:
        return when(p.age, self.pension_age, if_past="now")

    def paid(self, p: Person) -> float:
        return self.level

    lives = Table(
        By(Person.sex, margin=True),
        years=Exposure() / Events(ENTRY),
        paid=Exposure(paid) / Events(ENTRY),
    )


def changed(name, *changes):
    return value_of(
        f"lives.{name}",
        {"modules": {"add": [Lives]}, "start": 2000},
        *((f"lives.{name}", each) for each in changes),
    )


def test_some_cells():
    found = changed(
        "rate", {"scale": 2, "shift": 1, "where": {"sex": "Men", "age": ["0-9", "65+"]}}
    )
    assert list(found.edges[0]) == [0, 10, 50, 65, math.inf]
    assert found.values.tolist() == [[0.01, 0.01, 0.1, 0.1], [1.02, 0.01, 0.1, 1.2]]


def test_replacing_some_cells_from_a_file(folder):
    write("men.csv", "age,qx\n0-59,0\n60+,0.5")
    found = changed("rate", {"file": "men.csv", "where": {"sex": "male"}})
    assert found.values.tolist() == [[0.01, 0.1, 0.1], [0, 0, math.log(2)]]


def test_a_change_beyond_the_data_follows_the_parameters_rule():
    found = changed(
        "period", {"after": "hold"}, {"scale": 0.5, "from": 2030, "until": "2040-07-01"}
    )
    assert list(found.edges[0]) == [2000, 2010, 2020, 2030, 2040.5, math.inf]
    assert list(found.values) == [1, 2, 2, 1, 2]
    assert list(changed("period", {"value": 3, "from": 2020}).values) == [1, 2, 3]
    with pytest.raises(InputError, match="changes no cell"):
        changed("period", {"scale": 0.5, "from": 2030})
    with pytest.raises(InputError, match="no value for year from 2020 up to 2030"):
        changed("period", {"value": 3, "from": 2030})


def test_inline_values_need_not_have_what_where_narrows():
    found = changed("rate", {"value": {"0-49": 1, "50+": 2}, "where": {"sex": "male"}})
    assert found.values.tolist() == [[0.01, 0.1], [1, 2]]
    found = changed("rate", {"value": 1, "where": {"sex": "male"}})
    assert (found.values.tolist(), list(found.edges[0])) == (
        [[0.01, 0.1], [1, 1]],
        [0, 50, math.inf],
    )


def test_a_key_on_reading_amends_the_file_and_not_a_later_patch(folder):
    write("x.csv", "year,sex,value\n1,f,1\n1,m,1\n2,f,2\n2,m,2")
    patch = {"value": 5, "where": {"sex": "male"}}
    assert list(changed("risk", {"file": "x.csv"}, patch, {"rows": {"year": 2}}).values) == [2, 5]


def test_phasing_in():
    found = changed("level", {"value": 5, "from": 2030, "phase_in": 4})
    assert (found.dates, found.versions) == ([2030, 2031, 2032, 2033], [1, 2, 3, 4, 5])


def test_dividing_a_band_of_shares_divides_its_weight():
    found = changed("cohorts", {"scale": 2, "from": 2008})
    assert (list(found.edges[0]), list(found.values)) == ([2000, 2008, 2010], [8, 4])


CHANGES = st.fixed_dictionaries(
    {},
    optional={
        "value": st.integers(0, 5),
        "shift": st.integers(0, 5),
        "sex": st.sampled_from(list(Sex)),
        "age": st.integers(0, 90),
        "from": st.integers(2000, 2010),
        "until": st.integers(2011, 2020),
        "phase_in": st.integers(1, 6),
    },
)


@given(
    st.lists(CHANGES, max_size=4),
    st.sampled_from(list(Sex)),
    st.integers(0, 99),
    st.integers(1999, 2021),
)
@settings(derandomize=True, database=None, deadline=None, max_examples=150)
def test_any_changes_agree_with_working_out_one_cell(changes, sex, age, year):
    expected, entries = 0.01 if age < 50 else 0.1, []
    for each in changes:
        entry = {key: each[key] for key in each.keys() - {"sex", "age", "phase_in"}} | {"scale": 2}
        entry["where"] = {"sex": each.get("sex", list(Sex)), "age": f"{each.get('age', 0)}+"}
        weight = (
            each.get("sex", sex) == sex
            and age >= each.get("age", 0)
            and year < each.get("until", 9999)
        )
        if "from" in each:
            entry["phase_in"] = each.get("phase_in", 1)
            weight *= np.clip((year - each["from"] + 1) / entry["phase_in"], 0, 1)
        expected += weight * (2 * each.get("value", expected) + each.get("shift", 0) - expected)
        entries.append(entry)
    found = changed("rate", *entries)
    if hasattr(found, "dates"):
        found = found.versions[np.searchsorted(found.dates, year, "right")]
    assert found.values[sex, np.searchsorted(found.edges[0], age, "right") - 1] == pytest.approx(
        expected
    )


@pytest.mark.parametrize(
    "change",
    [
        {"lives__rate": [{"value": 0.02}, {"value": 0.1, "from": 2030}]},
        {"lives__rate": 0.02, "lives__risk": {"scale": 5, "from": 2030}},
        {"lives__rate": 0.02, "lives__level": {"shift": 4, "from": 2030}},
    ],
)
def test_a_change_reaches_those_who_are_already_waiting(change):
    results = simulate(Lives, cases=100_000, track=0, start=2020, **change)
    assert_near(
        cell(results, "lives", "years", sex="all"), 50 * (1 - math.exp(-0.2)) + 10 * math.exp(-0.2)
    )
    on_both_engines(Lives, cases=20, start=2020, **change)


def test_switches_fixed_times_and_tables_follow_dated_values():
    results = on_both_engines(
        Lives,
        cases=5,
        start=2000,
        end=2100,
        lives__rate=math.inf,
        lives__mortal=[{"value": False}, {"value": True, "from": 2080}],
        lives__pension_age={"value": 50, "from": 2060},
        lives__level={"value": 3, "from": 2010, "until": 2020},
        lives__sex={"value": {"female": 0, "male": 1}, "from": 2000},
    )
    assert list(ages(results, "lives.retire")) == [60] * 5
    assert [cell(results, "lives", each, sex="male").value for each in ("years", "paid")] == [
        80,
        100,
    ]


def test_lives_are_the_same_until_a_reform_and_for_ever_if_it_changes_nothing():
    def lives(**change):
        return simulate(Lives, cases=300, start=2000, **change).trajectories

    base, reform = lives(), lives(lives__rate={"scale": 3, "from": 2055})
    before = [each.query("time < 2055").reset_index(drop=True) for each in (base, reform)]
    pd.testing.assert_frame_equal(*before, check_exact=True)
    assert reform["age"].sum() < base["age"].sum()
    nothing = lives(lives__rate={"scale": 1, "from": 2055, "phase_in": 3, "where": {"age": "60+"}})
    pd.testing.assert_frame_equal(base, nothing, check_exact=True)


def test_a_file_by_year_can_date_any_parameter(folder, engine):
    write("x.csv", "year,sex,value\n2000-2009,f,0\n2000-2009,m,0\n2010,f,1e12\n2010,m,1e12")
    setting = {"file": "x.csv", "columns": {"year": "year"}}
    results = simulate(Lives, start=2000, engine=engine, lives__risk=setting)
    assert ages(results, "lives.death") == pytest.approx([10])
    with pytest.raises(ModelError, match="`lives.risk` has no value in 1990"):
        simulate(Lives, start=1990, engine=engine, lives__risk=setting)


def test_a_date_that_nobody_reaches_is_pointed_out():
    with pytest.warns(EventsimWarning, match="Set `start` or `end`"):
        changed_scenario = {
            "extends": "riskpaths",
            "parameters": {"fertility.baseline": {"scale": 2, "from": 2030}},
        }
        eventsim.describe(changed_scenario)


def test_set_does_what_a_scenario_does(folder):
    write("rates.csv", "year,sex,age,value\n2020,f,0+,10\n2020,m,0+,20\n2021,f,0+,1\n2021,m,0+,2")
    write(
        "s.yaml",
        """
        extends: cohort
        parameters:
          mortality.rate:
            - {file: rates.csv, kind: rate, per: 1000, rows: {year: 2020}}
            - {scale: 0.5, from: 2030, phase_in: 2, where: {sex: male}}
            - {scale: 2}
        """,
    )
    options = [
        "={file: rates.csv, rows: {year: 2021}}",
        ".kind=rate",
        ".per=1000",
        ".rows.year=2020",
    ]
    options += ["={scale: 0.5, where: {sex: male}, from: 2030, phase_in: 2}", ".scale=2"]
    dotted = [
        *options[:4],
        ".scale=0.5",
        ".where.sex=male",
        ".from=2030",
        ".phase_in=2",
        ".scale=2",
    ]
    cli("run", "s.yaml", "--cases", 500, "--out", "file")
    for name, each in {"whole": options, "dotted": dotted}.items():
        cli(
            "run",
            "cohort",
            "--cases",
            500,
            "--out",
            name,
            *(f"--set=mortality.rate{x}" for x in each),
        )
        assert table_bytes(name) == table_bytes("file")
    assert table_bytes(eventsim.run("dotted", out="again").folder) == table_bytes("file")
    assert value_of("mortality.rate", "file").versions[-1].values.tolist() == [[0.02], [0.02]]


def test_a_level_may_have_the_name_of_a_key():
    when_seen = Categories("Seen", "BEFORE AFTER", start=0)
    assert list(read(Parameter(by=[when_seen]), before=1, after=2).values) == [1, 2]


def test_an_age_given_as_a_date_is_warned_of():
    with pytest.warns(EventsimWarning, match=r"`from` is a calendar time.*age: 65\+"):
        eventsim.describe("cohort", set={"mortality.rate": {"scale": 0.5, "from": 65}})
