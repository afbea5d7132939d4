"""The command `eventsim transitions`, which turns prevalence into a scenario's matrices."""

from __future__ import annotations

from pathlib import Path
from typing import Annotated, Any

import typer
import yaml

from eventsim import InputError

from ..common.arrays import bands
from .writing import write_scenario

_KEYS_HELP = "How to read {}, as in a scenario: '{{rows: {{year: 2019}}}}'."


def transitions(
    prevalence: Annotated[Path, typer.Argument(help="The share in each state, by sex and age.")],
    life_table: Annotated[Path, typer.Argument(help="Death rates or probabilities.")],
    out: Annotated[Path, typer.Option(help="A new folder, for the matrices and a scenario.")],
    prevalence_keys: Annotated[str, typer.Option(help=_KEYS_HELP.format("the first"))] = "{}",
    life_table_keys: Annotated[str, typer.Option(help=_KEYS_HELP.format("the second"))] = "{}",
) -> None:
    """Infer the transitions of chronic conditions from their prevalence, by RAS."""
    keys = [_parse(text) for text in (prevalence_keys, life_table_keys)]
    found = write_scenario(prevalence, life_table, out, *keys)
    print(f"Conditions: {', '.join(found.conditions.names)}")
    print(f"Ages: {', '.join(bands(found.edges))}")
    print(f"Next: eventsim run {out / 'scenario.yaml'}")


def _parse(text: str) -> dict[str, Any]:
    try:
        # This loader leaves every value as text, so `no` and `ON` stay what they are.
        keys = yaml.load(text, yaml.BaseLoader)
    except yaml.YAMLError:
        keys = None
    if not isinstance(keys, dict):
        raise InputError(f"expected keys such as {{rows: {{year: 2019}}}}, not `{text}`.")
    return keys
