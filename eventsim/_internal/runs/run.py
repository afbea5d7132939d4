"""`run`: one run, from its scenario to its results and its folder."""

from __future__ import annotations

import time
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import Any

import pandas as pd

from ..errors import InputError, ModelError, warn
from ..execution.passes import Passes, cases_in
from ..execution.progress import Progress
from ..execution.workers import Computer, Engine, Scheduler, Workers
from ..model.lookups import Floats
from ..model.plan import engine_output
from ..model.plan.engine_output import REPLICATES, Simulator
from ..report.run_report import report_page
from ..results.estimates import resample, warn_of_empty_groups
from ..results.provenance.identity import (
    ENGINE_REVISION,
    code_hash,
    constant_since,
    parameter_sums,
    reached,
    sources,
    versions,
)
from ..results.reliability import UNRELIABLE, packed_marks
from ..results.replicates import counted
from ..results.run_record import RunRecord, Unsaved
from ..results.span import Span
from ..results.storage import openmpp_tables, run_folder
from ..results.storage.dictionary import dictionary_of
from ..results.storage.draft import Draft
from ..results.storage.snapshot import Snapshot
from ..scenario.arguments import Folder, ModuleReferences, changes_of
from ..scenario.layers import ScenarioLike
from ..scenario.parameters import tidy_values
from ..scenario.scenario import Scenario, load
from .results import Results, open_run


def run(
    scenario: ScenarioLike | None = None,
    *,
    out: Folder | None = None,
    cases: int | None = None,
    seed: int | None = None,
    track: int | Sequence[int] | Mapping[str, Any] | None = None,
    modules: ModuleReferences = (),
    set: Mapping[str, Any] | None = None,  # noqa: A002 - as on the command line
    threads: int | None = None,
    scheduler: Scheduler = None,
    engine: Engine = "compiled",
    profile: bool = False,
    force: bool = False,
    resume: bool = False,
    progress: bool = False,
) -> Results:
    """Simulate a scenario, and give its tables with their standard errors.

    Nothing is written unless `out` names a run folder. The same scenario and seed give the same
    tables on any number of threads. A scenario that names a Python file runs that file.

    Args:
        scenario: A bundled scenario's name, the path of a scenario file or run folder, or a mapping
            with the keys of a scenario file. It can be left out if `modules` are given.
        out: The run folder to write, with the tables, the report and all that is needed to repeat
            the run.
        cases: How many cases to simulate, in place of the scenario's number. A case is one person,
            called dominant, with any relatives.
        seed: The random seed, in place of the scenario's.
        track: The cases whose lives to keep: how many, a list of their numbers, or a mapping with
            the keys of a scenario's `track`, such as a filter.
        modules: Modules to add to the scenario, as classes or as references such as
            `"tobacco.py:Tobacco"`.
        set: Changes to any of the scenario's keys or parameters, as in
            `{"mortality.rate": {"scale": 0.9}}`.
        threads: How many threads the compiled engine uses. By default, one for each core.
        scheduler: The address of a Dask scheduler, or a Dask `Client`, to run on a cluster. It does
            not go with `threads`, `profile` or the Python engine.
        engine: `compiled`, which compiles the model to machine code, or `python`, which is much
            slower but starts at once.
        profile: Whether to measure what each function costs, for `Results.profile`. It needs the
            compiled engine.
        force: Whether to replace a run, finished or not, that is already in `out`.
        resume: Whether to finish an interrupted run in `out`. If none was begun the run starts, and
            if it has finished it is opened.
        progress: Whether to show progress on standard error.

    Returns:
        The run's `Results`, a mapping of its tables by name.

    Raises:
        InputError: The scenario, one of its files or an argument is at fault; `out` cannot be used;
            or the run cannot be resumed, because something has changed since it began.
        ModelError: A module has a mistake.
        ConnectionError: The cluster, or too many of its workers, were lost during the run.

    Examples:
        With a constant death rate of 0.02, life expectancy is 50 years, apart from noise.

        >>> import eventsim
        >>> constant = {"mortality.rate": 0.02}
        >>> results = eventsim.run("cohort", cases=500, set=constant, engine="python")
        >>> table = results["life_expectancy"].set_index("sex")
        >>> value, se = table.loc["all", ["value", "se"]]
        >>> print(f"{value:.0f} years, with a standard error of {se:.0f}")
        51 years, with a standard error of 3
    """
    changes = changes_of(modules, set, cases=cases, seed=seed, track=track)
    if resume and out is None:
        raise InputError("`resume` needs `out`, the run folder.")
    with Computer(engine, threads, scheduler, profile) as computer:
        loaded = load({} if scenario is None else scenario, changes)
        draft = None if out is None else Draft(Path(out), force=force, resume=resume)
        return execute(loaded, draft, computer, shown=progress)


