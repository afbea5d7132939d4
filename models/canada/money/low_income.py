"""Low-income rates by the low-income measure: half of median adjusted family income."""

from __future__ import annotations

import math

import numpy as np

from eventsim import By, Module, Needs, Number, Sex, Table, Year, derived_table
from eventsim.typing import Frame, Tables

from ..lexis import LAST_YEAR
from .accounts import Accounts
from .economy import Economy
from .fiscal_year import at_year_end
from .incomes import FIRST_YEAR
from .states import ADULTHOOD, Holder

_SENIOR = 65
_CUTS = np.geomspace(0.1, 2.5, 81).round(4)


def _family_size(p: Holder) -> int:
    return 1 + p.in_couple + p.children_under(ADULTHOOD)


def _with_children(p: Holder) -> float:
    """Children have no accounts, so their parents stand for them."""
    return _family_size(p) / (1 + p.in_couple)


class LowIncome(Module):
    """Tables of low income by the low-income measure, for seniors and for everyone. Each year's
    line is found from the run's own median income, so it moves with a reform.
    """

    defaults = "../data/low_income.yaml"
    accounts = Needs(Accounts)
    economy = Needs(Economy)
    share_of_median = Number(
        minimum=0,
        maximum=1,
        unit="share",
        doc="The low-income line, as a share of median family income after tax, adjusted for "
        "family size.",
    )

    def adjusted_income(self, p: Holder) -> float:
        """Family income after tax over the root of family size, in years of average earnings."""
        income, other = p.total_income - p.income_tax, p.partner
        income += income * p.in_couple if other is None else other.total_income - other.income_tax
        return income / math.sqrt(_family_size(p)) / self.economy.yearly_wage(p.time)

    family_incomes = Table(
        Year(FIRST_YEAR, LAST_YEAR),
        By(adjusted_income, list(map(float, _CUTS)), name="income"),
        where=lambda p: p.resident and not p.at_home,
        people=at_year_end(_with_children),
        senior_women=at_year_end(where=lambda p: p.age >= _SENIOR and p.sex == Sex.FEMALE),
        senior_men=at_year_end(where=lambda p: p.age >= _SENIOR and p.sex == Sex.MALE),
        doc="Number of residents, senior women and senior men, by year and band of family income "
        "after tax (adjusted for family size, in years of average earnings). Adults who live with "
        "a parent are left out.",
    )

    @derived_table
    def low_income(self, tables: Tables) -> Frame:
        """Shares of seniors (65 and over) and of all residents below the low-income line, by year.
        Also the line for one person, in current dollars and dollars of 2020 a year.
        """
        counts = tables["family_incomes"]
        frame = counts.iloc[:: len(_CUTS) + 1].droplevel("income")[[]]
        below = counts.to_numpy().reshape(len(frame), -1, 3).cumsum(axis=1)
        people, women, men = np.moveaxis(below, -1, 0)
        medians = np.array([np.interp(each[-1] / 2, each[:-1], _CUTS) for each in people])
        lines = np.where(people[:, -1] > 0, self.share_of_median * medians, np.nan)
        groups = {"seniors": women + men, "senior_women": women, "senior_men": men}
        for name, group in (groups | {"everyone": people}).items():
            poor = [
                np.interp(line, _CUTS, each[:-1]) for line, each in zip(lines, group, strict=True)
            ]
            frame[name] = poor / group[:, -1]
        frame["line"] = lines * [self.economy.yearly_wage(year) for year in frame.index]
        return frame.assign(
            line_constant=frame["line"] / [self.economy.prices[y] for y in frame.index]
        )
