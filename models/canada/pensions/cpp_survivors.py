"""The plans' benefits on a contributor's death."""

from __future__ import annotations

import math

from eventsim import (
    AGE,
    DEATH,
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
    follows,
    never,
)

from ..health.states import DisabilityLevel, WithHealth
from ..lexis import LAST_YEAR
from ..money.economy import Economy
from ..money.fiscal_year import FiscalStep, books
from ..money.states import ADULTHOOD, Source
from .cpp import Contributor, Cpp, plan_of
from .cpp_rules import BEGAN, FIRST_AGE, NORMAL_AGE, Plan


class Survivor(Contributor, WithHealth):
    late_base: float = 0.0
    """What a partner who has died had earned, in indexed dollars a month."""
    late_enhanced: float = 0.0
    widowed_on: float = math.nan
    age_when_alone: float = 0.0
    """Their age then, or when the youngest child at home is grown."""

    @derived
    def survivor_pension(self) -> float:
        """In dollars a year."""
        if self.late_base == 0:
            return 0.0
        rules = self.module(CppSurvivors)
        index = rules.economy.cost_of_living[self.time]
        earned, enhanced = self.late_base * index, self.late_enhanced * index
        if self.has_disability_pension:
            room = self.room_beside_disability * index
            return 12 * rules.earnings_related(self.age, earned, room, enhanced)
        part, disabled = 1.0, self.disability_level >= DisabilityLevel.SEVERE
        if self.age < NORMAL_AGE and not disabled and self.children_under(ADULTHOOD) == 0:
            part = rules.entitlement(self.time, self.age_when_alone)
        own = self.cpp_base * index
        since = int(min(max(self.widowed_on, self.cpp_since), LAST_YEAR))
        return 12 * rules.pension(self.time, self.age, earned, own, part, enhanced, since)

    survivor_pension_this_year = Total(survivor_pension)


class CppSurvivors(Module):
    """A survivor's pension and a lump sum. `earned` is the contributor's base pension."""

    defaults = "../data/cpp_survivors.yaml"
    economy = Needs(Economy)
    cpp = Needs(Cpp)
    began = Number(doc="The first date of death for which there are benefits.")
    share = Parameter(
        over=[AGE], minimum=0, doc="The share of the contributor's pension, by the survivor's age."
    )
    flat_amount = Parameter(
        over=[YEAR],
        minimum=0,
        before="zero",
        after="hold",
        unit="dollars a month",
        doc="What is added to that before 65.",
    )
    qualifying_share = Number(
        minimum=0, doc="The share of the contributory years that must have contributions."
    )
    least_years = Number(minimum=0, unit="years", doc="The fewest that this can come to.")
    enough_years = Number(minimum=0, unit="years", doc="The most.")
    full_from_age = Parameter(
        over=[YEAR], unit="years", doc="Those who are left without dependants younger get less."
    )
    years_to_nothing = Number(
        minimum=0.1, unit="years", doc="By how much younger they get nothing."
    )
    kept_from = Parameter(by=[Plan], doc="Since when the pension has outlasted a remarriage.")
    lump_sum_months = Parameter(
        over=[YEAR], minimum=0, doc="The death benefit, in months of the contributor's pension."
    )
    lump_sum_limit = Parameter(
        over=[YEAR],
        minimum=0,
        before="zero",
        after="hold",
        unit="dollars",
        doc="Its limit, which is not indexed.",
    )

    def qualifies(self, time: float, born: float, years_paid: int) -> bool:
        """Whether someone who dies has contributed in enough calendar years."""
        period = math.floor(time) + 1 - max(math.floor(born) + FIRST_AGE, BEGAN)
        needed = min(max(self.qualifying_share * period, self.least_years), self.enough_years)
        return years_paid >= needed

    def entitlement(self, time: float, age_when_alone: float) -> float:
        """The part of a full pension before 65, for a survivor without children or a disability."""
        short = max(self.full_from_age[time] - age_when_alone, 0.0)
        return max(1 - short / self.years_to_nothing, 0.0)

    def earnings_related(self, age: float, earned: float, room: float, enhanced: float) -> float:
        """The part without the flat amount, which is all that adds to a disability pension."""
        return min(self.share[age] * earned, room) + self.share[age] * enhanced

    def pension(
        self,
        time: float,
        age: float,
        earned: float,
        own: float = 0.0,
        entitlement: float = 1.0,
        enhanced: float = 0.0,
        since: int = LAST_YEAR,
    ) -> float:
        """In dollars a month.

        With their `own` base pension it is held to the maximum at 65, as that was when they first
        had both: now, or in the year `since`.
        """
        if time < self.began or earned == 0:
            return 0.0
        room = math.inf
        if own:
            since = min(since, int(time))
            index = self.economy.cost_of_living[time] / self.economy.cost_of_living[since]
            room = max(self.cpp.maximum_pension(since) * index - own, 0.0)
        related = self.earnings_related(age, earned, room, enhanced)
        if age >= NORMAL_AGE:
            return related
        flat = self.flat_amount[time] * self.economy.price_indexation[time]
        return entitlement * (flat + related)

    def death_benefit(self, time: float, earned: float) -> float:
        if time < self.began:
            return 0.0
        return min(self.lump_sum_months[time] * earned, self.lump_sum_limit[time])

    @books(FiscalStep.INCOME)
    def report(self, p: Survivor) -> None:
        p.receive(Source.CPP, p.survivor_pension_this_year)
        p.survivor_pension_this_year = 0.0

    @follows(DEATH, priority=int(FiscalStep.DEDUCTIONS))
    def award(self, p: Survivor) -> None:
        """The lump sum goes to the estate. Someone widowed twice keeps the better pension."""
        if p.time < self.began:
            return
        if not self.qualifies(p.time, p.born, int((p.cpp_record.copy() > 0).sum())):
            return
        if not p.cpp_started:
            self.cpp.value_record(p)
        index = self.economy.cost_of_living[p.time]
        p.receive(Source.CPP, self.death_benefit(p.time, p.cpp_base * index))
        heir = p.partner
        if heir is not None and p.cpp_base > heir.late_base:
            heir.late_base, heir.late_enhanced, heir.widowed_on = p.cpp_base, p.cpp_enhanced, p.time
            heir.has_survivor_pension, heir.age_when_alone = True, heir.age
            if heir.children_under(ADULTHOOD) > 0:
                grown = max(p.last_birth, heir.last_birth) + ADULTHOOD
                heir.age_when_alone = max(heir.age, grown - heir.born)

    @event
    def forfeit(self, p: Survivor) -> Wait:
        remarried = p.late_base > 0 and p.widowed_on < p.married_on
        return at_once() if remarried and p.married_on < self.kept_from[plan_of(p)] else never()

    @forfeit.happens
    def lose(self, p: Survivor) -> None:
        p.late_base = p.late_enhanced = 0.0
        p.has_survivor_pension = False
