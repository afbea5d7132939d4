"""Finding a partner: someone of about the right age and education, with a past of their own."""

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
    """Candidates of a like age and aptitude live from birth to the present, until one is free."""

    defaults = "data/matching.yaml"
    births = Needs(Births)
    tries = Integer(minimum=1, doc="Candidates to try before taking the closest.")
    age_gap = Parameter(
        by=[Sex],
        over=[AGE],
        unit="years",
        beyond="hold",
        doc="How much older the partner is, on average.",
    )
    age_spread = Parameter(
        over=[AGE], unit="years", minimum=0, beyond="hold", doc="The standard deviation of that."
    )
    likeness = Number(minimum=-1, maximum=1, doc="The correlation of partners' aptitudes.")
    same_birthplace = Number(
        minimum=0, maximum=1, doc="The share of partners who were born where the other was."
    )
    others_born_abroad = Number(
        minimum=0, maximum=1, doc="Of the rest, the share born abroad and not locally."
    )

    reluctance = Parameter(
        over=[TO_MEETING],
        minimum=0,
        doc="Candidates' relative risk of starting a union, by years after the meeting.",
    )
    fickleness = Parameter(over=[TO_MEETING], minimum=0, doc="Theirs of ending one.")

    def starting(self, p: Relative) -> float:
        """Only candidates who are free at the meeting are kept, and this makes most of them so."""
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
