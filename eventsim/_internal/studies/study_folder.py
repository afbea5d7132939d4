"""Writing a study's folder, without harming the user's own files."""

from __future__ import annotations

import json
import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

import pandas as pd

from ..errors import InputError
from ..results.provenance.identity import versions
from ..results.storage.csv_files import write_csv
from ..results.storage.locking import Lock
from ..results.storage.moving import contents_of, move, remove, remove_empty
from ..results.storage.publishing import publishing
from ..results.storage.run_folder import REPORT, hash_of_text
from ..scenario.arguments import Folder
from .study import Study
from .study_page import StudyPage, note

INFO, RUNS, FORMAT_VERSION = "study.json", "runs", 1
_PARTIAL, _JOURNAL = "study.partial", "journal.json"
"""The folder of drafts while a study is being written, and the journal in that folder.

The journal lists the files that the study may have put in place, so that what a killed study left
behind can be told from the user's own files.
"""


class Output:
    """The destination of a study: the folder `out`, or nowhere if `out` is None.

    Creating an `Output` only checks that the folder may be used, so that a study fails before it
    simulates. `finish` does the writing.
    """

    def __init__(self, out: Folder | None, kind: str, *, force: bool) -> None:
        self.folder, self._kind, self._force = None if out is None else Path(out), kind, force
        if self.folder is not None and self.folder.exists():
            self._replaceable(self.folder)

    def _replaceable(self, folder: Path) -> list[str]:
        """The files of an earlier study in `folder`, finished or not, that may be replaced.

        Raises an `InputError` if the folder holds something that must be kept.
        """
        journal = _read_listing(folder / _PARTIAL / _JOURNAL)
        if not (info := journal or _read_listing(folder / INFO)):
            if not folder.is_dir() or not all(map(_is_left_over, contents_of(folder))):
                problem = "exists and is not a study, so it is left alone. Choose another."
                raise InputError(f"{folder} {problem}")
            return []
        if info["kind"] != self._kind:
            raise InputError(f"{folder} holds the results of `{info['kind']}`. Choose another.")
        if not self._force and (not journal or journal["replaces"]):
            damaged = [
                f", whose {name} is missing, cut short or changed"
                for name, expected in info.get("checksums", {}).items()
                if _checksum(folder / name) != expected
            ]
            raise InputError(
                f"{folder} holds a study already{''.join(damaged[:1])}. Choose another, or "
                "replace it with --force."
            )
        return list(info["files"])

    def finish(
        self,
        layout: StudyPage,
        info: Mapping[str, Any],
        summaries: Mapping[str, pd.DataFrame],
        tables: Mapping[str, pd.DataFrame] = {},
        files: Mapping[str, str | pd.DataFrame] = {},
    ) -> Study:
        """Make the `Study`, and write its files if there is a folder.

        `info` goes into study.json, and must have the key `notes`. `files` are further files, by
        their paths within the folder.
        """
        info = {
            "eventsim_study": FORMAT_VERSION,
            "kind": layout.kind,
            **info,
            "versions": versions(),
        }
        software = ", ".join(" ".join(each) for each in info["versions"].items())
        layout.sections["method"] = [note(each) for each in (*info["notes"], software)]
        layout.warnings = info.get("warnings", ())
        study = Study(info, tables, self.folder and self.folder.absolute(), summaries, layout)
        if self.folder is None:
            return study
        contents: dict[str, str | pd.DataFrame] = {REPORT: study.report.html}
        contents |= {f"{name}.csv": frame for name, frame in summaries.items()} | dict(files)
        contents |= {f"tables/{name}.csv": frame for name, frame in tables.items()}
        with _writing(self.folder):
            self._write(self.folder, info, contents)
        return study

    def _write(
        self, folder: Path, info: Mapping[str, Any], contents: Mapping[str, str | pd.DataFrame]
    ) -> None:
        # Again, since another study may have been written while this one ran.
        old, partial = self._replaceable(folder), folder / _PARTIAL
        for name in contents:
            if name not in old and (folder / name).exists():
                raise InputError(f"{folder / name} is in the way, and is not the study's.")
        replaces = self._force and bool(old)
        journal = {"kind": self._kind, "files": sorted({*old, *contents}), "replaces": replaces}
        paths = [folder / name for name in (*contents, INFO)]
        with publishing(paths, force=True, within=partial) as drafts:
            written = dict(zip(contents, drafts, strict=False))
            for name, draft in written.items():
                write_file(contents[name], draft)
            checksums = {name: _checksum(e) for name, e in written.items() if e.suffix == ".csv"}
            listing = {**info, "files": list(contents), "checksums": checksums}
            write_file(json.dumps(listing, indent=2) + "\n", drafts[-1])
            write_file(json.dumps(journal), partial / "next.json")
            move(partial / "next.json", partial / _JOURNAL)
        for path in (folder / name for name in old if name not in contents):
            if path.resolve().is_relative_to(folder.resolve()):
                path.unlink(missing_ok=True)
        (partial / _JOURNAL).unlink()


@contextmanager
def _writing(folder: Path) -> Iterator[None]:
    """Lock `folder` against other studies, then remove the drafts unless a journal remains."""
    partial = folder / _PARTIAL
    new_folders = [each for each in partial.parents if not each.exists()]
    lock = Lock(partial, f"another study is writing {folder} now")
    try:
        partial.mkdir(parents=True, exist_ok=True)
        lock.acquire()
    except (PermissionError, NotADirectoryError, FileExistsError) as error:
        raise InputError(f"cannot write in {folder}: {error.strerror}.") from None
    try:
        yield
    finally:
        lock.release()
        if not (partial / _JOURNAL).exists():
            remove(partial)
        remove_empty(new_folders)


def _read_listing(path: Path) -> dict[str, Any] | None:
    """The contents of study.json or a journal, or None if the file is missing or is neither."""
    with suppress(OSError, ValueError, KeyError, TypeError):
        info: dict[str, Any] = json.loads(path.read_text(encoding="utf-8"))
        if isinstance(info["kind"], str) and isinstance(info["files"], list):
            return info
    return None


def _is_left_over(name: str) -> bool:
    """Whether `name` may be the runs or the drafts that an interrupted study left behind."""
    return name in (RUNS, _PARTIAL) or bool(re.fullmatch(r"[0-9a-f]{8}\.partial", name))


def _checksum(path: Path) -> str | None:
    return hash_of_text(path.read_bytes()) if path.is_file() else None


def write_file(content: str | pd.DataFrame, path: Path) -> None:
    """Write text as UTF-8, or a frame as CSV, making the file's own folder if need be."""
    path.parent.mkdir(exist_ok=True)
    if isinstance(content, str):
        path.write_bytes(content.encode())
    else:
        write_csv(content, path)
