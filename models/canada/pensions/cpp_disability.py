"""The plans' disability pension."""

from __future__ import annotations

from eventsim import (
    YEAR,
    Exposure,
    Hazard,
    Integer,
    Module,
    Needs,
    Number,
    Parameter,
    Table,
    Total,
    Wait,
    Year,
    at_once,
    derived,
    event,
    follows,
    never,
)

from ...common.arrays import Floats
from ..health.states import DisabilityLevel, WithHealth
from ..lexis import FIRST_FULL_YEAR, LAST_YEAR
from ..money.economy import Economy
from ..money.fiscal_year import FiscalStep, books
from ..money.states import Source
from ..work.jobs import Jobs
from .cpp import Contributor, Cpp
from .cpp_rules import FIRST_AGE, NORMAL_AGE


class Claimant(Contributor, WithHealth):
    disability_earned: float = 0.0
    """The retirement pension that they had earned at the award, in indexed dollars a month."""
    disability_refused: bool = False
    """For want of contributions, until they work again."""

    @property
    def cannot_work(self) -> bool:
        severe = self.disability_level >= DisabilityLevel.SEVERE
        return severe and not self.employed and self.age < NORMAL_AGE

    @derived
    def disability_pension(self) -> float:
        """In dollars a year."""
        if not self.has_disability_pension:
            return 0.0
        rules = self.module(CppDisability)
        earned = self.disability_earned * rules.economy.cost_of_living[self.time]
        return 12 * rules.pension(self.time, earned)

    disability_pension_this_year = Total(disability_pension)


class CppDisability(Module):
    """For recent contributors who are severely disabled, until they recover, work or reach 65."""

    defaults = "../data/cpp_disability.yaml"
    economy = Needs(Economy)
    cpp = Needs(Cpp)
    began = Number(doc="When the first pensions were paid.")
    claim_rate = Hazard(doc="Claiming, and being found disabled.")
    recent_years = Integer(minimum=1, unit="years", doc="How far back contributions count.")
    years_needed = Integer(minimum=0, unit="years", doc="How many of those must have them.")
    least_years = Number(minimum=1, unit="years", doc="The shortest period to average over.")
    share = Number(minimum=0, doc="The share of the retirement pension earned so far.")
    flat_amount = Parameter(
        over=[YEAR],
        minimum=0,
        before="zero",
        after="hold",
        unit="dollars a month",
        doc="What is added to that.",
    )

    def qualifies(self, time: float, born: float, record: Floats) -> bool:
        """Whether enough of the calendar years before this one have contributions."""
        place = max(int(time) - int(born) - FIRST_AGE, 0)
        recent = record[max(place - self.recent_years, 0) : place]
        return bool((recent > 0).sum() >= self.years_needed)

    def pension(self, time: float, earned: float) -> float:
        """In dollars a month, for someone who has `earned` this retirement pension."""
        if time < self.began:
            return 0.0
        return self.flat_amount[time] * self.economy.price_indexation[time] + self.share * earned

    @event
    def claim(self, p: Claimant) -> Wait:
        if not p.cannot_work or p.has_disability_pension or p.disability_refused or p.cpp_started:
            return never()
        return self.claim_rate if p.time >= self.began else never()

    @claim.happens
    def decide(self, p: Claimant) -> None:
        cpp = self.cpp
        record = p.cpp_record.copy()
        if not self.qualifies(p.time, p.born, record):
            p.disability_refused = True
            return
        rearing, index = p.cpp_rearing.copy(), self.economy.cost_of_living[p.time]
        base = cpp.base_pension(
            p.time, p.born, record, rearing, p.years_on_disability, self.least_years
        )
        enhanced = cpp.enhanced_pension(p.time, p.born, p.cpp_enhanced_record.copy())
        p.has_disability_pension, p.disability_earned = True, (base + enhanced) / index
        p.room_beside_disability = self.share * max(cpp.maximum_pension(p.year) - base, 0.0) / index

    @follows(Jobs.change)
    def work_again(self, p: Claimant) -> None:
        if p.employed:
            p.disability_refused = False

    @event(priority=1)
    def end(self, p: Claimant) -> Wait:
        return at_once() if p.has_disability_pension and not p.cannot_work else never()

    @end.happens
    def stop(self, p: Claimant) -> None:
        p.has_disability_pension = False
        if p.age >= NORMAL_AGE:
            self.cpp.start_pension(p)

    @books(FiscalStep.INCOME)
    def report(self, p: Claimant) -> None:
        p.receive(Source.CPP, p.disability_pension_this_year)
        p.disability_pension_this_year = 0.0

    disability_pensions = Table(
        Year(FIRST_FULL_YEAR, LAST_YEAR),
        where=Claimant.has_disability_pension,
        recipients=Exposure(),
        spending=Exposure(Claimant.disability_pension),
        doc="Recipients of the plans' disability pensions, and spending in current dollars.",
    )
