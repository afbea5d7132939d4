"""Waiting times as Quebec ages, from 2005 to 2050: Gaudette (2013), chapter II."""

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
