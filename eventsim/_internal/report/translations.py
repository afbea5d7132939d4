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
"""One text in both languages: English, then French."""


@cache
def interface_text() -> dict[str, Pair]:
    """The pages' own wording, by key, from text.json."""
    text: dict[str, Pair] = json.loads((ASSETS / "text.json").read_text(encoding="utf-8"))
    return text


def readable(name: str) -> str:
    """A name as a label: `life_table` becomes `Life table`."""
    text = name.replace("_", " ").strip()
    return text[:1].upper() + text[1:] or name


class Words:
    """The labels that a scenario's `display` gives to states, levels, tables and other names."""

    def __init__(self, display: Mapping[str, Any]) -> None:
        self._labels = [display.get("labels", {}).get(each, {}) for each in LANGUAGES]
        self._percentages = set(display.get("percentages") or ())

    def of(self, section: str, name: str, within: str = "", otherwise: Pair | None = None) -> Pair:
        """The label of `name` in a section of the labels, such as `states` or `measures`.

        A label for `within.name` comes before one for the bare name. French falls back on English,
        and English on `otherwise`, on eventsim's own wording, or on the name itself.
        """
        english, french = (
            each.get(section, {}).get(f"{within}.{name}", each.get(section, {}).get(name))
            for each in self._labels
        )
        usual = interface_text().get(f"{section}.{name}")
        fallback = otherwise or usual or [readable(name)] * 2
        return [english or fallback[0], french or (usual and usual[1]) or english or fallback[1]]

    def level(self, name: str, within: str) -> Pair:
        """The label of a level of the dimension or state `within`. A band is shown as a range."""
        if not re.fullmatch(r"[-+\d.,<\[)]+", name):
            return self.of("levels", name, within)
        band = re.sub(r"\[(.*),(.*)\)", "\\1\N{EN DASH}\\2", name)
        return self.of("levels", name, within, [band, band.replace(".", ",")])

    def member(self, section: str, name: str) -> Pair:
        """The label of a name such as `mortality.death`, by default without the module's part."""
        return self.of(section, name, "", self.of(section, name.rpartition(".")[2]))

    def is_percentage(self, table: str, measure: str) -> bool:
        return not self._percentages.isdisjoint({table, measure, f"{table}.{measure}"})


def text(key: str, **values: Any) -> Pair:
    """The wording of `key` in both languages, with `values` filled in. A value may be a pair."""
    return [
        form.format(
            **{k: v[n] if isinstance(v, list) else _number(v, n) for k, v in values.items()}
        )
        for n, form in enumerate(interface_text()[key])
    ]


def _number(value: object, language: int) -> str:
    """A value as text, with a number written in the style of English (0) or French (1)."""
    if not isinstance(value, int | float):
        return str(value)
    english = f"{value:,}" if isinstance(value, int) else f"{value:,.10g}"
    return english.translate({44: "\N{NO-BREAK SPACE}", 46: ","}) if language else english


def joined(pairs: Iterable[Pair | str]) -> Pair:
    """Several texts as one, with a middle dot between them, in both languages."""
    both = [[each] * 2 if isinstance(each, str) else each for each in pairs]
    return [" \N{MIDDLE DOT} ".join(e[n] for e in both if e[n]) for n in range(len(LANGUAGES))]
