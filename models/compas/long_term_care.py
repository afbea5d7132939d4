"""Care at home, or in a facility."""

from __future__ import annotations

import math

from eventsim import Module, Multinomial, Needs, Terms, Wait, at, event, follows

from .states import Care, Patient
from .terms import AGE_AROUND_50, AT_ENROLMENT, BACKGROUND, DISEASES, LIMITATIONS, RISK_FACTORS
from .timing import Timing, at_enrolment

_NEEDS: Terms = {**AGE_AROUND_50, **BACKGROUND, **RISK_FACTORS, **DISEASES, **LIMITATIONS}


class CaredFor(Patient):
    next_care: Care = Care.NONE
    care_changes: float = math.inf


class LongTermCare(Module):
    """Home care comes and goes. A move to a facility is for good."""

    defaults = "data/long_term_care.yaml"
    timing = Needs(Timing)
    initial = Multinomial(Care, {**AT_ENROLMENT, **_NEEDS}, doc="Care when first followed.")
    equation = Multinomial(Care, {**_NEEDS, "care": Patient.care}, doc="Care two years on.")

    @at_enrolment(priority=1)
    def start(self, p: CaredFor) -> None:
        if p.followed:
            p.care = self.initial.draw(p)

    @follows(Timing.review)
    def look_ahead(self, p: CaredFor) -> None:
        p.next_care = p.care if p.care == Care.FACILITY else self.equation.draw(p)
        if p.next_care != p.care:
            p.care_changes = self.timing.date_of_change(p)

    @event(priority=1)
    def change(self, p: CaredFor) -> Wait:
        return at(p.care_changes)

    @change.happens
    def change_care(self, p: CaredFor) -> None:
        p.care, p.care_changes = p.next_care, math.inf
