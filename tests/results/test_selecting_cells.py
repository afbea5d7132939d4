"""`{table, measure, at}` names the same cells in a target, an outcome, a headline and a chart."""

import pandas as pd
import pytest
from support import cell

import eventsim
from eventsim import *
from eventsim._internal.report.headlines import headlines
from eventsim._internal.results.result_table import ResultTable


class Lives(Module):
    @starts
    def enter(self, p: Person):
        p.sex = Sex(p.case % 2)

    @event(fatal=True)
    def death(self, p: Person):
        return constant(0.02 + 0.02 * p.sex)

    lived = Table(By(Person.sex, margin=True), Age([0, 20, 40, 60]), years=Exposure())


SCENARIO = {"modules": {"add": [Lives]}, "cases": 64, "max_age": 60}
YEARS = {"table": "lived", "measure": "years"}


@pytest.fixture(scope="module")
def results():
    return eventsim.run(SCENARIO, engine="python")


def as_target(at):
    keys = {"targets.lived": YEARS | {"at": at, "value": 1}}
    return list(eventsim.validate(eventsim.run(SCENARIO, set=keys, engine="python")).cells["value"])


def compared(at):
    outcome = ", ".join(["lived.years", *(f"{name}={label}" for name, label in at.items())])
    options = {"outcomes": [outcome], "set": {"individuals.cases": 0}, "engine": "python"}
    return eventsim.compare(SCENARIO, SCENARIO, **options)


def as_headline(results, at):
    display = {"headlines": {"lived": YEARS | {"at": at}}}
    return [each["value"] for each in headlines(results, display)]


@pytest.mark.parametrize(
    ("at", "sex"),
    [
        ({"sex": "female", "age": "20-39"}, "female"),
        ({"sex": "Women", "age": "20 to 39 years"}, "female"),
        ({"sex": "male", "age": "25"}, "male"),
        ({"age": "[20,40)"}, "all"),
    ],
)
def test_every_spelling_finds_the_same_cell_everywhere(at, sex, results):
    expected = [cell(results, "lived", "years", sex=sex, age="20-39").value]
    assert as_target(at) == expected
    assert list(compared(at)["outcomes"]["base"]) == expected
    assert as_headline(results, at) == expected
    if "sex" in at:
        [bars] = results.plot("lived", kind="bars", along="sex", at={"age": at["age"]}).data
        assert expected[0] in bars.y


def test_a_star_is_each_level_of_a_target_and_their_sum_in_an_outcome(results):
    at = {"sex": "*", "age": "0-19"}
    each = [cell(results, "lived", "years", sex=s, age="0-19").value for s in ("female", "male")]
    assert as_target(at) == each
    assert list(compared(at)["outcomes"]["base"]) == [sum(each)]
    with pytest.warns(EventsimWarning, match="a headline is one cell"):
        as_headline(results, at)


def test_an_outcome_is_labelled_with_the_band_that_was_found():
    assert "Years - 20-39" in str(compared({"age": 25}))


@pytest.mark.parametrize(
    ("at", "message"),
    [
        ({}, "no total over age, so say which age is meant"),
        ({"age": "20-29"}, "has no age `20-29`"),
        ({"age": "650"}, "has no age `650`"),
        ({"ages": "25"}, "no dimension `ages`. Did you mean `age`"),
    ],
)
def test_a_cell_that_is_not_there_is_refused_in_the_same_words(at, message, results):
    with pytest.raises(InputError, match=message):
        as_target(at)
    with pytest.raises(InputError, match=message):
        compared(at)
    with pytest.warns(EventsimWarning, match=message):
        as_headline(results, at)


def test_labels_that_differ_only_in_case_are_found_exactly():
    frame = pd.DataFrame({"grade": ["a", "A"], "measure": "n", "value": [1.0, 2.0], "se": 0.0})
    table = ResultTable.from_tidy("grades", frame)
    assert list(table.values[table.rows(table.select("n", {"grade": "A"}))]) == [2]
    with pytest.raises(InputError, match="has no grade `b`"):
        table.select("n", {"grade": "b"})


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        (
            {"targets.t": YEARS | {"at": {"age": 5}, "value": 1, "missing": 0}},
            "`missing` is passed",
        ),
        ({"individuals.by": {"age": {"quantiles": 2, "of": "exit"}}}, "`of` is passed over"),
    ],
)
def test_a_key_that_has_no_effect_gets_a_warning(keys, message):
    found = eventsim.check(SCENARIO, set=keys, engine="python")
    assert [message in each for each in found["message"]] == [True]


def test_a_number_between_fractional_levels_is_none_of_them():
    frame = pd.DataFrame({"rate": [0, 0.015, 0.03], "measure": "cost", "value": 1.0, "se": 0.0})
    table = ResultTable.from_tidy("costs", frame)
    assert table.select("cost", {"rate": "0.030"})["rate"] == [2]
    with pytest.raises(InputError, match="has no rate `0.02`"):
        table.select("cost", {"rate": "0.02"})