def execute(
    scenario: Scenario,
    draft: Draft | None,
    computer: Computer,
    *,
    shown: bool,
    reports: Callable[[Mapping[str, pd.DataFrame]], dict[str, pd.DataFrame]] = lambda _: {},
) -> Results:
    """Run a loaded scenario: compile, simulate, estimate, track, and publish any `draft`.

    `shown` says whether to show progress. `reports` makes further CSV files for the run folder from
    the run's tables, and gives them by path.
    """
    settings, seconds = scenario.settings, {"load": scenario.seconds_to_load}
    with Progress(shown=shown) as progress, ExitStack() as stack:
        for note in scenario.notes:
            progress.note(note)
        snapshot, tally = Snapshot(scenario), None
        with _timed(seconds, "compile"):
            workers = Workers(scenario, computer, progress)
            if scenario.tracked:
                tracker = Workers(scenario, computer, progress, tracking=True)
        identity: dict[str, Any] = {
            "engine": computer.engine,
            "versions": versions(),
            "inputs": snapshot.hashes,
            "code": code_hash(scenario.plan, workers.translated),
            "sources": sources(scenario.plan),
            "reached": reached(scenario),
        }
        if draft is not None:
            with _timed(seconds, "report"):
                dictionary = dictionary_of(scenario)
            stack.enter_context(draft.opened(identity))
            if draft.is_done():
                if computer.profile:
                    progress.note("the run had finished already, so no profile was taken now")
                return open_run(draft.out)
            if (tally := draft.restore()) is None:
                snapshot.write(draft.folder)
            stack.enter_context(_discarding_on_mistakes(draft))
        passes = Passes(workers, progress)
        with _timed(seconds, "compile"):
            passes.expect(1, cases_in(tally))
        cpu_before = time.process_time()
        with _timed(seconds, "simulate"):
            passes.settle()
            replicates = passes.run("Simulating", tally, draft)
        seconds["simulate_cpu"] = time.process_time() - cpu_before
        with _timed(seconds, "estimate"):
            tables, marks = {}, {}
            for name, own in resample(scenario.plan, replicates, scenario.scale, Span.of(scenario)):
                tables[name], marks[name] = own.tidy(), packed_marks(own.unreliable)
        with _timed(seconds, "track"):
            target = draft.folder if draft else None
            tracked, lives = 0, list[Any]()
            if scenario.tracked:
                tracked, lives = _track(scenario, tracker.simulator(), target, progress)
        info = _describe(scenario, replicates, tables, marks) | identity
        info["reached"] = constant_since(identity["reached"], scenario)
        info["parameter_sums"] = parameter_sums(scenario)
        info["tracked"] = tracked
        info |= workers.info | {"seconds": seconds, "resumed_from": cases_in(tally)}
        profile = workers.profile.table() if workers.profile else None
        if draft is not None:
            info["first_pass"] = _save_first_pass(scenario, draft.folder)
            with _timed(seconds, "report"):
                _write_report(scenario, tables, info, dictionary, draft.folder)
            further = reports(tables) | ({} if profile is None else {run_folder.PROFILE: profile})
            run_folder.write(draft.folder, info, tables, replicates, dictionary, further)
            draft.publish()
    if info["counts"]["at_max_age"] and "max_age" not in settings.model_fields_set:
        warn(
            f"{info['counts']['at_max_age']:,} people were still alive at age "
            f"{settings.max_age:g}, and left then. If that is meant, set `max_age` or `end`."
        )
    warn_of_empty_groups(scenario.plan, tables)
    store = Unsaved(lives, replicates, profile) if draft is None else draft.out
    return Results(RunRecord(info, tables, store, scenario))


