"""What the modules of `compas` know about a person."""

from __future__ import annotations

import math

from eventsim import Array, Categories, Entrant, derived

from ..common.education import Educated

FIRST_AGE, LAST_AGE = 30, 110
FIRST_YEAR, LAST_YEAR = 2010, 2050
DECADES = (*range(FIRST_AGE, 91, 10), math.inf)


class Region(Categories):
    ATLANTIC, QUEBEC, ONTARIO, PRAIRIES, BRITISH_COLUMBIA = range(5)


class Disease(Categories):
    DIABETES, HYPERTENSION, CANCER, HEART_DISEASE, STROKE, LUNG_DISEASE, DEMENTIA = range(7)


class SmokingStatus(Categories):
    NEVER, CURRENT, FORMER = range(3)


class ObesityClass(Categories):
    NONE, CLASS_I, CLASS_II_III = range(3)


class Limitations(Categories):
    """In cognition, activities of daily living, and instrumental ones such as shopping."""

    NONE, COGNITIVE, IADL, ADL, COGNITIVE_IADL, ADL_IADL, ALL_THREE = range(7)


class Care(Categories):
    NONE, HOME_CARE, FACILITY = range(3)


class Patient(Entrant, Educated):
    followed: bool = False
    """Whether the equations apply to them yet."""
    away: bool = False
    """Whether they are out of the country, and so out of the tables."""
    enrolled_on: float = math.nan
    next_review: float = math.inf
    years_of_trend: float = 0.0
    """For an entrant, how many years of full trend their cohort has had."""
    region: Region = Region.ATLANTIC
    immigrant: bool = False
    smoking: SmokingStatus = SmokingStatus.NEVER
    obesity: ObesityClass = ObesityClass.NONE
    diabetes: bool = False
    hypertension: bool = False
    cancer: bool = False
    heart_disease: bool = False
    stroke: bool = False
    lung_disease: bool = False
    dementia: bool = False
    switching = Array(len(Disease), False)
    """In two-year steps, the diseases that will start or remit at the next."""
    disability: Limitations = Limitations.NONE
    care: Care = Care.NONE

    @property
    def counted(self) -> bool:
        return self.followed and not self.away

    @derived
    def cognitive(self) -> bool:
        state = self.disability
        return state in (Limitations.COGNITIVE, Limitations.COGNITIVE_IADL, Limitations.ALL_THREE)

    @derived
    def adl(self) -> bool:
        return self.disability in (Limitations.ADL, Limitations.ADL_IADL, Limitations.ALL_THREE)

    @derived
    def iadl(self) -> bool:
        return self.disability == Limitations.IADL or self.disability >= Limitations.COGNITIVE_IADL

    def set_disease(self, disease: Disease, present: bool) -> None:
        match disease:
            case Disease.DIABETES:
                self.diabetes = present
            case Disease.HYPERTENSION:
                self.hypertension = present
            case Disease.CANCER:
                self.cancer = present
            case Disease.HEART_DISEASE:
                self.heart_disease = present
            case Disease.STROKE:
                self.stroke = present
            case Disease.LUNG_DISEASE:
                self.lung_disease = present
            case Disease.DEMENTIA:
                self.dementia = present

    def has(self, disease: Disease) -> bool:
        return (
            self.diabetes,
            self.hypertension,
            self.cancer,
            self.heart_disease,
            self.stroke,
            self.lung_disease,
            self.dementia,
        )[disease] != 0
