"""The pattern of Statistics Canada's POHEM. Illustrative: none of its coefficients are here."""

import math

from eventsim import (
    AGE,
    DURATION,
    ENTRY,
    Array,
    By,
    Categories,
    Discount,
    Events,
    Exposure,
    Hazard,
    Linear,
    Logit,
    Module,
    Number,
    Parameter,
    Person,
    Shares,
    Table,
    Terms,
    Wait,
    adds,
    birthdays,
    constant,
    draw,
    event,
    follows,
    gompertz,
    multiplies,
    never,
    starts,
    weibull,
)


class Level(Categories):
    LOWEST, LOW, MIDDLE, HIGH, HIGHEST = range(5)


class Step(Categories):
    DOWN, SAME, UP = range(3)


class Stage(Categories):
    NONE, EARLY, ADVANCED = range(3)


HEART, DIABETES, ARTHRITIS, LUNG, BREAST, COLON = range(6)


class Adult(Person):
    smoked = Array(4, False)
    """In each of the last four years, the latest first."""
    bmi: float = 25.0
    hdl: float = 1.3
    cholesterol: Level = Level.MIDDLE
    pressure: Level = Level.MIDDLE
    stage = Array(6, Stage.NONE)
    onset = Array(6, 0.0)
    utility = Array(6, 1.0)
    cost = Array(6, 0.0)
    on_statins: bool = False


PERSON: Terms = {"age": lambda p: int(p.age), "sex": Person.sex}
RISKS: Terms = {
    "sex": Person.sex,
    "smoking": lambda p: sum(p.smoked[year] for year in range(4)) / 4,
    "bmi": lambda p: p.bmi - 25,
    "hdl": lambda p: p.hdl - 1.3,
    "cholesterol": lambda p: p.cholesterol - 2,
    "pressure": lambda p: p.pressure - 2,
    "diabetes": lambda p: p.stage[DIABETES] != Stage.NONE,
}


class RiskFactors(Module):
    """They move on each birthday, and each remembers its own past."""

    first_age = Number()
    first_smokers = Number(minimum=0, maximum=1)
    smokes = Logit(
        {
            **PERSON,
            "lag_1": lambda p: p.smoked[0],
            "lag_2": lambda p: p.smoked[1],
            "lag_3": lambda p: p.smoked[2],
            "lag_4": lambda p: p.smoked[3],
        },
        doc="A Markov chain of the fourth order.",
    )
    bmi = Linear({**PERSON, "previous": Adult.bmi})
    hdl = Linear({"previous": Adult.hdl, "bmi": Adult.bmi})
    bmi_noise = Number(minimum=0)
    cholesterol_step = Shares(Step, by=[Level])
    pressure_step = Shares(Step, by=[Step], doc="Given cholesterol's, so the two move jointly.")

    @starts
    def enter(self, p: Adult) -> None:
        p.begin(age=self.first_age)
        p.sex, smoker = draw.sex(), draw.chance(self.first_smokers)
        for year in range(4):
            p.smoked[year] = smoker

    @event
    def birthday(self, p: Adult) -> Wait:
        return birthdays(p)

    @birthday.happens
    def move(self, p: Adult) -> None:
        smokes = self.smokes.draw(p)
        for year in (3, 2, 1):
            p.smoked[year] = p.smoked[year - 1]
        p.smoked[0] = smokes
        p.bmi, p.hdl = draw.normal(self.bmi.predictor(p), self.bmi_noise), self.hdl.predictor(p)
        step = self.cholesterol_step.draw(p.cholesterol)
        p.cholesterol = Level(min(max(p.cholesterol + step - 1, 0), 4))
        p.pressure = Level(min(max(p.pressure + self.pressure_step.draw(step) - 1, 0), 4))


class Mortality(Module):
    """From all other causes."""

    level = Number(minimum=0)
    slope = Number()

    @event(fatal=True)
    def death(self, p: Person) -> Wait:
        return gompertz(p.age, self.level, self.slope)


class Disease(Module):
    """Onset by a piecewise Weibull proportional hazard, and progression by the time since."""

    number = 0
    shape = Parameter(over=[AGE], beyond="hold")
    scale = Parameter(over=[AGE], beyond="hold")
    effects = Linear(RISKS)
    progression = Hazard(over=[DURATION], beyond="hold")
    deaths = Parameter(by=[Stage], minimum=0, unit="per year")
    utility = Parameter(by=[Stage], maximum=1, doc="A factor on health utility.")
    cost = Parameter(by=[Stage], minimum=0, unit="dollars a year")

    @event
    def onset(self, p: Adult) -> Wait:
        if p.stage[self.number] != Stage.NONE:
            return never()
        risk = math.exp(self.effects.predictor(p))
        return weibull(p.age, self.shape[p.age], self.scale[p.age]) * risk

    @event
    def progress(self, p: Adult) -> Wait:
        if p.stage[self.number] != Stage.EARLY:
            return never()
        return self.progression[p.time - p.onset[self.number]]

    @onset.happens
    @progress.happens
    def worsen(self, p: Adult) -> None:
        own, stage = self.number, Stage(p.stage[self.number] + 1)
        p.stage[own], p.onset[own] = stage, p.time
        p.utility[own], p.cost[own] = self.utility[stage], self.cost[stage]

    @adds(Mortality.death)
    def kill(self, p: Adult) -> Wait:
        return constant(self.deaths[p.stage[self.number]])


class HeartAttack(Disease):
    number = HEART


class Diabetes(Disease):
    """Its advanced stage is that of complications."""

    number = DIABETES


class Osteoarthritis(Disease):
    number = ARTHRITIS


class LungCancer(Disease):
    number = LUNG


class BreastCancer(Disease):
    number = BREAST


class ColorectalCancer(Disease):
    number = COLON


class Statins(Module):
    """From a birthday on which their cholesterol is high enough, for life."""

    from_level = Number(5, doc="The lowest level that is treated, from 0. At 5, nobody is.")
    risk = Number(minimum=0, doc="The relative risk of a heart attack.")
    price = Number(minimum=0, unit="dollars a year")

    @follows(RiskFactors.birthday)
    def prescribe(self, p: Adult) -> None:
        p.on_statins = p.on_statins or p.cholesterol >= self.from_level

    @multiplies(HeartAttack.onset)
    def protect(self, p: Adult) -> float:
        return self.risk if p.on_statins else 1.0


class Economics(Module):
    """Discounted QALYs and costs."""

    discount_rate = Number(unit="per year")

    def quality(self, p: Adult) -> float:
        product = 1.0
        for disease in range(6):
            product *= p.utility[disease]
        return product

    def spending(self, p: Adult) -> float:
        return sum(p.cost[each] for each in range(6)) + p.on_statins * p.module(Statins).price

    economics = Table(
        By(Person.sex, margin=True),
        qalys=Exposure(quality, discount=Discount(discount_rate)) / Events(ENTRY),
        cost=Exposure(spending, discount=Discount(discount_rate)) / Events(ENTRY),
        years=Exposure() / Events(ENTRY),
        heart_attacks=Events(HeartAttack.onset) / Events(ENTRY),
        doc="For each person, from their entry.",
    )
