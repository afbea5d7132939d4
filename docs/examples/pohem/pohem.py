"""A miniature in the pattern of Statistics Canada's Population Health Model (POHEM).

It only illustrates the structure: none of POHEM's coefficients are here.
"""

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
    """Whether the person smoked in each of the last four years, the latest first."""
    bmi: float = 25.0
    """Body mass index (BMI), in kg/m²."""
    hdl: float = 1.3
    """High-density lipoprotein (HDL) cholesterol, in mmol/L."""
    cholesterol: Level = Level.MIDDLE
    """Level of cholesterol, out of five."""
    pressure: Level = Level.MIDDLE
    """Level of blood pressure, out of five."""
    stage = Array(6, Stage.NONE)
    """Stage of each of the six diseases: none, early or advanced."""
    onset = Array(6, 0.0)
    """Time at which each disease reached its present stage."""
    utility = Array(6, 1.0)
    """Factor by which each disease multiplies the person's health utility."""
    cost = Array(6, 0.0)
    """Cost of each disease at its present stage, in dollars a year."""
    on_statins: bool = False
    """Whether the person takes statins."""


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
    """Smoking, BMI, cholesterol and blood pressure, updated on each birthday from their past."""

    first_age = Number(unit="years", doc="Age at which everyone enters.")
    first_smokers = Number(
        minimum=0, maximum=1, unit="share", doc="Share of people who smoke at entry."
    )
    smokes = Logit(
        {
            **PERSON,
            "lag_1": lambda p: p.smoked[0],
            "lag_2": lambda p: p.smoked[1],
            "lag_3": lambda p: p.smoked[2],
            "lag_4": lambda p: p.smoked[3],
        },
        unit="log odds",
        doc="Logit coefficients for smoking this year, given each of the last four years.",
    )
    bmi = Linear(
        {**PERSON, "previous": Adult.bmi},
        unit="kg/m²",
        doc="Coefficients of the linear equation for next year's body mass index.",
    )
    hdl = Linear(
        {"previous": Adult.hdl, "bmi": Adult.bmi},
        unit="mmol/L",
        doc="Coefficients of the linear equation for next year's HDL cholesterol.",
    )
    bmi_noise = Number(
        minimum=0,
        unit="kg/m²",
        doc="Standard deviation of the yearly random change in body mass index.",
    )
    cholesterol_step = Shares(
        Step,
        by=[Level],
        unit="relative weight",
        doc="Chances that cholesterol goes down, stays or goes up in a year, by its level.",
    )
    pressure_step = Shares(
        Step,
        by=[Step],
        unit="relative weight",
        doc="Chances that blood pressure goes down, stays or goes up, by cholesterol's step.",
    )

    @starts
    def enter(self, p: Adult) -> None:
        p.begin(age=self.first_age)
        p.sex, smoker = draw.sex(), draw.chance(self.first_smokers)
        for year in range(4):
            p.smoked[year] = smoker

    @event
    def birthday(self, p: Adult) -> Wait:
        """On each birthday, a person's risk factors are drawn again."""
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
    """Death from causes other than the six diseases, by a Gompertz hazard."""

    level = Number(
        minimum=0, unit="per year", doc="Gompertz hazard of death from other causes, at age 0."
    )
    slope = Number(
        unit="per year",
        doc="Yearly rise in the logarithm of the hazard of death from other causes.",
    )

    @event(fatal=True)
    def death(self, p: Person) -> Wait:
        """A person dies, of other causes or of a disease that adds to the hazard."""
        return gompertz(p.age, self.level, self.slope)


class Disease(Module):
    """A disease with a piecewise Weibull hazard of onset, and an early and an advanced stage."""

    number = 0
    shape = Parameter(
        over=[AGE],
        beyond="hold",
        unit="exponent",
        doc="Shape of the Weibull hazard of the disease's onset, by age.",
    )
    scale = Parameter(
        over=[AGE],
        beyond="hold",
        unit="years",
        doc="Scale of the Weibull hazard of the disease's onset, by age.",
    )
    effects = Linear(
        RISKS,
        unit="log ratio",
        doc="Log hazard ratios of the risk factors for the disease's onset.",
    )
    progression = Hazard(
        over=[DURATION],
        beyond="hold",
        doc="Hazard of moving from the disease's early to its advanced stage, by years since "
        "onset.",
    )
    deaths = Parameter(
        by=[Stage],
        minimum=0,
        unit="per year",
        doc="Hazard of death that the disease adds, by stage.",
    )
    utility = Parameter(
        by=[Stage],
        maximum=1,
        unit="ratio",
        doc="Factor by which the disease multiplies health utility, by stage.",
    )
    cost = Parameter(
        by=[Stage], minimum=0, unit="dollars a year", doc="Cost of treating the disease, by stage."
    )

    @event
    def onset(self, p: Adult) -> Wait:
        """A person develops the disease, at its early stage."""
        if p.stage[self.number] != Stage.NONE:
            return never()
        risk = math.exp(self.effects.predictor(p))
        return weibull(p.age, self.shape[p.age], self.scale[p.age]) * risk

    @event
    def progress(self, p: Adult) -> Wait:
        """A person's disease moves from its early stage to its advanced stage."""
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
    """Onset and progression of heart disease, which begins with a heart attack."""

    number = HEART


class Diabetes(Disease):
    """Onset and progression of diabetes. Its advanced stage is that of complications."""

    number = DIABETES


class Osteoarthritis(Disease):
    """Onset and progression of osteoarthritis."""

    number = ARTHRITIS


class LungCancer(Disease):
    """Onset and progression of lung cancer."""

    number = LUNG


class BreastCancer(Disease):
    """Onset and progression of breast cancer."""

    number = BREAST


class ColorectalCancer(Disease):
    """Onset and progression of colorectal cancer."""

    number = COLON


class Statins(Module):
    """Statins for life, from the first birthday on which a person's cholesterol is high enough."""

    from_level = Number(
        5,
        unit="level",
        doc="Lowest level of cholesterol that is treated with statins, from 0 to 4. At 5, nobody "
        "is.",
    )
    risk = Number(
        minimum=0, unit="ratio", doc="Relative risk of a heart attack for people who take statins."
    )
    price = Number(minimum=0, unit="dollars a year", doc="Cost of statins for one person.")

    @follows(RiskFactors.birthday)
    def prescribe(self, p: Adult) -> None:
        p.on_statins = p.on_statins or p.cholesterol >= self.from_level

    @multiplies(HeartAttack.onset)
    def protect(self, p: Adult) -> float:
        return self.risk if p.on_statins else 1.0


class Economics(Module):
    """Discounted quality-adjusted life years (QALYs) and costs."""

    discount_rate = Number(unit="per year", doc="Rate at which QALYs and costs are discounted.")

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
        doc="Discounted QALYs, discounted cost in dollars, years lived and heart attacks, per "
        "person from entry, by sex.",
    )
