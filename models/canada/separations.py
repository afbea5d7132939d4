"""Union dissolution: common-law break-ups, separations and divorces."""

from __future__ import annotations

import math

from eventsim import (
    AGE,
    DURATION,
    YEAR,
    Axis,
    By,
    Categories,
    Events,
    Hazard,
    Module,
    Needs,
    Number,
    Parameter,
    Sex,
    Shares,
    Steps,
    Table,
    Wait,
    at,
    draw,
    event,
    never,
)

from .families import Families
from .matching import Matching
from .states import (
    CHILD_AGE,
    COHORT,
    Birthplace,
    Canadian,
    Education,
    Legal,
    Relative,
    speaks_for_couple,
)
from .unions import Unions, woman_of_couple

WAIT = Axis("wait")


class Children(Categories):
    NONE, AT_HOME = range(2)


def _wedding_year(p: Relative) -> int:
    """The wedding year of the marriage that is about to begin or to end."""
    return math.floor(p.married_on if p.legal in (Legal.MARRIED, Legal.SEPARATED) else p.time)


class Separations(Module):
    """Union dissolution: the break-up of common-law unions, the separation and divorce of married
    couples, and which parent keeps the children.
    """

    defaults = "data/separations.yaml"
    unions = Needs(Unions)
    matching = Needs(Matching)
    families = Needs(Families)
    break_up_rate = Hazard(
        over=[DURATION],
        after="hold",
        doc="Hazard that a common-law union breaks up, by years since it began.",
    )
    later_union_risk = Number(
        minimum=0,
        unit="ratio",
        doc="Relative risk that a common-law union breaks up, if it is not the woman's first "
        "union.",
    )
    pregnancy_risk = Number(
        minimum=0,
        unit="ratio",
        doc="Relative risk that a common-law union breaks up during a pregnancy.",
    )
    birthplace_risk = Parameter(
        by=[Birthplace],
        minimum=0,
        unit="ratio",
        doc="Relative risk that a common-law union breaks up, by the woman's place of birth.",
    )
    separation_rate = Hazard(
        by=[Children],
        over=[DURATION],
        after="hold",
        doc="Hazard that a married couple separates, by whether children are at home and by years "
        "of marriage.",
    )
    separation_level = Number(
        minimum=0,
        unit="ratio",
        doc="Alignment factor on the hazard that a married couple separates.",
    )
    law_risk = Parameter(
        over=[YEAR],
        minimum=0,
        unit="ratio",
        doc="Relative risk that a married couple separates, by year, to reflect the divorce law "
        "in force.",
    )
    cohabited_risk = Number(
        minimum=0,
        unit="ratio",
        doc="Relative risk that a married couple separates, if they lived common-law first.",
    )
    young_child_risk = Parameter(
        over=[CHILD_AGE],
        minimum=0,
        unit="ratio",
        doc="Relative risk that a married couple with children at home separates, by the youngest "
        "child's age.",
    )
    education_risk = Parameter(
        by=[Education],
        minimum=0,
        unit="ratio",
        doc="Relative risk that a married couple separates, by the wife's level of education.",
    )
    age_risk = Parameter(
        over=[AGE],
        minimum=0,
        unit="ratio",
        doc="Relative risk of a separation or a common-law break-up, by the woman's age when the "
        "marriage or common-law union began.",
    )
    cohort_risk = Parameter(
        over=[COHORT],
        minimum=0,
        unit="ratio",
        doc="Relative risk of a separation or a common-law break-up, by the woman's year of birth.",
    )
    divorcing = Parameter(
        over=[YEAR],
        minimum=0,
        maximum=1,
        unit="share",
        doc="Share of marital separations that lead to divorce, by year of separation.",
    )
    divorce_wait = Shares(
        WAIT,
        over=[YEAR],
        unit="relative weight",
        doc="Distribution of the years from separation to divorce, by year of separation.",
    )
    with_father = Number(
        minimum=0,
        maximum=1,
        unit="share",
        doc="Share of separations and break-ups in which the couple's children stay with the "
        "father.",
    )

    @Hazard(by=[Children], over=[DURATION, YEAR], beyond="hold", basis="calibrated")
    def separations(self) -> Steps:
        """Baseline hazard that a married couple separates, by children at home, years of marriage
        and calendar year: `separations.separation_rate` times its alignment and divorce-law
        factors.
        """
        rates = (
            self.separation_level * self.separation_rate.values[..., None] * self.law_risk.values
        )
        return Steps(rates, *self.separation_rate.edges, *self.law_risk.edges)

    def _fragility(self, p: Canadian, began: float) -> float:
        return self.age_risk[began - p.born] * self.cohort_risk[p.born] * self.matching.ending(p)

    @event
    def break_up(self, p: Canadian) -> Wait:
        """A common-law union breaks up."""
        if not (p.cohabiting and speaks_for_couple(p)):
            return never()
        woman = woman_of_couple(p)
        risk = self._fragility(woman, p.union_began) * self.birthplace_risk[woman.birthplace]
        risk *= self.later_union_risk if woman.unions > 1 else 1.0
        risk *= self.pregnancy_risk if woman.pregnant else 1.0
        return self.break_up_rate[p.time - p.union_began] * risk

    @event
    def separation(self, p: Canadian) -> Wait:
        """A married couple separates, and the date of any divorce is drawn."""
        if not (p.legal == Legal.MARRIED and speaks_for_couple(p)):
            return never()
        woman = woman_of_couple(p)
        risk = self._fragility(woman, p.married_on) * self.education_risk[woman.education]
        risk *= self.cohabited_risk if p.cohabited_first else 1.0
        if not woman.has_dependants:
            return self.separations[Children.NONE, p.time - p.married_on] * risk
        risk *= self.young_child_risk[p.time - woman.last_birth]
        return self.separations[Children.AT_HOME, p.time - p.married_on] * risk

    @separation.happens
    def separate(self, p: Canadian) -> None:
        divorces = draw.chance(self.divorcing[p.time])
        due = p.time + self.divorce_wait.draw(p.time) if divorces else math.inf
        for each in (p, p.partner):
            if each is not None:
                each.legal, each.divorce_due = Legal.SEPARATED, due
        self.split(p)

    @break_up.happens
    def split(self, p: Canadian) -> None:
        woman = woman_of_couple(p)
        man = woman.partner
        if man is not None and draw.chance(self.with_father):
            for child in woman.dependants:
                if child.father is man:
                    self.families.take_in(child, man)
        self.unions.end(p)

    @event
    def divorce(self, p: Relative) -> Wait:
        """A separated person's divorce takes effect, on the date drawn at separation."""
        return at(p.divorce_due) if p.legal == Legal.SEPARATED else never()

    @divorce.happens
    def dissolve(self, p: Relative) -> None:
        p.legal = Legal.DIVORCED

    divorces = Table(
        By(_wedding_year, [1900, 1940, 1970, 2000, 2030], name="wedding_year", bounded=True),
        where=lambda p: p.sex == Sex.FEMALE,
        marriages=Events(Unions.marriage, Unions.wedding),
        separated=Events(separation) / Events(Unions.marriage, Unions.wedding),
        divorced=Events(divorce) / Events(Unions.marriage, Unions.wedding),
        doc="Number of women's marriages, in Canada or abroad, and the shares that end in "
        "separation and in divorce, by period of the wedding.",
    )
