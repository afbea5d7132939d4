"""What people pay and receive over whole lives, and how well pensions replace their earnings."""

from __future__ import annotations

import math
from collections.abc import Callable

import numpy as np

from eventsim import (
    EXIT,
    Array,
    By,
    Categories,
    Events,
    Module,
    Needs,
    Number,
    Person,
    Table,
    derived_table,
)
from eventsim.typing import Frame, Measure, Tables

from ..states import Resident, Student
from .accounts import Accounts
from .economy import Economy
from .fiscal_year import FiscalStep, books
from .states import ADULTHOOD, Holder, Levy, Source

_CUTS = [*range(1, 30), *range(30, 60, 2), *range(60, 101, 10)]
_WORKING_AGES, _RETIRED_AGE, _VALUED_AT = (45, 60), 72, 65
_GROUPS = 5
_EXTINCT = 0.9
"""The share of a group that must have died by the end of the run for it to have lifetime means."""


class Flow(Categories):
    """The amounts that are summed over a life.

    Contributions include the employer's. OAS is net of the clawback, and GIS includes the
    Allowance.
    """

    EARNINGS, INCOME_TAX, CPP_CONTRIBUTIONS, CPP_BENEFITS, OAS, GIS, EI_PREMIUMS, EI_BENEFITS = (
        range(8)
    )


class Replacement(Categories):
    OAS_AND_GIS, CPP, PRIVATE_PENSIONS, ALL_INCOME = range(4)


class Life(Holder):
    lifetime = Array(len(Flow), 0.0)
    """The dominant person's totals so far of earnings, income tax, and each programme's
    contributions and benefits, in current dollars.
    """
    lifetime_constant = Array(len(Flow), 0.0)
    """The dominant person's totals so far of earnings, income tax, and each programme's
    contributions and benefits, in dollars of 2020 discounted to age 65.
    """
    career: float = 0.0
    """The dominant person's lifetime earnings so far, in years of average earnings."""
    lifetime_income: float = 0.0
    """The dominant person's income after tax so far in life, in dollars of 2020. Each year's income
    is shared equally with any partner.
    """
    adult_statements: int = 0
    """The number of calendar years that the dominant person has ended as an adult in Canada."""
    working_earnings: float = 0.0
    """The dominant person's total earnings in Canada at ages 45 to 59, in dollars of 2020."""
    working_years: int = 0
    """The number of years that the dominant person has ended in Canada at ages 45 to 59."""
    retired_income = Array(len(Replacement), 0.0)
    """Income by source in the year of turning 72, in dollars of 2020, for replacement rates."""
    compared_earnings: float = 0.0
    """Mean yearly earnings at ages 45 to 59, in dollars of 2020, for replacement rates. It is set
    at 72, for residents whose mean reaches `lifetimes.least_earnings`.
    """


def _current(flow: Flow) -> Callable[[Life], float]:
    return lambda p: p.lifetime[flow]


def _constant(flow: Flow) -> Callable[[Life], float]:
    return lambda p: p.lifetime_constant[flow]


def _retired(part: Replacement) -> Callable[[Life], float]:
    return lambda p: p.retired_income[part]


def _at_exit(value: Callable[[Life], float] | None = None) -> Events:
    return Events(EXIT, value=value, after=True)


def _sums() -> dict[str, Measure]:
    values = {each.name: _current(each) for each in Flow}
    values |= {f"{each.name}_constant": _constant(each) for each in Flow}
    values |= {f"retired_{each.name}": _retired(each) for each in Replacement}
    return {name.lower(): _at_exit(value) for name, value in values.items()}


