"""A miniature in the pattern of RAND's Future Elderly Model (FEM), in yearly steps from age 65.

It only illustrates the structure: none of FEM's coefficients are here.
"""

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
    """Whether the person has the higher of two levels of education."""
    ever_smoked: bool = False
    """Whether the person has ever smoked."""
    obese: bool = False
    """Whether the person is obese."""
    has = Array(len(Condition), False)
    """For each condition, whether the person has it."""
    years_with_diabetes: int = 0
    """Whole years that the person has had diabetes since entry."""
    dying: bool = False
    """Whether the person dies at this year's step."""
    spending: float = 0.0
    """Medical spending at the latest yearly step, in dollars a year."""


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
    """The people aged 65 and over in 2001, and a new cohort aged 65 in each later year."""

    entering = Number(
        minimum=0, maximum=1, unit="share", doc="Share of cases who enter at age 65 after 2001."
    )
    older_by = Number(
        minimum=0,
        unit="years",
        doc="Mean years over 65 of the people of 2001, before ages are rounded down.",
    )
    education = Number(
        minimum=0,
        maximum=1,
        unit="share",
        doc="Share of people who have the higher level of education.",
    )
    smoking = Number(
        minimum=0, maximum=1, unit="share", doc="Share of people who have ever smoked."
    )
    obesity = Logit(
        {"trend": lambda p: p.time - FIRST_YEAR},
        unit="log odds",
        doc="Logit coefficients for being obese at entry. `trend` is per year since 2001.",
    )
    prevalence = Logit(
        PERSON,
        by=[Condition],
        unit="log odds",
        doc="Logit coefficients for having each condition at entry.",
    )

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
    """Yearly onset of permanent conditions, each from a piecewise Gompertz hazard."""

    onset = Cloglog(
        TERMS,
        by=[Condition],
        unit="log hazard",
        doc="Complementary log-log coefficients for each condition's onset within a year.",
    )

    @event(priority=3)
    def review(self, p: Senior) -> Wait:
        """In the middle of each year, a person may acquire each condition that they lack."""
        return yearly(0.5)

    @review.happens
    def progress(self, p: Senior) -> None:
        p.years_with_diabetes += p.has[Condition.DIABETES]
        for each in Condition:
            # The draw comes first, so that a reform leaves the other conditions' luck as it was.
            p.has[each] = self.onset[each].draw(p) or p.has[each]


class Mortality(Module):
    """Death, decided once a year. People who die are first billed for their last year."""

    risk = Cloglog(
        TERMS, unit="log hazard", doc="Complementary log-log coefficients for dying within a year."
    )

    @event(priority=2)
    def review(self, p: Senior) -> Wait:
        """In the middle of each year, a draw decides whether a person dies."""
        return yearly(0.5)

    @review.happens
    def decide(self, p: Senior) -> None:
        p.dying = self.risk.draw(p)

    @event(fatal=True)
    def death(self, p: Senior) -> Wait:
        """A person whose death was drawn dies, once the year's spending is billed."""
        return at_once() if p.dying else never()


class Costs(Module):
    """Yearly medical spending, from a linear equation such as least squares would give."""

    spending = Linear(
        {
            **TERMS,
            "dying": Senior.dying,
            "heart_and_adl": lambda p: p.has[Condition.HEART] and p.has[Condition.ADL],
        },
        unit="dollars a year",
        doc="Coefficients of the linear equation for a person's medical spending.",
    )

    @event(priority=1)
    def billing(self, p: Senior) -> Wait:
        """In the middle of each year, a person's medical spending is worked out."""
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
        doc="Number of people aged 65 and over, their total medical spending in dollars, and the "
        "shares with diabetes and in a nursing home, by year.",
    )
