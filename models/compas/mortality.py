"""Death: the equation, aligned to the life tables and then improving."""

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
    """Everyone who reaches 111 dies then."""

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
        doc="Dying.",
    )
    alignment = Parameter(
        by=[Mode, Sex],
        over=[AGE, YEAR],
        minimum=0,
        beyond="hold",
        doc="A factor on that, to meet the life tables of 2010 and 2016.",
    )
    improvement = Parameter(
        by=[Sex],
        over=[AGE, YEAR],
        maximum=1,
        beyond={AGE: "hold", YEAR: "zero"},
        unit="per year",
        doc="How fast the hazard falls.",
    )

    @Parameter(by=[Sex], over=[AGE, YEAR], beyond="hold", unit="per year", basis="calibrated")
    def aligned_rate(self) -> Steps:
        """All that depends on age and year, the equation's own term for age included."""
        years = np.arange(FIRST_YEAR, _HORIZON + 1)
        by_age = np.exp(self.equation.along("age", _AGES[:-1] + 0.5 - INTERVAL / 2)) / INTERVAL
        fall = np.cumprod(1 - self.improvement.on(_AGES, years), axis=-1)
        aligned = by_age[:, None] * self.alignment.on(_AGES, years)[self.timing.mode]
        return Steps(aligned * fall, _AGES, years)

    @Hazard(by=[Sex], over=[AGE, YEAR], beyond="hold", basis="calibrated")
    def baseline(self) -> Steps:
        """The same as a hazard, to the last age."""
        rates = np.pad(self.aligned_rate.values, [(0, 0), (0, 1), (0, 0)], constant_values=math.inf)
        return Steps(rates, [*_AGES, math.inf], self.aligned_rate.edges[1])

    def risk(self, p: Patient) -> float:
        return math.exp(self.equation.predictor(p, without="age"))

    @event(fatal=True)
    def death(self, p: Patient) -> Wait:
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
        doc="The mean hazard in the two years of alignment. It is surer than a count of deaths.",
    )
