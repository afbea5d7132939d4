"""The commands that start from a finished run."""

from __future__ import annotations

import os
import sys
import webbrowser
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from ..errors import InputError
from .options import (
    EngineName,
    EngineOption,
    FirstCasesOption,
    ForceOption,
    NeverOption,
    NumbersOption,
    PageOption,
    RunArgument,
    SearchOption,
    SetOption,
    ShowOption,
    StatesOption,
    WhereOption,
    changes_of,
    text_file,
    texts_of,
)

if TYPE_CHECKING:
    from ..report.page import Page
    from ..scenario.arguments import Which


def validate(
    folder: RunArgument,
    out: Annotated[Path | None, typer.Option(help="Write every cell to this CSV file.")] = None,
    force: ForceOption = False,
) -> None:
    """Set a run beside its targets, saying which were used in calibration."""
    from ..results.storage.csv_files import write_csv
    from ..validation.validate import validate as validate_run
    from . import printing

    found = validate_run(folder)
    if out is not None:
        with text_file(out, force=force) as draft:
            write_csv(found.cells, draft)
    print(printing.beside_targets(found.summary))


def replay(
    folder: RunArgument,
    case: Annotated[int, typer.Option(help="The case's number, from 0.")],
    engine: EngineOption = EngineName.PYTHON,
) -> None:
    """Simulate one case of a run again, and print its story."""
    from ..biographies.replay import replay as replay_case
    from .printing import story

    print(story(replay_case(folder, case, engine=engine.value)))


def report(
    folder: RunArgument, out: PageOption = None, force: ForceOption = False, show: ShowOption = None
) -> None:
    """Write a run's report again: one HTML file that works offline."""
    from ..report.run_report import report as report_of
    from ..results.storage.run_folder import REPORT

    _put_page(lambda: report_of(folder), out, folder / REPORT, force=force, show=show)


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
    from ..biographies.browse import page_of
    from ..results.storage.run_folder import BIOGRAPHIES

    which = _which(cases, case, where, never, search)

    def make() -> Page:
        given = (folder, reform, changes_of(changes), texts_of(state), which)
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
    from ..results.storage.publishing import check_free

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
    from ..runs.export import export as export_run

    options: dict[str, Any] = {"format": file_format, "what": what, "at": at, "everyone": everyone}
    options |= {"tables": texts_of(table), "states": texts_of(state), "events": texts_of(event)}
    options |= _which(cases, case, where, never, search)
    print(*export_run(folder, out=out, force=force, progress=True, **options), sep="\n")
