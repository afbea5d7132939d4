"""Smoking in `compas`: starting, stopping, and starting again."""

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
    """The changes of smoking status, open to never, current and former smokers in turn."""

    INITIATION, CESSATION, REUPTAKE = range(3)


class Smoker(Patient):
    switching_smoking: bool = False
    """Whether the person's smoking status will change at the next review. Only in stepped mode."""


def _switch(p: Smoker) -> None:
    stops = p.smoking == SmokingStatus.CURRENT
    p.smoking = SmokingStatus.FORMER if stops else SmokingStatus.CURRENT
    p.switching_smoking = False


class Smoking(Module):
    """Starting to smoke, stopping and starting again, among never, current and former smokers."""

    defaults = "data/smoking.yaml"
    timing = Needs(Timing)
    initial = Multinomial(
        SmokingStatus,
        {**AT_ENROLMENT, **BACKGROUND},
        unit="log odds",
        doc="Multinomial logit coefficients for a person's smoking status (never, current or "
        "former) on entry to the health model.",
    )
    equation = Cloglog(
        {**AGE_AROUND_50, **BACKGROUND, "obesity": Patient.obesity},
        by=[Change],
        years=INTERVAL,
        unit="log hazard",
        doc="Complementary log-log coefficients for starting to smoke, stopping, or starting again "
        "within two years.",
    )
    level = Parameter(
        by=[Change],
        minimum=0,
        unit="ratio",
        doc="Factor on the hazards of starting to smoke, stopping, and starting again.",
    )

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
        """A never-smoker starts to smoke. In stepped mode, the state changes at the next review."""
        return self._wait(p, SmokingStatus.NEVER, Change.INITIATION)

    @event
    def cessation(self, p: Smoker) -> Wait:
        """A smoker stops smoking. In stepped mode, the state changes at the next review."""
        return self._wait(p, SmokingStatus.CURRENT, Change.CESSATION)

    @event
    def reuptake(self, p: Smoker) -> Wait:
        """A former smoker resumes smoking. In stepped mode, this waits for the next review."""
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
