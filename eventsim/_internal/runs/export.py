"""`export`: a run's tables or lives, in other formats."""

from __future__ import annotations

import json
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any, Literal, Unpack, get_args

import pyarrow as pa

from ..biographies.run_lives import RunLives
from ..biographies.trajectories import FORMAT_VERSION
from ..errors import InputError, check_names, suggest
from ..execution.progress import Progress
from ..results.reliability import marked
from ..results.run_record import RunRecord, record_of
from ..results.storage import openmpp_tables, sinks
from ..results.storage.publishing import publishing
from ..scenario.arguments import Folder, Which, names_of
from .results import Results

Format = Literal["xlsx", "parquet", "csv", "openmpp"]
What = Literal["tables", "trajectories", "spells", "panel"]
_RELATED = ("people", "links", "events", "states")
_MANIFEST = "format.json"
_OPTIONS = {
    "tables": {"tables"},
    "trajectories": {"states", *Which.__annotations__},
    "spells": {"states", "everyone", *Which.__annotations__},
    "panel": {"states", "everyone", "events", "at", *Which.__annotations__},
}


def export(
    run: Folder | Results,
    format: Format,  # noqa: A002 - as on the command line
    out: Folder,
    *,
    what: What = "tables",
    tables: Sequence[str] = (),
    states: Sequence[str] = (),
    events: Sequence[str] = (),
    at: Literal["start", "end"] = "start",
    everyone: bool = False,
    force: bool = False,
    progress: bool = False,
    **which: Unpack[Which],
) -> list[Path]:
    """Write a run's tables, or its simulated lives, in a format for other software.

    Either all the files are written, or none. Lives are those of the tracked cases unless `which`
    chooses cases, which are then simulated again. If the model's code has changed since the run, a
    warning says so and only tracked cases are used.

    Args:
        run: A run's `Results`, or the path of its folder.
        format: `xlsx`, `parquet`, `csv`, or `openmpp` for OpenM++'s CSV layout of tables.
        out: Where to write. A workbook, spells and a panel are each one file, whose name must end
            in the format's extension. Anything else is a folder, though a single table as `csv` or
            `parquet` may go to a file with that extension.
        what: `tables`; `trajectories`, as the four tables `people`, `links`, `events` and `states`;
            `spells`, as in `Results.spells`; or `panel`, as in `Results.panel`.
        tables: The names of the tables to write. By default, all of them.
        states: For trajectories and a panel, the states to keep. For spells, the states whose
            changes end a spell.
        events: For a panel, the events to count in each year.
        at: For a panel, whether states are as at the `start` or the `end` of each row.
        everyone: For spells and a panel, whether to include relatives as well as each case's
            dominant person.
        force: Whether to replace files that are already there.
        progress: Whether to show progress on standard error.
        **which: For lives, the cases to write: `cases`, `numbers`, `where`, `never` and `search`,
            as in `Results.spells`.

    Returns:
        The paths of the files that were written.

    Raises:
        InputError: The run cannot be read; a name is unknown; an option does not go with `what`;
            `out` is unsuitable, or exists without `force`; or the run tracked no cases, and none
            are chosen or they cannot be simulated again.

    Examples:
        >>> import eventsim
        >>> results = eventsim.run("cohort", cases=100, engine="python")
        >>> paths = eventsim.export(results, "csv", "exported", tables=["life_table"])
        >>> [path.as_posix() for path in paths]
        ['exported/life_table.csv']
        >>> paths[0].read_text().splitlines()[0]
        'sex,age,measure,value,se,unreliable'
        >>> [path] = eventsim.export(results, "csv", "lives.csv", what="spells", cases=10)
        >>> len(path.read_text().splitlines())  # the headings, and a row for each life
        11
    """
    given = {"tables": tables, "states": states, "events": events, "everyone": everyone}
    _check(format, what, {**given, "at": at != "start", **which})
    record, path = record_of(run), Path(out)
    if what == "tables":
        names = list(dict.fromkeys(names_of(tables) or record.tables))
        return _export_tables(record, names, format, path, force=force)
    with Progress(shown=progress) as shown:
        lives = RunLives(record, which, states, everyone=everyone, progress=shown)
        batches: Iterable[sinks.Batch] = lives.related()
        if what != "trajectories":
            rows = lives.spells() if what == "spells" else lives.panel(events, at)
            batches = ({what: each} for each in rows)
        about = {"eventsim.trajectories": FORMAT_VERSION, "layout": what, **_about(record)}
        names = list(_RELATED) if what == "trajectories" else [what]
        return _write(batches, names, about, format, path, force=force, alone=len(names) == 1)


