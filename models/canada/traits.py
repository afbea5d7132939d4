"""Drawing correlated standard normal traits, such as aptitude and luck."""

import math

from eventsim import draw


def correlated(trait: float, correlation: float) -> float:
    """Draw a standard normal trait that has the given correlation with `trait`."""
    return correlation * trait + math.sqrt(1 - correlation**2) * draw.normal(0, 1)
