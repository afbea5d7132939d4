"""What a peer finds, and whether that is what eventsim finds."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass

import eventsim

MOST_STANDARD_ERRORS = 4
_CELLS = {
    "childless": ("cohort_fertility", "measure == 'childless'"),
    "mean_age": ("cohort_fertility", "measure == 'mean_age'"),
    "first_union_at_20": ("first_union_formation", "age_group == '[20,22.5)'"),
    "pregnancy_alone_at_20": (
        "fertility_by_union",
        "age_group == '[20,22.5)' and union_status == 'never_in_union'",
    ),
}


@dataclass(frozen=True)
class Answers:
    """`values` has those of `_CELLS` that the peer gives."""

    values: Mapping[str, float]
    cases: int
    cpu_seconds: float

    @property
    def cases_per_cpu_second(self) -> float:
        return self.cases / self.cpu_seconds

    def distance(self, ours: eventsim.Results) -> float:
        """The largest, in standard errors. The peer's are eventsim's, scaled to its cases."""
        scale, distances = math.sqrt(1 + ours.info["cases"] / self.cases), []
        for name, value in self.values.items():
            table, row = _CELLS[name]
            cell = ours[table].query(row).iloc[0]
            distances.append(abs(value - cell["value"]) / (scale * cell["se"]))
        return math.inf if any(map(math.isnan, distances)) else float(max(distances))
