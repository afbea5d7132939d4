"""Post-secondary education: trades, college and university."""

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
    """Post-secondary education: trades, college and university. Each secondary graduate draws a
    lifetime pathway of programmes, and then takes them in turn.
    """

    defaults = "data/post_secondary.yaml"
    schooling = Needs(Schooling)
    pathways = Parameter(
        by=[Programme],
        over=[PATHWAY],
        minimum=0,
        maximum=2,
        unit="code",
        doc="The post-secondary programmes on each numbered pathway: 0 for a programme that is "
        "not taken, 1 for one that is dropped, and 2 for one that is completed.",
    )
    pathway_weights = Parameter(
        by=[Sex],
        over=[PATHWAY],
        minimum=0,
        unit="relative weight",
        doc="Frequency of each post-secondary pathway among the pathways that lead to the same "
        "highest credential, by sex.",
    )
    credential_odds = Parameter(
        by=[Sex],
        over=[COHORT],
        minimum=0,
        beyond="hold",
        unit="odds",
        doc="Odds that a secondary graduate of average aptitude draws a pathway to a "
        "post-secondary credential, by sex and year of birth.",
    )
    degree_odds = Parameter(
        over=[COHORT],
        minimum=0,
        beyond="hold",
        unit="odds",
        doc="Odds that a pathway to a post-secondary credential includes a university degree, for "
        "a woman of average aptitude, by year of birth.",
    )
    mens_degree_odds = Parameter(
        over=[COHORT],
        minimum=0,
        beyond="hold",
        unit="odds ratio",
        doc="Men's odds of a pathway to a university degree relative to women's, among people "
        "bound for a post-secondary credential, by year of birth.",
    )
    aptitude_effect = Number(
        unit="log odds",
        doc="Rise in the log odds of a post-secondary credential, and of its being a degree, for "
        "each standard deviation of aptitude.",
    )
    order = Parameter(
        by=[Programme],
        minimum=1e-9,
        unit="relative weight",
        doc="Weight of each post-secondary programme in drawing which of a person's planned "
        "programmes comes next. University degrees are always taken in order.",
    )
    gap = Shares(
        GAP,
        by=[Programme],
        unit="relative weight",
        doc="Distribution of the whole years that a person waits before starting a post-secondary "
        "programme, by programme.",
    )
    length = Parameter(
        by=[Programme],
        unit="years",
        minimum=1,
        doc="Length of each post-secondary programme when studied full time.",
    )
    fields = Shares(
        FIELD,
        by=[Sex, Programme],
        unit="relative weight",
        doc="Distribution of post-secondary students over the numbered fields of study, by sex "
        "and programme.",
    )
    apprentices = Number(
        minimum=0,
        maximum=1,
        unit="share",
        doc="Share of trade programmes that are taken as an apprenticeship.",
    )
    pattern = Shares(
        Study,
        by=[Study],
        unit="relative weight",
        doc="Distribution of next year's post-secondary attendance (full time, part time, absent "
        "or apprentice), given this year's. The row `none` is for a programme's first year.",
    )
    part_time_pace = Number(
        minimum=0.1,
        maximum=1,
        unit="share",
        doc="Progress made and fees paid in a year of part-time post-secondary study, as a share "
        "of a full-time year.",
    )
    studying_away = Parameter(
        by=[Province],
        minimum=0,
        maximum=1,
        unit="share",
        doc="Share of university students who study in another province, by province of residence.",
    )
    hosts = Parameter(
        by=[Province],
        minimum=0,
        unit="relative weight",
        doc="Weight of each province as a destination for university students from other "
        "provinces.",
    )
    fees = Parameter(
        by=[Programme],
        unit="dollars of 2020 a year",
        minimum=0,
        doc="Tuition fees for full-time study, by post-secondary programme, before the factors "
        "for province, field and year.",
    )
    province_fees = Parameter(
        by=[Province], minimum=0, unit="ratio", doc="Factor on tuition fees, by province of study."
    )
    field_fees = Parameter(
        over=[FIELD], minimum=0, unit="ratio", doc="Factor on tuition fees, by field of study."
    )
    fee_index = Parameter(
        over=[YEAR],
        minimum=0,
        beyond="hold",
        unit="ratio",
        doc="Factor on tuition fees in real terms, by year.",
    )

    @Shares(PATHWAY, by=[Aim, Sex], unit="relative weight", basis="assumed")
    def pathway(self) -> Steps:
        """Distribution of post-secondary pathways, by highest credential and sex."""
        completes = self.pathways.values == Intention.COMPLETE
        aims = np.where(
            completes[Programme.BACHELOR :].any(axis=0), Aim.UNIVERSITY, completes.any(axis=0)
        )
        leads_there = np.equal.outer(np.arange(len(Aim)), aims)
        return Steps(
            leads_there[:, None] * self.pathway_weights.on(*self.pathways.edges),
            *self.pathways.edges,
        )

    @Shares(Province, by=[Province], unit="share", basis="assumed")
    def university_province(self) -> np.typing.NDArray[np.float64]:
        """Distribution of the province of university study, by province of residence."""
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
        """A person starts a post-secondary programme, in September."""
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
        """A spell of post-secondary study ends: attendance changes, or the student completes or
        drops the programme.
        """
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
        doc="Share of residents aged 15 to 29 in full-time or part-time education in February, by "
        "five-year period and age.",
    )
