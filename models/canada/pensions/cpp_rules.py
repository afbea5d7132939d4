"""The formulas for contributions and retirement pensions under the Canada and Quebec Pension Plans.

A person has one earnings record, which pools their credits under both plans (CPP/QPP).
"""

from __future__ import annotations

import math

import numpy as np

from eventsim import YEAR, Categories, Module, Needs, Number, Parameter

from ...common.arrays import Floats
from ..money.economy import Economy

FIRST_AGE, NORMAL_AGE, LAST_AGE = 18, 65, 70
RECORD_LENGTH = LAST_AGE - FIRST_AGE + 1
"""A record has a value for each calendar year from that of the 18th birthday."""
BEGAN = 1966


class Plan(Categories):
    """The Canada Pension Plan (CPP) or, for residents of Quebec, the Quebec Pension Plan (QPP)."""

    CPP, QPP = range(2)


class Tier(Categories):
    """The two parts of the enhancement: on the usual earnings, and on a band above them."""

    FIRST, SECOND = range(2)


def _years_within(born: float, first: float, last: float) -> Floats:
    """How much of each year of a record lies between two dates."""
    years = math.floor(born) + FIRST_AGE + np.arange(RECORD_LENGTH)
    lengths: Floats = np.minimum(years + 1.0, last) - np.maximum(years + 0.0, first)
    return np.maximum(lengths, 0.0)


def _best(record: Floats, lengths: Floats, years: float) -> float:
    """The sum of the credits of the best `years`. A part of a year has its credit packed in it."""
    record, lengths = record[record > 0], lengths[record > 0]
    if lengths.sum() <= years:
        return float(record[lengths > 0].sum())
    rates = record / np.maximum(lengths, 1e-9)
    total = 0.0
    for year in np.argsort(-rates, kind="stable"):
        counted = min(lengths[year], years)
        total += rates[year] * counted
        years -= counted
    return total


