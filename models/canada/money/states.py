"""A person's accounts: the latest yearly statement, and what they own and owe.

Money moves only by the methods of `Holder`, or from one holding to another.
"""

from __future__ import annotations

import math

from eventsim import Array, Categories, Sex

from ..states import Canadian

ADULTHOOD = 18


class Source(Categories):
    """The sources of income on a yearly statement.

    The sources before `GIS` are taxable. `GIS` and `ALLOWANCE` count in net income but are not
    taxed, and the sources from `CHILD_BENEFIT` on count in neither.
    """

    WAGES, SELF_EMPLOYMENT, EI, PARENTAL_BENEFIT, FAMILY_ALLOWANCE, OAS, CPP = range(7)
    PRIVATE_PENSION, ANNUITY, INVESTMENT, OTHER_TAXED, GIS, ALLOWANCE = range(7, 13)
    CHILD_BENEFIT, TAX_CREDIT, OTHER_UNTAXED = range(13, 16)


class Levy(Categories):
    """The taxes and contributions on a yearly statement.

    `OAS_RECOVERY` is the clawback of Old Age Security, and `QPIP` is the premium of the Quebec
    Parental Insurance Plan.
    """

    FEDERAL_TAX, PROVINCIAL_TAX, OAS_RECOVERY, CPP, EI, QPIP, EMPLOYER_PLAN, OTHER = range(8)


