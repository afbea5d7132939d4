"""Standard normal traits, such as aptitude and luck."""

import math

from eventsim import draw


def correlated(trait: float, correlation: float) -> float:
    """Draw another trait, which has this correlation with the first."""
    return correlation * trait + math.sqrt(1 - correlation**2) * draw.normal(0, 1)
