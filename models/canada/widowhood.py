"""The end of a union by death."""

from __future__ import annotations

import numpy as np

from eventsim import (
    AGE,
    DEATH,
    YEAR,
    Hazard,
    Module,
    Needs,
    Number,
    Sex,
    Steps,
    Wait,
    event,
    follows,
    never,
)

from .lexis import FIRST_COHORT, LAST_YEAR
from .matching import Matching
from .mortality import Mortality
from .states import Canadian, Legal, Residence
from .unions import Unions


class Widowhood(Module):
    """A death ends a union, whether or not the partner who dies is simulated."""

    defaults = "data/widowhood.yaml"
    unions = Needs(Unions)
    matching = Needs(Matching)
    mortality = Needs(Mortality)
    age_gap = Number(
        unit="years", doc="How much older a man is than a partner who is not simulated."
    )

    @Hazard(by=[Sex], over=[AGE, YEAR], beyond="hold", basis="assumed")
    def bereavement(self) -> Steps:
        """The death of a partner who is not simulated, from the other sex's life table."""
        ages, years = np.arange(15, 106, 5.0), np.arange(FIRST_COHORT, LAST_YEAR + 10, 10.0)
        rates = [
            self.mortality.rate.on(ages + 2.5 + shift, years + 5)[other]
            for other, shift in ((Sex.MALE, self.age_gap), (Sex.FEMALE, -self.age_gap))
        ]
        return Steps(rates, ages, years)

    @event
    def unseen_death(self, p: Canadian) -> Wait:
        """The death of a partner who is not simulated."""
        if not p.in_couple or p.partner is not None or p.residence == Residence.FUTURE_IMMIGRANT:
            return never()
        return self.bereavement[p.sex] * self.matching.ending(p)

    @unseen_death.happens
    def widow(self, p: Canadian) -> None:
        if p.legal == Legal.MARRIED:
            p.legal = Legal.WIDOWED
        self.unions.end(p)

    @follows(DEATH)
    def leave_behind(self, p: Canadian) -> None:
        """A death also ends the marriage of a couple who had only separated."""
        estranged = p.former_partner
        if p.partner is not None:
            self.widow(p.partner)
        if (
            estranged is not None
            and estranged.alive
            and estranged.married_on == p.married_on
            and estranged.legal == Legal.SEPARATED
        ):
            estranged.legal = Legal.WIDOWED
