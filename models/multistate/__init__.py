"""Any set of states and transitions, from a scenario's `structure`. `eventsim fit` writes one."""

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
