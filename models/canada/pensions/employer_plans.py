"""Employers' pension plans, with defined benefits or defined contributions."""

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
    """The sector, private or public, of the current or latest career job as an employee."""
    membership: Membership = Membership.NEVER
    """The person's status in employers' pension plans, such as active member, deferred pension or
    pension in pay.
    """
    defined_benefit: bool = False
    """Whether the current or latest employer's plan has defined benefits, not defined
    contributions.
    """
    plan_rate: float = 0.0
    """The member's contribution to the current or latest employer's plan, as a share of pay."""
    accrual: float = 0.0
    """The share of final pay earned as pension by each year of service in the current or latest
    employer's plan.
    """
    integrated: bool = False
    """Whether the current or latest employer's plan lowers its pension for the CPP/QPP."""
    indexation: float = 0.0
    """The share of inflation by which the pension from an employer's plan is raised each year."""
    portable: bool = False
    """Whether service in the current or latest employer's plan carries over to the next one."""
    service: float = 0.0
    """Years of pensionable service credited in the current employer's plan."""
    final_pay: float = 0.0
    """The moving average of pay on which a defined-benefit pension is based, in current dollars a
    year.
    """
    own_contributions: float = 0.0
    """The member's total contributions to the current employer's plan, in current dollars."""
    unreported: float = 0.0
    """Contributions to an employer's plan not yet on a yearly statement, in current dollars."""
    refund: float = 0.0
    """Contributions refunded on leaving an employer's plan before vesting, and not yet on a yearly
    statement, in current dollars.
    """
    fund: float = 0.0
    """The balance in the current employer's defined-contribution plan, in current dollars."""
    locked_in: float = 0.0
    """The vested balance from earlier employers' defined-contribution plans, in current dollars."""
    deferred_pension: float = 0.0
    """The vested pension from earlier defined-benefit plans, not yet in pay, in current dollars a
    year.
    """
    plan_pension: float = 0.0
    """The person's own pension being paid from employers' plans, in current dollars a year."""
    inherited_pension: float = 0.0
    """The survivor's pension being paid from a late partner's employer's plan, in current dollars a
    year.
    """
    inherited_indexation: float = 0.0
    """The share of inflation by which the pension from a late partner's plan is indexed."""

    @property
    def active(self) -> bool:
        """Whether the person is an active, contributing member of an employer's pension plan."""
        return self.membership == Membership.ACTIVE

    uncredited_years = Total(lambda p: p.active)
    """Years of active membership in an employer's plan that are not yet added to `service`."""
    uncredited_pay = Total(lambda p: p.pay_as(Work.EMPLOYEE) if p.active else 0.0)
    """Pay earned in an employer's plan on which contributions are not yet credited, in current
    dollars.
    """
    plan_pension_this_year = Total(lambda p: p.plan_pension + p.inherited_pension)
    """Own and survivor's pensions from employers' plans received so far this year, in current
    dollars.
    """


def _is_employee(p: Earner) -> bool:
    return p.work == Work.EMPLOYEE


