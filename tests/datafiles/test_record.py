"""Every read leaves a record, and an unused column that could matter gets a warning."""

import json

import pytest
from histories import estimated
from support import cli, write

import eventsim
from eventsim import EventsimWarning, InputError
from eventsim._internal.scenario.scenario import load

RATES = """
    Deaths in an invented place
    Year,Age group,Gender,mx,Deaths
    2019,0-59,Women,0.002,10
    2019,60+,Women,0.05,200
    2019,0-59,2,0.003,15
    2019,60+,2,0.07,280
    2019,Total,2,0.01,295
    2020,0-59,Women,0.002,10
"""
KEYS = {"file": "rates.csv", "rows": {"year": 2019}, "labels": {"sex": {2: "male"}}}


def test_check_prints_the_record_and_a_run_keeps_it(folder):
    write("rates.csv", RATES)
    assert cli("check", "cohort", "--set", f"mortality.rate={KEYS}").splitlines() == [
        "read: rates.csv (utf-8 text with commas, with the header on line 2), for mortality.rate",
        "  column `Year`: chooses rows, by `rows`",
        "  column `Age group`: age",
        "  column `Gender`: sex",
        "  column `mx`: values, as yearly rates",
        "  column `Deaths`: not used",
        "  dimensions, in order: age (down the rows), sex (down the rows)",
        "  year, by `rows`: `2019`",
        "  sex, by a usual name: `Women` as female",
        "  sex, by `labels`: `2` as male",
        "  age, the ends of 2 bands: `0-59` as 0 up to 60, `60+` as 60 and over",
        "  above the header: `Deaths in an invented place`",
        "  `rows` and `skip` leave 5 of 6 rows",
        "  left out `Total` on line 7",
        "No faults found.",
    ]
    eventsim.run("cohort", set={"mortality.rate": KEYS}, cases=1, engine="python", out="run")
    [kept] = json.loads((folder / "run/run.json").read_text())["readings"]
    assert {"name": "mx", "role": "values", "unit": "as yearly rates"} in kept["columns"]
    assert {"dimension": "sex", "in_file": "2", "read_as": "male", "how": "by `labels`"} in kept[
        "labels"
    ]
    assert "as yearly rates" in (folder / "run/report.html").read_text(encoding="utf-8")


def test_the_bundled_models_files_are_shown_only_when_asked_for():
    assert "read" not in set(eventsim.check("cohort", engine="python", record="own")["level"])
    assert "for mortality.rate" in cli("check", "cohort", "--all-files", "--engine", "python")


def test_fit_prints_the_record_and_keeps_it(folder, capsys):
    write("h.csv", "id,time,status,arm\n1,2,1,a\n2,3,0,b\n3,4,1,b\n4,1,1,a")
    options = {"model": "exponential", "cases": 4, "engine": "python"}
    study = eventsim.fit("h.csv", out="fit", progress=True, **options)
    printed = capsys.readouterr().err
    for line in ("column `time`: stop, elapsed years", "`arm`: not used", "`0` as censored"):
        assert line in printed
    assert study.info["readings"][0]["columns"][0] == {"name": "id", "role": "id", "unit": ""}
    assert "column arm: not used" in (folder / "fit/report.html").read_text(encoding="utf-8")


def population(text, **keys):
    people = {"file": str(write("p.csv", text)), **keys}
    return load({"extends": "cohort", "start": 2021, "starting_population": people}).people


def histories(text, **keys):
    return estimated(write("h.csv", text), model="exponential", **keys)


SPELLS = "start,stop,state,to,v\n0,2,a,b,7\n2,5,b,c,7\n0,4,a,0,3\n0,1,a,b,5\n1,6,b,0,5"
DOUBTS = {
    "two levels": (population, "age,v\n30,1\n40,2\n50,2", "add `columns: {sex: v}`"),
    "two levels and a refusal": (
        population,
        "age,v\n" + "30,1\n30,2\n" * 4 + "30,9",
        "add `columns: {sex: v}`",
    ),
    "weights that average 1": (histories, "id,time,status,v\n1,1,1,1.3\n2,1,0,0.7", "`weight: v`"),
    "levels of a state": (population, "age,v\n30,F\n40,M", "add `columns: {sex: v}`"),
    "positive": (population, "age,sex,v\n30,F,812.5\n30,F,90", "add `columns: {weight: v}`"),
    "counts": (population, "age,sex,v\n30,F,8\n40,F,3", "add `columns: {weight: v}`"),
    "repeats like an id": (histories, SPELLS, "add `id: v`"),
    "before the stop": (histories, "id,time,status,v\n1,72,1,60\n2,83,0,71", "add `start: v`"),
    "a count of rows": (histories, "time,status,v\n1,1,31\n1,0,4\n2,1,22", "add `weight: v`"),
    "a unit": (histories, "time,status,v\n1,1,days\n2,1,years", "Give them one unit"),
    "a death": (
        histories,
        "id,start,stop,state,v\n1,0,1,a,0\n1,1,2,b,1\n2,0,1,a,0\n2,1,3,b,1\n3,0,2,a,0",
        "add `status: v`",
    ),
}


