"""Disability as an illustrative yearly Markov chain, after Laditka and Wolf (1998)."""

from eventsim import (
    ENTRY,
    By,
    Categories,
    Events,
    Exposure,
    InputError,
    Module,
    Multinomial,
    Person,
    Shares,
    Table,
    Wait,
    at_once,
    before_run,
    birthdays,
    event,
    never,
)


class Status(Categories):
    UNIMPAIRED, MODERATE, SEVERE, DEAD = range(4)


class Elder(Person):
    status: Status = Status.UNIMPAIRED
    """The person's level of disability, or dead."""


class _Chain(Module):
    @event
    def step(self, p: Elder) -> Wait:
        """On each birthday, a person's next status of disability is drawn."""
        return birthdays(p)

    @event(fatal=True, priority=1)
    def death(self, p: Elder) -> Wait:
        """A person whose drawn status is `dead` dies at once."""
        return at_once() if p.status == Status.DEAD else never()

    years = Table(
        By(Elder.status), years=Exposure(), doc="Person-years lived, by status of disability."
    )
    lives = Table(
        life_expectancy=Exposure() / Events(ENTRY), doc="Life expectancy from entry, in years."
    )


class MatrixChain(_Chain):
    """Yearly changes in disability, from a matrix of transition probabilities."""

    matrix = Shares(
        Status,
        by=[Status],
        maximum=1,
        unit="probability",
        doc="Probability of each status of disability a year later, by present status.",
    )

    @before_run
    def check_matrix(self) -> None:
        rows = self.matrix.values
        for status in (each for each in Status if abs(rows[each].sum() - 1) > 1e-6):
            raise InputError(f"the row `{status.label}` does not add up to 1.")
        if rows[Status.DEAD, Status.DEAD] != 1:
            raise InputError("`dead` must be absorbing.")

    @_Chain.step.happens
    def move(self, p: Elder) -> None:
        p.status = self.matrix.draw(p.status)


class LogitChain(_Chain):
    """Yearly changes in disability, from a multinomial logit for each present status."""

    equation = Multinomial(
        Status,
        {"age": Person.age, "sex": Person.sex},
        by=[Status],
        unit="log odds",
        doc="Multinomial logit coefficients for next year's status of disability, by present "
        "status.",
    )

    @_Chain.step.happens
    def move(self, p: Elder) -> None:
        p.status = self.equation[p.status].draw(p)
