"""Marriages and common-law unions: how they begin."""

from __future__ import annotations

import math
from typing import Literal

import numpy as np

from eventsim import (
    AGE,
    DURATION,
    YEAR,
    Axis,
    By,
    Events,
    Exposure,
    Hazard,
    Headcount,
    Mean,
    Module,
    Needs,
    Number,
    Parameter,
    Person,
    Sex,
    Steps,
    Table,
    Wait,
    Year,
    derived_table,
    event,
    never,
)
from eventsim.typing import Frame, Tables

from ..common.arrays import interpolated, middles, times_level
from ..common.dates import JULY
from .families import Families
from .lexis import FIRST_FULL_YEAR, LAST_YEAR
from .matching import Matching
from .states import (
    COHORT,
    Birthplace,
    Canadian,
    Education,
    Legal,
    Province,
    Relative,
    Resident,
    speaks_for_couple,
)

YOUNGEST = 15
_BEYOND: dict[Axis, Literal["zero", "hold"]] = {AGE: "zero", YEAR: "hold"}


def woman_of_couple(p: Canadian) -> Canadian:
    """Their hazards are hers, unless she is not simulated."""
    return p if p.sex == Sex.FEMALE or p.partner is None else p.partner


def _is_free_to_marry(p: Relative | None) -> bool:
    return p is None or p.legal != Legal.SEPARATED


def _is_woman(p: Person) -> bool:
    return p.sex == Sex.FEMALE


