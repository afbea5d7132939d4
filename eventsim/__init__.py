"""A continuous-time, competing-risks life-course simulator. These names are the public API."""

from __future__ import annotations

import importlib
from typing import TYPE_CHECKING, Any

from .errors import ConvergenceError, EventsimError, EventsimWarning, InputError, ModelError, warn
from .modelling import draw
from .modelling.categories import AGE, DURATION, YEAR, Axis, Categories, Sex
from .modelling.checks import Changed, before_run
from .modelling.derived import Changes, Count, First, LastSpell, Latest, Spell, Total, derived
from .modelling.equations import Cloglog, Linear, Logit, Multinomial, NegativeBinomial
from .modelling.events import ENTRY, EXIT, adds, event, follows, multiplies, replaces, starts
from .modelling.links import Inverse, Link
from .modelling.lookups import Steps
from .modelling.measures import (
    Bins,
    Discount,
    Entries,
    Events,
    Exposure,
    Gini,
    Headcount,
    Mean,
    Measure,
    Quantile,
)
from .modelling.module import Model, Module, Needs, OpenMppNames
from .modelling.parameters import Choice, Hazard, Integer, Number, Parameter, Shares, Switch
from .modelling.person import Entrant, Person
from .modelling.prepared import prepared
from .modelling.states import Array
from .modelling.tables import Age, By, Quantiles, Table, Year, derived_table
from .modelling.terms import Spline, Terms
from .modelling.waits import (
    Trend,
    Wait,
    at,
    at_once,
    birthdays,
    constant,
    every,
    from_quantile,
    gompertz,
    loglogistic,
    lognormal,
    monthly,
    never,
    trend,
    weibull,
    when,
    year_ends,
    yearly,
)

if TYPE_CHECKING:
    from .calibration.validation import Validation
    from .life_cycle.periods import Period
    from .life_cycle.problems import LifeCycle
    from .life_cycle.solutions import Solution
    from .pages.page import Page
    from .running.browsing import browse
    from .running.calibrating import Calibration, calibrate, validate
    from .running.catalogue import available
    from .running.checking import check
    from .running.describing import Description, describe
    from .running.exporting import export
    from .running.files import read_table
    from .running.projects import new
    from .running.replaying import replay
    from .running.reporting import report
    from .running.results import Results, open_run
    from .running.run import run
    from .studies.comparing import compare
    from .studies.fitting import fit
    from .studies.grids import grid
    from .studies.sampling import uncertainty
    from .studies.sensitivities import sensitivity
    from .studies.study import Study

__all__ = [
    "AGE",
    "DURATION",
    "ENTRY",
    "EXIT",
    "YEAR",
    "Age",
    "Array",
    "Axis",
    "Bins",
    "By",
    "Calibration",
    "Categories",
    "Changed",
    "Changes",
    "Choice",
    "Cloglog",
    "ConvergenceError",
    "Count",
    "Description",
    "Discount",
    "Entrant",
    "Entries",
    "Events",
    "EventsimError",
    "EventsimWarning",
    "Exposure",
    "First",
    "Gini",
    "Hazard",
    "Headcount",
    "InputError",
    "Integer",
    "Inverse",
    "LastSpell",
    "Latest",
    "LifeCycle",
    "Linear",
    "Link",
    "Logit",
    "Mean",
    "Measure",
    "Model",
    "ModelError",
    "Module",
    "Multinomial",
    "Needs",
    "NegativeBinomial",
    "Number",
    "OpenMppNames",
    "Page",
    "Parameter",
    "Period",
    "Person",
    "Quantile",
    "Quantiles",
    "Results",
    "Sex",
    "Shares",
    "Solution",
    "Spell",
    "Spline",
    "Steps",
    "Study",
    "Switch",
    "Table",
    "Terms",
    "Total",
    "Trend",
    "Validation",
    "Wait",
    "Year",
    "adds",
    "at",
    "at_once",
    "available",
    "before_run",
    "birthdays",
    "browse",
    "calibrate",
    "check",
    "compare",
    "constant",
    "derived",
    "derived_table",
    "describe",
    "draw",
    "event",
    "every",
    "export",
    "fit",
    "follows",
    "from_quantile",
    "gompertz",
    "grid",
    "loglogistic",
    "lognormal",
    "monthly",
    "multiplies",
    "never",
    "new",
    "open_run",
    "prepared",
    "read_table",
    "replaces",
    "replay",
    "report",
    "run",
    "sensitivity",
    "starts",
    "trend",
    "uncertainty",
    "validate",
    "warn",
    "weibull",
    "when",
    "year_ends",
    "yearly",
]

# The verbs need pandas and pydantic, which a module's author should not have to wait for.
_VERBS = {
    "Calibration": "calibrating",
    "Description": "describing",
    "Page": "reporting",
    "Results": "results",
    "Validation": "calibrating",
    "available": "catalogue",
    "browse": "browsing",
    "calibrate": "calibrating",
    "check": "checking",
    "describe": "describing",
    "new": "projects",
    "export": "exporting",
    "open_run": "results",
    "read_table": "files",
    "replay": "replaying",
    "report": "reporting",
    "run": "run",
    "validate": "calibrating",
}
_STUDIES = {
    "Study": "study",
    "compare": "comparing",
    "fit": "fitting",
    "grid": "grids",
    "sensitivity": "sensitivities",
    "uncertainty": "sampling",
}
_VERBS = {name: f"running.{module}" for name, module in _VERBS.items()}
_VERBS |= {name: f"studies.{module}" for name, module in _STUDIES.items()}
_SOLVER = {"LifeCycle": "problems", "Period": "periods", "Solution": "solutions"}
_VERBS |= {name: f"life_cycle.{module}" for name, module in _SOLVER.items()}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> Any:
        if name not in _VERBS:
            raise AttributeError(f"module 'eventsim' has no attribute {name!r}")
        return getattr(importlib.import_module(f".{_VERBS[name]}", __name__), name)
