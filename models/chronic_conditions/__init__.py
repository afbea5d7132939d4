"""Irreversible conditions, with transitions inferred from prevalence: Denton and Spencer (2011)."""

from pathlib import Path

from eventsim import Model

from .module import module_for
from .ras import Infeasible

__all__ = ["MODEL", "ChronicConditions", "Infeasible", "module_for"]


class ChronicConditions(module_for("c", "s", "d")):  # type: ignore[misc]
    """Cancer (c), stroke or heart disease (s) and diabetes (d), by the published matrices."""

    defaults = "data/chronic_conditions.yaml"


MODEL = Model(
    "A cohort's chronic conditions, from matrices of transitions.",
    [ChronicConditions],
    display=[Path(__file__).parent / "display.yaml"],
)
