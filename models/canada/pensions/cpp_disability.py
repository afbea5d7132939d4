"""The disability pension of the Canada and Quebec Pension Plans (CPP/QPP)."""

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
    """The CPP/QPP retirement pension earned when a disability pension was awarded, in dollars of
    2020 a month.
    """
    disability_refused: bool = False
    """Whether a CPP/QPP disability pension was refused for too few contributions, since the person
    last worked.
    """

    @property
    def cannot_work(self) -> bool:
        """Whether the person is under 65, not employed, and severely disabled or in an institution,
        as a CPP/QPP disability pension requires.
        """
        severe = self.disability_level >= DisabilityLevel.SEVERE
        return severe and not self.employed and self.age < NORMAL_AGE

    @derived
    def disability_pension(self) -> float:
        """The CPP/QPP disability pension being paid, in current dollars a year."""
        if not self.has_disability_pension:
            return 0.0
        rules = self.module(CppDisability)
        earned = self.disability_earned * rules.economy.cost_of_living[self.time]
        return 12 * rules.pension(self.time, earned)

    disability_pension_this_year = Total(disability_pension)
    """CPP/QPP disability pension received so far this year, in current dollars."""


class CppDisability(Module):
    """The CPP/QPP disability pension, paid to recent contributors who are severely disabled until
    they recover, work or reach 65.
    """

    defaults = "../data/cpp_disability.yaml"
    economy = Needs(Economy)
    cpp = Needs(Cpp)
    began = Number(
        unit="calendar year", doc="Date from which CPP/QPP disability pensions are paid."
    )
    claim_rate = Hazard(
        doc="Hazard of claiming a CPP/QPP disability pension, for someone under 65 who is "
        "severely disabled and not employed."
    )
    recent_years = Integer(
        minimum=1,
        unit="years",
        doc="Number of past calendar years in which contributions count towards qualifying for a "
        "CPP/QPP disability pension.",
    )
    years_needed = Integer(
        minimum=0,
        unit="years",
        doc="Number of years with contributions, among the last `cpp_disability.recent_years`, "
        "needed for a CPP/QPP disability pension.",
    )
    least_years = Number(
        minimum=1,
        unit="years",
        doc="Shortest period over which earnings are averaged for a CPP/QPP disability pension.",
    )
    share = Number(
        minimum=0,
        unit="share",
        doc="Earnings-related part of the CPP/QPP disability pension, as a share of the "
        "retirement pension earned so far.",
    )
    flat_amount = Parameter(
        over=[YEAR],
        minimum=0,
        before="zero",
        after="hold",
        unit="dollars a month",
        doc="Flat-rate part of the CPP/QPP disability pension, by year. In current dollars until "
        "2026, then indexed to prices.",
    )

    def qualifies(self, time: float, born: float, record: Floats) -> bool:
        """Test whether a person has contributed recently enough for a disability pension.

        Args:
            time: The date, as a year with a fraction, such as 2022.5.
            born: The date of birth, as a year with a fraction.
            record: The person's `Cpp.credit` for each calendar year from that of the 18th birthday.

        Returns:
            Whether enough of the calendar years just before this one have contributions.
        """
        place = max(int(time) - int(born) - FIRST_AGE, 0)
        recent = record[max(place - self.recent_years, 0) : place]
        return bool((recent > 0).sum() >= self.years_needed)

    def pension(self, time: float, earned: float) -> float:
        """Work out a disability pension: a flat amount, plus a share of the pension earned.

        Args:
            time: The date, as a year with a fraction, such as 2022.5.
            earned: The retirement pension earned so far, in current dollars a month.

        Returns:
            The disability pension, in current dollars a month.
        """
        if time < self.began:
            return 0.0
        return self.flat_amount[time] * self.economy.price_indexation[time] + self.share * earned

    @event
    def claim(self, p: Claimant) -> Wait:
        """A severely disabled person claims a CPP/QPP disability pension, which is awarded if they
        have enough recent contributions.
        """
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
        """A CPP/QPP disability pension ends, as the person recovers, works or turns 65. At 65 the
        retirement pension starts in its place.
        """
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
        doc="Average number of recipients of CPP/QPP disability pensions, and spending on them in "
        "current dollars, by year.",
    )
