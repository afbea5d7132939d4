"""Applying an odds ratio to a probability."""


def with_odds(chance: float, ratio: float) -> float:
    """The probability whose odds are `ratio` times the odds of `chance`."""
    return chance * ratio / (1 - chance + chance * ratio)
