"""Random draws against SciPy, and the generator against NumPy's Philox."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats
from support import final, on_both_engines, simulate

from eventsim import *
from eventsim._internal.model.normal import normal_quantile
from eventsim._internal.numerics.streams import random_bits


class Grade(Categories):
    LOW, MIDDLE, HIGH = range(3)


def discrete(weights):
    return stats.rv_discrete(values=(range(len(weights)), np.divide(weights, sum(weights))))


CONTINUOUS = [
    stats.uniform(-1, 4),
    stats.norm(3, 2),
    stats.lognorm(0.5, scale=np.e),
    stats.logistic(1, 2),
    stats.gumbel_r(1, 2),
    stats.expon(scale=3),
    stats.weibull_min(1.5, scale=2),
    stats.triang(0.25, 1, 4),
    stats.gamma(3.5, scale=2),
    stats.gamma(0.3),
    stats.beta(2, 0.5),
    stats.rv_histogram(([1, 3], [1900, 1950, 1960]), density=False),
]
COUNTS = [
    stats.randint(-2, 5),
    stats.bernoulli(0.3),
    discrete([2, 0, 1, 5]),
    stats.geom(0.2),
    stats.poisson(3.2),
    stats.poisson(5000),
    stats.binom(12, 0.7),
    stats.binom(20000, 0.3),
    stats.nbinom(1 / 0.5, 1 / (1 + 0.5 * 3)),
    discrete([1, 0, 3]),
]


class Sampler(Person):
    x = Array(len(CONTINUOUS), -9.0)
    n = Array(len(COUNTS), -9)


class Draws(Module):
    grade = Shares(Grade, by=[Sex], default={"female": [1, 0, 3], "male": [0, 1, 0]})
    born = Shares(YEAR, default={"1900-1949": 10, "1950-1959": 30})

    @starts
    def sample(self, p: Sampler):
        p.x[0] = draw.uniform(-1, 3)
        p.x[1] = draw.normal(sd=2, mean=3)
        p.x[2] = draw.lognormal(1, 0.5)
        p.x[3] = draw.logistic(1, 2)
        p.x[4] = draw.gumbel(1, 2)
        p.x[5] = draw.exponential(mean=3)
        p.x[6] = draw.weibull(1.5, 2)
        p.x[7] = draw.triangular(1, 2, 5)
        p.x[8] = draw.gamma(3.5, 2)
        p.x[9] = draw.gamma(0.3)
        p.x[10] = draw.beta(2, 0.5)
        p.x[11] = self.born.draw()
        p.n[0] = draw.integer(-2, 4)
        p.n[1] = draw.chance(0.3)
        p.n[2] = draw.choice([2, 0, 1.0, 5])
        p.n[3] = draw.geometric(0.2)
        p.n[4] = draw.poisson(3.2)
        p.n[5] = draw.poisson(5000)
        p.n[6] = draw.binomial(12, 0.7)
        p.n[7] = draw.binomial(20000, 0.3)
        p.n[8] = draw.negative_binomial(3, 0.5)
        p.n[9] = self.grade.draw(p.sex)


@pytest.fixture(scope="module")
def samples():
    lives = simulate(Draws, cases=30_000, max_age=1).trajectories
    return lives.groupby(["name", "index"])["value"].apply(np.array)


@pytest.mark.parametrize("index", range(len(CONTINUOUS)))
def test_continuous(samples, index):
    assert stats.kstest(samples["x", index], CONTINUOUS[index].cdf).pvalue > 0.001


@pytest.mark.parametrize("index", range(len(COUNTS)))
def test_counts(samples, index):
    # Spreading each count over its step of the distribution function makes it uniform.
    found, exact = samples["n", index], COUNTS[index]
    assert exact.pmf(found).min() > 0
    spread = exact.cdf(found) - np.random.default_rng(0).random(len(found)) * exact.pmf(found)
    assert stats.kstest(spread, "uniform").pvalue > 0.001


def test_successive_draws_and_cases_are_uncorrelated(samples):
    first, second = samples["x", 0], samples["x", 1]
    assert stats.pearsonr(first, second).pvalue > 0.001
    assert stats.pearsonr(first[1:], first[:-1]).pvalue > 0.001


def test_the_engines_draw_the_same_numbers():
    assert len(set(final(on_both_engines(Draws, cases=50, max_age=1), "x"))) == 50


@given(st.lists(st.integers(1, 2**63 - 1), min_size=6, max_size=6))
@settings(derandomize=True, database=None)
def test_the_generator_is_philox(words):
    seed, stream, case, *rest = words
    # NumPy steps its counter before it generates.
    key, counter = np.array([seed, stream], np.uint64), np.array([case - 1, *rest], np.uint64)
    assert random_bits(*words) == int(np.random.Philox(key=key, counter=counter).random_raw()) >> 1


def test_the_normal_quantile_function():
    tail = 2.0 ** -np.linspace(1, 53, 500)
    for u in (*tail, *(1 - tail), *np.linspace(0.01, 0.99, 100)):
        assert normal_quantile(u) == pytest.approx(stats.norm.ppf(u), rel=1e-14, abs=1e-15)
