"""The command `eventsim transitions`."""

from __future__ import annotations

from collections.abc import Mapping
from itertools import pairwise
from pathlib import Path
from typing import Annotated, Any

import numpy as np
import typer
import yaml

from eventsim import AGE, Hazard, InputError, Sex, warn

from ..common.arrays import SEXES, Floats, bands
from ..common.building import Files
from .prevalence import Prevalence, read_parameter, read_prevalence
from .projection import LAST_AGE, edges_to_last_age, mean_survivors
from .ras import Infeasible, transition_matrix

_DIGITS = 10
_MODULE = '''from eventsim_models.chronic_conditions import module_for


class ChronicConditions(module_for({names})):
    """Conditions whose transitions are inferred from their prevalence."""
'''
_SCENARIO = """modules: {add: [conditions.py:ChronicConditions]}
cases: 1_000_000
parameters:
  chronic_conditions.transitions: {file: transitions.csv, basis: calibrated, source: RAS}
  chronic_conditions.start: {file: start.csv, basis: observed, source: The first age group}
  chronic_conditions.life_table: {file: life_table.csv, kind: rate, basis: observed}
"""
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


def write_scenario(
    prevalence: Path,
    life_table: Path,
    out: Path,
    prevalence_keys: Mapping[str, Any] = {},
    life_table_keys: Mapping[str, Any] = {},
) -> Prevalence:
    """The same from Python. It writes nothing unless every matrix is found."""
    out = Path(out)
    if out.exists() and (not out.is_dir() or any(out.iterdir())):
        raise InputError(f"{out} is not empty, so it is left alone.")
    given = _closed_groups(read_prevalence(Path(prevalence), prevalence_keys))
    declaration = Hazard(by=[Sex], over=[AGE], after="hold")
    deaths = read_parameter("life_table", declaration, {**life_table_keys, "file": str(life_table)})
    ages = deaths.edges[0]
    if ages[0] > given.edges[0]:
        raise InputError(f"the life table starts after age {given.edges[0]:g}.")
    if ages[-1] < given.edges[-1]:
        raise InputError(f"the life table ends before age {given.edges[-1]:g}.")
    matrices = _matrices(given, mean_survivors(deaths, given.edges))
    files, states = Files(out, out), given.conditions.labels
    groups = bands(given.edges[:-1])
    files.write(
        "transitions", matrices, _DIGITS, sex=SEXES, age=groups, from_state=states, to_state=states
    )
    files.write(
        "start", np.pad(given.shares[:, 0], [(0, 0), (0, 1)]), _DIGITS, sex=SEXES, state=states
    )
    single = np.arange(given.edges[0], edges_to_last_age(given.edges[:-1])[-1] + 1)
    files.write("life_table", deaths.on(single).T, _DIGITS, age=bands(single), sex=SEXES)
    names = ", ".join(f'"{name}"' for name in given.conditions.names)
    (out / "conditions.py").write_text(_MODULE.format(names=names), encoding="utf-8")
    (out / "scenario.yaml").write_text(_SCENARIO, encoding="utf-8")
    return given


def _closed_groups(given: Prevalence) -> Prevalence:
    edges = given.edges.clip(0)
    if edges[-1] > LAST_AGE + 1 or len(set(np.diff(edges)[-2:])) > 1:
        warn(
            f"the group from age {edges[-2]:g} is left out, since it is open or not as wide "
            "as the one before."
        )
        edges = edges[:-1]
    if len(edges) < 3 or (edges % 1).any():
        raise InputError("the prevalence needs two or more closed age groups, of whole years.")
    return Prevalence(given.conditions, given.shares[:, : len(edges) - 1], edges)


def _matrices(given: Prevalence, alive: Floats) -> list[Floats]:
    """For each sex, and each group but the last."""
    numbers, groups = given.shares * alive[..., None], bands(given.edges)
    found, faults = [], []
    for sex in Sex:
        for n, ages in enumerate(pairwise(groups)):
            try:
                if not alive[sex, n]:
                    raise Infeasible("nobody is left in the life table.")
                found.append(transition_matrix(given.conditions, *numbers[sex, n : n + 2]))
            except Infeasible as error:
                faults.append(f"{sex.label} {ages[0]} to {ages[1]}: {error.message}")
    if faults:
        advice = "Smooth the prevalence over age, merge groups, or leave out the ages at fault."
        raise Infeasible("\n  ".join(["no transitions can give this prevalence.", *faults, advice]))
    return found