class CppRules(Module):
    """The parameters and formulas of the CPP/QPP, which the module `Cpp` applies to people."""

    defaults = "../data/cpp_rules.yaml"
    economy = Needs(Economy)
    ympe = Parameter(
        over=[YEAR],
        minimum=1,
        beyond="hold",
        unit="dollars a year",
        doc="Year's maximum pensionable earnings (YMPE), the CPP/QPP earnings ceiling, by year. "
        "In current dollars until 2026, then indexed to wages.",
    )
    ybe = Parameter(
        over=[YEAR],
        minimum=0,
        beyond="hold",
        unit="current dollars a year",
        doc="Year's basic exemption (YBE): the earnings on which no CPP/QPP contributions are "
        "paid, by year. It is not indexed.",
    )
    second_ceiling = Parameter(
        over=[YEAR],
        minimum=1,
        beyond="hold",
        unit="ratio",
        doc="Upper earnings limit of the second tier of the CPP/QPP enhancement, relative to the "
        "year's maximum pensionable earnings, by year.",
    )
    base_rate = Parameter(
        by=[Plan],
        over=[YEAR],
        minimum=0,
        before="zero",
        after="hold",
        unit="share",
        doc="An employee's base CPP/QPP contribution rate on earnings between the exemption and "
        "the ceiling, by plan and year. The employer pays the same.",
    )
    enhancement_rate = Parameter(
        by=[Tier],
        over=[YEAR],
        minimum=0,
        before="zero",
        after="hold",
        unit="share",
        doc="An employee's contribution rate for the CPP/QPP enhancement, on earnings up to the "
        "ceiling (`first`) and on the band above it (`second`), by year. The employer pays the "
        "same.",
    )
    replacement = Number(
        minimum=0,
        unit="share",
        doc="Share of average covered earnings that the base CPP/QPP retirement pension replaces.",
    )
    enhancement_replacement = Parameter(
        by=[Tier],
        over=[YEAR],
        minimum=0,
        unit="share",
        doc="Share of earnings that the CPP/QPP enhancement replaces, up to the ceiling (`first`) "
        "and in the band above it (`second`), by the year of the earnings.",
    )
    enhancement_years = Number(
        minimum=1,
        unit="years",
        doc="Number of best years over which earnings are averaged for the CPP/QPP enhancement.",
    )
    least_years = Number(
        minimum=1,
        unit="years",
        doc="Shortest period over which earnings are averaged for the base CPP/QPP retirement "
        "pension.",
    )
    drop_out = Parameter(
        over=[YEAR],
        minimum=0,
        maximum=1,
        beyond="hold",
        unit="share",
        doc="General drop-out: the share of the contributory period, at its lowest earnings, that "
        "is left out of a CPP/QPP pension, by the year that the pension starts.",
    )
    child_rearing = Parameter(
        over=[YEAR],
        minimum=0,
        maximum=1,
        unit="1 for yes, 0 for no",
        doc="Whether a CPP/QPP pension leaves out years of low earnings spent raising a child "
        "under 7 (the child-rearing drop-out), by the year that the pension starts.",
    )
    ceilings_averaged = Parameter(
        over=[YEAR],
        minimum=1,
        beyond="hold",
        unit="years",
        doc="Number of the latest yearly earnings ceilings that are averaged to value a new "
        "CPP/QPP pension, by year.",
    )
    earliest_age = Parameter(
        by=[Plan],
        over=[YEAR],
        minimum=0,
        unit="years",
        doc="Earliest age at which a CPP/QPP retirement pension can start, by plan and year.",
    )
    early_reduction = Parameter(
        over=[YEAR],
        minimum=0,
        beyond="hold",
        unit="share",
        doc="Share of a CPP/QPP retirement pension lost for each year that it starts before age "
        "65, by year.",
    )
    late_increase = Parameter(
        over=[YEAR],
        minimum=0,
        beyond="hold",
        unit="share",
        doc="Share added to a CPP/QPP retirement pension for each year that it starts after age "
        "65, up to 70, by year.",
    )

    def ceiling(self, year: int) -> float:
        return self.ympe[year] * self.economy.wage_indexation[year]

    def average_ceiling(self, year: int) -> float:
        years = int(self.ceilings_averaged[year])
        return sum(self.ceiling(year - back) for back in range(years)) / years

    def maximum_pension(self, year: int) -> float:
        """The highest base pension at 65, in dollars a month, without the early phase-in."""
        return self.replacement * self.average_ceiling(year) / 12

    def _second_tier(self, year: int, earnings: float, ceiling: float) -> float:
        return min(earnings, ceiling * self.second_ceiling[year]) - ceiling

    def contribution(self, year: int, earnings: float, plan: Plan = Plan.CPP) -> float:
        """Work out an employee's contribution for a year, the enhancement included.

        Args:
            year: The calendar year.
            earnings: The year's earnings, in current dollars.
            plan: The Canada Pension Plan or the Quebec Pension Plan.

        Returns:
            The contribution, in current dollars. The employer pays as much again, and the
            self-employed pay both parts.
        """
        ceiling = self.ceiling(year)
        rate = self.base_rate[plan, year] + self.enhancement_rate[Tier.FIRST, year]
        amount = rate * max(min(earnings, ceiling) - self.ybe[year], 0.0)
        if earnings > ceiling:
            rate = self.enhancement_rate[Tier.SECOND, year]
            amount += rate * self._second_tier(year, earnings, ceiling)
        return amount

    def credit(self, year: int, earnings: float) -> float:
        """Work out a year's entry in the earnings record for the base pension.

        Args:
            year: The calendar year.
            earnings: The year's earnings, in current dollars.

        Returns:
            Earnings as a share of the year's ceiling, at most 1. It is 0 before 1966, and for
            earnings no higher than the basic exemption.
        """
        if year < BEGAN or earnings <= self.ybe[year]:
            return 0.0
        return min(earnings / self.ceiling(year), 1.0)

    def enhanced_credit(self, year: int, earnings: float) -> float:
        """Work out a year's entry in the record for the enhancement.

        Args:
            year: The calendar year.
            earnings: The year's earnings, in current dollars.

        Returns:
            The earnings that the enhancement replaces, as a share of the year's ceiling.

        Raises:
            ModelError: If the year is outside the parameters' data, which start in 1872.
        """
        credit = self.credit(year, earnings)
        share = self.enhancement_replacement[Tier.FIRST, year] * credit
        if credit == 1:
            ceiling = self.ceiling(year)
            above = self._second_tier(year, earnings, ceiling) / ceiling
            share += self.enhancement_replacement[Tier.SECOND, year] * above
        return share

    def base_pension(
        self,
        time: float,
        born: float,
        record: Floats,
        rearing: Floats,
        years_disabled: float = 0.0,
        least_years: float = math.inf,
    ) -> float:
        """Work out the base retirement pension from an earnings record.

        Args:
            time: The date when the pension starts, as a year with a fraction.
            born: The date of birth, as a year with a fraction.
            record: The `credit` for each of the 53 calendar years from that of the 18th birthday.
            rearing: For each of the same years, 1 if it was spent raising a child under 7, or else
                0.
            years_disabled: Years on a disability pension, which are left out of the contributory
                period.
            least_years: The shortest period to average over, if shorter than `cpp.least_years`.

        Returns:
            The pension in current dollars a month, before the `adjustment` for age.
        """
        first, year = max(born + FIRST_AGE, BEGAN), math.floor(time)
        lengths = _years_within(born, first, min(time, born + LAST_AGE))
        # A part of a year has that part of its ceiling.
        earned = np.minimum(record, lengths)
        # Years after 65 only take the place of worse ones.
        period = max(min(time, born + NORMAL_AGE) - first - years_disabled, 0.0)
        if self.child_rearing[time] and rearing.any():
            usual = (earned * (1 - rearing)).sum() / max((lengths * (1 - rearing)).sum(), 1e-9)
            left_out = rearing * (earned < usual * lengths)
            period -= (lengths * left_out).sum()
            earned, lengths = earned * (1 - left_out), lengths * (1 - left_out)
        period = max(period * (1 - self.drop_out[year]), min(self.least_years, least_years))
        return self.maximum_pension(year) * _best(earned, lengths, period) / period

    def enhanced_pension(self, time: float, born: float, enhanced: Floats) -> float:
        """Work out what the enhancement adds to the base retirement pension.

        Args:
            time: The date when the pension starts, as a year with a fraction.
            born: The date of birth, as a year with a fraction.
            enhanced: The `enhanced_credit` for each of the 53 calendar years from that of the 18th
                birthday.

        Returns:
            The addition in current dollars a month, before the `adjustment` for age.
        """
        if not enhanced.any():
            return 0.0
        lengths = _years_within(born, born + FIRST_AGE, min(time, born + LAST_AGE))
        share = _best(enhanced, lengths, self.enhancement_years) / self.enhancement_years
        return share * self.average_ceiling(math.floor(time)) / 12

    def adjustment(self, time: float, age: float, plan: Plan = Plan.CPP) -> float:
        """Work out the factor on a retirement pension for starting before or after 65.

        Args:
            time: The date when the pension starts, as a year with a fraction.
            age: The person's age in years on that date.
            plan: The Canada Pension Plan or the Quebec Pension Plan.

        Returns:
            The factor, which is 1 at 65, or 0 if the person is too young for a pension.

        Raises:
            ModelError: If the date is outside the parameters' data, which start in 1872.
        """
        if age < self.earliest_age[plan, time]:
            return 0.0
        if age < NORMAL_AGE:
            return max(1 - self.early_reduction[time] * (NORMAL_AGE - age), 0.0)
        return 1 + self.late_increase[time] * (min(age, LAST_AGE) - NORMAL_AGE)
