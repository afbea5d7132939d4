"""Making the module that starts each case from a row of a starting population."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from ...errors import warn
from ...model import draw
from ...model.categories import Axis
from ...model.context import value_of
from ...model.derived_states import Spell
from ...model.events import starts
from ...model.lookups import Floats, Steps
from ...model.module import Module
from ...model.parameters import Integer, Number, Parameter
from ...model.person import Person
from ...model.plan.model_plan import ModelPlan
from ...numerics.timeline import TICK, snap
from ..schema import Settings
from .entrants import cases_at_start, is_entrant
from .microdata import KEY, Microdata, Slot
from .rounds import Rounds, rounds_in_step

Setter = Callable[[Any, float], None]
_LEFT_TO_THE_MODEL = 1e308
_WEIGHT, _YOUNGEST, _SPREAD, _FIRST_STATE = range(4)


def population_module(data: Microdata, settings: Settings) -> type[Module]:
    """A module class that starts each case's dominant person from a row of the microdata.

    Cases take the rows in turn, and each row's weight is shared among its cases.
    """
    # Rows are shuffled, so that a run with too few cases for all of them is still a fair sample.
    used = np.flatnonzero(data.weights > 0)
    count = len(used)
    used = used[np.argsort(np.arange(count) * (math.sqrt(5) - 1) / 2 % 1, kind="stable")]
    rounds = rounds_in_step(count)
    entrants, start = settings.entrants, settings.start
    cases = cases_at_start(settings.cases) if entrants else settings.cases
    shares = _shares(count, cases, rounds)
    # With entrants, each half of the cases counts for its mean weight.
    per_case = settings.cases / 2 / (cases // count or cases / count) if entrants else 1.0

    def rows_now(_: Module) -> Steps:
        weights = data.weights if data.resampled is None else data.resampled
        columns = [weights, data.youngest, data.oldest - data.youngest, *data.states.values()]
        table = np.nan_to_num(np.column_stack(columns)[used], nan=_LEFT_TO_THE_MODEL)
        table[:, _WEIGHT] = table[:, _WEIGHT] * shares * per_case
        return Steps(table, np.arange(count + 1), np.arange(len(columns) + 1))

    setters = tuple(enumerate((_setter(data.slots[name]) for name in data.states), _FIRST_STATE))

    class StartingPopulation(Module):
        """Starts each dominant person from a row of the scenario's microdata."""

        name = KEY
        people = Parameter(over=[Axis("row"), Axis("column")])(rows_now)
        rows = Integer()(lambda _: count)
        cases_in_step = Integer()(lambda _: count * rounds)
        date = Number()(lambda _: snap(start))

        @starts
        def read_row(self, p: Person) -> None:
            if not p.dominant or (entrants and is_entrant(p.case)):
                return
            number = p.case // 2 if entrants else p.case
            row = (number + number // self.cases_in_step) % self.rows
            within = max(self.people[row, _SPREAD] - TICK, 0.0) * draw.uniform()
            born = self.date - snap(self.people[row, _YOUNGEST] + within)
            if p.born != born or p.time != self.date:
                p.begin(born, self.date)
            p.weight = self.people[row, _WEIGHT]
            for column, assign in setters:
                if self.people[row, column] != _LEFT_TO_THE_MODEL:
                    assign(p, self.people[row, column])

    return StartingPopulation


def rounds_of(data: Microdata | None, settings: Settings, cases: int) -> Rounds:
    """The way that the first `cases` of a run take the rows of its starting population, if any."""
    return Rounds(cases, int((data.weights > 0).sum()) if data else 0, settings.entrants)


def put_first_and_last(plan: ModelPlan) -> None:
    """Reorder a plan's `@starts` functions so that the row is read before and after each other one.

    Every other function then sees the row's values, and none can override them.
    """
    own = [each for each in plan.wiring.starts if each.module.name == KEY]
    others = [each for each in plan.wiring.starts if each not in own]
    plan.wiring.starts = [*own, *(each for other in others for each in (other, *own))]


def _shares(count: int, cases: int, rounds: int) -> Floats:
    """The factor on each row's weight that makes up for some rows having one more case."""
    full, extra = divmod(cases, count)
    if not full:
        warn(f"{cases:,} cases are only a sample of the starting population's {count:,} people.")
        return np.ones(count)
    has_extra = (np.arange(count) - full // rounds) % count < extra
    shares: Floats = full / (full + has_extra)
    return shares


def _setter(slot: Slot) -> Setter:
    attribute, kind, index = slot.attribute, slot.kind, slot.index

    def set_element(p: Any, value: float) -> None:
        value_of(attribute, p)[index] = kind(value)

    def set_spell(p: Any, value: float) -> None:
        attribute.assign(p, value)

    def set_state(p: Any, value: float) -> None:
        attribute.put(p, value)

    return (
        set_spell if isinstance(attribute, Spell) else set_state if index is None else set_element
    )
