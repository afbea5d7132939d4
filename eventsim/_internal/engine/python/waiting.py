"""Refreshing a clock in the Python engine: working out its wait, and checking that it is sound.

The messages here also serve the compiled engine, whose faulty cases are replayed in Python.
"""

from __future__ import annotations

import math
from numbers import Real
from typing import Any

import numpy as np

from ...errors import ModelError
from ...model.context import Mode
from ...model.dated import Dated
from ...model.lookups import Rates
from ...model.module import supplied
from ...model.plan.event_plan import ClockPlan, Routine
from ...model.running_times import FROZEN, Running
from ...model.waits import (
    NOT_A_WAIT,
    RISK_ON_A_TIME,
    TREND_ON_A_SHAPE,
    Trend,
    Wait,
    as_trend,
    never,
)
from ...numerics import clocks, hazards
from ...numerics.clocks import Clock
from ...numerics.streams import random_bits, unit_interval
from .scene import Scene, Task
from .watched_lives import Watcher


def reconsider(scene: Scene, watcher: Watcher) -> None:
    """Call a clock's waiting time and relative risks again, and update when its event is due.

    Raises `ModelError` for a wait that cannot be used. The caller moves the clock in the queue.
    """
    plan: ClockPlan = watcher.plan
    clock: Clock = watcher.memory
    life = watcher.life
    task = scene.task = Task(life, "", None, Mode.WATCH, watcher=watcher)
    wait: Any = never()
    if plan.gate is None or _wait(task, plan, plan.gate).kind != hazards.NEVER:
        wait = _wait(task, plan, plan.wait)
    at_risk = wait.kind != hazards.NEVER
    factors = [_factor(task, plan, multiplier) for multiplier in plan.multipliers * at_risk]
    watcher.terms = wait, factors
    for factor in factors:
        wait *= factor
    _name(task, plan, plan.wait)
    if clocks.is_hazard(wait) and clock.budget < 0:
        where = (scene.number, life.place, clock.draws, 0)
        clock.budget = -math.log(unit_interval(random_bits(scene.frame.seed, plan.stream, *where)))
    birth = scene.get(life, "born")
    outcome = clocks.reconsider(clock, wait, scene.time, task.expires, birth, life.leaves)
    if outcome == clocks.UNSOUND:
        raise ModelError(_what_is_unsound(wait))
    if outcome == clocks.IN_THE_PAST:
        raise ModelError(
            f"it is due at age {wait.origin - birth:.6g}, which is in the past. Say what that "
            'means with `if_past="skip"` or `if_past="now"`.'
        )
    if outcome == clocks.SELF_CANCELLED:
        raise ModelError(
            "its own test of age or time cancels it at the very moment when it is due. Drop the "
            'test, and use `if_past="skip"` or `if_past="now"`.'
        )
    if outcome == clocks.NO_DATA:
        values = [supplied(module, each.name) for module, each in scene.plan.parameters.values()]
        values += [
            version for each in values if isinstance(each, Dated) for version in each.versions
        ]
        raise next(v for v in values if isinstance(v, Rates) and v.layout is wait.grid).no_data()


def _name(task: Task, plan: ClockPlan, routine: Routine) -> None:
    own = routine.name == plan.event.name
    task.subject = f"event `{plan.event.name}`" + ("" if own else f", in `{routine.name}`")
    task.place = routine.place


def _wait(task: Task, plan: ClockPlan, routine: Routine) -> Wait:
    _name(task, plan, routine)
    wait = routine.method(task.life.person)
    if not isinstance(wait, Wait):
        raise ModelError(f"{NOT_A_WAIT}, not {wait!r}.")
    wait = wait[()] if isinstance(wait, Rates) else wait
    for term in (wait.risk, wait.growth, wait.origin, wait.a, wait.b):
        float(term)
    if not hazards.is_sound(wait):  # type: ignore[arg-type]
        raise ModelError(_what_is_unsound(wait))
    return wait


def _factor(task: Task, plan: ClockPlan, routine: Routine) -> Trend:
    _name(task, plan, routine)
    value = routine.method(task.life.person)
    if isinstance(value, Running):
        raise ModelError(FROZEN)
    if not isinstance(value, Real | np.bool_ | Trend):
        raise ModelError(f"a relative risk is a number or a `trend`, not {value!r}.")
    factor = as_trend(value)  # type: ignore[arg-type]
    if not factor.risk >= 0:
        raise ModelError(f"its relative risk is {factor.risk}. It must be 0 or more.")
    return factor


def _what_is_unsound(wait: Wait) -> str:
    if wait.kind < hazards.CONSTANT:
        if wait.risk != 1 or wait.growth != 0:
            return RISK_ON_A_TIME
        if wait.kind == hazards.RECURRING and math.isfinite(wait.origin):
            return f"a schedule cannot repeat every {wait.a} years."
        return f"its time is {wait.origin}. Look for a state that has no value yet."
    if not wait.risk >= 0:
        return (
            f"its hazard is {'NaN' if math.isnan(wait.risk) else f'negative ({wait.risk:g})'}. "
            "It must be 0 or more: check the terms that it is worked out from."
        )
    if not math.isfinite(wait.growth + wait.offset + wait.origin):
        return "its slope or running time is not finite. Look for a state that has no value yet."
    if wait.growth != 0:
        return TREND_ON_A_SHAPE
    return f"its distribution cannot have the terms {wait.a:g} and {wait.b:g}."
