"""Finding a partner of about the right age and education, with a simulated past of their own."""

from __future__ import annotations

import math

from eventsim import AGE, Axis, Integer, Module, Needs, Number, Parameter, Sex, draw

from .births import Births
from .lexis import FIRST_COHORT
from .states import Canadian, Legal, Relative, Residence
from .traits import correlated

YOUNGEST, ADULT, OLDEST = 15.5, 18, 95
TO_MEETING = Axis("time")


class Matching(Module):
    """Finds a partner for each new union. Candidates of similar age and aptitude are simulated from
    birth to the present, until one is free to start a union.
    """

    defaults = "data/matching.yaml"
    births = Needs(Births)
    tries = Integer(
        minimum=1,
        unit="candidates",
        doc="Greatest number of candidate partners to simulate for a union. If none is free, the "
        "closest match is taken.",
    )
    age_gap = Parameter(
        by=[Sex],
        over=[AGE],
        unit="years",
        beyond="hold",
        doc="Mean of a new partner's age less the person's own, by the person's sex and age.",
    )
    age_spread = Parameter(
        over=[AGE],
        unit="years",
        minimum=0,
        beyond="hold",
        doc="Standard deviation of the age gap between new partners, by the person's age.",
    )
    likeness = Number(
        minimum=-1,
        maximum=1,
        unit="correlation",
        doc="Correlation between partners' aptitudes for schooling.",
    )
    same_birthplace = Number(
        minimum=0,
        maximum=1,
        unit="share",
        doc="Share of new partners who are given the person's own origin: the same province of "
        "birth, or birth abroad.",
    )
    others_born_abroad = Number(
        minimum=0,
        maximum=1,
        unit="share",
        doc="Share born abroad among new partners who are not given the person's own origin. The "
        "rest are born in the province where the person lives.",
    )

    reluctance = Parameter(
        over=[TO_MEETING],
        minimum=0,
        unit="ratio",
        doc="Relative risk of starting a union in a candidate partner's simulated past, by years "
        "from the meeting (negative before it). Low values leave more candidates free.",
    )
    fickleness = Parameter(
        over=[TO_MEETING],
        minimum=0,
        unit="ratio",
        doc="Relative risk that a union ends in a candidate partner's simulated past, by years "
        "from the meeting (negative before it). High values leave more candidates free.",
    )

    def starting(self, p: Relative) -> float:
        """The factor on a candidate partner's hazards of starting a union before the meeting."""
        return self.reluctance[p.time - p.meeting] if p.in_past else 1.0

    def ending(self, p: Relative) -> float:
        return self.fickleness[p.time - p.meeting] if p.in_past else 1.0

    def prepare(self, p: Canadian, candidate: Canadian) -> None:
        candidate.sex = Sex.MALE if p.sex == Sex.FEMALE else Sex.FEMALE
        age = p.age + draw.normal(self.age_gap[p.sex, p.age], self.age_spread[p.age])
        youngest = min(max(p.age - 3, YOUNGEST), ADULT)
        age = min(youngest + abs(age - youngest), OLDEST)
        # The life tables begin with the first cohort, and so must everyone.
        candidate.begin(born=max(p.time - age, min(p.born, FIRST_COHORT)))
        candidate.aptitude = correlated(p.aptitude, self.likeness)
        candidate.generation, candidate.meeting = p.generation, p.time
        alike = p.residence == Residence.FUTURE_IMMIGRANT or draw.chance(self.same_birthplace)
        if alike and p.born_abroad and candidate.born < p.arrives < math.inf:
            self.births.make_immigrant(candidate, p.arrives, p.province)
        elif (alike and p.born_abroad) or (not alike and draw.chance(self.others_born_abroad)):
            self.births.make_immigrant(candidate, draw.uniform(candidate.born, p.time), p.province)
        else:
            candidate.birth_province = p.birth_province if alike else p.province
            candidate.province = candidate.birth_province

    def distance(self, p: Canadian, candidate: Canadian) -> float:
        return 2.0 * candidate.in_couple

    def distance_to_marry(self, p: Canadian, candidate: Canadian) -> float:
        return self.distance(p, candidate) + (candidate.legal == Legal.SEPARATED)
