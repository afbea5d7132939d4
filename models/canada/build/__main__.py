"""The build's command line: `tables` derives the data files, and `calibrate` aligns them."""

from __future__ import annotations

import argparse
from pathlib import Path

from . import calibration, tables
from .files import DATA

_PARTS = {
    "lives": calibration.align_lives,
    "health-risks": calibration.align_health_risks,
    "money": calibration.align_money,
}


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m eventsim_models.canada.build")
    steps = parser.add_subparsers(dest="step", required=True)
    derive = steps.add_parser("tables", help="derive the parameter tables and the targets")
    derive.add_argument("sources", type=Path, help="the folder of published data")
    derive.add_argument("--out", type=Path, default=DATA)
    align = steps.add_parser(
        "calibrate", help="align the calibrated parameters, from where they are"
    )
    align.add_argument("part", choices=_PARTS)
    align.add_argument("--cases", type=int, required=True)
    align.add_argument("--rounds", type=int, default=2)
    align.add_argument("--target", action="append", default=[], help="only this one; repeatable")
    options = parser.parse_args()
    if options.step == "tables":
        tables.build(options.sources, options.out)
    else:
        _PARTS[options.part](options.cases, options.rounds, options.target)


main()
