"""Building the series of prices and wages, and indexing amounts to them in years without data."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ...common.arrays import Floats
from ...common.building import Files
from ..money.economy import chained
from .files import YEARS, at, steps_of


@dataclass(frozen=True)
class Levels:
    """The levels of prices and wages in each of `YEARS`."""

    prices: Floats
    wages: Floats


def indexed(known: pd.Series[float], dates: ArrayLike, levels: Floats) -> Floats:
    """The latest known amount, or else the earliest, moved with the year before's level."""
    known, dates = known.dropna().sort_index(), np.asarray(dates, np.float64)
    anchors = np.maximum(np.searchsorted(known.index, dates, "right") - 1, 0)
    now, then = (at(np.asarray(each, np.int64) - 1) for each in (dates, known.index[anchors]))
    amounts = known.to_numpy()[anchors] * levels[now] / levels[then]
    # No amount was cut to meet a later one.
    never_above = np.minimum.accumulate(amounts[::-1])[::-1]
    return np.where(np.isin(dates, known.index), amounts, never_above).round(2)


def build(files: Files) -> Levels:
    cpi = files.read("cpi_1970_2024")
    files.write("economy.consumer_prices", cpi["cpi"], 5, year=cpi["year"])
    # The loss of low-paid jobs lifted the average in 2020.
    wages = files.read("average_weekly_earnings_2001_2020").query("year < 2020")
    files.write("economy.weekly_earnings", wages["dollars_per_week"], 6, year=wages["year"])
    inflation = steps_of("economy", "inflation", YEARS)
    prices = chained(cpi["cpi"].to_numpy(), cpi["year"].iloc[0], inflation)
    real = wages["dollars_per_week"].to_numpy() / prices[at(wages["year"])]
    growth = steps_of("economy", "real_wage_growth", YEARS)
    index = files.read("tsx_1956_2021").set_index("year").ffill()
    returns = index["composite_close"].pct_change() + index["dividend_yield_pct"].shift() / 100
    files.write("markets.equity_return", returns.dropna(), 3, year=returns.dropna().index)
    return Levels(prices, prices * chained(real, wages["year"].iloc[0], growth))
