"""Nothing about a life depends on threads, module order, other cases or other modules' draws."""

import numpy as np
import pandas as pd
import pytest
from support import assert_same_lives, cell, rows, simulate, table_bytes

import eventsim
from eventsim import *


class Member(Person):
    ill: bool = False
    wage: float = 0.0
    mother = Link()


class Death(Module):
    @event(fatal=True)
    def death(self, p: Member) -> Wait:
        return gompertz(p.age, 0.002, 0.07)

    lifetimes = Table(By(Member.ill), years=Exposure(), pay=Mean(Exposure(Member.wage)))


class Illness(Module):
    rate = Number(0.01)

    @event
    def onset(self, p: Member) -> Wait:
        return never() if p.ill else constant(self.rate)

    @onset.happens
    def fall_ill(self, p: Member):
        p.ill = True

    @multiplies(Death.death)
    def excess(self, p: Member) -> float:
        return 3.0 if p.ill else 1.0


class Work(Module):
    @event
    def raise_pay(self, p: Member) -> Wait:
        return constant(0.2)

    @raise_pay.happens
    def draw_wage(self, p: Member):
        p.wage = draw.lognormal(3, 1)


class Fertility(Module):
    rate = Number(0.04)

    @event
    def birth(self, p: Member) -> Wait:
        return constant(self.rate) if p.dominant and 15 <= p.age < 50 else never()

    @birth.happens
    def deliver(self, p: Member):
        p.create().mother = p


class Noise(Module):
    @starts
    def at_start(self, p: Member):
        draw.normal()

    @event
    def noise(self, p: Member) -> Wait:
        return constant(0.3)

    @follows(Work.raise_pay, priority=1)
    def ahead_of_wages(self, p: Member):
        draw.gamma(2)


MODULES = (Death, Illness, Work, Fertility)


@pytest.mark.parametrize("cases", [1001, 600_001])
def test_threads_do_not_change_a_byte(cases, folder):
    for threads in (1, 2, 7):
        eventsim.run(modules=MODULES, cases=cases, threads=threads, out=f"run{threads}")
    assert table_bytes("run1") == table_bytes("run2") == table_bytes("run7") != {}


def test_the_order_of_modules_does_not_matter(engine):
    lives = [
        simulate(*order, cases=30, engine=engine).trajectories for order in (MODULES, MODULES[::-1])
    ]
    pd.testing.assert_frame_equal(*lives, check_exact=True)


def test_a_module_that_only_draws_changes_nothing(engine):
    plain = simulate(*MODULES, cases=30, engine=engine).trajectories
    noisy = simulate(*MODULES, Noise, cases=30, engine=engine).trajectories
    assert len(noisy) > len(plain)
    assert_same_lives(plain, noisy[noisy["name"] != "noise.noise"])


def test_whoever_escapes_a_new_hazard_keeps_their_life():
    without, with_it = (simulate(*MODULES, cases=300, illness__rate=rate) for rate in (0, 0.01))
    struck = set(rows(with_it, "illness.onset")["case"])
    assert 0 < len(struck) < 300
    lives = [each.trajectories for each in (without, with_it)]
    assert_same_lives(*(each[~each["case"].isin(struck)] for each in lives))


def test_doubling_fertility_leaves_deaths_alone():
    base, doubled = (simulate(*MODULES, cases=300, fertility__rate=rate) for rate in (0.04, 0.08))
    assert doubled.info["counts"]["people"] > 1.3 * base.info["counts"]["people"]
    assert_same_lives(rows(base, "death.death", 0), rows(doubled, "death.death", 0))


def test_more_cases_keep_the_first_ones():
    few, many = (simulate(*MODULES, cases=cases).trajectories for cases in (100, 1000))
    pd.testing.assert_frame_equal(few, many[many["case"] < 100], check_exact=True)


def test_a_reform_that_changes_nothing_differs_by_exactly_zero():
    class Neutral(Module):
        @multiplies(Death.death)
        def no_effect(self, p: Member) -> float:
            return 1.0 if p.wage > 20 else 1

    base = simulate(*MODULES, cases=5000, track=0)
    reform = simulate(*MODULES, Neutral, cases=5000, track=0, illness__rate={"scale": 1})
    pd.testing.assert_frame_equal(base["lifetimes"], reform["lifetimes"], check_exact=True)


def test_tracking_changes_no_table():
    tables = [simulate(*MODULES, cases=500, track=track)["lifetimes"] for track in (0, 200)]
    pd.testing.assert_frame_equal(*tables, check_exact=True)


def test_another_seed_gives_other_lives():
    first, second = (rows(simulate(Death, cases=50, seed=seed), "death.death") for seed in (1, 2))
    assert not np.isin(first["time"], second["time"]).any()


class Exponential(Module):
    @event(fatal=True)
    def death(self, p: Person) -> Wait:
        return constant(0.04)

    lives = Table(
        mean=Exposure() / Events(ENTRY),
        rate=Events(death) / Exposure(),
        survivors=Headcount(age=25),
        median=Quantile(Events(death, value=Person.age), 0.5),
        gini=Gini(Events(death, value=Person.age)),
    )


@pytest.mark.slow
def test_intervals_cover_the_exact_answer():
    runs, cases = 400, 4000
    exact = {
        "mean": 25,
        "rate": 0.04,
        "survivors": cases / np.e,
        "median": 25 * np.log(2),
        "gini": 0.5,
    }
    covered = dict.fromkeys(exact, 0)
    for seed in range(runs):
        results = simulate(Exponential, cases=cases, track=0, seed=seed, threads=1)
        for measure, answer in exact.items():
            found = cell(results, "lives", measure)
            covered[measure] += abs(found.value - answer) < 2.04 * found.se  # Student's t, 31 d.f.
    allowance = 3.5 * np.sqrt(0.95 * 0.05 / runs)
    assert {m: n / runs for m, n in covered.items()} == pytest.approx(
        dict.fromkeys(exact, 0.95), abs=allowance
    )
