"""What every module may know about a person's health."""

from __future__ import annotations

from eventsim import Categories

from ..work.states import Worker

WORST_UTILITY = -0.36


class DisabilityLevel(Categories):
    NONE, MILD, MODERATE, SEVERE, INSTITUTION = range(5)


class WithHealth(Worker):
    disability_level: DisabilityLevel = DisabilityLevel.NONE
    previous_level: DisabilityLevel = DisabilityLevel.NONE
    hui: float = 1.0
    """The Health Utilities Index: 1 is full health, and 0 is as bad as death."""
    previous_hui: float = 1.0
    """Its value a year earlier."""
    low_hui: bool = False
    frailty: float = 0.0
    """A lifelong standard normal tendency to poor health."""
    volatility: float = 0.0
    """Another, for health to change often."""

    @property
    def in_household(self) -> bool:
        """Surveys leave out people in institutions."""
        return self.resident and self.disability_level != DisabilityLevel.INSTITUTION
