"""`Study`, the result of `compare`, `uncertainty`, `sensitivity`, `grid` and `fit`."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import pandas as pd

from ..errors import suggest
from ..report.page import Page
from ..report.plain_text import columns
from ..results.run_record import UnknownTableError
from ..results.storage.run_folder import REPORT
from .study_page import StudyPage

_LONGEST_LISTING, _WIDEST_CELL = 40, 48


@dataclass(frozen=True, eq=False, repr=False)
class Study(Mapping[str, pd.DataFrame]):
    """The results of `compare`, `uncertainty`, `sensitivity`, `grid` or `fit`.

    A study is a read-only mapping from the name of each summary to a pandas frame, as in
    `study["outcomes"]`. `list(study)` gives the names, which the function that made the study
    documents. Each look-up returns a copy, and an unknown name raises an `InputError` that is also
    a `KeyError`. Printing a study shows its main summaries, and a notebook shows its report.

    Examples:
        >>> import eventsim
        >>> over = {"mortality.rate": [0.2, 0.5]}
        >>> study = eventsim.grid("cohort", over=over, cases=100, engine="python")
        >>> list(study)
        ['outcomes', 'inputs']
        >>> study.info["kind"], study.info["cases"]
        ('grid', 100)
        >>> "life_expectancy" in study.tables
        True
    """

    info: Mapping[str, Any]
    """The study's kind, settings, notes, warnings and software versions, as in study.json."""
    tables: Mapping[str, pd.DataFrame]
    """The study's results for each of the model's tables, as tidy frames by the table's name.

    The mapping is empty for `sensitivity` and `fit`.
    """
    folder: Path | None
    """The folder that the study was written to, or None if no `out` was given."""
    _summaries: Mapping[str, pd.DataFrame]
    _layout: StudyPage

    __eq__, __hash__ = object.__eq__, object.__hash__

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
        """The study's HTML report, as a `Page` to show in a notebook or to `save`."""
        return self._layout.page()

    def __repr__(self) -> str:
        parts = [part for each in self._layout.sections.values() for part in each]
        listings = [_as_text(each) for each in parts if each.get("brief") and each["rows"]]
        notes = [each["text"][0] for each in parts if each.get("printed")]
        written = [f"The tables and {REPORT} are in {self.folder}"] * (self.folder is not None)
        margins = ["+/- is two standard errors."] * any("+/-" in each for each in listings)
        return "\n\n".join([self._layout.line[0], *listings, *margins, *notes, *written])

    def _repr_html_(self) -> str:
        return self.report._repr_html_()


def _as_text(listing: Mapping[str, Any]) -> str:
    rows = [listing["columns"], *listing["rows"][:_LONGEST_LISTING]]
    more = "\n..." * (len(listing["rows"]) > _LONGEST_LISTING)
    return columns([[_cell_as_text(cell) for cell in row] for row in rows]) + more


def _cell_as_text(cell: Any) -> str:
    if isinstance(cell, dict) and "verdict" in cell:
        return f"{_value_as_text(cell)} ({cell['verdict'][0]})"
    return _value_as_text(cell)


def _value_as_text(cell: Any) -> str:
    if not isinstance(cell, dict):
        text = str(cell[0] if isinstance(cell, list) else cell).replace("\N{MIDDLE DOT}", "-")
        return text if len(text) <= _WIDEST_CELL else f"{text[: _WIDEST_CELL - 3]}..."
    if cell["value"] is None:
        return "-"
    scale, sign, error = *((100, "%") if cell["percent"] else (1, "")), cell["se"] or 0
    sign = " pt" if cell.get("points") else sign
    is_exact = error <= 1e-9 * abs(cell["value"])
    form = ",.6g" if is_exact else f",.{max(1 - math.floor(math.log10(2 * error * scale)), 0)}f"
    form = ",.0f" if is_exact and abs(cell["value"]) >= 1e5 else form

    def shown(key: str, factor: float = 1) -> str:
        return format(cell[key] * scale * factor + 0.0, form) + sign

    if is_exact or cell.get("bare"):
        return shown("value")
    if cell.get("low") is not None:
        return f"{shown('value')} ({shown('low')} to {shown('high')})"
    return f"{shown('value')} +/- {shown('se', 2)}{' (unreliable)' * cell.get('unreliable', False)}"
