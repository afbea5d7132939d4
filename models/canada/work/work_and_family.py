"""The effects of employment on unions and fertility."""

from __future__ import annotations

from eventsim import Categories, Module, Parameter, Sex, multiplies

from ..fertility import Fertility
from ..separations import Separations
from ..unions import Unions
from .states import Stage, Worker


class Standing(Categories):
    """Career status. Students, the retired and people abroad are not in a career."""

    NOT_IN_CAREER, NEVER_EMPLOYED, NOT_EMPLOYED, EMPLOYED = range(4)


def _standing(p: Worker) -> Standing:
    # A child's work would otherwise move the day that they leave the dominant person's home.
    if p.stage != Stage.CAREER or (p.generation > 0 and p.at_home):
        return Standing.NOT_IN_CAREER
    if p.employed:
        return Standing.EMPLOYED
    return Standing.NOT_EMPLOYED if p.had_career_job else Standing.NEVER_EMPLOYED


class WorkAndFamily(Module):
    """The effects of employment on forming unions, ending them and conceiving. A couple's relative
    risk of marrying or parting is the product of both partners'.
    """

    defaults = "../data/work_and_family.yaml"
    union_risk = Parameter(
        by=[Sex, Standing],
        minimum=0,
        unit="ratio",
        doc="Relative risk of marrying or starting a common-law union, by sex and career status "
        "(not in a career, never employed, not employed, or employed).",
    )
    parting_risk = Parameter(
        by=[Sex, Standing],
        minimum=0,
        unit="ratio",
        doc="Relative risk of a separation or a common-law break-up, by each partner's sex and "
        "career status (not in a career, never employed, not employed, or employed).",
    )
    conception_risk = Parameter(
        by=[Standing],
        minimum=0,
        unit="ratio",
        doc="Relative risk of conceiving, by the woman's career status (not in a career, never "
        "employed, not employed, or employed).",
    )

    @multiplies(Unions.marriage)
    @multiplies(Unions.cohabitation)
    @multiplies(Unions.wedding)
    def prospects(self, p: Worker) -> float:
        risk, other = self.union_risk[p.sex, _standing(p)], p.partner
        return risk if other is None else risk * self.union_risk[other.sex, _standing(other)]

    @multiplies(Separations.break_up)
    @multiplies(Separations.separation)
    def strain(self, p: Worker) -> float:
        risk, other = self.parting_risk[p.sex, _standing(p)], p.partner
        return risk if other is None else risk * self.parting_risk[other.sex, _standing(other)]

    @multiplies(Fertility.conception)
    def postponement(self, p: Worker) -> float:
        return self.conception_risk[_standing(p)]
