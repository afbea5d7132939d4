"""Disability in `compas`: cognitive impairment, and limitations in daily activities."""

from __future__ import annotations

import math

from eventsim import Categories, Module, Multinomial, Needs, Person, Terms, Wait, at, event, follows

from .states import Limitations, Patient
from .terms import AT_ENROLMENT, BACKGROUND, DISEASES, RISK_FACTORS
from .timing import Timing, at_enrolment

_CAUSES: Terms = {**BACKGROUND, **RISK_FACTORS, **DISEASES}


class AgeGroup(Categories):
    UNDER_60, FROM_60, FROM_65, FROM_70, FROM_75, FROM_80 = range(6)


def _age_group(p: Person) -> AgeGroup:
    return AgeGroup(min(max(int(p.age) // 5 - 11, 0), len(AgeGroup) - 1))


class Limited(Patient):
    next_disability: Limitations = Limitations.NONE
    """State of disability that the person's last review drew for two years later."""
    disability_changes: float = math.inf
    """Date on which the drawn change in disability takes effect, or infinity if none is due."""


class Disability(Module):
    """Changes in disability: seven combinations of cognitive impairment and limitations in basic
    (ADL) and instrumental (IADL) activities of daily living.

    Cognitive impairment with an ADL limitation counts as all three.
    """

    defaults = "data/disability.yaml"
    timing = Needs(Timing)
    initial = Multinomial(
        Limitations,
        {**AT_ENROLMENT, **_CAUSES},
        unit="log odds",
        doc="Multinomial logit coefficients for a person's state of disability on entry to the "
        "health model.",
    )
    equation = Multinomial(
        Limitations,
        {"age": _age_group, **_CAUSES, "disability": Patient.disability},
        unit="log odds",
        doc="Multinomial logit coefficients for a person's state of disability two years later, "
        "given the present one.",
    )

    @at_enrolment(priority=2)
    def start(self, p: Limited) -> None:
        if p.followed:
            p.disability = self.initial.draw(p)

    @follows(Timing.review)
    def look_ahead(self, p: Limited) -> None:
        p.next_disability = self.equation.draw(p)
        if p.next_disability != p.disability:
            p.disability_changes = self.timing.date_of_change(p)

    @event(priority=1)
    def change(self, p: Limited) -> Wait:
        """A person's disability changes to the state that their last review drew."""
        return at(p.disability_changes)

    @change.happens
    def change_state(self, p: Limited) -> None:
        p.disability, p.disability_changes = p.next_disability, math.inf
