"""Home ownership: buying, paying for and selling homes."""

from __future__ import annotations

import math

from eventsim import (
    AGE,
    DEATH,
    YEAR,
    Age,
    Module,
    Needs,
    Number,
    Parameter,
    Table,
    Wait,
    Year,
    at_once,
    draw,
    event,
    follows,
    never,
    starts,
)

from ...common.odds import with_odds
from ..lexis import LAST_YEAR
from ..states import FamilyType, Province, speaks_for_couple
from .accounts import Accounts
from .economy import Economy
from .fiscal_year import FiscalStep, FiscalYear, at_year_end, books
from .markets import Markets, principal_due
from .states import Holder

_NO_HOUSEHOLD = 1000


class Householder(Holder):
    owner: bool = False
    """Whether the person has become a home owner. Once true it stays true, though an owner who is
    abroad has no house.
    """
    keenness: float = 0.0
    """A lifelong standard normal taste for owning a home."""
    house_rank: float = 0.0
    """The rank of the home's value among those of people with the same income, as a lifelong
    standard normal score.
    """
    mortgage_years: float = 0.0
    """Years of payments left on the first mortgage."""
    second_mortgage_years: float = 0.0
    """Years of payments left on the second mortgage."""
    housed_as: int = _NO_HOUSEHOLD
    """The value of `household` when the person's housing was last settled. When the two differ, any
    home is sold.
    """

    @property
    def household(self) -> int:
        """A code for the person's household, which changes when a union begins or ends and on
        leaving or entering Canada.
        """
        if not self.resident:
            return _NO_HOUSEHOLD
        return self.unions if self.in_couple else -self.unions

    @property
    def adults(self) -> int:
        """The number of adults in the person's household: 2 in a couple, otherwise 1."""
        return 2 if self.in_couple else 1


def _share_of_household(p: Householder) -> float:
    return 1 / p.adults


def _heads_household(p: Householder) -> bool:
    return p.resident and not p.at_home


_OWNING = at_year_end(_share_of_household, Householder.owner) / at_year_end(_share_of_household)


