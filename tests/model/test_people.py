"""Derived states, links, new people and people with a past."""

import math

import numpy as np
import pytest
from support import ages, assert_near, assert_share, cell, final, on_both_engines, rows, simulate

from eventsim import *


class Worker(Person):
    working: bool = False
    wage: float = 10.0
    seen = Array(8, -1.0)

    @derived
    def senior(self) -> bool:
        return self.age >= 7

    spell = Spell(lambda p: p.working)
    jobs = Count(lambda p: p.working)
    moves = Changes(lambda p: p.working)
    first_job = First(lambda p: p.working)
    last_wage = Latest(lambda p: p.working, value=lambda p: p.wage)
    became_senior = First(senior, value=lambda p: p.age)
    earned = Total(lambda p: p.wage * p.working)


class Career(Module):
    """Works from 2 to 4 and from 6 to 8, and is paid 10 more at each turn."""

    @starts
    def enter(self, p: Worker):
        p.begin(born=2000.5)

    @event
    def turn(self, p: Worker) -> Wait:
        return when(p.spell, 2)

    @turn.happens
    def change(self, p: Worker):
        p.working = not p.working
        p.wage += 10

    @follows(EXIT)
    def look_back(self, p: Worker):
        for i, value in enumerate(
            (p.spell, p.jobs, p.moves, p.first_job, p.last_wage, p.became_senior, p.earned)
        ):
            p.seen[i] = value


def test_spells_counts_occurrences_and_totals():
    results = on_both_engines(Career, max_age=7.5)
    assert list(rows(results, "seen")["value"]) == [1.5, 2, 3, 2002.5, 40, 7, 2 * 20 + 1.5 * 40]
    assert list(ages(results, "senior")) == [0, 7]


def test_a_spell_can_be_under_way_at_the_start():
    class Experienced(Module):
        @starts(priority=-1)
        def set_spell(self, p: Worker):
            p.spell = 1.25

    assert list(ages(on_both_engines(Career, Experienced, max_age=3), "career.turn")) == [
        0.75,
        2.75,
    ]


class Kin(Person):
    ill: bool = False
    partner = Link(mutual=True)
    mother = Link()
    children = Inverse(mother)


class Couples(Module):
    @starts
    def pair(self, p: Kin):
        if p.dominant:
            p.partner = p.create()

    @event(fatal=True)
    def death(self, p: Kin) -> Wait:
        widowed = p.partner is not None and not p.partner.alive
        return constant(0.3 if widowed else 0.1)

    @derived_table
    def nothing(self, tables):
        return tables["lives"]

    lives = Table(
        By(lambda p: p.partner.alive, name="partnered", levels=bool, margin=True),
        everyone=True,
        rate=Events(death) / Exposure(),
        years=Exposure(),
    )


def test_a_hazard_follows_the_other_person():
    on_both_engines(Couples, cases=30)
    results = simulate(Couples, cases=40_000, track=0)
    assert_near(cell(results, "lives", "rate", partnered="true"), 0.1)
    assert_near(cell(results, "lives", "rate", partnered="false"), 0.3)
    assert_near(cell(results, "lives", "years", partnered="all"), 40_000 * (2 / 0.2 + 1 / 0.3))


def test_a_case_can_end_with_its_dominant_person():
    results = on_both_engines(Couples, cases=40, case_ends_with="dominant")
    assert (ages(results, "exit", 1) <= ages(results, "exit", 0)).all()
    assert 0 < final(results, "alive", 1).sum() < 40


class Swapping(Module):
    @starts
    def swap(self, p: Kin):
        if p.dominant:
            a, b, c = p.create(), p.create(), p.create()
            p.partner, b.partner = a, c
            p.partner = b
            a.mother = b.mother = c.mother = p
            b.mother = a
            c.mother = None


def test_links_stay_mutual_and_counted():
    results = on_both_engines(Swapping, max_age=1)
    assert rows(results, "partner").groupby("person")["value"].last().to_dict() == {0: 2, 2: 0}
    assert rows(results, "children").groupby("person")["value"].last().tolist() == [1, 1, 0, 0]


