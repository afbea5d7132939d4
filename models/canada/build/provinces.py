"""Building the provinces' shares of births and population, and the rates of moves between them."""

from __future__ import annotations

import numpy as np

from ...common.arrays import Floats, bands, interpolated, middles
from ...common.building import Files, array
from ...common.dates import JULY
from ..lexis import FIRST_FULL_YEAR
from ..moves import PERIODS
from .files import ASSUMED, PROVINCES, YEARS, at

_FIRST, _LAST, _NUNAVUT_COUNTED = 1951, 2024, 1991
_LARGEST = ["QC", "ON", "AB", "BC"]
_LABELS = [name.lower() for name in PROVINCES]


def build(files: Files) -> None:
    table = files.read("population_province_1946_2024")
    people = array(table, "population", geo=PROVINCES, year=YEARS)
    north, undivided = people[-2:], array(table.query("geo == 'NT+NU'"), "population", year=YEARS)
    split = north[:, at(_NUNAVUT_COUNTED), None] / north[:, at(_NUNAVUT_COUNTED)].sum()
    north[:] = np.where(np.isnan(north), undivided * split, north)
    shares = _with_future(people / people.sum(axis=0))
    known = slice(at(FIRST_FULL_YEAR), at(_LAST) + 1)
    largest = people[[PROVINCES.index(name) for name in _LARGEST], known]
    files.write(
        "targets/large_provinces",
        largest.T,
        8,
        year=YEARS[known],
        province=[n.lower() for n in _LARGEST],
    )
    files.write("targets/provinces_in_1951", shares[:, at(_FIRST)], province=_LABELS)
    ends = shares[:, at(np.array(PERIODS))]
    files.write(
        "targets/province_growth",
        (ends[:, 1:] / ends[:, :-1]).T,
        6,
        period=bands(np.array(PERIODS) + JULY),
        province=_LABELS,
    )
    _birth_shares(files, shares)
    _moves(files, people)


def _with_future(shares: Floats) -> Floats:
    """Each province's trend of the last twenty years goes on, and fades."""
    trend = np.log(shares[:, at(_LAST)] / shares[:, at(_LAST - 20)]) / 20
    fading = 0.5 ** (np.arange(1, YEARS[-1] - _LAST + 1) / ASSUMED["trend_half_life"])
    future = shares[:, at(_LAST), None] * np.exp(trend[:, None] * np.cumsum(fading))
    return np.concatenate([shares[:, : at(_LAST) + 1], future / future.sum(axis=0)], axis=1)


def _birth_shares(files: Files, shares: Floats) -> None:
    """The share of the population, times the share of infants in it around 2011."""
    table = files.read("population_province_age_sex_2010_2013")
    infants = (
        table.query("age == 0").groupby("geo")["population"].sum()
        / table.groupby("geo")["population"].sum()
    )
    # The territories are not in that table, and take the highest of the provinces' rates.
    births = shares * infants.reindex(PROVINCES).fillna(infants.max()).to_numpy()[:, None]
    starts = np.arange(_FIRST, YEARS[-1], 5)
    files.write(
        "births.birth_shares",
        (births / births.sum(axis=0))[:, at(starts + 2)].T,
        year=bands([*starts, starts[-1] + 5]),
        province=_LABELS,
    )


def _moves(files: Files, people: Floats) -> None:
    table = files.read("migration_interprovincial")
    periods = ["1966/1971", "2013", "2020-07/2021-06"]
    flows = array(table, "migrants", period=periods, origin=PROVINCES, destination=PROVINCES)
    flows[0] *= ASSUMED["moves_over_changes_of_residence"] / 5
    census, recent, latest = flows / people[:, at(np.array([1968, 2013, 2020]))].T[..., None]
    # The census leaves out the territories, so their rates are those of 2013.
    census = np.nan_to_num(np.where(np.isnan(census), recent, census))
    early = census * people[:, at(_FIRST), None]
    early = (early + early.T) / 2 / people[:, at(_FIRST), None] * ASSUMED["moves_before_1951"]
    observed = np.nan_to_num([census, recent, (recent + latest) / 2])
    edges = np.array([year for year in PERIODS if year <= _LAST]) + JULY
    joined = interpolated(observed, [1968, 2013, 2020], middles(np.append(edges, np.inf)), 0)
    rates, years = [np.nan_to_num(early), *joined], [f"<{edges[0]:g}", *bands(edges, open_end=True)]
    files.write("moves.rate", rates, 3, year=years, province=_LABELS, province_2=_LABELS)
    files.write("targets/moves", [np.nansum(flows[1])], 7, year=[2013])
