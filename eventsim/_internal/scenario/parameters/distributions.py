"""The distributions of uncertain numbers, each as a function of a standard normal draw."""

from __future__ import annotations

from typing import Any

import numpy as np

from ...errors import InputError
from ...model.lookups import Floats
from ..schema import Uncertainty

Z_95 = 1.959963984540054
"""The 97.5th percentile of the standard normal distribution."""
BOUNDED = ("uniform", "triangular")


def check_keys(keys: Uncertainty) -> None:
    """Raise an `InputError` if the keys of an `uncertainty` are incomplete or in conflict."""
    ways = ("sd", "cv", "interval", "covariance", "sets")
    if sum(getattr(keys, way) is not None for way in ways) != 1:
        raise InputError("give just one of `sd`, `cv`, `interval`, `covariance` and `sets`.")
    if keys.sets and "distribution" in keys.model_fields_set:
        raise InputError("`sets` are used as they are, so they take no `distribution`.")
    if keys.covariance and keys.distribution not in ("normal", "lognormal"):
        raise InputError("with a `covariance`, the distribution is normal or lognormal.")
    if keys.distribution in BOUNDED and not keys.interval:
        raise InputError(f"a {keys.distribution} distribution needs `interval`, its two ends.")
    if keys.interval and not keys.interval[0] < keys.interval[1]:
        raise InputError("`interval` must rise, as in [0.6, 0.8].")


def quantiles(keys: Uncertainty, given: Floats, normals: Floats, per: float = 1) -> Floats:
    """A draw for each `given` number, made from a standard normal: 0 gives its median, for example.

    A number without any spread stays as it is. The `sd` and `interval` in `keys` are in units of
    `per` times the given numbers, as for rates per 1,000.
    """
    family, known = keys.distribution, np.isfinite(given)
    if keys.interval:
        low, high = (end / per for end in keys.interval)
        # Turning a probability into a rate and back may move its last digit.
        slack = 1e-12 * np.abs(given)
        if len(outside := given[known & ((given < low - slack) | (given > high + slack))]):
            ends = f"{low * per:g} to {high * per:g}"
            raise InputError(f"{outside[0] * per:g} is outside its `interval`, {ends}.")
        given = np.where(known, given.clip(low, high), given)
        if family not in ("gamma", "beta"):
            return np.where(known, _within(family, low, high, given, normals), given)
        sd = np.full_like(given, (high - low) / (2 * Z_95))
    else:
        sd = np.where(known, np.abs(given), 0) * (keys.cv or 0) + (keys.sd or 0) / per
    varies = known & (sd > 0)
    mean, sd, normals, drawn = given[varies], sd[varies], normals[varies], given.copy()
    if family != "normal" and (mean <= 0).any():
        raise InputError(f"a {family} distribution cannot have a mean of {mean.min():g}.")
    if family == "normal":
        drawn[varies] = mean + sd * normals
    elif family == "lognormal":
        variance = np.log1p((sd / mean) ** 2)
        drawn[varies] = mean * np.exp(np.sqrt(variance) * normals - variance / 2)
    elif family == "gamma":
        drawn[varies] = _special().gammaincinv((mean / sd) ** 2, _ranks(normals)) * sd**2 / mean
    else:
        size = mean * (1 - mean) / sd**2 - 1
        if (size <= 0).any():
            bad = np.argmax(size <= 0)
            raise InputError(f"no beta distribution has mean {mean[bad]:g} and sd {sd[bad]:g}.")
        drawn[varies] = _special().betaincinv(mean * size, (1 - mean) * size, _ranks(normals))
    return drawn


def _special() -> Any:
    """`scipy.special`, imported only when needed, since every run checks its distributions."""
    from scipy import special

    return special


def _ranks(normals: Floats) -> Floats:
    return np.asarray(_special().ndtr(normals))


def _within(family: str, low: float, high: float, mode: Floats, normals: Floats) -> Floats:
    """Draws from a normal, lognormal, uniform or triangular distribution, given its `interval`."""
    width, position = high - low, (1 + normals / Z_95) / 2
    if family == "lognormal" and low <= 0:
        raise InputError("the `interval` of a lognormal distribution must be above 0.")
    if family == "lognormal":
        return np.asarray(low * (high / low) ** position)
    if family != "triangular":
        return low + width * (position if family == "normal" else _ranks(normals))
    ranks = _ranks(normals)
    rising = low + np.sqrt(ranks * width * (mode - low))
    falling = high - np.sqrt((1 - ranks) * width * (high - mode))
    return np.where(ranks * width < mode - low, rising, falling)
