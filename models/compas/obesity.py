"""Obesity in `compas`: each person's class at the start, and its changes."""

from __future__ import annotations

import math

from eventsim import Module, Multinomial, Needs, Wait, at, event, follows

from .states import ObesityClass, Patient
from .terms import AGE_AROUND_50, AT_ENROLMENT, BACKGROUND, RISK_FACTORS
from .timing import Timing, at_enrolment


class Weighed(Patient):
    next_obesity: ObesityClass = ObesityClass.NONE
    """Class of obesity that the person's last review drew for two years later."""
    obesity_changes: float = math.inf
    """Date on which the drawn change in obesity takes effect, or infinity if none is due."""


class Obesity(Module):
    """Changes between three classes of obesity: none, class I, and classes II and III."""

    defaults = "data/obesity.yaml"
    timing = Needs(Timing)
    initial = Multinomial(
        ObesityClass,
        {**AT_ENROLMENT, **BACKGROUND, "smoking": Patient.smoking, "trend": Patient.years_of_trend},
        unit="log odds",
        doc="Multinomial logit coefficients for a person's class of obesity on entry to the health "
        "model. The term `trend` is the yearly growth of each class's share among entrants.",
    )
    equation = Multinomial(
        ObesityClass,
        {**AGE_AROUND_50, **BACKGROUND, **RISK_FACTORS},
        unit="log odds",
        doc="Multinomial logit coefficients for a person's class of obesity two years later, given "
        "the present one.",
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
        """A person's obesity changes to the class that their last review drew."""
        return at(p.obesity_changes)

    @change.happens
    def change_class(self, p: Weighed) -> None:
        p.obesity, p.obesity_changes = p.next_obesity, math.inf
