"""Warning of a file of death rates that gives an implausible life expectancy."""

from __future__ import annotations

from collections.abc import Mapping

import numpy as np

from ...errors import warn
from ...model.categories import AGE, DURATION
from ...model.parameters import Hazard
from ...model.plan.model_plan import ModelPlan
from .life_tables import cell_name, expectancies
from .loader import Loader
from .scales import Along

_KEY = "life_expectancy"
_OLDEST_MEAN_AGE, _SHORTEST_LIFE, _SHORTEST_AT_ANY_AGE = 110, 10, 1


def warn_of_impossible_lives(plan: ModelPlan, loaders: Mapping[str, Loader]) -> None:
    """Warn of each hazard of a fatal event whose file makes lives far too long or too short."""
    fatal = [clock for clock in plan.wiring.clocks if clock.event.fatal]
    for name, (module, declared) in plan.parameters.items():
        readers = [
            clock
            for clock in fatal
            if clock.wait.module is module
            and declared.name in clock.wait.function.__code__.co_names
        ]
        if readers and isinstance(declared, Hazard) and DURATION not in declared.over:
            # One cause of death among several may well leave people alive for centuries.
            is_only_cause = len({clock.event.name for clock in fatal}) == 1
            _check(loaders[name], is_only_cause=is_only_cause)


def _check(loader: Loader, *, is_only_cause: bool) -> None:
    along = Along.find(loader.shape.dimensions.values(), AGE)
    files = [each for each in loader.entries if each.path and not loader.is_default]
    if along is None or not files or any(_KEY in each.setting.ignore for each in files):
        return
    if loader.entries[-1] is not files[-1] or not loader.steps.edges:
        return
    rates, ages = along.split(loader.steps)
    # Rates for just one or two ages are no life table.
    if not np.isfinite(ages[0]) or ages[-2] - ages[0] < 2:
        return
    years = expectancies(rates, ages)[..., 0]
    is_whole = ages[-1] >= 85 or np.isinf(ages[-1])
    too_long = (years + ages[0] > _OLDEST_MEAN_AGE) & is_only_cause & is_whole
    too_short = years < (_SHORTEST_LIFE if ages[0] < 20 and is_only_cause else _SHORTEST_AT_ANY_AGE)
    for cell in np.argwhere(too_long | (too_short & (ages[0] < 90)))[:1]:
        index = (*cell[: along.position], 0, *cell[along.position :])
        warn(
            f"{files[-1].place}: `{loader.name}` gives a life expectancy of "
            f"{years[tuple(cell)]:,.1f} years at {cell_name(loader.wanted, loader.steps, index)}. "
            "Check the file's column, `kind`, `per` and order of dimensions; or if that is meant, "
            f"add `ignore: {_KEY}`."
        )
