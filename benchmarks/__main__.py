from __future__ import annotations

import argparse
import json
import tempfile
from dataclasses import asdict
from pathlib import Path

from . import engine, inputs, models, pages, studies
from .measuring import Bench

PARTS = {"start": engine.start, "speed": engine.speed, "memory": engine.memory}
PARTS |= {"population": models.population, "canada": models.whole, "compas": models.compas}
PARTS |= {"files": inputs.files, "table": inputs.table, "interrupt": inputs.interrupt}
PARTS |= {"pages": pages.pages, "exports": pages.exports}
PARTS |= {"pairing": studies.pairing, "sets": studies.sets}


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks")
    parser.add_argument("--only", nargs="+", choices=PARTS, default=PARTS)
    parser.add_argument("--rounds", type=int, default=7, help="how many timings to take medians of")
    parser.add_argument("--json", type=Path, help="also write the figures here")
    options = parser.parse_args()
    figures = []
    with tempfile.TemporaryDirectory() as folder:
        bench = Bench(Path(folder), options.rounds)
        for figure in (f for name in PARTS if name in options.only for f in PARTS[name](bench)):
            value = f"{figure.value:,.0f}" if abs(figure.value) >= 100 else f"{figure.value:.3g}"
            print(f"{figure.name:42}{value:>10} {figure.unit:22}{figure.verdict}", flush=True)
            figures.append(asdict(figure))
    if options.json:
        options.json.write_text(json.dumps(figures, indent=2) + "\n", encoding="utf-8")


main()
