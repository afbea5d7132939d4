"""The commands that read a finished run: validate, replay, report, browse and export."""

from __future__ import annotations

import os
import sys
import webbrowser
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from ..errors import InputError
from . import options
from .options import EngineName, parsed_changes, text_file, texts_of

if TYPE_CHECKING:
    from ..report.page import Page
    from ..scenario.arguments import Which


def validate(
    folder: options.RunArgument,
    out: Annotated[Path | None, typer.Option(help="A CSV file for every target's cells.")] = None,
    force: options.Force = False,
) -> None:
    """Compare a run with its targets, listing calibration targets and held-out ones apart."""
    from ..results.storage.csv_files import write_csv
    from ..validation.validate import validate as validate_run
    from . import printing

    found = validate_run(folder)
    if out is not None:
        with text_file(out, force=force) as draft:
            write_csv(found.cells, draft)
    print(printing.beside_targets(found.summary))


def replay(
    folder: options.RunArgument,
    case: Annotated[int, typer.Option(help="The number of the case to replay, from 0.")],
    engine: options.Engine = EngineName.PYTHON,
) -> None:
    """Simulate one case of a run again, and print its events and changes of state."""
    from ..biographies.replay import replay as replay_case
    from .printing import story

    print(story(replay_case(folder, case, engine=engine.value)))


def report(
    folder: options.RunArgument,
    out: options.Page = None,
    force: options.Force = False,
    show: options.Show = None,
) -> None:
    """Write a run's report again, as one HTML file that works offline."""
    from ..report.run_report import report as report_of
    from ..results.storage.run_folder import REPORT

    _put_page(lambda: report_of(folder), out, folder / REPORT, force=force, show=show)


def browse(
    folder: options.RunArgument,
    reform: Annotated[
        Path | None, typer.Option(metavar="RUN", help="A reform's run, to compare lives with.")
    ] = None,
    changes: options.Set = None,
    cases: options.FirstCases = None,
    case: options.Numbers = None,
    where: options.Where = None,
    never: options.Never = None,
    search: options.Search = None,
    state: options.States = None,
    stored: Annotated[
        bool, typer.Option("--stored", help="Show only tracked cases, and run no model code.")
    ] = False,
    out: options.Page = None,
    force: options.Force = False,
    show: options.Show = None,
) -> None:
    """Write a web page of individual lives from a run.

    With --reform or --set, each life is also shown as it would be under the change.
    """
    from ..biographies.browse import page_of
    from ..results.storage.run_folder import BIOGRAPHIES

    which = _which(cases, case, where, never, search)

    def make() -> Page:
        given = (folder, reform, parsed_changes(changes), texts_of(state), which)
        return page_of(*given, stored_only=stored, shown=True)

    _put_page(make, out, folder / BIOGRAPHIES, force=force, show=show)


def _which(
    cases: int | None,
    numbers: list[int] | None,
    where: list[str] | None,
    never: list[str] | None,
    search: int | None,
) -> Which:
    which: Which = {"cases": cases, "numbers": numbers, "search": search}
    return which | {"where": texts_of(where), "never": texts_of(never)}


def _put_page(
    make: Callable[[], Page], out: Path | None, usual: Path, *, force: bool, show: bool | None
) -> None:
    """Make a page, save it to `out` or else over `usual`, and open it in a browser if wanted."""
    from ..results.storage.publishing import check_free

    if out is not None and out.suffix.lower() not in (".html", ".htm"):
        raise InputError(f"this is a web page, so give it a name that ends in .html, not {out}.")
    path, force = out or usual, force or out is None
    check_free([path], force=force)
    print(make().save(path, force=force))
    if show or (show is None and sys.stdout.isatty() and _has_desktop()):
        webbrowser.open(path.resolve().as_uri())


def _has_desktop() -> bool:
    """Whether there is a desktop. Without one Python starts a text browser, which cannot draw."""
    return sys.platform != "linux" or bool({"DISPLAY", "WAYLAND_DISPLAY"} & os.environ.keys())


def export(
    folder: options.RunArgument,
    file_format: Annotated[
        str, typer.Option("--format", help="The file format: xlsx, parquet, csv or openmpp.")
    ],
    out: Annotated[
        Path, typer.Option(help="The output: a file for xlsx, spells or a panel, else a folder.")
    ],
    what: Annotated[
        str, typer.Option(help="What to export: tables, trajectories, spells or panel.")
    ] = "tables",
    table: Annotated[list[str] | None, typer.Option(help="A table to export. Repeatable.")] = None,
    state: options.States = None,
    event: Annotated[
        list[str] | None, typer.Option(help="An event to count in a panel. Repeatable.")
    ] = None,
    at: Annotated[
        str, typer.Option(help="When in each year a panel takes its states: start or end.")
    ] = "start",
    everyone: Annotated[
        bool, typer.Option("--everyone", help="Include relatives in spells or a panel.")
    ] = False,
    cases: options.FirstCases = None,
    case: options.Numbers = None,
    where: options.Where = None,
    never: options.Never = None,
    search: options.Search = None,
    force: options.Force = False,
) -> None:
    """Write a run's tables, or its lives as trajectories, spells or a person-year panel."""
    from ..runs.export import export as export_run

    keys: dict[str, Any] = {"format": file_format, "what": what, "at": at, "everyone": everyone}
    keys |= {"tables": texts_of(table), "states": texts_of(state), "events": texts_of(event)}
    keys |= _which(cases, case, where, never, search)
    print(*export_run(folder, out=out, force=force, progress=True, **keys), sep="\n")
