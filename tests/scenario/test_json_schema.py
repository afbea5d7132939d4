"""The JSON Schema of scenarios is current, accepts good ones and refuses misspelt ones."""

import json

import jsonschema
from support import ROOT, cli, write
from test_bad_inputs import BAD
from test_scenario_tables import SCENARIO

import eventsim
from eventsim._internal.errors import Faults
from eventsim._internal.scenario import documents

SCHEMA = json.loads((ROOT / "docs" / "scenario.schema.json").read_text())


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
    eventsim.run(ROOT / "eventsim/_internal/projects/starter" / "reform.yaml", cases=1, out="run")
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
