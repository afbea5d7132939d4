"""Tables of health expectancy: years of life, counted by their health."""

from __future__ import annotations

import math

from eventsim import Module, derived_table
from eventsim.typing import Frame, Tables

from ...common.life_tables import life_expectancies
from ..mortality import ABRIDGED

_AGES = {"at_birth": 0, "at_65": 65}
_WORST_LEVEL = {
    "disability_free": "none",
    "at_most_mildly_disabled": "mild",
    "outside_institutions": "severe",
}
_KINDS = ["life", "health_adjusted", *_WORST_LEVEL]


class HealthyYears(Module):
    """A table of health expectancy: life expectancy, with each year counted by its health."""

    defaults = "../data/healthy_years.yaml"

    @derived_table
    def health_expectancy(self, tables: Tables) -> Frame:
        """Period life expectancy at birth and at 65, in years, by year and sex: in all, weighted by
        the Health Utilities Index, free of disability, with at most mild disability, and outside
        institutions. It uses Sullivan's method.
        """
        import pandas as pd

        deaths = tables["deaths_by_age"]
        # What a removed module would have measured is undefined.
        quality = pd.DataFrame(math.nan, deaths.index, _KINDS).assign(life=1.0)
        if "utility_by_age" in tables:
            quality["health_adjusted"] = _by_age(tables["utility_by_age"])["mean"].to_numpy()
        if "disability_by_age" in tables:
            shares = _by_age(tables["disability_by_age"]).cumsum(axis=1)
            quality[list(_WORST_LEVEL)] = shares[list(_WORST_LEVEL.values())].to_numpy()
        parts = [
            life_expectancies(deaths, ABRIDGED, _AGES, quality[kind]).add_prefix(f"{kind}_")
            for kind in quality
        ]
        return pd.concat(parts, axis=1)


def _by_age(table: Frame) -> Frame:
    return table[table.index.get_level_values("age_group") != "all"]
