"""Mothers' time away from work."""

from __future__ import annotations

import math

from eventsim import (
    YEAR,
    Axis,
    Events,
    Mean,
    Module,
    Needs,
    Number,
    Parameter,
    Shares,
    Table,
    Wait,
    Year,
    at,
    draw,
    event,
    never,
)

from ...common.dates import WEEKS
from ..lexis import LAST_YEAR
from .jobs import Jobs
from .states import Work, Worker

NOTICE = 4 / 12
LENGTH = Axis("weeks")


class Mother(Worker):
    planned_for: float = -math.inf
    """The due date that the plan below is for."""
    leave_starts: float = math.inf
    leave_weeks: float = 0.0
    quits: bool = False
    leave_ends: float = math.inf


class ParentalLeave(Module):
    """Four months before a birth, an employed woman plans to take leave or to quit."""

    defaults = "../data/parental_leave.yaml"
    jobs = Needs(Jobs)
    almost_none = Number(minimum=0, maximum=1, doc="The share who take almost no leave.")
    shortest = Number(minimum=0.1, unit="weeks", doc="What they take, from the birth.")
    quitting = Parameter(over=[YEAR], minimum=0, maximum=1, doc="Of the rest, the share who quit.")
    early = Shares(LENGTH, doc="How long before the birth they stop.")
    usual_weeks = Parameter(over=[YEAR], minimum=1, unit="weeks", doc="The median leave after it.")
    spread = Number(minimum=0, doc="The standard deviation of its log.")
    after_quitting = Number(
        minimum=0, doc="How many times longer it is until a quitter looks again."
    )

    @event
    def plan(self, p: Mother) -> Wait:
        undecided = p.pregnant and p.planned_for != p.birth_due
        return at(p.birth_due - NOTICE, if_past="now") if undecided else never()

    @plan.happens
    def choose(self, p: Mother) -> None:
        p.planned_for = p.birth_due
        if not p.employed:
            return
        p.leave_starts, p.leave_weeks, p.quits = p.birth_due, self.shortest, False
        if not draw.chance(self.almost_none):
            early, p.quits = self.early.draw(), draw.chance(self.quitting[p.time])
            later = self.usual_weeks[p.time] * draw.lognormal(0, self.spread)
            p.leave_weeks = early + later * (self.after_quitting if p.quits else 1.0)
            p.leave_starts -= early / WEEKS

    @event
    def start(self, p: Mother) -> Wait:
        return at(p.leave_starts, if_past="now")

    @start.happens
    def stop_work(self, p: Mother) -> None:
        """She may have lost the job meanwhile, but stays away all the same."""
        p.on_leave, p.leave_starts, p.leave_ends = True, math.inf, p.time + p.leave_weeks / WEEKS
        if p.quits and p.employed:
            self.jobs.move(p, Work.NOT_EMPLOYED)

    @event
    def end(self, p: Mother) -> Wait:
        return at(p.leave_ends) if p.on_leave else never()

    @end.happens
    def go_back(self, p: Mother) -> None:
        p.on_leave = False

    parental_leaves = Table(
        Year(1951, LAST_YEAR, 10, name="period"),
        weeks=Mean(Events(start, value=Mother.leave_weeks)),
        quitting=Events(start, where=Mother.quits) / Events(start),
        under_a_month=Events(start, where=lambda p: p.leave_weeks < 4) / Events(start),
        doc="Employed women's time away for a birth.",
    )
