"""An illustrative programme of screening for cancer, as an example of extending `compas`."""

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
    """Whether the person takes part in cancer screening when invited."""
    covered_until: float = -math.inf
    """Date until which the person's last screening test can find a new cancer early."""
    treated_early: bool = False
    """Whether screening found the person's latest cancer early."""


class Screening(Module):
    """Illustrative screening for cancer. Cancers found early kill less and remit sooner."""

    defaults = "data/screening.yaml"
    begins = Number(
        unit="calendar year", doc="Date on which the cancer screening programme starts."
    )
    first_age = Number(
        unit="years", doc="Youngest age at which people are invited to cancer screening."
    )
    last_age = Number(
        unit="years",
        doc="Oldest age, in completed years, at which people are invited to cancer screening.",
    )
    interval = Number(
        minimum=0.1, unit="years", doc="Time between a person's cancer screening tests."
    )
    uptake = Number(
        minimum=0,
        maximum=1,
        unit="share",
        doc="Share of people who take part in cancer screening when invited.",
    )
    detection = Number(
        minimum=0,
        maximum=1,
        unit="share",
        doc="Share of new cancers that are found early, among people whose screening is up to "
        "date.",
    )
    death_risk = Number(
        minimum=0,
        unit="ratio",
        doc="Relative risk of death, from any cause, with a cancer that screening found early, "
        "against one that it did not.",
    )
    remission_risk = Number(
        minimum=0,
        unit="ratio",
        doc="Factor on the hazard of remission of a cancer that screening found early.",
    )
    price = Number(
        minimum=0, unit="2012 dollars", doc="Cost of one cancer screening test, with its follow-up."
    )

    @at_enrolment(priority=0)
    def start(self, p: Invited) -> None:
        p.willing = draw.chance(self.uptake)

    @event
    def test(self, p: Invited) -> Wait:
        """A willing person of an invited age, who does not have cancer, has a screening test."""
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
        doc="Number of cancer screening tests, their cost in 2012 dollars, new cancers, and "
        "cancers found early, by year.",
    )
