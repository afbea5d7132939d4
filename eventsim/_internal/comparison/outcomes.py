"""The few cells that a study's summary is about."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import pandas as pd

from ..report.headlines import headlines
from ..report.translations import Pair, Words, joined
from ..scenario.comparison_keys import CellKeys


@dataclass(frozen=True)
class Outcome:
    keys: CellKeys
    label: Pair
    percent: bool

    @property
    def name(self) -> str:
        levels = "".join(f", {name}={level}" for name, level in self.keys.at.items())
        return f"{self.keys.table}.{self.keys.measure}{levels}"


def named_outcome(keys: CellKeys, display: Mapping[str, Any]) -> Outcome:
    words, table, measure = Words(display), keys.table, keys.measure
    titles = [words.of("tables", table), words.of("measures", measure, table)]
    label = joined([*titles, *(words.level(level, name) for name, level in keys.at.items())])
    return Outcome(keys, label, words.is_percentage(table, measure))


def usual_outcomes(tables: Mapping[str, pd.DataFrame], display: Mapping[str, Any]) -> list[Outcome]:
    """A report's headlines."""
    found = (
        Outcome(
            CellKeys(table=each["table"], measure=each["measure"], at=each["at"]),
            joined([each["label"], each["cell"]]),
            each["percent"],
        )
        for each in headlines(tables, display, empty=True)
    )
    return list({each.name: each for each in found}.values())
