"""Mortality: life tables, with relative risks aligned so that overall death rates still match."""

from __future__ import annotations

import math

import numpy as np

from eventsim import (
    AGE,
    YEAR,
    Age,
    By,
    Categories,
    Choice,
    Events,
    Exposure,
    Hazard,
    Module,
    Number,
    Parameter,
    Person,
    Sex,
    Steps,
    Switch,
    Table,
    Wait,
    Year,
    derived_table,
    event,
    never,
)
from eventsim.typing import Frame, Tables

from ..common.arrays import Floats, merged, middles
from .lexis import FIRST_FULL_YEAR, LAST_YEAR
from .states import Canadian, Education, Relative, Residence, Resident, Student

MAXIMUM_AGE = 119
RISKS_FROM_AGE = 30
LAST_OBSERVED = 2024
ABRIDGED = [0, 1, *range(5, 96, 5)]
ADULT = list(range(RISKS_FROM_AGE, 96, 5))


class Future(Categories):
    """The three projections of life expectancy."""

    LOW, MEDIUM, HIGH = range(3)


def is_adult_resident(p: Resident) -> bool:
    return p.resident and p.age >= RISKS_FROM_AGE


class Mortality(Module):
    """Death, at life-table rates by sex, age and year, with relative risks from age 30 by education
    and by living in a couple. Future immigrants cannot die before they land.
    """

    defaults = "data/mortality.yaml"
    rate = Hazard(
        by=[Sex],
        over=[AGE, YEAR],
        after="hold",
        doc="Hazard of death (force of mortality) in the life tables, by sex, age and year.",
    )
    future = Choice(
        Future, doc="Which projection of life expectancy applies after 2023: low, medium or high."
    )
    drift = Parameter(
        by=[Future],
        unit="per year",
        doc="Yearly change in the log of death rates from 2024, relative to the medium "
        "projection, for each projection of life expectancy.",
    )
    by_education = Switch(doc="Whether the hazard of death depends on education, from age 30.")
    by_marital_status = Switch(
        doc="Whether the hazard of death depends on living in a couple, from age 30."
    )
    education_steps = Parameter(
        by=[Education],
        unit="share",
        doc="Place of each level of education on the mortality gradient, from 0 (no reduction in "
        "risk) to 1 (the whole of `mortality.education_gradient`).",
    )
    education_gradient = Number(
        unit="log relative risk",
        doc="Log of the relative risk of death without a diploma, compared with a university "
        "degree.",
    )
    single_risk = Parameter(
        by=[Sex],
        minimum=0,
        unit="ratio",
        doc="Relative risk of death outside a couple, compared with living in one, by sex.",
    )
    education_alignment = Parameter(
        by=[Sex],
        over=[AGE, YEAR],
        minimum=0,
        beyond="hold",
        unit="ratio",
        doc="Alignment factor that makes the relative risks of death by education average 1, by "
        "sex, age and year.",
    )
    marital_alignment = Parameter(
        by=[Sex],
        over=[AGE, YEAR],
        minimum=0,
        beyond="hold",
        unit="ratio",
        doc="Alignment factor that makes the relative risks of death in and outside a couple "
        "average 1, by sex, age and year.",
    )

    @Parameter(by=[Education], unit="ratio", basis="calibrated")
    def education_risk(self) -> Floats:
        """Relative risk of death by education; all 1 if `mortality.by_education` is off."""
        return np.exp(-self.education_gradient * self.education_steps.values * self.by_education)

    @Hazard(by=[Sex], over=[AGE, YEAR], after="hold", basis="calibrated")
    def baseline(self) -> Steps:
        """Baseline hazard of death, by sex, age and year: the life tables, with the chosen
        projection and the alignment factors. Relative risks multiply it.
        """
        switches = {
            self.education_alignment: self.by_education,
            self.marital_alignment: self.by_marital_status,
        }
        factors = [factor for factor, on in switches.items() if on]
        ages = merged(
            [0, RISKS_FROM_AGE, MAXIMUM_AGE, math.inf], *(e.edges[0] for e in (self.rate, *factors))
        )
        years = merged(
            range(LAST_OBSERVED, LAST_YEAR + 2), *(e.edges[1] for e in (self.rate, *factors))
        )
        ages, years = ages[ages >= 0], years[years >= self.rate.edges[1][0]]
        ahead = np.maximum(middles(years) - LAST_OBSERVED, 0)
        rates = self.rate.on(ages, years) * np.exp(self.drift[self.future] * ahead)
        for factor in factors:
            rates *= np.where(ages[:-1, None] >= RISKS_FROM_AGE, factor.on(ages, years), 1)
        rates[:, ages[:-1] >= MAXIMUM_AGE] = math.inf
        return Steps(rates, ages, years)

    def risk_by_education(self, p: Student) -> float:
        return self.education_risk[p.education]

    def risk(self, p: Canadian) -> float:
        single = self.by_marital_status and not p.in_couple
        return self.risk_by_education(p) * (self.single_risk[p.sex] if single else 1.0)

    @event(fatal=True)
    def death(self, p: Canadian) -> Wait:
        """The person dies, in Canada or abroad, at age 119 at the latest."""
        if p.residence == Residence.FUTURE_IMMIGRANT:
            return never()
        return self.baseline[p.sex] * (self.risk(p) if p.age >= RISKS_FROM_AGE else 1.0)

    deaths_by_age = Table(
        Year(FIRST_FULL_YEAR, LAST_YEAR),
        By(Person.sex, margin=True),
        Age(ABRIDGED, name="age_group"),
        where=Resident.resident,
        deaths=Events(death),
        years_lived=Exposure(),
        doc="Number of deaths and person-years lived among residents, by year, sex and age group.",
    )
    deaths_by_group = Table(
        Year(1901, LAST_YEAR, 10, name="period"),
        By(Person.sex, margin=True),
        By(Student.education, margin=True),
        By(Relative.in_couple, margin=True),
        Age([*ADULT, MAXIMUM_AGE + 1], name="age_group", bounded=True),
        where=is_adult_resident,
        deaths=Events(death),
        years_lived=Exposure(),
        years_by_education_risk=Exposure(risk_by_education),
        years_by_risk=Exposure(risk),
        doc="Number of deaths and person-years lived among residents aged 30 and over, by decade, "
        "sex, education, living in a couple and age group. Person-years are also weighted by "
        "relative risks of death, for alignment.",
    )

    @derived_table
    def mean_mortality_risk(self, tables: Tables) -> Frame:
        """Mean aligned relative risk of death by education and by living in a couple, for each
        decade, sex and age group. A ratio of 1 means that the life tables are kept.
        """
        sums = (
            tables["deaths_by_group"]
            .xs(("all", "all"), level=("education", "in_couple"))
            .drop("all", level="sex")
        )
        bands = ([*ADULT, math.inf], range(1901, LAST_YEAR + 2, 10))
        education, marital = (
            np.moveaxis(factor.on(*bands), -1, 0).ravel() ** on
            for factor, on in (
                (self.education_alignment, self.by_education),
                (self.marital_alignment, self.by_marital_status),
            )
        )
        return sums[[]].assign(
            education=education * sums["years_by_education_risk"] / sums["years_lived"],
            marital_status=marital * sums["years_by_risk"] / sums["years_by_education_risk"],
        )