def _check(file_format: str, what: str, options: dict[str, Any]) -> None:
    """Raise an `InputError` unless the format, `what` and the options that are set go together."""
    check_names([file_format], get_args(Format), "there is no format `{}`.")
    check_names([what], _OPTIONS, "`{}` cannot be exported.")
    if file_format == "openmpp" and what != "tables":
        raise InputError("only tables have an OpenM++ format. Use parquet, csv or xlsx.")
    if name := next((n for n, value in options.items() if value and n not in _OPTIONS[what]), None):
        homes = " or ".join(each for each, known in _OPTIONS.items() if name in known)
        fix = f"It goes with --what {homes}." if homes else suggest(name, _OPTIONS["panel"])
        raise InputError(f"`{name}` does not apply to {what}. {fix}")


def _about(record: RunRecord) -> dict[str, Any]:
    info = record.info
    about = {"run": info["name"], "cases": info["cases"], "seed": info["seed"]}
    return about | {"eventsim": info["versions"]["eventsim"]}


def _export_tables(
    record: RunRecord, names: list[str], file_format: str, out: Path, *, force: bool
) -> list[Path]:
    if not names:
        raise InputError("this run has no tables.")
    frames = {name: record.table(name) for name in names}
    if file_format == "openmpp":
        described = record.info["openmpp"]
        paths = [out / Path(f"{described[name]['name']}.csv").name for name in names]
        with publishing(paths, force=force) as drafts:
            for name, draft in zip(names, drafts, strict=True):
                openmpp_tables.write(frames[name], described[name], draft)
        return paths
    frames = {name: marked(name, frame, record.info) for name, frame in frames.items()}
    about = _about(record)
    if file_format == "xlsx":
        about |= {f"table {name}": record.info["tables"][name]["doc"] for name in names}
    batches = ({n: pa.Table.from_pandas(f, preserve_index=False)} for n, f in frames.items())
    alone = len(names) == 1 and out.suffix.lower() == f".{file_format}"
    return _write(batches, names, about, file_format, out, force=force, alone=alone)


def _write(
    batches: Iterable[sinks.Batch],
    names: list[str],
    about: dict[str, Any],
    file_format: str,
    out: Path,
    *,
    force: bool,
    alone: bool,
) -> list[Path]:
    """Write the named tables as one workbook, as one file if `alone`, or else as a folder.

    `about` describes the run. It becomes a workbook's first sheet, a Parquet file's metadata, and
    for a folder of trajectories also format.json.
    """
    is_file, suffix = alone or file_format == "xlsx", f".{file_format}"
    if is_file and out.suffix.lower() != suffix:
        raise InputError(
            f"this is one {file_format} file, so give it a name that ends in {suffix}."
        )
    if not is_file and out.suffix.lower() in (".csv", ".parquet", ".xlsx") and not out.is_dir():
        raise InputError(f"this is a folder of {len(names)} files, so do not call it {out.name}.")
    paths = [out] if is_file else [out / Path(name + suffix).name for name in names]
    has_manifest = not is_file and "layout" in about
    paths += [out / _MANIFEST] * has_manifest
    with publishing(paths, force=force) as drafts:
        texts = {key: str(value) for key, value in about.items()}
        by_name = dict(zip(names, drafts, strict=False))
        if file_format == "xlsx":
            first = {
                "About the run": pa.table({"name": list(texts), "value": list(texts.values())})
            }
            sinks.write_xlsx((each for part in ([first], batches) for each in part), drafts[0])
        elif file_format == "csv":
            sinks.write_csv_files(batches, by_name)
        else:
            sinks.write_parquet(batches, by_name, texts)
        if has_manifest:
            drafts[-1].write_text(json.dumps(about, indent=2) + "\n", encoding="utf-8")
    return paths
