"""Visits, nights in hospital, medication and hours of home care."""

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
    GENERALIST, SPECIALIST, HOSPITAL = range(3)


class Helpers(Categories):
    FORMAL, INFORMAL, BOTH = range(3)


class Help(Categories):
    FORMAL, INFORMAL = range(2)


class User(Patient):
    """From `generalist_visits` on, these are what the latest survey found."""

    next_survey: float = math.inf
    generalist_visits: int = 0
    specialist_visits: int = 0
    hospital_nights: int = 0
    medication: bool = False
    helpers: Helpers = Helpers.FORMAL
    """Who gives their home care, if they have any."""
    formal_hours: int = 0
    informal_hours: int = 0
    """A week, as are the formal ones. Visits and nights are in a year."""

    def is_helped(self, kind: Help) -> bool:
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
        doc="Yearly means. Kinds of home care, and its weekly hours, are among those who get it.",
    )


class CareUse(Module):
    """At regular surveys, a year's use of care is drawn from a person's health at that moment.

    The first comes at a random time, so that every year has a fair sample of everyone.
    """

    defaults = "data/care_use.yaml"
    interval = Number(minimum=0.1, unit="years", doc="The time between a person's surveys.")
    counts = NegativeBinomial(_TERMS, by=[Service], doc="Visits, and nights in hospital.")
    medication = Logit(_TERMS, doc="Taking any.")
    helpers = Multinomial(Helpers, _TERMS, doc="Who gives home care.")
    hours = NegativeBinomial(
        {
            **AGE_AROUND_50,
            **BACKGROUND,
            **DISEASES,
            "cardiovascular": lambda p: p.heart_disease or p.stroke or p.hypertension,
        },
        by=[Help],
        doc="Its weekly hours.",
    )

    @at_enrolment(priority=0)
    def start(self, p: User) -> None:
        if p.followed:
            p.next_survey = p.time + draw.uniform(0, self.interval)

    @event
    def survey(self, p: User) -> Wait:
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
