"""The compiled engine as `execution` uses it: a compiled model, and a simulator for each thread.

Machine code reports only that a case is at fault. The case is then replayed here in the Python
engine, which raises the error that the user sees, or else supplies the case's result.
"""

from __future__ import annotations

import os
import time
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from itertools import count
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

from ...errors import InputError, ModelError, Place, warn
from ...model.plan.engine_output import DEFERRED, ENDLESS_LOOP, RUNAWAYS
from ...model.plan.model_plan import ModelPlan, RunFrame
from ..codegen import linking, toolchain
from ..codegen.rejections import reason_in
from ..codegen.units import KERNEL, UnitSource
from ..python.python_simulator import PythonSimulator, whereabouts
from ..translator.program import Program, mistake
from ..translator.scope import Unit
from ..translator.typed_values import ARRAYS
from .build import Addresses, Build, Report, SourceRejectedError
from .image import Fault, Image, Instance
from .program_layout import ProgramLayout

T = TypeVar("T")
FUSE_VARIABLE = "EVENTSIM_FUSE"
_SAVED_BY_FUSING, _FUSING_AGAINST_PARTS = 0.4, 2.5
"""Estimates of the share of a run's time that fusing saves, and of how many times longer LLVM takes
over a fused program than over its separate parts."""
_TRIAL_SECONDS, _TRIAL_SHARE = 0.05, 0.01
_MANY_DEFERRED = 100
_LEFT_TO_PYTHON = (
    "machine code cannot give Python's answer here, so such cases are left to the Python engine, "
    "which is far slower. Look for a whole number beyond 2**63, a complex number, a division by "
    "zero, a NumPy type of under 64 bits, or `np.partition`."
)


class Compiled:
    """A translated program with its machine code loaded.

    Making one compiles what the cache lacks.
    """

    def __init__(self, program: Program, report: Report, cores: int, *, profiling: bool) -> None:
        self.program, self.layout = program, ProgramLayout(program, profiling=profiling)
        self._report, self._cores = report, cores
        self.build = _build(program, self.layout)
        choice = os.environ.get(FUSE_VARIABLE) or "auto"
        if choice not in ("auto", "always", "never"):
            raise InputError(f"{FUSE_VARIABLE} is auto, always or never, not `{choice}`.")
        self._may_fuse = choice != "never"
        self.is_fused = choice == "always" or (self._may_fuse and self.build.is_fused)
        self._deferred, self._unforeseen = count(1), count(1)
        with toolchain.verified(_engines_agree):
            self.addresses = self._load()

    def _load(self) -> Addresses:
        try:
            return self.build.load(self._report, self._cores, fused=self.is_fused)
        except SourceRejectedError as rejected:
            unit = self.program.units[self.build.sources.index(rejected.source) - 1]
            raise _rejection(unit, rejected.line, rejected.report) from None

    def expect(self, cases: float, frame: RunFrame) -> None:
        """Fuse the program, if simulating so many cases on each core will repay the compiling."""
        if self.is_fused or not self._may_fuse:
            return
        parts = self.build.parts(self._report, self._cores)
        cost = _FUSING_AGAINST_PARTS * sum(each.seconds for each in parts)
        if _SAVED_BY_FUSING * cases * self._seconds_a_case(frame, cases) > cost:
            self.is_fused = True
            self.addresses = self._load()

    def _seconds_a_case(self, frame: RunFrame, cases: float) -> float:
        """The time that a case takes, from a short trial. A fault is left for the run to report."""
        tried, seconds = 1, 0.0
        instance = Instance(self.image(frame), self.addresses)
        with suppress(Fault):
            while seconds < _TRIAL_SECONDS and 2 * tried < _TRIAL_SHARE * cases:
                tried, began = 2 * tried, time.perf_counter()
                instance.run(range(tried))
                seconds = time.perf_counter() - began
        return seconds / tried

    def image(self, frame: RunFrame) -> Image:
        """The kernel's data for a run, with the values that the parameters have at present."""
        return Image(self.layout.blueprint, self.layout.inputs(), frame, self.program.plan.size)

    def simulator(self, frame: RunFrame) -> CompiledSimulator:
        return CompiledSimulator(self, frame)

    def in_python(self, fault: Fault, frame: RunFrame, work: Callable[[PythonSimulator], T]) -> T:
        """Do `work` in the Python engine for a case that machine code gave up, and give its result.

        Raises `ModelError` if the case is really at fault. Otherwise it may warn that such cases
        are slow.
        """
        if fault.runaway in RUNAWAYS:
            raise self._runaway(fault) from None
        try:
            answer = work(PythonSimulator(self.program.plan, frame))
        except ModelError as error:
            raise error from error.__cause__
        if fault.runaway == DEFERRED:
            if next(self._deferred) == _MANY_DEFERRED:
                self._warn(fault, *self.layout.places[fault.place])
        elif next(self._unforeseen) == 1:
            self._warn(fault, "compiled code", None)
        return answer

    def _warn(self, fault: Fault, subject: str, place: Place | None) -> None:
        subject = whereabouts(subject, fault.case, fault.person, fault.age)
        warn(str(mistake(subject, _LEFT_TO_PYTHON, place)))

    def _runaway(self, fault: Fault) -> ModelError:
        """The error for a case that hit a limit, made without a replay, which would be slow."""
        wiring = self.program.plan.wiring
        event = wiring.events[fault.event]
        subject, place = f"event `{event.name}`", wiring.place_of(event)
        if fault.runaway == ENDLESS_LOOP:
            subject, place = self.layout.places[fault.place]
        subject = whereabouts(subject, fault.case, fault.person, fault.age)
        return mistake(subject, RUNAWAYS[fault.runaway], place)


