"""Options that several commands have, and what they stand for."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from ..errors import Faults, InputError, Place

if TYPE_CHECKING:
    from ..scenario.layers import Change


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
SchedulerOption = Annotated[
    str | None, typer.Option(metavar="ADDRESS", help="Simulate on this Dask scheduler's workers.")
]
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


def changes_of(
    options: list[str] | None, *, flag: str = "--set", **keys: int | None
) -> list[Change]:
    from ..datafiles.text import from_system
    from ..scenario import documents

    changes, faults = [], Faults()
    for option in map(from_system, options or []):
        key, equals, text = option.partition("=")
        origin = f"{flag} {option}"
        if not equals:
            raise InputError("write it as KEY=VALUE.", Place(origin))
        changes.append((key.strip(), documents.parse(text, origin, faults).data, origin))
    faults.stop()
    return changes + [(key, value, f"--{key}") for key, value in keys.items() if value is not None]


def texts_of(options: list[str] | None) -> list[str]:
    from ..datafiles.text import from_system

    return [from_system(each) for each in options or []]


@contextmanager
def text_file(out: Path, *, force: bool) -> Iterator[Path]:
    """A draft to write, which becomes the text file that --out names once it is whole."""
    from ..results.storage.publishing import publishing

    if out.suffix.lower() in (".xlsx", ".xls", ".parquet"):
        raise InputError(f"this is written as text, so do not call it {out.name}.")
    with publishing([out], force=force) as [draft]:
        yield draft


def put_text(text: str, out: Path | None, *, force: bool) -> None:
    """Write text to the file that --out names, or else print it."""
    if out is None:
        print(text, end="")
    else:
        with text_file(out, force=force) as draft:
            draft.write_bytes(text.encode())
