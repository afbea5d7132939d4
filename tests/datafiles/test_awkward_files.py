"""No file in awkward/ is misread in silence. Its cases.yaml has each one's right answer."""

import warnings
from pathlib import Path

import numpy as np
import pytest
import yaml
from histories import estimated
from support import value_of

from eventsim import EventsimWarning, InputError, Sex
from eventsim._internal.scenario.scenario import load

FOLDER = Path(__file__).with_name("awkward")
CASES = yaml.safe_load((FOLDER / "cases.yaml").read_text(encoding="utf-8"))


def rates(path, keys, right):
    found = value_of("mortality.rate", "cohort", ("mortality.rate", {"file": str(path), **keys}))
    for sex, age, rate in right:
        assert found.on([age, np.inf])[Sex[sex.upper()], 0] == pytest.approx(rate, rel=0.002)


def people(path, keys, right):
    given = {"file": str(path), **keys}
    found = load({"extends": "cohort", "start": 2021, "starting_population": given}).people
    for sex in Sex:
        assert found.weights[found.states["sex"] == sex].sum() == pytest.approx(right[sex.label])
    mean_age = np.average((found.youngest + found.oldest) / 2, weights=found.weights)
    assert mean_age == pytest.approx(right.get("mean_age", mean_age), abs=0.02)


def histories(path, keys, right):
    found = estimated(path, model="exponential", **keys).transitions()
    pairs = sorted(found[["events", "years_at_risk"]].to_numpy().tolist())
    assert np.array(pairs) == pytest.approx(np.array(sorted(right)), rel=0.001)


READERS = {"rates": rates, "people": people, "histories": histories}


def what_is_said(case, name, keys):
    """The warnings and errors, and whether the answer is right."""
    with warnings.catch_warnings(record=True, action="always", category=EventsimWarning) as heard:
        try:
            READERS[case["kind"]](FOLDER / name, keys, case["right"])
            errors, is_right = [], True
        except InputError as error:
            errors, is_right = [error, *error.others], False
        except (AssertionError, KeyError):
            errors, is_right = [], False
    return " ".join(map(str, [*(each.message for each in heard), *errors])), is_right


@pytest.mark.parametrize("name", CASES)
def test_an_awkward_file_is_read_rightly_or_questioned(name):
    case = CASES[name]
    keys, read = case.get("keys", {}), READERS[case["kind"]]
    if "says" in case or "warns" in case:
        said, is_right = what_is_said(case, name, keys)
        assert case.get("says", case.get("warns")) in said
        assert is_right or "says" in case
    else:
        read(FOLDER / name, keys, case["right"])
    if "settled_by" in case:
        read(FOLDER / name, keys | case["settled_by"], case["right"])


def test_the_person_is_found_under_another_name():
    assert len(estimated(FOLDER / "id-missed.csv").histories.firsts) == 4


def test_a_visit_without_a_state_is_left_out_with_a_note(folder):
    path, keys = FOLDER / "visit-state-unknown.csv", {"visit": "time"}
    keys["transitions"] = ["1 -> 2", "1 -> 3", "2 -> 3"]
    (folder / "without.csv").write_text(path.read_text().replace("2,1,NA\n", ""))
    found, without = estimated(path, **keys), estimated(folder / "without.csv", **keys)
    assert found.coefficients().equals(without.coefficients())
    assert f"{path.name}: left out the visits with no `state`, on line 7" in found.notes


def test_every_file_has_a_test():
    others = {"cases.yaml", "visit-state-unknown.csv"}
    assert {path.name for path in FOLDER.iterdir()} == CASES.keys() | others
