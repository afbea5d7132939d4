"""The pattern of RAND's Future Elderly Model. Illustrative: none of its coefficients are here."""

from collections.abc import Callable

from eventsim import (
    Array,
    Categories,
    Cloglog,
    Events,
    Linear,
    Logit,
    Mean,
    Module,
    Number,
    Person,
    Spline,
    Table,
    Terms,
    Wait,
    Year,
    at_once,
    draw,
    event,
    never,
    starts,
    yearly,
)

FIRST_YEAR, LAST_YEAR, FIRST_AGE = 2001, 2030, 65


class Condition(Categories):
    HYPERTENSION, DIABETES, HEART, CANCER, NEUROLOGICAL, ADL, NURSING_HOME = range(7)


class Senior(Person):
    educated: bool = False
    ever_smoked: bool = False
    obese: bool = False
    has = Array(len(Condition), False)
    years_with_diabetes: int = 0
    dying: bool = False
    spending: float = 0.0


PERSON: Terms = {
    "age": Spline(lambda p: p.age - FIRST_AGE, [12]),
    "sex": Person.sex,
    "educated": Senior.educated,
    "ever_smoked": Senior.ever_smoked,
    "obese": Senior.obese,
}


def having(condition: Condition) -> Callable[[Senior], bool]:
    return lambda p: p.has[condition]


HEALTH = {each.label: having(each) for each in Condition}
TERMS: Terms = {**PERSON, **HEALTH, "years_with_diabetes": Senior.years_with_diabetes}


class Cohorts(Module):
    """Those aged 65 and over in 2001, and a new cohort in each later year."""

    entering = Number(minimum=0, maximum=1, doc="The share of cases who enter later.")
    older_by = Number(minimum=0, unit="years", doc="How far over 65 the first are, on average.")
    education = Number(minimum=0, maximum=1)
    smoking = Number(minimum=0, maximum=1)
    obesity = Logit({"trend": lambda p: p.time - FIRST_YEAR}, doc="Each new cohort is heavier.")
    prevalence = Logit(PERSON, by=[Condition])

    @starts
    def enter(self, p: Senior) -> None:
        later = draw.chance(self.entering)
        year = draw.integer(FIRST_YEAR + 1, LAST_YEAR) if later else FIRST_YEAR
        age = FIRST_AGE + (0 if later else int(draw.triangular(0, 0, 3 * self.older_by)))
        p.begin(age=age, at=year)
        p.sex, p.educated = draw.sex(), draw.chance(self.education)
        p.ever_smoked, p.obese = draw.chance(self.smoking), self.obesity.draw(p)
        for each in Condition:
            p.has[each] = self.prevalence[each].draw(p)


class Conditions(Module):
    """Each year, a piecewise Gompertz hazard is a chance. Every condition is permanent."""

    onset = Cloglog(TERMS, by=[Condition])

    @event(priority=3)
    def review(self, p: Senior) -> Wait:
        return yearly(0.5)

    @review.happens
    def progress(self, p: Senior) -> None:
        p.years_with_diabetes += p.has[Condition.DIABETES]
        for each in Condition:
            # The draw comes first, so that a reform leaves the other conditions' luck as it was.
            p.has[each] = self.onset[each].draw(p) or p.has[each]


class Mortality(Module):
    """Those who die are first billed for their last year."""

    risk = Cloglog(TERMS)

    @event(priority=2)
    def review(self, p: Senior) -> Wait:
        return yearly(0.5)

    @review.happens
    def decide(self, p: Senior) -> None:
        p.dying = self.risk.draw(p)

    @event(fatal=True)
    def death(self, p: Senior) -> Wait:
        return at_once() if p.dying else never()


class Costs(Module):
    """A linear equation, as from least squares."""

    spending = Linear(
        {
            **TERMS,
            "dying": Senior.dying,
            "heart_and_adl": lambda p: p.has[Condition.HEART] and p.has[Condition.ADL],
        },
        unit="dollars a year",
    )

    @event(priority=1)
    def billing(self, p: Senior) -> Wait:
        return yearly(0.5)

    @billing.happens
    def bill(self, p: Senior) -> None:
        p.spending = self.spending.predictor(p)

    seniors = Table(
        Year(FIRST_YEAR, LAST_YEAR),
        people=Events(billing),
        spending=Events(billing, value=Senior.spending, after=True),
        diabetes=Mean(Events(billing, value=HEALTH["diabetes"])),
        nursing_home=Mean(Events(billing, value=HEALTH["nursing_home"])),
        doc="People, their spending, and the shares with two conditions.",
    )
