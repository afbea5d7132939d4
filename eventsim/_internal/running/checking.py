"""Finding every fault of a scenario, without compiling it or making a whole run."""

from __future__ import annotations

import warnings
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np
import pandas as pd

from ..calibration.matching import Match
from ..compiler.program import Program
from ..errors import EventsimWarning, Faults, ModelError, Place
from ..inputs.layers import Change, ScenarioLike
from ..inputs.scenario import Scenario, examine
from ..interpreter.trial import try_first_cases
from ..plan.output import CASES
from ..results.estimates import estimate
from .arguments import ModuleReferences, changes_of
from .engines import Engine


def check(
    scenario: ScenarioLike | None = None,
    *,
    modules: ModuleReferences = (),
    set: Mapping[str, Any] | None = None,  # noqa: A002 - as on the command line
    engine: Engine = "compiled",
) -> pd.DataFrame:
    """A row for each finding: `level` (error, warning or note), `file`, `line` and `message`."""
    return findings({} if scenario is None else scenario, changes_of(modules, set), engine)


def findings(scenario: ScenarioLike, changes: Iterable[Change], engine: Engine) -> pd.DataFrame:
    faults = Faults()
    with warnings.catch_warnings(record=True, action="always", category=EventsimWarning) as warned:
        loaded = examine(scenario, changes, faults)
    doubts = []
    if loaded is not None and engine != "python":
        with faults.caught():
            doubts = Program(loaded.plan, tracking=False).doubts
    if loaded is not None and not faults.found:
        _match_targets(loaded, faults)
        with faults.caught():
            try_first_cases(loaded.plan, loaded.frame, loaded.settings.cases)
    files = list(dict.fromkeys(fault.place and fault.place.file for fault in faults.found))
    errors = [(fault.place or Place(""), fault) for fault in faults.found]
    errors.sort(key=lambda each: (files.index(each[0].file or None), each[0].line or 0))
    rows = [("error", place.file, place.line, fault.message) for place, fault in errors]
    rows += [("warning", "", None, str(each.message)) for each in warned]
    rows += [("warning", "", None, doubt) for doubt in doubts if not errors]
    rows += [("note", "", None, note) for note in (loaded.notes if loaded else ())]
    return pd.DataFrame(rows, columns=["level", "file", "line", "message"]).astype(
        {"line": "Int64"}
    )


def _match_targets(scenario: Scenario, faults: Faults) -> None:
    """Tables of nobody already have their labels and measures."""
    targets = list(filter(None, scenario.targets.values()))
    totals = np.zeros((1, scenario.plan.size))
    totals[0, CASES] = 1
    try:
        tables = estimate(scenario.plan, totals, None) if targets else {}
    except ModelError:
        # A derived table need not work without people, or have any rows then.
        return
    for target in targets:
        if len(tables.get(target.keys.table, ())):
            with faults.caught():
                Match(target, tables)
