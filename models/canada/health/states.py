"""A person's states of health, which any module may read."""

from __future__ import annotations

from eventsim import Categories

from ..work.states import Worker

WORST_UTILITY = -0.36


class DisabilityLevel(Categories):
    """The severity of disability, from none to living in an institution."""

    NONE, MILD, MODERATE, SEVERE, INSTITUTION = range(5)


class WithHealth(Worker):
    """A person with the states of health: level of disability and Health Utilities Index."""

    disability_level: DisabilityLevel = DisabilityLevel.NONE
    """The level of disability: none, mild, moderate, severe, or living in an institution."""
    previous_level: DisabilityLevel = DisabilityLevel.NONE
    """The level of disability before its latest change."""
    hui: float = 1.0
    """The Health Utilities Index (HUI): 1 is full health, 0 is as bad as death, and the least is
    -0.36.
    """
    previous_hui: float = 1.0
    """The Health Utilities Index a year earlier."""
    low_hui: bool = False
    """Whether the Health Utilities Index is below `utility.low`, the threshold of poor health."""
    frailty: float = 0.0
    """A lifelong standard normal tendency to a low Health Utilities Index."""
    volatility: float = 0.0
    """A lifelong standard normal tendency for the Health Utilities Index to change often."""

    @property
    def in_household(self) -> bool:
        """Whether the person lives in Canada outside an institution."""
        return self.resident and self.disability_level != DisabilityLevel.INSTITUTION
