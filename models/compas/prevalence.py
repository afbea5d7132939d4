"""The tables of the prevalence of diseases, risk factors, disability and care in `compas`."""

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
        doc="Number of people aged 30 and over on 1 July, in all and with each disease, risk "
        "factor, disability and kind of long-term care, by year and age group.",
        people=Headcount(yearly=JULY),
        measures={name: Headcount(yearly=JULY, where=test) for name, test in CONDITIONS.items()},
    )


def stacked(table: Frame, dimension: str, measure: str) -> Frame:
    """The measures of a table as one more dimension."""
    import pandas as pd

    cells = table.index.to_frame(index=False).merge(table.columns.to_frame(name=dimension), "cross")
    return pd.DataFrame({measure: table.to_numpy().ravel()}, pd.MultiIndex.from_frame(cells))


class Prevalence(Module):
    """Tables of the prevalence of diseases, smoking, obesity, disability and long-term care."""

    conditions = conditions_by_year(FIRST_YEAR, LAST_YEAR)

    @derived_table
    def prevalence(self, tables: Tables) -> Frame:
        """Share of people aged 30 and over with each disease, risk factor, disability and kind of
        long-term care on 1 July, by year and age group.
        """
        counts = tables["conditions"]
        people = counts.pop("people")
        return stacked(counts.div(people, axis=0), "condition", "prevalence")
