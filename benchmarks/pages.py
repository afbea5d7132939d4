"""The report, the biography browser and exports."""

from __future__ import annotations

import shutil
import time
from collections.abc import Iterator
from pathlib import Path
from statistics import median

from .measuring import Bench, Figure

_CASES = 200


def pages(bench: Bench) -> Iterator[Figure]:
    """With the whole of `canada`."""
    run = bench.run("canada", "--cases", 100_000, "--track", _CASES)
    report, lives = (bench.folder / "run" / f"{name}.html" for name in ("report", "biographies"))
    yield Figure("the report adds to a run", run.info["seconds"]["report"], "s", at_most=5)
    yield Figure("the report's size", report.stat().st_size / 1e6, "MB")
    yield Figure(
        f"making a browser of {_CASES} cases", bench.on_the_run("browse").wall_seconds, "s"
    )
    yield Figure("the browser's size", lives.stat().st_size / 1e6, "MB", at_most=25)
    if program := shutil.which("chromium"):
        opening = _seconds_to_open(program, lives, "#bands .bar", bench.rounds)
        yield Figure("opening the browser", opening, "s", at_most=3)
        opening = _seconds_to_open(program, report, ".card[data-drawn]", bench.rounds)
        yield Figure("opening the report", opening, "s")


def _seconds_to_open(program: str, path: Path, drawn: str, rounds: int) -> float:
    """From asking for the file until something is drawn, each time in a new browser."""
    from playwright.sync_api import sync_playwright

    seconds = []
    with sync_playwright() as playwright:
        for _ in range(rounds):
            with playwright.chromium.launch(executable_path=program) as browser:
                page, start = browser.new_page(), time.perf_counter()
                page.goto(path.as_uri())
                page.wait_for_selector(drawn)
                seconds.append(time.perf_counter() - start)
    return median(seconds)


def exports(bench: Bench) -> Iterator[Figure]:
    """Panels of `riskpaths`, which have 100 rows a case."""
    bench.run("riskpaths", "--cases", 1_000_000, "--track", 1)
    options = ("--what", "panel", "--format", "parquet", "--force", "--out")
    small, large = (
        bench.on_the_run("export", *options, bench.folder / "panel.parquet", "--cases", cases)
        for cases in (50_000, 500_000)
    )
    yield Figure("exporting 50 million person-years", large.wall_seconds, "s")
    yield Figure("peak memory in that", large.peak_megabytes, "MB")
    growth = large.peak_megabytes / small.peak_megabytes
    yield Figure("against 5 million person-years", growth, "times", at_most=1.1)
