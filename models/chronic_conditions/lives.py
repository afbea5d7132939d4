"""Simulated lives in continuous time that follow the transition matrices of each age group."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING, ClassVar

from eventsim import (
    Categories,
    Choice,
    Module,
    Person,
    Wait,
    at,
    draw,
    event,
    never,
    starts,
    when,
)
from eventsim.typing import Lookup, Lottery, Rates

from .conditions import Conditions


class Route(Categories):
    """The two ways to turn an age group's transition matrix into events in continuous time.

    The exact route draws the group's outcome from the matrix, and dates its changes at random. The
    Markov route uses the constant hazards that come nearest to the matrix.
    """

    EXACT, MARKOV = range(2)


class Member(Person):
    """A member of the cohort. `module_for` makes a subclass that adds `state` and `heading`."""

    next_group: float = math.inf
    """Age at which the person enters the next age group, in years."""
    change_due: float = math.inf
    """On the exact route, the time of the person's next onset or death in this age group, if any.
    """

    if TYPE_CHECKING:
        state: Categories
        heading: Categories


class Lives(Module):
    """The events of a life with chronic conditions, by either `Route`."""

    conditions: ClassVar[Conditions]
    states: ClassVar[type[Categories]]
    route = Choice(
        Route,
        Route.EXACT,
        doc="How transition matrices become events in continuous time: `exact` draws each age "
        "group's outcome and dates its changes at random, and `markov` uses fitted hazards.",
        basis="assumed",
        source="A setting",
    )

    if TYPE_CHECKING:
        start: Lottery[Categories]
        first_age: float
        group_end: Lookup
        outcome: Lottery[Categories]
        onset_rate: Rates
        death_rate: Rates
        destination: Lottery[Categories]

    @starts
    def enter(self, p: Member) -> None:
        p.begin(age=self.first_age)
        p.sex = draw.sex()
        p.state, p.next_group = self.start.draw(p.sex), self.first_age

    @event
    def new_group(self, p: Member) -> Wait:
        """A person enters an age group and, on the exact route, draws their state at its end."""
        return when(p.age, p.next_group)

    @new_group.happens
    def look_ahead(self, p: Member) -> None:
        p.next_group = self.group_end[p.age]
        if self.route == Route.EXACT:
            p.heading = self.outcome.draw(p.sex, p.state, p.age)
            self._date_next_change(p)

    def _to_come(self, p: Member) -> int:
        """The bits of the conditions that they will get in this group."""
        return int(self.conditions.bits[p.heading] - self.conditions.bits[p.state])

    def _count(self, bits: int) -> int:
        return sum((bits >> n) & 1 for n in range(len(self.conditions.names)))

    def _date_next_change(self, p: Member) -> None:
        """The first of so many uniform times."""
        changes = 1 if p.heading == self.conditions.dead else self._count(self._to_come(p))
        p.change_due = math.inf
        if changes:
            p.change_due = p.time + (p.next_group - p.age) * (1 - draw.uniform() ** (1 / changes))

    def _planned(self, p: Member, fatal: bool) -> Wait:
        due = fatal == (p.heading == self.conditions.dead)
        return at(p.change_due) if due else never()

    @event(priority=1)
    def onset(self, p: Member) -> Wait:
        """A person acquires a chronic condition, or on the Markov route perhaps several at once."""
        if self.route == Route.MARKOV:
            return self.onset_rate[p.sex, p.state]
        return self._planned(p, False)

    @onset.happens
    def fall_ill(self, p: Member) -> None:
        if self.route == Route.MARKOV:
            p.state = self.destination.draw(p.sex, p.state, p.age)
            return
        bits = self._to_come(p)
        for _ in range(draw.integer(0, self._count(bits) - 1)):
            bits &= bits - 1
        gained = self.conditions.bits[p.state] + (bits & -bits)
        p.state = self.states(self.conditions.state_of[gained])
        self._date_next_change(p)

    @event(priority=1, fatal=True)
    def death(self, p: Member) -> Wait:
        """A person dies, with a risk that depends on sex, age group and chronic conditions."""
        if self.route == Route.MARKOV:
            return self.death_rate[p.sex, p.state]
        return self._planned(p, True)

    @death.happens
    def die(self, p: Member) -> None:
        p.state = self.states(self.conditions.dead)
