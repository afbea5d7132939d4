"""Fertility: deciding on a child, conceiving, and giving birth."""

from __future__ import annotations

import math

import numpy as np

from eventsim import (
    AGE,
    YEAR,
    Axis,
    Hazard,
    Module,
    Needs,
    Number,
    Parameter,
    Sex,
    Steps,
    Wait,
    at,
    draw,
    event,
    never,
    starts,
)

from ..common.arrays import interpolated, merged, middles
from ..common.odds import with_odds
from .families import Families
from .states import (
    COHORT,
    Birthplace,
    Canadian,
    Childbearing,
    Education,
    Legal,
    MaritalStatus,
    Relative,
    Residence,
)

PARITY = Axis("parity")
YOUNGEST, OLDEST = 15, 50
GESTATION, RECOVERY = 9 / 12, 3 / 12


class Fertility(Module):
    """Childbearing. At each parity a woman decides whether she wants another child and, if so,
    waits to conceive; the birth follows nine months later.
    """

    defaults = "data/fertility.yaml"
    families = Needs(Families)
    wanting = Parameter(
        over=[PARITY, COHORT],
        minimum=0,
        maximum=1,
        beyond="hold",
        unit="probability",
        doc="Probability that a woman wants a first or further child, by parity (children so far) "
        "and her year of birth.",
    )
    first_child_odds = Parameter(
        over=[COHORT],
        minimum=0,
        beyond="hold",
        unit="odds ratio",
        doc="Alignment factor on the odds that a woman wants a first child, by her year of birth.",
    )
    desire = Number(
        minimum=0,
        unit="odds ratio",
        doc="Factor on the odds that a woman wants a first or further child, at every parity.",
    )
    birthplace_odds = Parameter(
        by=[Birthplace],
        over=[COHORT],
        minimum=0,
        unit="odds ratio",
        doc="Factor on the odds that a woman wants a first or further child, by her birthplace "
        "and year of birth.",
    )
    education_odds = Parameter(
        by=[Education],
        minimum=0,
        unit="odds ratio",
        doc="Factor on the odds that a mother wants another child, by her level of education.",
    )
    marriage_age_odds = Parameter(
        over=[AGE],
        minimum=0,
        unit="odds ratio",
        doc="Factor on the odds that a married mother wants another child, by her age at marriage.",
    )
    rate = Hazard(
        over=[AGE, YEAR],
        beyond={AGE: "zero", YEAR: "hold"},
        doc="Age-specific fertility rate of all women, by age and year. A change to it acts only "
        "on the women who want a child.",
    )
    alignment = Parameter(
        over=[AGE, YEAR],
        minimum=1e-3,
        maximum=1e3,
        beyond="hold",
        unit="ratio",
        doc="Alignment factor that turns `fertility.rate` into the baseline hazard of conception "
        "for a woman who wants a child, by age and year. It is interpolated between the bands' "
        "midpoints.",
    )
    marital_risk = Parameter(
        by=[MaritalStatus],
        over=[COHORT],
        minimum=0,
        unit="ratio",
        doc="Relative risk of conceiving, by the woman's marital status and year of birth.",
    )
    parity_risk = Parameter(
        over=[PARITY, COHORT],
        minimum=0,
        unit="ratio",
        doc="Relative risk of conceiving, by the woman's parity (children so far) and year of "
        "birth.",
    )
    education_risk = Parameter(
        by=[Education],
        minimum=0,
        unit="ratio",
        doc="Relative risk of conceiving a first child, by the woman's level of education.",
    )
    student_risk = Number(
        minimum=0, unit="ratio", doc="Relative risk of conceiving, for full-time students."
    )
    twins = Number(minimum=0, maximum=1, unit="share", doc="Share of deliveries that are of twins.")
    girls = Number(minimum=0, maximum=1, unit="share", doc="Share of babies who are girls.")
    years_at_home = Number(
        unit="years",
        minimum=0,
        doc="Time for which a child who is not simulated is taken to live with the mother.",
    )

    @Hazard(over=[AGE, YEAR], beyond={AGE: "zero", YEAR: "hold"}, basis="calibrated")
    def conceptions(self) -> Steps:
        """Baseline hazard of conception for a woman who wants a child, by age and year: the aligned
        fertility rate, moved nine months earlier. Relative risks multiply it.
        """
        ages = merged(self.rate.edges[0], [YOUNGEST + GESTATION, OLDEST])
        ages, years = ages[(ages >= YOUNGEST + GESTATION) & (ages <= OLDEST)], self.rate.edges[1]
        factors = np.log(self.alignment.values)
        for axis, edges in enumerate((ages, years)):
            factors = interpolated(
                factors, middles(self.alignment.edges[axis]), middles(edges), axis
            )
        return Steps(
            self.rate.on(ages, years) * np.exp(factors), ages - GESTATION, years - GESTATION
        )

    @starts
    def consider_first(self, p: Canadian) -> None:
        if p.sex == Sex.FEMALE:
            self._decide(p, self.first_child_odds[p.born])

    def _decide(self, p: Canadian, odds: float) -> None:
        odds *= self.desire * self.birthplace_odds[p.birthplace, p.born]
        wants = draw.chance(with_odds(self.wanting[p.parity, p.born], odds))
        p.childbearing = Childbearing.WANTS_CHILD if wants else Childbearing.FINISHED

    @event
    def conception(self, p: Canadian) -> Wait:
        """A woman who wants a child becomes pregnant."""
        if p.childbearing != Childbearing.WANTS_CHILD:
            return never()
        if p.age < YOUNGEST or p.time < p.last_birth + RECOVERY:
            return never()
        risk = self.marital_risk[p.marital_status, p.born] * self.parity_risk[p.parity, p.born]
        risk *= self.education_risk[p.education] if p.parity == 0 else 1.0
        return self.conceptions * risk * (self.student_risk if p.student else 1.0)

    @conception.happens
    def conceive(self, p: Relative) -> None:
        p.childbearing, p.birth_due = Childbearing.PREGNANT, p.time + GESTATION
        p.babies, p.conceived_with = 1 + draw.chance(self.twins), p.partner

    @event
    def birth(self, p: Relative) -> Wait:
        """A woman gives birth, nine months after conceiving, and decides whether she wants another
        child.
        """
        return at(p.birth_due) if p.pregnant else never()

    @birth.happens
    def deliver(self, p: Canadian) -> None:
        father = p.partner if p.conceived_with is None else p.conceived_with
        parent = p if p.kin else father
        if parent is not None and self.families.simulates_children_of(parent):
            for _ in range(p.babies):
                self._bear(p, father, parent.generation + 1)
        else:
            p.unseen_children_until = p.time + self.years_at_home
        p.parity += p.babies
        p.last_birth = p.time
        odds = self.marriage_age_odds[p.married_on - p.born] if p.legal == Legal.MARRIED else 1.0
        self._decide(p, odds * self.education_odds[p.education])

    def _bear(self, p: Canadian, father: Canadian | None, generation: int) -> None:
        child = p.create()
        child.sex = Sex.FEMALE if draw.chance(self.girls) else Sex.MALE
        child.kin, child.generation = True, generation
        child.mother, child.father, child.lives_with = p, father, p
        child.residence, child.province, child.birth_province = p.residence, p.province, p.province
        if not p.resident:
            child.born_abroad = True
            child.citizen = p.citizen or (father is not None and father.citizen)
            child.arrives = p.arrives if p.residence == Residence.FUTURE_IMMIGRANT else math.inf
        if father is not None:
            father.last_birth = p.time
