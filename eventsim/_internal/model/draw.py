"""Random draws, for actions: `draw.normal(0, 1)`.

Each function of a module has a stream of its own for each person and each occurrence of its
event, so no draw here can disturb another module's. Where it is cheap, a draw inverts one
uniform number, and so moves smoothly when a reform changes its parameters.
"""

from __future__ import annotations

import math
from collections.abc import Sequence

from .categories import Sex
from .context import engine
from .normal import normal_quantile

__all__ = [
    "beta",
    "binomial",
    "chance",
    "choice",
    "exponential",
    "gamma",
    "geometric",
    "gumbel",
    "integer",
    "logistic",
    "lognormal",
    "negative_binomial",
    "normal",
    "poisson",
    "sex",
    "triangular",
    "uniform",
    "weibull",
]

_LARGEST_MEAN_TO_INVERT = 500.0
"""Above this, the probability of zero would underflow."""


def unit() -> float:
    """Uniform, strictly between 0 and 1."""
    return engine().uniform()


def uniform(low: float = 0.0, high: float = 1.0) -> float:
    return low + (high - low) * unit()


def integer(low: int, high: int) -> int:
    """From `low` to `high`, both included."""
    if not low <= high:
        raise ValueError(f"draw.integer needs low <= high, not {low} and {high}")
    return low + int(unit() * (high - low + 1))


def chance(probability: float) -> bool:
    """True with the given probability."""
    if not 0.0 <= probability <= 1.0:
        raise ValueError(f"a probability must be from 0 to 1, not {probability}")
    return unit() < probability


def sex() -> Sex:
    """Either, with even chances."""
    return Sex(integer(0, 1))


def choice(weights: Sequence[float]) -> int:
    """An index, in proportion to its weight. For shares held in a parameter, see `Shares`."""
    total = 0.0
    for weight in weights:
        if not weight >= 0.0:
            raise ValueError(f"draw.choice needs weights of 0 or more, not {weight}")
        total += weight
    if not 0.0 < total < math.inf:
        raise ValueError(f"the weights of draw.choice add up to {total}")
    target, reached, index = unit() * total, 0.0, 0
    for weight in weights:
        reached += weight
        if target < reached:
            break
        index += 1
    return index


def normal(mean: float = 0.0, sd: float = 1.0) -> float:
    if not sd >= 0.0:
        raise ValueError(f"a standard deviation must be 0 or more, not {sd}")
    return mean + sd * normal_quantile(unit())


def lognormal(mu: float, sigma: float) -> float:
    """A number whose logarithm is normal."""
    return math.exp(normal(mu, sigma))


def logistic(location: float = 0.0, scale: float = 1.0) -> float:
    u = unit()
    return location + _positive(scale) * math.log(u / (1.0 - u))


def gumbel(location: float = 0.0, scale: float = 1.0) -> float:
    """The type I extreme value distribution of logit choice models."""
    return location - _positive(scale) * math.log(-math.log(unit()))


def exponential(*, mean: float = 1.0) -> float:
    return -_positive(mean) * math.log1p(-unit())


def weibull(shape: float, scale: float) -> float:
    return _positive(scale) * math.pow(exponential(), 1.0 / _positive(shape))


def triangular(low: float, mode: float, high: float) -> float:
    if not low <= mode <= high:
        raise ValueError(f"draw.triangular needs low <= mode <= high, not {low}, {mode}, {high}")
    u = unit()
    if u * (high - low) < mode - low:
        return low + math.sqrt(u * (high - low) * (mode - low))
    return high - math.sqrt((1.0 - u) * (high - low) * (high - mode))


def gamma(shape: float, scale: float = 1.0) -> float:
    """By Marsaglia and Tsang's method (2000)."""
    factor = _positive(scale)
    d = _positive(shape) - 1.0 / 3.0
    if shape < 1.0:
        factor *= math.pow(unit(), 1.0 / shape)
        d += 1.0
    while True:
        z = normal()
        root = 1.0 + z / math.sqrt(9.0 * d)
        v = root * root * root
        if v > 0.0 and math.log(unit()) < 0.5 * z * z + d * (1.0 - v + math.log(v)):
            return factor * d * v


def beta(a: float, b: float) -> float:
    # In logarithms, since gammas with a tiny shape underflow to zero.
    first = math.log(gamma(_positive(a) + 1.0)) + math.log(unit()) / a
    second = math.log(gamma(_positive(b) + 1.0)) + math.log(unit()) / b
    return 1.0 / (1.0 + math.exp(min(second - first, 700.0)))


def geometric(probability: float) -> int:
    """The number of trials up to and including the first success."""
    if not 1e-15 <= probability <= 1.0:
        raise ValueError(f"draw.geometric needs a probability above 0, up to 1, not {probability}")
    trials = exponential()
    return 1 if probability == 1.0 else 1 + int(trials / -math.log1p(-probability))


def poisson(mean: float) -> int:
    if not 0.0 <= mean <= 1e15:
        raise ValueError(f"draw.poisson needs a finite mean of 0 or more, not {mean}")
    count, rest = 0, float(mean)
    while rest > _LARGEST_MEAN_TO_INVERT:
        # Skip to a late arrival of the Poisson process (Knuth, section 3.4.1).
        arrivals = int(0.875 * rest)
        time = gamma(float(arrivals))
        if time >= rest:
            return count + binomial(arrivals - 1, rest / time)
        count += arrivals
        rest -= time
    left, mass, extra = unit(), math.exp(-rest), 0
    while left > mass > 0.0:
        left -= mass
        extra += 1
        mass *= rest / extra
    return count + extra


def binomial(trials: int, probability: float) -> int:
    if not (trials >= 0 and 0.0 <= probability <= 1.0):
        raise ValueError(f"draw.binomial cannot make {trials} trials at probability {probability}")
    count, n, q = 0, int(trials), float(probability)
    while n > _LARGEST_MEAN_TO_INVERT:
        # Halve the trials around their median order statistic (Knuth, section 3.4.1).
        rank = (n + 1) // 2
        median = beta(float(rank), float(n + 1 - rank))
        if median < q:
            count, n, q = count + rank, n - rank, (q - median) / (1.0 - median)
        else:
            n, q = rank - 1, q / median
    rare = min(q, 1.0 - q)
    left = unit() if q <= 0.5 else 1.0 - unit()
    mass, hits = math.pow(1.0 - rare, float(n)), 0
    while left > mass and hits < n:
        left -= mass
        hits += 1
        mass *= (n - hits + 1) / hits * rare / (1.0 - rare)
    return count + (hits if q <= 0.5 else n - hits)


def negative_binomial(mean: float, dispersion: float) -> int:
    """A count with variance `mean + dispersion * mean ** 2`."""
    if dispersion == 0.0:
        return poisson(mean)
    if not 0.0 <= mean * max(_positive(dispersion), 1.0) <= _LARGEST_MEAN_TO_INVERT:
        return poisson(mean * gamma(1.0 / dispersion, dispersion))
    spread = dispersion * mean
    # `log1p` is several times slower, and needed only near zero.
    log = math.log1p(spread) if spread < 0.02 else math.log(1.0 + spread)
    left, mass, count = unit(), math.exp(-log / dispersion), 0
    scale = 1.0 / (1.0 + spread)
    while left > mass > 1e-300:
        left -= mass
        mass *= (mean + count * spread) * scale / (count + 1)
        count += 1
    return count


def _positive(value: float) -> float:
    if not 0.0 < value < math.inf:
        raise ValueError(f"this term of the distribution must be above 0, not {value}")
    return float(value)
