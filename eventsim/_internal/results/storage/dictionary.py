"""What a run folder keeps about its model, so that pages and exports need none of its code."""

from __future__ import annotations

import inspect
from typing import Any

from ...model.plan.catalogue import Catalogue
from ...scenario import summaries
from ...scenario.differences import differences, undescribed
from ...scenario.scenario import Scenario


def dictionary_of(scenario: Scenario) -> dict[str, Any]:
    """The content of dictionary.json: the model's modules, events, parameters, states and labels.

    It also has the scenario's description, and how the scenario differs from its base.
    """
    plan = scenario.plan
    own = (each for each in plan.wiring.clocks if each.gate is None)
    bases = [each.keys.extends for each in scenario.layers if each.keys.extends]
    return {
        "model": scenario.model_name,
        "model_description": scenario.model.description,
        "description": scenario.settings.description,
        "extends": [base.replace("\\", "/").rstrip("/").rpartition("/")[2] for base in bases],
        "differences": differences(scenario),
        "undescribed": undescribed(scenario),
        "modules": {each.name: inspect.cleandoc(type(each).__doc__ or "") for each in plan.modules},
        "events": {each.event.name: summaries.first_paragraph(each.wait.function) for each in own},
        "parameters": list(summaries.parameters(scenario)),
        "catalogue": Catalogue.of(plan).to_json(),
        "tracked_states": scenario.track.states,
        "display": scenario.whole_display,
    }
