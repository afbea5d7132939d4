"""The yearly change in health: how it wears out with age, and how much care restores."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

import eventsim
from eventsim import Categories

from ..common.arrays import Floats

YOUNGEST, OLDEST = 18, 99
"""Anyone older is treated as the oldest."""
AGES = np.arange(YOUNGEST, OLDEST + 1)


class Rounding(Categories):
    """How health is put on its grid: to the nearest level, up, or split between two levels."""

    NEAREST, UP, SPLIT = range(3)


@dataclass(frozen=True)
class Health:
    """Health runs from `fatal_health` to 1, over a grid whose lowest point is death."""

    fatal_health: float
    health_levels: int
    wear_power: float
    wear_shock_mean: float
    wear_shock_sd: float
    care_effect: float
    care_power: float
    care_shock_mean: float
    care_shock_sd: float
    care_shock_helps: bool
    shock_points: int
    shock_span: float
    rounding: Rounding
    treats_new_wear: bool

    @property
    def levels(self) -> Floats:
        """The levels of health that a living person can have."""
        return np.linspace(self.fatal_health, 1, self.health_levels + 1)[1:].round(12)

    @cached_property
    def moves(self) -> Floats:
        """The probability of each next level of health, by age, level and use of care."""
        nodes = np.linspace(-self.shock_span, self.shock_span, self.shock_points)
        density = np.exp(-(nodes**2) / 2)
        # Without care too, so that care of no effect ties exactly with none.
        weights = np.outer(density, density).ravel() / density.sum() ** 2
        after = self._next(nodes)
        places = (after - self.fatal_health) / (1 - self.fatal_health) * self.health_levels
        if self.rounding != Rounding.SPLIT:
            nearest = self.rounding == Rounding.NEAREST
            places = np.floor(places + 0.5) if nearest else np.ceil(places.round(9))
        grid = np.arange(self.health_levels + 1)
        chances = eventsim.LifeCycle.spread(grid, places.reshape(*places.shape[:3], -1), weights)
        return chances[..., 1:]

    def _next(self, nodes: Floats) -> Floats:
        """Next year's health before rounding, by age, level, use of care and the two shocks."""
        shock = self.wear_shock_mean + self.wear_shock_sd * nodes
        wear = _signed_power((AGES[:, None] - YOUNGEST - shock) / np.ptp(AGES), self.wear_power)
        luck = self.care_shock_mean + self.care_shock_sd * nodes
        levels, wear = self.levels[:, None, None, None], wear[:, None, None, :, None]
        found = np.minimum(levels * (1 - wear), 1) if self.treats_new_wear else levels
        gap = (1 - found) / (1 - self.fatal_health)
        dose = self.care_effect * gap * (1 + (luck if self.care_shock_helps else -luck))
        care = np.array([0, 1])[:, None, None]
        return np.asarray(levels * (1 - wear + care * _signed_power(dose, self.care_power)))


def _signed_power(base: Floats, power: float) -> Floats:
    return np.asarray(np.sign(base) * np.abs(base) ** power)
