"""The folder that a study writes."""

from __future__ import annotations

import json
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import pandas as pd

from ..errors import InputError
from ..pages.study import StudyPage, note
from ..results.csv_files import write_csv
from ..results.folder import REPORT
from ..results.moving import contents_of
from ..results.publishing import publishing
from ..running.arguments import Folder
from ..running.identity import versions
from .study import Study

INFO, RUNS, FORMAT_VERSION = "study.json", "runs", 1


class Output:
    """Making one only checks that `out` may be used."""

    def __init__(self, out: Folder | None, kind: str, *, force: bool) -> None:
        self.folder = None if out is None else Path(out)
        self._old: list[str] = []
        if self.folder is None or not self.folder.exists():
            return
        try:
            info = json.loads((self.folder / INFO).read_text(encoding="utf-8"))
            self._old = info["files"]
            if info["kind"] != kind:
                raise InputError(f"{out} holds the results of `{info['kind']}`. Choose another.")
        except (OSError, ValueError, KeyError, TypeError):
            # A comparison that was stopped has only its runs.
            if not self.folder.is_dir() or contents_of(self.folder) - {RUNS}:
                problem = "exists and is not a study, so it is left alone. Choose another."
                raise InputError(f"{out} {problem}") from None
        if self._old and not force:
            raise InputError(
                f"{out} holds a study already. Choose another, or replace it with --force."
            )

    def finish(
        self,
        layout: StudyPage,
        info: Mapping[str, Any],
        summaries: Mapping[str, pd.DataFrame],
        tables: Mapping[str, pd.DataFrame] = {},
        files: Mapping[str, str | pd.DataFrame] = {},
    ) -> Study:
        """`info` has the study's `notes`."""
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
        contents = {f"{name}.csv": frame for name, frame in summaries.items()} | dict(files)
        contents |= {f"tables/{name}.csv": frame for name, frame in tables.items()}
        contents[REPORT] = study.report.html
        contents = {
            INFO: json.dumps({**info, "files": list(contents)}, indent=2) + "\n",
            **contents,
        }
        for name in (each for each in contents if each not in (INFO, *self._old)):
            if (self.folder / name).exists():
                raise InputError(f"{self.folder / name} is in the way, and is not the study's.")
        with publishing([self.folder / name for name in contents], force=True) as drafts:
            for draft, content in zip(drafts, contents.values(), strict=True):
                write_file(content, draft)
        for path in (self.folder / name for name in self._old if name not in contents):
            if path.resolve().is_relative_to(self.folder.resolve()):
                path.unlink(missing_ok=True)
        return study


def write_file(content: str | pd.DataFrame, path: Path) -> None:
    path.parent.mkdir(exist_ok=True)
    if isinstance(content, str):
        path.write_bytes(content.encode())
    else:
        write_csv(content, path)
