"""The `multistate` model: any states and transitions that a scenario lists in its `structure`.

The modules are built for each scenario, with no Python to write. `eventsim fit` writes such a
scenario from event histories.
"""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from eventsim import Model, Module

from .people import people_of
from .structure import read_structure
from .tables import main_module
from .transitions import transition_module

__all__ = ["MODEL"]


def build(given: Mapping[str, Any]) -> Sequence[type[Module]]:
    """The modules for a scenario's `structure`: `multistate`, and one for each transition."""
    structure = read_structure(given)
    people = people_of(structure)
    moves = {each: transition_module(each, structure, people) for each in structure.transitions}
    return [main_module(structure, people, moves), *moves.values()]


MODEL = Model(
    "States and transitions that a scenario lists, with no Python.",
    [],
    display=[Path(__file__).parent / "display.yaml"],
    build=build,
)
"""The `multistate` model, which builds its modules from each scenario's `structure`."""
