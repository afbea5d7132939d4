"""Each family of waiting times against SciPy or a closed form."""

import math

import numpy as np
import pytest
from scipy import integrate, stats
from support import ages, assert_same_lives, on_both_engines, simulate

from eventsim import *

CASES = 20_000
BORN = 2000.25


class Family(Categories):
    CONSTANT, WEIBULL, GOMPERTZ, FADING, LOGNORMAL, LOGLOGISTIC, OWN = range(7)
    STEPS, PIECEWISE_WEIBULL, PIECEWISE_GOMPERTZ, TRENDING_STEPS, LOOKED_UP = range(7, 12)


class Subject(Person):
    exposed: bool = False
    spell = Spell(lambda p: p.exposed)


def lomax(u, shape, scale):
    return scale * ((1 - u) ** (-1 / shape) - 1)


class Waiting(Module):
    family = Choice(Family)
    entry_age = Number(0)
    risk = Number(1)
    later_risk = Number(1)
    """From age 12, on top of `risk`."""
    steps = Hazard(
        over=[AGE, YEAR, DURATION],
        default={
            "breaks": {"age": [0, 7.5], "year": [2000, 2011], "duration": [0, 3]},
            "value": [[[0.01, 0.05], [0.3, 0.3]], [[0.1, 0.0], [0.4, 0.15]]],
        },
    )
    terms = Parameter(over=[AGE], default={"0-9": 0.8, "10+": 2.5})

    @starts
    def enter(self, p: Subject):
        p.begin(born=BORN, at=BORN + self.entry_age)

    @event(fatal=True)
    def end(self, p: Subject) -> Wait:
        match self.family:
            case Family.CONSTANT:
                return constant(0.08)
            case Family.WEIBULL:
                return weibull(p.age, shape=1.8, scale=14)
            case Family.GOMPERTZ:
                return gompertz(p.age, level=0.02, slope=0.11)
            case Family.FADING:
                return gompertz(p.age, level=0.2, slope=-0.1)
            case Family.LOGNORMAL:
                return lognormal(p.age, mu=2.3, sigma=0.7)
            case Family.LOGLOGISTIC:
                return loglogistic(p.age, shape=2.4, scale=11)
            case Family.OWN:
                return from_quantile(p.age, lomax, 3, 25)
            case Family.STEPS:
                return self.steps[p.spell]
            case Family.PIECEWISE_WEIBULL:
                return weibull(p.age, self.terms[p.age], 15)
            case Family.PIECEWISE_GOMPERTZ:
                return gompertz(p.age - 10, 0.05, self.terms[p.age] / 10)
            case Family.TRENDING_STEPS:
                return self.steps[p.spell] * trend(p.time - 2010, 0.05)
        return constant(self.terms[p.age] / 20)

    @multiplies(end)
    def relative_risk(self, p: Subject) -> float:
        return self.risk * (self.later_risk if p.age >= 12 else 1)


def hazard_of(distribution):
    return lambda age, entry: np.exp(distribution.logpdf(age) - distribution.logsf(age))


def steps(age, entry):
    rates = np.array([[[0.01, 0.05], [0.3, 0.3]], [[0.1, 0.0], [0.4, 0.15]]])
    return rates[1 * (age >= 7.5), 1 * (BORN + age >= 2011), 1 * (age - entry >= 3)]


def terms(age):
    return np.where(age < 10, 0.8, 2.5)


