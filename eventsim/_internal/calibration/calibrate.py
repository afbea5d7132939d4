"""`calibrate`."""

from __future__ import annotations

import tempfile
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from ..errors import InputError, suggest, warn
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
from .alignment_rounds import align
from .least_squares import Tables, Unknowns, fit


@dataclass(frozen=True)
class Calibration:
    results: Results
    """The run of the calibrated scenario, which a reform can extend."""
    estimates: pd.DataFrame
    """A row for each fitted value or factor, and for the range of each alignment's factors."""
    validation: Validation
    """That run beside the targets that were used."""
    converged: bool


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
    """Align and fit parameters as the scenario's targets say, and run the result into `out`.

    `targets` names the only ones to use. `fit` names parameters to fit to all of those instead.
    """
    changes = changes_of(modules, set, cases=cases, seed=seed)
    with Computer(engine, threads, scheduler) as computer:
        job = CalibrationJob({} if scenario is None else scenario, changes, targets, fit)
        return job.run(Path(out), rounds, computer, force=force, shown=progress)


class CalibrationJob:
    def __init__(
        self,
        scenario: ScenarioLike,
        changes: list[Change],
        names: Sequence[str],
        fits: Sequence[str],
    ) -> None:
        self._scenario = load(scenario, changes)
        known = [name for name, each in self._scenario.targets.items() if each]
        for name in (name for name in names if name not in known):
            raise InputError(f"there is no target `{name}`. {suggest(name, known)}")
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
        if rounds < 1:
            raise InputError(f"the number of rounds must be 1 or more, not {rounds}.")
        scenario, draft = self._scenario, Draft(out, force=force, resume=None)
        moved = [
            *(each.name for each in self._aligning.values()),
            *(each.name for each in self._unknowns()),
        ]
        before = {name: scenario.parameters[name].steps for name in moved}
        with Progress(shown=shown) as progress:
            self._passes = Passes(Workers(scenario, computer, progress), progress)
            self._passes.expect(2 + rounds / 2)
            estimates, converged = self._search(rounds)
        rows = [
            self._spread(name, before[name])
            for name in dict.fromkeys(e.name for e in self._aligning.values())
        ]
        estimates = pd.DataFrame(
            [*estimates.to_dict("records"), *(row for each in rows for row in each)]
        )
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
        tables = self._simulate({})
        matches = {each.name: TargetMatch(each, tables) for each in self._targets}
        pairs = [(matches[name], loader) for name, loader in self._aligning.items()]
        aligning = partial(align, pairs, self._simulate, self._passes.progress.note, rounds)
        tables, converged = aligning(tables)
        if not self._fitting:
            return pd.DataFrame(), converged
        fitted = [matches[each.name] for each in self._targets if each.keys.fits]
        found = fit(self._unknowns(), fitted, tables, self._simulate, rounds)
        self._scenario.parameters.assign(found.values)
        if self._aligning:
            converged = aligning(self._simulate({}))[1]
        return found.estimates, converged and found.converged

    def _spread(self, name: str, before: Steps) -> list[dict[str, Any]]:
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
