"""The rules of the Canada and Quebec Pension Plans, whose credits are pooled."""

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
    """Contributions on a band of earnings, and pensions that replace a share of them."""

    defaults = "../data/cpp_rules.yaml"
    economy = Needs(Economy)
    ympe = Parameter(
        over=[YEAR],
        minimum=1,
        beyond="hold",
        unit="dollars a year",
        doc="The ceiling on earnings. After 2026 it follows wages.",
    )
    ybe = Parameter(
        over=[YEAR],
        minimum=0,
        beyond="hold",
        unit="dollars a year",
        doc="The basic exemption. It is not indexed.",
    )
    second_ceiling = Parameter(
        over=[YEAR], minimum=1, beyond="hold", doc="The top of the second tier, over the ceiling."
    )
    base_rate = Parameter(
        by=[Plan],
        over=[YEAR],
        minimum=0,
        before="zero",
        after="hold",
        doc="The employee's contribution rate. The employer pays the same.",
    )
    enhancement_rate = Parameter(
        by=[Tier], over=[YEAR], minimum=0, before="zero", after="hold", doc="The further rates."
    )
    replacement = Number(minimum=0, doc="The share of average covered earnings that is replaced.")
    enhancement_replacement = Parameter(
        by=[Tier], over=[YEAR], minimum=0, doc="The further share of each year's earnings."
    )
    enhancement_years = Number(minimum=1, unit="years", doc="Over which those are averaged.")
    least_years = Number(minimum=1, unit="years", doc="The shortest period to average over.")
    drop_out = Parameter(
        over=[YEAR],
        minimum=0,
        maximum=1,
        beyond="hold",
        doc="The share of the contributory period, at its lowest earnings, that is left out.",
    )
    child_rearing = Parameter(
        over=[YEAR],
        minimum=0,
        maximum=1,
        doc="1 for pensions that also leave out low years with a child under 7, or else 0.",
    )
    ceilings_averaged = Parameter(
        over=[YEAR],
        minimum=1,
        beyond="hold",
        unit="years",
        doc="How many of the latest ceilings value a new pension.",
    )
    earliest_age = Parameter(
        by=[Plan], over=[YEAR], minimum=0, unit="years", doc="When a pension can start."
    )
    early_reduction = Parameter(
        over=[YEAR], minimum=0, beyond="hold", doc="The share lost for each year before 65."
    )
    late_increase = Parameter(
        over=[YEAR], minimum=0, beyond="hold", doc="That gained for each year from 65 to 70."
    )

    def ceiling(self, year: int) -> float:
        return self.ympe[year] * self.economy.wage_indexation[year]

    def average_ceiling(self, year: int) -> float:
        years = int(self.ceilings_averaged[year])
        return sum(self.ceiling(year - back) for back in range(years)) / years

    def maximum_pension(self, year: int) -> float:
        """In dollars a month at 65, without the enhancement or the first ten years' phase-in."""
        return self.replacement * self.average_ceiling(year) / 12

    def _second_tier(self, year: int, earnings: float, ceiling: float) -> float:
        return min(earnings, ceiling * self.second_ceiling[year]) - ceiling

    def contribution(self, year: int, earnings: float, plan: Plan = Plan.CPP) -> float:
        """An employee's for a year, and so their employer's. The self-employed pay both."""
        ceiling = self.ceiling(year)
        rate = self.base_rate[plan, year] + self.enhancement_rate[Tier.FIRST, year]
        amount = rate * max(min(earnings, ceiling) - self.ybe[year], 0.0)
        if earnings > ceiling:
            rate = self.enhancement_rate[Tier.SECOND, year]
            amount += rate * self._second_tier(year, earnings, ceiling)
        return amount

    def credit(self, year: int, earnings: float) -> float:
        """A year's entry in the record: covered earnings as a share of the ceiling."""
        if year < BEGAN or earnings <= self.ybe[year]:
            return 0.0
        return min(earnings / self.ceiling(year), 1.0)

    def enhanced_credit(self, year: int, earnings: float) -> float:
        """Its entry in a second record: the share of the ceiling that the enhancement replaces."""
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
        """In dollars a month, before any adjustment for age. `rearing` is 1 in such years.

        Years on a disability pension are left out, and `least_years` can shorten the usual least.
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
        """What the second record adds to that."""
        if not enhanced.any():
            return 0.0
        lengths = _years_within(born, born + FIRST_AGE, min(time, born + LAST_AGE))
        share = _best(enhanced, lengths, self.enhancement_years) / self.enhancement_years
        return share * self.average_ceiling(math.floor(time)) / 12

    def adjustment(self, time: float, age: float, plan: Plan = Plan.CPP) -> float:
        """The factor on a pension that starts at this age. It is 0 if none can yet."""
        if age < self.earliest_age[plan, time]:
            return 0.0
        if age < NORMAL_AGE:
            return max(1 - self.early_reduction[time] * (NORMAL_AGE - age), 0.0)
        return 1 + self.late_increase[time] * (min(age, LAST_AGE) - NORMAL_AGE)