@contextmanager
def _timed(seconds: dict[str, float], name: str) -> Iterator[None]:
    """Add the time that a block takes to `seconds[name]`."""
    start = time.perf_counter()
    yield
    seconds[name] = seconds.get(name, 0.0) + time.perf_counter() - start


@contextmanager
def _discarding_on_mistakes(draft: Draft) -> Iterator[None]:
    """Discard the draft on a mistake in a module, which resuming would only meet again."""
    try:
        yield
    except ModelError:
        draft.discard()
        raise


def _save_first_pass(scenario: Scenario, target: Path) -> dict[str, Any]:
    """Save the parameters that a first pass derived, and give the keys that read them back."""
    settings = {}
    for name in scenario.parameters.from_first_pass:
        file, declaration = f"first_pass/{name}.csv", scenario.parameters[name].declaration
        keys = tidy_values.save(scenario.parameters.value(name), declaration, target / file)
        settings[name] = {"file": file, **keys}
    return settings


def _write_report(
    scenario: Scenario,
    tables: Mapping[str, pd.DataFrame],
    info: Mapping[str, Any],
    dictionary: Mapping[str, Any],
    target: Path,
) -> None:
    targets = [each for each in scenario.targets.values() if each and each.keys.table in tables]
    try:
        page = report_page(tables, info, dictionary, targets)
    except Exception as error:
        # Hours of simulation must not be lost for the sake of a page.
        warn(f"the run has no report: {error!r}")
    else:
        (target / run_folder.REPORT).write_bytes(page.html.encode())


def _track(
    scenario: Scenario, simulator: Simulator, draft: Path | None, progress: Progress
) -> tuple[int, list[Any]]:
    """Simulate the tracked cases again, with their histories, so tracking cannot alter a table.

    Gives how many there are and, if there is no `draft` to write them to, their trajectories.
    """
    from ..biographies.tracking import choose, follow
    from ..biographies.trajectories import write_trajectories

    cases = choose(scenario, simulator, scenario.tracked, progress)
    batches = follow(scenario, simulator, cases, scenario.track.states, progress)
    if draft is None:
        return len(cases), list(batches)
    write_trajectories(batches, draft / run_folder.TRAJECTORIES)
    return len(cases), []


def _describe(
    scenario: Scenario,
    replicates: Floats,
    tables: Mapping[str, pd.DataFrame],
    marks: Mapping[str, str],
) -> dict[str, Any]:
    """The part of run.json that describes the run's scenario, counts and tables."""
    plan, counts = scenario.plan, counted(replicates)[:, : len(engine_output.COUNTERS)].sum(axis=0)
    docs = {table.name: table.table.doc for table in plan.tables}
    docs |= {name: derived.doc for name, (_, derived) in plan.derived_tables.items()}
    return {
        "eventsim_format": run_folder.FORMAT_VERSION,
        "engine_revision": ENGINE_REVISION,
        "name": scenario.name,
        "cases": scenario.settings.cases,
        "seed": scenario.settings.seed,
        "replicates": REPLICATES,
        "notes": scenario.notes,
        "warnings": scenario.warnings,
        "readings": [each.as_data() for each in scenario.readings],
        "modules": [module.name for module in plan.modules],
        "counts": {
            name: float(count) if name == "weight" else int(count)
            for name, count in zip(engine_output.COUNTERS, counts, strict=True)
        },
        "tables": {
            name: run_folder.describe_table(table, docs[name]) | {UNRELIABLE: marks[name]}
            for name, table in tables.items()
        },
        "totals": run_folder.describe_totals(plan),
        "openmpp": openmpp_tables.describe(plan, scenario.model.openmpp),
    }
