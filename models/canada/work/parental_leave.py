"""Parental leave: mothers' time away from work around a birth."""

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
    """The due date of the latest pregnancy for which parental leave was considered."""
    leave_starts: float = math.inf
    """The date when planned parental leave starts. Infinite if none is ahead."""
    leave_weeks: float = 0.0
    """The length of the planned or latest parental leave, in weeks, before and after the birth."""
    quits: bool = False
    """Whether the woman quits her job when her planned or latest parental leave starts."""
    leave_ends: float = math.inf
    """The date when the current or latest parental leave ends."""


class ParentalLeave(Module):
    """Mothers' time away from work. Four months before a birth, an employed woman plans how long to
    be away, and whether to quit her job.
    """

    defaults = "../data/parental_leave.yaml"
    jobs = Needs(Jobs)
    almost_none = Number(
        minimum=0,
        maximum=1,
        unit="share",
        doc="Share of employed mothers who take almost no leave for a birth.",
    )
    shortest = Number(
        minimum=0.1,
        unit="weeks",
        doc="Length of leave, from the birth, for mothers who take almost none.",
    )
    quitting = Parameter(
        over=[YEAR],
        minimum=0,
        maximum=1,
        unit="share",
        doc="Share of employed mothers who quit their job for a birth, by year, leaving aside "
        "those who take almost no leave.",
    )
    early = Shares(
        LENGTH,
        unit="relative weight",
        doc="Distribution of the weeks before a birth at which a mother stops work.",
    )
    usual_weeks = Parameter(
        over=[YEAR],
        minimum=1,
        unit="weeks",
        doc="Median length of a mother's leave after the birth, by year.",
    )
    spread = Number(
        minimum=0,
        unit="log scale",
        doc="Standard deviation of the log of the length of a mother's leave after the birth.",
    )
    after_quitting = Number(
        minimum=0,
        unit="ratio",
        doc="Factor on the time away after a birth for a mother who quits her job. She looks for "
        "work only once that time is over.",
    )

    @event
    def plan(self, p: Mother) -> Wait:
        """Four months before a birth, a woman who is employed plans her leave, or plans to quit."""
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
        """A mother stops work for a birth, on leave or by quitting her job."""
        return at(p.leave_starts, if_past="now")

    @start.happens
    def stop_work(self, p: Mother) -> None:
        """She may have lost the job meanwhile, but stays away all the same."""
        p.on_leave, p.leave_starts, p.leave_ends = True, math.inf, p.time + p.leave_weeks / WEEKS
        if p.quits and p.employed:
            self.jobs.move(p, Work.NOT_EMPLOYED)

    @event
    def end(self, p: Mother) -> Wait:
        """A mother's time away for a birth ends: she goes back to her job, or can look for one."""
        return at(p.leave_ends) if p.on_leave else never()

    @end.happens
    def go_back(self, p: Mother) -> None:
        p.on_leave = False

    parental_leaves = Table(
        Year(1951, LAST_YEAR, 10, name="period"),
        weeks=Mean(Events(start, value=Mother.leave_weeks)),
        quitting=Events(start, where=Mother.quits) / Events(start),
        under_a_month=Events(start, where=lambda p: p.leave_weeks < 4) / Events(start),
        doc="Employed women's time away from work for a birth, by decade: mean length in weeks, "
        "share who quit, and share away for under four weeks.",
    )
