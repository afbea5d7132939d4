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
        doc="Hazard of death, by sex and age. The rate at the last age holds for all later ages.",
        source="Statistics Canada, table 13-10-0114, Canada 2021-2023; rate = -ln(1 - qx)",
        basis="observed",
    )

    @event(fatal=True)
    def death(self, p: Person) -> Wait:
        """Death, at the hazard for the person's sex and age."""
        return self.rate[p.sex]

    life_expectancy = Table(
        By(Person.sex, margin=True),
        life_expectancy=Exposure() / Events(ENTRY),
        doc="Life expectancy by sex: mean years lived from entry, which in `cohort` is birth.",
    )
    deaths_by_age = Table(
        By(Person.sex),
        Age(range(OPEN_AGE + 1)),
        reaching=Entries(),
        deaths=Events(death),
        years_lived=Exposure(),
        doc="Number of people who reach each age, deaths and person-years, by sex and age.",
    )

    @derived_table
    def life_table(self, tables: Tables) -> Frame:
        """The simulated life table, by sex and age: deaths per person-year (mx), probability of
        death (qx), share who reach the age (lx) and remaining life expectancy in years (ex).
        """
        counts = tables["deaths_by_age"]
        years_left = counts["years_lived"].iloc[::-1].groupby("sex").cumsum().iloc[::-1]
        return counts[[]].assign(
            mx=counts["deaths"] / counts["years_lived"],
            qx=counts["deaths"] / counts["reaching"],
            lx=counts["reaching"] / counts["reaching"].groupby("sex").transform("max"),
            ex=years_left / counts["reaching"],
        )