class EmployerPlans(Module):
    """Employers' pension plans, with defined benefits or defined contributions. Employees may join
    with a new job or on its anniversary, and keep what has vested when they leave.
    """

    defaults = "../data/employer_plans.yaml"
    earnings = Needs(Earnings)
    economy = Needs(Economy)
    markets = Needs(Markets)
    public_sector = Parameter(
        by=[Sex, Education],
        minimum=0,
        maximum=1,
        unit="probability",
        doc="Probability that an employee's job is in the public sector, when the sector is "
        "drawn, by sex and education.",
    )
    changing_sector = Number(
        minimum=0,
        maximum=1,
        unit="share",
        doc="Share of an employee's later jobs for which the sector, public or private, is drawn "
        "afresh.",
    )
    joining = Parameter(
        by=[Sector],
        over=[YEAR],
        minimum=0,
        maximum=1,
        unit="probability",
        doc="Probability of joining an employer's pension plan with a new job at average pay, by "
        "sector and year, before the factors for age and sex.",
    )
    joining_later = Number(
        minimum=0,
        maximum=1,
        unit="share",
        doc="Share of job anniversaries on which an employee outside a pension plan gets another "
        "chance to join, with the same probability as in a new job.",
    )
    age_odds = Parameter(
        over=[AGE],
        minimum=0,
        unit="odds ratio",
        doc="Factor on the odds of joining an employer's pension plan, by age.",
    )
    sex_odds = Parameter(
        by=[Sex],
        over=[YEAR],
        minimum=0,
        unit="odds ratio",
        doc="Factor on the odds of joining an employer's pension plan, by sex and year.",
    )
    pay_effect = Number(
        unit="elasticity",
        doc="Elasticity of the odds of joining an employer's pension plan, with respect to pay.",
    )
    defined_benefits = Parameter(
        by=[Sector],
        over=[YEAR],
        minimum=0,
        maximum=1,
        unit="share",
        doc="Share of employers' pension plans that have defined benefits, by sector and year of "
        "joining. The rest have defined contributions.",
    )
    contribution_rates = Shares(
        RATE,
        by=[Sector],
        unit="relative weight",
        doc="Distribution of members' contribution rates to employers' pension plans, as shares "
        "of pay, by sector.",
    )
    employer_multiple = Number(
        minimum=0,
        unit="ratio",
        doc="The employer's contribution to a pension plan, as a multiple of the member's.",
    )
    accruals = Shares(
        RATE,
        by=[Sector],
        unit="relative weight",
        doc="Distribution of accrual rates in defined-benefit plans (the share of final pay "
        "earned as pension by a year of service), by sector.",
    )
    integration = Parameter(
        by=[Sector],
        minimum=0,
        maximum=1,
        unit="share",
        doc="Share of employers' pension plans that are integrated with the CPP/QPP, and so "
        "accrue less, by sector.",
    )
    offset = Number(
        minimum=0,
        unit="share",
        doc="Reduction in the accrual rate of a plan that is integrated with the CPP/QPP, on pay "
        "up to average earnings.",
    )
    indexations = Shares(
        RATE,
        by=[Sector],
        unit="relative weight",
        doc="Distribution of the share of inflation by which defined-benefit pensions are "
        "indexed, by sector.",
    )
    portability = Parameter(
        by=[Sector],
        minimum=0,
        maximum=1,
        unit="share",
        doc="Share of employers' pension plans whose service carries over to the member's next "
        "plan, by sector.",
    )
    vesting = Number(
        minimum=0,
        unit="years",
        doc="Service after which a member who leaves an employer's plan keeps a pension. With "
        "less, their own contributions are refunded.",
    )
    early_reduction = Number(
        minimum=0,
        maximum=0.2,
        unit="share",
        doc="Share of a defined-benefit pension lost for each year that it starts before age 60.",
    )
    averaging = Number(
        minimum=1,
        unit="years",
        doc="Time constant of the exponential average that gives final pay in a defined-benefit "
        "plan. A value of 3 lags as a plain average of five years does.",
    )
    adjustment_factor = Number(
        minimum=0,
        unit="ratio",
        doc="Pension adjustment (RRSP room lost) for each dollar of yearly pension earned in a "
        "defined-benefit plan.",
    )
    adjustment_offset = Number(
        minimum=0,
        unit="current dollars",
        doc="Amount subtracted from the yearly pension adjustment (RRSP room lost) of a member of "
        "a defined-benefit plan. It is not indexed.",
    )
    survivor_share = Number(
        minimum=0,
        maximum=1,
        unit="share",
        doc="Share of a member's pension from an employer's plan that goes to the surviving "
        "partner.",
    )

    def defined_pension(
        self, time: float, service: float, pay: float, accrual: float, integrated: bool
    ) -> float:
        """Work out the pension earned in a defined-benefit plan.

        Args:
            time: The date, as a year with a fraction, such as 2022.5.
            service: Years of pensionable service.
            pay: Final pay, in current dollars a year.
            accrual: The share of final pay that each year of service earns.
            integrated: Whether the plan lowers its accrual to allow for the CPP/QPP.

        Returns:
            The pension in current dollars a year, before any reduction for starting early.
        """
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
        """A pension from employers' plans starts: from age 55 for someone retired or without a job,
        at 65 for a worker who is not an active member, and at 71 for an active member.
        """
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
        doc="Share of employees who are active members of an employer's pension plan on 1 July, "
        "by five-year period, sex and sector.",
    )
