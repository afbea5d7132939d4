"""What it costs to add a module to `canada`, and then to change it."""

from __future__ import annotations

from collections.abc import Iterator

from .measuring import Bench, Figure

_MODULE = """
from eventsim import *
from eventsim_models.canada import Canadian, Mortality

class Smoker(Canadian):
    smokes: bool = False

class Smoking(Module):
    start_rate = Hazard(default=0.02)
    death_risk = Number(1.8)

    @event
    def start(self, p: Smoker) -> Wait:
        return self.start_rate if 15 <= p.age < 30 and not p.smokes else never()

    @start.happens
    def take_up(self, p: Smoker) -> None:
        p.smokes = True

    @multiplies(Mortality.death)
    def excess(self, p: Smoker) -> float:
        return self.death_risk if p.smokes else 1.0

    smokers = Table(Age(range(0, 101, 10)), share=Exposure(where=Smoker.smokes) / Exposure())
"""


def editing(bench: Bench) -> Iterator[Figure]:
    bench = bench.within("canada")
    module, scenario = bench.folder / "smoking.py", bench.folder / "smoking.yaml"
    scenario.write_text("extends: canada\nmodules: {add: [smoking.py]}\n")
    bench.fusing("never").run("canada", "--cases", 1000)
    for name, text in (("adding", _MODULE), ("editing", _MODULE.replace("< 30", "< 40"))):
        module.write_text(text)
        seconds = bench.run(scenario, "--cases", 1000).start_seconds
        yield Figure(f"canada: start after {name} a module", seconds, "s", at_most=15)
