"""The survivor's pension and death benefit of the Canada and Quebec Pension Plans (CPP/QPP)."""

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
    """The base CPP/QPP retirement pension that a late partner had earned, in dollars of 2020 a
    month.
    """
    late_enhanced: float = 0.0
    """The enhanced CPP/QPP pension that a late partner had earned, in dollars of 2020 a month."""
    widowed_on: float = math.nan
    """The date of death of the partner on whose record the CPP/QPP survivor's pension is based."""
    age_when_alone: float = 0.0
    """A survivor's age when widowed or, if later, when the youngest child at home turns 18. It can
    reduce the CPP/QPP survivor's pension.
    """

    @derived
    def survivor_pension(self) -> float:
        """The CPP/QPP survivor's pension being paid, in current dollars a year."""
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
    """CPP/QPP survivor's pension received so far this year, in current dollars."""


class CppSurvivors(Module):
    """CPP/QPP benefits on a contributor's death: a pension for the surviving partner, and a
    lump-sum death benefit for the estate.
    """

    defaults = "../data/cpp_survivors.yaml"
    economy = Needs(Economy)
    cpp = Needs(Cpp)
    began = Number(
        unit="calendar year",
        doc="The first date of death for which CPP/QPP survivor's pensions and death benefits are "
        "paid.",
    )
    share = Parameter(
        over=[AGE],
        minimum=0,
        unit="share",
        doc="Earnings-related part of the CPP/QPP survivor's pension, as a share of the late "
        "contributor's retirement pension, by the survivor's age.",
    )
    flat_amount = Parameter(
        over=[YEAR],
        minimum=0,
        before="zero",
        after="hold",
        unit="dollars a month",
        doc="Flat-rate part of the CPP/QPP survivor's pension, paid under age 65, by year. In "
        "current dollars until 2026, then indexed to prices.",
    )
    qualifying_share = Number(
        minimum=0,
        unit="share",
        doc="Share of the years in the contributory period that must have contributions, for a "
        "death to bring CPP/QPP survivor and death benefits.",
    )
    least_years = Number(
        minimum=0,
        unit="years",
        doc="Fewest years of contributions with which a death can bring CPP/QPP survivor and "
        "death benefits.",
    )
    enough_years = Number(
        minimum=0,
        unit="years",
        doc="Years of contributions that are always enough for a death to bring CPP/QPP survivor "
        "and death benefits.",
    )
    full_from_age = Parameter(
        over=[YEAR],
        unit="years",
        doc="Youngest age at widowhood (or when the last child turns 18) that gives a full "
        "CPP/QPP survivor's pension under 65, by year. It applies to survivors without children "
        "or a severe disability.",
    )
    years_to_nothing = Number(
        minimum=0.1,
        unit="years",
        doc="Years below `cpp_survivors.full_from_age` over which a young survivor's CPP/QPP "
        "pension falls to nothing.",
    )
    kept_from = Parameter(
        by=[Plan],
        unit="calendar year",
        doc="Date from which a remarriage does not end a survivor's pension, for the CPP and the "
        "QPP.",
    )
    lump_sum_months = Parameter(
        over=[YEAR],
        minimum=0,
        unit="months",
        doc="CPP/QPP death benefit before its limit, in months of the contributor's base "
        "retirement pension, by year. A very large value gives everyone the limit.",
    )
    lump_sum_limit = Parameter(
        over=[YEAR],
        minimum=0,
        before="zero",
        after="hold",
        unit="current dollars",
        doc="Maximum CPP/QPP death benefit, by year. It is not indexed.",
    )

    def qualifies(self, time: float, born: float, years_paid: int) -> bool:
        """Test whether someone who dies has contributed long enough to leave benefits.

        Args:
            time: The date of death, as a year with a fraction.
            born: The contributor's date of birth, as a year with a fraction.
            years_paid: The number of calendar years with contributions.

        Returns:
            Whether the death brings a survivor's pension and a death benefit.
        """
        period = math.floor(time) + 1 - max(math.floor(born) + FIRST_AGE, BEGAN)
        needed = min(max(self.qualifying_share * period, self.least_years), self.enough_years)
        return years_paid >= needed

    def entitlement(self, time: float, age_when_alone: float) -> float:
        """Work out the share of a full pension due to a young survivor.

        The reduction applies under age 65, to survivors without children or a severe disability.

        Args:
            time: The date, as a year with a fraction, such as 2022.5.
            age_when_alone: The survivor's age when widowed or, if later, when the youngest child
                turned 18.

        Returns:
            The share, from 0 to 1.
        """
        short = max(self.full_from_age[time] - age_when_alone, 0.0)
        return max(1 - short / self.years_to_nothing, 0.0)

    def earnings_related(self, age: float, earned: float, room: float, enhanced: float) -> float:
        """The survivor's pension without its flat amount: all that adds to a disability pension."""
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
        """Work out a survivor's pension.

        With the survivor's own base pension, its earnings-related base is held to the maximum
        retirement pension at 65, as that was when the survivor first had both pensions.

        Args:
            time: The date, as a year with a fraction, such as 2022.5.
            age: The survivor's age in years.
            earned: The late contributor's base retirement pension, in current dollars a month.
            own: The survivor's own base retirement pension, in current dollars a month.
            entitlement: The share of a full pension that is due under age 65.
            enhanced: The late contributor's enhanced pension, in current dollars a month.
            since: The year when the survivor first had both pensions. By default, the year of
                `time`.

        Returns:
            The survivor's pension, in current dollars a month.

        Raises:
            ModelError: If `age` is negative.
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
        """Work out the lump sum that is paid to a contributor's estate.

        Args:
            time: The date of death, as a year with a fraction.
            earned: The contributor's base retirement pension, in current dollars a month.

        Returns:
            The death benefit, in current dollars.
        """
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
        """A survivor loses the CPP/QPP survivor's pension by remarrying, under the rules before
        `cpp_survivors.kept_from`.
        """
        remarried = p.late_base > 0 and p.widowed_on < p.married_on
        return at_once() if remarried and p.married_on < self.kept_from[plan_of(p)] else never()

    @forfeit.happens
    def lose(self, p: Survivor) -> None:
        p.late_base = p.late_enhanced = 0.0
        p.has_survivor_pension = False
