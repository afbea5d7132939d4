"""The events and steps in which each person's yearly accounts are drawn up."""

from __future__ import annotations

from collections.abc import Callable
from enum import IntEnum
from typing import Any, TypeVar

from eventsim import EXIT, Events, Module, Wait, event, follows, never, year_ends
from eventsim.typing import TableSource

from ..states import Canadian, Residence, speaks_for_couple

Action = TypeVar("Action", bound=Callable[[Any, Any], None])
FIRST_AGE = 15


class FiscalYear(Module):
    """Draws up everyone's accounts at each year's end, in three stages: closing, assessment and
    settlement. Both partners finish one stage before either starts the next.
    """

    @event(priority=-10)
    def closing(self, p: Canadian) -> Wait:
        """The first stage of a year's accounts, from age 15: income, contributions and deductions
        are booked on the person's statement.
        """
        if p.in_background or p.residence == Residence.FUTURE_IMMIGRANT:
            return never()
        return year_ends() if p.age >= FIRST_AGE and speaks_for_couple(p) else never()

    @closing.happens
    def go_through_stages(self, p: Canadian) -> None:
        if not speaks_for_couple(p):
            return
        other = p.partner
        if other is not None:
            other.trigger(self.closing)
        for each in (p, other):
            if each is not None:
                each.trigger(self.assessment)
        for each in (p, other):
            if each is not None:
                each.trigger(self.settlement)

    @event
    def assessment(self, p: Canadian) -> Wait:
        """The second stage of a year's accounts: income taxes and tax credits are worked out."""
        return never()

    @event
    def settlement(self, p: Canadian) -> Wait:
        """The last stage of a year's accounts: couples pool their money, then buy homes, save and
        consume.
        """
        return never()


class FiscalStep(IntEnum):
    """The steps of a year's accounts, from first to last, for use with `books`.

    The values are priorities. The steps before `TAXES` belong to `FiscalYear.closing`, `TAXES` to
    `FiscalYear.assessment`, and the later steps to `FiscalYear.settlement`.
    """

    OPENING = 100
    INCOME = 90
    CONTRIBUTIONS = 80
    DEDUCTIONS = 70
    CLAWBACKS = 65
    NET_INCOME = 60
    TAXES = 50
    POOLING = 40
    PURCHASES = 35
    SAVING = 30
    CONSUMPTION = 20
    ESTATE = 10


def books(step: FiscalStep) -> Callable[[Action], Action]:
    """Declare a module's method as an action in each person's yearly accounts.

    The action runs at each year's end, and for the last statement when the person exits.

    Args:
        step: The step of the accounts at which the action runs.

    Returns:
        A decorator for a method that takes the person.
    """
    stage = FiscalYear.assessment if step == FiscalStep.TAXES else FiscalYear.closing
    stage = FiscalYear.settlement if step < FiscalStep.TAXES else stage
    yearly, finally_ = follows(stage, priority=int(step)), follows(EXIT, priority=int(step))
    return lambda action: yearly(finally_(action))


def over_statements(value: TableSource | None = None, where: TableSource | None = None) -> Events:
    """A table's measure that sums over yearly statements, the last of a life included."""
    return Events(FiscalYear.settlement, EXIT, value=value, where=where, after=True)


def at_year_end(value: TableSource | None = None, where: TableSource | None = None) -> Events:
    """A table's measure that sums over the statements of people who live to the year's end."""
    return Events(FiscalYear.settlement, value=value, where=where, after=True)
