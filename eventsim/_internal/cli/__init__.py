"""The `eventsim` command line, a thin layer over the public functions.

This file registers the commands and turns errors into messages. The exit status is 0 for success, 2
for bad input or a mistake in a module, and 1 for anything else. The commands are in
scenario_commands.py, run_commands.py and study_commands.py. options.py has the options that they
share, and printing.py formats their results. A command imports what it needs only when it runs, so
that --help is quick.

May import every other package.
"""

from __future__ import annotations

import gc
import io
import sys
import warnings
from importlib.metadata import version
from typing import Annotated

import typer

from ..errors import EventsimError
from ..interrupts import Interrupted, stop_on_signals
from . import run_commands, scenario_commands, study_commands

app = typer.Typer(
    help="A continuous-time, competing-risks life-course simulator.",
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)
for _command in (
    scenario_commands.run,
    scenario_commands.check,
    scenario_commands.describe,
    scenario_commands.calibrate,
    run_commands.report,
    run_commands.browse,
    run_commands.export,
    run_commands.validate,
    run_commands.replay,
    study_commands.fit,
    study_commands.compare,
    study_commands.uncertainty,
    study_commands.sensitivity,
    study_commands.grid,
    scenario_commands.new,
    scenario_commands.schema,
):
    app.command()(_command)
app.command("list")(scenario_commands.list_installed)
_TAKE_SCENARIOS = {"run", "describe", "calibrate", "compare", "uncertainty", "sensitivity", "grid"}


def _show_version(wanted: bool) -> None:
    if wanted:
        print("eventsim", version("eventsim-microsim"))
        raise typer.Exit


@app.callback()
def _options(
    _: Annotated[
        bool, typer.Option("--version", callback=_show_version, help="Show eventsim's version.")
    ] = False,
) -> None:
    pass


def _add_installed_commands() -> None:
    """Add the commands of installed packages, unless a built-in command is being run.

    Finding them imports those packages, which takes time.
    """
    own = {each.name or getattr(each.callback, "__name__", "") for each in app.registered_commands}
    if own.isdisjoint(sys.argv[1:2]):
        from ..scenario.discovery import commands

        for name, function in commands().items():
            if name not in own:
                app.command(name)(function)


def _further_faults(error: EventsimError) -> list[str]:
    """The lines that report the faults found along with `error`.

    A command that takes a scenario only counts them, and refers to `eventsim check`.
    """
    if error.others and _TAKE_SCENARIOS.intersection(sys.argv[1:2]):
        return [f"`eventsim check` lists this fault and {len(error.others)} more."]
    return [f"error: {each}" for each in error.others]


def main() -> None:
    """Run the command that `sys.argv` names, and report an error or interruption in plain words."""
    # Loading and compiling make millions of objects that last, so collecting often is wasted.
    gc.set_threshold(50_000)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            # Windows would write a file in a code page, which cannot hold every label.
            to_file = sys.platform == "win32" and not stream.isatty()
            stream.reconfigure(encoding="utf-8" if to_file else None, errors="backslashreplace")
    warnings.showwarning = lambda message, *_, **__: print(f"warning: {message}", file=sys.stderr)
    try:
        stop_on_signals()
        _add_installed_commands()
        app(prog_name="eventsim")
    except EventsimError as error:
        print(f"error: {error}", *_further_faults(error), sep="\n", file=sys.stderr)
        sys.exit(2)
    except (Interrupted, OSError) as error:
        problem = f"error: {error}" if isinstance(error, OSError) else "interrupted"
        print(problem, *getattr(error, "__notes__", ()), sep="\n", file=sys.stderr)
        sys.exit(1)
