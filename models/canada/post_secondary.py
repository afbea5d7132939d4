"""Trades, college and university."""

from __future__ import annotations

import math

import numpy as np

from eventsim import (
    YEAR,
    Age,
    Axis,
    Categories,
    Headcount,
    Mean,
    Module,
    Needs,
    Number,
    Parameter,
    Sex,
    Shares,
    Steps,
    Table,
    Wait,
    Year,
    at,
    draw,
    event,
    follows,
    never,
)

from ..common.odds import with_odds
from .lexis import LAST_YEAR
from .schooling import SEPTEMBER, Schooling, next_time
from .states import (
    COHORT,
    Canadian,
    Credential,
    Education,
    Intention,
    Programme,
    Province,
    Student,
    Study,
)

PATHWAY, FIELD, GAP = Axis("pathway"), Axis("field"), Axis("gap")
SUMMER = 4 / 12


class Aim(Categories):
    """The highest credential on a pathway."""

    NONE, COLLEGE, UNIVERSITY = range(3)


class PostSecondary(Module):
    """A lifetime pathway, drawn on finishing school, and then each of its programmes in turn."""

    defaults = "data/post_secondary.yaml"
    schooling = Needs(Schooling)
    pathways = Parameter(
        by=[Programme],
        over=[PATHWAY],
        minimum=0,
        maximum=2,
        doc="For each pathway, 1 for a programme that is dropped and 2 for one that is completed.",
    )
    pathway_weights = Parameter(
        by=[Sex],
        over=[PATHWAY],
        minimum=0,
        doc="How common each is among those with its highest credential.",
    )
    credential_odds = Parameter(
        by=[Sex],
        over=[COHORT],
        minimum=0,
        beyond="hold",
        doc="The odds of a pathway with a credential, at average aptitude.",
    )
    degree_odds = Parameter(
        over=[COHORT], minimum=0, beyond="hold", doc="Among those, the odds of one with a degree."
    )
    mens_degree_odds = Parameter(
        over=[COHORT], minimum=0, beyond="hold", doc="A factor on that for men."
    )
    aptitude_effect = Number(doc="The rise in the log of both odds, for each unit of aptitude.")
    order = Parameter(
        by=[Programme],
        minimum=1e-9,
        doc="Weights for which programme comes next. Degrees go in order.",
    )
    gap = Shares(GAP, by=[Programme], doc="Whole years waited before a programme.")
    length = Parameter(
        by=[Programme], unit="years", minimum=1, doc="A programme's length at full time."
    )
    fields = Shares(FIELD, by=[Sex, Programme], doc="Fields of study, by number.")
    apprentices = Number(
        minimum=0, maximum=1, doc="The share of trades that are learnt as an apprentice."
    )
    pattern = Shares(Study, by=[Study], doc="Next year's attendance, given this year's.")
    part_time_pace = Number(
        minimum=0.1, maximum=1, doc="The share of a full year that a part-time one counts for."
    )
    studying_away = Parameter(
        by=[Province],
        minimum=0,
        maximum=1,
        doc="The share who go to university in another province.",
    )
    hosts = Parameter(by=[Province], minimum=0, doc="Weights for the provinces that they go to.")
    fees = Parameter(
        by=[Programme], unit="dollars of 2020 a year", minimum=0, doc="Full-time tuition."
    )
    province_fees = Parameter(by=[Province], minimum=0, doc="A factor on it by province of study.")
    field_fees = Parameter(over=[FIELD], minimum=0, doc="One by field.")
    fee_index = Parameter(over=[YEAR], minimum=0, beyond="hold", doc="One by year, in real terms.")

    @Shares(PATHWAY, by=[Aim, Sex], basis="assumed")
    def pathway(self) -> Steps:
        """The pathways that lead to each highest credential."""
        completes = self.pathways.values == Intention.COMPLETE
        aims = np.where(
            completes[Programme.BACHELOR :].any(axis=0), Aim.UNIVERSITY, completes.any(axis=0)
        )
        leads_there = np.equal.outer(np.arange(len(Aim)), aims)
        return Steps(
            leads_there[:, None] * self.pathway_weights.on(*self.pathways.edges),
            *self.pathways.edges,
        )

    @Shares(Province, by=[Province], basis="assumed")
    def university_province(self) -> np.typing.NDArray[np.float64]:
        """Where each province's people go to university."""
        staying, away = np.eye(len(Province)), self.studying_away.values[:, None]
        hosts = self.hosts.values * (1 - staying)
        return np.asarray(staying * (1 - away) + away * hosts / hosts.sum(axis=1, keepdims=True))

    @follows(Schooling.graduation)
    def choose_pathway(self, p: Student) -> None:
        bent, aim = math.exp(self.aptitude_effect * p.aptitude), Aim.NONE
        if draw.chance(with_odds(0.5, bent * self.credential_odds[p.sex, p.born])):
            bent *= self.mens_degree_odds[p.born] if p.sex == Sex.MALE else 1.0
            degree = draw.chance(with_odds(0.5, bent * self.degree_odds[p.born]))
            aim = Aim.UNIVERSITY if degree else Aim.COLLEGE
        p.pathway = int(self.pathway.draw(aim, p.sex))
        for programme in Programme:
            p.plans[programme] = Intention(int(self.pathways[programme, p.pathway]))
        self._plan_next(p)

    def _plan_next(self, p: Student) -> None:
        """Choose among the programmes that are open, each in proportion to its weight."""
        total, awaits_degree = 0.0, False
        for programme in Programme:
            if p.plans[programme] != Intention.NONE and not awaits_degree:
                total += self.order[programme]
                awaits_degree = programme >= Programme.BACHELOR
                if total == self.order[programme] or draw.chance(self.order[programme] / total):
                    p.programme = programme
        p.next_term = math.inf
        if total > 0:
            p.next_term = next_time(SEPTEMBER, p.time) + int(self.gap.draw(p.programme))

    @event
    def enrolment(self, p: Student) -> Wait:
        return at(p.next_term) if p.study == Study.NONE else never()

    @enrolment.happens
    def enrol(self, p: Canadian) -> None:
        p.field = int(self.fields.draw(p.sex, p.programme))
        at_university = p.programme >= Programme.BACHELOR
        p.study_province = (
            self.university_province.draw(p.province) if at_university else p.province
        )
        p.years_to_go = self.length[p.programme]
        if p.plans[p.programme] == Intention.DROP_OUT:
            p.years_to_go *= draw.uniform(0, 0.75)
        apprentice = p.programme == Programme.TRADE and draw.chance(self.apprentices)
        p.next_study = Study.APPRENTICE if apprentice else self.pattern.draw(Study.NONE)
        self._begin_stretch(p)

    def _begin_stretch(self, p: Canadian) -> None:
        """Draw, year by year, how long this kind of attendance lasts, and charge for it."""
        p.study, years = p.next_study, 0
        pace = 0.0 if p.study == Study.ABSENT else 1.0
        pace *= self.part_time_pace if p.study == Study.PART_TIME else 1.0
        while p.next_study == p.study and p.years_to_go > 0 and years < 50:
            years += 1
            p.years_to_go -= pace
            p.next_study = self.pattern.draw(p.study)
        p.next_term = p.time + years - SUMMER * (p.years_to_go <= 0)
        if p.resident:
            factors = self.province_fees[p.study_province] * self.field_fees[p.field]
            p.tuition += self.fees[p.programme] * factors * self.fee_index[p.time] * pace * years

    @event
    def end_of_stretch(self, p: Student) -> Wait:
        """A change of attendance, or the last day of the programme."""
        return never() if p.study == Study.NONE else at(p.next_term)

    @end_of_stretch.happens
    def go_on(self, p: Canadian) -> None:
        if p.years_to_go > 0:
            self._begin_stretch(p)
        else:
            self._finish(p)

    def _finish(self, p: Student) -> None:
        if p.plans[p.programme] == Intention.COMPLETE:
            degree = p.programme >= Programme.BACHELOR
            p.education = max(p.education, Education.UNIVERSITY if degree else Education.COLLEGE)
            p.credential = Credential(p.programme + 1)
        p.study, p.plans[p.programme] = Study.NONE, Intention.NONE
        self._plan_next(p)

    enrolment_by_age = Table(
        Year(1952, LAST_YEAR, 5, name="period"),
        Age(range(15, 31), bounded=True),
        where=lambda p: p.resident and 15 <= p.age < 30,
        students=Mean(Headcount(Student.enrolled, yearly=0.1)),
        doc="The share of residents in any full-time or part-time education in February.",
    )
