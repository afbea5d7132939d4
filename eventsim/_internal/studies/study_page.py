"""The building blocks of a study's report: figures, listings, notes and charts.

Each is a `Part`, a plain dictionary that assets/study.js draws and that `Study` can print as text.
A `Pair` is one text in English and in French.
"""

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
    """A frame's rows, as named tuples."""
    return list(frame.itertuples(index=False))


def _known(number: float) -> float | None:
    return float(number) if math.isfinite(number) else None


def figure(value: float, se: float = math.nan, *, percent: bool = False) -> Part:
    """A number to show with its standard error. With `percent`, 0.5 is shown as 50%."""
    return {"value": _known(value), "se": _known(se), "percent": percent}


def change(value: float, se: float = math.nan, *, percent: bool = False) -> Part:
    """A difference between scenarios, with a verdict if it is 0, within noise or has no error.

    A difference between percentages is shown in percentage points.
    """
    found = figure(value, se, percent=percent) | {"points": percent}
    if value == 0 and se == 0:
        return found | {"verdict": text("verdict.same")}
    if math.isfinite(value) and not math.isfinite(se):
        return found | {"verdict": text("noError")}
    is_noise = abs(value) <= ERRORS_IN_INTERVAL * se
    return found | ({"verdict": text("verdict.noise")} if is_noise else {})


def marked(part: Part, unreliable: object) -> Part:
    """The figure `part`, flagged if it has an interval and that interval is `unreliable`."""
    has_interval = (part["se"] or 0) > 1e-9 * abs(part["value"] or 0)
    return part | {"unreliable": bool(unreliable) and has_interval}


def rounded(value: float, se: float, *, percent: bool = False) -> Part:
    """A number rounded to the digits that its standard error supports, and shown without it."""
    return figure(value, se, percent=percent) | {"bare": True}


def between(value: float, low: float, high: float, *, percent: bool = False) -> Part:
    """A number to show with the interval from `low` to `high`."""
    ends = {"low": _known(low), "high": _known(high)}
    return figure(value, (high - low) / 4, percent=percent) | ends


def note(content: Pair | str) -> Part:
    """A paragraph of text, without the backquotes that messages put around names."""
    return {"type": "note", "text": [each.replace("`", "") for each in joined([content])]}


def _to_its_error(cell: Any) -> Any:
    """A listing's cell rounded by its error, so that a figure claims no more digits than it has."""
    if not isinstance(cell, dict) or not (cell["se"] or 0) > 1e-9 * abs(cell["value"] or 0):
        return cell
    places = 1 - math.floor(math.log10(ERRORS_IN_INTERVAL * cell["se"]))
    ends = (key for key in ("value", "low", "high") if cell.get(key) is not None)
    error = round(ERRORS_IN_INTERVAL * cell["se"], places) / ERRORS_IN_INTERVAL
    return cell | {key: round(cell[key], places) + 0.0 for key in ends} | {"se": error}


def listing(columns: Sequence[str], rows: Iterable[Sequence[Any]], *, brief: bool = True) -> Part:
    """A table of text and figures. A `brief` one also appears when the study is printed.

    Each of `columns` is looked up as `column.NAME` in the report's translated text.
    """
    headings = [text(f"column.{each}") for each in columns]
    shown = [[_to_its_error(cell) for cell in row] for row in rows]
    return {"type": "listing", "columns": headings, "rows": shown, "brief": brief}


def charts(items: Iterable[Part]) -> Part:
    """A group of charts, shown together."""
    return {"type": "charts", "items": list(items)}


@dataclass
class StudyPage:
    """A study's report as it is being built: its heading, and sections that are lists of parts."""

    kind: str
    title: Pair
    line: Pair
    """The line under the title, which gives the size of the study."""
    display: Mapping[str, Any]
    """The scenarios' `display` settings: labels, charts and headline figures."""
    wording: Mapping[str, str] = field(default_factory=dict)
    """Keys of the report's text, each with the key that replaces it, as in the charts' legends."""
    too_noisy: float | None = None
    """The standard error, as a share of its value, above which a chart flags a cell as noise."""
    sections: dict[str, list[Part]] = field(default_factory=dict)
    warnings: Sequence[str] = ()
    descriptions: Mapping[str, str] = field(default_factory=dict)
    """The description of each scenario, by the scenario's name."""
    has_few_cases: bool = False

    def __post_init__(self) -> None:
        self.words = Words(self.display)

    def card(
        self, name: str, frame: pd.DataFrame, keys: Mapping[str, Any] = {}, **more: Any
    ) -> Part:
        """A card, which is one table's data with its chart, for a tidy frame.

        `keys` choose the chart, as under `display.charts`; if they do not fit the frame, the
        default chart is drawn. `more` are further numbers for each cell, such as `low` and `high`.
        """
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
        """The `card`, marked as showing differences from the base.

        `when` is a dimension and a level, if only the cells at that level are differences.
        """
        return card | {"difference": {"between": self.title, "when": when}}

    def add_tables(self, cards: Sequence[Part], about: Pair) -> None:
        """Add the cards of the model's tables, under the note `about`.

        The tables in `display.charts`, or else the first few, are shown. The rest are folded away.
        """
        usual = [name for name, keys in self.display.get("charts", {}).items() if keys is not None]
        drawn = sorted(cards, key=lambda each: len(each["dimensions"]) == 1)
        first = [e for name in usual for e in cards if e["name"] == name] or drawn[:_MOST_OPEN]
        self.sections["results"] = [note(about), charts(first)]
        if rest := [each for each in cards if all(each is not other for other in first)]:
            self.sections["tables"] = [{"type": "folded", "items": rest}]

    def usual_keys(self, name: str) -> dict[str, Any]:
        """The `display.charts` keys of the table `name` that a study's lines or bars can use."""
        keys = self.display.get("charts", {}).get(name) or {}
        plain = keys.get("kind", "bars") in ("lines", "bars")
        return {key: value for key, value in keys.items() if plain or key in ("measure", "at")}

    def page(self) -> Page:
        """Assemble the report as one HTML page."""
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
