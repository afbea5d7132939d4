"""Each peer that is at hand, in turn with eventsim."""

from __future__ import annotations

import time
from collections.abc import Callable, Iterator
from functools import partial
from importlib import import_module
from importlib.util import find_spec
from statistics import median

import eventsim

from ..measuring import Bench, Figure
from . import openmpp, spells, yardstick
from .answers import MOST_STANDARD_ERRORS, Answers

_CASES = 5_000_000


def peers(bench: Bench) -> Iterator[Figure]:
    bench = bench.within("riskpaths").fusing("always")
    runners: dict[str, Callable[[], Answers | None]] = {
        "yardstick": partial(yardstick.run, bench.folder),
        "neworder": partial(in_python, "neworder"),
        "SimPy": partial(in_python, "simpy"),
        "OpenM++": lambda: openmpp.run(bench.openmpp, bench.folder) if bench.openmpp else None,
    }

    def one_round() -> tuple[float, dict[str, Answers | None]]:
        ours = bench.run("riskpaths", "--cases", _CASES, "--threads", 1)
        return ours.cases_per_cpu_second, {name: run() for name, run in runners.items()}

    rounds = bench.repeat(one_round)
    results = eventsim.open_run(bench.folder / "run")
    for name in runners:
        pairs = [(speed, theirs) for speed, each in rounds if (theirs := each[name])]
        if pairs:
            yield from figures(name, pairs, results)
        else:
            print(f"{name} is not at hand")


def in_python(package: str) -> Answers | None:
    if not find_spec(package):
        return None
    peer, began = import_module(f".with_{package}", __package__), time.process_time()
    values = spells.tabulate(peer.simulate(peer.CASES, seed=1), peer.CASES)
    return Answers(values, peer.CASES, time.process_time() - began)


def figures(
    name: str, pairs: list[tuple[float, Answers]], ours: eventsim.Results
) -> Iterator[Figure]:
    """Each pair is eventsim's speed and the peer's answers, from one round."""
    distance = max(theirs.distance(ours) for _, theirs in pairs)
    unit = "standard errors"
    yield Figure(f"{name}: its answers differ by", distance, unit, at_most=MOST_STANDARD_ERRORS)
    if distance <= MOST_STANDARD_ERRORS:
        speed = median(theirs.cases_per_cpu_second for _, theirs in pairs)
        yield Figure(name, speed, "cases per CPU second")
        ratio = median(speed / theirs.cases_per_cpu_second for speed, theirs in pairs)
        yield Figure(f"eventsim against {name}", ratio, "times")