class CompiledSimulator:
    """The compiled engine's `Simulator`, for one thread.

    Cases that fault go to the Python engine.
    """

    def __init__(self, compiled: Compiled, frame: RunFrame) -> None:
        self._compiled, self._frame = compiled, frame
        self.instance = Instance(compiled.image(frame), compiled.addresses)

    @property
    def done(self) -> int:
        return self.instance.done

    def stop(self) -> None:
        self.instance.stop()

    def totals(self, cases: range) -> NDArray[np.float64]:
        try:
            return self.instance.totals(cases)
        except Fault as fault:
            return self._totals_around(fault, cases)

    def _totals_around(self, fault: Fault | None, cases: range) -> NDArray[np.float64]:
        """The totals of `cases`, with the Python engine's for each case that faults.

        A fault spoils the totals so far, so the cases before it are simulated again.
        """
        totals = np.zeros(self._compiled.program.plan.size)
        while fault:
            at = cases.index(fault.case)
            before, own, cases = cases[:at], cases[at : at + 1], cases[at + 1 :]
            work = partial(PythonSimulator.totals, cases=own)
            deferred = self._compiled.in_python(fault, self._frame, work)
            self.instance.recover(done=1 - len(before))
            totals += self.instance.totals(before) + deferred
            try:
                totals += self.instance.totals(cases)
                fault = None
            except Fault as another:
                fault = another
        return totals

    def history(self, case: int) -> NDArray[np.void]:
        try:
            return self.instance.history(case)
        except Fault as fault:
            self.instance.recover(done=1)
            return self._compiled.in_python(fault, self._frame, lambda python: python.history(case))


def _engines_agree() -> bool:
    """Whether the two engines give the same totals for the model in `tiny_model`."""
    from .tiny_model import Clinic

    plan, frame, cases = ModelPlan([Clinic]), RunFrame(), range(8)
    program = Program(plan, tracking=False)
    layout = ProgramLayout(program, profiling=False)
    addresses = _build(program, layout).load(lambda *_: None, 1, fused=False)
    image = Image(layout.blueprint, layout.inputs(), frame, plan.size)
    compiled = Instance(image, addresses).totals(cases)
    return np.allclose(compiled, PythonSimulator(plan, frame).totals(cases), rtol=1e-9)


def _build(program: Program, layout: ProgramLayout) -> Build:
    holes = linking.holes_of(layout.blueprint, layout.linkages)
    return Build([KERNEL, *map(_source, program.units)], holes, layout.entries)


def _source(unit: Unit) -> UnitSource:
    text = unit.text
    arrays = {name: each for name, each in ARRAYS.items() if name in text}
    return UnitSource(unit.subject, text, [each.name for each in unit.entries], arrays)


def _rejection(unit: Unit, line: int, report: str) -> ModelError:
    """The error for a line of a unit that Numba refused, placed at the user's own line."""
    message = (
        f"this cannot be compiled ({reason_in(report)}). Keep each variable to one "
        "type, and use only what Numba supports of `math` and NumPy."
    )
    return mistake(unit.subject, message, unit.lines[min(line, len(unit.lines)) - 1][1])
