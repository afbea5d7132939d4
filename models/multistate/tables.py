"""The main module of `multistate`: how people start, the QALYs and costs, and the tables."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from eventsim import (
    ENTRY,
    EXIT,
    By,
    Categories,
    Discount,
    Events,
    Exposure,
    Module,
    Number,
    Parameter,
    Sex,
    Shares,
    Table,
    Wait,
    at_once,
    derived_table,
    event,
    never,
    starts,
)
from eventsim.typing import Frame, Measure, Tables

from ..common.arrays import Floats
from ..common.frames import frame
from .people import People
from .structure import Structure, Transition
from .transitions import SETTING


def _followed(p: Any) -> float:
    return p.time - p.entered  # type: ignore[no-any-return]


def _is_in(state: Categories) -> Callable[[Any], bool]:
    return lambda p: p.state == state


def _cost_of(move: Categories) -> Callable[[Any, Any], float]:
    return lambda self, p: self.move_cost[move]


class _Flows:
    """Shares and years in each state, from who started where and the moves since."""

    def __init__(self, structure: Structure, table: Frame) -> None:
        self._structure, self._index = structure, table.index
        self._sums = table.to_numpy().reshape(len(structure.times), -1, table.shape[1])
        self._columns = list(table.columns)
        self.starters = self.read("starting_in_", structure.states).sum(axis=0)
        self.people = self.starters.sum(axis=-1, keepdims=True)
        self.moves = [each.name for each in structure.transitions]
        self.net = np.array(
            [
                [(state == each.destination) - (state == each.origin) for state in structure.states]
                for each in structure.transitions
            ]
        )
        self.known = np.where(self.so_far(self.read("", ["unfinished"])) > 0, np.nan, 1.0)

    def read(self, prefix: str, names: list[str]) -> Floats:
        return self._sums[..., [self._columns.index(prefix + name) for name in names]]

    def so_far(self, by_period: Floats) -> Floats:
        return np.concatenate([np.zeros_like(by_period[:1]), by_period[:-1].cumsum(axis=0)])

    def per_person(self, values: Floats, measure: str, **last: list[str]) -> Frame:
        levels: dict[str, Any] = {"years": self._structure.times} if values.ndim == 3 else {}
        levels |= {name: self._index.unique(name) for name in self._structure.by} | last
        return frame(levels, **{measure: values / self.people})


def _economics(groups: list[By], discount: Discount, moves: Mapping[Categories, Any]) -> Table:
    cost = Events(ENTRY, value=lambda self, p: self.entry_cost)
    total = cost + Exposure(lambda self, p: self.state_cost[p.state], discount=discount)
    for level, module in moves.items():
        total += Events(module.move, value=_cost_of(level), discount=discount)
    qalys = Exposure(lambda self, p: self.utility[p.state], discount=discount)
    return Table(
        *groups,
        years_lived=Exposure() / Events(ENTRY),
        qalys=qalys / Events(ENTRY),
        cost=total / Events(ENTRY),
        doc="Mean years lived, discounted QALYs and discounted cost per person, from entry until "
        "an absorbing state or the end of the run.",
    )


def main_module(structure: Structure, people: People, moves: Mapping[Transition, Any]) -> Any:
    states, horizon = people.states, structure.times[-1]
    transitions = Categories.from_labels("Transition", [each.name for each in moves])
    by_level = dict(zip(transitions, moves.values(), strict=True))
    groups = [By(getattr(people.person, name), margin=True) for name in structure.by]
    absorbing = np.array([structure.absorbs(each) for each in structure.states], float)
    counts: dict[str, Measure] = {each.name: Events(module.move) for each, module in moves.items()}
    for each, module in moves.items():
        counts[f"years_after_{each.name}"] = Events(
            module.move, value=lambda p: max(horizon - _followed(p), 0.0)
        )
    for name in structure.states:
        counts[f"starting_in_{name}"] = Events(ENTRY, where=_is_in(people.state(name)))
    counts["unfinished"] = Events(
        EXIT, where=lambda p: not absorbing[p.state] and _followed(p) < horizon - 1e-9
    )

    class Multistate(Module):
        """People's starting state, age and sex, the QALYs and costs of each state, and the tables.

        A starting population, if there is one, overrides how people start.
        """

        first_state = Shares(
            states,
            default=[1, *[0] * (len(states) - 1)],
            unit="share",
            doc="Share of people who start in each state, unless a starting population gives it.",
            **SETTING,
        )
        first_age = Number(
            0,
            minimum=0,
            unit="years",
            doc="Age at which people start, unless a starting population gives it.",
            **SETTING,
        )
        sex = Shares(
            Sex,
            default=1,
            unit="share",
            doc="Share of people of each sex, unless a starting population gives it.",
            **SETTING,
        )
        utility = Parameter(
            by=[states],
            default=1,
            unit="QALYs a year",
            doc="Health utility of each state: the quality-adjusted life years (QALYs) from a year "
            "in it.",
            **SETTING,
        )
        state_cost = Parameter(
            by=[states],
            default=0,
            unit="currency a year",
            doc="Cost of a year spent in each state.",
            **SETTING,
        )
        move_cost = Parameter(
            by=[transitions],
            default=0,
            unit="currency",
            doc="One-off cost of each transition between states.",
            **SETTING,
        )
        entry_cost = Number(
            0, unit="currency", doc="One-off cost for every person at entry.", **SETTING
        )
        discount_rate = Number(
            0,
            unit="per year",
            doc="Continuous rate at which QALYs and costs are discounted, from each person's "
            "entry.",
            **SETTING,
        )

        @starts
        def enter(self, p: Any) -> None:
            if p.age == 0:
                p.begin(age=self.first_age)
            p.entered, p.state, p.sex = p.time, self.first_state.draw(), self.sex.draw()

        @event(final=True)
        def started_at_an_end(self, p: Any) -> Wait:
            """A person who starts in an absorbing state (one with no way out) leaves at once."""
            return at_once() if absorbing[p.state] else never()

        economics = _economics(groups, Discount(discount_rate), by_level)
        moves_by_period = Table(
            By(_followed, [*structure.times, np.inf], name="years", bounded=True),
            *groups,
            measures=counts,
            doc="Number of transitions of each kind, by years since entry, with the other totals "
            "from which `incidence`, `occupancy` and `years_in_state` are worked out.",
        )

        @derived_table
        def incidence(self, tables: Tables) -> Frame:
            """Cumulative number of each transition per person, by years since entry. For a
            transition that cannot recur, this is its cumulative incidence.
            """
            flows = _Flows(structure, tables["moves_by_period"])
            so_far = flows.so_far(flows.read("", flows.moves)) * flows.known
            return flows.per_person(so_far, "incidence", transition=flows.moves)

        @derived_table
        def occupancy(self, tables: Tables) -> Frame:
            """Share of people in each state, by years since entry."""
            flows = _Flows(structure, tables["moves_by_period"])
            present = flows.starters + flows.so_far(flows.read("", flows.moves)) @ flows.net
            return flows.per_person(present.clip(0) * flows.known, "share", state=structure.states)

        @derived_table
        def years_in_state(self, tables: Tables) -> Frame:
            """Mean years per person spent in each state, from entry to the horizon."""
            flows = _Flows(structure, tables["moves_by_period"])
            moved = flows.read("years_after_", flows.moves).sum(axis=0) @ flows.net
            years = (horizon * flows.starters + moved) * flows.known[-1]
            return flows.per_person(years, "years_lived", state=structure.states)

    return Multistate
