"""Groups and filters of individuals, when some lack an outcome or share a value."""

import numpy as np
import pytest

import eventsim
from eventsim import *


class Earner(Person):
    wage: float = 0.0
    bonus: float = 0.0


class Careers(Module):
    """Of 100 people, case n earns n + 1 a year. The first 40 die at 20, and the rest at 60."""

    rise = Number()

    @starts
    def hire(self, p: Earner) -> None:
        p.wage, p.bonus = (p.case + 1) * self.rise, max(p.case - 39, 0)

    @event(fatal=True)
    def death(self, p: Earner) -> Wait:
        return when(p.age, 20 if p.case < 40 else 60)


def scenario(rise=1, **individuals):
    keys = {"modules": {"add": [Careers]}, "cases": 100, "start": 2000}
    return keys | {"parameters": {"careers.rise": rise}, "individuals": individuals}


def compare(**individuals):
    return eventsim.compare(scenario(**individuals), scenario(2, **individuals), engine="python")


def sizes(study, group):
    found = study["winners"].query("group == @group and measure == 'cases'")
    return dict(zip(found["level"], found["value"], strict=True))


@pytest.mark.parametrize(
    "income",
    [
        {"of": "headcount", "date": 2040},
        {"of": "headcount", "age": 40},
        {"of": "headcount", "yearly": 0.5, "where": {"time": 2040}},
        {"of": "exposure", "where": {"time": 2040}},
        {"of": "exposure", "where": {"age": 40}},
    ],
)
def test_the_dead_have_no_income_for_a_year(income):
    outcomes = {"pay": income | {"value": "wage"}}
    study = compare(outcomes=outcomes, by=[{"pay": {"quantiles": 10}}], income="pay")
    assert sizes(study, "pay") == {str(n): 6 for n in range(1, 11)}
    assert study["inequality"].query("measure == 'mean'")["base"].item() == pytest.approx(70.5)
    assert "40 of 100 people have no `pay`" in study.info["notes"][0]


def test_a_count_and_a_total_for_the_rest_of_life_are_zero_for_the_dead():
    pension = {"of": "exposure", "value": "wage", "where": {"age": "50+"}}
    found = compare(outcomes={"alive": {"of": "headcount", "date": 2040}, "pension": pension})
    people = found["individuals"]
    assert list(people["alive"]) == [0] * 40 + [1] * 60
    assert list(people["pension"]) == pytest.approx([0] * 40 + list(range(410, 1010, 10)))


@pytest.mark.parametrize(
    ("labels", "cases"),
    [(">0", range(40, 100)), ("<=50", range(40, 50)), (["45-46", 99], [44, 45, 98])],
)
def test_a_filter_can_be_on_an_outcome(labels, cases):
    outcomes = {"pay": {"of": "headcount", "date": 2040, "value": "wage"}}
    assert list(compare(outcomes=outcomes, where={"pay": labels})["individuals"]["case"]) == [
        *cases
    ]


def test_a_filter_says_when_it_takes_a_state_for_an_outcome_of_the_same_name():
    outcomes = {"wage": {"of": "exposure", "value": "wage"}}
    with pytest.warns(EventsimWarning, match="both a state and an outcome"):
        assert len(compare(outcomes=outcomes, where={"wage": "<11"})["individuals"]) == 10


def test_groups_that_are_tied_are_joined_and_named():
    study = compare(by=[{"bonus": {"quantiles": 8}}])
    found = sizes(study, "bonus")
    assert list(found) == ["1 to 3", *map(str, range(4, 9))] and sum(found.values()) == 100
    assert np.isclose(list(found.values()), [40, 10, 12.5, 12.5, 12.5, 12.5], atol=0.5).all()
    assert "groups 1 to 3 of `bonus` are joined" in study.info["notes"][0]


def test_a_misspelt_outcome_in_a_filter_is_named():
    with pytest.raises(InputError, match="Did you mean `years_lived`"):
        compare(where={"years_livd": ">0"})


def test_a_table_says_which_of_its_equal_groups_ties_leave_empty():
    by = [{"bonus": {"quantiles": 8, "of": "exit"}}]
    keys = scenario() | {"tables": {"eighths": {"by": by, "measures": {"people": "exit"}}}}
    with pytest.warns(EventsimWarning, match="equal groups of `bonus` are empty: 2, 3"):
        assert eventsim.run(keys, engine="python")["eighths"]["value"][0] == 40


def test_check_points_out_a_misspelt_group():
    found = eventsim.check("cohort", set={"individuals.by": ["sxe"]}, engine="python")
    assert "Did you mean `sex`?" in found.loc[found["level"] == "warning", "message"].item()
