"""Building the module for any set of chronic conditions, which decide its parameters' shapes."""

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
    """Make a module class for a set of irreversible chronic conditions.

    Args:
        *names: The names of 1 to 8 conditions, each a lower-case word or letter.

    Returns:
        A class to subclass, as in `class ChronicConditions(module_for("c", "s", "d"))`. Its states
        are `h` (healthy), every combination of the conditions, and `x` (dead).

    Raises:
        InputError: There are too few or too many names, one is not a lower-case word, or two states
            would have the same name.
    """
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
        """The person's combination of chronic conditions: `h` for none, and `x` once dead."""
        heading = healthy
        """On the exact route, the state that the person will be in at the end of the age group."""

    class ForConditions(Outcomes):
        conditions, states = own, state
        transitions = Parameter(
            by=[Sex, origin, end],
            over=[AGE],
            minimum=0,
            maximum=1,
            unit="probability",
            doc="Probability of moving from each state (combination of conditions) to each state, "
            "or to death, by the start of the next age group, by sex and age group.",
        )
        life_table = Hazard(
            by=[Sex],
            over=[AGE],
            after="hold",
            doc="Death rate by sex and age, used for everyone at ages after the last transition "
            "matrix.",
        )
        start = Shares(
            state,
            by=[Sex],
            unit="share",
            doc="Share of the cohort in each state (combination of conditions) at the first age, "
            "by sex.",
        )
        experiment = Choice(
            choices,
            choices(0),
            doc="Experiment of Denton and Spencer (2011) to run: `sc0` is none. One that ends in 1 "
            "removes its condition's onset, in 2 halves that onset, and in 3 halves its "
            "deaths.",
            **setting,
        )
        onset_cut = Parameter(
            by=[condition],
            unit="share",
            doc="Share of each condition's onset that is removed, on top of any experiment.",
            **share,
        )
        death_cut = Parameter(
            by=[condition],
            unit="share",
            doc="Share of the deaths of people with each condition that is removed, on top of any "
            "experiment.",
            **share,
        )
        use = Parameter(
            by=[Service, Sex, state],
            over=[AGE],
            default=1,
            minimum=0,
            beyond="hold",
            unit="uses a year",
            doc="Yearly use of each health service per person (such as visits, or nights in "
            "hospital), by sex, state and age. It only weights the indexes of use.",
            basis="assumed",
            source="The same for everyone, so that each index is of years lived",
        )

        @Number(unit="years", basis="observed")
        def first_age(self) -> float:
            """Age at which the cohort starts: the beginning of the first age group."""
            if self.start.values[:, -1].any():
                raise ValueError("nobody can start dead")
            return float(self.edges[0])

        @Parameter(over=[AGE], after="hold", unit="years", basis="observed")
        def group_end(self) -> Steps:
            """Age at which the current age group ends, by age."""
            return Steps(self.edges[1:], self.edges)

        @Shares(state, after="hold", **by_state, unit="probability")
        def outcome(self) -> Steps:
            """Probability of each state at the end of an age group, after any experiment and cuts,
            by sex, starting state and age group.
            """
            return Steps(self.in_force().swapaxes(1, 2), self.edges)

        @Parameter(by=[Sex, origin, end], over=[AGE], unit="per year", basis="calibrated")
        def rates(self) -> Steps:
            """Transition rates between states that best fit each age group's matrix (its Markov
            generator), by sex and age group. All are 0 on the exact route.
            """
            matrices = self.in_force()
            found = np.zeros_like(matrices)
            for cell in np.ndindex(matrices.shape[:2]) if self.route == Route.MARKOV else ():
                found[cell] = nearest_generator(matrices[cell])
            return Steps(np.moveaxis(found, 1, -1) / np.diff(self.edges), self.edges)

        @Shares(state, after="hold", **by_state, unit="per year")
        def destination(self) -> Steps:
            """Rate of onset into each new state on the Markov route, by sex, present state and age
            group. The state after an onset is drawn in proportion.
            """
            onsets = self.rates.values.swapaxes(-1, -2).clip(0)
            onsets[..., -1] = 0
            return Steps(onsets, self.edges)

        @Hazard(after="hold", **by_state)
        def onset_rate(self) -> Steps:
            """Hazard of acquiring any new condition on the Markov route, by sex, state and age."""
            return Steps(self.destination.values.sum(axis=-1), self.edges)

        @Hazard(**by_state)
        def death_rate(self) -> Steps:
            """Hazard of death on the Markov route, by sex, state and age. Nobody outlives the last
            age group.
            """
            ends = [(0, 0), (0, 0), (0, 1)]
            rates = np.pad(self.rates.values[:, :, -1].clip(0), ends, constant_values=math.inf)
            return Steps(rates, [*self.edges, math.inf])

        entering_groups = Table(
            By(Person.sex),
            Age(range(OLDEST + 1), bounded=True),
            By(InState.state),
            people=Events(Lives.new_group),
            doc="Number of people who enter an age group, by sex, age and state (combination of "
            "conditions).",
        )

    return ForConditions
