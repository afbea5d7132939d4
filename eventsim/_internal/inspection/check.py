"""`check`: finding every fault of a scenario, without compiling it or making a whole run."""

from __future__ import annotations

import sys
import warnings
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any, Literal, get_args

import numpy as np
import pandas as pd

from ..datafiles.reading import recording
from ..engine.python.trial import try_first_cases
from ..engine.translator.program import Program
from ..errors import EventsimWarning, Faults, InputError, ModelError, Place, warn
from ..execution.workers import Engine
from ..model.plan.engine_output import CASES
from ..results.estimates import estimate
from ..scenario.arguments import ModuleReferences, changes_of
from ..scenario.comparison_keys import INDIVIDUALS
from ..scenario.individual_table import IndividualTable
from ..scenario.layers import Change, ScenarioLike
from ..scenario.scenario import Scenario, examine
from ..validation.matching import TargetMatch

WhichReadings = Literal["none", "own", "all"]


def check(
    scenario: ScenarioLike | None = None,
    *,
    modules: ModuleReferences = (),
    set: Mapping[str, Any] | None = None,  # noqa: A002 - as on the command line
    engine: Engine = "compiled",
    record: WhichReadings = "none",
) -> pd.DataFrame:
    """List the faults of a scenario, its data files and its modules, without a full run.

    Faults are returned together, and not raised. Nothing is compiled, and only the first few cases
    are tried, so a run can still meet a fault that only the compiler or a particular life shows. A
    scenario that names a Python file runs that file.

    Args:
        scenario: A bundled scenario's name, the path of a scenario file or run folder, or a mapping
            with the keys of a scenario file. It can be left out if `modules` are given.
        modules: Modules to add to the scenario, as in `run`.
        set: Changes to the scenario's keys or parameters, as in `run`.
        engine: The engine to check for. `compiled` also finds code that only the `python` engine
            can run.
        record: The data files for which to add a row that says how the file was understood: `none`,
            your `own`, or `all`, which includes the bundled models' files.

    Returns:
        A frame with a row for each finding, errors first. Its columns are `level` (`error`,
        `warning`, `read` or `note`), `file`, `line` and `message`.

    Raises:
        InputError: `set` is not a mapping, or `record` is not one of its choices.

    Examples:
        >>> import eventsim
        >>> found = eventsim.check("cohort", set={"mortality.rat": 0.02}, engine="python")
        >>> for level, message in zip(found["level"], found["message"]):
        ...     print(f"{level}: {message}")
        error: there is no parameter `mortality.rat`. Did you mean `mortality.rate`?
    """
    if record not in get_args(WhichReadings):
        raise InputError(f"`record` is none, own or all, not {record!r}.")
    return findings({} if scenario is None else scenario, changes_of(modules, set), engine, record)


def findings(
    scenario: ScenarioLike,
    changes: Iterable[Change],
    engine: Engine,
    record: WhichReadings = "none",
) -> pd.DataFrame:
    """The frame that `check` returns, for a scenario with a list of changes."""
    faults = Faults()
    with warnings.catch_warnings(record=True, action="always", category=EventsimWarning) as warned:
        loaded = examine(scenario, changes, faults)
        if loaded is not None and not faults.found:
            _check_individuals(loaded)
    doubts = []
    if loaded is not None and engine != "python":
        with faults.caught():
            doubts = Program(loaded.plan, tracking=False).doubts
    if loaded is not None and not faults.found:
        with recording(loaded.readings):
            _match_targets(loaded, faults)
        with faults.caught():
            try_first_cases(loaded.plan, loaded.frame, loaded.settings.cases)
    files = list(dict.fromkeys(fault.place and fault.place.file for fault in faults.found))
    errors = [(fault.place or Place(""), fault) for fault in faults.found]
    errors.sort(key=lambda each: (files.index(each[0].file or None), each[0].line or 0))
    rows = [("error", place.file, place.line, fault.message) for place, fault in errors]
    rows += [("warning", "", None, str(each.message)) for each in warned]
    rows += [("warning", "", None, doubt) for doubt in doubts if not errors]
    readings = loaded.readings if loaded and record != "none" else []
    readings = [each for each in readings if record == "all" or not _is_bundled(each.path)]
    rows += [("read", "", None, "\n  ".join(each.lines())) for each in readings]
    said = {note for each in readings for note in each.in_brief}
    rows += [
        ("note", "", None, note) for note in (loaded.notes if loaded else ()) if note not in said
    ]
    frame = pd.DataFrame(rows, columns=["level", "file", "line", "message"])
    return frame.astype({"line": "Int64"})


def _check_individuals(scenario: Scenario) -> None:
    """Warn of a fault in the key `individuals`. Only `compare` reads it, so it stops no run."""
    if INDIVIDUALS in scenario.evaluation.given:
        try:
            IndividualTable(scenario, scenario.evaluation, is_base=True)
        except InputError as error:
            warn(f"{error} `compare` would stop at this.")


def _is_bundled(path: Path) -> bool:
    packages = (sys.modules.get(name) for name in ("eventsim_models", "eventsim_scenarios"))
    folders = (Path(each) for package in packages for each in getattr(package, "__path__", ()))
    return any(path.resolve().is_relative_to(folder.resolve()) for folder in folders)


def _match_targets(scenario: Scenario, faults: Faults) -> None:
    """Check each target against empty tables, which already have their labels and measures."""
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
                TargetMatch(target, tables)
