"""The `cohort` model: a birth cohort of women and men, followed through a life table."""

from pathlib import Path

from eventsim import Model

from .births import Births
from .mortality import Mortality

__all__ = ["MODEL", "Births", "Mortality"]

MODEL = Model(
    "Women and men followed from birth through a life table.",
    [Births, Mortality],
    display=[Path(__file__).parent / "display.yaml"],
)
"""The `cohort` model: its modules, and the layout of its report."""
