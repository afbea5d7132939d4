"""A continuous-time, competing-risks life-course simulator.

These names, and those of `eventsim.typing`, are the public API.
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
from ._internal.modelling import draw
from ._internal.modelling.categories import AGE, DURATION, YEAR, Axis, Categories, Sex
from ._internal.modelling.checks import before_run
from ._internal.modelling.derived import (
    Changes,
    Count,
    First,
    LastSpell,
    Latest,
    Spell,
    Total,
    derived,
)
from ._internal.modelling.equations import Cloglog, Linear, Logit, Multinomial, NegativeBinomial
from ._internal.modelling.events import (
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
from ._internal.modelling.links import Inverse, Link
from ._internal.modelling.lookups import Steps
from ._internal.modelling.measures import (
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
from ._internal.modelling.module import Model, Module, Needs, OpenMppNames
from ._internal.modelling.parameters import (
    Choice,
    Hazard,
    Integer,
    Number,
    Parameter,
    Shares,
    Switch,
)
from ._internal.modelling.person import Entrant, Person
from ._internal.modelling.prepared import prepared
from ._internal.modelling.states import Array
from ._internal.modelling.tables import Age, By, EqualGroups, Table, Year, derived_table
from ._internal.modelling.terms import Spline, Terms
from ._internal.modelling.waits import (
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
    from ._internal.calibration.validation import Validation
    from ._internal.life_cycle.periods import Period
    from ._internal.life_cycle.problems import LifeCycle
    from ._internal.life_cycle.solutions import Solution
    from ._internal.pages.page import Page
    from ._internal.running.browsing import browse
    from ._internal.running.calibrating import Calibration, calibrate
    from ._internal.running.catalogue import available
    from ._internal.running.checking import check
    from ._internal.running.describing import Description, describe
    from ._internal.running.exporting import export
    from ._internal.running.files import read_data
    from ._internal.running.projects import new
    from ._internal.running.replaying import replay
    from ._internal.running.reporting import report, validate
    from ._internal.running.results import Results, open_run
    from ._internal.running.run import run
    from ._internal.studies.comparing import compare
    from ._internal.studies.fitting import fit
    from ._internal.studies.grids import grid
    from ._internal.studies.sampling import uncertainty
    from ._internal.studies.sensitivities import sensitivity
    from ._internal.studies.study import Study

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
    "calibration.validation": ["Validation"],
    "life_cycle.periods": ["Period"],
    "life_cycle.problems": ["LifeCycle"],
    "life_cycle.solutions": ["Solution"],
    "pages.page": ["Page"],
    "running.browsing": ["browse"],
    "running.calibrating": ["Calibration", "calibrate"],
    "running.catalogue": ["available"],
    "running.checking": ["check"],
    "running.describing": ["Description", "describe"],
    "running.exporting": ["export"],
    "running.files": ["read_data"],
    "running.projects": ["new"],
    "running.replaying": ["replay"],
    "running.reporting": ["report", "validate"],
    "running.results": ["Results", "open_run"],
    "running.run": ["run"],
    "studies.comparing": ["compare"],
    "studies.fitting": ["fit"],
    "studies.grids": ["grid"],
    "studies.sampling": ["uncertainty"],
    "studies.sensitivities": ["sensitivity"],
    "studies.study": ["Study"],
}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> Any:
        for module in (each for each, names in _LAZY.items() if name in names):
            return getattr(importlib.import_module(f"._internal.{module}", __name__), name)
        raise AttributeError(f"module 'eventsim' has no attribute {name!r}")

    def __dir__() -> list[str]:
        return __all__
