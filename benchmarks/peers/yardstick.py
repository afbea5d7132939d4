"""A single-purpose C program for RiskPaths, if it is there."""

from __future__ import annotations

import shutil
import subprocess
from pathlib import Path

from .answers import Answers

SOURCE = Path(__file__).parents[3] / "shared" / "riskpaths" / "yardstick.c"
_CASES = 10_000_000


def run(folder: Path) -> Answers | None:
    compiler, program = shutil.which("cc"), folder / "yardstick"
    if compiler is None or not SOURCE.is_file():
        return None
    if not program.exists():
        subprocess.run([compiler, "-O2", "-o", program, SOURCE, "-lm"], check=True)
    lines = subprocess.check_output([program, str(_CASES)], text=True).splitlines()
    found = {name: float(value) for name, value in map(str.split, lines)}
    values = {name: found[name] for name in ("childless", "mean_age")}
    return Answers(values, _CASES, _CASES / found["cases_per_cpu_second"])
