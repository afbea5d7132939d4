from __future__ import annotations

import argparse
import compileall
import json
import tempfile
from collections.abc import Callable, Iterator
from dataclasses import asdict
from pathlib import Path

from . import choices, clusters, editing, inputs, models, pages, queues, studies
from .measuring import Bench, Figure
from .peers import comparing, openmpp, yardstick

# The models come first, while their caches are empty.
PARTS: dict[str, Callable[[Bench], Iterator[Figure]]] = {e.name: e.measure for e in models.SUBJECTS}
PARTS |= {"editing": editing.editing, "peers": comparing.peers, "queues": queues.queues}
PARTS |= {"clusters": clusters.clusters, "pairing": studies.pairing, "sets": studies.sets}
PARTS |= {"files": inputs.files, "table": inputs.table, "interrupt": inputs.interrupt}
PARTS |= {"choices": choices.choices}
PARTS |= {"pages": pages.pages, "exports": pages.exports}


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks")
    parser.add_argument("--only", nargs="+", choices=PARTS, default=PARTS)
    parser.add_argument("--rounds", type=int, default=5, help="the most timings for one median")
    parser.add_argument("--json", type=Path, default=Path("benchmark.json"), help="for the figures")
    parser.add_argument("--openmpp", type=Path, help="OpenM++'s RiskPaths executable")
    options = parser.parse_args()
    if options.rounds < 1:
        parser.error("--rounds must be 1 or more")
    for file in (options.openmpp, openmpp.database_of(options.openmpp)) if options.openmpp else ():
        if not file.is_file():
            parser.error(f"there is no {file}")
    # As an ordinary install would, so that no start pays for it.
    for package in ("eventsim", "models"):
        compileall.compile_dir(Path(__file__).parents[1] / package, quiet=1)
    if not yardstick.SOURCE.is_file():
        print(f"There is no {yardstick.SOURCE}, so no ratio to the yardstick is given.")
    figures = []
    with tempfile.TemporaryDirectory() as folder:
        bench = Bench(Path(folder), options.rounds, options.openmpp)
        for figure in (f for name in PARTS if name in options.only for f in PARTS[name](bench)):
            value = f"{figure.value:,.0f}" if abs(figure.value) >= 100 else f"{figure.value:.3g}"
            print(f"{figure.name:52}{value:>10} {figure.unit:22}{figure.verdict}", flush=True)
            figures.append(asdict(figure))
            options.json.write_text(json.dumps(figures, indent=2) + "\n", encoding="utf-8")


main()
