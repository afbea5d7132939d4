"""`describe`, `new` and `schema`."""

import json
import re
import subprocess
import sys

import jsonschema
import numpy as np
import pytest
from support import ROOT, cli, fresh_cli, value_of, write
from test_bad_inputs import BAD
from test_scenario_tables import SCENARIO

import eventsim
from eventsim._internal.errors import Faults
from eventsim._internal.inputs import documents

SCHEMA = json.loads((ROOT / "docs" / "scenario.schema.json").read_text())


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


def test_a_new_project_works(folder):
    cli("new", "my project")
    assert re.fullmatch(
        r"read: start_rates.csv .*\n(  .*\n)+No faults found.\n",
        cli("check", "my project/reform.yaml"),
    )
    assert "prevalence" in cli("run", "my project/reform.yaml")
    tested = subprocess.run(
        [sys.executable, "-m", "pytest"],
        cwd="my project",
        capture_output=True,
        text=True,
        check=False,
    )
    assert "1 passed" in tested.stdout
    schema = json.loads((folder / "my project" / "scenario.schema.json").read_text())
    assert "smoking.start_rate" in schema["properties"]["parameters"]["anyOf"][0]["properties"]
    write("my project/smoking.py", "Mine")
    assert "exists already" in cli("new", "my project", status=2)
    assert (folder / "my project" / "smoking.py").read_text() == "Mine"


def test_the_published_schema_is_current():
    def keys(schema):
        sections = {"": schema, **schema["$defs"]}.items()
        return {
            (name, key, each.get("description"))
            for name, section in sections
            for key, each in section.get("properties", {}).items()
        }

    jsonschema.Draft202012Validator.check_schema(SCHEMA)
    assert keys(json.loads(cli("schema"))) == keys(SCHEMA)


def test_the_schema_accepts_good_scenarios_and_refuses_misspelt_ones(folder):
    eventsim.run(ROOT / "eventsim/_internal/starter" / "reform.yaml", cases=1, out="run")
    good = [
        path for each in ("scenarios", "docs", "eventsim") for path in (ROOT / each).rglob("*.yaml")
    ]
    good += [
        write("s.yaml", SCENARIO),
        folder / "run" / "scenario.yaml",
        BAD / "scenarios" / "rake_impossible.yaml",
    ]
    bad = [
        "misspelt_key",
        "misspelt_second_option",
        "wrong_type",
        "table_misspelt_key",
        "population_misspelt_key",
    ]
    validator = jsonschema.Draft202012Validator(SCHEMA)
    for path in good:
        validator.validate(documents.read(path, Faults()).data)
    for name in bad:
        assert not validator.is_valid(
            documents.read(BAD / "scenarios" / f"{name}.yaml", Faults()).data
        )
