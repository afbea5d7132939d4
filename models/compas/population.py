"""The starting population of `compas`: Canadians aged 30 and over on 1 January 2010."""

from __future__ import annotations

from eventsim import (
    AGE,
    Age,
    By,
    Headcount,
    Logit,
    Module,
    Multinomial,
    Needs,
    Number,
    Parameter,
    Person,
    Sex,
    Shares,
    Steps,
    Table,
    Year,
    starts,
)

from ..common.dates import JULY
from ..common.education import Education
from .states import DECADES, FIRST_AGE, FIRST_YEAR, LAST_YEAR, Patient, Region
from .terms import AT_ENROLMENT
from .timing import Timing


class Population(Module):
    """The starting population aged 30 and over: age, sex, region, immigrant status and education.

    People are synthetic. If a scenario has a `starting_population`, only what it lacks is drawn.
    """

    defaults = "data/population.yaml"
    timing = Needs(Timing)
    people = Parameter(
        by=[Sex, Region],
        over=[AGE],
        minimum=0,
        unit="people",
        doc="Population on 1 January 2010, by sex, region and age.",
    )
    immigrant = Logit(
        AT_ENROLMENT,
        unit="log odds",
        doc="Logit coefficients for having been born outside Canada, by decade of age at entry to "
        "the model.",
    )
    education = Multinomial(
        Education,
        AT_ENROLMENT,
        unit="log odds",
        doc="Multinomial logit coefficients for the starting population's highest level of "
        "education, by decade of age.",
    )

    @Number(unit="people", basis="observed")
    def total(self) -> float:
        """Total starting population, of all ages, sexes and regions."""
        return float(self.people.values.sum())

    @Shares(AGE, unit="people", basis="observed")
    def age(self) -> Steps:
        """Starting population by age, from which each person's age is drawn."""
        return Steps(self.people.values.sum(axis=(0, 1)), *self.people.edges)

    @Shares(Sex, over=[AGE], beyond="hold", unit="people", basis="observed")
    def sex(self) -> Steps:
        """Starting population by age and sex, from which each person's sex is drawn."""
        return Steps(self.people.values.sum(axis=1).T, *self.people.edges)

    @Shares(Region, by=[Sex], over=[AGE], beyond="hold", unit="people", basis="observed")
    def region(self) -> Steps:
        """Starting population by sex, age and region, from which each person's region is drawn."""
        return Steps(self.people.values.swapaxes(1, 2), *self.people.edges)

    @starts(priority=20)
    def be_there(self, p: Patient) -> None:
        if p.entrant:
            return
        # Someone from a starting population already has an age and a weight.
        if p.age == 0:
            if p.time != FIRST_YEAR:
                raise ValueError("to start in another year than 2010, give a `starting_population`")
            p.begin(age=self.age.draw())
            p.weight = self.total
        if p.age < FIRST_AGE:
            raise ValueError("compas is of ages 30 and over. Choose them with `rows: {age: 30+}`")
        p.sex = self.sex.draw(p.age)
        self.timing.enrol(p)

    @starts(priority=10)
    def have_a_background(self, p: Patient) -> None:
        p.immigrant = self.immigrant.draw(p)
        if not p.entrant:
            p.region, p.education = self.region.draw(p.sex, p.age), self.education.draw(p)

    population = Table(
        Year(FIRST_YEAR, LAST_YEAR),
        By(Patient.region, margin=True),
        By(Person.sex, margin=True),
        Age(DECADES, name="age_group", margin=True, bounded=True),
        population=Headcount(yearly=JULY),
        doc="Number of people aged 30 and over on 1 July, by year, region, sex and age group.",
    )
