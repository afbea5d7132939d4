"""Medical spending, chronic illness and longevity in the United States: Gaudette (2013), III."""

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
