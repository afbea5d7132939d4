"""The run folder: writing and reading its files."""

from __future__ import annotations

import csv
import hashlib
import io
import json
import zipfile
import zlib
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from ...errors import InputError, Place
from ...model.lookups import Floats
from ...model.plan.engine_output import COUNTERS
from ...model.plan.model_plan import ModelPlan
from .csv_files import as_text, without_apostrophes, write_csv

FORMAT_VERSION = 1
INFO, SCENARIO, TRAJECTORIES = "run.json", "scenario.yaml", "trajectories.parquet"
TOTALS, DICTIONARY, PROFILE = "replicates.npz", "dictionary.json", "profile.csv"
REPORT, BIOGRAPHIES = "report.html", "biographies.html"
_ESSENTIAL: dict[type, tuple[str, ...]] = {
    str: ("name", "engine", "dictionary"),
    int: ("eventsim_format", "engine_revision", "cases", "seed", "tracked"),
    list: ("notes", "warnings"),
    dict: ("tables", "first_pass", "inputs", "sources", "versions", "openmpp", "counts", "totals"),
}
"""The keys that run.json must have, by the type of their values."""
_LATER = ("checksums", "reached", "parameter_sums")
"""The keys of run.json that the earliest runs lack."""


def is_run(folder: Path) -> bool:
    """Whether a folder has a run.json that eventsim wrote."""
    try:
        return "eventsim_format" in json.loads((folder / INFO).read_text(encoding="utf-8"))
    except (OSError, ValueError, TypeError):
        return False


def own_files(folder: Path) -> set[str]:
    """The relative paths of the files that belong to a run, as opposed to any that a user added."""
    info = json.loads((folder / INFO).read_text(encoding="utf-8"))
    tables = (f"tables/{name}.csv" for name in info.get("tables") or ())
    derived = (each["file"] for each in info.get("first_pass", {}).values())
    listed = (*info.get("inputs", ()), *info.get("reports", ()))
    fixed = (INFO, TOTALS, TRAJECTORIES, DICTIONARY, REPORT, BIOGRAPHIES)
    return {*fixed, *tables, *derived, *listed}


def write(
    folder: Path,
    info: dict[str, Any],
    tables: Mapping[str, pd.DataFrame],
    replicates: Floats,
    dictionary: Mapping[str, Any],
    reports: Mapping[str, pd.DataFrame],
) -> None:
    """Write a run's dictionary, tables, totals and run.json, adding their checksums to `info`.

    `reports` are further CSV files, such as the profile, by their paths within the folder.
    """
    content = json.dumps(dictionary, indent=1).encode()
    (folder / DICTIONARY).write_bytes(content)
    info |= {"reports": list(reports), "dictionary": hash_of_text(content)}
    (folder / "tables").mkdir(exist_ok=True)
    frames = {**{f"tables/{name}.csv": table for name, table in tables.items()}, **reports}
    for name, frame in frames.items():
        (folder / name).parent.mkdir(exist_ok=True)
        write_csv(frame, folder / name)
    names = [*frames, *(each["file"] for each in info["first_pass"].values())]
    info["checksums"] = {name: hash_of_text((folder / name).read_bytes()) for name in names}
    if PROFILE in reports:
        info["profile"] = info["checksums"][PROFILE]
    np.savez_compressed(folder / TOTALS, totals=replicates)
    (folder / INFO).write_text(json.dumps(info, indent=2) + "\n", encoding="utf-8")


def read_info(folder: Path) -> dict[str, Any]:
    """The content of run.json, or an `InputError` if it is missing, damaged or too new."""
    if not is_run(folder):
        problem = (
            f"its {INFO} is missing or damaged" if folder.is_dir() else "there is no such folder"
        )
        raise InputError(f"{folder} is not a run: {problem}.")
    info: dict[str, Any] = json.loads((folder / INFO).read_text(encoding="utf-8"))
    if isinstance(info["eventsim_format"], int) and info["eventsim_format"] > FORMAT_VERSION:
        raise InputError(f"{folder} was written by a later eventsim. Upgrade to open it.")
    bad = [
        k for kind, keys in _ESSENTIAL.items() for k in keys if not isinstance(info.get(k), kind)
    ]
    bad = bad or [key for key in _LATER if not isinstance(info.get(key, {}), dict)]
    bad = bad or ["versions"] * ("eventsim" not in info["versions"])
    bad = bad or ["openmpp"] * bool(info["tables"].keys() - info["openmpp"].keys())
    if bad:
        raise InputError(f"this file is damaged at `{bad[0]}`.", Place(str(folder / INFO)))
    return info


def read_dictionary(folder: Path, info: Mapping[str, Any]) -> dict[str, Any]:
    dictionary: dict[str, Any] = json.loads(_unchanged(folder / DICTIONARY, info["dictionary"]))
    return dictionary


