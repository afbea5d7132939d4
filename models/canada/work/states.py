"""What every module may know about a person's work."""

from __future__ import annotations

from eventsim import Categories, derived

from ..states import Canadian, Resident, School

FULL_TIME_HOURS = 40.0


class Work(Categories):
    NOT_EMPLOYED, EMPLOYEE, SELF_EMPLOYED = range(3)


class Stage(Categories):
    """Which rules decide someone's work. Work outside Canada is not simulated."""

    CHILD, STUDENT, CAREER, RETIRED, ABROAD = range(5)


class Worker(Canadian):
    talent: float = 0.0
    """A lifelong standard normal advantage in finding, keeping and being paid for work."""
    stage: Stage = Stage.CHILD
    work: Work = Work.NOT_EMPLOYED
    work_began: float = 0.0
    """When the present job began, or the time without one."""
    former_work: Work = Work.NOT_EMPLOYED
    """With the next three, what ended at the latest change."""
    former_stage: Stage = Stage.CHILD
    former_tenure: float = 0.0
    laid_off: bool = False
    had_career_job: bool = False
    never_works: bool = False
    retired: bool = False
    on_leave: bool = False
    """Away for a birth, with or without a job to go back to."""

    @derived
    def employed(self) -> bool:
        return self.work != Work.NOT_EMPLOYED

    @property
    def tenure(self) -> float:
        return self.time - self.work_began

    @property
    def stage_due(self) -> Stage:
        if self.retired:
            return Stage.RETIRED
        if self.in_background or self.school <= School.COMPULSORY:
            return Stage.CHILD
        if not self.resident:
            return Stage.ABROAD
        return Stage.STUDENT if self.student else Stage.CAREER


def is_working_age(p: Resident) -> bool:
    return p.resident and p.age >= 15
