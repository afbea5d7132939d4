"""One module multiplying, adding to, replacing and following another's events."""

import math

import numpy as np
import pytest
from support import ages, assert_near, cell, final, on_both_engines, simulate

from eventsim import *
from eventsim.typing import Trend

CASES = 60_000


class Marked(Person):
    trail: int = 0


class Mortality(Module):
    rate = Hazard(default=0.02)
    immune_until = Number(0)

    @event(fatal=True)
    def death(self, p: Person) -> Wait:
        return self.rate if p.age >= self.immune_until else never()

    @death.happens
    def mark(self, p: Marked):
        p.trail = 1

    lives = Table(mean=Exposure() / Events(ENTRY), at_30=Headcount(age=30) / Events(ENTRY))


class Doubling(Module):
    @multiplies(Mortality.death)
    def double(self, p: Person) -> float:
        return 2


class Accidents(Module):
    @adds(Mortality.death)
    def accident(self, p: Person) -> Wait:
        return constant(0.01)


class Replacement(Module):
    mortality = Needs(Mortality)

    @replaces(Mortality.death)
    def instead(self, p: Person) -> Wait:
        return self.mortality.rate * 5


class Ageing(Module):
    by_age = Parameter(over=[AGE], default={"0-9": 0.5, "10+": 3})

    @multiplies(Mortality.death)
    def steps(self, p: Person) -> float:
        return self.by_age[p.age]


class Spline(Module):
    @multiplies(Mortality.death)
    def smooth(self, p: Person) -> float | Trend:
        if p.age < 10:
            return 1.0
        return trend(p.age - 10, 0.05)


@pytest.mark.parametrize(
    ("modules", "hazard_to_30"),
    [
        ([], 0.6),
        ([Doubling], 1.2),
        ([Accidents], 0.9),
        ([Doubling, Accidents], 1.5),
        ([Replacement], 3.0),
        ([Replacement, Accidents], 3.3),
        ([Ageing, Doubling], 0.04 * (5 + 60)),
        ([Spline], 0.02 * (10 + math.expm1(1) / 0.05)),
        ([Spline, Ageing], 0.02 * (5 + 3 * math.expm1(1) / 0.05)),
    ],
)
def test_the_total_hazard(modules, hazard_to_30):
    on_both_engines(Mortality, *modules, cases=20)
    results = simulate(Mortality, *modules, cases=CASES, track=0)
    assert_near(cell(results, "lives", "at_30"), math.exp(-hazard_to_30))


def test_a_replacement_keeps_the_draw():
    plain, replaced = (ages(simulate(Mortality, *m, cases=20), "exit") for m in ([], [Replacement]))
    np.testing.assert_allclose(replaced, plain / 5, atol=1e-9)


def test_an_addition_spares_those_not_at_risk():
    results = simulate(Mortality, Accidents, cases=CASES, track=0, mortality__immune_until=30)
    assert cell(results, "lives", "at_30").value == 1
    assert_near(cell(results, "lives", "mean"), 30 + 1 / 0.03)


class Zeta(Module):
    @follows(Mortality.death)
    def follow(self, p: Marked):
        p.trail = 10 * p.trail + 3

    @follows(Mortality.death, priority=1)
    def hurry(self, p: Marked):
        p.trail = 10 * p.trail + (9 if p.alive else 2)


class Alpha(Module):
    zeta = Needs(Zeta)

    @follows(EXIT)
    def last(self, p: Marked):
        p.trail = 10 * p.trail + 5

    @follows(Mortality.death)
    def follow(self, p: Marked):
        p.trail = 10 * p.trail + 4


def test_followers_run_by_priority_then_after_what_they_need():
    assert final(on_both_engines(Alpha, Zeta, Mortality), "trail") == [12345]


@pytest.mark.parametrize("module", [Doubling, Replacement])
def test_a_missing_module_is_named(module):
    with pytest.raises(ModelError, match=f"`{module.name}` needs the module `mortality`"):
        simulate(module)


def test_two_replacements_are_refused():
    class Rival(Replacement):
        pass

    with pytest.raises(ModelError, match="`replacement.instead` and `rival.instead` both replace"):
        simulate(Mortality, Replacement, Rival)


class Disease(Module):
    rate = Number()

    @event
    def attack(self, p: Person) -> Wait:
        return constant(self.rate)


class Flu(Disease):
    flu = Table(rate=Events(Disease.attack) / Exposure())


class Cold(Disease):
    pass


class Winter(Module):
    @multiplies(Cold.attack)
    def season(self, p: Person) -> float:
        return 4

    attacks = Table(cold=Events(Cold.attack) / Exposure())


def test_subclasses_of_one_module_are_modules_of_their_own():
    results = simulate(
        Flu, Cold, Winter, cases=5000, track=0, max_age=10, flu__rate=0.2, cold__rate=0.3
    )
    assert_near(cell(results, "flu", "rate"), 0.2)
    assert_near(cell(results, "attacks", "cold"), 1.2)


class Improvement(Module):
    mortality = Needs(Mortality)
    fall = Number(0.5)

    @Hazard(over=[AGE])
    def improved(self):
        return Steps(self.mortality.rate.values * np.array([1, self.left]), [0, 10, math.inf])

    @Number()
    def left(self):
        return 1 - self.fall

    @replaces(Mortality.death)
    def instead(self, p: Person) -> Wait:
        return self.improved


def test_derived_parameters_follow_what_they_are_derived_from():
    results = simulate(
        Mortality, Improvement, cases=CASES, track=0, mortality__rate=0.1, improvement__fall=0.75
    )
    assert_near(cell(results, "lives", "at_30"), math.exp(-1 - 0.5))
    with pytest.raises(InputError, match="`improvement.left` is derived"):
        simulate(Mortality, Improvement, improvement__left=1)


def test_a_subclass_overrides_an_event_and_an_action_by_name():
    class Reform(Mortality):
        def death(self, p: Person) -> Wait:
            return super().death(p) / 4

        def mark(self, p: Marked):
            p.trail = 7

    assert final(on_both_engines(Reform), "trail") == [7]
    assert_near(cell(simulate(Reform, cases=CASES, track=0, max_age=4000), "lives", "mean"), 200)
