"""Long-term care in `compas`: at home, or in a facility."""

from __future__ import annotations

import math

from eventsim import Module, Multinomial, Needs, Terms, Wait, at, event, follows

from .states import Care, Patient
from .terms import AGE_AROUND_50, AT_ENROLMENT, BACKGROUND, DISEASES, LIMITATIONS, RISK_FACTORS
from .timing import Timing, at_enrolment

_NEEDS: Terms = {**AGE_AROUND_50, **BACKGROUND, **RISK_FACTORS, **DISEASES, **LIMITATIONS}


class CaredFor(Patient):
    next_care: Care = Care.NONE
    """Long-term care that the person's last review drew for two years later."""
    care_changes: float = math.inf
    """Date on which the drawn change in long-term care takes effect, or infinity if none is due."""


class LongTermCare(Module):
    """Changes in long-term care. Home care can start and stop; a move to a facility is final."""

    defaults = "data/long_term_care.yaml"
    timing = Needs(Timing)
    initial = Multinomial(
        Care,
        {**AT_ENROLMENT, **_NEEDS},
        unit="log odds",
        doc="Multinomial logit coefficients for a person's long-term care (none, at home or in a "
        "facility) on entry to the health model.",
    )
    equation = Multinomial(
        Care,
        {**_NEEDS, "care": Patient.care},
        unit="log odds",
        doc="Multinomial logit coefficients for a person's long-term care two years later. Not "
        "used for anyone already in a facility.",
    )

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
        """A person's long-term care changes to the kind that their last review drew."""
        return at(p.care_changes)

    @change.happens
    def change_care(self, p: CaredFor) -> None:
        p.care, p.care_changes = p.next_care, math.inf
