"""The options that several commands share, and helpers that parse them and write --out."""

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
    """The choices of --engine."""

    COMPILED = "compiled"
    PYTHON = "python"


ScenarioArgument = Annotated[str, typer.Argument(help="A scenario's YAML file, or a bundled name.")]
RunArgument = Annotated[Path, typer.Argument(metavar="RUN", help="The folder of a finished run.")]
Engine = Annotated[
    EngineName, typer.Option(help="The engine: compiled is fast; python starts at once, to debug.")
]
Set = Annotated[
    list[str] | None,
    typer.Option(
        "--set", metavar="KEY=VALUE", help="Change a scenario's key or parameter. Repeatable."
    ),
]
Cases = Annotated[int | None, typer.Option(help="How many cases to simulate.")]
Seed = Annotated[int | None, typer.Option(help="The random seed.")]
Threads = Annotated[int | None, typer.Option(help="Threads to use; by default one per core.")]
Scheduler = Annotated[
    str | None, typer.Option(metavar="ADDRESS", help="A Dask scheduler to simulate on.")
]
Force = Annotated[bool, typer.Option("--force", help="Replace earlier output at --out.")]
Page = Annotated[Path | None, typer.Option(help="The HTML file. By default, in RUN.")]
Show = Annotated[
    bool | None,
    typer.Option("--open/--no-open", help="Open the page in a browser (default at a terminal)."),
]
FirstCases = Annotated[
    int | None, typer.Option(help="How many cases to take: the first that pass any filter.")
]
Numbers = Annotated[list[int] | None, typer.Option(help="Case number, from 0. Repeatable.")]
Where = Annotated[
    list[str] | None,
    typer.Option(
        help='A moment that lives must have, as in "age < 50, legal = widowed". Repeat in order.'
    ),
]
Never = Annotated[
    list[str] | None,
    typer.Option(help="A moment that lives must lack, as for --where. Repeatable."),
]
Search = Annotated[int | None, typer.Option(help="The most cases to try the filters on.")]
States = Annotated[list[str] | None, typer.Option(help="A state to include. Repeatable.")]


def parsed_changes(
    options: list[str] | None, *, flag: str = "--set", **keys: int | None
) -> list[Change]:
    """The changes to a scenario that KEY=VALUE `options`, and `keys` such as `cases`, make.

    Each value is parsed as YAML. `flag` is the option's name, for error messages.
    """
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
    """A repeatable option's values as a list, with accents decoded whatever the locale."""
    from ..datafiles.text import from_system

    return [from_system(each) for each in options or []]


@contextmanager
def text_file(out: Path, *, force: bool) -> Iterator[Path]:
    """Yield the path of a draft, which becomes the text file `out` once it is complete."""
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
