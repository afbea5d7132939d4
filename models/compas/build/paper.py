"""Reading the COMPAS paper's tables, with its labels turned into the model's names."""

from __future__ import annotations

import pandas as pd

from ...common.building import Files
from ..disability import AgeGroup
from ..states import Limitations

DECADES = ["30-39", "40-49", "50-59", "60-69", "70-79", "80-89", "90+"]
_LIMITATIONS = [
    "cognitive_impairment_only",
    "iadl_limitations_only",
    "adl_limitations_only",
    "cognitive_impairment_and_iadl_limitations",
    "adl_and_iadl_limitations",
    "cognitive_impairment_and_adl_and_iadl_limitations",
]
_AGES = [f"aged_between_{age}_and_{age + 4 if age < 80 else 110}" for age in range(60, 81, 5)]
TERMS = {
    "woman": "sex_female",
    "high_school_graduate": "education_secondary",
    "college_degree": "education_college",
    "university_degree": "education_university",
    "current_smoker": "smoking_current",
    "former_smoker": "smoking_former",
    "class_i_obesity": "obesity_class_i",
    "classes_ii_iii_obesity": "obesity_class_ii_iii",
    "year_2002_and_after": "from_2002",
    "70_years_and_more": "from_70",
    "cardiovascular_disease": "cardiovascular",
    "cognitive_impairment": "cognitive",
    "adl_limitations": "adl",
    "iadl_limitations": "iadl",
    "receives_home_care_services": "care_home_care",
    "living_in_a_long_term_care_facility": "care_facility",
    "ltc_facility": "care_facility",
    "home_care": "care_home_care",
    **{name: f"disability_{Limitations(n).label}" for n, name in enumerate(_LIMITATIONS, 1)},
    **{name: f"age_{AgeGroup(n).label}" for n, name in enumerate(_AGES, 1)},
}
CHARACTERISTICS = {
    "immigrant_status": "immigrant",
    "women": "woman",
    "less_than_high_school": "no_diploma",
    "high_school": "secondary",
    "high_school_graduate": "secondary",
    "college_degree": "college",
    "university_degree": "university",
    "absence_of_obesity": "no_obesity",
    "class_i_obesity": "obesity_class_i",
    "classes_ii_iii_obesity": "obesity_class_ii_iii",
    "classes_ii_and_iii_obesity": "obesity_class_ii_iii",
    "cognitive_impairment": "cognitive",
    "disability_no_disability": "no_disability",
    "disability_cognitive_impairment": "cognitive",
    "disability_at_least_one_iadl_limitation": "iadl",
    "disability_at_least_one_adl_limitation": "adl",
    "long_term_care_none": "no_care",
    "long_term_care_home_care": "home_care",
    "long_term_care_living_in_an_institution": "facility",
    "ltc_facility": "facility",
}


def by_term(rows: pd.DataFrame, equation: str, value: str) -> pd.DataFrame:
    """A row for each term and a column for each equation, in the order printed."""
    rows = rows.assign(term=rows["term"].replace(TERMS))
    table = rows.pivot(index="term", columns=equation, values=value)
    return table.reindex(index=rows["term"].unique(), columns=rows[equation].unique())


def write_equations(paper: Files, name: str, table: pd.DataFrame) -> None:
    """Terms down and equations across, with a blank for a term that an equation lacks."""
    table = table.dropna(how="all")
    paper.write(name, table, 5, term=table.index, equation=table.columns)


def by_age(paper: Files, *tables: str) -> pd.DataFrame:
    """Some of the descriptive tables, with an age group in each row."""
    rows = pd.read_csv(paper.sources / "observed_by_age.csv", dtype={"table": str})
    rows = rows[rows["table"].isin(tables)]
    names = rows["measure"].str.replace(r"^(prevalence|share)_|_percent$", "", regex=True)
    rows = rows.assign(measure=names.replace(CHARACTERISTICS))
    return rows.pivot(index="age_group", columns="measure", values="value")


def by_decade(paper: Files, *tables: str) -> pd.DataFrame:
    """Percentages as shares in each of DECADES. A figure for 80+ serves for the last two."""
    table = by_age(paper, *tables)
    groups = [each if each in table.index else "80+" for each in DECADES]
    return table.loc[groups].set_axis(DECADES) / 100


def initial_percentages(paper: Files) -> pd.Series[float]:
    table = paper.read("table3_5_initial_population").set_index("measure")["value"]
    return table.rename(CHARACTERISTICS).drop("age_30_to_110_years_old")


def entering_percentages(paper: Files) -> pd.DataFrame:
    """By year."""
    rows = paper.read("table5_4_entering_cohorts")
    table = rows.pivot(index="year", columns="characteristic", values="percent")
    return table.rename(columns=CHARACTERISTICS)
