"""A small model with a little of everything that a life can show, and known hazards."""

from eventsim import *


class Health(Categories):
    WELL, ILL, RECOVERED = range(3)


class Member(Person):
    health: Health = Health.WELL
    pay: float = 0.0
    widowed: bool = False
    visits = Array(2, 0)
    partner = Link(mutual=True)
    parent = Link()
    children = Inverse(parent)
    in_state = Spell(lambda p: p.health)
    earned = Total(lambda p: p.pay)

    @derived
    def senior(self) -> bool:
        return self.age >= 65


def _prepare(p: Member, other: Member) -> None:
    other.begin(born=p.born + draw.uniform(-3, 3))


def _distance(p: Member, other: Member) -> float:
    return 1.0 * (other.health == Health.ILL)


class Life(Module):
    """People fall ill, pair off and die."""

    death_rate = Hazard(
        over=[AGE], default={"0-59": 0.005, "60+": 0.06}, doc="Of those who are well."
    )
    onset_rate = Hazard(default=0.03)
    raise_at = Number(default=30)

    @starts
    def begin(self, p: Member) -> None:
        p.sex = Sex.MALE if draw.chance(0.5) else Sex.FEMALE
        if p.dominant:
            p.begin(born=draw.uniform(1950, 1960))
            p.weight = 1.0 + draw.chance(0.5)

    @event(fatal=True)
    def death(self, p: Member) -> Wait:
        """Any cause."""
        return self.death_rate * (1.5 if p.sex == Sex.MALE else 1.0)

    @death.happens
    def widow(self, p: Member) -> None:
        if p.partner is not None and p.partner.alive:
            p.partner.widowed = True
            p.partner.trigger(self.mourning)

    @event
    def mourning(self, p: Member) -> Wait:
        return never()

    @event
    def onset(self, p: Member) -> Wait:
        return never() if p.health == Health.ILL else self.onset_rate

    @onset.happens
    def fall_ill(self, p: Member) -> None:
        p.health = Health.ILL
        p.visits[1] += 1

    @event
    def recovery(self, p: Member) -> Wait:
        return weibull(p.in_state, 2.0, 5.0) if p.health == Health.ILL else never()

    @recovery.happens
    def recover(self, p: Member) -> None:
        p.health = Health.RECOVERED

    @event
    def hiring(self, p: Member) -> Wait:
        return when(p.age, self.raise_at, if_past="skip")

    @hiring.happens
    def hire(self, p: Member) -> None:
        p.pay = 10.0

    @event
    def union(self, p: Member) -> Wait:
        return constant(0.2) if p.dominant and p.partner is None and p.age >= 20 else never()

    @union.happens
    def pair(self, p: Member) -> None:
        p.partner = p.recruit(_prepare, _distance, tries=3)
        p.create().parent = p

    by_health = Table(
        By(Member.health), years=Exposure(), onsets=Events(onset), deaths=Events(death)
    )
    all_by_health = Table(By(Member.health), everyone=True, years=Exposure())
    by_year = Table(
        Year(1950, 2049),
        years=Exposure(),
        onsets=Events(onset),
        deaths=Events(death),
        ill=Headcount(yearly=0.0, where=lambda p: p.health == Health.ILL),
    )
    population = Table(
        Year(1980, 2040, 20),
        By(Person.sex, margin=True),
        Age(range(0, 91, 10)),
        everyone=True,
        population=Exposure(),
    )
    health_by_age = Table(Age(range(0, 91, 10)), By(Member.health), years_lived=Exposure())
    lexis = Table(Year(1960, 2039, 5), Age(range(0, 91, 5)), rate=Events(onset) / Exposure())
    lives = Table(mean=Exposure() / Events(ENTRY), earned=Mean(Events(EXIT, value=Member.earned)))


class Frailty(Module):
    risk = Number(default=3)

    @multiplies(Life.death)
    def when_ill(self, p: Member) -> float:
        return self.risk if p.health == Health.ILL else 1.0


SCENARIO = {"modules": {"add": ["households:Life", "households:Frailty"]}, "end": 2045.25}
