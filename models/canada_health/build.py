"""Align the effects of diseases: `python -m eventsim_models.canada_health.build CASES ROUNDS`."""

import sys
from pathlib import Path

import eventsim

from ..canada.build.calibration import LIVES
from ..common.building import align

TARGETS = ["diseases_and_mortality.mean_risk", "diseases_and_disability.mean_risk"]


def main(cases: int, rounds: int) -> None:
    whole, lives = (set(eventsim.describe(each).modules["name"]) for each in ("canada", LIVES))
    money = {"modules.remove": sorted(whole - lives)}
    align("canada_health", Path(__file__).with_name("data"), cases, rounds, TARGETS, money)


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
