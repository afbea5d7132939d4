"""Each bundled model, with all of its tables: starting, speed, threads and ten times the cases."""

from __future__ import annotations

import json
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from statistics import median

from .measuring import Bench, Figure, Run
from .peers import yardstick

_WORK = ["jobs", "student_work", "careers", "parental_leave", "retirement", "work_and_family"]
_HEALTH = ["disability", "utility", "health_and_mortality", "health_and_work", "healthy_years"]
_TREATMENT = Path(__file__).parents[1] / "docs" / "examples" / "treatment.yaml"
_FEW = 1000


@dataclass(frozen=True)
class Subject:
    """Its speed is `timed` on so many cases that a run's fixed costs count for little."""

    name: str
    usual: int
    timed: int
    at_most: Mapping[str, float] = field(default_factory=dict)
    scenario: Mapping[str, object] | None = None

    def measure(self, bench: Bench) -> Iterator[Figure]:
        bench = bench.within(self.name)
        scenario = bench.folder / "scenario.yaml"
        scenario.write_text(json.dumps(self.scenario or {"extends": self.name}))
        for part in (self._start, self._speed, self._scale):
            yield from part(bench, scenario)

    def _figure(self, what: str, value: float, unit: str, **target: float) -> Figure:
        targets = {"at_most": self.at_most.get(what), **target}
        return Figure(f"{self.name}: {what}", value, unit, **targets)

    def _start(self, bench: Bench, scenario: Path) -> Iterator[Figure]:
        cold = bench.run(scenario, "--cases", _FEW)
        yield self._figure("cold start", cold.start_seconds, "s")
        yield self._figure("its longest silence", cold.longest_silence, "s")
        yield self._figure("a whole first run", cold.wall_seconds, "s")
        warm = bench.repeat(lambda: bench.run(scenario, "--cases", _FEW))
        yield self._figure("warm start", median(each.start_seconds for each in warm), "s")
        yield self._figure("a whole later run", median(each.wall_seconds for each in warm), "s")
        fusing = bench.fusing("always").run(scenario, "--cases", _FEW)
        yield self._figure("fusing", fusing.start_seconds - warm[-1].start_seconds, "s")
        peak = max(cold.peak_megabytes, fusing.peak_megabytes)
        yield self._figure("peak memory, compiling", peak, "MB")

    def _speed(self, bench: Bench, scenario: Path) -> Iterator[Figure]:
        """Each round times everything once, so that its ratios share the machine's mood."""

        def timed(bench: Bench, cases: int, threads: int) -> Run:
            return bench.run(scenario, "--cases", cases, "--threads", threads)

        def one_round() -> tuple[Run, Run, list[float]]:
            before = yardstick.run(bench.folder)
            one = timed(bench.fusing("always"), self.timed, 1)
            speeds = [e.cases_per_cpu_second for e in (before, yardstick.run(bench.folder)) if e]
            return one, timed(bench.fusing("always"), self.timed, 2), speeds

        separate = timed(bench.fusing("never"), self.timed // 2, 1)
        yield self._figure("not fused", separate.cases_per_cpu_second, "cases per CPU second")
        rounds = bench.repeat(one_round)
        rate = median(one.cases_per_cpu_second for one, _, _ in rounds)
        yield self._figure("fused", rate, "cases per CPU second")
        events = separate.info["counts"]["events"] / separate.info["cases"]
        yield self._figure("events in a case", events, "")
        if ratios := [median(c) / one.cases_per_cpu_second for one, _, c in rounds if c]:
            yield self._figure("the yardstick is faster by", median(ratios), "times")
        gain = median(one.simulating_seconds / two.simulating_seconds for one, two, _ in rounds)
        yield self._figure("two threads against one", gain, "times", at_least=1.85)

    def _scale(self, bench: Bench, scenario: Path) -> Iterator[Figure]:
        def pair() -> list[Run]:
            sizes, fused = (self.usual, 10 * self.usual), bench.fusing("always")
            return [fused.run(scenario, "--cases", each, "--threads", 2) for each in sizes]

        pairs = bench.repeat(pair)
        usual, large = (median(each[n].peak_megabytes for each in pairs) for n in (0, 1))
        yield self._figure("peak memory", usual, "MB")
        yield self._figure("memory at ten times the cases", large / usual, "times", at_most=1.1)
        growth = median(few.cases_per_cpu_second / many.cases_per_cpu_second for few, many in pairs)
        yield self._figure("time for a case, at ten times", growth, "times", at_most=1.1)


def _limits(slowdown: float, megabytes: float) -> dict[str, float]:
    memory = dict.fromkeys(["peak memory", "peak memory, compiling"], megabytes)
    return {"the yardstick is faster by": slowdown, **memory}


SUBJECTS = [
    Subject(
        "riskpaths",
        usual=1_000_000,
        timed=5_000_000,
        at_most=_limits(5, 400) | {"a whole first run": 20, "a whole later run": 2.5},
    ),
    Subject("cohort", usual=1_000_000, timed=4_000_000),
    Subject("multistate", usual=1_000_000, timed=2_000_000, scenario={"extends": str(_TREATMENT)}),
    Subject("labour_supply", usual=100_000, timed=2_000_000),
    Subject("chronic_conditions", usual=1_000_000, timed=1_000_000),
    Subject("compas", usual=1_000_000, timed=1_000_000, at_most=_limits(150, 1000)),
    Subject(
        "population",
        usual=200_000,
        timed=500_000,
        at_most=_limits(300, 1000),
        scenario={"extends": "canada_without_money", "modules": {"remove": _WORK + _HEALTH}},
    ),
    Subject(
        "canada",
        usual=200_000,
        timed=200_000,
        at_most=_limits(1500, 1500) | {"cold start": 120, "warm start": 5},
    ),
]
