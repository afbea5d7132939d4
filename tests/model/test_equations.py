"""Regression equations against their formulas."""

import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import integrate, special, stats
from support import *

import eventsim
from eventsim import *


class Diet(Categories):
    POOR, FAIR, GOOD = range(3)


class Subject(Person):
    diet: Diet = Diet.FAIR
    mass: float = 32.0
    insured: bool = True
    chosen: Diet = Diet.POOR
    visits: int = 0
    treated: bool = False
    score: float = 0.0


TERMS = {
    "age": Spline(Person.age, [45, 60]),
    "diet": Subject.diet,
    "mass": Spline(Subject.mass, [30]),
    "insured": Subject.insured,
}
SLOPES = {"age_up_to_60": 0.03, "age_above_60": -0.02, "mass_above_30": 0.1, "insured": 0.2}
COEFFICIENTS = {"constant": -2, "diet_fair": -0.3, "diet_good": 5} | SLOPES


def xb(age):
    return -2 - 0.3 + 0.03 * min(age, 60) - 0.02 * max(age - 60, 0) + 0.1 * 2 + 0.2


class Clinic(Module):
    age = Number(70)
    score = Linear(TERMS, default=COEFFICIENTS)
    treated = Logit(TERMS, by=[Sex], default={"female": COEFFICIENTS, "male": {"constant": 9}})
    visits = NegativeBinomial(TERMS, default=COEFFICIENTS | {"dispersion": 1.5})
    chosen = Multinomial(Diet, TERMS, default={"fair": COEFFICIENTS, "good": {"constant": 0.4}})

    @starts
    def examine(self, p: Subject) -> None:
        p.begin(born=-self.age, at=0)
        p.score = self.score.predictor(p, without="insured") + self.chosen.probability(p, Diet.GOOD)
        p.treated = self.treated[p.sex].draw(p)
        p.visits, p.chosen = self.visits.draw(p), self.chosen.draw(p)


class Illness(Module):
    age = Number(55)
    frozen = Switch(False)
    equation = Cloglog(TERMS, years=2, default=COEFFICIENTS | {"constant": -4})

    @starts
    def enter(self, p: Subject) -> None:
        p.begin(born=-self.age, at=0)
        p.score = self.equation.probability(p)

    @event(fatal=True)
    def onset(self, p: Subject) -> Wait:
        return self.equation.hazard_as_of(p, 0.0) if self.frozen else self.equation.hazard(p)


def test_draws_follow_their_links():
    on_both_engines(Clinic, cases=200, end=0)
    results = simulate(Clinic, cases=40_000, end=0)
    odds = np.array([1, math.exp(xb(70)), math.exp(0.4)])
    assert final(results, "score")[0] == pytest.approx(xb(70) - 0.2 + odds[2] / odds.sum())
    assert_share(final(results, "treated"), special.expit(xb(70)))
    for level in Diet:
        assert_share(final(results, "chosen") == level, odds[level] / odds.sum())
    counts = stats.nbinom(1 / 1.5, 1 / (1 + 1.5 * math.exp(xb(70))))
    for count in range(6):
        assert_share(final(results, "visits") == count, counts.pmf(count))


def test_a_hazard_is_integrated_exactly_across_its_knots():
    """Each life's draw is found from a unit hazard, whose event has the same name."""
    unit = ages(simulate(Illness, cases=200, illness__equation={"constant": math.log(2)}), "exit")
    results = on_both_engines(Illness, cases=200, max_age=120)
    reached = ages(results, "exit")
    assert 30 < (reached < 61).sum() < 170
    for age, spent in zip(reached[reached < 120], unit[reached < 120] - 55, strict=True):
        total, _ = integrate.quad(lambda a: math.exp(xb(a - 1) - 2) / 2, 55, age, points=[61])
        assert total == pytest.approx(spent, rel=1e-7)


@pytest.mark.parametrize("frozen", [False, True])
def test_both_hazards_give_the_probability_over_the_interval(frozen):
    on_both_engines(Illness, cases=50, end=2, illness__frozen=frozen)
    results = simulate(Illness, cases=40_000, end=2, illness__frozen=frozen)
    exact = 1 - math.exp(-math.exp(xb(55) - 2))
    assert final(results, "score")[0] == pytest.approx(exact)
    assert_share(final(results, "alive") == 0, exact)


