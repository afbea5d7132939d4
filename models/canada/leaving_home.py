"""Leaving the parental home."""

from __future__ import annotations

from eventsim import (
    AGE,
    By,
    Events,
    Hazard,
    Mean,
    Module,
    Parameter,
    Person,
    Sex,
    Table,
    Wait,
    at_once,
    event,
    never,
)

from .states import COHORT, Canadian, Resident

LAST_AGE = 35


class LeavingHome(Module):
    """Leaving the parental home, which happens once. Full-time students stay, but everyone leaves
    on starting a union or on turning 35.
    """

    defaults = "data/leaving_home.yaml"
    rate = Hazard(
        by=[Sex],
        over=[AGE],
        beyond="zero",
        doc="Hazard of leaving the parental home without a partner, by sex and age. It does not "
        "apply to full-time students.",
    )
    cohort_risk = Parameter(
        over=[COHORT],
        minimum=0,
        unit="ratio",
        doc="Relative risk of leaving the parental home without a partner, by year of birth.",
    )

    @event
    def departure(self, p: Canadian) -> Wait:
        """A person leaves the parental home for good: alone, on starting a union, or at age 35."""
        if not p.at_home:
            return never()
        if p.in_couple or p.age >= LAST_AGE:
            return at_once()
        return never() if p.student else self.rate[p.sex] * self.cohort_risk[p.born]

    @departure.happens
    def leave(self, p: Canadian) -> None:
        p.at_home, p.lives_with = False, None

    leaving_home = Table(
        By(Resident.cohort, range(1880, 2061, 10), bounded=True),
        By(Person.sex, margin=True),
        where=Resident.resident,
        mean_age=Mean(Events(departure, value=Person.age)),
        doc="Mean age at which residents leave the parental home, in years, by birth cohort and "
        "sex.",
    )
