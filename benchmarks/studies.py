"""What pairing saves, and what sets of parameters cost."""

from __future__ import annotations

from collections.abc import Iterator

import pandas as pd

from .measuring import Bench, Figure, Run

_SETS, _LIVES, _RUNS = 100, 50_000, 2


def pairing(bench: Bench) -> Iterator[Figure]:
    quitting = bench.folder / "quitting.yaml"
    quitting.write_text(
        "extends: compas\nparameters:\n  smoking.level: {scale: 1.25, where: {change: cessation}}\n"
    )
    oas = "public_pensions.spending, year=2040, programme=oas"
    for name, scenarios, outcome, cases, target in (
        ("years lived in compas", ("compas", quitting), "lives.years_lived", 500_000, 5),
        ("OAS spending in 2040", ("canada", "canada_oas_67"), oas, 100_000, 3),
    ):
        run = bench.study("compare", *scenarios, "--cases", cases, "--outcome", outcome)
        found = pd.read_csv(bench.folder / "compare" / "outcomes.csv").iloc[0]
        yield Figure(f"{name}: difference", 100 * found["relative"], "%")
        gain = found["unpaired_se"] / found["difference_se"]
        yield Figure(f"{name}: unpaired error", gain, "times the paired", at_least=target)
        yield Figure(f"{name}: comparing", run.wall_seconds, "s")
        yield Figure(f"{name}: peak memory", run.peak_megabytes, "MB")


def sets(bench: Bench) -> Iterator[Figure]:
    def sample(count: int) -> Run:
        sizes = ("--sets", count, "--runs", _RUNS, "--cases", _LIVES // _RUNS)
        return bench.study("uncertainty", "compas", *sizes)

    bench.run("compas", "--cases", 1000)
    few, many = sample(_SETS // 5), sample(_SETS)
    one = bench.run("compas", "--cases", _SETS * _LIVES)
    yield Figure("compas: one run of 5 million", one.wall_seconds, "s")
    ratio = many.wall_seconds / one.wall_seconds
    yield Figure("compas: 100 sets of 50,000", ratio, "times that", at_most=1.5)
    yield Figure("compas: 100 sets, peak memory", many.peak_megabytes, "MB")
    growth = many.peak_megabytes / few.peak_megabytes
    yield Figure("compas: that against 20 sets", growth, "times", at_most=1.1)
