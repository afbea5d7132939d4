"""Derive the bundled tables: `python -m eventsim_models.chronic_conditions.build PUBLISHED DATA`.

PUBLISHED has the folders `denton_spencer_2011` and `compas_2019`, and DATA the life table.
"""

from __future__ import annotations

import sys
from pathlib import Path

import numpy as np

from ..common.arrays import bands
from ..common.building import Files, array
from ..common.frames import SEXES
from ..compas.build.paper import DECADES, by_age, by_term
from . import ChronicConditions
from .experiments import experiments_on
from .tables import Service

_CONDITIONS = ChronicConditions.conditions
_STATES, _EXPERIMENTS = _CONDITIONS.labels, list(experiments_on(_CONDITIONS))
_IN_COMPAS = ["hospital_nights", "generalist_visits", "specialist_visits", "specialist_visits"]
_PRINTED = ["hospital", "family doctor", "eye specialist", "other medical doctor"]
_EYES = [0, 0, 0.3]
"""Assumed further visits to an eye specialist, for each condition."""


def build(published: Path, data: Path, out: Path) -> None:
    paper = Files(published / "denton_spencer_2011", out)

    def table(name: str, column: str, **labels: list[str]) -> np.typing.NDArray[np.float64]:
        rows = paper.read(name)
        return array(
            rows.assign(**{each: rows[each].str.lower() for each in labels}), column, **labels
        )

    cells = {"sex": SEXES, "age_group": bands(range(20, 76, 5))}
    cells |= {"from_state": _STATES, "to_state": _STATES}
    matrices = table("transition_probabilities", "probability", **cells)
    cells = {name.removesuffix("_group"): labels for name, labels in cells.items()}
    paper.write("transitions", matrices / matrices.sum(axis=-1, keepdims=True), 6, **cells)
    ages = range(75, 110)
    dying = array(Files(data, out).read("life_table_qx_2000_2002"), "qx", age=ages, sex=SEXES)
    paper.write("life_table", -np.log1p(-dying), 5, age=ages, sex=SEXES)
    _use(Files(published / "compas_2019", out))
    cells = {"sex": SEXES, "age_group": [f"{age}-{age + 4}" for age in (20, 40, 50, 60, 70)]}
    cells["state"] = _STATES
    paper.write("targets/vectors", table("table3_state_vectors", "percent", **cells), **cells)
    rows = {"sex": SEXES, "scenario": _EXPERIMENTS}
    named = {"sex": SEXES, "experiment": _EXPERIMENTS}
    at_70 = table("table4_scenarios_age_70_74", "percent", **rows, state=_STATES)
    paper.write("targets/experiments_at_70", at_70, **named, state=_STATES)
    for age in (20, 65):
        years = table("table5_longevity", "value", **rows, indicator=[f"life_expectancy_{age}"])
        paper.write(f"targets/life_expectancy_at_{age}", years, **named)
    for service, name in zip(Service, _PRINTED, strict=True):
        indexes = table("table6_service_use_index", "index", **rows, service=[name])
        paper.write(f"targets/{service.label}_index", indexes, **named)


def _use(compas: Files) -> None:
    """Another survey's mean use by age, and what each condition adds to it."""
    effects = by_term(
        compas.read("care_use_marginal_effects"), "outcome", "average_marginal_effect"
    )
    diseases = ["cancer", "heart_disease", "diabetes"]
    added = effects.loc[diseases, _IN_COMPAS].to_numpy().T
    added[Service.EYE_SPECIALIST] = _EYES
    means = by_age(compas, "2.15").loc[DECADES, _IN_COMPAS].to_numpy().T
    shares = by_age(compas, "2.7").loc[DECADES, diseases].to_numpy().T / 100
    use = (means - added @ shares)[:, None] + (added @ _CONDITIONS.holds.T)[..., None]
    labels = {"service": [each.label for each in Service], "state": _STATES, "age": DECADES}
    compas.write("use", np.pad(use, [(0, 0), (0, 1), (0, 0)]), 3, **labels)


if __name__ == "__main__":
    build(Path(sys.argv[1]), Path(sys.argv[2]), Path(__file__).with_name("data"))
