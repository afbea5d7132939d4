"""What an event costs, as more of them are pending in one case."""

from __future__ import annotations

import math
from collections.abc import Iterator
from statistics import median

from .measuring import Bench, Figure

_RISKS, _CROWDS, _YEARS, _EVENTS = 4, (8, 64, 1000), 100, 20_000_000
_MODULE = """
from eventsim import *

class Crowd(Module):
    people = Number(1)
    rate = Hazard(default=1)

    @starts
    def gather(self, p: Person) -> None:
        if p.dominant:
            for _ in range(int(self.people) - 1):
                p.create()
"""
_RISK = """
    @event
    def risk_{0}(self, p: Person) -> Wait:
        return self.rate
"""


def queues(bench: Bench) -> Iterator[Figure]:
    bench = bench.fusing("always")
    (bench.folder / "crowd.py").write_text(_MODULE + "".join(map(_RISK.format, range(_RISKS))))
    scenario = bench.folder / "crowd.yaml"
    scenario.write_text(f"modules: {{add: [crowd.py]}}\nend: {_YEARS}\n")

    def nanoseconds(people: int) -> float:
        size = ("--set", f"crowd.people={people}", "--cases", _EVENTS // (people * _RISKS * _YEARS))
        info = bench.run(scenario, *size, "--threads", 1).info
        return float(1e9 * info["seconds"]["simulate_cpu"] / info["counts"]["events"])

    rounds = bench.repeat(lambda: {people * _RISKS: nanoseconds(people) for people in _CROWDS})
    fewest, *others = rounds[0]
    yield Figure(f"an event, of {fewest} pending", median(e[fewest] for e in rounds), "nanoseconds")
    for pending in others:
        growth = median(each[pending] / each[fewest] for each in rounds)
        limit = round(math.log(pending, fewest), 2)
        yield Figure(f"an event, of {pending:,} pending", growth, "times that", at_most=limit)