def test_running_terms_that_cancel():
    class Cohorts(Module):
        equation = Cloglog(
            {"age": Person.age, "year": Person.time}, default={"year": 0.01, "age": -0.01}
        )

        @event(fatal=True)
        def death(self, p: Person) -> Wait:
            return self.equation.hazard(p)

        lives = Table(length=Exposure() / Events(ENTRY))

    assert_near(
        cell(simulate(Cohorts, cases=9000, track=0, start=100), "lives", "length"), 1 / math.e
    )


def test_a_coefficient_can_change_at_a_date():
    change = {"shift": 50, "where": {"term": "insured"}, "from": 1}
    base = ages(simulate(Illness, cases=300, max_age=99), "exit")
    reform = ages(on_both_engines(Illness, cases=300, illness__equation=change), "exit")
    assert reform == pytest.approx(np.minimum(base, 56))


@settings(max_examples=25, derandomize=True, deadline=None)
@given(st.lists(st.floats(-1, 1), min_size=5, max_size=5), st.floats(0, 110))
def test_a_spline_is_the_sum_of_its_pieces(b, x):
    names = ["age", "age_up_to_45", "age_above_45", "age_up_to_60", "age_above_60"]
    equation = read(Linear(TERMS), value=dict(zip(names, b, strict=True)))
    pieces = [x, min(x, 45), max(x - 45, 0), min(x, 60), max(x - 60, 0)]
    assert equation.along("age", [x]) == pytest.approx([np.dot(b, pieces)], abs=1e-9)


@pytest.mark.parametrize(
    "text",
    [
        "term,coefficient\nconstant,-2\ndiet_good,0.5",
        '"term","estimate","std.error","p.value"\n"(Intercept)",-2,0.1,0\n"dietgood",0.5,0.2,0.01',
        "covariate;coef;se(coef)\nIntercept;-2,0;0,1\nDiet: good;0,5;0,2",
    ],
)
def test_tables_as_statistical_packages_write_them(folder, text):
    values = read(Logit(TERMS), file=str(write("b.csv", text))).values
    assert dict(enumerate(values)) == dict.fromkeys(range(len(values)), 0) | {0: -2, 8: 0.5}


def test_equations_side_by_side(folder):
    file = write("b.csv", "term,female,male\nconstant,-2,-3\ninsured,,0.5")
    values = read(Logit(TERMS, by=[Sex]), file=str(file)).values
    assert values[:, [0, -1]].tolist() == [[-2, 0], [-3, 0.5]]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("sex,term,value\nF,constant,1\nM,constant,1\nM,insurd,1", "Did you mean `insured`"),
        ("sex,term,value\nF,constant,1\nF,insured,1", "for sex male, term constant is missing"),
        ("sex,term,value\nF,constant,1\nM,constant,1\nM,intercept,2", "given twice"),
        ("sex,term,value\nF,constant,1\nM,constant,NA\nM,insured,2", "constant has no value"),
    ],
)
def test_bad_tables(folder, text, expected):
    with pytest.raises(InputError, match=expected):
        read(Logit(TERMS, by=[Sex]), file=str(write("b.csv", text)))


@pytest.mark.parametrize(
    ("declare", "expected"),
    [
        (lambda: Logit([Person.age]), "dictionary"),
        (lambda: Logit({"x": 3}), "expected a state"),
        (lambda: Logit({"constant": Person.age}), "two terms"),
        (lambda: Logit(TERMS, by=[AGE]), "one of the terms"),
        (lambda: Cloglog(TERMS, years=0), "above 0"),
        (lambda: Multinomial(TERMS, Diet), "outcomes are Categories"),
        (lambda: Spline(Person.age, []), "knots"),
    ],
)
def test_bad_declarations(declare, expected):
    with pytest.raises(ModelError, match=expected):
        declare()


def test_doubtful_coefficients():
    with pytest.raises(InputError, match="dispersion of `lone.x`"):
        read(NegativeBinomial(TERMS), value={"constant": 1, "dispersion": -1})
    with pytest.warns(EventsimWarning, match="lacks a constant"):
        read(Logit(TERMS), value={"insured": 1})


def test_misuse_is_refused(engine):
    class Frozen(Illness):
        def onset(self, p: Subject) -> Wait:
            return constant(self.equation.probability(p))

    class Unindexed(Clinic):
        def examine(self, p: Subject) -> None:
            p.treated = self.treated.draw(p)

    for module, expected in ((Frozen, "would freeze it"), (Unindexed, "index")):
        with pytest.raises(ModelError, match=expected):
            eventsim.run(modules=[module], cases=1, engine=engine)
