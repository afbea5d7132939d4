"""Careers: three states, and the seven transitions between them."""

from __future__ import annotations

import numpy as np

from eventsim import (
    AGE,
    DURATION,
    YEAR,
    Axis,
    Categories,
    Hazard,
    Module,
    Needs,
    Number,
    Parameter,
    Sex,
    Steps,
    Wait,
    at_once,
    draw,
    event,
    never,
)

from ...common.arrays import Floats, merged
from ..lexis import FIRST_COHORT, LAST_YEAR
from ..states import CHILD_AGE, Education, Province, Study
from .jobs import Jobs
from .states import Stage, Work, Worker

MONTH, TALENT = Axis("month"), Axis("talent")


class Transition(Categories):
    HIRING, START_UP, JOB_LOSS, CLOSURE, JOB_CHANGE, GOING_SOLO, BACK_ON_PAYROLL = range(7)


class Flow(Categories):
    """Into work, out of it, and within it. The transitions of a flow share relative risks."""

    ENTRY, EXIT, CHANGE = range(3)


class Spouse(Categories):
    NO_SPOUSE, NOT_EMPLOYED, EMPLOYED = range(3)


_FLOWS = np.array([Flow.ENTRY] * 2 + [Flow.EXIT] * 2 + [Flow.CHANGE] * 3)
_ATTACHMENT_POWERS = np.array([1, -0.5, 0])[_FLOWS]


def _spouse(p: Worker) -> Spouse:
    """One who is not simulated is taken to work."""
    if not p.in_couple:
        return Spouse.NO_SPOUSE
    return Spouse.EMPLOYED if p.partner is None or p.partner.employed else Spouse.NOT_EMPLOYED


