"""The `compas` model: the health, care and costs of Canadians aged 30 and over, from 2010.

It uses the published equations of COMPAS, by Boisclair, Décarie, Laliberté-Auger and Michaud
(2019), which these files call "the paper". This is not its authors' code or microdata.
"""

from pathlib import Path

from eventsim import Model

from ..common.education import Education
from .care_costs import Billed, CareCosts
from .care_use import CareUse, Service, User
from .cohorts import Cohorts
from .disability import Disability
from .diseases import Diseases
from .long_term_care import LongTermCare
from .longevity import CohortLongevity, Longevity
from .migration import Migration
from .mortality import Mortality
from .obesity import Obesity
from .population import Population
from .prevalence import Prevalence
from .profiles import Profiles
from .screening import Screening
from .smoking import Smoking
from .states import Care, Disease, Limitations, ObesityClass, Patient, Region, SmokingStatus
from .timing import Timing

__all__ = [
    "MODEL",
    "Billed",
    "Care",
    "CareCosts",
    "CareUse",
    "CohortLongevity",
    "Cohorts",
    "Disability",
    "Disease",
    "Diseases",
    "Education",
    "Limitations",
    "LongTermCare",
    "Longevity",
    "Migration",
    "Mortality",
    "Obesity",
    "ObesityClass",
    "Patient",
    "Population",
    "Prevalence",
    "Profiles",
    "Region",
    "Screening",
    "Service",
    "Smoking",
    "SmokingStatus",
    "Timing",
    "User",
]

MODEL = Model(
    "Diseases, disability, care and costs of Canadians aged 30 and over, from 2010.",
    [
        *(Timing, Population, Cohorts, Migration, Mortality),
        *(Smoking, Obesity, Diseases, Disability, LongTermCare, CareUse, CareCosts),
        *(Prevalence, Profiles, Longevity),
    ],
    display=[Path(__file__).parent / "display.yaml"],
)
"""The `compas` model: its modules, and the layout of its report."""
