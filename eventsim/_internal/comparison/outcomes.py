"""Outcomes: the few table cells that a study summarises, with their labels."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import pandas as pd

from ..report.headlines import headlines
from ..report.translations import Pair, Words, joined
from ..results.result_table import EVERY_LEVEL, ResultTable
from ..scenario.comparison_keys import CellKeys


@dataclass(frozen=True)
class Outcome:
    """A cell that a study summarises, its label, and whether it is shown as a percentage."""

    keys: CellKeys
    label: Pair
    percent: bool

    @property
    def name(self) -> str:
        """The outcome as a user would write it, such as `table.measure, year=2040`."""
        levels = "".join(f", {name}={level}" for name, level in self.keys.at.items())
        return f"{self.keys.table}.{self.keys.measure}{levels}"


def named_outcome(keys: CellKeys, table: ResultTable, display: Mapping[str, Any]) -> Outcome:
    """The outcome that `keys` name, labelled with the table's own levels: 2000-2019 for 2005."""
    words, levels = Words(display), table.select(keys.measure, keys.at)
    titles = [words.of("tables", table.name), words.of("measures", keys.measure, table.name)]
    for name, given in keys.at.items():
        own = given if given == EVERY_LEVEL else table.dimensions[name].labels[levels[name][0]]
        titles.append(words.level(own, name))
    return Outcome(keys, joined(titles), words.is_percentage(table.name, keys.measure))


def usual_outcomes(tables: Mapping[str, pd.DataFrame], display: Mapping[str, Any]) -> list[Outcome]:
    """The default outcomes, which are the headline figures of a run's report."""
    found = (
        Outcome(
            CellKeys(table=each["table"], measure=each["measure"], at=each["at"]),
            joined([each["label"], each["cell"]]),
            each["percent"],
        )
        for each in headlines(tables, display, empty=True)
    )
    return list({each.name: each for each in found}.values())
