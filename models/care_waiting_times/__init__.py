"""The `care_waiting_times` model: the queue for health care as Quebec ages, 2005 to 2050.

The market of `care_demand` is solved again for each year, under a rule for its budget. This is
model II of Gaudette (2013).
"""

from pathlib import Path

from eventsim import Model

from ..care_demand import CareEconomy
from .population import Future, Quebec
from .projection import Ageing, CareBudget, Rule
from .residents import CareWaitingTimes, Resident

__all__ = [
    "MODEL",
    "Ageing",
    "CareBudget",
    "CareWaitingTimes",
    "Future",
    "Quebec",
    "Resident",
    "Rule",
]

MODEL = Model(
    "The queue for care in an ageing Quebec, under four rules for its budget.",
    [CareEconomy, Quebec, CareBudget, CareWaitingTimes],
    display=[Path(__file__).parent / "display.yaml"],
)
"""The `care_waiting_times` model: its modules, and the layout of its report."""
