"""A module that adds smoking to the `cohort` model. Its figures are made up."""

from eventsim import (
    AGE,
    Age,
    Categories,
    Exposure,
    Hazard,
    Mean,
    Module,
    Parameter,
    Person,
    Sex,
    Table,
    Wait,
    event,
    multiplies,
    never,
)
from eventsim_models.cohort import Mortality


class Smoking(Categories):
    NEVER, CURRENT, FORMER = range(3)


class Smoker(Person):
    smoking: Smoking = Smoking.NEVER
    """Smoking status: never, current or former smoker."""


class Tobacco(Module):
    """Taking up smoking, and its effect on mortality."""

    start_rate = Hazard(
        by=[Sex], over=[AGE], doc="Hazard of starting to smoke daily, by sex and age."
    )
    death_risk = Parameter(
        by=[Smoking],
        unit="ratio",
        doc="Relative risk of death by smoking status, against never smoking.",
    )

    @event
    def start(self, p: Smoker) -> Wait:
        """A person who has never smoked starts to smoke."""
        if p.smoking != Smoking.NEVER:
            return never()
        return self.start_rate[p.sex]

    @start.happens
    def become_smoker(self, p: Smoker) -> None:
        p.smoking = Smoking.CURRENT

    @multiplies(Mortality.death)
    def excess_mortality(self, p: Smoker) -> float:
        return self.death_risk[p.smoking]

    smokers = Table(
        Age([0, 15, 25, 65]),
        prevalence=Mean(Exposure(lambda p: p.smoking == Smoking.CURRENT)),
        doc="Share of person-years lived as a current smoker, by age group.",
    )
