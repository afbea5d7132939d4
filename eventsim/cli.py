"""The command line. Exit status is 0 for success, 2 for bad input and 1 for anything else."""

from __future__ import annotations

import os
import sys
import warnings
import webbrowser
from collections.abc import Callable
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from .errors import EventsimError, Faults, InputError, Place
from .interrupts import Interrupted, stop_on_signals

if TYPE_CHECKING:
    from .inputs.layers import Change
    from .pages.page import Page
    from .running.results import Which

app = typer.Typer(
    help="A continuous-time, competing-risks life-course simulator.",
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)


class EngineName(StrEnum):
    COMPILED = "compiled"
    PYTHON = "python"


ScenarioArgument = Annotated[str, typer.Argument(help="A YAML file, or a bundled scenario's name.")]
RunArgument = Annotated[Path, typer.Argument(metavar="RUN", help="A run folder.")]
EngineOption = Annotated[
    EngineName, typer.Option(help="The Python engine starts at once, and can be debugged.")
]
SetOption = Annotated[
    list[str] | None,
    typer.Option(
        "--set", metavar="KEY=VALUE", help="Change a key or a module.parameter. Repeatable."
    ),
]
CasesOption = Annotated[int | None, typer.Option(help="How many cases to simulate.")]
SeedOption = Annotated[int | None, typer.Option(help="The random seed.")]
ThreadsOption = Annotated[int | None, typer.Option(help="By default, one for each core.")]
ForceOption = Annotated[bool, typer.Option("--force", help="Replace what is in --out.")]
PageOption = Annotated[Path | None, typer.Option(help="The page. By default, in the run folder.")]
ShowOption = Annotated[
    bool | None,
    typer.Option("--open/--no-open", help="Open it in a browser. By default, at a terminal."),
]
FirstCasesOption = Annotated[
    int | None, typer.Option(help="The first so many cases, or that pass --where, tracked or not.")
]
NumbersOption = Annotated[list[int] | None, typer.Option(help="This case, from 0. Repeatable.")]
WhereOption = Annotated[
    list[str] | None,
    typer.Option(
        help='Lives with such a moment, as in "age < 50, legal = widowed". Repeat for a later one.'
    ),
]
NeverOption = Annotated[
    list[str] | None, typer.Option(help="Lives with no such moment. Repeatable.")
]
SearchOption = Annotated[int | None, typer.Option(help="The most cases to try a filter on.")]
StatesOption = Annotated[list[str] | None, typer.Option(help="This state. Repeatable.")]


def _changes(options: list[str] | None, **keys: int | None) -> list[Change]:
    from .inputs import documents
    from .reading.text import from_system

    changes, faults = [], Faults()
    for option in map(from_system, options or []):
        key, equals, text = option.partition("=")
        origin = f"--set {option}"
        if not equals:
            raise InputError("write it as KEY=VALUE.", Place(origin))
        changes.append((key.strip(), documents.parse(text, origin, faults).data, origin))
    faults.stop()
    return changes + [(key, value, f"--{key}") for key, value in keys.items() if value is not None]


def _default_folder(name: str, *, reuse: bool) -> Path:
    """The next free folder in runs/ or, to `reuse` one, the latest."""
    from .results.draft import is_unfinished

    folders = [Path("runs", name)]
    while folders[-1].exists() or is_unfinished(folders[-1]):
        folders.append(Path("runs", f"{name}-{len(folders) + 1}"))
    unfinished = [each for each in folders if is_unfinished(each)]
    return (unfinished or folders[-2:-1] or folders)[-1] if reuse else folders[-1]


@app.command()
def run(
    scenario: ScenarioArgument,
    out: Annotated[
        Path | None, typer.Option(help="The run folder. By default a new one in runs/.")
    ] = None,
    cases: CasesOption = None,
    seed: SeedOption = None,
    threads: ThreadsOption = None,
    changes: SetOption = None,
    engine: EngineOption = EngineName.COMPILED,
    track: Annotated[int | None, typer.Option(help="Write this many cases' lives.")] = None,
    force: ForceOption = False,
    resume: Annotated[
        bool, typer.Option("--resume", help="Finish a run that was stopped.")
    ] = False,
) -> None:
    """Run a scenario, and write its tables to a run folder."""
    from .inputs.scenario import load
    from .results.draft import Draft, is_unfinished
    from .running.display import summary
    from .running.run import execute

    loaded = load(scenario, _changes(changes, cases=cases, seed=seed, track=track))
    out = out or _default_folder(loaded.name, reuse=force or resume)
    draft = Draft(out, force=force, resume=resume)
    try:
        results = execute(loaded, draft, threads=threads, engine=engine.value, shown=True)
    except (Interrupted, OSError) as error:
        if is_unfinished(out.resolve()):
            error.add_note("To finish the run, give the same command with --resume.")
        raise
    print(summary(results))


