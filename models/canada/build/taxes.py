"""Building tax schedules, Employment Insurance premiums and the limits on registered savings."""

from __future__ import annotations

import numpy as np
import pandas as pd

from ...common.building import Files, array
from ..money.economy import LAST_LEGISLATED
from ..taxes.brackets import Bracket
from .files import PROVINCES
from .prices import Levels, indexed

_END = LAST_LEGISLATED + 1
_BRACKETS = [each.name.lower() for each in Bracket]
_TAX_BEGAN, _EI_BEGAN, _RRSP_BEGAN, _EMPLOYMENT_AMOUNT_BEGAN = 1917, 1941, 1957, 2006


def build(files: Files, levels: Levels) -> None:
    _federal(files, levels)
    _provincial(files)
    ei, years = files.read("ei_premiums_1997_2026").set_index("year"), range(_EI_BEGAN, _END)
    ceilings = indexed(ei["max_insurable_earnings"], years, levels.wages)
    files.write("ei.insurable_earnings", ceilings.round(), 6, year=years)
    rates = ei[["employee_rate_pct", "quebec_rate_pct"]].ffill(axis=1) / 100
    files.write("ei.premium_rate", rates, year=ei.index, region=["rest_of_canada", "quebec"])
    limits, years = files.read("rrsp_limits_1990_2026").set_index("year"), range(_RRSP_BEGAN, _END)
    limit = indexed(limits["rrsp_limit"], years, levels.wages)
    files.write("rrsp.limit", limit.round(), 6, year=years)
    factors = files.read("rrif_minimum_factors")
    files.write("rrsp.minimum_withdrawal", factors["minimum_fraction"], age=factors["age"])


def _federal(files: Files, levels: Levels) -> None:
    years, rows = np.arange(_TAX_BEGAN, _END), files.read("federal_tax_brackets")
    rows["bracket"] = rows.groupby("year").cumcount()
    starts = rows.pivot(index="year", columns="bracket", values="income_from")
    rates = rows.pivot(index="year", columns="bracket", values="rate")
    began = rows.groupby("bracket")["year"].min().replace(starts.index[0], _TAX_BEGAN)
    thresholds = np.zeros((len(years), len(Bracket)))
    for each in began.index:
        thresholds[:, each] = indexed(starts[each], years, levels.prices) * (years >= began[each])
    files.write("federal_tax.thresholds", thresholds.round(), 7, year=years, bracket=_BRACKETS)
    rates = rates.reindex(columns=range(len(Bracket))).ffill(axis=1).reindex(years).ffill().bfill()
    files.write("federal_tax.rates", rates, year=years, bracket=_BRACKETS)
    amounts = files.read("federal_tax_amounts").set_index("year")
    basic = amounts["basic_personal_amount"]
    known: dict[str, pd.Series[float]] = {
        "basic_amount": basic,
        "least_basic_amount": amounts["basic_personal_amount_minimum"].fillna(basic),
        "age_amount": amounts["age_amount"],
        "age_threshold": amounts["age_amount_threshold"],
        "employment_amount": amounts["employment_amount"],
    }
    for name, values in known.items():
        dates = years[years >= _EMPLOYMENT_AMOUNT_BEGAN] if name == "employment_amount" else years
        files.write(
            f"federal_tax.{name}", indexed(values, dates, levels.prices).round(), 6, year=dates
        )


def _provincial(files: Files) -> None:
    rows = files.read("provincial_tax_brackets_2026")
    rows["bracket"] = rows.groupby(["geo", "kind"]).cumcount()
    for kind, prefix in {"income": "", "surtax": "surtax_"}.items():
        chosen = rows[rows["kind"] == kind]
        brackets = range(len(Bracket))
        starts, rates = (
            array(chosen, c, geo=PROVINCES, bracket=brackets) for c in ("amount_from", "rate")
        )
        if kind == "surtax":
            rates = np.diff(rates, prepend=0)
        else:
            rates = pd.DataFrame(rates).ffill(axis=1).to_numpy()
        for name, values in {"thresholds": starts, "rates": rates}.items():
            table = f"provincial_tax.{prefix}{name}"
            files.write(table, np.nan_to_num(values), 7, province=PROVINCES, bracket=_BRACKETS)
    basic = rows.groupby("geo")["basic_personal_amount"].first()[PROVINCES]
    files.write("provincial_tax.basic_amount", basic, 6, province=PROVINCES)
