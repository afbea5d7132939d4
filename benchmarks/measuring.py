"""Running things in fresh processes, and timing them."""

from __future__ import annotations

import json
import os
import subprocess
import sys
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import pairwise
from pathlib import Path
from typing import Any, Literal, TypeVar

import psutil

T = TypeVar("T")
_SECONDS_TO_REPEAT = 150


@dataclass(frozen=True)
class Figure:
    name: str
    value: float
    unit: str
    at_least: float | None = None
    at_most: float | None = None

    @property
    def verdict(self) -> str:
        if self.at_least is not None:
            return f"{'meets' if self.value >= self.at_least else 'MISSES'} >= {self.at_least:g}"
        if self.at_most is not None:
            return f"{'meets' if self.value <= self.at_most else 'MISSES'} <= {self.at_most:g}"
        return ""


@dataclass(frozen=True)
class Run:
    """`lines` are those of its progress, each with the seconds until it came."""

    wall_seconds: float
    peak_megabytes: float
    info: dict[str, Any]
    lines: list[tuple[float, str]]

    @property
    def cases_per_cpu_second(self) -> float:
        return float(self.info["cases"] / self.info["seconds"]["simulate_cpu"])

    @property
    def simulating_seconds(self) -> float:
        return float(self.info["seconds"]["simulate"])

    @property
    def start_seconds(self) -> float:
        """From the command to its first case."""
        return next(at for at, line in self.lines if line.startswith(("Simulating", "First pass")))

    @property
    def longest_silence(self) -> float:
        """Before its first case."""
        moments = [0, *(at for at, _ in self.lines if at <= self.start_seconds)]
        return max(later - earlier for earlier, later in pairwise(moments))


@dataclass(frozen=True)
class Bench:
    """A scratch folder, with a compile cache that starts empty."""

    folder: Path
    rounds: int
    openmpp: Path | None = None
    fuse: str = "auto"

    def within(self, name: str) -> Bench:
        """With a folder and a cache of its own."""
        (self.folder / name).mkdir(exist_ok=True)
        return replace(self, folder=self.folder / name)

    def fusing(self, choice: Literal["always", "never"]) -> Bench:
        return replace(self, fuse=choice)

    def repeat(self, measure: Callable[[], T]) -> list[T]:
        """Once for each round, or fewer times if it is slow."""
        limit, found = time.monotonic() + _SECONDS_TO_REPEAT, list[T]()
        while len(found) < self.rounds and time.monotonic() < limit:
            found.append(measure())
        return found

    def start(self, *arguments: object) -> subprocess.Popen[str]:
        """`eventsim run`, as a user would start it."""
        return self._start("run", *arguments, "--out", self.folder / "run", "--force")

    def _start(self, *arguments: object) -> subprocess.Popen[str]:
        settings = {"EVENTSIM_CACHE": str(self.folder / "cache"), "EVENTSIM_FUSE": self.fuse}
        return subprocess.Popen(
            [sys.executable, "-m", "eventsim", *map(str, arguments)],
            env={**os.environ, **settings},
            stdout=subprocess.DEVNULL,
            stderr=subprocess.PIPE,
            text=True,
        )

    def run(self, *arguments: object) -> Run:
        return self._finish(time.perf_counter(), self.start(*arguments))

    def on_the_run(self, command: str, *arguments: object) -> Run:
        """Another command, on the latest run."""
        return self._finish(
            time.perf_counter(), self._start(command, self.folder / "run", *arguments)
        )

    def study(self, command: str, *arguments: object) -> Run:
        """A command such as `compare`, into a folder of that name."""
        process = self._start(command, *arguments, "--out", self.folder / command, "--force")
        return self._finish(time.perf_counter(), process, f"{command}/study.json")

    def _finish(
        self, start: float, process: subprocess.Popen[str], record: str = "run/run.json"
    ) -> Run:
        with process, ThreadPoolExecutor(1) as pool:
            together = pool.submit(_bytes_with_helpers, psutil.Process(process.pid))
            lines = [(time.perf_counter() - start, line) for line in process.stderr or ()]
            _, status, usage = os.wait4(process.pid, 0)
            seconds = time.perf_counter() - start
        if status:
            raise RuntimeError("".join(line for _, line in lines))
        alone = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024)
        info = json.loads((self.folder / record).read_text(encoding="utf-8"))
        return Run(seconds, max(alone, together.result()) / 1e6, info, lines)


def _bytes_with_helpers(process: psutil.Process) -> int:
    """The most that it and those that compile for it hold at once. Shared pages count once."""
    most = 0
    while process.is_running():
        with suppress(psutil.Error):
            if helpers := process.children():
                uses = [each.memory_full_info() for each in (process, *helpers)]
                most = max(most, sum(getattr(each, "pss", each.rss) for each in uses))
        time.sleep(0.25)
    return most
