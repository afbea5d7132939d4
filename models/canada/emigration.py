"""Leaving Canada, and coming back."""

from __future__ import annotations

from eventsim import (
    AGE,
    DURATION,
    YEAR,
    Events,
    Hazard,
    Module,
    Number,
    Parameter,
    Sex,
    Steps,
    Table,
    Wait,
    Year,
    draw,
    event,
    never,
)

from ..common.arrays import times_level
from .lexis import LAST_YEAR
from .states import Canadian, Province, Residence


class Emigration(Module):
    """Emigration and return. A family goes and comes back together."""

    defaults = "data/emigration.yaml"
    rate = Hazard(
        by=[Sex],
        over=[AGE, YEAR],
        before="zero",
        after="hold",
        doc="Emigration of those born in Canada.",
    )
    alignment = Parameter(
        over=[YEAR], minimum=0, beyond="hold", doc="What offsets the mix of provinces."
    )
    province_risk = Parameter(by=[Province], minimum=0, doc="The relative risk in each province.")
    immigrant_risk = Parameter(
        over=[DURATION],
        minimum=0,
        after="hold",
        doc="That of immigrants, by the time since they landed.",
    )
    returning = Number(
        minimum=0, maximum=1, doc="The share of citizens who leave meaning to return."
    )
    return_rate = Hazard(doc="Their hazard of return.")

    @Hazard(by=[Sex], over=[AGE, YEAR], before="zero", after="hold", basis="calibrated")
    def baseline(self) -> Steps:
        """The hazard that the relative risks multiply."""
        return times_level(self.rate, self.alignment)

    @event
    def emigration(self, p: Canadian) -> Wait:
        if p.in_past or not (p.resident and p.heads_household):
            return never()
        risk = self.immigrant_risk[p.time - p.arrives] if p.born_abroad else 1.0
        return self.baseline[p.sex] * self.province_risk[p.province] * risk

    @emigration.happens
    def leave(self, p: Canadian) -> None:
        p.residence = Residence.ABROAD
        p.will_return = draw.chance(self.returning)
        p.bring_family()
        if p.partner is not None:
            p.partner.will_return = p.will_return

    @event
    def homecoming(self, p: Canadian) -> Wait:
        if p.residence == Residence.ABROAD and p.will_return and p.citizen and p.heads_household:
            return self.return_rate
        return never()

    @homecoming.happens
    def come_back(self, p: Canadian) -> None:
        p.residence = Residence.RESIDENT
        if p.born_abroad:
            p.arrives = min(p.arrives, p.time)
        p.bring_family()

    emigrants = Table(
        Year(1921, LAST_YEAR, 10, name="period"),
        emigrants=Events(emigration),
        returns=Events(homecoming),
        doc="Departures from Canada, of temporary residents too, and returns.",
    )
