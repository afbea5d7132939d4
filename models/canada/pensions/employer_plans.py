"""Employers' pension plans."""

from __future__ import annotations

from eventsim import (
    AGE,
    DEATH,
    YEAR,
    Axis,
    By,
    Categories,
    Headcount,
    Mean,
    Module,
    Needs,
    Number,
    Parameter,
    Person,
    Sex,
    Shares,
    Table,
    Total,
    Wait,
    Year,
    at_once,
    draw,
    event,
    follows,
    never,
)

from ...common.dates import JULY
from ...common.odds import with_odds
from ..lexis import FIRST_FULL_YEAR, LAST_YEAR
from ..money.economy import Economy
from ..money.fiscal_year import FiscalStep, books
from ..money.markets import Markets, Risk
from ..money.programmes import programme
from ..money.states import Levy, Source
from ..states import Education
from ..work.earnings import Earner, Earnings
from ..work.jobs import Jobs
from ..work.states import Stage, Work

RATE = Axis("rate")
_LAST_JOINING_AGE = _EARLY_AGE = 55
_UNREDUCED_AGE, _NORMAL_AGE, _LATEST_AGE = 60, 65, 71


class Sector(Categories):
    PRIVATE, PUBLIC = range(2)


class Membership(Categories):
    NEVER, ACTIVE, INACTIVE, DEFERRED, TERMINATED, IN_PAY, SURVIVOR = range(7)


class Member(Earner):
    sector: Sector = Sector.PRIVATE
    membership: Membership = Membership.NEVER
    defined_benefit: bool = False
    """With the next five, the terms of the present or latest plan."""
    plan_rate: float = 0.0
    accrual: float = 0.0
    integrated: bool = False
    indexation: float = 0.0
    portable: bool = False
    service: float = 0.0
    final_pay: float = 0.0
    own_contributions: float = 0.0
    """To this plan. `unreported` is the part that no statement has shown yet."""
    unreported: float = 0.0
    refund: float = 0.0
    fund: float = 0.0
    """In this plan, if it has defined contributions. `locked_in` is from earlier ones."""
    locked_in: float = 0.0
    deferred_pension: float = 0.0
    """In dollars a year, as are the next two."""
    plan_pension: float = 0.0
    inherited_pension: float = 0.0
    inherited_indexation: float = 0.0

    @property
    def active(self) -> bool:
        return self.membership == Membership.ACTIVE

    uncredited_years = Total(lambda p: p.active)
    uncredited_pay = Total(lambda p: p.pay_as(Work.EMPLOYEE) if p.active else 0.0)
    plan_pension_this_year = Total(lambda p: p.plan_pension + p.inherited_pension)


def _is_employee(p: Earner) -> bool:
    return p.work == Work.EMPLOYEE


