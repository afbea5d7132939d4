"""Obesity."""

from __future__ import annotations

import math

from eventsim import Module, Multinomial, Needs, Wait, at, event, follows

from .states import ObesityClass, Patient
from .terms import AGE_AROUND_50, AT_ENROLMENT, BACKGROUND, RISK_FACTORS
from .timing import Timing, at_enrolment


class Weighed(Patient):
    next_obesity: ObesityClass = ObesityClass.NONE
    obesity_changes: float = math.inf


class Obesity(Module):
    """None, class I, or classes II and III."""

    defaults = "data/obesity.yaml"
    timing = Needs(Timing)
    initial = Multinomial(
        ObesityClass,
        {**AT_ENROLMENT, **BACKGROUND, "smoking": Patient.smoking, "trend": Patient.years_of_trend},
        doc="The class when first followed. `trend` is the yearly growth of entrants' shares.",
    )
    equation = Multinomial(
        ObesityClass, {**AGE_AROUND_50, **BACKGROUND, **RISK_FACTORS}, doc="The class two years on."
    )

    @at_enrolment(priority=4)
    def start(self, p: Weighed) -> None:
        if p.followed:
            p.obesity = self.initial.draw(p)

    @follows(Timing.review)
    def look_ahead(self, p: Weighed) -> None:
        p.next_obesity = self.equation.draw(p)
        if p.next_obesity != p.obesity:
            p.obesity_changes = self.timing.date_of_change(p)

    @event(priority=1)
    def change(self, p: Weighed) -> Wait:
        return at(p.obesity_changes)

    @change.happens
    def change_class(self, p: Weighed) -> None:
        p.obesity, p.obesity_changes = p.next_obesity, math.inf
