"""Cost-effectiveness analysis: the efficient frontier, incremental ratios and acceptability.

Except in `frontier`, `costs` and `effects` have a row for each sample, and a column for each
scenario with the base first. `threshold` is what one unit of effect is worth.
"""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ..errors import InputError
from ..model.lookups import Floats
from ..results.replicates import standard_errors

EFFICIENT, DOMINATED, EXTENDEDLY = "efficient", "dominated", "extendedly dominated"
SAME = "the same"
_THRESHOLDS = np.linspace(0, 3, 61)


def frontier(costs: Floats, effects: Floats) -> tuple[list[int], list[str]]:
    """The efficient scenarios from the cheapest up, and each scenario's status.

    A scenario is dominated if another does as well at no more cost, and extendedly dominated if a
    mix of two others does. `costs` and `effects` have one number for each scenario.
    """
    kept: list[int] = []
    statuses = [DOMINATED] * len(costs)

    def ratio(cheaper: int, dearer: int) -> float:
        return float((costs[dearer] - costs[cheaper]) / (effects[dearer] - effects[cheaper]))

    for each in np.lexsort((-effects, costs)).tolist():
        if kept and effects[each] <= effects[kept[-1]]:
            continue
        while len(kept) > 1 and ratio(kept[-2], kept[-1]) > ratio(kept[-1], each):
            statuses[kept.pop()] = EXTENDEDLY
        kept.append(each)
        statuses[each] = EFFICIENT
    return kept, statuses


def _first_alike(costs: Floats, effects: Floats) -> NDArray[np.intp]:
    """For each scenario, the first scenario with equal costs and effects in every sample."""
    both = np.concatenate([costs, effects])
    alike = np.isclose(both[:, :, None], both[:, None], rtol=0, atol=0, equal_nan=True)
    return np.asarray(alike.all(axis=0).argmax(axis=1))


def analysis(
    names: Sequence[str], costs: Floats, effects: Floats, threshold: float, *, of_sets: bool
) -> pd.DataFrame:
    """A row for each scenario: its extra cost and effect, net benefit, status and ratio.

    The samples are the jackknife's, which give standard errors. With `of_sets` they are draws of
    parameters, which give means and percentiles.
    """
    empty = np.isnan(costs + effects)[: None if of_sets else 1].any(axis=0)
    if empty.any():
        raise InputError(f"the costs or effects of `{names[int(empty.argmax())]}` are undefined.")
    extra = {"extra_cost": costs - costs[:, :1], "extra_effect": effects - effects[:, :1]}
    extra["net_benefit"] = threshold * extra["extra_effect"] - extra["extra_cost"]
    cost, effect = (each.mean(axis=0) if of_sets else each[0] for each in (costs, effects))
    frame = pd.DataFrame({"scenario": names, "cost": cost, "effect": effect})
    for name, samples in extra.items():
        if of_sets:
            frame[name] = samples.mean(axis=0)
            frame[f"{name}_p5"], frame[f"{name}_p95"] = np.quantile(samples, [0.05, 0.95], axis=0)
        else:
            frame[name], frame[f"{name}_se"] = samples[0], standard_errors(samples)
    against = _first_alike(costs, effects)
    distinct = np.flatnonzero(against == np.arange(len(names)))
    statuses = np.full(len(names), SAME, object)
    kept, statuses[distinct] = frontier(cost[distinct], effect[distinct])
    against[distinct[kept[1:]]] = distinct[kept[:-1]]
    with np.errstate(all="ignore"):
        ratios = (costs - costs[:, against]) / (effects - effects[:, against])
        frame["status"] = list(statuses)
        frame["against"] = np.where(against == np.arange(len(names)), "", np.array(names)[against])
        frame["ratio"] = (cost - cost[against]) / (effect - effect[against])
        return frame if of_sets else frame.assign(ratio_se=standard_errors(ratios))


def acceptability(
    names: Sequence[str], costs: Floats, effects: Floats, threshold: float
) -> pd.DataFrame:
    """The acceptability curves, for thresholds from 0 to three times `threshold`.

    Each row has a scenario's mean net benefit, the probability that its net benefit is the highest,
    and the expected value of perfect information (`evpi`).
    """
    frames = []
    for worth in (threshold * _THRESHOLDS).round(9):
        benefits = worth * (effects - effects[:, :1]) - (costs - costs[:, :1])
        best = benefits == benefits.max(axis=1, keepdims=True)
        means = benefits.mean(axis=0)
        columns = {"threshold": worth, "scenario": names, "net_benefit": means}
        columns["probability"] = (best / best.sum(axis=1, keepdims=True)).mean(axis=0)
        regrets = benefits.max(axis=1) - benefits[:, means.argmax()]
        frames.append(pd.DataFrame(columns).assign(evpi=regrets.mean()))
    return pd.concat(frames, ignore_index=True)


def plane(names: Sequence[str], costs: Floats, effects: Floats) -> pd.DataFrame:
    """The points of the cost-effectiveness plane: each sample's extra cost and extra effect."""
    sets, count = costs.shape
    return pd.DataFrame(
        {
            "set": np.arange(1, sets + 1).repeat(count),
            "scenario": np.tile(names, sets),
            "extra_cost": (costs - costs[:, :1]).ravel(),
            "extra_effect": (effects - effects[:, :1]).ravel(),
        }
    )
