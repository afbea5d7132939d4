"""A person's states of work, which any module may read."""

from __future__ import annotations

from eventsim import Categories, derived

from ..states import Canadian, Resident, School

FULL_TIME_HOURS = 40.0


class Work(Categories):
    """Employment status: not employed, an employee, or self-employed."""

    NOT_EMPLOYED, EMPLOYEE, SELF_EMPLOYED = range(3)


class Stage(Categories):
    """The stage of working life, which decides whose rules govern a person's work.

    `CAREER` is any time in Canada between full-time study and retirement, with or without a job.
    Work outside Canada is not simulated.
    """

    CHILD, STUDENT, CAREER, RETIRED, ABROAD = range(5)


class Worker(Canadian):
    """A person with the states of work: employment status, tenure, leave and retirement."""

    talent: float = 0.0
    """A lifelong standard normal advantage in finding work, keeping it and being paid for it."""
    stage: Stage = Stage.CHILD
    """The stage of working life: child, student, career, retired or abroad."""
    work: Work = Work.NOT_EMPLOYED
    """Employment status: not employed, an employee, or self-employed."""
    work_began: float = 0.0
    """The date when the current job, or the current spell without one, began."""
    former_work: Work = Work.NOT_EMPLOYED
    """Employment status just before the latest change of work."""
    former_stage: Stage = Stage.CHILD
    """The stage of working life just before the latest change of work."""
    former_tenure: float = 0.0
    """The length in years of the previous job, or spell without one."""
    laid_off: bool = False
    """Whether the latest change of work was a lay-off."""
    had_career_job: bool = False
    """Whether the person has ever been employed other than as a full-time student."""
    never_works: bool = False
    """Whether the person is one of those who never look for paid work."""
    retired: bool = False
    """Whether the person has left the labour market for good."""
    on_leave: bool = False
    """Whether a woman is away from work for a birth, with or without a job to go back to."""

    @derived
    def employed(self) -> bool:
        """Whether the person is an employee or self-employed, even if on leave."""
        return self.work != Work.NOT_EMPLOYED

    @property
    def tenure(self) -> float:
        """Years since the current job, or the current spell without one, began."""
        return self.time - self.work_began

    @property
    def stage_due(self) -> Stage:
        """The stage of working life that the person's schooling, residence and retirement call for.
        The event `jobs.new_stage` brings `stage` into line with it.
        """
        if self.retired:
            return Stage.RETIRED
        if self.in_background or self.school <= School.COMPULSORY:
            return Stage.CHILD
        if not self.resident:
            return Stage.ABROAD
        return Stage.STUDENT if self.student else Stage.CAREER


def is_working_age(p: Resident) -> bool:
    return p.resident and p.age >= 15
