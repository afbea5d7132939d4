"""Writing the COMPAS paper's results and observations as the model's targets."""

from __future__ import annotations

import pandas as pd

from ...common.building import Files
from ..states import Disease
from .paper import DECADES, by_age, by_decade, entering_percentages, initial_percentages


def build(paper: Files) -> None:
    def write(name: str, table: pd.DataFrame, down: str, across: str) -> None:
        paper.write(f"targets/{name}", table, **{down: table.index, across: table.columns})

    first = initial_percentages(paper)
    paper.write("targets/initial_population", first, characteristic=first.index)
    surveyed = by_age(paper, "2.19", "2.20", "2.21", "2.22").drop(index="30+")
    surveyed = surveyed.drop(columns=["secondary", "college_or_university"])
    write("initial_population_by_age", surveyed.T, "characteristic", "age_group")
    entering = entering_percentages(paper).loc[2020:]
    periods = [f"{year}-{year + 1}" if year < 2050 else str(year) for year in entering.index]
    write("entering_cohorts", entering.set_axis(periods).T, "characteristic", "period")
    diseases = by_decade(paper, "2.7")[[each.label for each in Disease]]
    write("diseases_by_age", diseases.T, "condition", "age_group")
    needs = by_decade(paper, "2.10", "2.15")[["cognitive", "iadl", "adl", "home_care", "facility"]]
    write("needs_by_age", needs.T, "condition", "age_group")
    use = by_age(paper, "2.15").loc[DECADES]
    for name in ("generalist_visits", "specialist_visits", "hospital_nights"):
        paper.write(f"targets/{name}_by_age", use[name], age_group=DECADES)
    rows = paper.read("table6_2_population").query("source == 'compas'")
    people = rows.pivot(index="age_group", columns="year", values="millions").loc[DECADES] * 1e6
    write("population_by_age", people, "age_group", "year")
    paper.write("targets/population", people.sum(), year=people.columns)
