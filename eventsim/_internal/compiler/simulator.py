"""The compiled engine, as the runner sees it."""

from __future__ import annotations

import os
import re
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress

import numpy as np
from numpy.typing import NDArray

from ..errors import InputError, ModelError
from ..interpreter.simulator import PythonSimulator, whereabouts
from ..plan.model import Frame
from ..plan.output import ENDLESS_LOOP, RUNAWAYS
from . import linking
from .build import Addresses, Build, Report, SourceRejectedError
from .image import Fault, Image, Instance
from .layout import Layout
from .program import Program, mistake
from .scope import Unit
from .units import KERNEL, Source
from .values import ARRAYS

FUSE_VARIABLE = "EVENTSIM_FUSE"
_SAVED_BY_FUSING, _FUSING_AGAINST_PARTS = 0.4, 2.5
"""The share of a run's time, and LLVM's time over the whole against that over the parts."""
_TRIAL_SECONDS, _TRIAL_SHARE = 0.05, 0.01


class Compiled:
    """A program with its machine code."""

    def __init__(self, program: Program, report: Report, cores: int, *, profiling: bool) -> None:
        self.program, self.layout = program, Layout(program, profiling=profiling)
        self._report, self._cores = report, cores
        holes = linking.holes_of(self.layout.blueprint, self.layout.linkages)
        self.build = Build([KERNEL, *map(_source, program.units)], holes, self.layout.entries)
        choice = os.environ.get(FUSE_VARIABLE) or "auto"
        if choice not in ("auto", "always", "never"):
            raise InputError(f"{FUSE_VARIABLE} is auto, always or never, not `{choice}`.")
        self._may_fuse = choice != "never"
        self.is_fused = choice == "always" or (self._may_fuse and self.build.is_fused)
        self.addresses = self._load()

    def _load(self) -> Addresses:
        try:
            return self.build.load(self._report, self._cores, fused=self.is_fused)
        except SourceRejectedError as rejected:
            unit = self.program.units[self.build.sources.index(rejected.source) - 1]
            raise _rejection(unit, rejected.line, rejected.report) from None

    def expect(self, cases: float, frame: Frame) -> None:
        """Fuse the program, if so many cases for each core will repay the time that it takes."""
        if self.is_fused or not self._may_fuse:
            return
        parts = self.build.parts(self._report, self._cores)
        cost = _FUSING_AGAINST_PARTS * sum(each.seconds for each in parts)
        if _SAVED_BY_FUSING * cases * self._seconds_a_case(frame, cases) > cost:
            self.is_fused = True
            self.addresses = self._load()

    def _seconds_a_case(self, frame: Frame, cases: float) -> float:
        """From a trial of a few of so many cases. If it faults, the run is left to say why."""
        count, seconds = 1, 0.0
        instance = Instance(self.image(frame), self.addresses)
        with suppress(Fault):
            while seconds < _TRIAL_SECONDS and 2 * count < _TRIAL_SHARE * cases:
                count, began = 2 * count, time.perf_counter()
                instance.run(range(count))
                seconds = time.perf_counter() - began
        return seconds / count

    def image(self, frame: Frame) -> Image:
        return Image(self.layout.blueprint, self.layout.inputs(), frame, self.program.plan.size)

    def simulator(self, frame: Frame) -> CompiledSimulator:
        return CompiledSimulator(self, frame)

    @contextmanager
    def explaining(self, frame: Frame) -> Iterator[None]:
        """Turn a `Fault` into the mistake behind it."""
        try:
            yield
        except Fault as fault:
            error = self._runaway(fault) if fault.runaway else self._replay(fault.case, frame)
            raise error from error.__cause__

    def _runaway(self, fault: Fault) -> ModelError:
        """A replay would take as long again, many times over."""
        wiring = self.program.plan.wiring
        event = wiring.events[fault.event]
        subject, place = f"event `{event.name}`", wiring.place_of(event)
        if fault.runaway == ENDLESS_LOOP:
            subject, place = self.layout.loops[fault.loop]
        subject = whereabouts(subject, fault.case, fault.person, fault.age)
        return mistake(subject, RUNAWAYS[fault.runaway], place)

    def _replay(self, case: int, frame: Frame) -> ModelError:
        replay = PythonSimulator(self.program.plan, frame)
        try:
            # NumPy's own numbers let a division by zero pass in Python, but not under Numba.
            with np.errstate(divide="raise", invalid="raise"):
                if self.program.tracking:
                    replay.history(case)
                else:
                    replay.totals(range(case, case + 1))
        except ModelError as error:
            return error
        return ModelError(
            f"case {case} fails when compiled, but not in the Python engine. Look for a whole "
            "number beyond 2**63, or a NumPy function that fails only under Numba."
        )


class CompiledSimulator:
    def __init__(self, compiled: Compiled, frame: Frame) -> None:
        self._compiled, self._frame = compiled, frame
        self.instance = Instance(compiled.image(frame), compiled.addresses)

    @property
    def done(self) -> int:
        return self.instance.done

    def stop(self) -> None:
        self.instance.stop()

    def totals(self, cases: range) -> NDArray[np.float64]:
        with self._compiled.explaining(self._frame):
            return self.instance.totals(cases)

    def history(self, case: int) -> NDArray[np.void]:
        with self._compiled.explaining(self._frame):
            return self.instance.history(case)


def _source(unit: Unit) -> Source:
    text = unit.text
    arrays = {name: each for name, each in ARRAYS.items() if name in text}
    return Source(unit.subject, text, [each.name for each in unit.entries], arrays)


def _rejection(unit: Unit, line: int, report: str) -> ModelError:
    message = (
        f"this cannot be compiled ({_reason(report)}). Keep each variable to one "
        "type, and use only what Numba supports of `math` and NumPy."
    )
    return mistake(unit.subject, message, unit.lines[min(line, len(unit.lines)) - 1][1])


def _reason(report: str) -> str:
    """The one useful line of Numba's report."""
    report = re.sub(r"\x1b\[[\d;]*m", "", report)
    if found := re.search(r"expected \w+, not .*", report) or re.search(r">>> (.*)", report):
        return found[0].replace(">>> ", "there is no ")
    lines = [line for line in report.splitlines() if line.strip() and "Failed in " not in line]
    reason = re.sub(r",? defined at .*|\bv_|\.\d+(?=')", "", lines[0] if lines else "unknown")
    return reason.strip().rstrip(".")[:150]
