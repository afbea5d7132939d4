"""An illustrative programme of screening for cancer."""

from __future__ import annotations

import math

from eventsim import (
    Events,
    Module,
    Number,
    Table,
    Wait,
    Year,
    draw,
    event,
    every,
    follows,
    multiplies,
    never,
)

from .diseases import Diseases
from .mortality import Mortality
from .states import FIRST_YEAR, LAST_YEAR, Patient
from .timing import at_enrolment


class Invited(Patient):
    willing: bool = False
    covered_until: float = -math.inf
    """When their next test is due, if they have had one."""
    treated_early: bool = False
    """Whether screening found their latest cancer."""


class Screening(Module):
    """Tests find some cancers early, which then kill less and remit sooner."""

    defaults = "data/screening.yaml"
    begins = Number(doc="When the programme starts.")
    first_age = Number(unit="years", doc="The youngest who are invited.")
    last_age = Number(unit="years", doc="The oldest.")
    interval = Number(minimum=0.1, unit="years", doc="The time between tests.")
    uptake = Number(minimum=0, maximum=1, doc="The share of people who take part.")
    detection = Number(minimum=0, maximum=1, doc="The share of their cancers that are found early.")
    death_risk = Number(minimum=0, doc="The relative risk of death with such a cancer.")
    remission_risk = Number(minimum=0, doc="That of its remission.")
    price = Number(minimum=0, unit="dollars", doc="A test, with its follow-up.")

    @at_enrolment(priority=0)
    def start(self, p: Invited) -> None:
        p.willing = draw.chance(self.uptake)

    @event
    def test(self, p: Invited) -> Wait:
        invited = p.time >= self.begins and self.first_age <= p.age < self.last_age + 1
        return every(p.age, self.interval) if invited and p.willing and not p.cancer else never()

    @test.happens
    def be_tested(self, p: Invited) -> None:
        p.covered_until = p.time + self.interval

    @follows(Diseases.cancer_onset)
    def diagnose(self, p: Invited) -> None:
        p.treated_early = draw.chance(self.detection) and p.time <= p.covered_until

    @multiplies(Mortality.death)
    def survival(self, p: Invited) -> float:
        return self.death_risk if p.treated_early and p.cancer else 1.0

    @multiplies(Diseases.cancer_remission)
    def cure(self, p: Invited) -> float:
        return self.remission_risk if p.treated_early else 1.0

    def cost(self, p: Invited) -> float:
        return self.price

    screening = Table(
        Year(FIRST_YEAR, LAST_YEAR),
        tests=Events(test),
        cost=Events(test, value=cost),
        cancers=Events(Diseases.cancer_onset),
        found_early=Events(Diseases.cancer_onset, where=Invited.treated_early, after=True),
        doc="Tests, their cost in dollars of 2012, and the cancers that they find.",
    )