@pytest.mark.parametrize("kind", DOUBTS)
def test_an_unused_column_is_judged_by_its_values(kind, folder):
    read, text, advice = DOUBTS[kind]
    with pytest.warns(EventsimWarning, match="`v` is not used") as heard:
        read(text)
    assert advice in str(heard[0].message)
    assert "`ignore: v`" in str(heard[0].message)
    read(text, ignore="v")


def test_columns_that_cannot_matter_get_no_warning(folder):
    population("id,age,sex,weight,income,town\n1,30,F,10,52000,Ayr\n2,40,M,20,61000,Ely")
    population("id,age,sex,region\n1,30,F,3\n2,30,F,5\n3,41,M,3")
    histories("id,time,status,age,stage,arm\n1,9,1,61,2,a\n2,12,0,70,3,b\n3,20,1,55,2,a")


def test_a_flag_is_never_taken_for_the_start(folder):
    found = histories("id,time,status,left,first_time\n1,9,1,1,0\n2,12,0,0,1").transitions()
    assert found["years_at_risk"].tolist() == [21]


def test_ignore_undoes_a_guess(folder):
    text = "sex,age,population\nF,30,5000\nM,30,5200"
    assert population(text).weights.tolist() == [5000, 5200]
    assert population(text, ignore="pop*").weights.tolist() == [1, 1]


def test_a_file_without_a_header(folder):
    text = "1,F,34,1200\n2,M,71,950"
    with pytest.raises(InputError, match=r"name its columns with `header: \[...\]`"):
        population(text)
    people = population(text, header=["id", "sex", "age", "weight"])
    assert (people.weights.tolist(), people.youngest.tolist()) == ([1200, 950], [34, 71])
    with pytest.raises(InputError, match="no row has the 3 cells that `header` names"):
        population(text, header=["sex", "age", "weight"])


def test_day_numbers_that_two_programs_could_mean_are_refused(folder):
    with pytest.raises(InputError, match="look like the day numbers"):
        population("sex,born\nF,9000\nM,18569")


def test_changes_of_state_in_a_gap_are_counted_or_pointed_out(folder):
    text = "id,start,stop,state\n1,0,2,a\n1,2,3,b\n2,0,1.5,a\n2,4,6,b"
    with pytest.warns(EventsimWarning, match="1 change of state came in a gap"):
        histories(text)
    for gaps, expected in (("censor", [1, 3.5]), ("close", [2, 6])):
        found = histories(text, gaps=gaps).transitions()
        assert found[["events", "years_at_risk"]].to_numpy().tolist() == [expected]
    with pytest.raises(InputError, match="there are no events, since 1 change of state"):
        histories("id,start,stop,state\n2,0,1.5,a\n2,4,6,b")


@pytest.mark.parametrize("label", ["LTFU", "Not known", "9"])
def test_the_advice_on_an_unknown_code_for_censoring_works(label, folder):
    text = f"time,status\n1,Died\n2,Alive\n3,{label}"
    for keys in ({}, {"censored": label}):
        with pytest.warns(
            EventsimWarning, match=rf"`censored: \[(Alive, {label}|{label}, Alive)\]`"
        ):
            histories(text, **keys)
    assert histories(text, censored=["Alive", label]).transitions()["events"].tolist() == [1]
    assert histories(text, skip={"status": label}).transitions()["years_at_risk"].tolist() == [3]


def test_small_numbers_of_persons_may_be_a_household(folder):
    with pytest.warns(EventsimWarning, match="`persons` is not used"):
        assert population("sex,age,persons\nF,30,2\nM,41,4").weights.tolist() == [1, 1]
    with pytest.warns(EventsimWarning, match="the weights are read as printed"):
        population("sex,age,Population (thousands)\nF,30,210\nM,41,190")


def test_a_state_with_stray_punctuation_is_the_same_state(folder):
    with pytest.warns(EventsimWarning, match="`dead.` is taken for the state `dead`"):
        found = histories("time,status\n1,dead\n2,alive\n3,dead.").transitions()
    assert found["events"].tolist() == [2]
    assert len(histories("time,status\n1,ER+\n2,alive\n3,ER-").transitions()) == 2


@pytest.mark.parametrize("label", ["dead*", "<b>dead</b>"])
def test_an_outcome_that_is_hardly_a_state_is_pointed_out(label, folder):
    with pytest.warns(EventsimWarning, match="list `states`"):
        histories(f"time,status\n1,dead\n2,alive\n3,{label}")
