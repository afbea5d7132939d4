"""The states of a person in `compas`, which its modules share, and their categories."""

from __future__ import annotations

import math

from eventsim import Array, Categories, Entrant, derived

from ..common.education import Educated

FIRST_AGE, LAST_AGE = 30, 110
FIRST_YEAR, LAST_YEAR = 2010, 2050
DECADES = (*range(FIRST_AGE, 91, 10), math.inf)


class Region(Categories):
    """The five regions of Canada that `compas` tells apart."""

    ATLANTIC, QUEBEC, ONTARIO, PRAIRIES, BRITISH_COLUMBIA = range(5)


class Disease(Categories):
    """The seven diseases of `compas`. Cancer, heart disease and stroke can remit."""

    DIABETES, HYPERTENSION, CANCER, HEART_DISEASE, STROKE, LUNG_DISEASE, DEMENTIA = range(7)


class SmokingStatus(Categories):
    """Whether a person has never smoked, smokes now, or used to."""

    NEVER, CURRENT, FORMER = range(3)


class ObesityClass(Categories):
    """A person's class of obesity: not obese, class I, or classes II and III together."""

    NONE, CLASS_I, CLASS_II_III = range(3)


class Limitations(Categories):
    """The combinations of limitations that make up disability.

    A limitation is cognitive, in activities of daily living (ADL), or in instrumental activities of
    daily living (IADL) such as shopping.
    """

    NONE, COGNITIVE, IADL, ADL, COGNITIVE_IADL, ADL_IADL, ALL_THREE = range(7)


class Care(Categories):
    """The long-term care that a person receives: none, care at home, or a place in a facility."""

    NONE, HOME_CARE, FACILITY = range(3)


class Patient(Entrant, Educated):
    """A person in `compas`, with a background, risk factors, diseases, disability and care."""

    followed: bool = False
    """Whether the health equations of `compas` have started to apply to the person."""
    away: bool = False
    """Whether the person is out of the country, and so left out of the health tables."""
    enrolled_on: float = math.nan
    """Date on which the health equations started to apply to the person, in calendar years."""
    next_review: float = math.inf
    """Date of the person's next two-yearly review of health, in calendar years."""
    years_of_trend: float = 0.0
    """Years of full trend in education and obesity that an entrant's cohort has had."""
    region: Region = Region.ATLANTIC
    """Region of Canada in which the person lives."""
    immigrant: bool = False
    """Whether the person was born outside Canada."""
    smoking: SmokingStatus = SmokingStatus.NEVER
    """Smoking status: never, current or former smoker."""
    obesity: ObesityClass = ObesityClass.NONE
    """Class of obesity: none, class I, or classes II and III."""
    diabetes: bool = False
    """Whether the person has diabetes, which is permanent."""
    hypertension: bool = False
    """Whether the person has hypertension, which is permanent."""
    cancer: bool = False
    """Whether the person has cancer, which can remit."""
    heart_disease: bool = False
    """Whether the person has heart disease, which can remit."""
    stroke: bool = False
    """Whether the person has had a stroke and has not recovered from it."""
    lung_disease: bool = False
    """Whether the person has lung disease, which is permanent."""
    dementia: bool = False
    """Whether the person has dementia, which is permanent."""
    switching = Array(len(Disease), False)
    """For each disease, whether it will start or remit at the next review. Only in stepped mode."""
    disability: Limitations = Limitations.NONE
    """The person's combination of cognitive, daily (ADL) and instrumental (IADL) limitations."""
    care: Care = Care.NONE
    """Long-term care that the person receives: none, at home, or in a facility."""

    @property
    def counted(self) -> bool:
        """Whether the health tables count the person: followed by `compas`, and in the country."""
        return self.followed and not self.away

    @derived
    def cognitive(self) -> bool:
        """Whether the person has a cognitive impairment."""
        state = self.disability
        return state in (Limitations.COGNITIVE, Limitations.COGNITIVE_IADL, Limitations.ALL_THREE)

    @derived
    def adl(self) -> bool:
        """Whether the person is limited in activities of daily living (ADL)."""
        return self.disability in (Limitations.ADL, Limitations.ADL_IADL, Limitations.ALL_THREE)

    @derived
    def iadl(self) -> bool:
        """Whether the person is limited in instrumental activities of daily living (IADL)."""
        return self.disability == Limitations.IADL or self.disability >= Limitations.COGNITIVE_IADL

    def set_disease(self, disease: Disease, present: bool) -> None:
        """Give the person `disease` if `present` is true, and otherwise take it away."""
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
        """Whether the person has `disease`."""
        return (
            self.diabetes,
            self.hypertension,
            self.cancer,
            self.heart_disease,
            self.stroke,
            self.lung_disease,
            self.dementia,
        )[disease] != 0
