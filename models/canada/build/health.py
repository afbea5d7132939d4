"""Building the targets for the prevalence of disability."""

from __future__ import annotations

from ...common.arrays import bands
from ...common.building import Files
from ..health.disability import SURVEY_AGES


def build(files: Files) -> None:
    surveys = files.read("disability_prevalence_2001_2006")
    shares = (
        surveys.set_index(["year", "sex", "age_group"])["pct_with_disability"].sort_index() / 100
    )
    latest = shares.loc[2006, "both"].copy()
    ages = files.read("population_age_sex_2001_2021").query("year == 2006")
    # The survey prints 65+ and 75+, and the difference is 65-74.
    from_65, from_75 = (ages.loc[ages["age"] >= age, "population"].sum() for age in (65, 75))
    latest["65-74"] = (latest["65+"] * from_65 - latest["75+"] * from_75) / (from_65 - from_75)
    groups = bands(SURVEY_AGES[:-1], open_end=True)
    files.write("targets/disability_in_2006", latest[groups], 3, age_group=groups)
    sexes = ["female", "male"]
    files.write("targets/disability_in_2001", shares.loc[2001, sexes, "all"], 3, sex=sexes)
