"""Odds ratios."""


def with_odds(chance: float, ratio: float) -> float:
    """A chance whose odds have been multiplied by `ratio`."""
    return chance * ratio / (1 - chance + chance * ratio)
