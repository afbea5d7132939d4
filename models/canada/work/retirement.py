"""Retirement from the labour market."""

from __future__ import annotations

from eventsim import (
    AGE,
    YEAR,
    By,
    Events,
    Hazard,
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
    never,
)

from ..lexis import LAST_YEAR
from ..states import Education, Province, Resident
from .jobs import Jobs
from .states import Worker


class Retirement(Module):
    """Retirement: from age 60, people leave the labour market for good, employed or not."""

    defaults = "../data/retirement.yaml"
    jobs = Needs(Jobs)
    rate = Hazard(
        by=[Sex], over=[AGE], before="zero", doc="Hazard of retiring for good, by sex and age."
    )
    level = Parameter(
        by=[Sex],
        over=[YEAR],
        minimum=0,
        beyond="hold",
        unit="ratio",
        doc="Alignment factor on the hazard of retiring, by sex and year.",
    )
    province_risk = Parameter(
        by=[Province], minimum=0, unit="ratio", doc="Relative risk of retiring, by province."
    )
    education_risk = Parameter(
        by=[Education],
        minimum=0,
        unit="ratio",
        doc="Relative risk of retiring, by level of education.",
    )

    @Hazard(
        by=[Sex],
        over=[AGE, YEAR],
        before={AGE: "zero", YEAR: "hold"},
        after="hold",
        basis="calibrated",
    )
    def baseline(self) -> Steps:
        """Baseline hazard of retiring, by sex, age and year: `retirement.rate` times
        `retirement.level`.
        """
        rates = self.rate.values[:, :, None] * self.level.values[:, None]
        return Steps(rates, *self.rate.edges, *self.level.edges)

    @event
    def retirement(self, p: Worker) -> Wait:
        """A person leaves the labour market for good, whether or not they have a job."""
        if p.retired or p.in_background:
            return never()
        risk = self.province_risk[p.province] * self.education_risk[p.education]
        return self.baseline[p.sex] * risk

    @retirement.happens
    def retire(self, p: Worker) -> None:
        p.retired = True

    retirements = Table(
        Year(1971, LAST_YEAR, 10, name="period"),
        By(Person.sex, margin=True),
        where=Resident.resident,
        mean_age=Mean(Events(retirement, value=Person.age, where=Worker.employed)),
        doc="Mean age at which employed residents retire, in years, by decade and sex.",
    )
