"""`export`: a run's tables or lives, in other formats."""

from __future__ import annotations

import json
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any, Literal, Unpack, get_args

import pyarrow as pa

from ..biographies.run_lives import RunLives
from ..biographies.trajectories import FORMAT_VERSION
from ..errors import InputError, suggest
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
    """Write a run's tables, trajectories, spells or panel, and give the files written.

    `out` is a file for xlsx, spells and a panel, and otherwise a folder.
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
    if file_format not in get_args(Format):
        hint = suggest(file_format, get_args(Format))
        raise InputError(f"there is no format `{file_format}`. {hint}")
    if what not in _OPTIONS:
        raise InputError(f"`{what}` cannot be exported. {suggest(what, _OPTIONS)}")
    if file_format == "openmpp" and what != "tables":
        raise InputError("only tables have an OpenM++ format. Use parquet, csv or xlsx.")
    for name in (name for name, value in options.items() if value and name not in _OPTIONS[what]):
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
    is_file, suffix = alone or file_format == "xlsx", f".{file_format}"
    if is_file and out.suffix.lower() != suffix:
        raise InputError(
            f"this is one {file_format} file, so give it a name that ends in {suffix}."
        )
    if not is_file and out.suffix.lower() in (".csv", ".parquet", ".xlsx") and not out.is_dir():
        raise InputError(f"this is a folder of {len(names)} files, so do not call it {out.name}.")
    paths = [out] if is_file else [out / Path(name + suffix).name for name in names]
    has_manifest = not is_file and "layout" in about
    with publishing(paths + [out / _MANIFEST] * has_manifest, force=force) as drafts:
        texts, by_name = (
            {k: str(v) for k, v in about.items()},
            dict(zip(names, drafts, strict=False)),
        )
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
    return paths + [out / _MANIFEST] * has_manifest
