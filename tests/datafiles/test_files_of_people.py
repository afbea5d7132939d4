"""Starting populations and event histories keep every person, whatever their rows say."""

import datetime

import pytest
from histories import estimated
from support import write

from eventsim import EventsimWarning, InputError
from eventsim._internal.scenario.scenario import load

ROWS = ["F,30,10,2.5,1,21", "M,41,20,4,0,", "F,52,30,1.5,1,23", "M,63,40,6,1,"]
FIRST_CELLS = {
    "hashes": ["#A1", "#b63933", "#check weight", "#4"],
    "sources": ["Source A", "Source B", "Sources", "Note: asked twice"],
    "names of columns": ["Patient 1", "Region 1", "case", "dead"],
    "places": ["Region 1", "Region 2"] * 2,
    "letters": ["D", "T", "x", "-"],
    "operations": ["knee", "hip", "hip", "Knee total"],
    "repeated totals": ["total", "subtotal"] * 2,
}


def file(first_cells, more=""):
    rows = (f"{first},{row}" for first, row in zip(first_cells, ROWS, strict=True))
    return write("people.csv", "\n".join(["label,sex,age,wgt,time,status,bmi", *rows, more]))


def population(path, **keys):
    given = {"file": str(path), **keys}
    return load({"extends": "cohort", "start": 2021, "starting_population": given}).people


@pytest.mark.parametrize("kind", FIRST_CELLS)
@pytest.mark.parametrize("more", ["", "Source: a survey, 2019", "Total,,,100,14,3,"])
def test_every_person_is_kept_and_nothing_else(kind, more, folder):
    path = file(FIRST_CELLS[kind], more)
    assert population(path).weights.tolist() == [10, 20, 30, 40]
    found = estimated(path, model="exponential", weight="wgt").transitions()
    assert found["events"].tolist() == [3]


def test_a_row_that_is_commented_out_is_left_out_with_a_warning(folder):
    with pytest.warns(EventsimWarning, match="line 4 left out as notes"):
        assert population(file(["a", "b", "# c", "d"])).weights.tolist() == [10, 20, 40]


def test_people_without_a_number_under_a_label_that_could_be_a_heading(folder):
    path = write("p.csv", "place,sex,age\nRegion 1,F,40-44\nRegion 2,M,45-49")
    assert population(path).youngest.tolist() == [40, 45]


@pytest.mark.parametrize("form", ["%d/%m/%Y", "%Y%m%d", "%d%b%Y", "%Y-%m-%d %H:%M"])
def test_dates_of_birth(form, folder):
    days = [datetime.datetime(1980, 7, 1, 9), datetime.datetime(2000, 12, 31)]
    path = write("p.csv", "\n".join(["sex,born", *(f"F,{each:{form}}" for each in days)]))
    assert population(path).youngest == pytest.approx([40.5, 20], abs=0.003)


def test_a_date_of_birth_that_could_be_read_two_ways(folder):
    with pytest.raises(InputError, match="p.csv:2: `born` could be read two ways"):
        population(write("p.csv", "sex,born\nF,01/02/1980"))


def test_ages_in_months(folder):
    path = write("p.csv", "Age (months),time,status\n6,1,1\n30,2,1")
    people = population(path)
    assert [*people.youngest, *people.oldest] == pytest.approx([0.5, 2.5, 7 / 12, 31 / 12])
    fitted = estimated(path, model="piecewise", clock="age", breaks=[2])
    assert fitted.histories.clocks["age"][0].tolist() == [0.5, 2.5]


def test_an_age_on_a_day_is_in_years(folder):
    path = write("p.csv", "sex,Age on census day\nF,40")
    assert population(path, columns={"age": "Age on census day"}).youngest.tolist() == [40]


def test_body_weight_beside_the_survey_weight(folder):
    path = write("p.csv", "age,weight,wgt\n30,70,500")
    with pytest.raises(InputError, match="both `weight` and `wgt`"):
        population(path)
    assert population(path, weight="wgt").weights.tolist() == [500]
