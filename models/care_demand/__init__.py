"""The `care_demand` model: who uses free health care when a queue rations it.

People in Quebec in 2005 choose care, hours of work and saving each year, and the waiting time moves
until demand for care meets its budget. This is model I of Gaudette (2013), "the thesis".
"""

from pathlib import Path

from eventsim import Model

from .demand import CareDemand, Sample, Sampled
from .economy import CareEconomy
from .lives import Chooser
from .policy import CarePolicy

__all__ = ["MODEL", "CareDemand", "CareEconomy", "CarePolicy", "Chooser", "Sample", "Sampled"]

MODEL = Model(
    "People who choose care, hours and saving, and a queue that clears the market for care.",
    [CareEconomy, CarePolicy, CareDemand],
    display=[Path(__file__).parent / "display.yaml"],
)
"""The `care_demand` model: its modules, and the layout of its report."""
