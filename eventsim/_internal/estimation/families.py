"""The parametric families of hazards, as functions that lifelines can differentiate.

`a` holds a family's own parameters, scaled to be near 0. `t` is the time in years, and `z` is the
linear predictor of the covariates.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import autograd.numpy as anp
import numpy as np
from autograd.scipy.stats import norm
from lifelines.utils.safe_exp import safe_exp

from ..model.lookups import Floats
from .regression import AtRisk, band_label

_MOST_BANDS, _EVENTS_IN_A_BAND = 8, 20


class Family:
    """A parametric form of hazard, scaled to one transition's data so that its fit is stable.

    The fitted model's parameters, or their logarithms, are `offset + change @ a`.
    """

    names: Sequence[tuple[str, str, bool]]
    """For each element of `a`: its parameter and cell in the model, and whether it is a log."""

    def __init__(self, sample: AtRisk) -> None:
        self.change, self.offset = np.eye(len(self.names)), np.zeros(len(self.names))
        self.notes: list[str] = []
        events = sample.weight * sample.event
        self.log_rate = np.log(events.sum() / (sample.weight @ (sample.stop - sample.start)))
        self.typical = float(np.average(sample.stop, weights=events))

    def cumulative(self, a: Any, t: Floats, z: Any) -> Any:
        """The cumulative hazard from 0 to `t`."""
        raise NotImplementedError

    def log_hazard(self, a: Any, t: Floats, z: Any) -> Any:
        raise NotImplementedError

    def bands(self, values: Floats) -> tuple[Floats, Floats] | None:
        """The starts and rates of the hazard's bands, from the fitted `values`, if it has any."""
        return None


class Piecewise(Family):
    """A hazard that is constant between breaks. With no breaks, it is the exponential model.

    A band without events has a rate of 0. Breaks outside the times observed are dropped, so the
    first and last bands extend over them.
    """

    def __init__(self, sample: AtRisk) -> None:
        transition, times = sample.transition, sample.stop[sample.event]
        breaks = [] if transition.family == "exponential" else transition.breaks
        if breaks is None:
            count = int(np.clip(len(times) // _EVENTS_IN_A_BAND, 1, _MOST_BANDS))
            breaks = [float(f"{e:.2g}") for e in np.quantile(times, np.arange(1, count) / count)]
        inside = [each for each in breaks if sample.start.min() < each < sample.stop.max()]
        self._edges = np.unique([0.0, *inside, np.inf])
        counts = np.bincount(self._band(times), minlength=len(self._edges) - 1)
        self._active = np.flatnonzero(counts)
        labels = [band_label(*self._edges[n : n + 2]) for n in range(len(counts))]
        self.names = [("rate", labels[n] * (len(counts) > 1), True) for n in self._active]
        super().__init__(sample)
        self.offset += self.log_rate
        for band in np.flatnonzero(counts == 0):
            self.notes.append(
                f"`{transition.name}` has no events in {labels[band]}, so its rate is 0"
            )

    def _band(self, t: Floats) -> Any:
        """The band that each time is in. An event exactly at a break belongs to the band before."""
        return np.searchsorted(self._edges, t, "left").clip(1) - 1

    def cumulative(self, a: Any, t: Floats, z: Any) -> Any:
        years = (t[:, None] - self._edges[:-1]).clip(0, np.diff(self._edges))
        return anp.dot(years[:, self._active], safe_exp(a + self.log_rate)) * safe_exp(z)

    def log_hazard(self, a: Any, t: Floats, z: Any) -> Any:
        inside = (self._band(t)[:, None] == self._active).astype(float)
        return anp.dot(inside, a) + self.log_rate + z

    def bands(self, values: Floats) -> tuple[Floats, Floats] | None:
        rates = np.zeros(len(self._edges) - 1)
        rates[self._active] = np.exp(values)
        return (self._edges[:-1], rates) if len(rates) > 1 else None


class Gompertz(Family):
    """A hazard whose logarithm is linear in time."""

    names = (("level", "", True), ("slope", "", False))

    def __init__(self, sample: AtRisk) -> None:
        super().__init__(sample)
        self._unit = float(np.std([sample.start, sample.stop]))
        self.offset[0] = self.log_rate
        self.change[:, 1] = -self.typical / self._unit, 1 / self._unit

    def cumulative(self, a: Any, t: Floats, z: Any) -> Any:
        # The series stands in near a slope of 0, where the usual form is 0 / 0.
        rise = a[1] * t / self._unit
        is_small = anp.abs(rise) < 1e-3
        away = anp.where(is_small, 1.0, rise)
        series = 1 + rise / 2 + rise**2 / 6 + rise**3 / 24
        mean = anp.where(is_small, series, (safe_exp(away) - 1) / away)
        return safe_exp(self.log_hazard(a, 0 * t, z)) * t * mean

    def log_hazard(self, a: Any, t: Floats, z: Any) -> Any:
        return self.log_rate + a[0] + a[1] * (t - self.typical) / self._unit + z


class _OfLogTime(Family):
    """A family with a location and a spread on the scale of log time."""

    names = (("shape", "", True), ("scale", "", True))

    def __init__(self, sample: AtRisk) -> None:
        super().__init__(sample)
        self.offset[1] = np.log(self.typical)

    def _centred(self, a: Any, t: Floats) -> Any:
        return np.log(t) - self.offset[1] - a[1]


class Weibull(_OfLogTime):
    """A hazard that is a power of time, which covariates multiply."""

    def cumulative(self, a: Any, t: Floats, z: Any) -> Any:
        return safe_exp(safe_exp(a[0]) * self._centred(a, t) + z)

    def log_hazard(self, a: Any, t: Floats, z: Any) -> Any:
        return a[0] - np.log(t) + safe_exp(a[0]) * self._centred(a, t) + z


class Loglogistic(_OfLogTime):
    """A waiting time whose logarithm is logistic. Covariates multiply the time."""

    def cumulative(self, a: Any, t: Floats, z: Any) -> Any:
        return anp.logaddexp(0, safe_exp(a[0]) * (self._centred(a, t) - z))

    def log_hazard(self, a: Any, t: Floats, z: Any) -> Any:
        return a[0] - np.log(t) - anp.logaddexp(0, -safe_exp(a[0]) * (self._centred(a, t) - z))


class Lognormal(_OfLogTime):
    """A waiting time whose logarithm is normal. Covariates multiply the time."""

    names = (("sigma", "", True), ("mu", "", False))

    def cumulative(self, a: Any, t: Floats, z: Any) -> Any:
        return -norm.logcdf((z - self._centred(a, t)) / safe_exp(a[0]))

    def log_hazard(self, a: Any, t: Floats, z: Any) -> Any:
        density = norm.logpdf((z - self._centred(a, t)) / safe_exp(a[0])) - a[0] - np.log(t)
        return density + self.cumulative(a, t, z)


FAMILIES: dict[str, type[Family]] = {"piecewise": Piecewise, "exponential": Piecewise}
FAMILIES |= {"weibull": Weibull, "gompertz": Gompertz}
FAMILIES |= {"lognormal": Lognormal, "loglogistic": Loglogistic}
