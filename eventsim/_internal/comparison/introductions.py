"""What a study's report says about its scenarios, before any result."""

from __future__ import annotations

from collections.abc import Sequence

from ..model.parameters import Hazard
from ..report.translations import text
from ..results.reliability import FEWEST_CASES
from ..scenario.comparison_keys import ECONOMICS
from ..scenario.differences import description_of
from ..scenario.discovery import bundled_scenarios
from ..scenario.scenario import Scenario
from ..studies.study_page import StudyPage, note


def introduce(page: StudyPage, names: Sequence[str], scenarios: Sequence[Scenario]) -> None:
    """Put the scenarios' descriptions on the page. The first scenario is the base.

    The page also says if there are few cases, or if cost-effectiveness lacks a second scenario.
    """
    base = scenarios[0]
    page.descriptions = dict(zip(names, map(description_of, scenarios), strict=True))
    page.has_few_cases = base.settings.cases < FEWEST_CASES
    if len(scenarios) == 1 and ECONOMICS in base.evaluation.given:
        page.sections["economics"] = [
            note(text("study.needs_two", name=names[0])) | {"printed": True},
            {"type": "code", "text": [_second_scenario(base)] * 2, "printed": True},
        ]


def _second_scenario(base: Scenario) -> str:
    """An example of a file that extends `base`, and lowers a hazard if it has one."""
    settable = [each for each in base.parameters.values() if not each.is_derived]
    hazards = [each for each in settable if isinstance(each.declaration, Hazard)]
    lines = [f"extends: {base.name}" + ".yaml" * (base.name not in bundled_scenarios())]
    lines += [f"parameters:\n  {each.name}: {{scale: 0.8}}" for each in (hazards or settable)[:1]]
    return "\n".join(lines)
