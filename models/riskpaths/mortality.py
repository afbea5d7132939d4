"""Mortality in RiskPaths: death at 100, and before then only if `can_die` is on."""

from eventsim import (
    AGE,
    ENTRY,
    Age,
    Entries,
    Events,
    Exposure,
    Hazard,
    Module,
    Person,
    Switch,
    Table,
    Wait,
    event,
    never,
    when,
)

from .states import SOURCE

LAST_AGE = 100


class Mortality(Module):
    """Death at age 100, or earlier by age-specific probabilities if `can_die` is on."""

    can_die = Switch(
        False,
        doc="Whether women can die before age 100. If off, everyone lives to exactly 100.",
        source=SOURCE,
        basis="assumed",
    )
    probability = Hazard(
        over=[AGE],
        default={"breaks": range(LAST_AGE + 1), "value": [0.01] * LAST_AGE + [1]},
        given_as="probability",
        after="hold",
        doc="Probability of dying within a year, by age. Used only if `mortality.can_die` is on.",
        source=SOURCE,
        basis="assumed",
    )

    @event(fatal=True)
    def death(self, p: Person) -> Wait:
        """A woman dies at the rate for her age. Happens only if `mortality.can_die` is on."""
        return self.probability if self.can_die else never()

    @event(fatal=True)
    def old_age(self, p: Person) -> Wait:
        """A woman who reaches age 100 dies."""
        return when(p.age, LAST_AGE)

    life_expectancy = Table(
        cases=Events(ENTRY),
        years_lived=Exposure(),
        life_expectancy=Exposure() / Events(ENTRY),
        doc="Number of women, their total years lived, and life expectancy at birth in years.",
    )
    population_by_age = Table(
        Age(range(LAST_AGE + 2), bounded=True),
        reaching=Entries(),
        years_lived=Exposure(),
        doc="Number of women who reach each age, and the woman-years lived at that age.",
    )
