"""The models whose people choose."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial
from statistics import median

from .measuring import Bench, Figure

_SCENARIOS = {"care_demand": 10, "care_waiting_times": 180, "health_spending": None}
"""The seconds that each may take to solve."""


def choices(bench: Bench) -> Iterator[Figure]:
    for name, target in _SCENARIOS.items():
        runs = bench.repeat(partial(bench.run, name))
        solving = median(each.info["seconds"]["load"] for each in runs)
        yield Figure(f"{name}: compiling the solver and solving", solving, "s", at_most=target)
        yield Figure(f"{name}: the whole run", median(each.wall_seconds for each in runs), "s")
        memory = max(each.peak_megabytes for each in runs)
        yield Figure(f"{name}: peak memory", memory, "MB", at_most=1000 if target else None)
