"""Widowhood: the end of a union by a partner's death."""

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
    """Ends a union when a partner dies, whether or not that partner is simulated."""

    defaults = "data/widowhood.yaml"
    unions = Needs(Unions)
    matching = Needs(Matching)
    mortality = Needs(Mortality)
    age_gap = Number(
        unit="years",
        doc="Years by which the man is older than the woman, in a couple of whom only one is "
        "simulated. It sets the other partner's hazard of death.",
    )

    @Hazard(by=[Sex], over=[AGE, YEAR], beyond="hold", basis="assumed")
    def bereavement(self) -> Steps:
        """Hazard that a partner who is not simulated dies, by the survivor's sex, age and year. It
        comes from the other sex's life table.
        """
        ages, years = np.arange(15, 106, 5.0), np.arange(FIRST_COHORT, LAST_YEAR + 10, 10.0)
        rates = [
            self.mortality.rate.on(ages + 2.5 + shift, years + 5)[other]
            for other, shift in ((Sex.MALE, self.age_gap), (Sex.FEMALE, -self.age_gap))
        ]
        return Steps(rates, ages, years)

    @event
    def unseen_death(self, p: Canadian) -> Wait:
        """A partner who is not simulated dies, which ends the union."""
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
