"""Groups of regression terms that the equations of `compas` share."""

from __future__ import annotations

from eventsim import Categories, Person, Spline, Terms

from .states import FIRST_AGE, Disease, Patient


class Decade(Categories):
    THIRTIES, FORTIES, FIFTIES, SIXTIES, SEVENTIES, EIGHTIES, NINETIES = range(7)


def _decade(p: Person) -> Decade:
    return Decade(min(int(p.age - FIRST_AGE) // 10, len(Decade) - 1))


AGE_AROUND_50: Terms = {"age": Spline(Person.age, [50])}
BACKGROUND: Terms = {
    "sex": Person.sex,
    "immigrant": Patient.immigrant,
    "education": Patient.education,
    "region": Patient.region,
}
RISK_FACTORS: Terms = {"smoking": Patient.smoking, "obesity": Patient.obesity}
DISEASES: Terms = {each.label: getattr(Patient, each.label) for each in Disease}
LIMITATIONS: Terms = {"cognitive": Patient.cognitive, "adl": Patient.adl, "iadl": Patient.iadl}
AT_ENROLMENT: Terms = {"decade": _decade, "entrant": Patient.entrant}
"""The terms that set the level of each equation for a person's starting state."""
