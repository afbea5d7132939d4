"""Writing a scenario whose transition matrices are inferred from prevalence and a life table."""

from __future__ import annotations

from collections.abc import Mapping
from itertools import pairwise
from pathlib import Path
from typing import Any

import numpy as np

from eventsim import AGE, Hazard, InputError, Sex, warn

from ..common.arrays import Floats, bands
from ..common.frames import SEXES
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


def write_scenario(
    prevalence: Path,
    life_table: Path,
    out: Path,
    prevalence_keys: Mapping[str, Any] = {},
    life_table_keys: Mapping[str, Any] = {},
) -> Prevalence:
    """Infer transition matrices from prevalence, and write a scenario that runs them.

    This is `eventsim transitions` from Python. Nothing is written unless every matrix is found.

    Args:
        prevalence: A file of the share of people in each combination of conditions, by sex and age
            group.
        life_table: A file of death rates or probabilities, by sex and age.
        out: A new or empty folder, for `scenario.yaml`, its module and its data files.
        prevalence_keys: How to read `prevalence`, with a scenario's keys for a file, such as
            `{"rows": {"year": 2019}}`.
        life_table_keys: How to read `life_table`, with the same kind of keys.

    Returns:
        The prevalence that was used: its `conditions`, its `shares` by sex, age group and state,
        and the `edges` of its age groups.

    Raises:
        Infeasible: No matrix can join two of the age groups.
        InputError: `out` is not empty, a file cannot be read, there are fewer than two closed age
            groups, or the life table does not cover their ages.
    """
    # It needs pandas, which importing the model should not wait for.
    from ..common.building import Files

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
