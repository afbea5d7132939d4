"""The steps in which a year's accounts are drawn up."""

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
    """A year ends in three stages, so that each partner sees how far the other has come."""

    @event(priority=-10)
    def closing(self, p: Canadian) -> Wait:
        """Income and contributions."""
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
        """Taxes and credits."""
        return never()

    @event
    def settlement(self, p: Canadian) -> Wait:
        """Saving and consumption."""
        return never()


class FiscalStep(IntEnum):
    """From first to last. The values are priorities."""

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
    """Declare an action for a step of each year's accounts, and of the last ones at `EXIT`."""
    stage = FiscalYear.assessment if step == FiscalStep.TAXES else FiscalYear.closing
    stage = FiscalYear.settlement if step < FiscalStep.TAXES else stage
    yearly, finally_ = follows(stage, priority=int(step)), follows(EXIT, priority=int(step))
    return lambda action: yearly(finally_(action))


def over_statements(value: TableSource | None = None, where: TableSource | None = None) -> Events:
    """A table's total over finished statements, the last of a life included."""
    return Events(FiscalYear.settlement, EXIT, value=value, where=where, after=True)


def at_year_end(value: TableSource | None = None, where: TableSource | None = None) -> Events:
    """The same over those who live to the end of the year."""
    return Events(FiscalYear.settlement, value=value, where=where, after=True)
