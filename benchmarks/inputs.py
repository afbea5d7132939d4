"""Loading large files, compiling a scenario's table, and stopping."""

from __future__ import annotations

import signal
import time
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pandas as pd

from .measuring import Bench, Figure

_MODULE = """
from eventsim import *

class Large(Module):
    rate = Hazard(by=[Sex, Axis("group")], over=[AGE, YEAR], after="hold")
"""
_TABLE = (
    "tables.new={by: [union_status, {age: {from: 15, to: 45, step: 5}}], where: {childless: true}, "
    "measures: {rate: {of: fertility.pregnancy, per: exposure}, "
    "median_age: {of: fertility.pregnancy, value: age, statistic: median}}}"
)


def _rates(rows: int) -> pd.DataFrame:
    levels = [["Females", "Males"], range(rows // 20_000), range(100), range(1950, 2050)]
    cells = pd.MultiIndex.from_product(levels, names=["Sex", "Group", "Age", "Year"])
    return pd.DataFrame({"mx": np.random.default_rng(1).random(rows).round(9)}, cells).reset_index()


def files(bench: Bench) -> Iterator[Figure]:
    (bench.folder / "large.py").write_text(_MODULE, encoding="utf-8")
    scenario = bench.folder / "large.yaml"
    scenario.write_text("modules: {add: [large.py]}\ncases: 1\nend: 1", encoding="utf-8")

    def seconds(file: Path) -> float:
        run = bench.run(scenario, "--engine", "python", "--set", f"large.rate.file={file}")
        file.unlink()
        return float(run.info["seconds"]["load"])

    frame, file = _rates(10**6), bench.folder / "rates"
    frame.to_csv(file, index=False)
    yield Figure("1 million rows of CSV", small := seconds(file), "s", at_most=5)
    frame.to_csv(file, index=False, sep=";", decimal=",", encoding="utf-16")
    yield Figure("the same, French and UTF-16", seconds(file), "s", at_most=5)
    frame.to_parquet(file)
    yield Figure("the same, Parquet", seconds(file), "s", at_most=5)
    _rates(10**7).to_csv(file, index=False)
    yield Figure("10 million rows against 1", seconds(file) / small, "times", at_most=12)


def table(bench: Bench) -> Iterator[Figure]:
    bench.run("riskpaths", "--cases", 1000)
    run = bench.run("riskpaths", "--cases", 1000, "--set", _TABLE)
    yield Figure("compiling a new YAML table", run.info["seconds"]["compile"], "s", at_most=5)


def interrupt(bench: Bench) -> Iterator[Figure]:
    """The slowest stop, over moments of loading, compiling and simulating."""
    cold = bench.within("cold")
    waits = []
    for delay in (0.5, 1, 2, 3, 4, 5, 6, 10, 20):
        with cold.start("riskpaths", "--cases", 10**9) as process:
            time.sleep(delay)
            process.send_signal(signal.SIGINT)
            sent = time.perf_counter()
            process.communicate()
            waits.append(time.perf_counter() - sent)
    yield Figure("slowest stop on Ctrl-C", max(waits), "s", at_most=2)