class Lifetimes(Module):
    """Lifetime totals of earnings, taxes and benefits, and the rates at which pensions replace
    earnings. It covers dominant people who spend enough adult years in Canada.
    """

    defaults = "../data/lifetimes.yaml"
    accounts = Needs(Accounts)
    economy = Needs(Economy)
    least_years = Number(
        minimum=0,
        unit="years",
        doc="Fewest adult years in Canada for a person to count in the tables of lifetime totals "
        "and replacement rates.",
    )
    least_earnings = Number(
        minimum=0,
        unit="dollars of 2020 a year",
        doc="Lowest mean yearly earnings at ages 45 to 59 for a person to count in replacement "
        "rates.",
    )
    discount_rate = Number(
        minimum=-0.1,
        unit="per year",
        doc="Real discount rate at which lifetime totals in dollars of 2020 are valued at age 65.",
    )

    @books(FiscalStep.ESTATE)
    def record(self, p: Life) -> None:
        if not p.dominant:
            return
        income, paid, employer = p.income, p.levies, p.employer_levies
        prices = self.economy.prices[p.time]
        worth = math.exp(self.discount_rate * (_VALUED_AT - p.age)) / prices
        self._add(p, Flow.EARNINGS, p.earnings, worth)
        self._add(p, Flow.INCOME_TAX, paid[Levy.FEDERAL_TAX] + paid[Levy.PROVINCIAL_TAX], worth)
        self._add(p, Flow.CPP_CONTRIBUTIONS, paid[Levy.CPP] + employer[Levy.CPP], worth)
        self._add(p, Flow.CPP_BENEFITS, income[Source.CPP], worth)
        self._add(p, Flow.OAS, income[Source.OAS] - paid[Levy.OAS_RECOVERY], worth)
        self._add(p, Flow.GIS, income[Source.GIS] + income[Source.ALLOWANCE], worth)
        premiums = paid[Levy.EI] + employer[Levy.EI] + paid[Levy.QPIP] + employer[Levy.QPIP]
        self._add(p, Flow.EI_PREMIUMS, premiums, worth)
        self._add(p, Flow.EI_BENEFITS, income[Source.EI] + income[Source.PARENTAL_BENEFIT], worth)
        own, other = p.total_income - p.income_tax, p.partner
        if other is not None and p.alive:
            own = (own + other.total_income - other.income_tax) / 2
        p.lifetime_income += own / prices
        p.career += p.earnings / self.economy.yearly_wage(p.time)
        if p.resident and p.alive and p.year_part == 1 and p.age >= ADULTHOOD:
            p.adult_statements += 1
            self._compare(p, prices)

    def _add(self, p: Life, flow: Flow, amount: float, worth: float) -> None:
        if amount:
            p.lifetime[flow] += amount
            p.lifetime_constant[flow] += amount * worth

    def _compare(self, p: Life, prices: float) -> None:
        if _WORKING_AGES[0] <= p.age < _WORKING_AGES[1]:
            p.working_earnings += p.earnings / prices
            p.working_years += 1
        elif int(p.age) == _RETIRED_AGE and p.working_years:
            if p.working_earnings < self.least_earnings * p.working_years:
                return
            p.compared_earnings = p.working_earnings / p.working_years
            income, parts = p.income, p.retired_income
            basic = income[Source.OAS] - p.levies[Levy.OAS_RECOVERY] + income[Source.GIS]
            private = income[Source.PRIVATE_PENSION] + income[Source.ANNUITY] + p.withdrawn
            parts[Replacement.OAS_AND_GIS] = basic / prices
            parts[Replacement.CPP] = income[Source.CPP] / prices
            parts[Replacement.PRIVATE_PENSIONS] = private / prices
            parts[Replacement.ALL_INCOME] = p.total_income / prices

    def _counts(self, p: Life) -> bool:
        return p.adult_statements >= self.least_years

    lives_by_earnings = Table(
        By(Resident.cohort, range(1900, 2001, 10), bounded=True),
        By(Person.sex, margin=True),
        By(Student.education, margin=True),
        By(Life.career, _CUTS),
        where=_counts,
        people=_at_exit(),
        deaths=_at_exit(lambda p: not p.alive),
        compared_earnings=_at_exit(lambda p: p.compared_earnings),
        measures=_sums(),
        doc="Number of people and sums of their lifetime earnings, taxes and benefits, in current "
        "dollars and dollars of 2020, by birth cohort, sex, education and lifetime earnings (in "
        "years of average earnings).",
    )

    @derived_table
    def lifetime_accounts(self, tables: Tables) -> Frame:
        """Mean lifetime earnings, income tax, contributions and benefits per person, in current
        dollars and dollars of 2020, by birth cohort, sex, education and quintile of lifetime
        earnings.
        """
        sums = _by_quintile(tables["lives_by_earnings"])
        flows = [each.name.lower() + suffix for suffix in ("", "_constant") for each in Flow]
        means = sums[flows].div(sums["people"], axis=0).assign(people=sums["people"])
        return means.where(sums["deaths"] >= _EXTINCT * sums["people"], axis=0)

    @derived_table
    def replacement_rates(self, tables: Tables) -> Frame:
        """Replacement rates before tax: each group's income at 72, by source, over its mean
        earnings at 45 to 59, by birth cohort, sex, education and quintile of lifetime earnings.
        """
        sums = _by_quintile(tables["lives_by_earnings"])
        parts = sums.filter(like="retired_").rename(
            columns=lambda name: name.removeprefix("retired_")
        )
        return parts.div(sums["compared_earnings"], axis=0)


def _by_quintile(lives: Frame) -> Frame:
    """A band that holds a quintile's edge is shared in proportion."""
    import pandas as pd

    labels = [lives.index.unique(level) for level in range(3)]
    sums = lives.to_numpy().reshape(*map(len, labels), len(_CUTS) + 1, -1)
    people = sums[:, -1, -1, :, lives.columns.get_loc("people")]
    ranks = np.pad(people.cumsum(axis=1), [(0, 0), (1, 0)]) / people.sum(axis=1, keepdims=True)
    edges = np.linspace(0, 1, _GROUPS + 1)[:, None]
    inside = np.diff(np.clip(ranks[:, None], edges[:-1], edges[1:]), axis=-1)
    shares = np.nan_to_num(inside / np.diff(ranks)[:, None])
    groups = np.einsum("cqb,csebm->cseqm", shares, sums)
    groups = np.concatenate([groups, groups.sum(axis=3, keepdims=True)], axis=3)
    quintiles = pd.Index([*map(str, range(1, _GROUPS + 1)), "all"], name="quintile")
    index = pd.MultiIndex.from_product([*labels, quintiles])
    return pd.DataFrame(groups.reshape(len(index), -1), index, lives.columns)
