"""The types of what the API hands to a module, for annotating its functions and helpers."""

from ._internal.modelling.checks import Changed
from ._internal.modelling.events import EventName
from ._internal.modelling.lookups import Lookup, Lottery, Rates
from ._internal.modelling.measures import Measure, TableSource
from ._internal.modelling.predictors import CloglogPredictor
from ._internal.modelling.tables import Frame, Tables
from ._internal.modelling.waits import Trend

__all__ = [
    "Changed",
    "CloglogPredictor",
    "EventName",
    "Frame",
    "Lookup",
    "Lottery",
    "Measure",
    "Rates",
    "TableSource",
    "Tables",
    "Trend",
]