class Crowd(Module):
    """More people than there are bits in a word, all watching one."""

    @starts
    def gather(self, p: Kin):
        if p.dominant:
            for _ in range(150):
                p.create().mother = p

    @event
    def illness(self, p: Kin) -> Wait:
        if p.ill:
            return never()
        if p.mother is None:
            return at(1)
        return constant(2) if p.mother.ill else never()

    @illness.happens
    def fall_ill(self, p: Kin):
        p.ill = True

    @event
    def all_ill(self, p: Kin) -> Wait:
        return yearly() if p.children and all(child.ill for child in p.children) else never()


def test_one_to_many_in_a_large_case():
    results = on_both_engines(Crowd, max_age=30)
    onsets = rows(results, "crowd.illness")["time"]
    assert len(onsets) == 151
    assert onsets.min() == 1
    assert ages(results, "crowd.all_ill")[0] == math.ceil(onsets.max())


class Suitor(Kin):
    graduate: bool = False


class Market(Module):
    tries = Integer(1)

    @event
    def graduation(self, p: Suitor) -> Wait:
        return never() if p.graduate else constant(0.05)

    @graduation.happens
    def graduate(self, p: Suitor):
        p.graduate = True

    @event(fatal=True)
    def death(self, p: Suitor) -> Wait:
        return never() if p.dominant else constant(1.0)

    @event
    def union(self, p: Suitor) -> Wait:
        return at(30) if p.dominant else never()

    @union.happens
    def meet(self, p: Suitor):
        p.partner = p.recruit(self.ten_years_old, self.gap, self.tries)

    def ten_years_old(self, p: Suitor, candidate: Suitor):
        candidate.begin(born=p.time - 10)
        candidate.sex = Sex.MALE

    def gap(self, p: Suitor, candidate: Suitor) -> float:
        return 0 if candidate.graduate else 1

    partners = Table(
        where=lambda p: not p.dominant,
        everyone=True,
        joined=Events(ENTRY),
        years=Exposure() / Events(ENTRY),
        graduations=Events(graduation, where=lambda p: p.age < 10),
    )


@pytest.mark.parametrize("tries", [1, 4])
def test_a_partner_with_a_past(tries):
    on_both_engines(Market, cases=20, max_age=60, market__tries=tries)
    cases = 8000
    results = simulate(Market, cases=cases, max_age=60, market__tries=tries)
    graduations = rows(results, "market.graduation", 1)
    assert (graduations["in_past"] == (graduations["age"] < 10)).all()
    fits = np.isin(range(cases), graduations[graduations["in_past"]]["case"])
    assert_share(fits, 1 - math.exp(-0.5 * tries))
    assert results.info["counts"]["recruits"] == cases
    assert results.info["counts"]["inexact_recruits"] == cases - fits.sum()
    assert results.info["counts"]["people"] == 2 * cases
    # In the past they neither die nor count.
    assert ages(results, "market.death", 1).min() >= 10
    assert cell(results, "partners", "joined").value == cases
    assert cell(results, "partners", "graduations").value == 0
    assert_near(cell(results, "partners", "years"), 1)


def test_the_closest_candidate_is_kept():
    class Choosy(Market):
        name = "market"

        def ten_years_old(self, p: Suitor, candidate: Suitor):
            candidate.begin(born=p.time - draw.uniform(0, 10))

        def gap(self, p: Suitor, candidate: Suitor) -> float:
            return candidate.age

    on_both_engines(Choosy, cases=20, max_age=60, market__tries=4)
    joined = ages(simulate(Choosy, cases=4000, max_age=60, market__tries=4), "entry", 1)
    assert_share(joined > 2, 0.8**4)


class Parent(Kin):
    employed: bool = True
    long_serving = Count(lambda p: p.employed and p.tenure >= 5)
    tenure = Spell(lambda p: p.employed)
    last_spell = LastSpell(lambda p: p.employed)
    together = Spell(Kin.partner)

    @derived
    def poor(self) -> bool:
        return self.module(Household).poverty_line > 10 * self.employed

    @derived
    def partners_age(self) -> float:
        return self.partner.age


