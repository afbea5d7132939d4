"""Building the targets for educational attainment and enrolment, and men's odds of a degree."""

from __future__ import annotations

import numpy as np
from scipy.special import expit, logit

from ...common.arrays import Floats, bands, interpolated
from ...common.building import Files, along, array
from ...common.frames import SEXES
from .files import ASSUMED

EDGES = np.arange(1874, 2000, 5)
COHORTS = EDGES[:-1] + 2.5
_YEARS = np.arange(1950, 2021, 5)


def build(files: Files) -> None:
    table = files.read("education_age_sex_1950_2020").query("age_group == '30-34'")
    levels = sorted(
        set(table["education"]),
        key=lambda name: (name == "post_secondary", name == "upper_secondary", name),
    )
    people = array(table, "population_thousands", education=levels, sex=SEXES, year=_YEARS)
    secondary, post_secondary = (
        people[-2:].sum(axis=0) / people.sum(axis=0),
        people[-1] / people.sum(axis=0),
    )
    for name, shares in {"secondary": secondary, "post_secondary": post_secondary}.items():
        files.write(f"targets/{name}_at_30_34", shares.T, 3, year=_YEARS, sex=SEXES)
    born = _YEARS + 0.5 - 32.5
    [(earliest, share)] = ASSUMED["secondary_before_1914"].items()
    secondary_by_cohort = expit(
        interpolated(logit(np.insert(secondary, 0, share, axis=1)), [earliest, *born], COHORTS)
    )
    going_on = interpolated(post_secondary / secondary, born, COHORTS)
    knots = ASSUMED["degrees"]
    degrees: Floats = expit(
        np.interp(COHORTS, np.array(list(knots)) + 0.5, logit(list(knots.values())))
    )
    labels = {"cohort": bands(EDGES), "sex": SEXES}
    files.write("targets/secondary_by_cohort", secondary_by_cohort.T, 3, **labels)
    files.write("targets/going_on_by_cohort", going_on.T, 3, **labels)
    files.write(
        "targets/degrees_by_cohort",
        degrees / (secondary_by_cohort * going_on).mean(axis=0),
        3,
        cohort=bands(EDGES),
    )
    files.write(
        "post_secondary.mens_degree_odds",
        along(ASSUMED["mens_odds_of_a_degree"], COHORTS),
        3,
        cohort=bands(EDGES),
    )
    young = files.read("school_and_work_by_age_2007").set_index("age")
    files.write("targets/students", 1 - young.sum(axis=1) / 100, 3, age=young.index)
