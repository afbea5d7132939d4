"""The `chronic_conditions` model: a cohort that acquires irreversible conditions as it ages.

Transition matrices between combinations of conditions are inferred from prevalence, by the method
of Denton and Spencer (2011).
"""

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
    """Onset of cancer (c), stroke or heart disease (s) and diabetes (d), and death, by the
    transition matrices of Denton and Spencer (2011).
    """

    defaults = "data/chronic_conditions.yaml"


MODEL = Model(
    "A cohort's chronic conditions, from matrices of transitions.",
    [ChronicConditions],
    display=[Path(__file__).parent / "display.yaml"],
)
"""The `chronic_conditions` model: its one module, and the layout of its report."""