class Holder(Canadian):
    """A person with accounts: a yearly statement of income and taxes, and holdings of wealth.

    All amounts are in current dollars. The states from `closed` to `taxable_income` are the latest
    statement, which stands until the next is drawn up.
    """

    closed: float = -math.inf
    """The date on which the latest yearly statement of income and taxes was drawn up."""
    year_part: float = 0.0
    """The length in years of the period that the latest statement covers. It is less than 1 in the
    last statement of a life.
    """
    income = Array(len(Source), 0.0)
    """Income from each source on the latest yearly statement, in current dollars."""
    levies = Array(len(Levy), 0.0)
    """Each tax and contribution paid on the latest yearly statement, in current dollars."""
    employer_levies = Array(len(Levy), 0.0)
    """The employer's contributions on the latest yearly statement, in current dollars."""
    total_income: float = 0.0
    """Income from all sources on the latest yearly statement, with withdrawals from registered
    savings, in current dollars.
    """
    consumption: float = 0.0
    """Consumption on the latest yearly statement, with interest on debts, in current dollars."""
    withdrawn: float = 0.0
    """Withdrawals from registered savings on the latest yearly statement, in current dollars. They
    are taxed as income, but add nothing to wealth.
    """
    taxable_gains: float = 0.0
    """The taxable part of capital gains on the latest yearly statement, in current dollars."""
    deductions: float = 0.0
    """Tax deductions on the latest yearly statement, such as RRSP contributions, in current
    dollars.
    """
    pension_adjustment: float = 0.0
    """The value of the rights earned in an employer's pension plan on the latest yearly statement,
    in current dollars. It reduces new RRSP room.
    """
    net_income: float = 0.0
    """Net income for tax on the latest yearly statement, in current dollars: income and taxable
    gains, less exempt benefits and deductions.
    """
    taxable_income: float = 0.0
    """Taxable income on the latest yearly statement, in current dollars: net income less the GIS
    and the Allowance.
    """

    cash: float = 0.0
    """Money yet to be saved or consumed while a statement is drawn up, in current dollars. It is 0
    between statements.
    """
    savings: float = 0.0
    """Wealth other than homes and pensions, less consumer debt, in current dollars."""
    rrsp: float = 0.0
    """The balance of the person's RRSP or retirement income fund, in current dollars."""
    house: float = 0.0
    """The value of the person's own share of their home, in current dollars."""
    mortgage: float = 0.0
    """The person's own share of the first mortgage on their home, in current dollars."""
    second_mortgage: float = 0.0
    """The person's own share of a second mortgage, taken for a better home, in current dollars."""
    student_loan: float = 0.0
    """The balance owed on student loans, in current dollars."""

    price_changes: float = 0.0
    """Gains on the person's home, savings and RRSP so far in life that were not booked as income,
    less the costs of selling homes, in current dollars.
    """
    transfers: float = 0.0
    """Wealth received from others in the case so far in life, less wealth given to them, in current
    dollars.
    """
    outside_transfers: float = 0.0
    """Net wealth received from outside the case so far in life, in current dollars: inheritances
    and debts written off, less estates left and annuities bought.
    """

    @property
    def home_equity(self) -> float:
        """The person's share of their home's value, less its mortgages, in current dollars."""
        return self.house - self.mortgage - self.second_mortgage

    @property
    def wealth(self) -> float:
        """Net worth in current dollars: savings, RRSP and home equity, less student loans. Rights
        to pensions are not included.
        """
        return self.cash + self.savings + self.rrsp + self.home_equity - self.student_loan

    @property
    def held_for(self) -> float:
        """The time in years for which the latest statement counts returns and interest on the
        person's assets and debts. It is 0 at death if a partner survives, since the partner's
        statement counts them.
        """
        return self.year_part if self.alive or self.partner is None else 0.0

    @property
    def earnings(self) -> float:
        """Wages and self-employment income on the latest yearly statement, in current dollars."""
        return self.income[Source.WAGES] + self.income[Source.SELF_EMPLOYMENT]

    @property
    def income_tax(self) -> float:
        """Federal and provincial income tax and the OAS clawback on the latest yearly statement, in
        current dollars.
        """
        return (
            self.levies[Levy.FEDERAL_TAX]
            + self.levies[Levy.PROVINCIAL_TAX]
            + self.levies[Levy.OAS_RECOVERY]
        )

    @property
    def net_income_so_far(self) -> float:
        """Net income for tax from the entries made so far on the yearly statement, in current
        dollars.
        """
        exempt = self.income[Source.CHILD_BENEFIT] + self.income[Source.TAX_CREDIT]
        exempt += self.income[Source.OTHER_UNTAXED]
        return max(self.total_income - exempt + self.taxable_gains - self.deductions, 0.0)

    @property
    def spouse_net_income(self) -> float:
        """The partner's net income on the latest yearly statement, in current dollars. A partner
        who is not simulated is taken to have as much as the person.
        """
        if self.partner is not None:
            return self.partner.net_income
        return self.net_income if self.in_couple else 0.0

    @property
    def claims_for_family(self) -> bool:
        """Whether the person claims the family's benefits. In a couple, the woman does."""
        return not self.in_background and (self.sex == Sex.FEMALE or not self.in_couple)

    def children_under(self, age: float) -> int:
        """Count the children who live with the person or with their partner.

        Args:
            age: The age in years that a child must be under.

        Returns:
            The number of children. Of those who are not simulated, only the youngest is counted.
        """
        own = self._own_children_under(age)
        return own if self.partner is None else own + self.partner._own_children_under(age)

    def _own_children_under(self, age: float) -> int:
        """Of children who are not simulated, only the youngest is known."""
        if len(self.dependants) > 0:
            return sum(child.age < age for child in self.dependants)
        return int(self.time < self.unseen_children_until and self.time - self.last_birth < age)

    def receive(self, source: Source, amount: float) -> None:
        """Add income to the yearly statement, and to the person's cash.

        Args:
            source: The kind of income, which decides whether it is taxed.
            amount: The income, in current dollars. Less than a cent is ignored.
        """
        # Under a cent is what the last instant of a year leaves in the next.
        if abs(amount) >= 0.01:
            self.income[source] += amount
            self.total_income += amount
            self.cash += amount

    def withdraw(self, amount: float) -> None:
        """Move money from registered savings to cash, as taxable income.

        Args:
            amount: The withdrawal, in current dollars.
        """
        self.rrsp -= amount
        self.withdrawn += amount
        self.total_income += amount
        self.cash += amount

    def remit(self, levy: Levy, amount: float, employer: float = 0.0) -> None:
        """Pay a tax or contribution out of cash, and add it to the yearly statement.

        Args:
            levy: The kind of tax or contribution.
            amount: What the person pays, in current dollars. If it is 0, nothing is recorded.
            employer: What the employer pays besides, in current dollars.
        """
        if amount:
            self.levies[levy] += amount
            self.employer_levies[levy] += employer
            self.cash -= amount

    def spend(self, amount: float) -> None:
        """Pay for consumption out of cash.

        Args:
            amount: The spending, in current dollars.
        """
        self.consumption += amount
        self.cash -= amount

    def note_gift(self, other: Holder, amount: float) -> None:
        """Record a gift in both people's `transfers`. The caller moves the holdings themselves.

        Args:
            other: The person who receives the gift.
            amount: The value of the gift, in current dollars.
        """
        self.transfers -= amount
        other.transfers += amount

    def pool_with_partner(self) -> None:
        """Share cash and savings equally with the partner, if there is a simulated one."""
        other = self.partner
        if other is not None:
            cash, savings = (self.cash + other.cash) / 2, (self.savings + other.savings) / 2
            self.note_gift(other, self.cash - cash + self.savings - savings)
            self.cash, self.savings, other.cash, other.savings = cash, savings, cash, savings
