"""Building the population that the model must reproduce, by sex and single age on each 1 July."""

from __future__ import annotations

import numpy as np

from ...common.arrays import Floats, bands, interpolated, pooled
from ...common.building import Files, array, first_ages
from ...common.frames import SEXES
from ..lexis import FIRST_FULL_YEAR
from .files import YEARS, at

AGES = np.arange(101)
GROUPS = AGES[::5]
FIRST_COUNTED, LAST_COUNTED = 1921, 2025
_NEWFOUNDLAND_JOINS, _UNDERCOUNT_CORRECTED = 1949, 1971
_CHECKED_GROUPS = 17


def build(files: Files) -> Floats:
    """Build the population by sex, age and year. Years before 1921 are NaN."""
    totals = array(
        files.read("population_province_1946_2024").query("geo == 'CA'"), "population", year=YEARS
    )
    official = files.read("population_agegroup_sex_2000_2025").assign(
        age=lambda t: first_ages(t["age_group"])
    )
    groups = array(official.dropna(), "population", sex=SEXES, age=GROUPS, year=YEARS)
    projected = array(
        files.read("population_age_sex_1950_2100"), "population", sex=SEXES, age=AGES, year=YEARS
    )
    single = array(
        files.read("population_age_sex_2001_2021"), "population", sex=SEXES, age=AGES, year=YEARS
    )
    people = _historical(files, totals)
    shapes = np.where(np.isnan(single), projected, single)
    people = np.where(np.isnan(groups[:, AGES // 5]), people, _to_groups(shapes, groups))
    # From the latest estimates on, each age group grows as the UN's does.
    now, future = at(LAST_COUNTED), slice(at(LAST_COUNTED) + 1, None)
    ratios = groups[..., now] / pooled(projected[..., now], GROUPS, 1)
    spliced = pooled(projected, GROUPS, 1) * ratios[..., None]
    smooth = projected * interpolated(ratios, GROUPS + 2, AGES)[..., None]
    people[..., future] = _to_groups(smooth, spliced)[..., future]

    known = slice(at(FIRST_FULL_YEAR), at(2024) + 1)
    files.write("targets/total_population", totals[known], 8, year=YEARS[known])
    files.write(
        "targets/projected_population", people.sum(axis=(0, 1))[future], 6, year=YEARS[future]
    )
    labels = bands(GROUPS[: _CHECKED_GROUPS + 1])
    for name, years in {
        "age_groups": slice(at(2001), now + 1),
        "projected_age_groups": slice(at(2030), None, 5),
    }.items():
        counts = np.moveaxis(pooled(people, GROUPS, 1)[:, :_CHECKED_GROUPS, years], 1, 2)
        files.write(f"targets/{name}", counts, 7, sex=SEXES, year=YEARS[years], age_group=labels)
    return people


def _to_groups(shapes: Floats, groups: Floats) -> Floats:
    return np.asarray(shapes * (groups / pooled(shapes, GROUPS, 1))[:, AGES // 5])


def _historical(files: Files, totals: Floats) -> Floats:
    """The mean of two Januaries, on today's territory, and scaled to the official totals."""
    table = files.read("population_age_sex_1921_2008")
    january = pooled(array(table, "population", sex=SEXES, age=range(111), year=YEARS), AGES, 1)
    joins = at(_NEWFOUNDLAND_JOINS)
    _close_break(january, joins)
    july = (january + np.roll(january, -1, axis=-1)) / 2
    july[..., joins:] *= totals[joins:] / july.sum(axis=(0, 1))[joins:]
    _close_break(july, at(_UNDERCOUNT_CORRECTED))
    return july


def _close_break(people: Floats, year: int) -> None:
    """Scale the earlier years, so that growth into this one is like that on either side."""
    sizes = people.sum(axis=(0, 1))
    usual_growth = np.sqrt(sizes[year - 1] / sizes[year - 2] * sizes[year + 1] / sizes[year])
    people[..., :year] *= sizes[year] / sizes[year - 1] / usual_growth
