"""What a study gives back, and the folder that it writes."""

from __future__ import annotations

import json
import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import pandas as pd

from ..errors import InputError, suggest
from ..pages.page import Page
from ..pages.study import StudyPage, note
from ..results.csv_files import write_csv
from ..results.folder import REPORT
from ..results.publishing import publishing
from ..running.display import columns
from ..running.identity import versions
from ..running.results import Folder, UnknownTableError

INFO, RUNS, FORMAT_VERSION = "study.json", "runs", 1
_LONGEST_LISTING, _WIDEST_CELL = 40, 48


@dataclass(frozen=True, eq=False, repr=False)
class Study(Mapping[str, pd.DataFrame]):
    """Its summaries by name, such as `study["winners"]`. Printing it shows the main ones."""

    info: Mapping[str, Any]
    """What study.json holds."""
    tables: Mapping[str, pd.DataFrame]
    """The model's own tables, by name."""
    folder: Path | None
    _summaries: Mapping[str, pd.DataFrame]
    _layout: StudyPage

    def __getitem__(self, name: str) -> pd.DataFrame:
        if name not in self._summaries:
            hint = "It is in `.tables`." if name in self.tables else suggest(name, self._summaries)
            raise UnknownTableError(f"there is no summary `{name}`. {hint}")
        return self._summaries[name].copy()

    def __iter__(self) -> Iterator[str]:
        return iter(self._summaries)

    def __len__(self) -> int:
        return len(self._summaries)

    @property
    def report(self) -> Page:
        """To show in a notebook, or `save`."""
        return self._layout.page()

    def __repr__(self) -> str:
        parts = [part for each in self._layout.sections.values() for part in each]
        listings = [_as_text(each) for each in parts if each.get("brief") and each["rows"]]
        written = [f"The tables and {REPORT} are in {self.folder}"] * (self.folder is not None)
        return "\n\n".join([self._layout.line[0], *listings, *written])

    def _repr_html_(self) -> str:
        return self.report._repr_html_()


def _as_text(listing: Mapping[str, Any]) -> str:
    rows = [listing["columns"], *listing["rows"][:_LONGEST_LISTING]]
    more = "\n..." * (len(listing["rows"]) > _LONGEST_LISTING)
    return columns([[_cell_as_text(cell) for cell in row] for row in rows]) + more


def _cell_as_text(cell: Any) -> str:
    if not isinstance(cell, dict):
        text = str(cell[0] if isinstance(cell, list) else cell).replace("\N{MIDDLE DOT}", "-")
        return text if len(text) <= _WIDEST_CELL else f"{text[: _WIDEST_CELL - 3]}..."
    if cell["value"] is None:
        return "-"
    scale, sign, error = *((100, "%") if cell["percent"] else (1, "")), cell["se"] or 0
    is_exact = error <= 1e-9 * abs(cell["value"])
    form = ",.6g" if is_exact else f",.{max(1 - math.floor(math.log10(2 * error * scale)), 0)}f"
    form = ",.0f" if is_exact and abs(cell["value"]) >= 1e5 else form

    def shown(key: str, factor: float = 1) -> str:
        return format(cell[key] * scale * factor + 0.0, form) + sign

    if is_exact or cell.get("bare"):
        return shown("value")
    if cell.get("low") is not None:
        return f"{shown('value')} ({shown('low')} to {shown('high')})"
    return f"{shown('value')} +/- {shown('se', 2)}"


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
            if not self.folder.is_dir() or any(e.name != RUNS for e in self.folder.iterdir()):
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
        study = Study(info, tables, self.folder, summaries, layout)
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