class Household(Module):
    poverty_line = Number(5)

    @starts
    def lose_job(self, p: Parent):
        p.employed = False

    @event
    def hired(self, p: Parent) -> Wait:
        return when(p.age, 8) if p.dominant else never()

    @hired.happens
    def celebrate(self, p: Parent):
        p.employed = True
        p.partner = p.create()
        for age in (1, 3):
            child = p.create()
            child.begin(born=p.time - age)
            child.mother = p

    years = Table(
        poor=Exposure(Parent.poor),
        with_toddler=Exposure(lambda p: min((c.age for c in p.children), default=math.inf) < 2.5),
        newlywed=Exposure(lambda p: p.partner is not None and p.together < 0.75),
        summers=Exposure(lambda p: 0.5 <= p.time % 1 < 0.75),
    )


def test_a_count_never_sees_a_spell_as_it_was_before_the_event():
    results = on_both_engines(Household, max_age=20, case_ends_with="dominant")
    assert rows(results, "long_serving", 0)[["age", "value"]].to_numpy().tolist() == [
        [0, 0],
        [13, 1],
    ]
    assert final(results, "last_spell") == [8]


def test_formulas_of_parameters_links_and_seasons():
    results = on_both_engines(Household, max_age=20)
    assert results["years"]["value"].tolist() == [8, 1.5, 0.75, 5]
    assert rows(results, "partners_age").empty


def test_a_negative_distance_is_refused(engine):
    class Careless(Market):
        name = "market"

        def gap(self, p: Suitor, candidate: Suitor) -> float:
            return candidate.age - p.age

    with pytest.raises(ModelError, match="distance is -20"):
        simulate(Careless, max_age=60, engine=engine)


class Traveller(Person):
    friend = Link()
    seen_alive: bool = False


class Parting(Module):
    @event(final=True)
    def departure(self, p: Traveller) -> Wait:
        return when(p.age, 2, if_past="now")

    @event
    def meeting(self, p: Traveller) -> Wait:
        return when(p.age, 1) if p.dominant else never()

    def prepare(self, p: Traveller, candidate: Traveller) -> None:
        candidate.begin(born=p.time - 30)

    def distance(self, p: Traveller, candidate: Traveller) -> float:
        return 0.0

    @meeting.happens
    def meet(self, p: Traveller) -> None:
        p.friend = p.recruit(self.prepare, self.distance, 1)

    @follows(EXIT)
    def look(self, p: Traveller) -> None:
        p.seen_alive = p.alive

    lives = Table(years=Exposure(), everyone=True)


def test_a_final_event_leaves_people_alive_and_waits_for_the_present():
    results = on_both_engines(Parting)
    assert list(rows(results, "exit")["age"]) == [30, 2]
    assert [final(results, "seen_alive", person)[0] for person in (0, 1)] == [1, 1]
    assert cell(results, "lives", "years").value == 2


class Mourned(Person):
    buried: bool = False


class Funerals(Module):
    """Odd cases start at 40 and die at 41. Even ones start at 30 in 1990, and outlive the run."""

    @starts
    def enter(self, p: Mourned):
        p.begin(age=40.0 if p.case % 2 else 30.0, at=math.nan if p.case % 2 else 1990.0)
        p.sex = draw.sex()

    @event(fatal=True)
    def death(self, p: Mourned) -> Wait:
        return at(2001.0 if p.case % 2 else math.inf)

    @follows(DEATH)
    def bury(self, p: Mourned):
        p.buried = True

    ends = Table(measures={"buried": Mean(Events(EXIT, value=Mourned.buried, after=True))})


def test_starting_at_an_age_and_following_death():
    results = on_both_engines(Funerals, cases=400, start=2000, end=2005)
    assert ages(results, "entry")[:2].tolist() == [30, 40]
    assert rows(results, "entry")["time"][:2].tolist() == [1990, 2000]
    assert final(results, "buried")[:2].tolist() == [0, 1]
    assert cell(results, "ends", "buried").value == 0.5
    assert_share(final(results, "sex"), 0.5)
    with pytest.raises(ModelError, match="can only be followed"):
        Events(DEATH)
