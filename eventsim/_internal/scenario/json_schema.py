"""The JSON Schema with which editors complete and check scenarios."""

from __future__ import annotations

from typing import Any

from pydantic.json_schema import GenerateJsonSchema

from ..model.plan.model_plan import ModelPlan
from .comparison_keys import EconomicKeys, IndividualKeys
from .schema import PopulationKeys, ScenarioFile, Setting, TableKeys, TargetKeys


class _Scenario(ScenarioFile):
    """An eventsim scenario."""

    setting: Setting
    table: TableKeys
    people: PopulationKeys
    target: TargetKeys
    person: IndividualKeys
    economics: EconomicKeys


class _Generator(GenerateJsonSchema):
    """Pydantic's generator of schemas, without the title that it would make up for each key."""

    def field_title_should_be_set(self, schema: Any) -> bool:
        return False


def json_schema(plan: ModelPlan | None = None) -> dict[str, Any]:
    """The JSON Schema of a scenario file. With a `plan`, it also lists that model's parameters."""
    schema = _Scenario.model_json_schema(schema_generator=_Generator)
    keys = schema["properties"]
    setting, table, people, target, person, economics = map(keys.pop, schema.pop("required"))
    # A mapping of labels to values is a short form, so long as no label is also a key.
    options = [{"required": [key]} for key in schema["$defs"]["Setting"]["properties"]]
    values = {"not": {"type": "object", "anyOf": options}}
    either = {
        "anyOf": [setting, {"type": "object", **values}, {"type": ["number", "string", "boolean"]}]
    }
    schema["$defs"]["Parameter"] = {
        "anyOf": [*either["anyOf"], {"type": "array", "items": {"anyOf": [setting, values]}}]
    }
    parameter = {"$ref": "#/$defs/Parameter"}
    named = {
        name: {**parameter, "description": declaration.options.get("doc", "")}
        for name, (_, declaration) in (plan.parameters.items() if plan else ())
        if declaration.formula is None or declaration.takes_tables
    }
    # A target that amends an earlier one need not repeat these.
    del schema["$defs"]["TargetKeys"]["required"]
    forms = {
        "parameters": {"type": "object", "properties": named, "additionalProperties": parameter},
        "tables": {"type": "object", "additionalProperties": {"anyOf": [table, {"type": "null"}]}},
        "targets": {
            "type": "object",
            "additionalProperties": {"anyOf": [target, {"type": "null"}]},
        },
        "starting_population": people,
        "individuals": person,
        "cost_effectiveness": economics,
    }
    for name, form in forms.items():
        keys[name]["anyOf"] = [form, {"type": "null"}]
    return {"$schema": _Generator.schema_dialect, **schema, "title": "eventsim scenario"}
