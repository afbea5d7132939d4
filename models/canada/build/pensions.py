"""Building the amounts and rates of the public pensions, by year."""

from __future__ import annotations

import numpy as np
import pandas as pd

from ...common.arrays import Floats, bands
from ...common.building import Files
from ..money.economy import LAST_LEGISLATED
from .files import default_of, steps_of
from .prices import Levels, indexed

_END = LAST_LEGISLATED + 1
_OAS_BEGAN, _GIS_BEGAN, _TOP_UP_BEGAN, _RECOVERY_BEGAN = 1952, 1967, 2011.5, 1989
_EARLY_PENSIONS_FROM = 1987


def build(files: Files, levels: Levels) -> None:
    _old_age_security(files, levels.prices)
    _pension_plans(files, levels.prices)


def _old_age_security(files: Files, prices: Floats) -> None:
    rates = files.read("oas_gis_quarterly")
    rates.index = pd.Index(rates["year"] + (rates["quarter"] - 1) / 4)
    annual = files.read("oas_gis_annual").set_index("year")
    # The split between supplement and top-up in 2016 is out of line with later years'.
    monthly = annual.loc[2017:2021] / 12
    edges = np.unique([*range(_OAS_BEGAN, _END + 1), *rates.index, _TOP_UP_BEGAN])
    dates, before_top_up = edges[:-1], rates.index < _TOP_UP_BEGAN

    def series(*parts: pd.Series[float], start: float) -> Floats:
        return indexed(pd.concat(parts), dates, prices) * (dates >= start)

    def top_up_of(column: str) -> pd.Series[float]:
        return rates[column].mask(before_top_up, 0.0)

    files.write("oas.amount", series(rates["oas"], monthly["oas"], start=0), 6, year=bands(edges))
    amounts, top_ups = [], []
    for total, name in {"gis_single": "single", "gis_spouse_of_pensioner": "spouse"}.items():
        top_up = top_up_of(f"gis_top_up_{name}")
        amounts.append(series(rates[total] - top_up, monthly[f"gis_{name}_base"], start=_GIS_BEGAN))
        top_up = top_up.fillna(rates[total] - pd.Series(amounts[-1], dates))[~before_top_up]
        top_ups.append(series(top_up, monthly[f"gis_{name}_top_up"], start=_TOP_UP_BEGAN))
    for name, values in {"amount": amounts, "top_up": top_ups}.items():
        files.write(
            f"gis.{name}", np.transpose(values), 6, year=bands(edges), rate=["single", "married"]
        )
    survivor = rates["allowance_survivor"] - rates["oas"] - top_up_of("gis_top_up_single")
    files.write("allowance.survivor_amount", series(survivor, start=0), 6, year=bands(edges))
    years = np.arange(_RECOVERY_BEGAN, _END)
    thresholds = indexed(annual["oas_recovery_threshold"], years, prices)
    files.write("oas.recovery_threshold", thresholds.round(), 6, year=years)


def _pension_plans(files: Files, prices: Floats) -> None:
    law = files.read("cpp_qpp_parameters_1966_2026").set_index("year").ffill()
    law["second_ceiling"] = (law["yampe"] / law["ympe"]).fillna(1)
    columns = {name: name for name in ("ympe", "ybe", "second_ceiling")}
    columns |= {"drop_out": "cpp_dropout", "ceilings_averaged": "cpp_ympe_average_years"}
    for name, column in (columns | {"late_increase": "cpp_late_increase"}).items():
        files.write(f"cpp.{name}", law[column], 7, year=law.index)
    # Quebec allowed early pensions sooner, and takes the first of these factors.
    early = law["cpp_early_reduction"].loc[_EARLY_PENSIONS_FROM:]
    files.write("cpp.early_reduction", early, year=early.index)
    rates = law[["cpp_base_rate", "qpp_base_rate"]]
    files.write("cpp.base_rate", rates, year=law.index, plan=["cpp", "qpp"])
    rates = law[["first_additional_rate", "second_additional_rate"]]
    files.write("cpp.enhancement_rate", rates, year=law.index, tier=["first", "second"])
    maxima = files.read("cpp_maximum_benefits_1967_2018").set_index("year").loc[1968:]
    files.write("cpp_survivors.lump_sum_limit", maxima["death_lump_sum"], year=maxima.index)
    young, old = steps_of("cpp_survivors", "share", [0, 65])
    flat = maxima["survivor_under_65"] - young / old * maxima["survivor_65_plus"]
    years = np.arange(maxima.index[0], _END)
    files.write("cpp_survivors.flat_amount", indexed(flat, years, prices), 6, year=years)
    flat = (
        maxima["disability"]
        - default_of("cpp_disability", "share") / old * maxima["survivor_65_plus"]
    )
    years = years[years >= flat.dropna().index[0]]
    files.write("cpp_disability.flat_amount", indexed(flat.dropna(), years, prices), 6, year=years)
