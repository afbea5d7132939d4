"""The large models, with all of their tables."""

from __future__ import annotations

from collections.abc import Iterator
from statistics import median

from .measuring import Bench, Figure, yardstick_speed

_WORK = ["jobs", "student_work", "careers", "parental_leave", "retirement", "work_and_family"]
_HEALTH = ["disability", "utility", "health_and_mortality", "health_and_work", "healthy_years"]
_MOST_ROUNDS = 3
"""Each is long, so that the second or two that any run spends on checkpoints counts for little."""


def population(bench: Bench) -> Iterator[Figure]:
    """Demography, families and education alone."""
    scenario = bench.folder / "population.yaml"
    scenario.write_text(f"extends: canada_without_money\nmodules: {{remove: {_WORK + _HEALTH}}}\n")
    return _speed(bench, "population", scenario, 1_000_000, slowdown=300, megabytes=1000)


def whole(bench: Bench) -> Iterator[Figure]:
    return _speed(bench, "canada", "canada", 200_000, slowdown=3000, megabytes=1500)


def compas(bench: Bench) -> Iterator[Figure]:
    return _speed(bench, "compas", "compas", 1_000_000, slowdown=150, megabytes=1000)


def _speed(
    bench: Bench, name: str, scenario: object, cases: int, slowdown: float, megabytes: float
) -> Iterator[Figure]:
    first = bench.run(scenario, "--cases", 1000)
    yield Figure(f"{name}: first run", first.wall_seconds, "s")
    yield Figure(f"{name}: a later run", bench.run(scenario, "--cases", 1000).wall_seconds, "s")
    rates, slowdowns = [], []
    for _ in range(min(bench.rounds, _MOST_ROUNDS)):
        before = yardstick_speed(bench.folder)
        run = bench.run(scenario, "--cases", cases, "--threads", 1)
        rates.append(run.cases_per_cpu_second)
        if before and (after := yardstick_speed(bench.folder)):
            slowdowns.append((before + after) / 2 / rates[-1])
    events = run.info["counts"]["events"] / run.info["cases"]
    yield Figure(name, median(rates), "cases per CPU second")
    yield Figure(f"{name}: events in a case", events, "")
    yield Figure(f"{name}: time for an event", 1e6 / median(rates) / events, "microseconds")
    if slowdowns:
        yield Figure(f"the yardstick against {name}", median(slowdowns), "times", at_most=slowdown)
    threaded = bench.run(scenario, "--cases", cases, "--threads", 2)
    peak = max(first.peak_megabytes, threaded.peak_megabytes)
    yield Figure(f"{name}: peak memory", peak, "MB", at_most=megabytes)
