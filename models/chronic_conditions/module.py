"""The module for any set of conditions, whose states decide the shapes of its parameters."""

from __future__ import annotations

import math
from typing import Any

import numpy as np

from eventsim import (
    AGE,
    Age,
    By,
    Categories,
    Choice,
    Events,
    Hazard,
    Number,
    Parameter,
    Person,
    Sex,
    Shares,
    Steps,
    Table,
)

from .conditions import Conditions
from .experiments import experiments_on
from .generators import nearest_generator
from .lives import Lives, Member, Route
from .tables import OLDEST, Outcomes, Service


def module_for(*names: str) -> Any:
    """A class to subclass, as in `class ChronicConditions(module_for("c", "s", "d"))`."""
    own = Conditions(names)
    state, origin, end = (
        Categories.from_labels(each, own.labels) for each in ("State", "FromState", "ToState")
    )
    condition = Categories.from_labels("Condition", names)
    choices = Categories.from_labels("Experiment", experiments_on(own))
    setting: Any = {"basis": "assumed", "source": "A setting"}
    share: Any = {"default": 0, "minimum": 0, "maximum": 1, **setting}
    by_state: Any = {"by": [Sex, state], "over": [AGE], "basis": "calibrated"}

    healthy = state(0)

    class InState(Member):
        state = healthy
        heading = healthy
        """On the exact route, their state at the end of the group."""

    class ForConditions(Outcomes):
        conditions, states = own, state
        transitions = Parameter(
            by=[Sex, origin, end],
            over=[AGE],
            minimum=0,
            maximum=1,
            doc="The probability of each state at the start of the next age group.",
        )
        life_table = Hazard(
            by=[Sex], over=[AGE], after="hold", doc="Death after the last of those."
        )
        start = Shares(state, by=[Sex], doc="The cohort at the start of the first group.")
        experiment = Choice(choices, choices(0), doc="One of the paper's kinds.", **setting)
        onset_cut = Parameter(
            by=[condition], doc="The share of its onset that is removed.", **share
        )
        death_cut = Parameter(by=[condition], doc="The share of its deaths that is.", **share)
        use = Parameter(
            by=[Service, Sex, state],
            over=[AGE],
            default=1,
            minimum=0,
            beyond="hold",
            doc="The use of each service, by a person in a year.",
            basis="assumed",
            source="The same for everyone, so that each index is of years lived",
        )

        @Number(unit="years", basis="observed")
        def first_age(self) -> float:
            """Where the first group starts."""
            if self.start.values[:, -1].any():
                raise ValueError("nobody can start dead")
            return float(self.edges[0])

        @Parameter(over=[AGE], after="hold", unit="years", basis="observed")
        def group_end(self) -> Steps:
            """Where each group ends."""
            return Steps(self.edges[1:], self.edges)

        @Shares(state, after="hold", **by_state)
        def outcome(self) -> Steps:
            """The matrices in force."""
            return Steps(self.in_force().swapaxes(1, 2), self.edges)

        @Parameter(by=[Sex, origin, end], over=[AGE], unit="per year", basis="calibrated")
        def rates(self) -> Steps:
            """The generator nearest to each of those, or else 0 on the exact route."""
            matrices = self.in_force()
            found = np.zeros_like(matrices)
            for cell in np.ndindex(matrices.shape[:2]) if self.route == Route.MARKOV else ():
                found[cell] = nearest_generator(matrices[cell])
            return Steps(np.moveaxis(found, 1, -1) / np.diff(self.edges), self.edges)

        @Shares(state, after="hold", **by_state)
        def destination(self) -> Steps:
            """Where an onset leads, on the Markov route."""
            onsets = self.rates.values.swapaxes(-1, -2).clip(0)
            onsets[..., -1] = 0
            return Steps(onsets, self.edges)

        @Hazard(after="hold", **by_state)
        def onset_rate(self) -> Steps:
            """That of any onset."""
            return Steps(self.destination.values.sum(axis=-1), self.edges)

        @Hazard(**by_state)
        def death_rate(self) -> Steps:
            """That of death. Nobody outlives the last group."""
            ends = [(0, 0), (0, 0), (0, 1)]
            rates = np.pad(self.rates.values[:, :, -1].clip(0), ends, constant_values=math.inf)
            return Steps(rates, [*self.edges, math.inf])

        entering_groups = Table(
            By(Person.sex),
            Age(range(OLDEST + 1), bounded=True),
            By(InState.state),
            people=Events(Lives.new_group),
            doc="The people who start a group at each age.",
        )

    return ForConditions
