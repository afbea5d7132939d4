"""The few cells that a study's summary is about."""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import pandas as pd

from ..errors import InputError
from ..inputs.evaluation import CellKeys
from .headlines import headlines
from .study import joined
from .words import Pair, Words


@dataclass(frozen=True)
class Outcome:
    keys: CellKeys
    label: Pair
    percent: bool

    @property
    def name(self) -> str:
        levels = "".join(f", {name}={level}" for name, level in self.keys.at.items())
        return f"{self.keys.table}.{self.keys.measure}{levels}"


def named_outcome(given: str, display: Mapping[str, Any]) -> Outcome:
    first, *levels = (each.strip() for each in re.split(r",(?=\s*\w+\s*=)", given))
    table, dot, measure = first.partition(".")
    if not dot:
        raise InputError(f'write an outcome as "table.measure, year=2040", not `{given}`.')
    at = {name.strip(): level.strip() for name, level in (each.split("=", 1) for each in levels)}
    words = Words(display)
    titles = [words.of("tables", table), words.of("measures", measure, table)]
    label = joined([*titles, *(words.level(level, name) for name, level in at.items())])
    keys = CellKeys(table=table, measure=measure, at=at)
    return Outcome(keys, label, words.is_percentage(table, measure))


def usual_outcomes(tables: Mapping[str, pd.DataFrame], display: Mapping[str, Any]) -> list[Outcome]:
    """A report's headlines."""
    found = (
        Outcome(
            CellKeys(table=each["table"], measure=each["measure"], at=each["at"]),
            joined([each["label"], each["cell"]]),
            each["percent"],
        )
        for each in headlines(tables, display)
    )
    return list({each.name: each for each in found}.values())
