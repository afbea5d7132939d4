"""Labels and interface text, each as a pair: English, then French."""

from __future__ import annotations

import json
import re
from collections.abc import Iterable, Mapping
from functools import cache
from pathlib import Path
from typing import Any

ASSETS = Path(__file__).parent / "assets"
LANGUAGES = ("en", "fr")
Pair = list[str]


@cache
def interface_text() -> dict[str, Pair]:
    text: dict[str, Pair] = json.loads((ASSETS / "text.json").read_text(encoding="utf-8"))
    return text


def readable(name: str) -> str:
    text = name.replace("_", " ").strip()
    return text[:1].upper() + text[1:] or name


class Words:
    def __init__(self, display: Mapping[str, Any]) -> None:
        self._labels = [display.get("labels", {}).get(each, {}) for each in LANGUAGES]
        self._percentages = set(display.get("percentages") or ())

    def of(self, section: str, name: str, within: str = "", otherwise: Pair | None = None) -> Pair:
        """French falls back on English, and English on the name itself."""
        english, french = (
            each.get(section, {}).get(f"{within}.{name}", each.get(section, {}).get(name))
            for each in self._labels
        )
        usual = interface_text().get(f"{section}.{name}")
        fallback = otherwise or usual or [readable(name)] * 2
        return [english or fallback[0], french or (usual and usual[1]) or english or fallback[1]]

    def level(self, name: str, within: str) -> Pair:
        if not re.fullmatch(r"[-+\d.,<\[)]+", name):
            return self.of("levels", name, within)
        band = re.sub(r"\[(.*),(.*)\)", "\\1\N{EN DASH}\\2", name)
        return self.of("levels", name, within, [band, band.replace(".", ",")])

    def member(self, section: str, name: str) -> Pair:
        """For `module.name`, where the module's part means little to a reader."""
        return self.of(section, name, "", self.of(section, name.rpartition(".")[2]))

    def is_percentage(self, table: str, measure: str) -> bool:
        return not self._percentages.isdisjoint({table, measure, f"{table}.{measure}"})


def text(key: str, **values: Any) -> Pair:
    """A value may itself be a pair."""
    return [
        form.format(
            **{k: v[n] if isinstance(v, list) else _number(v, n) for k, v in values.items()}
        )
        for n, form in enumerate(interface_text()[key])
    ]


def _number(value: object, language: int) -> str:
    if not isinstance(value, int | float):
        return str(value)
    english = f"{value:,}" if isinstance(value, int) else f"{value:,.10g}"
    return english.translate({44: "\N{NO-BREAK SPACE}", 46: ","}) if language else english


def joined(pairs: Iterable[Pair | str]) -> Pair:
    both = [[each] * 2 if isinstance(each, str) else each for each in pairs]
    return [" \N{MIDDLE DOT} ".join(e[n] for e in both if e[n]) for n in range(len(LANGUAGES))]