class EmployerPlans(Module):
    """Employees join with a job or on its anniversary, and keep what has vested when they go."""

    defaults = "../data/employer_plans.yaml"
    earnings = Needs(Earnings)
    economy = Needs(Economy)
    markets = Needs(Markets)
    public_sector = Parameter(
        by=[Sex, Education], minimum=0, maximum=1, doc="The share of jobs that are in it."
    )
    changing_sector = Number(minimum=0, maximum=1, doc="The share of new jobs that draw it afresh.")
    joining = Parameter(
        by=[Sector], over=[YEAR], minimum=0, maximum=1, doc="The chance, with a job at average pay."
    )
    joining_later = Number(minimum=0, maximum=1, doc="That on an anniversary, relative to it.")
    age_odds = Parameter(over=[AGE], minimum=0, doc="A factor on its odds by age.")
    sex_odds = Parameter(by=[Sex], over=[YEAR], minimum=0, doc="One by sex.")
    pay_effect = Number(doc="Their elasticity to pay.")
    defined_benefits = Parameter(
        by=[Sector], over=[YEAR], minimum=0, maximum=1, doc="The share of plans that have them."
    )
    contribution_rates = Shares(RATE, by=[Sector], doc="The member's share of pay.")
    employer_multiple = Number(minimum=0, doc="What the employer adds for each dollar.")
    accruals = Shares(RATE, by=[Sector], doc="The share of final pay that a year of service earns.")
    integration = Parameter(
        by=[Sector], minimum=0, maximum=1, doc="The share of plans that allow for the CPP."
    )
    offset = Number(minimum=0, doc="What they take off the accrual, on pay up to the average.")
    indexations = Shares(RATE, by=[Sector], doc="The share of inflation that a pension gets.")
    portability = Parameter(by=[Sector], minimum=0, maximum=1, doc="The share that are portable.")
    vesting = Number(minimum=0, unit="years", doc="Service that earns a pension, not a refund.")
    early_reduction = Number(minimum=0, maximum=0.2, doc="The share lost for each year before 60.")
    averaging = Number(minimum=1, unit="years", doc="About how many make up final pay.")
    adjustment_factor = Number(
        minimum=0, doc="The RRSP room lost for each dollar of pension earned."
    )
    adjustment_offset = Number(minimum=0, unit="dollars", doc="What is taken off that loss.")
    survivor_share = Number(minimum=0, maximum=1, doc="A widowed partner's share of the pension.")

    def defined_pension(
        self, time: float, service: float, pay: float, accrual: float, integrated: bool
    ) -> float:
        """In dollars a year."""
        offset = self.offset * min(pay, self.economy.yearly_wage(time)) if integrated else 0.0
        return service * max(accrual * pay - offset, 0.0)

    def _earned(self, p: Member) -> float:
        return self.defined_pension(p.time, p.service, p.final_pay, p.accrual, p.integrated)

    def _credit(self, p: Member) -> None:
        """Bring service and contributions up to date."""
        years, pay = p.uncredited_years, p.uncredited_pay
        if years <= 0:
            return
        p.service += years
        p.final_pay += (pay - p.final_pay * years) / max(min(p.service, self.averaging), years)
        p.own_contributions += p.plan_rate * pay
        p.unreported += p.plan_rate * pay
        if not p.defined_benefit:
            p.fund += p.plan_rate * pay * (1 + self.employer_multiple)
        p.uncredited_years = p.uncredited_pay = 0.0

    def _leave(self, p: Member) -> None:
        self._credit(p)
        if p.portable:
            p.membership = Membership.INACTIVE
            return
        if p.service >= self.vesting:
            p.deferred_pension += self._earned(p)
            p.locked_in += p.fund
        else:
            p.refund += p.own_contributions
        vested = p.deferred_pension + p.locked_in > 0
        p.membership = Membership.DEFERRED if vested else Membership.TERMINATED
        p.service = p.fund = p.own_contributions = 0.0

    def _consider_joining(self, p: Member) -> None:
        can_join = p.work == Work.EMPLOYEE and p.stage == Stage.CAREER and not p.active
        if not can_join or p.age >= _LAST_JOINING_AGE + 1 or p.membership == Membership.IN_PAY:
            return
        odds = (p.pay / self.economy.yearly_wage(p.time)) ** self.pay_effect
        odds *= self.age_odds[p.age] * self.sex_odds[p.sex, p.time]
        if not draw.chance(with_odds(self.joining[p.sector, p.time], odds)):
            return
        # Service in a portable plan goes on under the same terms.
        if p.service == 0:
            p.defined_benefit = draw.chance(self.defined_benefits[p.sector, p.time])
            p.plan_rate = self.contribution_rates.draw(p.sector)
            p.accrual = self.accruals.draw(p.sector) if p.defined_benefit else 0.0
            p.integrated = draw.chance(self.integration[p.sector])
            p.indexation = self.indexations.draw(p.sector) if p.defined_benefit else 0.0
            p.portable = draw.chance(self.portability[p.sector])
        p.membership = Membership.ACTIVE

    @follows(Jobs.change, priority=-1)
    def change_plan(self, p: Member) -> None:
        if p.active:
            self._leave(p)
        if p.work == Work.EMPLOYEE and p.stage == Stage.CAREER:
            if p.former_stage != Stage.CAREER or draw.chance(self.changing_sector):
                public = draw.chance(self.public_sector[p.sex, p.education])
                p.sector = Sector.PUBLIC if public else Sector.PRIVATE
            self._consider_joining(p)

    @follows(Earnings.anniversary, priority=-1)
    def join_later(self, p: Member) -> None:
        if not p.active and draw.chance(self.joining_later):
            self._consider_joining(p)

    @event(priority=-1)
    def pension_start(self, p: Member) -> Wait:
        """On retiring, or at an age that is later for those who work, and latest for members."""
        if p.membership not in (Membership.ACTIVE, Membership.INACTIVE, Membership.DEFERRED):
            return never()
        age = _LATEST_AGE if p.active else _NORMAL_AGE if p.employed else _EARLY_AGE
        due = p.age >= (_EARLY_AGE if p.stage == Stage.RETIRED else age)
        return at_once() if due else never()

    @pension_start.happens
    def start_pension(self, p: Member) -> None:
        self._credit(p)
        bought = self.markets.annuity(p.time, p.age, p.fund + p.locked_in)
        kept = 1 - self.early_reduction * max(_UNREDUCED_AGE - p.age, 0.0)
        p.plan_pension = kept * (p.deferred_pension + self._earned(p)) + bought
        if bought > 0:
            p.indexation *= 1 - bought / p.plan_pension
        p.service = p.fund = p.locked_in = p.deferred_pension = p.own_contributions = 0.0
        p.membership = Membership.IN_PAY

    def _adjustment(self, p: Member) -> float:
        if p.unreported == 0 or not p.defined_benefit:
            return p.unreported * (1 + self.employer_multiple)
        pay = p.unreported / p.plan_rate
        earned = self.defined_pension(p.time, 1, pay, p.accrual, p.integrated)
        return max(self.adjustment_factor * earned - self.adjustment_offset, 0.0)

    @books(FiscalStep.INCOME)
    def report(self, p: Member) -> None:
        if p.membership == Membership.NEVER:
            return
        self._credit(p)
        p.receive(Source.PRIVATE_PENSION, p.plan_pension_this_year)
        p.receive(Source.OTHER_TAXED, p.refund)
        p.remit(Levy.EMPLOYER_PLAN, p.unreported, self.employer_multiple * p.unreported)
        p.deductions += p.unreported
        p.pension_adjustment = self._adjustment(p)
        p.plan_pension_this_year = p.refund = p.unreported = 0.0
        if p.fund + p.locked_in > 0:
            growth = 1 + self.markets.returns[Risk.MEDIUM, p.time] * p.year_part
            p.fund, p.locked_in = p.fund * growth, p.locked_in * growth
        if p.plan_pension + p.inherited_pension > 0:
            inflation = max(self.economy.price_growth[p.time], 0.0)
            p.plan_pension *= 1 + p.indexation * inflation
            p.inherited_pension *= 1 + p.inherited_indexation * inflation

    @follows(DEATH, priority=int(FiscalStep.DEDUCTIONS))
    def provide_for_survivor(self, p: Member) -> None:
        """A fund buys the partner an annuity. Without a partner it goes to the estate."""
        if p.membership == Membership.NEVER:
            return
        heir, fund = p.partner, p.fund + p.locked_in
        if heir is None:
            p.receive(Source.OTHER_TAXED, fund)
            return
        pension = self.survivor_share * (p.plan_pension + p.deferred_pension + self._earned(p))
        pension += self.markets.annuity(p.time, heir.age, fund)
        if pension > 0:
            heir.inherited_pension += pension
            heir.inherited_indexation = p.indexation
            if heir.membership in (Membership.NEVER, Membership.TERMINATED):
                heir.membership = Membership.SURVIVOR

    employer_plans_programme = programme(Source.PRIVATE_PENSION, Levy.EMPLOYER_PLAN)
    plan_coverage = Table(
        Year(FIRST_FULL_YEAR, LAST_YEAR, 5, name="period"),
        By(Person.sex, margin=True),
        By(Member.sector, margin=True),
        where=_is_employee,
        members=Mean(Headcount(lambda p: p.active, yearly=JULY)),
        doc="The share of employees who are active members.",
    )
