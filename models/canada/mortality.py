"""Death, with relative risks that leave the life table as it is."""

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
    """The future of life expectancy."""

    LOW, MEDIUM, HIGH = range(3)


def is_adult_resident(p: Resident) -> bool:
    return p.resident and p.age >= RISKS_FROM_AGE


class Mortality(Module):
    """Death by sex, age and year, and so by cohort. Future immigrants cannot die."""

    defaults = "data/mortality.yaml"
    rate = Hazard(
        by=[Sex], over=[AGE, YEAR], after="hold", doc="The life tables' force of mortality."
    )
    future = Choice(Future, doc="Low, medium or high life expectancy after 2023.")
    drift = Parameter(
        by=[Future], unit="per year", doc="How fast each future's rates leave the medium's."
    )
    by_education = Switch(doc="Whether education affects mortality from 30.")
    by_marital_status = Switch(doc="Whether living in a couple does.")
    education_steps = Parameter(
        by=[Education], doc="Each level's place on the gradient, from 0 to 1."
    )
    education_gradient = Number(doc="The log of the risk without a diploma, relative to graduates.")
    single_risk = Parameter(
        by=[Sex], minimum=0, doc="The risk outside a couple, relative to within one."
    )
    education_alignment = Parameter(
        by=[Sex],
        over=[AGE, YEAR],
        minimum=0,
        beyond="hold",
        doc="What makes the risks by education average 1.",
    )
    marital_alignment = Parameter(
        by=[Sex],
        over=[AGE, YEAR],
        minimum=0,
        beyond="hold",
        doc="What makes the risks by marital status average 1.",
    )

    @Parameter(by=[Education], basis="calibrated")
    def education_risk(self) -> Floats:
        """The relative risks in force."""
        return np.exp(-self.education_gradient * self.education_steps.values * self.by_education)

    @Hazard(by=[Sex], over=[AGE, YEAR], after="hold", basis="calibrated")
    def baseline(self) -> Steps:
        """The hazard that the relative risks multiply."""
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
        doc="Residents' deaths, and the years that they live.",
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
        doc="Residents' deaths and years from 30, and those years weighted by the relative risks.",
    )

    @derived_table
    def mean_mortality_risk(self, tables: Tables) -> Frame:
        """Each kind of relative risk, averaged over everyone and times its alignment."""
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
