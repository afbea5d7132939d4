"""Modules that add the diseases, use of health care and costs of the model `compas` to `canada`.

The scenario `canada_health` adds them all.
"""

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
