"""Emigration from Canada, and the return of emigrants."""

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
    """Emigration from Canada, and the return of some citizens. A family moves together."""

    defaults = "data/emigration.yaml"
    rate = Hazard(
        by=[Sex],
        over=[AGE, YEAR],
        before="zero",
        after="hold",
        doc="Hazard of emigration for people born in Canada, by sex, age and year.",
    )
    alignment = Parameter(
        over=[YEAR],
        minimum=0,
        beyond="hold",
        unit="ratio",
        doc="Alignment factor on the hazard of emigration, by year. It offsets the relative risks "
        "by province, so that total emigration meets its target.",
    )
    province_risk = Parameter(
        by=[Province],
        minimum=0,
        unit="ratio",
        doc="Relative risk of emigration, by province of residence.",
    )
    immigrant_risk = Parameter(
        over=[DURATION],
        minimum=0,
        after="hold",
        unit="ratio",
        doc="Relative risk of emigration for immigrants, compared with people born in Canada, by "
        "years since landing.",
    )
    returning = Number(
        minimum=0,
        maximum=1,
        unit="share",
        doc="Share of emigrants who leave meaning to return to Canada. Only citizens do return.",
    )
    return_rate = Hazard(
        doc="Hazard of returning to Canada, for emigrant citizens who mean to return."
    )

    @Hazard(by=[Sex], over=[AGE, YEAR], before="zero", after="hold", basis="calibrated")
    def baseline(self) -> Steps:
        """Baseline hazard of emigration, by sex, age and year: `emigration.rate` times
        `emigration.alignment`. Relative risks multiply it.
        """
        return times_level(self.rate, self.alignment)

    @event
    def emigration(self, p: Canadian) -> Wait:
        """A resident leaves Canada, with any partner and dependent children."""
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
        """An emigrant citizen returns to Canada, with any partner and dependent children."""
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
        doc="Number of departures from Canada, those of temporary residents included, and number "
        "of returns, by decade.",
    )
