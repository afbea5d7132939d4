"""Comparing a fitted model's simulation with the Aalen-Johansen estimate from the same people."""

from __future__ import annotations

import itertools
from collections.abc import Mapping

import numpy as np
import pandas as pd

from ..model.plan.table_plan import MARGIN
from ..results.replicates import standard_errors
from .aalen_johansen import aalen_johansen
from .scenario_files import ScenarioFiles


def diagnostic(files: ScenarioFiles, tables: Mapping[str, pd.DataFrame]) -> dict[str, pd.DataFrame]:
    """The simulated `tables` with the Aalen-Johansen estimate and its error beside each cell.

    Returns the frames `occupancy` and, unless the file is of visits, `incidence`.
    """
    histories, groups = files.model.histories, files.groups
    times = tables["occupancy"]["years"].unique()
    moves = [each.move for each in histories.transitions]
    of_people = [each.values[histories.stays.row[histories.firsts]] for each in groups]
    found: list[list[np.ndarray]] = []
    for cell in itertools.product(*(range(len(each.levels) + 1) for each in groups)):
        chosen = np.ones(len(histories.firsts), bool)
        for each, values, level in zip(groups, of_people, cell, strict=True):
            chosen &= (values == level) | (level == len(each.levels))
        sizes = (len(files.states), len(moves))
        parts = [np.full((1, len(times), size), np.nan) for size in sizes]
        with np.errstate(invalid="ignore"):
            parts = list(aalen_johansen(histories, chosen, moves, times)) if chosen.any() else parts
            found.append([np.array([each[0], standard_errors(each)]) for each in parts])
    frames = {}
    for name, *parts in zip(("occupancy", "incidence"), *found, strict=True):
        values, errors = np.stack(parts, axis=2).reshape(2, -1)
        frame = tables[name].rename(columns={"value": "simulated", "se": "simulated_se"})
        frames[name] = frame.assign(aalen_johansen=values, aalen_johansen_se=errors)
    return {"occupancy": frames["occupancy"]} if histories.keys.visit else frames


def largest_gaps(files: ScenarioFiles, incidence: pd.DataFrame) -> pd.DataFrame:
    """For each transition, the row for all people where simulation and estimate differ most."""
    frame = incidence.dropna()
    for each in files.groups:
        frame = frame[frame[each.name] == MARGIN]
    gaps = (frame["simulated"] - frame["aalen_johansen"]).abs()
    return frame.loc[gaps.groupby(frame["transition"], sort=False).idxmax()]
