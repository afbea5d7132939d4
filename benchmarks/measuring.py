"""Running things in fresh processes, and timing them."""

from __future__ import annotations

import json
import os
import shutil
import subprocess
import sys
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Any

YARDSTICK = Path(__file__).parents[2] / "shared" / "riskpaths" / "yardstick.c"


def yardstick_speed(folder: Path) -> float | None:
    """The cases per CPU second of a single-purpose C program for RiskPaths, if it is there."""
    compiler, program = shutil.which("cc"), folder / "yardstick"
    if compiler is None or not YARDSTICK.is_file():
        return None
    if not program.exists():
        subprocess.run([compiler, "-O2", "-o", program, YARDSTICK, "-lm"], check=True)
    return float(subprocess.check_output([program, "10000000"], text=True).split()[-1])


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
    wall_seconds: float
    peak_megabytes: float
    info: dict[str, Any]

    @property
    def cases_per_cpu_second(self) -> float:
        return float(self.info["cases"] / self.info["seconds"]["simulate_cpu"])


class Bench:
    """A scratch folder, with a compile cache that starts empty."""

    def __init__(self, folder: Path, rounds: int) -> None:
        self.folder, self.rounds = folder, rounds

    def start(self, *arguments: object) -> subprocess.Popen[str]:
        """`eventsim run`, as a user would start it."""
        return self._start("run", *arguments, "--out", self.folder / "run", "--force")

    def _start(self, *arguments: object) -> subprocess.Popen[str]:
        return subprocess.Popen(
            [sys.executable, "-m", "eventsim", *map(str, arguments)],
            env={**os.environ, "EVENTSIM_CACHE": str(self.folder / "cache")},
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
        with process:
            errors = process.stderr.read() if process.stderr else ""
            _, status, usage = os.wait4(process.pid, 0)
        if status:
            raise RuntimeError(errors)
        megabytes = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024) / 1e6
        info = json.loads((self.folder / record).read_text(encoding="utf-8"))
        return Run(time.perf_counter() - start, megabytes, info)
