"""Cognitive impairment, and limits on daily activities."""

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
    disability_changes: float = math.inf


class Disability(Module):
    """Seven states. Cognitive impairment with an ADL counts as all three."""

    defaults = "data/disability.yaml"
    timing = Needs(Timing)
    initial = Multinomial(
        Limitations, {**AT_ENROLMENT, **_CAUSES}, doc="The state when first followed."
    )
    equation = Multinomial(
        Limitations,
        {"age": _age_group, **_CAUSES, "disability": Patient.disability},
        doc="The state two years on.",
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
        return at(p.disability_changes)

    @change.happens
    def change_state(self, p: Limited) -> None:
        p.disability, p.disability_changes = p.next_disability, math.inf
