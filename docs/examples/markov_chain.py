"""Disability in yearly steps, in the pattern of Laditka and Wolf (1998). Illustrative."""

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


class _Chain(Module):
    @event
    def step(self, p: Elder) -> Wait:
        return birthdays(p)

    @event(fatal=True, priority=1)
    def death(self, p: Elder) -> Wait:
        return at_once() if p.status == Status.DEAD else never()

    years = Table(By(Elder.status), years=Exposure())
    lives = Table(life_expectancy=Exposure() / Events(ENTRY))


class MatrixChain(_Chain):
    """From a matrix of yearly probabilities, with a row for each status."""

    matrix = Shares(Status, by=[Status], maximum=1)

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
    """From a multinomial logit for each status. One uniform draw decides the move."""

    equation = Multinomial(Status, {"age": Person.age, "sex": Person.sex}, by=[Status])

    @_Chain.step.happens
    def move(self, p: Elder) -> None:
        p.status = self.equation[p.status].draw(p)