@app.command()
def check(
    scenario: ScenarioArgument,
    changes: SetOption = None,
    engine: EngineOption = EngineName.COMPILED,
) -> None:
    """List every fault of a scenario, its files and its modules, without compiling."""
    from .running import checking, display

    found = checking.findings(scenario, _changes(changes), engine.value)
    failed = (found["level"] == "error").any()
    print(display.findings(found), file=sys.stderr if failed else sys.stdout)
    raise typer.Exit(2 if failed else 0)


@app.command()
def describe(
    scenario: ScenarioArgument,
    changes: SetOption = None,
    parameter: Annotated[
        str | None, typer.Option(help="Give this parameter's values as CSV.")
    ] = None,
    out: Annotated[Path | None, typer.Option(help="The file to write them to.")] = None,
    force: ForceOption = False,
) -> None:
    """Show the modules, states, events, parameters and tables, and what depends on what."""
    from .inputs.scenario import load
    from .running.describing import Description
    from .running.display import listing

    if parameter is None and out is not None:
        raise InputError("--out goes with --parameter.")
    found = Description(load(scenario, _changes(changes)))
    if parameter is None:
        parts = ("modules", "states", "events", "parameters", "tables")
        print(*(listing(part.title(), getattr(found, part)) for part in parts), sep="\n\n")
    else:
        _put(found.values(parameter).to_csv(index=False, lineterminator="\n"), out, force=force)


@app.command()
def calibrate(
    scenario: ScenarioArgument,
    out: Annotated[Path, typer.Option(help="The run folder of the calibrated scenario.")],
    target: Annotated[
        list[str] | None, typer.Option(help="Use only this target. Repeatable.")
    ] = None,
    fit: Annotated[
        list[str] | None, typer.Option(help="Fit this parameter to the targets. Repeatable.")
    ] = None,
    rounds: Annotated[int, typer.Option(help="The most steps to take.")] = 12,
    cases: CasesOption = None,
    seed: SeedOption = None,
    threads: ThreadsOption = None,
    changes: SetOption = None,
    engine: EngineOption = EngineName.COMPILED,
    force: ForceOption = False,
) -> None:
    """Align and fit parameters to targets, and run the result."""
    from .running import display
    from .running.calibrating import Job

    job = Job(scenario, _changes(changes, cases=cases, seed=seed), target or [], fit or [])
    found = job.run(out, rounds, threads, engine.value, force=force, shown=True)
    print(
        found.estimates.to_string(index=False),
        display.beside_targets(found.fit.summary),
        sep="\n\n",
    )
    print(f"A scenario with `extends: {out}` has the calibrated values.")
    raise typer.Exit(0 if found.converged else 1)


@app.command()
def validate(
    folder: RunArgument,
    out: Annotated[Path | None, typer.Option(help="Write every cell to this CSV file.")] = None,
    force: ForceOption = False,
) -> None:
    """Set a run beside its targets, saying which were used in calibration."""
    from .results.csv_files import with_text
    from .running import calibrating, display

    found = calibrating.validate(folder)
    if out is not None:
        _put(with_text(found.cells).to_csv(index=False, lineterminator="\n"), out, force=force)
    print(display.beside_targets(found.summary))


@app.command()
def new(folder: Annotated[Path, typer.Argument(metavar="DIR")]) -> None:
    """Start a small working project, with a module, a scenario and a test."""
    from .running import projects

    print(*projects.new(folder), sep="\n")
    print(f"Next: eventsim run {folder / 'scenario.yaml'}")


@app.command()
def schema(
    scenario: Annotated[
        str | None, typer.Argument(help="Include this scenario's parameters.")
    ] = None,
    out: Annotated[Path | None, typer.Option(help="The file to write.")] = None,
) -> None:
    """Give the JSON Schema with which an editor completes scenarios."""
    from .running.projects import schema_text

    _put(schema_text(scenario), out, force=out is not None and out.name.endswith(".schema.json"))


def _put(text: str, out: Path | None, *, force: bool) -> None:
    if out is None:
        print(text, end="")
    elif out.suffix.lower() in (".xlsx", ".xls", ".parquet"):
        raise InputError(f"this is written as text, so do not call it {out.name}.")
    elif out.exists() and not force:
        raise InputError(f"{out} exists already, so it is left alone.")
    elif out.is_dir() or not out.parent.is_dir():
        raise InputError(f"cannot write {out}: it must be a file in a folder that exists.")
    else:
        out.write_text(text, encoding="utf-8", newline="\n")


@app.command("list")
def list_installed() -> None:
    """List the installed scenarios, models and modules."""
    from .running.catalogue import available
    from .running.display import columns

    print(columns(available().to_numpy().tolist()))


@app.command()
def replay(
    folder: RunArgument,
    case: Annotated[int, typer.Option(help="The case's number, from 0.")],
    engine: EngineOption = EngineName.PYTHON,
) -> None:
    """Simulate one case of a run again, and print its story."""
    from .running import replaying
    from .running.display import story

    print(story(replaying.replay(folder, case, engine=engine.value)))


