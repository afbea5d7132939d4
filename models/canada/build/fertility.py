"""Building fertility rates, the probability of wanting another child, and their targets."""

from __future__ import annotations

import numpy as np
from scipy.interpolate import PchipInterpolator
from scipy.optimize import brentq
from scipy.special import expit, logit

from ...common.arrays import Floats, bands, pooled
from ...common.building import Files, along, array, first_ages
from ..fertility import OLDEST, YOUNGEST
from ..lexis import FIRST_COHORT, LAST_YEAR
from ..vital_statistics import FIRST_YEAR, YEARS_POOLED
from .files import ASSUMED, YEARS, at

AGES = np.arange(YOUNGEST, OLDEST)
GROUPS = np.arange(YOUNGEST, OLDEST + 1, 5)
COHORTS = np.arange(FIRST_COHORT, LAST_YEAR - OLDEST + 1)
_FIRST_OBSERVED, _LAST_OBSERVED = 1921, 2019
_LARGEST_FAMILY = 14


def build(files: Files, population: Floats) -> None:
    rates, women = _rates(files), population[0, YOUNGEST:OLDEST]
    files.write("fertility.rate", rates.T, year=YEARS, age=AGES)
    births = rates * women
    files.write(
        "cohort_sizes.usual_births",
        births.sum(axis=0)[at(FIRST_COHORT + OLDEST) :],
        6,
        year=YEARS[at(FIRST_COHORT + OLDEST) :],
    )
    periods = np.arange(FIRST_YEAR, LAST_YEAR + 1, YEARS_POOLED)
    counts = [
        pooled(pooled(each, GROUPS[:-1] - YOUNGEST, 0), at(periods), 1) for each in (births, women)
    ]
    with np.errstate(invalid="ignore"):
        by_period = (counts[0] / counts[1]).T
    files.write(
        "targets/fertility_by_period",
        by_period,
        period=bands([*periods, periods[-1] + YEARS_POOLED]),
        age_group=bands(GROUPS),
    )
    _progression(files, rates)
    orders = files.read("fertility_by_birth_order_1944_2011")
    files.write("targets/first_births", orders["tfr1"], year=orders["year"])
    social = (
        files.read("social_indicators_1900_2016")
        .query("year >= 1971")
        .dropna(subset="pct_births_outside_marriage")
    )
    files.write(
        "targets/births_outside_marriage",
        social["pct_births_outside_marriage"] / 100,
        year=social["year"],
    )


def _rates(files: Files) -> Floats:
    """By age and year. The few births outside ages 15 to 49 are put at those ages."""
    table = files.read("fertility_asfr_1921_2019")
    table["age"] = table["age"].clip(YOUNGEST, OLDEST - 1)
    rates = array(
        table.groupby(["age", "year"], as_index=False).sum(), "asfr", age=AGES, year=YEARS
    )
    observed = slice(at(1950), at(_LAST_OBSERVED) + 1)
    files.write("targets/total_fertility", rates.sum(axis=0)[observed], year=YEARS[observed])
    # Earlier years have the age pattern of 1921, at their own total.
    early = files.read("fertility_tfr_1860_1950")
    totals = np.interp(
        YEARS[: at(_FIRST_OBSERVED)], first_ages(early["period"]) + 2.5, early["tfr"]
    )
    first = rates[:, at(_FIRST_OBSERVED), None]
    rates[:, : at(_FIRST_OBSERVED)] = first / first.sum() * totals
    later = YEARS[at(_LAST_OBSERVED) + 1 :]
    official, pattern = (
        files.read(name).assign(age=lambda t: first_ages(t["age_group"]))
        for name in ("fertility_asfr_agegroup_2000_2024", "fertility_age_pattern_1950_2100")
    )
    groups = array(official, "births_per_1000_women", age=GROUPS[:-1], year=later) / 200
    projected = array(pattern, "percent_of_tfr", age=GROUPS[:-1], year=later)
    projected *= array(files.read("vital_events_1950_2100"), "tfr", year=later) / projected.sum(
        axis=0
    )
    cumulative = np.cumsum(
        np.pad(np.where(np.isnan(groups), projected, groups), [(1, 0), (0, 0)]), axis=0
    )
    rates[:, at(later)] = np.diff(
        PchipInterpolator(GROUPS, cumulative)(np.append(AGES, OLDEST)), axis=0
    )
    return rates


def _progression(files: Files, rates: Floats) -> None:
    """Outside the observed cohorts, the nearest one's ratios shift to give the family size."""
    table = files.read("fertility_parity_progression_1929_1961").set_index("cohort")
    observed = table.reindex(COHORTS).to_numpy()
    ratios = table.reindex(COHORTS, method="nearest").to_numpy()
    ratios[:, 0] = np.where(
        np.isnan(observed[:, 0]), 1 - along(ASSUMED["childless"], COHORTS), observed[:, 0]
    )
    ratios = np.column_stack([ratios, ratios[:, -1]])
    years = at(COHORTS[:, None] + AGES)
    sizes = (rates[AGES - YOUNGEST, years] + rates[AGES - YOUNGEST, years + 1]).sum(axis=1) / 2
    for own, size, known in zip(ratios, sizes, np.isfinite(observed[:, 0]), strict=True):
        free = np.arange(len(own)) >= (len(own) - 1 if known else 1)

        def shifted(
            shift: float, own: Floats = own, free: np.typing.NDArray[np.bool_] = free
        ) -> Floats:
            return np.asarray(expit(logit(own) + shift * free))

        def excess(shift: float, size: float = size) -> float:
            chain = np.pad(shifted(shift), (0, _LARGEST_FAMILY - 5), mode="edge")
            return float(np.cumprod(chain).sum() - size)

        own[:] = shifted(
            brentq(excess, -1.5, 1.5)
            if excess(-1.5) < 0 < excess(1.5)
            else -1.5 * np.sign(excess(0))
        )
    wanting = expit(logit(ratios) + np.log(ASSUMED["wanting_over_having"]))
    files.write("fertility.wanting", wanting, 3, cohort=COHORTS, parity=[0, 1, 2, 3, "4+"])
    files.write("targets/childless_all_cohorts", 1 - ratios[:, 0], 3, cohort=COHORTS)
    files.write("targets/childless", 1 - table["ppr0_1"], 3, cohort=table.index)
    for name, column in {"second": "ppr1_2", "third": "ppr2_3"}.items():
        files.write(f"targets/{name}_children", table[column], 3, cohort=table.index)
