"""The diseases, use of care and costs of `compas`, as modules to add to `canada`."""

from ..compas import Diseases, Obesity, Smoking, Timing
from .effects import DiseasesAndDisability, DiseasesAndMortality
from .patients import Insured, Patients
from .years import CareCosts, CareUse, Prevalence

__all__ = [
    "CareCosts",
    "CareUse",
    "Diseases",
    "DiseasesAndDisability",
    "DiseasesAndMortality",
    "Insured",
    "Obesity",
    "Patients",
    "Prevalence",
    "Smoking",
    "Timing",
]
