"""Careers: the seven transitions between being an employee, self-employed and not employed."""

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
    """The changes of work in a career. Each has an event of the same name."""

    HIRING, START_UP, JOB_LOSS, CLOSURE, JOB_CHANGE, GOING_SOLO, BACK_ON_PAYROLL = range(7)


class Flow(Categories):
    """Groups of transitions that share relative risks: into work, out of work, and between jobs."""

    ENTRY, EXIT, CHANGE = range(3)


class Spouse(Categories):
    NO_SPOUSE, NOT_EMPLOYED, EMPLOYED = range(3)


_FLOWS = np.array([Flow.ENTRY] * 2 + [Flow.EXIT] * 2 + [Flow.CHANGE] * 3)
_ATTACHMENT_POWERS = np.array([1, -0.5, 0])[_FLOWS]


def _spouse(p: Worker) -> Spouse:
    """The work of the person's spouse. A spouse who is not simulated is taken to be employed."""
    if not p.in_couple:
        return Spouse.NO_SPOUSE
    return Spouse.EMPLOYED if p.partner is None or p.partner.employed else Spouse.NOT_EMPLOYED


class Careers(Module):
    """Changes of work between the end of full-time study and retirement: into, out of and between
    paid jobs and self-employment. Apprentices are always employees.
    """

    defaults = "../data/careers.yaml"
    jobs = Needs(Jobs)
    rate = Hazard(
        by=[Transition],
        over=[DURATION],
        after="hold",
        doc="Hazard of each change of work in a career, such as hiring or job loss, by years in "
        "the current job or spell without one.",
    )
    job_changing = Number(
        minimum=0,
        unit="ratio",
        doc="Alignment factor on the hazard of moving straight from one paid job to another.",
    )
    age_risk = Parameter(
        by=[Flow],
        over=[AGE],
        minimum=0,
        unit="ratio",
        doc="Relative risk of entering work, leaving work and changing jobs, by age.",
    )
    month_risk = Parameter(
        by=[Flow],
        over=[MONTH],
        minimum=0,
        unit="ratio",
        doc="Relative risk of hiring (`entry`) and of job loss (`exit`), by month from 1 to 12.",
    )
    unemployment = Parameter(
        over=[YEAR],
        minimum=0.1,
        beyond="hold",
        unit="per cent",
        doc="Unemployment rate, by year. It sets the business cycle in hiring and job loss.",
    )
    usual_unemployment = Number(
        minimum=0.1,
        unit="per cent",
        doc="Unemployment rate at which the business cycle has no effect on hiring or job loss. "
        "It applies in years without data.",
    )
    cycle_effect = Parameter(
        by=[Flow],
        unit="elasticity",
        doc="Elasticity of the hazards of hiring (`entry`) and of job loss (`exit`) to the "
        "unemployment rate.",
    )
    province_risk = Parameter(
        by=[Flow, Province],
        minimum=0,
        unit="ratio",
        doc="Relative risk of entering work, leaving work and changing jobs, by province.",
    )
    education_risk = Parameter(
        by=[Flow, Education],
        minimum=0,
        unit="ratio",
        doc="Relative risk of entering work, leaving work and changing jobs, by level of "
        "education.",
    )
    talent_risk = Parameter(
        by=[Flow],
        over=[TALENT],
        minimum=0,
        unit="ratio",
        doc="Relative risk of entering work, leaving work and changing jobs, by talent (a "
        "lifelong standard normal advantage at work).",
    )
    child_risk = Parameter(
        by=[Sex, Flow],
        over=[CHILD_AGE],
        minimum=0,
        unit="ratio",
        doc="Relative risk of entering work, leaving work and changing jobs for a parent with "
        "children in their care, by sex and the youngest child's age.",
    )
    spouse_risk = Parameter(
        by=[Sex, Flow, Spouse],
        minimum=0,
        unit="ratio",
        doc="Relative risk of entering work, leaving work and changing jobs, by sex and by "
        "whether the person has a spouse who is employed.",
    )
    lay_offs = Parameter(
        by=[Sex],
        minimum=0,
        maximum=1,
        unit="share",
        doc="Share of employees' job losses that are lay-offs and not quits, by sex. Only a "
        "lay-off can bring regular Employment Insurance benefits.",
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
        """Baseline hazard of each change of work, by sex, years in the job or spell, age and
        period. Used for every change but hiring and job loss.
        """
        periods = self.jobs.attachment.edges[1]
        rates, ages = self._by_sex_and_age(periods)
        return Steps(rates, *self.rate.edges, ages, periods)

    @Hazard(by=[Transition, Sex], over=[DURATION, AGE, YEAR], beyond="hold", basis="calibrated")
    def cyclical(self) -> Steps:
        """Baseline hazard of each change of work, with the season and the business cycle, by sex,
        years in the job or spell, age and date. Used for hiring and job loss.
        """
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
        """Someone who is not employed starts a paid job."""
        return self._hazard(p, Work.NOT_EMPLOYED, Transition.HIRING, Flow.ENTRY)

    @event
    def start_up(self, p: Worker) -> Wait:
        """Someone who is not employed becomes self-employed."""
        return self._hazard(p, Work.NOT_EMPLOYED, Transition.START_UP, Flow.ENTRY)

    @event
    def job_loss(self, p: Worker) -> Wait:
        """An employee is laid off or quits, and is left without work."""
        return self._hazard(p, Work.EMPLOYEE, Transition.JOB_LOSS, Flow.EXIT)

    @event
    def job_change(self, p: Worker) -> Wait:
        """An employee moves straight to another paid job."""
        return self._hazard(p, Work.EMPLOYEE, Transition.JOB_CHANGE, Flow.CHANGE)

    @event
    def going_solo(self, p: Worker) -> Wait:
        """An employee leaves a paid job to become self-employed."""
        return self._hazard(p, Work.EMPLOYEE, Transition.GOING_SOLO, Flow.CHANGE)

    @event
    def closure(self, p: Worker) -> Wait:
        """A self-employed person closes the business, and is left without work."""
        return self._hazard(p, Work.SELF_EMPLOYED, Transition.CLOSURE, Flow.EXIT)

    @event
    def back_on_payroll(self, p: Worker) -> Wait:
        """A self-employed person gives up the business for a paid job."""
        return self._hazard(p, Work.SELF_EMPLOYED, Transition.BACK_ON_PAYROLL, Flow.CHANGE)

    @event
    def apprenticeship(self, p: Worker) -> Wait:
        """An apprentice who is not already an employee starts a paid job at once."""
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
