"""The use of care in `compas`: visits, nights in hospital, medication and hours of home care."""

from __future__ import annotations

import math

from eventsim import (
    Age,
    Categories,
    Events,
    Logit,
    Module,
    Multinomial,
    NegativeBinomial,
    Number,
    Table,
    Terms,
    Wait,
    Year,
    at,
    draw,
    event,
)
from eventsim.typing import EventName, TableSource

from .states import DECADES, FIRST_YEAR, LAST_YEAR, Care, Patient
from .terms import AGE_AROUND_50, BACKGROUND, DISEASES, LIMITATIONS, RISK_FACTORS
from .timing import at_enrolment

DAYS_IN_A_YEAR, _HOURS_IN_A_WEEK = 365, 168
_TERMS: Terms = {**AGE_AROUND_50, **BACKGROUND, **RISK_FACTORS, **DISEASES, **LIMITATIONS}


class Service(Categories):
    """The medical services that are counted and priced: visits to doctors, and hospital nights."""

    GENERALIST, SPECIALIST, HOSPITAL = range(3)


class Helpers(Categories):
    """Who gives a person's home care: formal helpers, informal helpers, or both."""

    FORMAL, INFORMAL, BOTH = range(3)


class Help(Categories):
    """The two kinds of home care whose hours are drawn."""

    FORMAL, INFORMAL = range(2)


class User(Patient):
    """A person with a year's use of care, as drawn at their latest `care_use.survey` event."""

    next_survey: float = math.inf
    """Date on which the person's use of care is next drawn, in calendar years."""
    generalist_visits: int = 0
    """Visits to a generalist (family doctor) in a year, as last drawn."""
    specialist_visits: int = 0
    """Visits to a specialist in a year, as last drawn."""
    hospital_nights: int = 0
    """Nights in hospital in a year, as last drawn."""
    medication: bool = False
    """Whether the person takes any medication, as last drawn."""
    helpers: Helpers = Helpers.FORMAL
    """Who gives the person's home care, if they have any: formal helpers, informal, or both."""
    formal_hours: int = 0
    """Hours of formal home care a week, as last drawn."""
    informal_hours: int = 0
    """Hours of informal home care a week, as last drawn."""

    def is_helped(self, kind: Help) -> bool:
        """Whether the person receives home care of this `kind`, formal or informal."""
        only_other = Helpers.INFORMAL if kind == Help.FORMAL else Helpers.FORMAL
        return self.care == Care.HOME_CARE and self.helpers != only_other


def use_by_year(survey: EventName, first: int, last: int) -> Table:
    def total(value: TableSource | None = None, where: TableSource | None = None) -> Events:
        return Events(survey, value=value, where=where, after=True)

    def helped_by(helpers: Helpers) -> Events:
        return total(where=lambda p: p.care == Care.HOME_CARE and p.helpers == helpers)

    people = total()
    formal, informal, both = map(helped_by, Helpers)
    return Table(
        Year(first, last),
        Age(DECADES, name="age_group", margin=True, bounded=True),
        where=Patient.counted,
        generalist_visits=total(User.generalist_visits) / people,
        specialist_visits=total(User.specialist_visits) / people,
        hospital_nights=total(User.hospital_nights) / people,
        in_hospital=total(where=User.hospital_nights) / people,
        medication=total(User.medication) / people,
        formal_only=formal / (formal + informal + both),
        informal_only=informal / (formal + informal + both),
        formal_and_informal=both / (formal + informal + both),
        formal_hours=total(User.formal_hours) / (formal + both),
        informal_hours=total(User.informal_hours) / (informal + both),
        doc="Use of care by year and age group: mean yearly visits and hospital nights, and the "
        "shares with a hospital stay and on medication. Among people with home care, the share "
        "with each kind and its mean weekly hours.",
    )


class CareUse(Module):
    """Each person's yearly use of doctors, hospitals, medication and home care.

    At regular surveys, a year's use is drawn from the person's health at that moment. The first
    survey comes at a random time, so that every year has a fair sample of everyone.
    """

    defaults = "data/care_use.yaml"
    interval = Number(
        minimum=0.1,
        unit="years",
        doc="Time between the draws (surveys) of a person's yearly use of care.",
    )
    counts = NegativeBinomial(
        _TERMS,
        by=[Service],
        unit="log count",
        doc="Negative binomial coefficients and dispersion for yearly visits to generalists, "
        "visits to specialists, and nights in hospital.",
    )
    medication = Logit(_TERMS, unit="log odds", doc="Logit coefficients for taking any medication.")
    helpers = Multinomial(
        Helpers,
        _TERMS,
        unit="log odds",
        doc="Multinomial logit coefficients for whether a person's home care is formal, informal "
        "or both.",
    )
    hours = NegativeBinomial(
        {
            **AGE_AROUND_50,
            **BACKGROUND,
            **DISEASES,
            "cardiovascular": lambda p: p.heart_disease or p.stroke or p.hypertension,
        },
        by=[Help],
        unit="log hours a week",
        doc="Negative binomial coefficients and dispersion for the weekly hours of formal and "
        "informal home care, among people who get that kind.",
    )

    @at_enrolment(priority=0)
    def start(self, p: User) -> None:
        if p.followed:
            p.next_survey = p.time + draw.uniform(0, self.interval)

    @event
    def survey(self, p: User) -> Wait:
        """A year's use of doctors, hospitals, medication and home care is drawn for a person."""
        return at(p.next_survey)

    def _count(self, p: User, service: Service) -> int:
        return min(self.counts[service].draw(p), DAYS_IN_A_YEAR)

    def _hours(self, p: User, kind: Help) -> int:
        return min(self.hours[kind].draw(p), _HOURS_IN_A_WEEK) if p.is_helped(kind) else 0

    @survey.happens
    def use_care(self, p: User) -> None:
        p.next_survey += self.interval
        p.generalist_visits = self._count(p, Service.GENERALIST)
        p.specialist_visits = self._count(p, Service.SPECIALIST)
        p.hospital_nights = self._count(p, Service.HOSPITAL)
        p.medication = self.medication.draw(p)
        if p.care == Care.HOME_CARE:
            p.helpers = self.helpers.draw(p)
        p.formal_hours = self._hours(p, Help.FORMAL)
        p.informal_hours = self._hours(p, Help.INFORMAL)

    care_use = use_by_year(survey, FIRST_YEAR, LAST_YEAR)
