"""Starting to smoke, stopping, and starting again."""

from __future__ import annotations

from eventsim import (
    Categories,
    Cloglog,
    Module,
    Multinomial,
    Needs,
    Parameter,
    Wait,
    event,
    follows,
    never,
)

from .states import Patient, SmokingStatus
from .terms import AGE_AROUND_50, AT_ENROLMENT, BACKGROUND
from .timing import INTERVAL, Timing, at_enrolment


class Change(Categories):
    """From each status in turn."""

    INITIATION, CESSATION, REUPTAKE = range(3)


class Smoker(Patient):
    switching_smoking: bool = False
    """In two-year steps, whether their status will change at the next."""


def _switch(p: Smoker) -> None:
    stops = p.smoking == SmokingStatus.CURRENT
    p.smoking = SmokingStatus.FORMER if stops else SmokingStatus.CURRENT
    p.switching_smoking = False


class Smoking(Module):
    """Never, current or former."""

    defaults = "data/smoking.yaml"
    timing = Needs(Timing)
    initial = Multinomial(
        SmokingStatus, {**AT_ENROLMENT, **BACKGROUND}, doc="The status when first followed."
    )
    equation = Cloglog(
        {**AGE_AROUND_50, **BACKGROUND, "obesity": Patient.obesity},
        by=[Change],
        years=INTERVAL,
        doc="Each change of status.",
    )
    level = Parameter(by=[Change], minimum=0, doc="A factor on each hazard.")

    @at_enrolment(priority=5)
    def start(self, p: Smoker) -> None:
        if p.followed:
            p.smoking = self.initial.draw(p)

    def _wait(self, p: Smoker, status: SmokingStatus, change: Change) -> Wait:
        if p.smoking != status or p.switching_smoking or not p.followed:
            return never()
        return self.timing.hazard(self.equation[change], p) * self.level[change]

    @event
    def initiation(self, p: Smoker) -> Wait:
        return self._wait(p, SmokingStatus.NEVER, Change.INITIATION)

    @event
    def cessation(self, p: Smoker) -> Wait:
        return self._wait(p, SmokingStatus.CURRENT, Change.CESSATION)

    @event
    def reuptake(self, p: Smoker) -> Wait:
        return self._wait(p, SmokingStatus.FORMER, Change.REUPTAKE)

    @initiation.happens
    @cessation.happens
    @reuptake.happens
    def change(self, p: Smoker) -> None:
        if self.timing.stepped:
            p.switching_smoking = True
        else:
            _switch(p)

    @follows(Timing.review, priority=1)
    def take_step(self, p: Smoker) -> None:
        if p.switching_smoking:
            _switch(p)
