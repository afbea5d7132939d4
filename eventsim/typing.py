"""Types for annotating a module's functions and helpers.

Each names something that eventsim hands to a module, such as the values of a parameter or the
tables of a run. A module never needs to construct one.
"""

from ._internal.model.checks import Changed
from ._internal.model.events import EventName
from ._internal.model.lookups import Lookup, Lottery, Rates
from ._internal.model.measures import Measure, TableSource
from ._internal.model.predictors import CloglogPredictor
from ._internal.model.tables import Frame, Tables
from ._internal.model.waits import Trend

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
