"""The commands that take one scenario, and those that start a project or list what is installed."""

from __future__ import annotations

import sys
from pathlib import Path
from typing import Annotated

import typer

from ..errors import InputError
from ..interrupts import Interrupted
from . import options
from .options import EngineName, parsed_changes, put_text


def _default_folder(name: str, *, reuse: bool) -> Path:
    """The next free folder in runs/ or, with `reuse`, the latest, preferring an unfinished one."""
    from ..results.storage.draft import is_unfinished

    folders = [Path("runs", name)]
    while folders[-1].exists() or is_unfinished(folders[-1]):
        folders.append(Path("runs", f"{name}-{len(folders) + 1}"))
    unfinished = [each for each in folders if is_unfinished(each)]
    return (unfinished or folders[-2:-1] or folders)[-1] if reuse else folders[-1]


def run(
    scenario: options.ScenarioArgument,
    out: Annotated[
        Path | None, typer.Option(help="The run folder to write. By default, a new one in runs/.")
    ] = None,
    cases: options.Cases = None,
    seed: options.Seed = None,
    threads: options.Threads = None,
    scheduler: options.Scheduler = None,
    changes: options.Set = None,
    engine: options.Engine = EngineName.COMPILED,
    track: Annotated[int | None, typer.Option(help="How many cases' lives to keep.")] = None,
    force: options.Force = False,
    resume: Annotated[
        bool, typer.Option("--resume", help="Finish a run that was interrupted.")
    ] = False,
    profile: Annotated[
        bool, typer.Option("--profile", help="Show the work and time of each module and table.")
    ] = False,
) -> None:
    """Run a scenario, and write its tables and report to a run folder."""
    from ..execution.workers import Computer
    from ..results.storage.draft import Draft, is_unfinished
    from ..results.storage.run_folder import PROFILE
    from ..runs.run import execute
    from ..scenario.scenario import load
    from . import printing

    with Computer(engine.value, threads, scheduler, profile) as computer:
        loaded = load(scenario, parsed_changes(changes, cases=cases, seed=seed, track=track))
        out = out or _default_folder(loaded.name, reuse=force or resume)
        draft = Draft(out, force=force, resume=resume)
        try:
            results = execute(loaded, draft, computer, shown=True)
        except (Interrupted, OSError) as error:
            if is_unfinished(out.resolve()):
                error.add_note("To finish the run, give the same command with --resume.")
            raise
    if PROFILE in results.info["reports"]:
        print(printing.profile(results))
    print(printing.summary(results, out))


def check(
    scenario: options.ScenarioArgument,
    changes: options.Set = None,
    engine: options.Engine = EngineName.COMPILED,
    all_files: Annotated[
        bool, typer.Option("--all-files", help="Also show how the bundled models' files are read.")
    ] = False,
) -> None:
    """List every fault of a scenario and its modules, and show how its files are read."""
    from ..inspection.check import findings
    from . import printing

    found = findings(scenario, parsed_changes(changes), engine.value, "all" if all_files else "own")
    failed = (found["level"] == "error").any()
    print(printing.findings(found), file=sys.stderr if failed else sys.stdout)
    raise typer.Exit(2 if failed else 0)


def describe(
    scenario: options.ScenarioArgument,
    changes: options.Set = None,
    parameter: Annotated[
        str | None, typer.Option(help="Print only this parameter's values, as CSV.")
    ] = None,
    out: Annotated[Path | None, typer.Option(help="A CSV file for --parameter's values.")] = None,
    force: options.Force = False,
) -> None:
    """List a scenario's modules, states, events, parameters and tables, and their dependencies."""
    from ..inspection.describe import Description
    from ..scenario.scenario import load
    from .printing import listing

    if parameter is None and out is not None:
        raise InputError("--out goes with --parameter.")
    found = Description(load(scenario, parsed_changes(changes)))
    if parameter is None:
        parts = ("modules", "states", "events", "parameters", "tables")
        print(*(listing(part.title(), getattr(found, part)) for part in parts), sep="\n\n")
    else:
        put_text(found.values(parameter).to_csv(index=False, lineterminator="\n"), out, force=force)


def calibrate(
    scenario: options.ScenarioArgument,
    out: Annotated[Path, typer.Option(help="The run folder for the calibrated scenario.")],
    target: Annotated[
        list[str] | None, typer.Option(help="Calibrate to only this target. Repeatable.")
    ] = None,
    fit: Annotated[
        list[str] | None, typer.Option(help="A parameter to fit to the targets. Repeatable.")
    ] = None,
    rounds: Annotated[int, typer.Option(help="The most steps of each alignment or fit.")] = 12,
    cases: options.Cases = None,
    seed: options.Seed = None,
    threads: options.Threads = None,
    scheduler: options.Scheduler = None,
    changes: options.Set = None,
    engine: options.Engine = EngineName.COMPILED,
    force: options.Force = False,
) -> None:
    """Adjust a scenario's parameters to meet its targets, and run the calibrated scenario."""
    from ..calibration.calibrate import CalibrationJob
    from ..execution.workers import Computer
    from . import printing

    with Computer(engine.value, threads, scheduler) as computer:
        job = CalibrationJob(
            scenario, parsed_changes(changes, cases=cases, seed=seed), target or [], fit or []
        )
        found = job.run(out, rounds, computer, force=force, shown=True)
    print(
        found.estimates.to_string(index=False),
        printing.beside_targets(found.validation.summary),
        sep="\n\n",
    )
    print(f"A scenario with `extends: {out}` has the calibrated values.")
    raise typer.Exit(0 if found.converged else 1)


def new(
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="The project's folder.")],
) -> None:
    """Start a small working project, with a module, a scenario and a test."""
    from ..projects.new import new as write_project

    print(*write_project(folder), sep="\n")
    print(f"Next: eventsim run {folder / 'scenario.yaml'}")


def schema(
    scenario: Annotated[
        str | None, typer.Argument(help="A scenario whose parameters the schema is to include.")
    ] = None,
    out: Annotated[Path | None, typer.Option(help="A file to write the schema to.")] = None,
    force: options.Force = False,
) -> None:
    """Print the JSON Schema of scenario files, which an editor uses to complete and check them."""
    from ..projects.new import schema_text

    put_text(schema_text(scenario), out, force=force)


def list_installed() -> None:
    """List the installed scenarios, models and modules."""
    from ..inspection.available import available
    from ..report.plain_text import columns

    print(columns(available().to_numpy().tolist()))
