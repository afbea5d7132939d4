"""The effects of diseases, smoking and obesity on mortality and disability in `canada`."""

from __future__ import annotations

import math

from eventsim import (
    AGE,
    YEAR,
    Age,
    By,
    Exposure,
    Linear,
    Mean,
    Module,
    Needs,
    Parameter,
    Sex,
    Table,
    Terms,
    Year,
    derived_table,
    multiplies,
)
from eventsim.typing import Frame, Tables

from ..canada import Disability, DisabilityLevel, HealthAndMortality, Mortality
from ..canada.health.mean_risks import FROM_AGE, GROUPS, PERIODS, mean_risk, years_by_risk
from ..common.education import Education
from ..compas.states import FIRST_AGE
from ..compas.terms import DISEASES, RISK_FACTORS
from .patients import Insured

_TERMS: Terms = {**RISK_FACTORS, **DISEASES}


class DiseasesAndMortality(Module):
    """Relative risks of death from age 35, by disease, smoking and obesity. They are aligned so
    that mortality at each level of education is unchanged.
    """

    defaults = "data/diseases_and_mortality.yaml"
    mortality = Needs(Mortality)
    health = Needs(HealthAndMortality)
    log_risk = Linear(
        _TERMS,
        unit="log relative risk",
        doc="Coefficients of the log relative risk of death, for each disease and each level of "
        "smoking and obesity.",
    )
    alignment = Parameter(
        by=[Education, Sex],
        over=[AGE, YEAR],
        minimum=0,
        beyond="hold",
        unit="ratio",
        doc="Alignment factor that makes the relative risks of death by disease, smoking and "
        "obesity average 1, by education, sex, age and year.",
    )

    @multiplies(Mortality.death)
    def aligned_risk(self, p: Insured) -> float:
        if p.age < FROM_AGE:
            return 1.0
        return (
            math.exp(self.log_risk.predictor(p)) * self.alignment[p.education, p.sex, p.age, p.time]
        )

    def other_risks(self, p: Insured) -> float:
        return self.health.joint_risk(p)

    def joint_risk(self, p: Insured) -> float:
        return self.other_risks(p) * math.exp(self.log_risk.predictor(p))

    years_by_disease_risk = years_by_risk(other_risks, joint_risk, By(Insured.education))

    @derived_table
    def mean_disease_risk(self, tables: Tables) -> Frame:
        """Mean aligned relative risk of death by disease, smoking and obesity, for each education,
        sex, period and age group. A ratio of 1 means that overall mortality is unchanged.
        """
        alignment = self.alignment.on(GROUPS, PERIODS)
        return mean_risk(tables["years_by_disease_risk"], self.mortality, alignment)


def _is_at_risk(p: Insured) -> bool:
    return p.followed and p.disability_level == DisabilityLevel.NONE


class DiseasesAndDisability(Module):
    """Relative risks of becoming disabled from age 30, by disease, smoking and obesity. They are
    aligned so that the rate of onset by age and education is unchanged.
    """

    defaults = "data/diseases_and_disability.yaml"
    log_risk = Linear(
        _TERMS,
        unit="log relative risk",
        doc="Coefficients of the log relative risk of becoming disabled, for each disease and "
        "each level of smoking and obesity.",
    )
    alignment = Parameter(
        by=[Education],
        over=[AGE],
        minimum=0,
        beyond="hold",
        unit="ratio",
        doc="Alignment factor that makes the relative risks of becoming disabled by disease, "
        "smoking and obesity average 1, by education and age.",
    )

    @multiplies(Disability.worsening)
    def aligned_risk(self, p: Insured) -> float:
        if not _is_at_risk(p):
            return 1.0
        return math.exp(self.log_risk.predictor(p)) * self.alignment[p.education, p.age]

    mean_disability_risk = Table(
        Year(1991, 2020, 30, name="period"),
        By(Insured.education),
        Age([*range(FIRST_AGE, 91, 5), math.inf], name="age_group", bounded=True),
        where=lambda p: 1991 <= p.time < 2021 and p.resident and _is_at_risk(p),
        risk=Mean(Exposure(aligned_risk)),
        doc="Mean aligned relative risk of becoming disabled, among residents aged 30 and over "
        "without a disability, by education and age group, in 1991-2020. A ratio of 1 means that "
        "the rate of onset is unchanged.",
    )
