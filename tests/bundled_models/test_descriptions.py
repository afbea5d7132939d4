"""Each bundled model's descriptions can be read one at a time, and its numbers have units."""

import re

import pytest
from support import ROOT

import eventsim

MODELS = eventsim.available().query("kind == 'model'")["name"].tolist()
# One load for each model, with its optional modules, and with little to solve.
ARGUMENTS = {
    "canada": {"scenario": "canada_health", "modules": ["hours_response"]},
    "care_waiting_times": {"set": {"quebec.last_year": 2006}},
    "compas": {
        "scenario": "compas_screening",
        "modules": ["eventsim_models.compas:CohortLongevity"],
    },
    "health_spending": {
        "scenario": "health_spending_decomposition",
        "set": {f"health_spending.{grid}_points": 11 for grid in ("health", "wealth", "spending")},
    },
    "multistate": {"scenario": ROOT / "docs/examples/treatment.yaml"},
}
LEANS_ON_A_NEIGHBOUR = re.compile(r"(That|Those|These|This|It|Its|Their|They|The same|Likewise)\b")


def faults(found):
    for frame in (found.modules, found.states, found.events, found.parameters, found.tables):
        for name, doc in zip(frame["name"], frame["doc"], strict=True):
            if not doc:
                yield f"{name}: no description"
            elif LEANS_ON_A_NEIGHBOUR.match(doc):
                yield f"{name}: {doc}"
    for name in found.parameters.query("type not in ('switch', 'choice') and unit == ''")["name"]:
        yield f"{name}: no unit"


@pytest.mark.filterwarnings("ignore:.*choices are held at")
@pytest.mark.parametrize("model", MODELS)
def test_descriptions_stand_alone_and_numbers_have_units(model):
    found = eventsim.describe(**{"scenario": model} | ARGUMENTS.get(model, {}))
    assert list(faults(found)) == []
