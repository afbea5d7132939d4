"""Who seeks free care when a queue rations it: Gaudette (2013), chapter I."""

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
