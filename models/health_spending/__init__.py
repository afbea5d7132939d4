"""The `health_spending` model: medical spending, chronic illness and longevity in the US.

Every five years from age 25, people choose medical spending and saving. Spending buys health, which
lowers their risks of death and chronic illness. This is model III of Gaudette (2013).
"""

from pathlib import Path

from eventsim import Model

from .decomposition import SpendingDecomposition
from .forecast import HealthSpending
from .lives import Insured, InsuredLives

__all__ = ["MODEL", "HealthSpending", "Insured", "InsuredLives", "SpendingDecomposition"]

MODEL = Model(
    "People who buy health with medical spending, in the United States from 1985 to 2050.",
    [HealthSpending, InsuredLives],
    display=[Path(__file__).parent / "display.yaml"],
)
"""The `health_spending` model: its modules, and the layout of its report."""
