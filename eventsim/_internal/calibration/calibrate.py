"""The public function `calibrate`, and the `Calibration` that it returns."""

from __future__ import annotations

import tempfile
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from ..errors import InputError, check_names, warn
from ..execution.passes import Passes
from ..execution.progress import Progress
from ..execution.workers import Computer, Engine, Scheduler, Workers
from ..model.lookups import Steps
from ..results.estimates import estimate
from ..results.span import Span
from ..results.storage.draft import Draft
from ..runs.results import Results, open_run
from ..runs.run import execute
from ..scenario.arguments import Folder, ModuleReferences, changes_of
from ..scenario.layers import Change, ScenarioLike
from ..scenario.parameters import tidy_values
from ..scenario.parameters.loader import Loader
from ..scenario.scenario import load
from ..scenario.targets import StatedTarget, fitted_by
from ..validation.matching import TargetMatch
from ..validation.validate import Validation, validation
from .alignment import align
from .least_squares import Tables, Unknowns, least_squares


@dataclass(frozen=True)
class Calibration:
    """The result of `calibrate`: the calibrated run, the estimates, and how well they fit."""

    results: Results
    """The run of the calibrated scenario. A reform can extend its folder to reuse the values."""
    estimates: pd.DataFrame
    """A row for each fitted value or factor, and for each alignment's smallest and largest factor.

    The columns are `parameter`, `cell`, `kind` (`value` or `factor`), `start`, `estimate` and
    `at_limit`, which says whether a fit stopped at the parameter's minimum or maximum.
    """
    validation: Validation
    """The calibrated run compared with the targets that were used to calibrate it."""
    converged: bool
    """Whether the alignment and the fit both converged within the rounds allowed."""


def calibrate(
    scenario: ScenarioLike | None = None,
    *,
    out: Folder,
    targets: Sequence[str] = (),
    fit: Sequence[str] = (),
    rounds: int = 12,
    cases: int | None = None,
    seed: int | None = None,
    modules: ModuleReferences = (),
    set: Mapping[str, Any] | None = None,  # noqa: A002 - as on the command line
    threads: int | None = None,
    scheduler: Scheduler = None,
    engine: Engine = "compiled",
    force: bool = False,
    progress: bool = False,
) -> Calibration:
    """Adjust a scenario's parameters until its tables meet its targets, and run the result.

    A target with `aligns` scales a parameter cell by cell, which suits large tables of rates.
    Targets with `fits` set up to 60 unknowns by least squares. Alignment comes first, then fitting,
    then alignment again, and every trial uses the same random numbers. A calibration that does not
    converge still writes `out`, and gives an `EventsimWarning`.

    Args:
        scenario: The scenario to calibrate: a bundled name, the path of a YAML file or a run
            folder, or a mapping with the keys of a scenario file.
        out: The run folder to write. Its scenario holds the calibrated values, so a reform with
            `extends` set to this folder reuses them.
        targets: The names of the targets to use. By default, all that have `aligns` or `fits`.
        fit: Parameters to fit, each like `"mortality.rate"` or `"mortality.rate by sex"`. They are
            fitted to every target in `targets`, or else to all of the scenario's, in place of those
            targets' own `aligns` and `fits`.
        rounds: The most steps that each alignment, and the fit, may take.
        cases: The number of cases in each trial and in the final run. By default the scenario's.
        seed: The random seed. By default the scenario's.
        modules: Modules to add to the scenario, as for `run`.
        set: Changes to make to the scenario first, by key or parameter, as for `run`.
        threads: The number of threads to simulate on. By default one for each core.
        scheduler: A Dask scheduler's address, or a `Client`, to simulate on a cluster.
        engine: `"compiled"` or `"python"`.
        force: Whether to replace a run that is already in `out`.
        progress: Whether to show progress.

    Returns:
        The calibrated run, the estimates, their fit to the targets, and whether they converged.

    Raises:
        InputError: The scenario or an argument is at fault, or `out` cannot be used; there is
            nothing to calibrate; a parameter is derived, is not continuous or has no effect on its
            targets; there are too many unknowns; or an alignment moves away from its target.
        ModelError: One of the scenario's modules has a mistake.

    Examples:
        Align a constant death rate of 0.2 a year to a life expectancy of 10 years. The elasticity
        is negative because life expectancy falls as the rate rises. The rate is about halved.

        >>> import eventsim
        >>> target = {"table": "life_expectancy", "measure": "life_expectancy", "value": 10}
        >>> scenario = {
        ...     "extends": "cohort",
        ...     "parameters": {"mortality.rate": 0.2},
        ...     "targets": {"life": {**target, "aligns": "mortality.rate", "elasticity": -1}},
        ... }
        >>> found = eventsim.calibrate(scenario, out="calibrated", cases=500, engine="python")
        >>> found.converged
        True
        >>> found.estimates["estimate"].round(1).tolist()  # the smallest and largest factor
        [0.5, 0.5]
    """
    changes = changes_of(modules, set, cases=cases, seed=seed)
    with Computer(engine, threads, scheduler) as computer:
        job = CalibrationJob({} if scenario is None else scenario, changes, targets, fit)
        return job.run(Path(out), rounds, computer, force=force, shown=progress)


