"""The `labour_supply` model: a choice of weekly working hours, before and after a tax reform.

The method is the discrete-hours model that Zucchelli, Jones and Rice (2010) describe. They give no
coefficients, so every number here is illustrative.
"""

from pathlib import Path

from eventsim import Model

from .choice import Chooser, LabourSupply
from .people import Wages, Worker
from .taxes import StatusQuo, Taxes

__all__ = ["MODEL", "Chooser", "LabourSupply", "StatusQuo", "Taxes", "Wages", "Worker"]

MODEL = Model(
    "Working hours under a tax reform, frozen and responding. Its numbers are illustrative.",
    [Wages, Taxes, StatusQuo, LabourSupply],
    display=[Path(__file__).parent / "display.yaml"],
)
"""The `labour_supply` model: its modules, and the layout of its report."""