class Housing(Module):
    """Home ownership and mortgages. Partners own and owe in equal halves; owners sell when a union
    begins or breaks up, and buy again.
    """

    defaults = "../data/housing.yaml"
    accounts = Needs(Accounts)
    economy = Needs(Economy)
    markets = Needs(Markets)
    buying = Parameter(
        over=[AGE],
        minimum=0,
        maximum=1,
        unit="probability",
        doc="Yearly probability that a household buys its first home, by age, before alignment, "
        "for a married couple with an income of `housing.reference_income`.",
    )
    level = Parameter(
        over=[AGE, YEAR],
        minimum=0,
        beyond="hold",
        unit="odds ratio",
        doc="Alignment factor on the odds of buying a first home, by age and year.",
    )
    early_odds = Number(
        minimum=0,
        unit="odds ratio",
        doc="Factor on the odds of buying a first home, for people born before "
        "`housing.early_until`.",
    )
    early_until = Number(
        unit="calendar year",
        doc="Year of birth before which `housing.early_odds` applies to the odds of buying a "
        "first home.",
    )
    family_odds = Parameter(
        by=[FamilyType],
        minimum=0,
        unit="odds ratio",
        doc="Factor on the odds of buying a first home, by place in a family.",
    )
    income_effect = Number(
        unit="elasticity",
        doc="Elasticity of the odds of buying a first home to the household's net income.",
    )
    taste_spread = Number(
        minimum=0,
        unit="log odds",
        doc="Standard deviation between people of the log odds of buying a first home.",
    )
    reference_income = Number(
        minimum=0.01,
        unit="years of average earnings",
        doc="Household net income at which income neither raises nor lowers the odds of buying a "
        "home, or the value of the home bought.",
    )
    province_price = Parameter(
        by=[Province],
        minimum=0,
        unit="ratio",
        doc="Factor on the price of a typical home, by province.",
    )
    value_elasticity = Number(
        unit="elasticity",
        doc="Elasticity of the value of the home that a household buys to its net income.",
    )
    value_spread = Number(
        minimum=0,
        unit="log scale",
        doc="Standard deviation of the log of a home's value, among buyers with the same income.",
    )
    cheapest = Number(
        minimum=0,
        unit="ratio",
        doc="Lowest value of a home, relative to the price of a typical home in the province.",
    )
    down_payment = Number(
        minimum=0,
        maximum=1,
        unit="share",
        doc="Minimum down payment, as a share of the home's value. Buyers with more savings put "
        "them down too.",
    )
    borrowing_limit = Number(
        minimum=0,
        unit="years of net income",
        doc="The most that a household can borrow for a home, unless even the cheapest home costs "
        "more.",
    )
    selling_cost = Number(
        minimum=0, maximum=1, unit="share", doc="Cost of selling a home, as a share of its value."
    )
    mortgage_premium = Number(
        minimum=0, unit="per year", doc="Interest rate on mortgages, less the rate on safe savings."
    )
    term = Number(minimum=1, unit="years", doc="Time over which a first mortgage is repaid.")
    upgrading = Parameter(
        over=[AGE],
        minimum=0,
        maximum=1,
        unit="probability",
        doc="Yearly probability that home owners without a second mortgage look for a better "
        "home, by age.",
    )
    upgrade_term = Number(
        minimum=1,
        unit="years",
        doc="Time over which the second mortgage that pays for a better home is repaid.",
    )

    @starts
    def endow(self, p: Householder) -> None:
        p.keenness, p.house_rank = draw.normal(0, 1), draw.normal(0, 1)

    @books(FiscalStep.DEDUCTIONS)
    def pay_mortgages(self, p: Householder) -> None:
        if p.house == 0 or p.held_for == 0:
            return
        prices, part = self.markets.house_prices, p.held_for
        gain = p.house * (prices[p.time] / prices[p.time - 1] - 1) * part
        p.house += gain
        p.price_changes += gain
        if p.mortgage + p.second_mortgage > 0:
            rate = self.markets.interest[p.time] + self.mortgage_premium
            p.spend(rate * (p.mortgage + p.second_mortgage) * part)
            first = principal_due(p.mortgage, rate, p.mortgage_years) * part
            second = principal_due(p.second_mortgage, rate, p.second_mortgage_years) * part
            p.mortgage, p.second_mortgage = p.mortgage - first, p.second_mortgage - second
            p.cash -= first + second
            p.mortgage_years = max(p.mortgage_years - 1, 0.0)
            p.second_mortgage_years = max(p.second_mortgage_years - 1, 0.0)

    def _relative_income(self, p: Householder) -> float:
        usual = self.reference_income * self.economy.yearly_wage(p.time)
        return max((p.net_income + p.spouse_net_income) / usual, 0.1)

    def _affordable(self, p: Householder, equity: float) -> float:
        """Each adult's share of the home that their income and rank call for."""
        usual = self.markets.house_prices[p.time] * self.province_price[p.province]
        wanted = usual * self._relative_income(p) ** self.value_elasticity
        wanted *= math.exp(self.value_spread * p.house_rank)
        most = p.adults * equity + self.borrowing_limit * (p.net_income + p.spouse_net_income)
        return max(min(wanted, most), self.cheapest * usual) / p.adults

    def _buy(self, p: Householder) -> None:
        value = self._affordable(p, max(p.savings, 0.0))
        down = min(max(p.savings, self.down_payment * value), value)
        for each in (p, p.partner):
            if each is not None:
                each.owner, each.house, each.mortgage = True, value, value - down
                each.savings -= down
                each.mortgage_years = self.term

    def _upgrade(self, p: Householder) -> None:
        more = self._affordable(p, p.home_equity) - p.house
        for each in (p, p.partner):
            if each is not None and more > 0:
                each.house += more
                each.second_mortgage, each.second_mortgage_years = more, self.upgrade_term

    def _sell(self, p: Householder) -> None:
        cost = self.selling_cost * p.house
        p.savings += p.home_equity - cost
        p.price_changes -= cost
        p.house = p.mortgage = p.second_mortgage = 0.0

    @follows(FiscalYear.settlement, priority=int(FiscalStep.PURCHASES))
    def consider_buying(self, p: Householder) -> None:
        if not (_heads_household(p) and speaks_for_couple(p)):
            return
        if not p.owner:
            odds = self.level[p.age, p.time] * self.family_odds[p.family_type]
            odds *= self.early_odds if p.born < self.early_until else 1.0
            odds *= self._relative_income(p) ** self.income_effect
            odds *= math.exp(self.taste_spread * p.keenness)
            if draw.chance(with_odds(self.buying[p.age], odds)):
                self._buy(p)
        elif p.second_mortgage == 0 and draw.chance(self.upgrading[p.age]):
            self._upgrade(p)

    @event(priority=-1)
    def new_household(self, p: Householder) -> Wait:
        """A person's household changes, as a union begins or breaks up or as they leave or enter
        Canada. Any home is sold, and owners who live in Canada buy another.
        """
        return at_once() if p.housed_as != p.household and speaks_for_couple(p) else never()

    @new_household.happens
    def move_house(self, p: Householder) -> None:
        owned = False
        for each in (p, p.partner):
            if each is not None:
                owned, each.housed_as = owned or each.owner, each.household
                self._sell(each)
        if owned and p.resident:
            p.pool_with_partner()
            self._buy(p)

    @follows(DEATH, priority=1)
    def stay_on(self, p: Householder) -> None:
        """The widowed keep their home."""
        if p.partner is not None and p.partner.resident:
            p.partner.housed_as = -p.partner.unions

    home_ownership = Table(
        Year(1971, LAST_YEAR),
        Age([25, 30, 35, 45, 55, 65, 75], name="age_group", margin=True),
        where=_heads_household,
        owners=_OWNING,
        doc="Share of households that own their home at the year's end, by year and age group. "
        "Each partner counts as half a household.",
    )
    home_ownership_under_45 = Table(
        Year(1971, LAST_YEAR),
        where=lambda p: _heads_household(p) and p.age < 45,
        owners=_OWNING,
        doc="Share of households under age 45 that own their home at the year's end, by year. "
        "Each partner counts as half a household.",
    )