def read_replicates(folder: Path) -> Floats:
    """The run's raw totals, laid out as `results.replicates` describes."""
    path = folder / TOTALS
    try:
        with path.open("rb") as file, np.load(file) as saved:
            totals: Floats = saved["totals"]
    except (OSError, ValueError, KeyError, EOFError, zipfile.BadZipFile, zlib.error):
        totals = np.empty(0)
    if totals.ndim != 2 or totals.shape[1] < len(COUNTERS):
        raise InputError("this file is missing or damaged.", Place(str(path)))
    return totals


def describe_totals(plan: ModelPlan) -> dict[str, list[int]]:
    """For each table, its first column in the array of totals, and how many columns it has."""
    return {each.name: [int(plan.offsets[each]), int(each.size)] for each in plan.tables}


def laid_out(totals: Floats, described: Mapping[str, list[int]], plan: ModelPlan) -> Floats:
    """Stored totals, moved from the columns that run.json `described` to those of `plan`.

    A table that is new, or whose size has changed, gets zeros.
    """
    found, counters = np.zeros((len(totals), plan.size)), len(COUNTERS)
    found[:, :counters] = totals[:, :counters]
    for name, (now, size) in describe_totals(plan).items():
        then, count = described.get(name, (0, 0))
        if count == size and then + size <= totals.shape[1]:
            found[:, now : now + size] = totals[:, then : then + size]
    return found


def read_profile(folder: Path, info: Mapping[str, Any]) -> pd.DataFrame:
    content = _unchanged(folder / PROFILE, info.get("profile"))
    names = dict.fromkeys(("kind", "name", "part"), str)
    frame = pd.read_csv(io.BytesIO(content), dtype=names, keep_default_na=False)
    return without_apostrophes(frame)


def _unchanged(path: Path, expected_hash: str | None) -> bytes:
    """A file's content, or an `InputError` if it is missing or has another hash."""
    if not path.is_file() or hash_of_text(content := path.read_bytes()) != expected_hash:
        raise InputError("this file is missing, or has changed since the run.", Place(str(path)))
    return content


def hash_of_text(content: bytes) -> str:
    """The SHA-256 of a text file's content, whether its lines end in CRLF or LF."""
    # Git on Windows changes the ends of lines.
    return hashlib.sha256(content.replace(b"\r\n", b"\n")).hexdigest()


def read_checked(folder: Path, name: str, info: Mapping[str, Any]) -> bytes:
    """The content of one of the run's CSV files, or an `InputError` if it has been changed."""
    path = folder / name
    try:
        content = path.read_bytes()
    except OSError as error:
        problem = f"cannot be read: {error.strerror}"
    else:
        if not (expected := info.get("checksums", {}).get(name)):
            problem = "is cut short within its last row" * (not _ends_with_whole_row(content))
        else:
            has_changed = hash_of_text(content) != expected
            problem = "has been changed since the run, or cut short" if has_changed else ""
    if problem:
        fix = "Restore it from a copy, or run the folder's scenario.yaml again."
        raise InputError(f"this table {problem}. {fix}", Place(str(path)))
    return content


def _ends_with_whole_row(content: bytes) -> bool:
    """Whether a CSV file looks complete, which is all that can be told without a checksum."""
    rows = filter(None, csv.reader(io.StringIO(content.decode(errors="replace"), newline="")))
    try:
        return content.endswith(b"\n") and len({len(row) for row in rows}) == 1
    except csv.Error:
        return False


def read_tables(folder: Path, info: Mapping[str, Any]) -> dict[str, pd.DataFrame]:
    return {name: _read_table(folder, name, info) for name in info["tables"]}


def _read_table(folder: Path, name: str, info: Mapping[str, Any]) -> pd.DataFrame:
    file, described = f"tables/{name}.csv", info["tables"][name]
    path, content = folder / file, read_checked(folder, file, info)
    try:
        types = {as_text(name): kind for name, kind in described["dimensions"].items()}
        types |= {"measure": "object", "value": "float64", "se": "float64"}
        rows = described["rows"]
        # As text first, because only some versions of pandas parse a number exactly.
        floats = {name: kind for name, kind in types.items() if kind == "float64"}
        # `str` is each version's own type for text, which a table that was just made has too.
        texts = [name for name, kind in types.items() if kind in ("object", "float64")]
        table = pd.read_csv(
            io.BytesIO(content),
            dtype=types | dict.fromkeys(texts, str),
            keep_default_na=False,
            na_values={"value": "", "se": ""},
        ).astype(floats)
    except (OSError, ValueError, KeyError, TypeError, AttributeError) as error:
        raise InputError(f"this table cannot be read: {error}", Place(str(path))) from None
    if list(table.columns) != list(types) or len(table) != rows:
        raise InputError("this table has been changed since the run.", Place(str(path)))
    return without_apostrophes(table)


def describe_table(table: pd.DataFrame, doc: str) -> dict[str, Any]:
    """A tidy table's entry in run.json: its description, dimensions' types and number of rows."""
    dimensions = {
        name: str(table[name].dtype) if table[name].dtype.kind in "ifb" else "object"
        for name in table.columns[:-3]
    }
    return {"doc": doc, "dimensions": dimensions, "rows": len(table)}