class CalibrationJob:
    """One calibration, for `calibrate` and the command line. Creating it loads the scenario.

    `names` are the targets to use, and `fits` the parameters to fit to them, as in `calibrate`.
    """

    def __init__(
        self,
        scenario: ScenarioLike,
        changes: list[Change],
        names: Sequence[str],
        fits: Sequence[str],
    ) -> None:
        self._scenario = load(scenario, changes)
        known = [name for name, each in self._scenario.targets.items() if each]
        check_names(names, known, "there is no target `{}`.")
        if fits:
            amended = {name: {"fits": list(fits), "aligns": None} for name in names or known}
            changes = [*changes, ("targets", amended, "--fit")]
            self._scenario = load(scenario, changes)
        self._source, self._changes = scenario, changes
        self._targets = [
            each
            for name, each in self._scenario.targets.items()
            if each and (each.keys.aligns or each.keys.fits) and name in (names or [name])
        ]
        if not self._targets:
            raise InputError(
                "there is nothing to calibrate. Give a target `aligns` or `fits`, or name "
                "parameters with --fit."
            )
        self._aligning = {
            each.name: self._loader(each.keys.aligns, each)
            for each in self._targets
            if each.keys.aligns
        }
        self._fitting = {name: each for each in self._targets for name in each.keys.fits}

    def _loader(self, name: str, target: StatedTarget) -> Loader:
        loader = self._scenario.parameters[name]
        if loader.is_derived or loader.declaration.kind is not float:
            problem = (
                "is derived from others" if loader.is_derived else "is not a continuous number"
            )
            raise InputError(f"`{name}` {problem}, so it cannot be calibrated.", target.place)
        return loader

    def _unknowns(self) -> list[Unknowns]:
        found = []
        for text, target in self._fitting.items():
            name, by = fitted_by(text)
            found.append(Unknowns(self._loader(name, target), by, target.place))
        return found

    def run(
        self, out: Path, rounds: int, computer: Computer, *, force: bool, shown: bool
    ) -> Calibration:
        """Search for the values, then run the scenario with them into the folder `out`."""
        if rounds < 1:
            raise InputError(f"the number of rounds must be 1 or more, not {rounds}.")
        scenario, draft = self._scenario, Draft(out, force=force, resume=None)
        aligned = dict.fromkeys(each.name for each in self._aligning.values())
        moved = [*aligned, *(each.name for each in self._unknowns())]
        before = {name: scenario.parameters[name].steps for name in moved}
        with Progress(shown=shown) as progress:
            self._passes = Passes(Workers(scenario, computer, progress), progress)
            self._passes.expect(2 + rounds / 2)
            estimates, converged = self._search(rounds)
        rows = [row for name in aligned for row in self._spread(name, before[name])]
        estimates = pd.DataFrame([*estimates.to_dict("records"), *rows])
        with tempfile.TemporaryDirectory() as folder:
            changes = [self._saved(name, Path(folder)) for name in before]
            final = load(self._source, [*self._changes, *changes])

            def report(tables: Tables) -> dict[str, pd.DataFrame]:
                cells = validation(self._targets, tables).cells
                return {"calibration/estimates.csv": estimates, "calibration/fit.csv": cells}

            execute(final, draft, computer, shown=shown, reports=report)
        if not converged:
            warn(
                f"the calibration had not converged after {rounds} rounds. Calibrate {out} to go "
                "on from there; or the targets may be out of the parameters' reach."
            )
        results = open_run(out)
        return Calibration(results, estimates, validation(self._targets, results), converged)

    def _simulate(self, values: Mapping[str, Steps]) -> Tables:
        scenario = self._scenario
        scenario.parameters.assign(values)
        self._passes.settle()
        totals = self._passes.run("Trying")
        return estimate(scenario.plan, totals, scenario.scale, Span.of(scenario))

    def _search(self, rounds: int) -> tuple[pd.DataFrame, bool]:
        """Align, fit and align again. Returns the fitted estimates, and whether all converged."""
        tables = self._simulate({})
        matches = {each.name: TargetMatch(each, tables) for each in self._targets}
        pairs = [(matches[name], loader) for name, loader in self._aligning.items()]
        aligning = partial(align, pairs, self._simulate, self._passes.progress.note, rounds)
        tables, converged = aligning(tables)
        if not self._fitting:
            return pd.DataFrame(), converged
        fitted = [matches[each.name] for each in self._targets if each.keys.fits]
        found = least_squares(self._unknowns(), fitted, tables, self._simulate, rounds)
        self._scenario.parameters.assign(found.values)
        if self._aligning:
            converged = aligning(self._simulate({}))[1]
        return found.estimates, converged and found.converged

    def _spread(self, name: str, before: Steps) -> list[dict[str, Any]]:
        """Rows of the estimates for the smallest and largest factor that scaled a parameter."""
        factors = self._scenario.parameters[name].factors_since(before)
        ends = {"smallest": np.min(factors, initial=np.inf), "largest": np.max(factors, initial=0)}
        return [
            {
                "parameter": name,
                "cell": end,
                "kind": "factor",
                "start": 1.0,
                "estimate": x,
                "at_limit": False,
            }
            for end, x in ends.items()
        ]

    def _saved(self, name: str, folder: Path) -> Change:
        """Save a parameter's values in `folder`, and return the change that reads them back."""
        loader, path = self._scenario.parameters[name], folder / f"{name}.csv"
        keys = tidy_values.save(self._scenario.parameters.value(name), loader.declaration, path)
        for side, key in enumerate(("before", "after")):
            keys[key] = {axis: rules[side] for axis, rules in loader.shape.rules.items()}
        used = (
            t
            for t in self._targets
            if name in (t.keys.aligns, *(fitted_by(f)[0] for f in t.keys.fits))
        )
        source = f"Calibrated to {'; '.join(each.keys.source or each.name for each in used)}"
        return (
            f"parameters.{name}",
            {"file": path, **keys, "basis": "calibrated", "source": source},
            name,
        )
