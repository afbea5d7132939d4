"""The command `python -m eventsim_models.compas.build`: derive the data files, or calibrate."""

from __future__ import annotations

import argparse
from pathlib import Path

from ...common.building import Files, align
from . import demography, equations, initial, targets, use

DATA = Path(__file__).parents[1] / "data"


def build_tables(paper: Files, official: Files) -> None:
    people = demography.build(paper, official)
    sample = initial.build(paper, people, equations.build(paper))
    use.build(paper, sample)
    targets.build(paper)


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m eventsim_models.compas.build")
    steps = parser.add_subparsers(dest="step", required=True)
    derive = steps.add_parser("tables", help="derive the parameter tables and the targets")
    derive.add_argument("paper", type=Path, help="the folder of the paper's tables")
    derive.add_argument("official", type=Path, help="the folder of Canadian data")
    derive.add_argument("--out", type=Path, default=DATA)
    calibrate = steps.add_parser("calibrate", help="align mortality and spending")
    calibrate.add_argument("--cases", type=int, required=True)
    calibrate.add_argument("--rounds", type=int, default=3)
    options = parser.parse_args()
    if options.step == "tables":
        build_tables(Files(options.paper, options.out), Files(options.official, options.out))
        return
    for scenario, chosen in {"compas": [], "compas_stepped": ["mortality.death_rates"]}.items():
        align(scenario, DATA, options.cases, options.rounds, chosen, {"end": 2017})


main()
