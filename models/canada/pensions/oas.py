"""The Old Age Security pension."""

from __future__ import annotations

import math

from eventsim import (
    YEAR,
    Module,
    Needs,
    Number,
    Parameter,
    Total,
    Wait,
    at_once,
    derived,
    event,
    never,
)

from ..money.accounts import Accounts
from ..money.economy import Economy
from ..money.fiscal_year import FiscalStep, books
from ..money.programmes import programme
from ..money.states import ADULTHOOD, Holder, Levy, Source


class Pensioner(Holder):
    adult_residence = Total(lambda p: p.resident and p.age >= ADULTHOOD)
    years_resident: int = 0
    """That in whole years, at the latest year's end or on coming of age."""
    of_pension_age: bool = False
    """It stays true if the age is raised."""
    oas_share: float = 0.0
    """Their part of a full pension. It is fixed when it is granted."""

    @derived
    def oas(self) -> float:
        """In dollars a year."""
        rules = self.module(Oas)
        if self.oas_share == 0 or not (self.resident or self.years_resident >= rules.for_abroad):
            return 0.0
        return 12 * rules.at_share(self.time, self.age, self.oas_share)

    oas_this_year = Total(oas)


class Oas(Module):
    """A pension for years of residence. It is taxed back from high incomes."""

    defaults = "../data/oas.yaml"
    accounts = Needs(Accounts)
    economy = Needs(Economy)
    amount = Parameter(
        over=[YEAR],
        minimum=0,
        before="zero",
        after="hold",
        unit="dollars a month",
        doc="The full pension.",
    )
    age = Parameter(over=[YEAR], minimum=0, unit="years", doc="The age of eligibility.")
    increase = Parameter(over=[YEAR], minimum=0, doc="The share added for older pensioners.")
    increase_age = Number(minimum=0, unit="years", doc="The age from which it is.")
    least_residence = Number(minimum=0, unit="years", doc="Residence as an adult, for any pension.")
    full_residence = Number(minimum=1, unit="years", doc="That for a full one.")
    for_abroad = Number(minimum=0, unit="years", doc="That for it to be paid outside Canada.")
    recovery_threshold = Parameter(
        over=[YEAR],
        minimum=0,
        beyond="hold",
        unit="dollars a year",
        doc="The net income above which the pension is taxed back.",
    )
    recovery_rate = Parameter(over=[YEAR], minimum=0, maximum=1, doc="The rate of that tax.")

    def full_pension(self, time: float) -> float:
        return self.amount[time] * self.economy.price_indexation[time]

    def share(self, years_resident: float) -> float:
        """The part of a full pension that whole years of residence earn."""
        if years_resident < self.least_residence:
            return 0.0
        return min(math.floor(years_resident) / self.full_residence, 1.0)

    def pension(self, time: float, age: float, years_resident: float) -> float:
        """In dollars a month."""
        return (
            self.at_share(time, age, self.share(years_resident)) if age >= self.age[time] else 0.0
        )

    def at_share(self, time: float, age: float, share: float) -> float:
        increase = self.increase[time] if age >= self.increase_age else 0.0
        return self.full_pension(time) * share * (1 + increase)

    def recovery(self, year: int, net_income: float, received: float) -> float:
        """The clawback of a year's pension. `net_income` includes that pension."""
        threshold = self.recovery_threshold[year] * self.economy.price_indexation[year]
        return min(self.recovery_rate[year] * max(net_income - threshold, 0.0), received)

    @event
    def coming_of_age(self, p: Pensioner) -> Wait:
        return at_once() if not p.of_pension_age and p.age >= self.age[p.time] else never()

    @coming_of_age.happens
    def apply(self, p: Pensioner) -> None:
        p.of_pension_age = True
        self._review(p)

    def _review(self, p: Pensioner) -> None:
        """Someone who lacks the years of residence is looked at again at each year's end."""
        p.years_resident = math.floor(p.adult_residence + 1e-6)
        if p.of_pension_age and p.oas_share == 0:
            p.oas_share = self.share(p.years_resident)

    @books(FiscalStep.INCOME)
    def report(self, p: Pensioner) -> None:
        if p.oas_share > 0:
            p.receive(Source.OAS, p.oas_this_year)
            p.oas_this_year = 0.0
        self._review(p)

    @books(FiscalStep.CLAWBACKS)
    def claw_back(self, p: Pensioner) -> None:
        if p.income[Source.OAS] > 0:
            owed = self.recovery(p.year, p.net_income_so_far, p.income[Source.OAS])
            p.remit(Levy.OAS_RECOVERY, owed)
            p.deductions += owed

    oas_programme = programme(Source.OAS, Levy.OAS_RECOVERY, lambda p: p.oas > 0)
