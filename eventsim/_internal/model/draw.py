"""Random draws, for use in actions: `draw.normal(0, 1)`.

An action is a module's method that is marked with `starts`, `follows` or an event's `happens`. Each
has a random stream of its own for each person and each occurrence of its event, so its draws never
disturb another action's. Where it is cheap, a draw inverts one uniform number, and so moves
smoothly when a reform changes its parameters.

A run reports a draw's `ValueError` as a `ModelError`, with the line that made the draw.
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
"""The largest mean of a count that is drawn by inversion. Beyond it, P(0) could underflow."""


def unit() -> float:
    """A uniform random number, strictly between 0 and 1. Every other draw is made from these."""
    return engine().uniform()


def uniform(low: float = 0.0, high: float = 1.0) -> float:
    """Draw a number from a uniform distribution.

    Args:
        low: The lower end of the range.
        high: The upper end of the range.

    Returns:
        A number between `low` and `high`.

    Raises:
        ModelError: If called outside an action.
    """
    return low + (high - low) * unit()


def integer(low: int, high: int) -> int:
    """Draw a whole number from a range, with equal chances.

    Args:
        low: The smallest possible number.
        high: The largest possible number.

    Returns:
        A number from `low` to `high`, both included.

    Raises:
        ValueError: If `low` is above `high`.
        ModelError: If called outside an action.
    """
    if not low <= high:
        raise ValueError(f"draw.integer needs low <= high, not {low} and {high}")
    return low + int(unit() * (high - low + 1))


def chance(probability: float) -> bool:
    """Draw whether something happens.

    Args:
        probability: The chance that it happens, from 0 to 1.

    Returns:
        True with that probability, and otherwise false.

    Raises:
        ValueError: If `probability` is not from 0 to 1.
        ModelError: If called outside an action.
    """
    if not 0.0 <= probability <= 1.0:
        raise ValueError(f"a probability must be from 0 to 1, not {probability}")
    return unit() < probability


def sex() -> Sex:
    """Draw a sex, with even chances.

    Returns:
        `Sex.FEMALE` or `Sex.MALE`.

    Raises:
        ModelError: If called outside an action.
    """
    return Sex(integer(0, 1))


def choice(weights: Sequence[float]) -> int:
    """Draw a position in a sequence, with chances in proportion to its weights.

    For weights that are held in a parameter, use `Shares`.

    Args:
        weights: A weight of 0 or more for each position. They need not add up to 1.

    Returns:
        The position that was drawn, from 0.

    Raises:
        ValueError: If a weight is negative or NaN, or their sum is zero or infinite.
        ModelError: If called outside an action.
    """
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
    """Draw a number from a normal distribution.

    Args:
        mean: The distribution's mean.
        sd: The distribution's standard deviation, which can be 0.

    Returns:
        The number drawn.

    Raises:
        ValueError: If `sd` is negative or NaN.
        ModelError: If called outside an action.
    """
    if not sd >= 0.0:
        raise ValueError(f"a standard deviation must be 0 or more, not {sd}")
    return mean + sd * normal_quantile(unit())


def lognormal(mu: float, sigma: float) -> float:
    """Draw a number whose logarithm has a normal distribution.

    Args:
        mu: The mean of the logarithm.
        sigma: The standard deviation of the logarithm, which can be 0.

    Returns:
        A positive number, whose median is `exp(mu)`.

    Raises:
        ValueError: If `sigma` is negative or NaN.
        ModelError: If called outside an action.
    """
    return math.exp(normal(mu, sigma))


def logistic(location: float = 0.0, scale: float = 1.0) -> float:
    """Draw a number from a logistic distribution.

    Args:
        location: The distribution's mean and median.
        scale: The distribution's spread. Its standard deviation is `scale * pi / sqrt(3)`.

    Returns:
        The number drawn.

    Raises:
        ValueError: If `scale` is not positive and finite.
        ModelError: If called outside an action.
    """
    u = unit()
    return location + _positive(scale) * math.log(u / (1.0 - u))


def gumbel(location: float = 0.0, scale: float = 1.0) -> float:
    """Draw a number from a Gumbel (type I extreme value) distribution, as in logit choice models.

    Args:
        location: The distribution's mode.
        scale: The distribution's spread. Its standard deviation is `scale * pi / sqrt(6)`.

    Returns:
        The number drawn.

    Raises:
        ValueError: If `scale` is not positive and finite.
        ModelError: If called outside an action.
    """
    return location - _positive(scale) * math.log(-math.log(unit()))


def exponential(*, mean: float = 1.0) -> float:
    """Draw a number from an exponential distribution.

    Args:
        mean: The distribution's mean, which is 1 over its rate.

    Returns:
        A positive number.

    Raises:
        ValueError: If `mean` is not positive and finite.
        ModelError: If called outside an action.
    """
    return -_positive(mean) * math.log1p(-unit())


def weibull(shape: float, scale: float) -> float:
    """Draw a number from a Weibull distribution.

    Args:
        shape: The exponent in the survival function `exp(-(x / scale) ** shape)`.
        scale: The divisor of `x` in that function.

    Returns:
        A positive number.

    Raises:
        ValueError: If `shape` or `scale` is not positive and finite.
        ModelError: If called outside an action.
    """
    return _positive(scale) * math.pow(exponential(), 1.0 / _positive(shape))


def triangular(low: float, mode: float, high: float) -> float:
    """Draw a number from a triangular distribution.

    Args:
        low: The lower end of the range.
        mode: The most likely value.
        high: The upper end of the range.

    Returns:
        A number from `low` to `high`.

    Raises:
        ValueError: Unless `low <= mode <= high`.
        ModelError: If called outside an action.
    """
    if not low <= mode <= high:
        raise ValueError(f"draw.triangular needs low <= mode <= high, not {low}, {mode}, {high}")
    u = unit()
    if u * (high - low) < mode - low:
        return low + math.sqrt(u * (high - low) * (mode - low))
    return high - math.sqrt((1.0 - u) * (high - low) * (high - mode))


def gamma(shape: float, scale: float = 1.0) -> float:
    """Draw a number from a gamma distribution, by Marsaglia and Tsang's method (2000).

    Args:
        shape: The distribution's shape. Its mean is `shape * scale`.
        scale: The distribution's scale, which is 1 over its rate.

    Returns:
        The number drawn, which is never negative.

    Raises:
        ValueError: If `shape` or `scale` is not positive and finite.
        ModelError: If called outside an action.
    """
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
    """Draw a number from a beta distribution, whose mean is `a / (a + b)`.

    Args:
        a: The first shape parameter.
        b: The second shape parameter.

    Returns:
        A number from 0 to 1.

    Raises:
        ValueError: If `a` or `b` is not positive and finite.
        ModelError: If called outside an action.
    """
    # In logarithms, since gammas with a tiny shape underflow to zero.
    first = math.log(gamma(_positive(a) + 1.0)) + math.log(unit()) / a
    second = math.log(gamma(_positive(b) + 1.0)) + math.log(unit()) / b
    return 1.0 / (1.0 + math.exp(min(second - first, 700.0)))


def geometric(probability: float) -> int:
    """Draw the number of trials up to and including the first success.

    Args:
        probability: The chance of success in each trial.

    Returns:
        A count of 1 or more.

    Raises:
        ValueError: If `probability` is not from 1e-15 to 1.
        ModelError: If called outside an action.
    """
    if not 1e-15 <= probability <= 1.0:
        raise ValueError(f"draw.geometric needs a probability above 0, up to 1, not {probability}")
    trials = exponential()
    return 1 if probability == 1.0 else 1 + int(trials / -math.log1p(-probability))


def poisson(mean: float) -> int:
    """Draw a count from a Poisson distribution.

    Args:
        mean: The distribution's mean, which is also its variance.

    Returns:
        A count of 0 or more.

    Raises:
        ValueError: If `mean` is not from 0 to 1e15.
        ModelError: If called outside an action.
    """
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
    """Draw the number of successes in independent trials.

    Args:
        trials: The number of trials.
        probability: The chance of success in each trial.

    Returns:
        A count from 0 to `trials`.

    Raises:
        ValueError: If `trials` is negative, or `probability` is not from 0 to 1.
        ModelError: If called outside an action.
    """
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
    """Draw a count from a negative binomial distribution.

    Args:
        mean: The distribution's mean.
        dispersion: The excess of variance, which is `mean + dispersion * mean ** 2` in all. At 0
            the distribution is Poisson.

    Returns:
        A count of 0 or more.

    Raises:
        ValueError: If `mean` or `dispersion` is negative or not finite.
        ModelError: If called outside an action.
    """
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
