"""Death by age and sex, and the life table that results."""

from __future__ import annotations

from eventsim import (
    AGE,
    ENTRY,
    Age,
    By,
    Entries,
    Events,
    Exposure,
    Hazard,
    Module,
    Person,
    Sex,
    Table,
    Wait,
    derived_table,
    event,
)
from eventsim.typing import Frame, Tables

OPEN_AGE = 110


class Mortality(Module):
    """Death by age and sex, from a life table."""

    rate = Hazard(
        by=[Sex],
        over=[AGE],
        default={"file": "canada_2021_2023.csv"},
        after="hold",
        doc="Force of mortality. The last age's holds for all later ages.",
        source="Statistics Canada, table 13-10-0114, Canada 2021-2023; rate = -ln(1 - qx)",
        basis="observed",
    )

    @event(fatal=True)
    def death(self, p: Person) -> Wait:
        return self.rate[p.sex]

    life_expectancy = Table(
        By(Person.sex, margin=True),
        life_expectancy=Exposure() / Events(ENTRY),
        doc="Mean years lived from entry, which in `cohort` is birth.",
    )
    deaths_by_age = Table(
        By(Person.sex),
        Age(range(OPEN_AGE + 1)),
        reaching=Entries(),
        deaths=Events(death),
        years_lived=Exposure(),
        doc="People who reach each age, who die at it, and the years lived at it.",
    )

    @derived_table
    def life_table(self, tables: Tables) -> Frame:
        """The simulated life table: mx, qx, lx (the share who reach the age) and ex."""
        counts = tables["deaths_by_age"]
        years_left = counts["years_lived"].iloc[::-1].groupby("sex").cumsum().iloc[::-1]
        return counts[[]].assign(
            mx=counts["deaths"] / counts["years_lived"],
            qx=counts["deaths"] / counts["reaching"],
            lx=counts["reaching"] / counts["reaching"].groupby("sex").transform("max"),
            ex=years_left / counts["reaching"],
        )
