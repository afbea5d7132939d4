"""`describe` lists a model's parts, what depends on what, and each parameter's values."""

import numpy as np
import pytest
from support import ROOT, cli, fresh_cli, value_of

import eventsim


def test_what_depends_on_what():
    found = eventsim.describe(ROOT / "docs" / "examples" / "tobacco.yaml")
    death = found.events.set_index("name").loc["mortality.death"]
    assert death["depends_on"] == "mortality.rate, sex, smoking, tobacco.death_risk"
    assert (death["modified_by"], death["fatal"]) == ("tobacco.excess_mortality", True)
    assert "tobacco.become_smoker" in found.states.set_index("name")["set_by"]["smoking"]
    assert found.modules.set_index("name")["needs"]["tobacco"] == "mortality"
    rate = found.parameters.set_index("name").loc["mortality.rate"]
    assert list(rate[["shape", "unit", "basis"]]) == [
        "sex (2) by age (110 from 0 up to 110)",
        "per year",
        "observed",
    ]
    assert "13-10-0114" in rate["source"]


def test_a_users_values_do_not_borrow_the_defaults_source():
    rate = eventsim.describe("cohort", set={"mortality.rate": 0.1}).parameters.iloc[-1]
    assert list(rate[["name", "source", "basis"]]) == ["mortality.rate", "", ""]


@pytest.mark.parametrize("name", ["riskpaths", "cohort"])
def test_every_parameter_reads_back_from_its_csv(name, folder):
    found = eventsim.describe(name)
    for parameter in found.parameters["name"]:
        found.values(parameter).to_csv("x.csv", index=False)
        first, second = (
            value_of(parameter, name),
            value_of(parameter, name, (parameter, {"file": "x.csv"})),
        )
        if isinstance(first, bool):
            assert first is second
        else:
            assert all(
                map(np.array_equal, (first.values, *first.edges), (second.values, *second.edges))
            )


def test_describe_on_the_command_line(folder):
    assert "depends on: fertility.baseline" in fresh_cli(
        "describe", "riskpaths", EVENTSIM_CACHE="cache"
    ).replace("childless, ", "")
    command = ["describe", "cohort", "--parameter", "mortality.rate", "--out", "x.csv"]
    cli(*command, "--set", "mortality.rate={scale: 2, from: 2030}")
    assert "exists already" in cli(*command, status=2)
    found = value_of(
        "mortality.rate",
        "cohort",
        ("mortality.rate", {"file": "x.csv", "columns": {"year": "year"}}),
    )
    assert found.dates == [2030]
    assert (found.versions[1].values == 2 * value_of("mortality.rate", "cohort").values).all()
    assert [path.name for path in folder.iterdir()] == ["x.csv"]


class Saver(eventsim.Person):
    balance: float = 0.0
    """Savings in the bank,
    in dollars.

    This paragraph is left out.
    """
    debt: float = 0.0
    saving = eventsim.Spell(lambda p: p.balance > 0)
    """Years since the person's savings last began or ran out."""


class Saving(eventsim.Module):
    @eventsim.starts
    def inherit(self, p: Saver):
        p.balance = 1.0


def test_a_stored_state_is_described_by_the_docstring_beneath_it():
    docs = eventsim.describe(modules=[Saving]).states.set_index("name")["doc"]
    assert list(docs[["balance", "debt", "saving"]]) == [
        "Savings in the bank, in dollars.",
        "",
        "Years since the person's savings last began or ran out.",
    ]
