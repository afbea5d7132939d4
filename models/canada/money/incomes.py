"""Tables of earnings, income and wealth."""

from __future__ import annotations

import math

import numpy as np

from eventsim import (
    Age,
    Bins,
    By,
    Gini,
    Mean,
    Module,
    Needs,
    Person,
    Quantile,
    Table,
    Year,
    derived_table,
)
from eventsim.typing import Frame, Measure, Tables

from ..lexis import LAST_YEAR
from .accounts import Accounts
from .economy import Economy
from .fiscal_year import at_year_end
from .states import Holder, Source

FIRST_YEAR = 1976
_AGES = (16, 25, 35, 45, 55, 65, math.inf)
_LARGEST = 2e7
_BINS = Bins(error=0.03, smallest=1000, largest=1.1 * _LARGEST)
_PEAK_AGES = np.arange(25, 66, 5)


def _in_both_dollars(prices: Measure, **constant: Measure) -> dict[str, Measure]:
    """For a table of single years, whose price level is the measure `prices`."""
    current = {name: measure * prices for name, measure in constant.items()}
    return current | {f"{name}_constant": measure for name, measure in constant.items()}


def _has_income(p: Holder) -> bool:
    """For a partner, half of the interest and the family's benefits are not enough."""
    shared = p.income[Source.INVESTMENT] + p.income[Source.TAX_CREDIT]
    shared += p.income[Source.FAMILY_ALLOWANCE] + p.income[Source.CHILD_BENEFIT]
    own = p.total_income - shared * p.in_couple
    return p.resident and p.age >= _AGES[0] and abs(own) >= 1


def _has_earnings(p: Holder) -> bool:
    return p.resident and p.earnings > 0


class Incomes(Module):
    """Tables of residents' earnings, income and wealth at each year's end. Measures whose names end
    in `_constant` are in dollars of 2020, and other amounts in current dollars.
    """

    defaults = "../data/incomes.yaml"
    accounts = Needs(Accounts)
    economy = Needs(Economy)

    def _prices(self, p: Holder) -> float:
        return self.economy.prices[p.time]

    def _ranked(self, p: Holder, amount: float) -> float:
        """For quantiles, in constant dollars and within the histogram."""
        return min(max(amount / self._prices(p), 0.0), _LARGEST)

    def _earnings(self, p: Holder) -> float:
        return self._ranked(p, p.earnings)

    def _income(self, p: Holder) -> float:
        return self._ranked(p, p.total_income)

    def _ranked_wealth(self, p: Holder) -> float:
        return self._ranked(p, p.wealth)

    def _after_tax(self, p: Holder) -> float:
        return (p.total_income - p.income_tax) / self._prices(p)

    def _consumption(self, p: Holder) -> float:
        return p.consumption / self._prices(p)

    def _wealth(self, p: Holder) -> float:
        return p.wealth / self._prices(p)

    def _home_equity(self, p: Holder) -> float:
        return p.home_equity / self._prices(p)

    def _rrsp(self, p: Holder) -> float:
        return p.rrsp / self._prices(p)

    def _savings(self, p: Holder) -> float:
        return (p.savings - p.student_loan) / self._prices(p)

    _level, _earned = Mean(at_year_end(_prices)), at_year_end(_earnings)
    earnings_distribution = Table(
        Year(FIRST_YEAR, LAST_YEAR),
        By(Person.sex, margin=True),
        where=_has_earnings,
        earners=at_year_end(),
        gini=Gini(_earned, _BINS),
        measures=_in_both_dollars(
            _level,
            mean=Mean(_earned),
            p10=Quantile(_earned, 0.1, _BINS),
            median=Quantile(_earned, 0.5, _BINS),
            p90=Quantile(_earned, 0.9, _BINS),
        ),
        doc="Yearly earnings of residents who have any, by year and sex: number of earners, Gini "
        "coefficient, and the mean and percentiles in current dollars and dollars of 2020.",
    )
    income = Table(
        Year(FIRST_YEAR, LAST_YEAR),
        By(Person.sex, margin=True),
        Age(_AGES, name="age_group", margin=True, bounded=True),
        where=_has_income,
        measures=_in_both_dollars(
            _level,
            median=Quantile(at_year_end(_income), 0.5, _BINS),
            mean=Mean(at_year_end(_income)),
            mean_after_tax=Mean(at_year_end(_after_tax)),
            mean_consumption=Mean(at_year_end(_consumption)),
        ),
        doc="Median and mean total income, mean income after tax and mean consumption of "
        "residents aged 16 and over who have income, by year, sex and age group, in current "
        "dollars and dollars of 2020. Income includes withdrawals from registered savings.",
    )
    income_by_period = Table(
        Year(FIRST_YEAR, 2015, 5, name="period"),
        By(Person.sex),
        Age(_AGES, name="age_group", bounded=True),
        where=_has_income,
        median_constant=Quantile(at_year_end(_income), 0.5, _BINS),
        doc="Median yearly total income of residents who have income, in dollars of 2020, by "
        "five-year period, sex and age group. Used to align earnings.",
    )
    wealth = Table(
        Year(FIRST_YEAR, LAST_YEAR),
        Age([35, 45, 55, 65, 75], name="age_group", margin=True),
        where=lambda p: p.resident and not p.at_home,
        measures=_in_both_dollars(
            _level,
            median=Quantile(at_year_end(_ranked_wealth), 0.5, _BINS),
            mean=Mean(at_year_end(_wealth)),
            home_equity=Mean(at_year_end(_home_equity)),
            rrsp=Mean(at_year_end(_rrsp)),
            other=Mean(at_year_end(_savings)),
        ),
        doc="Median and mean net worth per resident who has left the parental home, and its mean "
        "parts, by year and age group, in current dollars and dollars of 2020. Rights to pensions "
        "are not included.",
    )
    earnings_by_age = Table(
        Year(1968, 2097, 5, name="period"),
        Age(list(map(int, _PEAK_AGES)), name="age_group", bounded=True),
        where=lambda p: _has_earnings(p) and 25 <= p.age < 65,
        mean=Mean(at_year_end(Holder.earnings)),
        mean_constant=Mean(_earned),
        doc="Mean yearly earnings of residents aged 25 to 64 who have any, by five-year period "
        "and age group, in current dollars and dollars of 2020.",
    )

    @derived_table
    def peak_earnings(self, tables: Tables) -> Frame:
        """Age in years at which mean earnings are highest, by five-year period, from a cubic fitted
        to the age groups.
        """
        means = tables["earnings_by_age"]["mean_constant"].unstack(sort=False)
        ages = np.arange(25, 65, 0.01)
        fit = np.linalg.pinv(np.vander(_PEAK_AGES[:-1] + 2.5, 4))
        curves = means.to_numpy() @ fit.T @ np.vander(ages, 4).T
        peaks = np.where(np.isnan(curves[:, 0]), np.nan, ages[np.nan_to_num(curves).argmax(axis=1)])
        return means[[]].rename_axis(columns=None).assign(age=peaks)
