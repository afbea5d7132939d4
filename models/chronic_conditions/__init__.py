"""Irreversible conditions, with transitions inferred from prevalence: Denton and Spencer (2011)."""

from pathlib import Path

from eventsim import Model

from .lives import Member
from .module import module_for
from .ras import Infeasible
from .tables import Service
from .writing import write_scenario

__all__ = [
    "MODEL",
    "ChronicConditions",
    "Infeasible",
    "Member",
    "Service",
    "module_for",
    "write_scenario",
]


class ChronicConditions(module_for("c", "s", "d")):  # type: ignore[misc]
    """Cancer (c), stroke or heart disease (s) and diabetes (d), by the published matrices."""

    defaults = "data/chronic_conditions.yaml"


MODEL = Model(
    "A cohort's chronic conditions, from matrices of transitions.",
    [ChronicConditions],
    display=[Path(__file__).parent / "display.yaml"],
)