@app.command()
def report(
    folder: RunArgument, out: PageOption = None, force: ForceOption = False, show: ShowOption = None
) -> None:
    """Write a run's report again: one HTML file that works offline."""
    from .results.folder import REPORT
    from .running import reporting

    _put_page(lambda: reporting.report(folder), out, folder / REPORT, force=force, show=show)


@app.command()
def browse(
    folder: RunArgument,
    reform: Annotated[
        Path | None, typer.Option(metavar="RUN", help="Set each life beside itself in this run.")
    ] = None,
    changes: SetOption = None,
    cases: FirstCasesOption = None,
    case: NumbersOption = None,
    where: WhereOption = None,
    never: NeverOption = None,
    search: SearchOption = None,
    state: StatesOption = None,
    stored: Annotated[
        bool, typer.Option("--stored", help="Show only tracked cases, and run none of the code.")
    ] = False,
    out: PageOption = None,
    force: ForceOption = False,
    show: ShowOption = None,
) -> None:
    """Write a page of single lives. With --reform or --set, each is also shown under a change."""
    from .results.folder import BIOGRAPHIES
    from .running.browsing import page_of

    which: Which = {"cases": cases, "numbers": case, "search": search}
    which |= {"where": _texts(where), "never": _texts(never)}

    def make() -> Page:
        given = (folder, reform, _changes(changes), _texts(state), which)
        return page_of(*given, stored_only=stored, shown=True)

    _put_page(make, out, folder / BIOGRAPHIES, force=force, show=show)


def _texts(options: list[str] | None) -> list[str]:
    from .reading.text import from_system

    return [from_system(each) for each in options or []]


def _put_page(
    make: Callable[[], Page], out: Path | None, usual: Path, *, force: bool, show: bool | None
) -> None:
    from .results.publishing import check_free

    if out is not None and out.suffix.lower() not in (".html", ".htm"):
        raise InputError(f"this is a web page, so give it a name that ends in .html, not {out}.")
    path, force = out or usual, force or out is None
    check_free([path], force=force)
    print(make().save(path, force=force))
    if show or (show is None and sys.stdout.isatty() and _has_desktop()):
        webbrowser.open(path.resolve().as_uri())


def _has_desktop() -> bool:
    """Without one, Python would start a text browser, which cannot draw the pages."""
    return sys.platform != "linux" or bool({"DISPLAY", "WAYLAND_DISPLAY"} & os.environ.keys())


@app.command()
def export(
    folder: RunArgument,
    file_format: Annotated[str, typer.Option("--format", help="xlsx, parquet, csv or openmpp.")],
    out: Annotated[
        Path, typer.Option(help="A file for xlsx, spells and a panel; otherwise a folder.")
    ],
    what: Annotated[str, typer.Option(help="tables, trajectories, spells or panel.")] = "tables",
    table: Annotated[list[str] | None, typer.Option(help="Only this table. Repeatable.")] = None,
    state: StatesOption = None,
    event: Annotated[
        list[str] | None, typer.Option(help="Count this event in a panel. Repeatable.")
    ] = None,
    at: Annotated[
        str, typer.Option(help="A panel's states: at each year's start or end.")
    ] = "start",
    everyone: Annotated[
        bool, typer.Option("--everyone", help="Relatives too, in spells and a panel.")
    ] = False,
    cases: FirstCasesOption = None,
    case: NumbersOption = None,
    where: WhereOption = None,
    never: NeverOption = None,
    search: SearchOption = None,
    force: ForceOption = False,
) -> None:
    """Write a run's tables, or its lives as trajectories, spells or a person-year panel."""
    from .running import exporting

    options: dict[str, Any] = {"format": file_format, "what": what, "at": at, "everyone": everyone}
    options |= {"tables": _texts(table), "states": _texts(state), "events": _texts(event)}
    options |= {"cases": cases, "numbers": case, "search": search}
    options |= {"where": _texts(where), "never": _texts(never)}
    print(*exporting.export(folder, out=out, force=force, progress=True, **options), sep="\n")


def _add_installed_commands() -> None:
    """Only if one may be wanted, since it imports the packages that have them."""
    own = {each.name or getattr(each.callback, "__name__", "") for each in app.registered_commands}
    if own.isdisjoint(sys.argv[1:2]):
        from .inputs.discovery import commands

        for name, function in commands().items():
            if name not in own:
                app.command(name)(function)


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        getattr(stream, "reconfigure", lambda **_: None)(errors="backslashreplace")
    warnings.showwarning = lambda message, *_, **__: print(f"warning: {message}", file=sys.stderr)
    try:
        stop_on_signals()
        _add_installed_commands()
        app(prog_name="eventsim")
    except EventsimError as error:
        print(f"error: {error}", file=sys.stderr)
        if count := len(error.others):
            print(f"`eventsim check` lists this fault and {count} more.", file=sys.stderr)
        sys.exit(2)
    except (Interrupted, OSError) as error:
        problem = f"error: {error}" if isinstance(error, OSError) else "interrupted"
        print(problem, *getattr(error, "__notes__", ()), sep="\n", file=sys.stderr)
        sys.exit(1)
