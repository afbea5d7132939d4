"""The parts of a study's page, as plain data that study.js draws and a terminal can print."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import pandas as pd

from ..errors import InputError
from ..report.cards import card
from ..report.charts import chart_of
from ..report.page import CHARTS, Page, assemble
from ..report.translations import Pair, Words, joined, text
from ..results.reliability import ERRORS_IN_INTERVAL
from ..results.result_table import ResultTable

Part = dict[str, Any]
_MOST_OPEN = 6


def records(frame: pd.DataFrame) -> list[Any]:
    return list(frame.itertuples(index=False))


def _known(number: float) -> float | None:
    return float(number) if math.isfinite(number) else None


def figure(value: float, se: float = math.nan, *, percent: bool = False) -> Part:
    return {"value": _known(value), "se": _known(se), "percent": percent}


def change(value: float, se: float = math.nan, *, percent: bool = False) -> Part:
    """A difference between scenarios. One between percentages is in percentage points."""
    found = figure(value, se, percent=percent) | {"points": percent}
    if value == 0 and se == 0:
        return found | {"verdict": text("verdict.same")}
    if math.isfinite(value) and not math.isfinite(se):
        return found | {"verdict": text("noError")}
    is_noise = abs(value) <= ERRORS_IN_INTERVAL * se
    return found | ({"verdict": text("verdict.noise")} if is_noise else {})


def marked(part: Part, unreliable: object) -> Part:
    """A figure that says so if too few lives carry its interval."""
    has_interval = (part["se"] or 0) > 1e-9 * abs(part["value"] or 0)
    return part | {"unreliable": bool(unreliable) and has_interval}


def rounded(value: float, se: float, *, percent: bool = False) -> Part:
    """To the places that `se` allows, but without it."""
    return figure(value, se, percent=percent) | {"bare": True}


def between(value: float, low: float, high: float, *, percent: bool = False) -> Part:
    ends = {"low": _known(low), "high": _known(high)}
    return figure(value, (high - low) / 4, percent=percent) | ends


def note(content: Pair | str) -> Part:
    return {"type": "note", "text": [each.replace("`", "") for each in joined([content])]}


def _to_its_error(cell: Any) -> Any:
    """So that a large figure claims no more digits than it has."""
    if not isinstance(cell, dict) or not (cell["se"] or 0) > 1e-9 * abs(cell["value"] or 0):
        return cell
    places = 1 - math.floor(math.log10(ERRORS_IN_INTERVAL * cell["se"]))
    ends = (key for key in ("value", "low", "high") if cell.get(key) is not None)
    error = round(ERRORS_IN_INTERVAL * cell["se"], places) / ERRORS_IN_INTERVAL
    return cell | {key: round(cell[key], places) + 0.0 for key in ends} | {"se": error}


def listing(columns: Sequence[str], rows: Iterable[Sequence[Any]], *, brief: bool = True) -> Part:
    """`columns` are keys of the interface's text. One that is `brief` is printed too."""
    headings = [text(f"column.{each}") for each in columns]
    shown = [[_to_its_error(cell) for cell in row] for row in rows]
    return {"type": "listing", "columns": headings, "rows": shown, "brief": brief}


def charts(items: Iterable[Part]) -> Part:
    return {"type": "charts", "items": list(items)}


@dataclass
class StudyPage:
    """`wording` replaces some of what the cards say about their intervals."""

    kind: str
    title: Pair
    line: Pair
    display: Mapping[str, Any]
    wording: Mapping[str, str] = field(default_factory=dict)
    too_noisy: float | None = None
    sections: dict[str, list[Part]] = field(default_factory=dict)
    warnings: Sequence[str] = ()
    descriptions: Mapping[str, str] = field(default_factory=dict)
    """Of the scenarios, by name."""
    has_few_cases: bool = False

    def __post_init__(self) -> None:
        self.words = Words(self.display)

    def card(
        self, name: str, frame: pd.DataFrame, keys: Mapping[str, Any] = {}, **more: Any
    ) -> Part:
        """`frame` is tidy, and `keys` are a chart's under `display`."""
        table, usual, chart = ResultTable.from_tidy(name, frame), self.display.get("at", {}), None
        with suppress(InputError):
            chart = chart_of(table, keys, usual, plain=True)
        chart = chart or chart_of(table, {}, usual, plain=True)
        titles = {
            "title": self.words.of("tables", name),
            "note": self.words.of("notes", name, "", [""] * 2),
        }
        return card(table, chart, self.words, **more) | titles

    def of_differences(self, card: Part, when: tuple[str, str] | None = None) -> Part:
        """A card whose cells are differences from the base: all, or those `when` at one level."""
        return card | {"difference": {"between": self.title, "when": when}}

    def add_tables(self, cards: Sequence[Part], about: Pair) -> None:
        """The model's usual charts are open, or else its first few tables."""
        usual = [name for name, keys in self.display.get("charts", {}).items() if keys is not None]
        drawn = sorted(cards, key=lambda each: len(each["dimensions"]) == 1)
        first = [e for name in usual for e in cards if e["name"] == name] or drawn[:_MOST_OPEN]
        self.sections["results"] = [note(about), charts(first)]
        if rest := [each for each in cards if all(each is not other for other in first)]:
            self.sections["tables"] = [{"type": "folded", "items": rest}]

    def usual_keys(self, name: str) -> dict[str, Any]:
        keys = self.display.get("charts", {}).get(name) or {}
        plain = keys.get("kind", "bars") in ("lines", "bars")
        return {key: value for key, value in keys.items() if plain or key in ("measure", "at")}

    def page(self) -> Page:
        noisy = dict.fromkeys(("noisy", "tooNoisy"), self.too_noisy)
        data = {
            "kind": text(f"study.{self.kind}"),
            "title": self.title,
            "line": self.line,
            "scenarios": [
                text("pair", title=name, value=self.words.of("scenarios", each, "", [each] * 2))
                for name, each in self.descriptions.items()
                if each
            ],
            "fewCases": self.has_few_cases,
            "sections": self.sections,
            "warnings": [each.replace("`", "") for each in self.warnings],
            "limits": {**noisy, "interval": ERRORS_IN_INTERVAL},
            "text": {key: text(other) for key, other in self.wording.items()},
        }
        script = Path(__file__).with_name("assets") / "study.js"
        return assemble(self.title[0], data, [*CHARTS, script], plotly=True)
