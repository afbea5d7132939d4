"""Simulating a run's first cases in the Python engine, so that `check` finds mistakes in values."""

from __future__ import annotations

import sys
import warnings
from contextlib import suppress
from itertools import count
from types import FrameType
from typing import Any

from ...blame import is_users
from ...model.plan.model_plan import ModelPlan, RunFrame
from .python_simulator import PythonSimulator

_CASES, _STEPS = 32, 200_000
"""The most cases and steps to try. A step is any call, or a line of the user's code, and so many
take a fraction of a second."""


class _OutOfSteps(BaseException):
    """Ends the trial. It is not an `Exception`, which the engine would report as the module's."""


def try_first_cases(plan: ModelPlan, frame: RunFrame, cases: int) -> None:
    """Raise the `ModelError` that a run of so many cases would meet at its start, if any."""
    steps, previous = count(), sys.gettrace()

    def step(running: FrameType, *_: object) -> Any:
        # Only a module's own line is sure to let the exception through.
        is_module = is_users(running.f_code.co_filename)
        if next(steps) > _STEPS and is_module:
            raise _OutOfSteps
        return step if is_module else None

    simulator = PythonSimulator(plan, frame)
    with suppress(_OutOfSteps), warnings.catch_warnings(action="ignore"):
        sys.settrace(step)
        try:
            simulator.totals(range(min(cases, _CASES)))
        finally:
            sys.settrace(previous)
