"""Death: the equation, aligned to the life tables and then improving."""

from __future__ import annotations

import math
from collections.abc import Mapping
from typing import TYPE_CHECKING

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
    derived_table,
    event,
)

from .states import FIRST_AGE, FIRST_YEAR, JULY, LAST_AGE, LAST_YEAR, Patient
from .terms import AGE_AROUND_50, BACKGROUND, DISEASES, RISK_FACTORS
from .timing import INTERVAL, Mode, Timing

if TYPE_CHECKING:
    import pandas as pd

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

    @Hazard(by=[Sex], over=[AGE, YEAR], beyond="hold", basis="calibrated")
    def baseline(self) -> Steps:
        """All that depends on age and year, the equation's own term for age included."""
        years = np.arange(FIRST_YEAR, _HORIZON + 1)
        by_age = np.exp(self.equation.along("age", _AGES[:-1] + 0.5 - INTERVAL / 2)) / INTERVAL
        fall = np.cumprod(1 - self.improvement.on(_AGES, years), axis=-1)
        rates = by_age[:, None] * self.alignment.on(_AGES, years)[self.timing.mode] * fall
        closed = np.pad(rates, [(0, 0), (0, 1), (0, 0)], constant_values=math.inf)
        return Steps(closed, [*_AGES, math.inf], years)

    def risk(self, p: Patient) -> float:
        return math.exp(self.equation.predictor(p, without="age"))

    @event(fatal=True)
    def death(self, p: Patient) -> Wait:
        return self.baseline[p.sex] * self.risk(p)

    mortality_risks = Table(
        By(Person.sex),
        Age(_AGES, bounded=True),
        Year(FIRST_YEAR, LAST_ALIGNED),
        where=lambda p: p.time < LAST_ALIGNED + 1,
        risk=Mean(Headcount(risk, yearly=JULY)),
        doc="The mean of what multiplies the baseline.",
    )

    @derived_table
    def expected_death_rates(self, tables: Mapping[str, pd.DataFrame]) -> pd.DataFrame:
        """The mean hazard, which has far less Monte Carlo error than a count of deaths."""
        import pandas as pd

        baseline = self.baseline.on(_AGES, range(FIRST_YEAR, LAST_ALIGNED + 2))
        rates = tables["mortality_risks"]["risk"] * baseline.ravel()
        return pd.concat({self.timing.mode.label: rates.to_frame("rate")}, names=["mode"])