class Unions(Module):
    """From 15, marriage and common-law union compete. A common-law couple may go on to marry."""

    defaults = "data/unions.yaml"
    families = Needs(Families)
    matching = Needs(Matching)
    first_marriage_rate = Hazard(
        by=[Sex],
        over=[AGE, YEAR],
        beyond=_BEYOND,
        doc="First marriage outside a union. Its timing follows the cohort.",
    )
    remarriage_rate = Hazard(
        by=[Sex], over=[AGE, YEAR], beyond=_BEYOND, doc="Marrying again, outside a union."
    )
    wedding_rate = Hazard(over=[DURATION], after="hold", doc="Marrying one's common-law partner.")
    marriage_level = Parameter(over=[YEAR], minimum=0, beyond="hold", doc="A factor on all three.")
    cohabitation_rate = Hazard(
        by=[Sex], over=[AGE, YEAR], before="zero", after=_BEYOND, doc="Starting a common-law union."
    )
    cohabitation_level = Parameter(
        over=[YEAR], minimum=1e-9, beyond="hold", doc="A factor on it, joined up smoothly."
    )
    student_risk = Number(minimum=0, doc="The relative risk of a union for full-time students.")
    education_risk = Parameter(by=[Education], minimum=0, doc="That by education.")
    pregnancy_risk = Parameter(
        over=[COHORT], minimum=0, doc="That for a pregnant woman, by year of birth."
    )
    marriage_risk = Parameter(
        by=[Birthplace],
        over=[COHORT],
        minimum=0,
        doc="That of a first marriage or a wedding, by place and year of birth.",
    )
    cohabitation_risk = Parameter(
        by=[Birthplace], minimum=0, doc="That of a common-law union, by place of birth."
    )
    history_risk = Parameter(
        by=[Legal], minimum=0, doc="That of remarriage or a common-law union, by legal status."
    )
    remarriage_risk = Parameter(by=[Province], minimum=0, doc="That of remarriage, by province.")
    later_union_risk = Number(minimum=0, doc="That of a wedding, in a union that is not the first.")
    wedding_age_risk = Parameter(
        over=[AGE], minimum=0, doc="That of a wedding, by age when the union began."
    )

    @Hazard(by=[Sex], over=[AGE, YEAR], beyond=_BEYOND, basis="calibrated")
    def first_marriages(self) -> Steps:
        """`first_marriage_rate` at its level."""
        return times_level(self.first_marriage_rate, self.marriage_level)

    @Hazard(by=[Sex], over=[AGE, YEAR], beyond=_BEYOND, basis="calibrated")
    def remarriages(self) -> Steps:
        """`remarriage_rate` at its level."""
        return times_level(self.remarriage_rate, self.marriage_level)

    @Hazard(by=[Sex], over=[AGE, YEAR], before="zero", after=_BEYOND, basis="calibrated")
    def cohabitations(self) -> Steps:
        """`cohabitation_rate` at its level."""
        level, years = self.cohabitation_level, self.cohabitation_rate.edges[-1]
        logs = interpolated(np.log(level.values), middles(level.edges[0]), middles(years))
        return Steps(self.cohabitation_rate.values * np.exp(logs), *self.cohabitation_rate.edges)

    @Hazard(over=[DURATION, YEAR], beyond="hold", basis="calibrated")
    def weddings(self) -> Steps:
        """`wedding_rate` at its level."""
        level = self.marriage_level
        return Steps(
            self.wedding_rate.values[:, None] * level.values, *self.wedding_rate.edges, *level.edges
        )

    def _readiness(self, p: Canadian) -> float:
        risk = self.education_risk[p.education] * (self.student_risk if p.student else 1.0)
        risk *= self.pregnancy_risk[p.born] if p.pregnant else 1.0
        return risk * self.matching.starting(p)

    @event
    def marriage(self, p: Canadian) -> Wait:
        if p.in_couple or p.age < YOUNGEST or not _is_free_to_marry(p):
            return never()
        if p.legal == Legal.NEVER_MARRIED:
            risk = self.marriage_risk[p.birthplace, p.born] * self._readiness(p)
            return self.first_marriages[p.sex] * risk
        risk = self.history_risk[p.legal] * self.remarriage_risk[p.province]
        return self.remarriages[p.sex] * risk * self.matching.starting(p)

    @marriage.happens
    def marry(self, p: Canadian) -> None:
        if self.families.simulates_partner_of(p):
            matching = self.matching
            p.partner = p.recruit(matching.prepare, matching.distance_to_marry, matching.tries)
        self._unite(p, False)
        self.wed(p)

    @event
    def cohabitation(self, p: Canadian) -> Wait:
        if p.in_couple or p.age < YOUNGEST:
            return never()
        risk = self.cohabitation_risk[p.birthplace] * self.history_risk[p.legal]
        return self.cohabitations[p.sex] * risk * self._readiness(p)

    @cohabitation.happens
    def move_in(self, p: Canadian) -> None:
        if self.families.simulates_partner_of(p):
            matching = self.matching
            p.partner = p.recruit(matching.prepare, matching.distance, matching.tries)
        self._unite(p, True)

    def _unite(self, p: Canadian, cohabiting: bool) -> None:
        for each in (p, p.partner):
            if each is not None:
                # The closest candidate may have been in another union, which is taken as dissolved.
                if each.legal == Legal.MARRIED:
                    each.legal = Legal.DIVORCED
                each.cohabiting, each.union_began = cohabiting, p.time
                each.unions += 1
        if p.partner is not None:
            p.partner.settle_beside(p)

    @event
    def wedding(self, p: Canadian) -> Wait:
        if not (p.cohabiting and speaks_for_couple(p)):
            return never()
        if not (_is_free_to_marry(p) and _is_free_to_marry(p.partner)):
            return never()
        woman = woman_of_couple(p)
        risk = self.marriage_risk[woman.birthplace, woman.born] * self._readiness(woman)
        risk *= self.wedding_age_risk[p.union_began - woman.born]
        risk *= self.later_union_risk if woman.unions > 1 else 1.0
        return self.weddings[p.time - p.union_began] * risk

    @wedding.happens
    def wed(self, p: Canadian) -> None:
        for each in (p, p.partner):
            if each is not None:
                each.legal, each.married_on, each.divorce_due = Legal.MARRIED, p.time, math.inf
                each.cohabited_first, each.cohabiting = each.cohabiting, False

    def end(self, p: Canadian) -> None:
        """They are a couple no longer. Their legal status is the caller's to set."""
        other = p.partner
        if other is not None:
            other.cohabiting, other.former_partner, p.former_partner = False, p, other
        p.cohabiting, p.partner = False, None

    marital_status = Table(
        Year(FIRST_FULL_YEAR, LAST_YEAR),
        By(Person.sex, margin=True),
        By(Relative.marital_status, margin=True),
        where=Resident.resident,
        people=Headcount(yearly=JULY),
        doc="Residents of all ages on 1 July, by marital status.",
    )
    marriages = Table(
        Year(1960, LAST_YEAR),
        where=Resident.resident,
        marriages=Events(marriage, wedding, where=_is_woman),
        per_1000=1000 * Events(marriage, wedding, where=_is_woman) / Exposure(),
        age_at_first=Mean(
            Events(
                marriage,
                wedding,
                value=Person.age,
                where=lambda p: _is_woman(p) and p.legal == Legal.NEVER_MARRIED,
            )
        ),
        common_law_unions=Events(cohabitation, where=_is_woman),
        doc="Resident women's marriages, their mean age at a first one, and new common-law unions.",
    )

    @derived_table
    def couples(self, tables: Tables) -> Frame:
        """The share of couples that are common-law."""
        people = tables["marital_status"]["people"].xs("all", level="sex").unstack()
        return (people["common_law"] / (people["common_law"] + people["married"])).to_frame(
            "common_law"
        )
