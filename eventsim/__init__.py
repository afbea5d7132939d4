"""A continuous-time, competing-risks life-course simulator.

A model is a set of `Module` classes, which declare parameters, events and tables, and of `Person`
classes, which declare each person's states. A scenario chooses the modules and gives their
parameters values. `run` simulates a scenario and returns its tables; `compare`, `uncertainty`,
`sensitivity` and `grid` make studies of several runs. See `Module` for a whole small model.

The names in this package, and those of `eventsim.typing`, are the public API.
"""

from __future__ import annotations

import importlib
from typing import TYPE_CHECKING, Any

from ._internal.errors import (
    ConvergenceError,
    EventsimError,
    EventsimWarning,
    InputError,
    ModelError,
    warn,
)
from ._internal.model import draw
from ._internal.model.categories import AGE, DURATION, YEAR, Axis, Categories, Sex
from ._internal.model.checks import before_run
from ._internal.model.derived_states import (
    Changes,
    Count,
    First,
    LastSpell,
    Latest,
    Spell,
    Total,
    derived,
)
from ._internal.model.equations import Cloglog, Linear, Logit, Multinomial, NegativeBinomial
from ._internal.model.events import (
    DEATH,
    ENTRY,
    EXIT,
    adds,
    event,
    follows,
    multiplies,
    replaces,
    starts,
)
from ._internal.model.links import Inverse, Link
from ._internal.model.lookups import Steps
from ._internal.model.measures import (
    Bins,
    Discount,
    Entries,
    Events,
    Exposure,
    Gini,
    Headcount,
    Mean,
    Quantile,
)
from ._internal.model.module import Model, Module, Needs, OpenMppNames
from ._internal.model.parameters import Choice, Hazard, Integer, Number, Parameter, Shares, Switch
from ._internal.model.person import Entrant, Person
from ._internal.model.prepared import prepared
from ._internal.model.states import Array
from ._internal.model.tables import Age, By, EqualGroups, Table, Year, derived_table
from ._internal.model.terms import Spline, Terms
from ._internal.model.waits import (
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
    from ._internal.biographies.browse import browse
    from ._internal.biographies.replay import replay
    from ._internal.calibration.calibrate import Calibration, calibrate
    from ._internal.comparison.compare import compare
    from ._internal.estimation.fit import fit
    from ._internal.inspection.available import available
    from ._internal.inspection.check import check
    from ._internal.inspection.describe import Description, describe
    from ._internal.inspection.read_data import read_data
    from ._internal.life_cycle.periods import Period
    from ._internal.life_cycle.problems import LifeCycle
    from ._internal.life_cycle.solutions import Solution
    from ._internal.projects.new import new
    from ._internal.report.page import Page
    from ._internal.report.run_report import report
    from ._internal.runs.export import export
    from ._internal.runs.results import Results, open_run
    from ._internal.runs.run import run
    from ._internal.studies.study import Study
    from ._internal.uncertainty.grid import grid
    from ._internal.uncertainty.sampling import uncertainty
    from ._internal.uncertainty.sensitivity import sensitivity
    from ._internal.validation.validate import Validation, validate

__all__ = [
    "AGE",
    "DEATH",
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
    "Changes",
    "Choice",
    "Cloglog",
    "ConvergenceError",
    "Count",
    "Description",
    "Discount",
    "Entrant",
    "Entries",
    "EqualGroups",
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
    "read_data",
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

# These need pandas, pydantic or Numba, which a module's author should not have to wait for.
_LAZY = {
    "biographies.browse": ["browse"],
    "biographies.replay": ["replay"],
    "calibration.calibrate": ["Calibration", "calibrate"],
    "comparison.compare": ["compare"],
    "estimation.fit": ["fit"],
    "inspection.available": ["available"],
    "inspection.check": ["check"],
    "inspection.describe": ["Description", "describe"],
    "inspection.read_data": ["read_data"],
    "life_cycle.periods": ["Period"],
    "life_cycle.problems": ["LifeCycle"],
    "life_cycle.solutions": ["Solution"],
    "projects.new": ["new"],
    "report.page": ["Page"],
    "report.run_report": ["report"],
    "runs.export": ["export"],
    "runs.results": ["Results", "open_run"],
    "runs.run": ["run"],
    "studies.study": ["Study"],
    "uncertainty.grid": ["grid"],
    "uncertainty.sampling": ["uncertainty"],
    "uncertainty.sensitivity": ["sensitivity"],
    "validation.validate": ["Validation", "validate"],
}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> Any:
        for module in (each for each, names in _LAZY.items() if name in names):
            return getattr(importlib.import_module(f"._internal.{module}", __name__), name)
        raise AttributeError(f"module 'eventsim' has no attribute {name!r}")

    def __dir__() -> list[str]:
        return __all__
