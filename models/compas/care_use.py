"""Visits, nights in hospital, medication and hours of home care."""

from __future__ import annotations

import math
from typing import Any

from eventsim import (
    Age,
    Categories,
    Events,
    Logit,
    Mean,
    Module,
    Multinomial,
    NegativeBinomial,
    Number,
    Table,
    Terms,
    Wait,
    Year,
    draw,
    event,
)

from .states import DECADES, FIRST_YEAR, LAST_YEAR, Care, Patient
from .terms import AGE_AROUND_50, BACKGROUND, DISEASES, LIMITATIONS, RISK_FACTORS
from .timing import at_enrolment, on_date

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


def use_by_year(survey: Any, first: int, last: int) -> Table:
    def mean(value: Any, where: Any = None) -> Any:
        return Mean(Events(survey, value=value, where=where, after=True))

    def share(helpers: Helpers) -> Any:
        return mean(lambda p: p.helpers == helpers, at_home)

    def at_home(p: Patient) -> bool:
        return p.care == Care.HOME_CARE

    return Table(
        Year(first, last),
        Age(DECADES, name="age_group", margin=True, bounded=True),
        where=Patient.counted,
        generalist_visits=mean(User.generalist_visits),
        specialist_visits=mean(User.specialist_visits),
        hospital_nights=mean(User.hospital_nights),
        in_hospital=mean(lambda p: p.hospital_nights > 0),
        medication=mean(User.medication),
        formal_only=share(Helpers.FORMAL),
        informal_only=share(Helpers.INFORMAL),
        formal_and_informal=share(Helpers.BOTH),
        formal_hours=mean(User.formal_hours, lambda p: p.is_helped(Help.FORMAL)),
        informal_hours=mean(User.informal_hours, lambda p: p.is_helped(Help.INFORMAL)),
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
        return on_date(p.next_survey)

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
