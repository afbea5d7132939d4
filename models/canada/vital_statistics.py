"""Tables of births, deaths, immigration and fertility."""

from __future__ import annotations

from eventsim import (
    Age,
    By,
    Events,
    Exposure,
    Headcount,
    Mean,
    Module,
    Needs,
    Sex,
    Table,
    Year,
    derived_table,
)
from eventsim.typing import Frame, Tables

from .births import Births
from .fertility import OLDEST, YOUNGEST, Fertility
from .lexis import FIRST_COHORT, FIRST_FULL_YEAR, LAST_YEAR
from .mortality import Mortality
from .states import Legal, Relative, Residence, Resident

FIRST_YEAR, YEARS_POOLED = FIRST_COHORT + YOUNGEST, 3


def _is_resident_woman(p: Resident) -> bool:
    return p.resident and p.sex == Sex.FEMALE


def _at_least(children: int) -> Headcount:
    return Headcount(age=OLDEST, where=lambda p: p.parity >= children)


_BABIES = Events(Fertility.birth, value=Relative.babies)


class VitalStatistics(Module):
    """Tables of births, deaths and immigration, fertility rates and completed family size."""

    defaults = "data/vital_statistics.yaml"
    fertility = Needs(Fertility)

    vital_events = Table(
        Year(FIRST_FULL_YEAR, LAST_YEAR),
        where=lambda p: p.residence != Residence.ABROAD,
        births=Events(Fertility.birth, value=Relative.babies, where=Resident.resident),
        deaths=Events(Mortality.death),
        immigrants=Events(Births.immigration),
        outside_marriage=Events(
            Fertility.birth,
            value=Relative.babies,
            where=lambda p: p.resident and p.legal != Legal.MARRIED,
        )
        / Events(Fertility.birth, value=Relative.babies, where=Resident.resident),
        doc="Number of births and deaths among residents, number of immigrants who land, and "
        "share of births outside marriage, by year.",
    )
    births_by_age = Table(
        Year(FIRST_YEAR, LAST_YEAR),
        Age(range(YOUNGEST, OLDEST + 1, 5), name="age_group", bounded=True),
        where=_is_resident_woman,
        births=_BABIES,
        births_to_canadian_born=Events(
            Fertility.birth, value=Relative.babies, where=lambda p: not p.born_abroad
        ),
        first_births=Events(Fertility.birth, where=lambda p: p.parity == 0),
        years_lived=Exposure(),
        rate=_BABIES / Exposure(),
        doc="Number of births to resident women, their person-years lived, and the fertility rate "
        "(births per woman per year), by year and mother's age group.",
    )
    parity = Table(
        By(Resident.cohort, range(FIRST_COHORT, LAST_YEAR - OLDEST + 1), bounded=True),
        where=_is_resident_woman,
        children=Mean(Headcount(Relative.parity, age=OLDEST)),
        childless=1 - _at_least(1) / Headcount(age=OLDEST),
        second_after_first=_at_least(2) / _at_least(1),
        third_after_second=_at_least(3) / _at_least(2),
        fourth_after_third=_at_least(4) / _at_least(3),
        doc="Completed fertility of resident women at age 50, by birth cohort: mean number of "
        "children, share childless, and parity progression ratios.",
    )

    @derived_table
    def total_fertility(self, tables: Tables) -> Frame:
        """Total fertility rate, for all births and for first births, in children per woman, by
        year.
        """
        counts = tables["births_by_age"].loc[FIRST_COHORT + OLDEST :]
        rates = counts[["births", "first_births"]].div(counts["years_lived"], axis=0)
        sums = 5 * rates.groupby("year").sum(min_count=(OLDEST - YOUNGEST) // 5)
        return sums.set_axis(["total_fertility", "first_births"], axis=1)

    @derived_table
    def fertility_by_period(self, tables: Tables) -> Frame:
        """Fertility rate in births per woman per year, by mother's age group and three-year period.
        Used to align fertility.
        """
        counts = tables["births_by_age"].reset_index()
        first = counts["year"] - (counts["year"] - FIRST_YEAR) % YEARS_POOLED
        counts["period"] = first.astype(str) + "-" + (first + YEARS_POOLED - 1).astype(str)
        sums = counts.groupby(["period", "age_group"])[["births", "years_lived"]].sum()
        return (sums["births"] / sums["years_lived"]).to_frame("rate")
