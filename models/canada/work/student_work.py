"""The jobs of full-time students."""

from __future__ import annotations

import math

from eventsim import Hazard, Module, Needs, Number, Wait, draw, event, never, yearly

from ...common.odds import with_odds
from ..schooling import JUNE, SEPTEMBER
from ..states import Study
from .jobs import Jobs
from .states import Stage, Work, Worker

MAY = 4 / 12


def _summer_begins(p: Worker) -> float:
    return MAY if p.study == Study.FULL_TIME else JUNE


def is_summer(p: Worker) -> bool:
    return _summer_begins(p) <= p.time % 1 + 1e-9 < SEPTEMBER


def _is_available(p: Worker) -> bool:
    return p.stage == Stage.STUDENT and not p.never_works and not p.on_leave


class StudentWork(Module):
    """The jobs of full-time students, who find and leave work all year and often work just for the
    summer.
    """

    defaults = "../data/student_work.yaml"
    jobs = Needs(Jobs)
    finding_rate = Hazard(
        doc="Hazard that a full-time student finds a job, before the factor `jobs.attachment`."
    )
    leaving_rate = Hazard(
        doc="Hazard that a full-time student leaves a job, before the effect of `jobs.attachment`."
    )
    summer_jobs = Number(
        minimum=0,
        maximum=1,
        unit="probability",
        doc="Probability that a full-time student without a job takes one for the summer. Its "
        "odds are multiplied by `jobs.attachment`.",
    )
    keeping = Number(
        minimum=0,
        maximum=1,
        unit="probability",
        doc="Probability that an employed full-time student keeps working in September. Its odds "
        "are multiplied by `jobs.attachment`.",
    )
    self_employed = Number(
        minimum=0,
        maximum=1,
        unit="share",
        doc="Share of full-time students' new jobs that are self-employment.",
    )

    def _attachment(self, p: Worker) -> float:
        return self.jobs.attachment[p.sex, p.age, p.time]

    def _take_job(self, p: Worker) -> None:
        self.jobs.move(p, Work.SELF_EMPLOYED if draw.chance(self.self_employed) else Work.EMPLOYEE)

    @event
    def change(self, p: Worker) -> Wait:
        """A full-time student finds a job or leaves one."""
        if not _is_available(p):
            return never()
        if p.employed:
            return self.leaving_rate * (1 / math.sqrt(self._attachment(p)))
        return self.finding_rate * self._attachment(p)

    @change.happens
    def find_or_leave(self, p: Worker) -> None:
        if p.employed:
            self.jobs.move(p, Work.NOT_EMPLOYED)
        else:
            self._take_job(p)

    @event(priority=-1)
    def summer(self, p: Worker) -> Wait:
        """A full-time student's summer begins: one without a job may take one, and one with a job
        gets new hours and pay.
        """
        return yearly(_summer_begins(p)) if _is_available(p) else never()

    @summer.happens
    def work_for_summer(self, p: Worker) -> None:
        """A job that goes on counts as a new one, since its hours and pay change."""
        if p.employed:
            self.jobs.move(p, p.work)
        elif draw.chance(with_odds(self.summer_jobs, self._attachment(p))):
            self._take_job(p)

    @event(priority=-1)
    def autumn(self, p: Worker) -> Wait:
        """Classes resume in September, and a working student keeps or leaves the job."""
        return yearly(SEPTEMBER) if _is_available(p) and p.employed else never()

    @autumn.happens
    def go_back(self, p: Worker) -> None:
        if p.tenure > 0:
            keeps = draw.chance(with_odds(self.keeping, self._attachment(p)))
            self.jobs.move(p, p.work if keeps else Work.NOT_EMPLOYED)
