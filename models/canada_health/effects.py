"""What diseases, smoking and obesity do to the rest of a life in `canada`."""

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
    """Relative risks from 35, aligned to leave mortality at each education as it is."""

    defaults = "data/diseases_and_mortality.yaml"
    mortality = Needs(Mortality)
    health = Needs(HealthAndMortality)
    log_risk = Linear(_TERMS, doc="The log of the relative risk of death.")
    alignment = Parameter(
        by=[Education, Sex],
        over=[AGE, YEAR],
        minimum=0,
        beyond="hold",
        doc="What makes it average 1.",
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
        """The aligned risk, averaged over everyone."""
        alignment = self.alignment.on(GROUPS, PERIODS)
        return mean_risk(tables["years_by_disease_risk"], self.mortality, alignment)


def _is_at_risk(p: Insured) -> bool:
    return p.followed and p.disability_level == DisabilityLevel.NONE


class DiseasesAndDisability(Module):
    """Relative risks of becoming disabled, aligned to leave its rate by age and education."""

    defaults = "data/diseases_and_disability.yaml"
    log_risk = Linear(_TERMS, doc="The log of the relative risk.")
    alignment = Parameter(
        by=[Education], over=[AGE], minimum=0, beyond="hold", doc="What makes it average 1."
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
        doc="The aligned risk, averaged over those without a disability.",
    )
