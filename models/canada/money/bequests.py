"""Estates and inheritances."""

from __future__ import annotations

from eventsim import (
    AGE,
    DEATH,
    EXIT,
    YEAR,
    Events,
    Hazard,
    Inverse,
    Module,
    Needs,
    Number,
    Parameter,
    Table,
    Wait,
    Year,
    draw,
    event,
    follows,
    never,
)

from ..lexis import LAST_YEAR
from ..states import Relative
from .accounts import Accounts
from .economy import Economy
from .fiscal_year import FiscalStep
from .states import Holder


class Heir(Holder):
    children_borne = Inverse(Relative.mother)
    """The simulated children whose mother this person is."""
    children_fathered = Inverse(Relative.father)
    """The simulated children whose father this person is."""
    inherited: float = 0.0
    """The inheritance received from parents who are not simulated, in current dollars."""
    bequeathed: float = 0.0
    """The estate left at death to anyone but a partner, in current dollars."""


class Bequests(Module):
    """Estates and inheritances. An estate goes to the partner, or else to the children, and people
    may also inherit from parents who are not simulated.
    """

    defaults = "../data/bequests.yaml"
    accounts = Needs(Accounts)
    economy = Needs(Economy)
    inheriting = Hazard(
        over=[AGE],
        beyond="zero",
        doc="Hazard of inheriting from parents who are not simulated, by age. A person inherits "
        "at most once.",
    )
    size = Parameter(
        over=[YEAR],
        minimum=0,
        beyond="hold",
        unit="years of average earnings",
        doc="Median inheritance from parents who are not simulated, by year.",
    )
    spread = Number(
        minimum=0, unit="log scale", doc="Standard deviation of the log of an inheritance."
    )

    @event
    def inheritance(self, p: Heir) -> Wait:
        """A resident inherits from parents who are not simulated, at most once in life."""
        awaits = p.generation == 0 and p.inherited == 0 and p.resident
        return self.inheriting if awaits else never()

    @inheritance.happens
    def inherit(self, p: Heir) -> None:
        median = self.size[p.time] * self.economy.yearly_wage(p.time)
        p.inherited = median * draw.lognormal(0, self.spread)
        p.savings += p.inherited
        p.outside_transfers += p.inherited

    @follows(DEATH, priority=int(FiscalStep.ESTATE))
    def settle_estate(self, p: Heir) -> None:
        if p.partner is not None:
            self._leave_to_partner(p, p.partner)
        else:
            self._leave_to_children(p)
        p.savings = p.rrsp = p.house = p.mortgage = p.second_mortgage = p.student_loan = 0.0

    def _leave_to_partner(self, p: Heir, heir: Heir) -> None:
        p.note_gift(heir, p.wealth)
        heir.savings += p.wealth - p.home_equity
        heir.house += p.house
        heir.mortgage += p.mortgage
        heir.second_mortgage += p.second_mortgage

    def _leave_to_children(self, p: Heir) -> None:
        """Without children, or in debt, the estate leaves the case."""
        estate = p.wealth
        p.bequeathed = max(estate, 0.0)
        heirs = sum(child.alive for child in p.children_borne)
        heirs += sum(child.alive for child in p.children_fathered)
        if heirs == 0 or estate <= 0:
            p.outside_transfers -= estate
            return
        for child in p.children_borne:
            self._give(p, child, estate / heirs)
        for child in p.children_fathered:
            self._give(p, child, estate / heirs)

    def _give(self, p: Heir, child: Heir, amount: float) -> None:
        if child.alive:
            p.note_gift(child, amount)
            child.savings += amount

    def _inherited_constant(self, p: Heir) -> float:
        return p.inherited / self.economy.prices[p.time]

    def _bequeathed_constant(self, p: Heir) -> float:
        return p.bequeathed / self.economy.prices[p.time]

    _received = Events(inheritance, value=_inherited_constant, after=True)
    _left = Events(EXIT, value=_bequeathed_constant, after=True)
    estates = Table(
        Year(1961, LAST_YEAR, 20, name="period"),
        where=Heir.resident,
        left=Events(EXIT, value=Heir.bequeathed, after=True),
        left_constant=_left,
        received=Events(inheritance, value=Heir.inherited, after=True),
        received_constant=_received,
        balance=_received / _left,
        doc="Total estates that residents leave to anyone but a partner, and total inheritances "
        "from parents who are not simulated, by 20-year period, in current dollars and dollars of "
        "2020. `balance` is the ratio of inheritances to estates.",
    )
