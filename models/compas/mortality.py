"""Mortality in `compas`: the paper's equation, aligned to life tables and then improving."""

from __future__ import annotations

import math

import numpy as np

from eventsim import (
    AGE,
    YEAR,
    Age,
    By,
    Cloglog,
    Hazard,
    Headcount,
    Mean,
    Module,
    Needs,
    Parameter,
    Person,
    Sex,
    Steps,
    Table,
    Wait,
    Year,
    event,
)

from ..common.dates import JULY
from .states import FIRST_AGE, FIRST_YEAR, LAST_AGE, LAST_YEAR, Patient
from .terms import AGE_AROUND_50, BACKGROUND, DISEASES, RISK_FACTORS
from .timing import INTERVAL, Mode, Timing

LAST_ALIGNED = 2016
_AGES = np.arange(FIRST_AGE, LAST_AGE + 2)
_HORIZON = LAST_YEAR + LAST_AGE - FIRST_AGE + 2


class Mortality(Module):
    """Death, at a hazard that depends on age, background, risk factors, diseases and disability.

    The hazard is aligned to Canada's life tables, and falls over time. Anyone who reaches 111 dies.
    """

    defaults = "data/mortality.yaml"
    timing = Needs(Timing)
    equation = Cloglog(
        {
            **AGE_AROUND_50,
            **BACKGROUND,
            **RISK_FACTORS,
            **DISEASES,
            "disability": Patient.disability,
            "care": Patient.care,
        },
        years=INTERVAL,
        unit="log hazard",
        doc="Complementary log-log coefficients for dying within two years, on age, background, "
        "smoking, obesity, diseases, disability and long-term care.",
    )
    alignment = Parameter(
        by=[Mode, Sex],
        over=[AGE, YEAR],
        minimum=0,
        beyond="hold",
        unit="ratio",
        doc="Factor on the hazard of death that aligns it to the life tables of 2010 and 2016, by "
        "timing mode, sex, age and year.",
    )
    improvement = Parameter(
        by=[Sex],
        over=[AGE, YEAR],
        maximum=1,
        beyond={AGE: "hold", YEAR: "zero"},
        unit="per year",
        doc="Mortality improvement: the proportional yearly fall in the hazard of death, by sex, "
        "age and year.",
    )

    @Parameter(by=[Sex], over=[AGE, YEAR], beyond="hold", unit="per year", basis="calibrated")
    def aligned_rate(self) -> Steps:
        """Part of the hazard of death that combines the equation's age term, alignment and
        improvement, by sex, age and year. The equation's other terms multiply it.
        """
        years = np.arange(FIRST_YEAR, _HORIZON + 1)
        by_age = np.exp(self.equation.along("age", _AGES[:-1] + 0.5 - INTERVAL / 2)) / INTERVAL
        fall = np.cumprod(1 - self.improvement.on(_AGES, years), axis=-1)
        aligned = by_age[:, None] * self.alignment.on(_AGES, years)[self.timing.mode]
        return Steps(aligned * fall, _AGES, years)

    @Hazard(by=[Sex], over=[AGE, YEAR], beyond="hold", basis="calibrated")
    def baseline(self) -> Steps:
        """Baseline hazard of death, by sex, age and year, which the equation's terms other than age
        multiply. It is `mortality.aligned_rate`, with certain death at 111.
        """
        rates = np.pad(self.aligned_rate.values, [(0, 0), (0, 1), (0, 0)], constant_values=math.inf)
        return Steps(rates, [*_AGES, math.inf], self.aligned_rate.edges[1])

    def risk(self, p: Patient) -> float:
        return math.exp(self.equation.predictor(p, without="age"))

    @event(fatal=True)
    def death(self, p: Patient) -> Wait:
        """A person dies, at a hazard that depends on age, sex, year, background and health."""
        return self.baseline[p.sex] * self.risk(p)

    def mode(self, p: Patient) -> Mode:
        return self.timing.mode

    def hazard(self, p: Patient) -> float:
        return self.aligned_rate[p.sex, p.age, p.time] * self.risk(p)

    expected_death_rates = Table(
        By(mode),
        By(Person.sex),
        Age(_AGES, bounded=True),
        Year(FIRST_YEAR, LAST_ALIGNED),
        where=lambda p: p.time < FIRST_YEAR + 1 or LAST_ALIGNED <= p.time < LAST_ALIGNED + 1,
        rate=Mean(Headcount(hazard, yearly=JULY)),
        doc="Mean hazard of death per year on 1 July of 2010 and 2016, by timing mode, sex and "
        "age. Alignment uses it, since it is less noisy than a count of deaths.",
    )
