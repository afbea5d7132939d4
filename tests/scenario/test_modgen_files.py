"""Modgen's and OpenM++'s files, which list values without labels, for a model of one's own."""

import pytest
from support import read, value_of, write

import eventsim
from eventsim import AGE, EventsimWarning, Hazard, InputError, Parameter, Sex

BY_SEX_AND_AGE = [[0.1, 0.2, 0.3], [0.4, 0.5, 0.6]]


def dat(statement, **keys):
    write("Base.dat", f"parameters {{\n{statement}\n}};")
    keys = {"file": "Base.dat", "column": "Rate", "breaks": [0, 40, 80], **keys}
    return read(Hazard(by=[Sex], over=[AGE]), **keys).values.tolist()


@pytest.mark.parametrize("names", ["[AGE][SEX]", "[LIFE][GROUP]", "[BAND][Gender]", "[AgeGrp][S]"])
def test_dimensions_are_read_in_the_files_order(names, folder):
    assert dat(f"double Rate{names} = {{.1, .4, .2, .5, .3, .6}};") == BY_SEX_AND_AGE


def test_dimensions_without_telling_names(folder):
    statement = "double Rate[A][B] = {.1, .4, .2, .5, .3, .6};"
    with pytest.warns(EventsimWarning, match=r"with `dimensions: \[sex, age\]`"):
        dat(statement)
    assert dat(statement, dimensions=["age", "sex"]) == BY_SEX_AND_AGE
    assert dat(statement, columns={"age": "A"}) == BY_SEX_AND_AGE
    with pytest.raises(InputError, match="needs each of sex, age once"):
        dat(statement, dimensions=["age"])


@pytest.mark.parametrize("order", [["male", "female"], {0: "M", 1: "F"}, {2: "female", 1: "male"}])
def test_the_order_of_levels_can_be_given(order, folder):
    statement = "double Rate[SEX][AGE] = {.4, .5, .6, .1, .2, .3};"
    assert dat(statement, labels={"sex": order}) == BY_SEX_AND_AGE


def test_the_order_of_levels_is_shown_and_comments_can_question_it(folder):
    write("Base.dat", "parameters { double Rate[SEX][AGE] = {.001, .05, .002, .06}; };")
    keys = {"mortality.rate": {"file": "Base.dat", "breaks": [0, 60]}}
    [note] = eventsim.check("cohort", set=keys, engine="python")["message"]
    assert "sex is taken to be in the order female, male" in note
    with pytest.warns(EventsimWarning, match=r"labels: {sex: \[male, female\]}"):
        dat("double Rate[SEX][AGE] = {\n.4, .5, .6, // Males\n.1, .2, .3 // Females\n};")


def test_cumrates_and_the_suffixes_of_c(folder):
    statement = "cumrate[2] Rate[SEX][AGE] = {0.1f, .2F, 3e-1f, 0.4, 0.5L, 0.6};"
    assert dat(statement) == BY_SEX_AND_AGE


@pytest.mark.parametrize("first", [0, 15])
def test_a_ranges_ids_count_from_zero_or_are_its_own_numbers(first, folder):
    rows = "".join(f"0,{first + n},{n}\n" for n in range(35))
    write("x.id.csv", f"sub_id,Dim0,param_value\n{rows}")
    found = read(Parameter(over=[AGE]), file="x.id.csv", breaks={"from": 15, "to": 49})
    assert found.edges[0][:-1].tolist() == list(range(15, 50))
    assert found.values.tolist() == list(range(35))
    with pytest.raises(InputError, match=f"the ids of age run from {first} to {first + 34}"):
        read(Parameter(over=[AGE]), file="x.id.csv", breaks={"from": 20, "to": 30})


def test_breaks_as_a_range():
    found = read(
        Parameter(over=[AGE]), value=[1, 2, 3], breaks={"age": {"from": 0, "to": 10, "step": 5}}
    )
    assert found.edges[0][:-1].tolist() == [0, 5, 10]
    with pytest.raises(InputError, match="should rise"):
        read(Parameter(over=[AGE]), value=[1], breaks={"from": 5, "to": 0})


def test_a_folder_of_parameters_for_a_model_of_ones_own(folder):
    class Own(eventsim.Module):
        death_rate = Hazard(over=[AGE], default={"0-49": 1, "50+": 1})
        can_die = eventsim.Switch(True)

    write("Default/DeathRate.value.csv", "0.01,0.1")
    write("Default/Rest.dat", "parameters { logical CanDie = FALSE; };")
    write("Default/modgen_Rest.dat", "parameters { logical CanDie = TRUE; };")
    scenario = {"modules": {"add": [Own]}, "openmpp_parameters": "Default"}
    assert value_of("own.death_rate", scenario).values.tolist() == [0.01, 0.1]
    assert value_of("own.can_die", scenario) is False
