"""Formatting results as plain text for the terminal."""

from __future__ import annotations

import itertools
import math
import textwrap
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import pandas as pd

from ..report.plain_text import columns, with_error
from ..results.reliability import marks_of, with_marks
from ..results.storage.run_folder import PROFILE, REPORT
from ..runs.results import Results

_LONGEST_TABLE_SHOWN, _LONGEST_PROFILE = 8, 25


def summary(results: Results, folder: Path) -> str:
    """A run's small tables in full, then a line with its size, its time and its folder."""
    parts = []
    for name, table in results.items():
        if 0 < len(table) <= _LONGEST_TABLE_SHOWN:
            cells = with_marks(table, marks_of(results.marked(name))).itertuples(index=False)
            rows = [(*row[:-3], with_error(*row[-3:])) for row in cells]
            parts.append(f"{name}\n{columns(rows, '  ')}\n")
    cases, seconds = results.info["cases"], results.info["seconds"]["simulate"]
    tables = f"{len(results)} table{'' if len(results) == 1 else 's'}"
    return "\n".join(
        [*parts, f"{cases:,} cases in {seconds:.2f} s; {tables} and {REPORT} in {folder}"]
    )


def profile(results: Results) -> str:
    """The work per case and the share of time of the slowest modules, tables and derived states."""
    frame = results.profile.groupby(["kind", "name"]).sum(numeric_only=True)
    cases = max(results.info["cases"] - results.info["resumed_from"], 1)
    rows: list[Sequence[object]] = [
        ("For each case", "events", "re-evaluations", "actions", "time")
    ]
    slowest: list[Any] = list(frame.nlargest(_LONGEST_PROFILE, "share").itertuples())
    for each in slowest:
        counts = (each.events, each.reevaluations, each.actions)
        shown = [f"{count / cases:,.1f}" if count else "" for count in counts]
        rows.append((" ".join(dict.fromkeys(each.Index)), *shown, f"{each.share:.1%}"))
    return f"{columns(rows, right=1)}\nEach function has a row in {PROFILE}.\n"


def findings(frame: pd.DataFrame) -> str:
    """The findings of `check`, a line each, and then the number of faults."""
    lines = []
    for level, file, line, message in frame.itertuples(index=False):
        place = f"{file}{'' if pd.isna(line) else f':{line}'}: " if file else ""
        lines.append(f"{level}: {place}{message}")
    count = list(frame["level"]).count("error")
    return "\n".join([*lines, f"{count or 'No'} fault{'s' * (count != 1)} found."])


def beside_targets(summary: pd.DataFrame) -> str:
    """A validation's summary: the targets used in calibration, then the targets held out."""
    heading = ("cells", "within", "tolerance", "bias", "mean error", "mean se", "largest error")
    rows: list[Sequence[object]] = []
    for role, title in (("calibration", "Used in calibration"), ("held_out", "Held out")):
        chosen: list[Any] = list(summary[summary["role"] == role].itertuples())
        rows += [("",) * 8] * bool(rows and chosen) + [(title, *heading)] * bool(chosen)
        for each in chosen:
            errors = (each.mean_error, each.mean_absolute_error, each.mean_se, each.largest_error)
            *shown, largest = (_error(error, each.relative) for error in errors)
            within = "" if pd.isna(each.within) else int(each.within)
            where = f" at {each.largest_at}" if each.largest_at else ""
            rows.append(
                (f"  {each.target}", each.cells, within, each.tolerance, *shown, largest + where)
            )
    return f"{columns(rows)}\n\n`within` allows the tolerance plus two standard errors."


def _error(error: float, relative: bool) -> str:
    if math.isnan(error):
        return ""
    return f"{error:.2%}" if relative else f"{error:,.0f}" if abs(error) >= 1000 else f"{error:.3g}"


def listing(title: str, frame: pd.DataFrame) -> str:
    """One part of `describe`, with a paragraph for each row: its name and doc, then the rest."""
    lines = [title]
    for row in frame.to_dict("records"):
        name, doc = row.pop("name"), row.pop("doc")
        lines.append(_wrapped(f"{name}: {doc}" if doc else name, 2))
        for key, value in row.items():
            if value:
                label = str(key).replace("_", " ")
                lines.append(_wrapped(label if value is True else f"{label}: {value}", 6))
    return "\n".join(lines if len(frame) else [title, "  none"])


def _wrapped(text: str, indent: int) -> str:
    return textwrap.fill(text, 100, initial_indent=" " * indent, subsequent_indent=" " * 8)


def story(trajectory: pd.DataFrame) -> str:
    """One case's trajectory, with a line for each event and the changes of state that follow."""
    rows: list[Sequence[object]] = [("time", "person", "age", "event", "changes")]
    records: list[Any] = list(trajectory.itertuples(index=False))
    openings = itertools.accumulate(record.kind in ("person", "event") for record in records)
    pairs = zip(openings, records, strict=True)
    for _, group in itertools.groupby(pairs, lambda pair: (pair[0], pair[1].time)):
        first, *rest = (record for _, record in group)
        is_event = first.kind in ("person", "event")
        name = (first.name if is_event else "") + " (past)" * first.in_past
        changes = ", ".join(_change(each, first.person) for each in [first] * (not is_event) + rest)
        rows.append((f"{first.time:.4f}", first.person, f"{first.age:.4f}", name, changes))
    return columns(rows)


def _change(record: Any, person: int) -> str:
    owner = "" if record.person == person else f"person {record.person}'s "
    index = record[record._fields.index("index")]
    value = "none" if math.isnan(record.value) else f"{record.value:.10g}"
    name = record.name + ("" if math.isnan(index) else f"[{index:.0f}]")
    return f"{owner}{name}={record.label if isinstance(record.label, str) else value}"
