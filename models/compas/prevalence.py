"""Tables of who has which condition."""

from __future__ import annotations

from typing import Any

from eventsim import Age, Headcount, Module, Table, Year, derived_table
from eventsim.typing import Frame, Tables

from ..common.dates import JULY
from .states import (
    DECADES,
    FIRST_YEAR,
    LAST_YEAR,
    Care,
    Limitations,
    ObesityClass,
    Patient,
    SmokingStatus,
)
from .terms import DISEASES, LIMITATIONS

CONDITIONS: dict[str, Any] = {
    **DISEASES,
    "current_smoker": lambda p: p.smoking == SmokingStatus.CURRENT,
    "former_smoker": lambda p: p.smoking == SmokingStatus.FORMER,
    "obesity_class_i": lambda p: p.obesity == ObesityClass.CLASS_I,
    "obesity_class_ii_iii": lambda p: p.obesity == ObesityClass.CLASS_II_III,
    "any_disability": lambda p: p.disability != Limitations.NONE,
    **LIMITATIONS,
    "home_care": lambda p: p.care == Care.HOME_CARE,
    "facility": lambda p: p.care == Care.FACILITY,
}


def conditions_by_year(first: int, last: int) -> Table:
    return Table(
        Year(first, last),
        Age(DECADES, name="age_group", margin=True, bounded=True),
        where=Patient.counted,
        doc="People aged 30 and over on 1 July, and those with each condition.",
        people=Headcount(yearly=JULY),
        measures={name: Headcount(yearly=JULY, where=test) for name, test in CONDITIONS.items()},
    )


def stacked(table: Frame, dimension: str, measure: str) -> Frame:
    """The measures of a table as one more dimension."""
    import pandas as pd

    cells = table.index.to_frame(index=False).merge(table.columns.to_frame(name=dimension), "cross")
    return pd.DataFrame({measure: table.to_numpy().ravel()}, pd.MultiIndex.from_frame(cells))


class Prevalence(Module):
    """Diseases, risk factors, disability and care by age."""

    conditions = conditions_by_year(FIRST_YEAR, LAST_YEAR)

    @derived_table
    def prevalence(self, tables: Tables) -> Frame:
        """The fraction of people who have each condition on 1 July."""
        counts = tables["conditions"]
        people = counts.pop("people")
        return stacked(counts.div(people, axis=0), "condition", "prevalence")