HAZARDS = {
    Family.CONSTANT: hazard_of(stats.expon(scale=1 / 0.08)),
    Family.WEIBULL: hazard_of(stats.weibull_min(1.8, scale=14)),
    Family.GOMPERTZ: hazard_of(stats.gompertz(0.02 / 0.11, scale=1 / 0.11)),
    Family.FADING: lambda age, entry: 0.2 * np.exp(-0.1 * age),
    Family.LOGNORMAL: hazard_of(stats.lognorm(0.7, scale=math.exp(2.3))),
    Family.LOGLOGISTIC: hazard_of(stats.fisk(2.4, scale=11)),
    Family.OWN: hazard_of(stats.lomax(3, scale=25)),
    Family.STEPS: steps,
    Family.PIECEWISE_WEIBULL: lambda age, entry: terms(age) / 15 * (age / 15) ** (terms(age) - 1),
    Family.PIECEWISE_GOMPERTZ: lambda age, entry: 0.05 * np.exp(terms(age) / 10 * (age - 10)),
    Family.TRENDING_STEPS: lambda age, entry: (
        steps(age, entry) * np.exp(0.05 * (BORN + age - 2010))
    ),
    Family.LOOKED_UP: lambda age, entry: terms(age) / 20,
}
SITUATIONS = {
    "from birth": {},
    "already waited, with a relative risk": {"entry_age": 6, "risk": 1.7},
    "risk changes in mid-wait": {"entry_age": 2, "later_risk": 0.3},
}


def exit_ages(run, family, cases, **situation):
    keys = {f"waiting__{name}": value for name, value in situation.items()}
    return run(Waiting, cases=cases, max_age=40, waiting__family=family, **keys)


@pytest.mark.parametrize("situation", SITUATIONS.values(), ids=SITUATIONS)
@pytest.mark.parametrize("family", Family)
def test_distribution(family, situation):
    entry = situation.get("entry_age", 0)
    edges = np.linspace(entry, 40, 4000 * (40 - entry) + 1)
    middles = (edges[1:] + edges[:-1]) / 2
    risk = situation.get("risk", 1) * np.where(middles >= 12, situation.get("later_risk", 1), 1)
    cumulative = np.r_[0, np.cumsum(HAZARDS[family](middles, entry) * risk * np.diff(edges))]
    found = np.sort(ages(exit_ages(simulate, family, CASES, **situation), "waiting.end"))
    expected = -np.expm1(-np.interp([*found, 40], edges, cumulative))
    distance = np.abs(np.r_[np.arange(1, len(found) + 1), len(found)] / CASES - expected).max()
    assert stats.kstwo.sf(distance, CASES) > 0.001


@pytest.mark.parametrize("family", Family)
def test_the_engines_agree(family):
    results = exit_ages(on_both_engines, family, 60, entry_age=2, later_risk=0.3)
    assert len(ages(results, "waiting.end")) > 10


@pytest.mark.parametrize("family", Family)
def test_a_change_in_mid_wait_spends_the_same_draw(family):
    """Halving the hazard from 12 must double the cumulative hazard that is left at 12."""
    plain = exit_ages(simulate, family, 30, entry_age=2)
    halved = exit_ages(simulate, family, 30, entry_age=2, later_risk=0.5)
    early = [each.trajectories.query("age < 12") for each in (plain, halved)]
    assert_same_lives(*early)

    def spent_since_12(results):
        deaths = results.trajectories.query("name == 'waiting.end' and age >= 12")
        hazard = HAZARDS[family]
        return {
            death.case: integrate.quad(lambda age: hazard(np.float64(age), 2), 12, death.age)[0]
            for death in deaths.itertuples()
        }

    before, after = spent_since_12(plain), spent_since_12(halved)
    assert after
    assert after == pytest.approx({case: 2 * before[case] for case in after}, rel=1e-6)


@pytest.mark.parametrize("entry_age", [1e-6, 500])
def test_the_far_tails_of_the_lognormal(entry_age):
    found = ages(
        simulate(
            Waiting,
            cases=4000,
            max_age=5000,
            waiting__family="lognormal",
            waiting__entry_age=entry_age,
        ),
        "waiting.end",
    )
    survival = stats.lognorm(0.7, scale=math.exp(2.3)).logsf
    assert stats.kstest(survival(entry_age) - survival(found), "expon").pvalue > 0.001
