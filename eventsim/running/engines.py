"""Choosing an engine."""

from __future__ import annotations

import os
from collections.abc import Callable
from itertools import islice
from typing import Literal, NamedTuple

from ..errors import InputError
from ..inputs.scenario import Scenario
from ..interpreter.simulator import PythonSimulator
from ..plan.output import Simulator
from .blocks import blocks_of

Engine = Literal["compiled", "python"]


class Prepared(NamedTuple):
    make: Callable[[], Simulator]
    """Makes a simulator for one thread, with the seed and parameters as they then are."""
    translated: str


def prepare(
    scenario: Scenario, engine: Engine, report: Callable[[str], None], *, tracking: bool
) -> Prepared:
    """Compile what is needed."""
    if engine == "python":
        return Prepared(lambda: PythonSimulator(scenario.plan, scenario.frame), "")
    if engine != "compiled":
        raise InputError(f"the engine is `compiled` or `python`, not `{engine}`.")
    from ..compiler.build import MachineCode
    from ..compiler.program import Program
    from ..compiler.simulator import CompiledSimulator

    program = Program(scenario.plan, tracking=tracking)
    code, text = MachineCode(program, report), "\n".join(unit.text for unit in program.units)
    return Prepared(lambda: CompiledSimulator(program, code, scenario.frame), text)


def thread_count(asked: int | None, engine: Engine, cases: int) -> int:
    if asked is not None and asked < 1:
        raise InputError(f"the number of threads must be 1 or more, not {asked}.")
    affinity = getattr(os, "sched_getaffinity", None)
    cores = len(affinity(0)) if affinity else os.cpu_count() or 1
    return 1 if engine == "python" else len(list(islice(blocks_of(cases), asked or cores)))
