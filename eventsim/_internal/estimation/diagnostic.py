"""The Aalen-Johansen estimate from the data, and its comparison with the fitted model's run."""

from __future__ import annotations

import itertools
from collections.abc import Mapping

import numpy as np
import pandas as pd

from ..model.lookups import Floats, Mask
from ..model.plan.engine_output import REPLICATES
from ..model.plan.table_plan import MARGIN
from ..results.replicates import standard_errors
from ..scenario.parameters.survival import at_risk
from .histories import Histories
from .scenario_files import ScenarioFiles
from .stays import NOWHERE, Move


def aalen_johansen(
    histories: Histories, chosen: Mask, moves: list[Move], times: Floats
) -> tuple[Floats, Floats]:
    """The share of the `chosen` people in each state, and the cumulative moves per person.

    The axes of the two arrays are jackknife samples, `times`, and states or `moves`.
    """
    stays, count = histories.stays, len(histories.states.labels)
    kept = chosen[histories.person]
    start, stop = histories.followed[:, kept]
    origin, to = stays.origin[kept], stays.to[kept]
    group = (np.cumsum(chosen) - 1)[histories.person[kept]] % REPLICATES
    left_out = np.arange(-1, min(REPLICATES, chosen.sum()))
    weights = histories.weights[kept, None] * (group[:, None] != left_out)
    shares = np.zeros((count, len(left_out)))
    np.add.at(shares, origin[stays.opens[kept]], weights[stays.opens[kept]])
    shares /= shares.sum(axis=0)
    jumps = []
    moved = to != NOWHERE
    for move in set(zip(origin[moved].tolist(), to[moved].tolist(), strict=True)):
        inside = origin == move[0]
        when, at = np.unique(stop[inside & (to == move[1])], return_inverse=True)
        events = np.zeros((len(when), len(left_out)))
        np.add.at(events, at, weights[inside & (to == move[1])])
        exposed = at_risk(start[inside], stop[inside], weights[inside], when)
        hazards = np.divide(events, exposed, out=np.zeros_like(events), where=events > 0)
        jumps += [(time, move, hazard) for time, hazard in zip(when, hazards, strict=True)]
    jumps.sort(key=lambda jump: jump[:2], reverse=True)
    made = {move: np.zeros(len(left_out)) for move in {*moves, *(jump[1] for jump in jumps)}}
    occupancy, incidence, now, before = [], [], -1.0, shares
    for time in times:
        while jumps and jumps[-1][0] <= time:
            when, move, hazard = jumps.pop()
            if when > now:
                now, before = when, shares.copy()
            flow = before[move[0]] * hazard
            shares[move[0]] -= flow
            shares[move[1]] += flow
            made[move] += flow
        # Once nobody is under observation, only an end that everyone has reached is known.
        is_open = shares[[move[0] for move in moves], 0].sum() > 1e-9
        known = np.nan if time > stop.max() and is_open else 1.0
        occupancy.append(shares.clip(0) * known)
        incidence.append(np.array([made[move] for move in moves]) * known)
    return np.moveaxis(np.array(occupancy), -1, 0), np.moveaxis(np.array(incidence), -1, 0)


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
