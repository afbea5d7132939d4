"""Buying, paying for and selling homes."""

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
    """It lasts for life, though an owner who is abroad has no house."""
    keenness: float = 0.0
    """A standard normal taste for owning."""
    house_rank: float = 0.0
    """The standard normal place of their home among those of people with their income."""
    mortgage_years: float = 0.0
    second_mortgage_years: float = 0.0
    housed_as: int = _NO_HOUSEHOLD

    @property
    def household(self) -> int:
        """A number that changes when a union begins or ends, and on leaving or entering Canada."""
        if not self.resident:
            return _NO_HOUSEHOLD
        return self.unions if self.in_couple else -self.unions

    @property
    def adults(self) -> int:
        return 2 if self.in_couple else 1


def _share_of_household(p: Householder) -> float:
    return 1 / p.adults


def _heads_household(p: Householder) -> bool:
    return p.resident and not p.at_home


_OWNING = at_year_end(_share_of_household, Householder.owner) / at_year_end(_share_of_household)


class Housing(Module):
    """A couple owns and owes in halves. Owners sell when a union begins or ends, and buy again."""

    defaults = "../data/housing.yaml"
    accounts = Needs(Accounts)
    economy = Needs(Economy)
    markets = Needs(Markets)
    buying = Parameter(
        over=[AGE], minimum=0, maximum=1, doc="The yearly chance that a married couple first buys."
    )
    level = Parameter(over=[AGE, YEAR], minimum=0, beyond="hold", doc="A factor on its odds.")
    early_odds = Number(minimum=0, doc="One for those who were born before `early_until`.")
    early_until = Number(doc="A year of birth.")
    family_odds = Parameter(by=[FamilyType], minimum=0, doc="One by type of family.")
    income_effect = Number(doc="Their elasticity to income.")
    taste_spread = Number(minimum=0, doc="The standard deviation of their log between people.")
    reference_income = Number(
        minimum=0.01, unit="years of average earnings", doc="A household's that buys a usual home."
    )
    province_price = Parameter(by=[Province], minimum=0, doc="A factor on its price.")
    value_elasticity = Number(doc="That of a home's value to income.")
    value_spread = Number(minimum=0, doc="The standard deviation of its log, at any income.")
    cheapest = Number(minimum=0, doc="The least value, relative to the usual.")
    down_payment = Number(minimum=0, maximum=1, doc="The least. Savings are used for more.")
    borrowing_limit = Number(minimum=0, doc="The most that is lent, in years of income.")
    selling_cost = Number(minimum=0, maximum=1, doc="The share of the value that a sale loses.")
    mortgage_premium = Number(minimum=0, doc="The interest on mortgages, above that on savings.")
    term = Number(minimum=1, unit="years", doc="That of a mortgage.")
    upgrading = Parameter(
        over=[AGE],
        minimum=0,
        maximum=1,
        doc="The yearly chance that owners look for a better home.",
    )
    upgrade_term = Number(minimum=1, unit="years", doc="That of the second mortgage for it.")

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
        doc="The share of households that own. Each partner stands for half of one.",
    )
    home_ownership_under_45 = Table(
        Year(1971, LAST_YEAR),
        where=lambda p: _heads_household(p) and p.age < 45,
        owners=_OWNING,
        doc="The share of households under 45 that own.",
    )
