"""A miniature life-course model: unions, family moves, pensions and a couple's income tax.

Each module shows one part that is hard to write. Every figure is made up.
"""

import numpy as np

from eventsim import (
    YEAR,
    Array,
    By,
    Categories,
    Events,
    Inverse,
    Link,
    Mean,
    Module,
    Needs,
    Number,
    Parameter,
    Person,
    Sex,
    Shares,
    Spell,
    Table,
    Wait,
    constant,
    derived,
    draw,
    event,
    follows,
    gompertz,
    never,
    starts,
    when,
    year_ends,
)


class Province(Categories):
    QC, ON, BC = range(3)


class Relative(Person):
    in_union: bool = False
    """Whether the person is in a union."""
    unions: int = 0
    """Number of unions that the person has formed."""
    partner = Link(mutual=True)
    """The person's partner in their present union, if one is simulated."""
    mother = Link()
    """The person's mother, if she is simulated."""
    children = Inverse(mother)
    """The simulated people whose mother this person is."""
    union_duration = Spell(lambda p: p.in_union)
    """Years since the person's present union began, or since the last one ended."""

    @derived
    def at_home(self) -> bool:
        """Whether the person is a child under 18 whose mother is alive."""
        return self.alive and self.mother is not None and self.mother.alive and self.age < 18


class Family(Module):
    """Unions, births and deaths. Each partner is recruited with a simulated past."""

    @starts(priority=1)
    def be_born(self, p: Relative) -> None:
        if p.dominant:
            p.begin(born=draw.uniform(1950, 1951))

    @event(fatal=True)
    def death(self, p: Relative) -> Wait:
        """A person dies, at a Gompertz hazard by age."""
        return gompertz(p.age, 0.0001, 0.09)

    @event
    def union(self, p: Relative) -> Wait:
        """An adult who is not in a union forms one."""
        # A candidate's earlier unions are states, with no partner behind them.
        looking = (p.dominant or p.in_past) and p.age >= 18 and not p.in_union
        return constant(0.15) if looking else never()

    @union.happens
    def form_union(self, p: Relative) -> None:
        p.in_union = True
        p.unions += 1
        if not p.in_past:
            partner = p.partner = p.recruit(self.suitor, self.mismatch, tries=20)
            partner.in_union = True
            partner.unions += 1

    def suitor(self, p: Relative, candidate: Relative) -> None:
        candidate.sex = Sex.MALE
        candidate.begin(born=p.born - draw.uniform(0, 5))

    def mismatch(self, p: Relative, candidate: Relative) -> float:
        return 10 * candidate.in_union + abs(candidate.unions - (p.unions - 1))

    @event
    def separation(self, p: Relative) -> Wait:
        """A union ends in separation, most often in its first five years."""
        if p.in_union and (p.dominant or p.in_past):
            return constant(0.06 if p.union_duration < 5 else 0.02)
        return never()

    @separation.happens
    @follows(death)
    def end_union(self, p: Relative) -> None:
        if p.partner is not None:
            p.partner.in_union = False
        p.in_union = False
        p.partner = None

    @event
    def birth(self, p: Relative) -> Wait:
        """The case's main person, in a union and under 45, has a child."""
        return constant(0.15) if p.dominant and p.in_union and p.age < 45 else never()

    @birth.happens
    def deliver(self, p: Relative) -> None:
        p.create().mother = p


class Resident(Relative):
    province: Province = Province.ON
    """Province in which the person lives."""


class Migration(Module):
    """Moves between provinces, in which a family moves together."""

    destination = Shares(
        Province,
        by=[Province],
        default=[[0, 3, 1], [1, 0, 1], [1, 3, 0]],
        unit="relative weight",
        doc="Chances of each province of destination, by province of origin.",
    )

    @event
    def move(self, p: Resident) -> Wait:
        """A person moves to another province, with any partner and children at home."""
        follows_another = p.at_home or (p.partner is not None and not p.dominant)
        return never() if follows_another else constant(0.03)

    @move.happens
    def relocate(self, p: Resident) -> None:
        p.province = self.destination.draw(p.province)
        self.gather(p)

    @follows(Family.union)
    @follows(Family.birth)
    def gather(self, p: Resident) -> None:
        if p.partner is not None:
            p.partner.province = p.province
        for child in p.children:
            if child.at_home:
                child.province = p.province


class Earner(Relative):
    earnings: float = 0.0
    """Earnings in the latest year, in dollars."""
    record = Array(47, 0.0)
    """Earnings as a share of the pension plan's ceiling, at each age from 18 to 64."""
    pension: float = 0.0
    """Retirement pension, in dollars a year."""


class Pension(Module):
    """A pension from a 47-year history of earnings, of which the best 40 years count."""

    ceiling = Parameter(
        over=[YEAR],
        default={"<2000": 30_000, "2000+": 50_000},
        unit="dollars a year",
        doc="Ceiling on pensionable earnings, by year.",
    )

    @event(priority=1)
    def payroll(self, p: Earner) -> Wait:
        """At each year's end, an adult's earnings are drawn and recorded."""
        return year_ends() if p.age >= 18 else never()

    @payroll.happens
    def earn(self, p: Earner) -> None:
        p.earnings = 0.0
        if p.age < 65:
            p.earnings = draw.lognormal(10.3, 0.7)
            p.record[int(p.age) - 18] = min(p.earnings / self.ceiling[p.year], 1)

    @event
    def retirement(self, p: Earner) -> Wait:
        """A person retires at 65, and claims the pension."""
        return when(p.age, 65)

    @retirement.happens
    def claim(self, p: Earner) -> None:
        p.pension = 0.25 * self.ceiling[p.year] * np.sort(p.record.copy())[-40:].mean()

    pensions = Table(
        mean=Mean(Events(retirement, value=Earner.pension, after=True)),
        doc="Mean pension at retirement, in dollars a year.",
    )


class Taxpayer(Earner):
    tax: float = 0.0
    """Income tax for the latest year, in dollars."""

    @derived
    def income(self) -> float:
        """Earnings plus pension, in dollars a year."""
        return self.earnings + self.pension


class IncomeTax(Module):
    """A year-end tax return for a couple. It comes after the payroll, so both incomes are in."""

    pension = Needs(Pension)
    rate = Number(0.2, unit="share", doc="Flat rate of tax on income above the allowance.")
    allowance = Number(
        10_000,
        unit="dollars a year",
        doc="Income that is free of tax. A partner can use what is left of it.",
    )

    @event
    def filing(self, p: Taxpayer) -> Wait:
        """At each year's end, an adult's income tax is assessed."""
        return year_ends() if p.age >= 18 else never()

    @filing.happens
    def assess(self, p: Taxpayer) -> None:
        unused = 0.0 if p.partner is None else max(self.allowance - p.partner.income, 0)
        p.tax = self.rate * max(p.income - self.allowance - unused, 0)

    taxes = Table(
        By(Relative.in_union),
        lifetime=Events(filing, value=Taxpayer.tax, after=True),
        doc="Total income tax paid over all lives, in dollars, by whether the payer is in a union.",
    )
