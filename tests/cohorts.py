"""A cohort with constant rates, whose every result has a closed form."""

import eventsim
from eventsim import ENTRY, EXIT, Discount, Events, Exposure, Number, Person, Sex, Table, draw


class Earner(Person):
    wage: float = 0.0
    income: float = 0.0


class Cohort(eventsim.Module):
    rate = eventsim.Hazard(by=[Sex], default=0.05)
    utility = Number(0.8, maximum=1)
    price = Number(0.0, minimum=0)
    discount = Number(0.03)
    grant = Number(0.0)
    tax = Number(0.0)

    @eventsim.starts
    def enter(self, p: Earner):
        p.sex, p.wage = Sex(p.case // 32 % 2), draw.lognormal(0, 0.7)

    @eventsim.follows(ENTRY)
    def earn(self, p: Earner):
        p.income = p.wage * (1 - self.tax) + self.grant

    @eventsim.event(fatal=True)
    def death(self, p: Person):
        return self.rate[p.sex]

    lives = Table(
        years=Exposure() / Events(ENTRY),
        qalys=Exposure(lambda self, p: self.utility, discount=Discount(discount)) / Events(ENTRY),
        cost=Exposure(lambda self, p: self.price, discount=Discount(discount)) / Events(ENTRY),
        income=eventsim.Mean(Events(EXIT, value=Earner.income)),
    )
    by_sex = Table(eventsim.By(Person.sex, margin=True), people=Events(ENTRY), years=Exposure())


ECONOMICS = {
    "costs": {"table": "lives", "measure": "cost"},
    "effects": {"table": "lives", "measure": "qalys"},
    "threshold": 1000,
}


def cohort(keys=(), **parameters):
    named = {f"cohort.{name}": value for name, value in parameters.items()}
    base = {"modules": {"add": ["cohorts:Cohort"]}, "cases": 6400, "parameters": named}
    return base | dict(keys)


def row(frame, **where):
    for column, wanted in where.items():
        frame = frame[frame[column] == wanted]
    [found] = frame.itertuples()
    return found
