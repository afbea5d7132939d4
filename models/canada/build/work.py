"""Building the age profile of earnings, and targets for employment, income and home ownership."""

from __future__ import annotations

import numpy as np
import pandas as pd

from ...common.arrays import Floats, bands, pooled
from ...common.building import Files, along, array
from ...common.dates import WEEKS
from ...common.frames import SEXES
from ..money.economy import DOLLARS_OF
from .files import ASSUMED, at
from .prices import Levels

_SURVEY_AGES = ["15-19", "20-24", "25-54", "55-64", "65+"]
_INCOME_AGES = ["16-24", "25-34", "35-44", "45-54", "55-64", "65+"]
_PROFILES_OF, _INCOMES_OF = 2017, 2018


def build(files: Files, levels: Levels) -> None:
    _employment(files)
    _incomes(files, levels)
    _ownership(files)


def _rates_and_sizes(survey: pd.DataFrame, years: range) -> tuple[Floats, Floats]:
    """By sex, year and age group. The survey's last group is 55 and over."""
    labels = {"sex": SEXES, "year": years, "age_group": [*_SURVEY_AGES[:-1], "55+"]}
    employed, people = (
        array(survey, f"{c}_thousands", **labels) for c in ("employed", "population")
    )
    for counts in (employed, people):
        counts[..., -1] -= counts[..., -2]
    return employed / people, people


def _employment(files: Files) -> None:
    survey, years = files.read("labour_force_1976_2020"), range(1976, 2021)
    rates, people = _rates_and_sizes(survey, years)
    adults = survey.query("age_group == '15+' and sex in @SEXES")
    force = adults["population_thousands"] * adults["participation_rate_pct"]
    idle = (force * adults["unemployment_rate_pct"]).groupby(adults["year"]).sum()
    files.write("careers.unemployment", idle / force.groupby(adults["year"]).sum(), 3, year=years)
    for name, part in {"employment": slice(-1), "employment_in_2020": slice(-1, None)}.items():
        labels = {"sex": SEXES, "year": years[part], "age_group": _SURVEY_AGES}
        files.write(f"targets/{name}", rates[:, part], 3, **labels)
    starts = np.arange(0, len(years) - 1, 5)
    observed = pooled((rates * people)[:, :-1], starts, 1) / pooled(people[:, :-1], starts, 1)
    middles = np.arange(1938, years[0], 5)
    assumed = np.empty((2, len(middles), len(_SURVEY_AGES)))
    for sex, age in np.ndindex(2, len(_SURVEY_AGES)):
        knots = ASSUMED["employment_before_1976"][SEXES[sex]][_SURVEY_AGES[age]]
        assumed[sex, :, age] = along(knots | {years[0]: rates[sex, 0, age]}, middles)
    both, periods = np.concatenate([assumed, observed], 1), bands([*range(1936, 2017, 5), 2020])
    labels = {"sex": SEXES, "period": periods, "age_group": _SURVEY_AGES[:-1]}
    files.write("targets/employment_by_period", both[..., :-1], 3, **labels)
    # Until 1956 the model has nobody over 85. Retirements take years to show at 65 and over, so
    # each decade's are aligned to its second half: a factor for every period would zigzag.
    late = both[:, 4::2, -1].T
    files.write("targets/employment_from_65", late, 3, period=periods[4::2], sex=SEXES)
    young = files.read("school_and_work_by_age_2007")
    files.write("targets/young_workers", young["pct_nonstudent_employed"] / 100, age=young["age"])


def _incomes(files: Files, levels: Levels) -> None:
    fitted = files.read("employment_earnings_profiles_2017")
    means = fitted.groupby(["sex", "education", "age"], as_index=False).mean()
    theirs, ages = ["less_than_secondary", "secondary", "college", "university"], range(18, 66)
    profile = array(means, "earnings_if_employed", sex=SEXES, education=theirs, age=ages)
    profile = np.moveaxis(profile, 1, 2) / (WEEKS * levels.wages[at(_PROFILES_OF)])
    files.write(
        "earnings.profile", profile, 3, sex=SEXES, age=ages, education=["no_diploma", *theirs[1:]]
    )
    years, published = range(1976, 2019), files.read("median_income_1976_2018")
    medians = array(published, "median_total_income", sex=SEXES, year=years, age_group=_INCOME_AGES)
    medians *= levels.prices[at(DOLLARS_OF)] / levels.prices[at(_INCOMES_OF)]
    young = _INCOME_AGES[:-1]
    for name, part in {"under_65": slice(40), "after_2015": slice(40, None)}.items():
        labels = {"sex": SEXES, "year": years[part], "age_group": young}
        files.write(f"targets/median_{name}", medians[:, part, :-1], **labels)
    files.write("targets/median_from_65", medians[..., -1].T, year=years, sex=SEXES)
    # From 55, too much of the median is not earnings for it to set their level.
    aligned = young[:-1]
    periods = medians[:, :40, : len(aligned)].reshape(2, -1, 5, len(aligned)).mean(axis=2)
    labels = {"sex": SEXES, "period": bands(range(1976, 2017, 5)), "age_group": aligned}
    files.write("targets/median_by_period", periods, **labels)


def _ownership(files: Files) -> None:
    rows, years = files.read("home_ownership_by_age"), [2011, 2021]
    rows["share"] = rows["pct_owners"] / 100
    ages = ["25-29", "30-34", "45-54"]
    shares = array(rows, "share", year=years, age_group=ages)
    files.write("targets/ownership_by_age", shares, year=years, age_group=ages)
    ages = ["55-64", "65-74", "75+"]
    shares = array(rows, "share", year=[2011], age_group=ages)
    files.write("targets/ownership_from_55", shares, age_group=ages)
    shares = array(rows, "share", year=[2011], age_group=["under 45"])
    files.write("targets/ownership_under_45", shares, year=[2011])
    files.write(
        "targets/ownership_in_all", array(rows, "share", year=years, age_group=["all"]), year=years
    )
