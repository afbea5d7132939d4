"""Running every step of the build that derives data files from published data."""

from __future__ import annotations

from pathlib import Path

from ...common.building import Files
from . import (
    education,
    fertility,
    health,
    migration,
    mortality,
    pensions,
    population,
    prices,
    provinces,
    taxes,
    unions,
    work,
)


def build(sources: Path, out: Path) -> None:
    files = Files(sources, out)
    people = migration.build(files, mortality.build(files), population.build(files))
    fertility.build(files, people)
    for part in (provinces, unions, education, health):
        part.build(files)
    levels = prices.build(files)
    for money in (work, taxes, pensions):
        money.build(files, levels)
