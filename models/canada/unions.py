"""Union formation: marriages and common-law unions."""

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
    """The partner whose traits set a couple's hazards: the woman, unless she is not simulated."""
    return p if p.sex == Sex.FEMALE or p.partner is None else p.partner


def _is_free_to_marry(p: Relative | None) -> bool:
    return p is None or p.legal != Legal.SEPARATED


def _is_woman(p: Person) -> bool:
    return p.sex == Sex.FEMALE


class Unions(Module):
    """Union formation. From age 15, marriage and common-law union are competing risks, and a
    common-law couple may go on to marry.
    """

    defaults = "data/unions.yaml"
    families = Needs(Families)
    matching = Needs(Matching)
    first_marriage_rate = Hazard(
        by=[Sex],
        over=[AGE, YEAR],
        beyond=_BEYOND,
        doc="Hazard of a first marriage for someone who is not in a union, by sex, age and year.",
    )
    remarriage_rate = Hazard(
        by=[Sex],
        over=[AGE, YEAR],
        beyond=_BEYOND,
        doc="Hazard of remarriage for a divorced or widowed person who is not in a union, by sex, "
        "age and year.",
    )
    wedding_rate = Hazard(
        over=[DURATION],
        after="hold",
        doc="Hazard that a common-law couple marries, by years since the union began.",
    )
    marriage_level = Parameter(
        over=[YEAR],
        minimum=0,
        beyond="hold",
        unit="ratio",
        doc="Alignment factor on the hazards of first marriage, remarriage and marrying a "
        "common-law partner, by year.",
    )
    cohabitation_rate = Hazard(
        by=[Sex],
        over=[AGE, YEAR],
        before="zero",
        after=_BEYOND,
        doc="Hazard of starting a common-law union, by sex, age and year.",
    )
    cohabitation_level = Parameter(
        over=[YEAR],
        minimum=1e-9,
        beyond="hold",
        unit="ratio",
        doc="Alignment factor on the hazard of starting a common-law union, by period. It is "
        "interpolated between the periods' midpoints.",
    )
    student_risk = Number(
        minimum=0,
        unit="ratio",
        doc="Relative risk, for full-time students, of a first marriage, a common-law union or "
        "marrying a common-law partner.",
    )
    education_risk = Parameter(
        by=[Education],
        minimum=0,
        unit="ratio",
        doc="Relative risk of a first marriage, a common-law union or marrying a common-law "
        "partner, by level of education.",
    )
    pregnancy_risk = Parameter(
        over=[COHORT],
        minimum=0,
        unit="ratio",
        doc="Relative risk, for a pregnant woman, of a first marriage, a common-law union or "
        "marrying a common-law partner, by her year of birth.",
    )
    marriage_risk = Parameter(
        by=[Birthplace],
        over=[COHORT],
        minimum=0,
        unit="ratio",
        doc="Relative risk of a first marriage or of marrying a common-law partner, by birthplace "
        "and year of birth (the woman's, for a couple).",
    )
    cohabitation_risk = Parameter(
        by=[Birthplace],
        minimum=0,
        unit="ratio",
        doc="Relative risk of starting a common-law union, by place of birth.",
    )
    history_risk = Parameter(
        by=[Legal],
        minimum=0,
        unit="ratio",
        doc="Relative risk of remarriage or of starting a common-law union, by legal marital "
        "status.",
    )
    remarriage_risk = Parameter(
        by=[Province], minimum=0, unit="ratio", doc="Relative risk of remarriage, by province."
    )
    later_union_risk = Number(
        minimum=0,
        unit="ratio",
        doc="Relative risk that a common-law couple marries, if the union is not the woman's "
        "first.",
    )
    wedding_age_risk = Parameter(
        over=[AGE],
        minimum=0,
        unit="ratio",
        doc="Relative risk that a common-law couple marries, by the woman's age when the union "
        "began.",
    )

    @Hazard(by=[Sex], over=[AGE, YEAR], beyond=_BEYOND, basis="calibrated")
    def first_marriages(self) -> Steps:
        """Baseline hazard of a first marriage, by sex, age and year: `unions.first_marriage_rate`
        times `unions.marriage_level`.
        """
        return times_level(self.first_marriage_rate, self.marriage_level)

    @Hazard(by=[Sex], over=[AGE, YEAR], beyond=_BEYOND, basis="calibrated")
    def remarriages(self) -> Steps:
        """Baseline hazard of remarriage, by sex, age and year: `unions.remarriage_rate` times
        `unions.marriage_level`.
        """
        return times_level(self.remarriage_rate, self.marriage_level)

    @Hazard(by=[Sex], over=[AGE, YEAR], before="zero", after=_BEYOND, basis="calibrated")
    def cohabitations(self) -> Steps:
        """Baseline hazard of starting a common-law union, by sex, age and year:
        `unions.cohabitation_rate` times `unions.cohabitation_level`.
        """
        level, years = self.cohabitation_level, self.cohabitation_rate.edges[-1]
        logs = interpolated(np.log(level.values), middles(level.edges[0]), middles(years))
        return Steps(self.cohabitation_rate.values * np.exp(logs), *self.cohabitation_rate.edges)

    @Hazard(over=[DURATION, YEAR], beyond="hold", basis="calibrated")
    def weddings(self) -> Steps:
        """Baseline hazard that a common-law couple marries, by years in the union and calendar
        year: `unions.wedding_rate` times `unions.marriage_level`.
        """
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
        """Someone who is not in a union marries a new partner, for the first time or again."""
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
        """Someone who is not in a union starts living common-law with a new partner."""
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
        """A common-law couple marries."""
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
        """End the person's union. The caller sets both partners' legal marital status."""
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
        doc="Number of residents of all ages on 1 July, by year, sex and marital status.",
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
        doc="Resident women's marriages, as a number and per 1,000 residents, their mean age at "
        "first marriage, and their number of new common-law unions, by year.",
    )

    @derived_table
    def couples(self, tables: Tables) -> Frame:
        """Share of resident couples who live common-law on 1 July, by year."""
        people = tables["marital_status"]["people"].xs("all", level="sex").unstack()
        return (people["common_law"] / (people["common_law"] + people["married"])).to_frame(
            "common_law"
        )