class Careers(Module):
    """Work from the end of full-time study until retirement. Apprentices always work."""

    defaults = "../data/careers.yaml"
    jobs = Needs(Jobs)
    rate = Hazard(
        by=[Transition], over=[DURATION], after="hold", doc="Each, by the time in the state."
    )
    job_changing = Number(minimum=0, doc="A factor on going from job to job.")
    age_risk = Parameter(by=[Flow], over=[AGE], minimum=0, doc="The relative risk by age.")
    month_risk = Parameter(
        by=[Flow],
        over=[MONTH],
        minimum=0,
        doc="That of hiring and job loss by month, from 1 to 12.",
    )
    unemployment = Parameter(
        over=[YEAR], minimum=0.1, beyond="hold", unit="per cent", doc="The business cycle."
    )
    usual_unemployment = Number(
        minimum=0.1, unit="per cent", doc="Its level in years without data."
    )
    cycle_effect = Parameter(by=[Flow], doc="The elasticity of those two to it.")
    province_risk = Parameter(by=[Flow, Province], minimum=0, doc="The relative risk by province.")
    education_risk = Parameter(by=[Flow, Education], minimum=0, doc="That by education.")
    talent_risk = Parameter(by=[Flow], over=[TALENT], minimum=0, doc="That by talent.")
    child_risk = Parameter(
        by=[Sex, Flow], over=[CHILD_AGE], minimum=0, doc="That by the youngest child's age."
    )
    spouse_risk = Parameter(by=[Sex, Flow, Spouse], minimum=0, doc="That by a spouse's work.")
    lay_offs = Parameter(
        by=[Sex], minimum=0, maximum=1, doc="The share of lost jobs that are lay-offs, not quits."
    )

    def _by_sex_and_age(self, dates: Floats) -> tuple[Floats, Floats]:
        """Every transition's hazards by sex, duration, age and date, and the bands of age."""
        attachment = self.jobs.attachment
        ages = merged([0], attachment.edges[0], self.age_risk.edges[0]).clip(0)
        risks = attachment.on(ages, dates) ** _ATTACHMENT_POWERS[:, None, None, None]
        risks *= self.age_risk.on(ages)[_FLOWS, None, :, None]
        risks[Transition.JOB_CHANGE] *= self.job_changing
        return self.rate.values[:, None, :, None, None] * risks[:, :, None], ages

    @Hazard(by=[Transition, Sex], over=[DURATION, AGE, YEAR], beyond="hold", basis="calibrated")
    def steady(self) -> Steps:
        """The hazards with all that depends on sex, age and period."""
        periods = self.jobs.attachment.edges[1]
        rates, ages = self._by_sex_and_age(periods)
        return Steps(rates, *self.rate.edges, ages, periods)

    @Hazard(by=[Transition, Sex], over=[DURATION, AGE, YEAR], beyond="hold", basis="calibrated")
    def cyclical(self) -> Steps:
        """The same with the season and the business cycle, for hiring and the loss of jobs."""
        years, months = np.arange(FIRST_COHORT, LAST_YEAR + 1), self.month_risk.edges[0].clip(1, 13)
        dates = np.append(np.add.outer(years, (months[:-1] - 1) / 12), LAST_YEAR + 1)
        first, last = self.unemployment.edges[0][[0, -1]]
        known = (first <= dates[:-1]) & (dates[:-1] < last)
        slack = np.where(known, self.unemployment.on(dates) / self.usual_unemployment, 1)
        risks = np.tile(self.month_risk.on(months), len(years))
        risks = risks * slack ** self.cycle_effect.values[:, None]
        rates, ages = self._by_sex_and_age(dates)
        return Steps(rates * risks[_FLOWS, None, None, None], *self.rate.edges, ages, dates)

    def _hazard(self, p: Worker, origin: Work, transition: Transition, flow: Flow) -> Wait:
        if p.stage != Stage.CAREER or p.work != origin or p.on_leave:
            return never()
        if p.study == Study.APPRENTICE or (p.never_works and not p.employed):
            return never()
        risk = self.province_risk[flow, p.province] * self.education_risk[flow, p.education]
        risk *= self.spouse_risk[p.sex, flow, _spouse(p)] * self.talent_risk[flow, p.talent]
        if p.has_dependants:
            risk *= self.child_risk[p.sex, flow, p.time - p.last_birth]
        if transition in (Transition.HIRING, Transition.JOB_LOSS):
            return self.cyclical[transition, p.sex, p.tenure] * risk
        return self.steady[transition, p.sex, p.tenure] * risk

    @event
    def hiring(self, p: Worker) -> Wait:
        return self._hazard(p, Work.NOT_EMPLOYED, Transition.HIRING, Flow.ENTRY)

    @event
    def start_up(self, p: Worker) -> Wait:
        return self._hazard(p, Work.NOT_EMPLOYED, Transition.START_UP, Flow.ENTRY)

    @event
    def job_loss(self, p: Worker) -> Wait:
        return self._hazard(p, Work.EMPLOYEE, Transition.JOB_LOSS, Flow.EXIT)

    @event
    def job_change(self, p: Worker) -> Wait:
        return self._hazard(p, Work.EMPLOYEE, Transition.JOB_CHANGE, Flow.CHANGE)

    @event
    def going_solo(self, p: Worker) -> Wait:
        return self._hazard(p, Work.EMPLOYEE, Transition.GOING_SOLO, Flow.CHANGE)

    @event
    def closure(self, p: Worker) -> Wait:
        return self._hazard(p, Work.SELF_EMPLOYED, Transition.CLOSURE, Flow.EXIT)

    @event
    def back_on_payroll(self, p: Worker) -> Wait:
        return self._hazard(p, Work.SELF_EMPLOYED, Transition.BACK_ON_PAYROLL, Flow.CHANGE)

    @event
    def apprenticeship(self, p: Worker) -> Wait:
        if p.study != Study.APPRENTICE or p.stage != Stage.CAREER or p.on_leave:
            return never()
        return never() if p.work == Work.EMPLOYEE else at_once()

    @hiring.happens
    @job_change.happens
    @back_on_payroll.happens
    @apprenticeship.happens
    def take_job(self, p: Worker) -> None:
        self.jobs.move(p, Work.EMPLOYEE)

    @start_up.happens
    @going_solo.happens
    def open_business(self, p: Worker) -> None:
        self.jobs.move(p, Work.SELF_EMPLOYED)

    @job_loss.happens
    @closure.happens
    def stop_work(self, p: Worker) -> None:
        laid_off = p.work == Work.EMPLOYEE and draw.chance(self.lay_offs[p.sex])
        self.jobs.move(p, Work.NOT_EMPLOYED, laid_off)
