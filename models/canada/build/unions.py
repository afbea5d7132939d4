"""Building assumed schedules of marriage and cohabitation, and the targets to compare them with."""

from __future__ import annotations

import numpy as np
from scipy.special import gammaincc

from ...common.arrays import Floats, bands
from ...common.building import Files, along, array
from ...common.frames import SEXES
from .files import ASSUMED

AGES = np.array([15, 17, 19, 21, 23, 26, 30, 35, 40, 50, 60, 70, 85])
PERIODS = np.array([1885, *range(1920, 2011, 5), 2020, 2030, 2040])
_AGE, _YEAR = (edges[:-1] + np.diff(edges) / 2 for edges in (AGES, PERIODS))


def build(files: Files) -> None:
    labels = {"sex": SEXES, "year": bands(PERIODS), "age": bands(AGES)}
    files.write("unions.first_marriage_rate", [_first_marriage(sex) for sex in SEXES], 3, **labels)
    for name in ("remarriage", "cohabitation"):
        knots = ASSUMED[name]
        rates = [np.outer(along(knots["trend"], _YEAR), along(knots[sex], _AGE)) for sex in SEXES]
        files.write(f"unions.{name}_rate", rates, 3, **labels)
    social = files.read("social_indicators_1900_2016").set_index("year")
    for name, column in {
        "marriages": "marriages_per_1000",
        "age_at_marriage": "age_at_marriage_female",
    }.items():
        series = social[column].dropna()
        files.write(f"targets/{name}", series, year=series.index)
    statuses = ["single", "married", "separated", "divorced", "widowed", "common_law"]
    people = array(files.read("marital_status_by_sex_2016"), "persons", status=statuses, sex=SEXES)
    files.write(
        "targets/marital_status",
        people[[0, 2, 3, 4]],
        7,
        marital_status=[statuses[n] for n in (0, 2, 3, 4)],
        sex=SEXES,
    )
    common_law = people[5].sum() / people[[1, 5]].sum()
    files.write(
        "targets/common_law", [ASSUMED["common_law_in_1981"], common_law], 3, year=[1981, 2016]
    )


def _first_marriage(sex: str) -> Floats:
    """The hazard of Coale and McNeil's schedule, as standardised by Rodríguez and Trussell."""
    knots, cohorts = ASSUMED["first_marriage"], _YEAR[:, None] - _AGE
    mean, deviation, ever = (along(knots[name], cohorts) for name in ("mean", "deviation", "ever"))
    mean += along(knots["men_later_by"], cohorts) * (sex == "male")

    def single(ages: Floats) -> Floats:
        married = gammaincc(1.145 / 1.896, np.exp(-1.896 * ((ages - mean) / deviation + 0.805)))
        return np.asarray(1 - ever * married)

    hazard = np.log(single(AGES[:-1]) / single(AGES[1:])) / np.diff(AGES)
    return np.asarray(np.maximum(hazard, knots["least"] * ((_AGE > 30) & (_AGE < 70))))
