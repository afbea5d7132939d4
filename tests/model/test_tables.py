"""Tables against closed forms."""

import math

import numpy as np
import pandas as pd
import pytest
from scipy import stats
from support import ages, assert_near, cell, on_both_engines, simulate

from eventsim import *

CASES = 50_000


class Earner(Person):
    income: float = 0.0
    tax: float = 0.0
    spell = Spell(lambda p: p.income)


class Economy(Module):
    interest = Number(0.03)
    weight = Number(1)
    utility = Number(0.8)

    @starts
    def enter(self, p: Earner):
        p.begin(born=1990.25, at=2000.25)
        p.weight = self.weight
        p.sex = Sex(draw.chance(0.5))
        p.income = draw.lognormal(10, 0.8)

    @event(fatal=True)
    def death(self, p: Earner) -> Wait:
        return constant(0.1)

    @event
    def assessment(self, p: Earner) -> Wait:
        return year_ends()

    @assessment.happens
    def assess(self, p: Earner):
        p.tax += 1

    def quality(self, p: Earner) -> float:
        return self.utility

    worth = Table(
        qalys=Exposure(quality, discount=interest) / Events(ENTRY),
        at_birth=Exposure(discount=Discount(interest, to="birth")) / Events(ENTRY),
        insurance=Events(death, discount=Discount(0.05, to=2010)) / Events(ENTRY),
        annuity=Headcount(yearly=0.25, discount=0.05) / Events(ENTRY),
        people=Events(ENTRY),
    )
    taxes = Table(
        Year(2000, 2001),
        before=Mean(Events(assessment, value=Earner.tax)),
        after=Mean(Events(assessment, value=Earner.tax, after=True)),
        july=Headcount(yearly=0.5),
        census=Headcount(date=2001.25),
    )
    incomes = Table(
        By(Person.sex, margin=True),
        mean=Mean(Events(ENTRY, value=Earner.income)),
        p10=Quantile(Events(ENTRY, value=Earner.income), 0.1),
        p99=Quantile(Events(ENTRY, value=Earner.income), 0.99),
        gini=Gini(Events(ENTRY, value=Earner.income)),
        loss=Quantile(Events(ENTRY, value=lambda p: 30_000 - p.income), 0.1, Bins(negative=True)),
    )
    bands = Table(By(Earner.income, [10_000, 50_000.5]), people=Events(ENTRY))
    durations = Table(By(Earner.spell, [0, 1, 5]), years=Exposure(), reached=Entries())
    adults = Table(Age([15, 20, 22.5], bounded=True), years=Exposure())
    empty = Table(where=lambda p: p.income < 0, years=Exposure(), rate=Events(death) / Exposure())

    @derived_table
    def gap(self, tables):
        means = tables["incomes"]["mean"]
        return pd.DataFrame(
            {"twice": [2 * means["male"]], "gap": [means["male"] - means["female"]]}
        )


@pytest.fixture(scope="module")
def results():
    return simulate(Economy, cases=CASES, track=0)


def test_the_engines_agree():
    assert len(on_both_engines(Economy, cases=40, economy__weight=1.3)) == 8


@pytest.mark.parametrize(
    ("measure", "exact"),
    [
        ("qalys", 0.8 / 0.13),
        ("at_birth", math.exp(-0.3) / 0.13),
        ("insurance", math.exp(0.05 * 9.75) * 0.1 / 0.15),
        ("annuity", 1 / -math.expm1(-0.15)),
    ],
)
def test_discounting(results, measure, exact):
    assert_near(cell(results, "worth", measure), exact)


def test_values_before_and_after_an_event(results):
    found = [
        cell(results, "taxes", m, year=y).value for y in (2000, 2001) for m in ("before", "after")
    ]
    assert found == [0, 1, 1, 2]


def test_counts_at_dates(results):
    assert_near(cell(results, "taxes", "july", year=2001), CASES * math.exp(-0.125))
    assert_near(cell(results, "taxes", "census", year=2001), CASES * math.exp(-0.1))
    assert cell(results, "taxes", "census", year=2000).value == 0


def test_distributions(results):
    income = stats.lognorm(0.8, scale=math.exp(10))
    exact = {"mean": income.mean(), "p10": income.ppf(0.1), "p99": income.ppf(0.99)}
    exact |= {"gini": math.erf(0.4), "loss": 30_000 - income.ppf(0.9)}
    for measure, answer in exact.items():
        assert_near(cell(results, "incomes", measure, sex="all"), answer)


def test_durations_are_split_exactly(results):
    assert_near(
        cell(results, "durations", "years", spell="1-4"),
        CASES * 10 * (math.exp(-0.1) - math.exp(-0.5)),
    )
    assert_near(cell(results, "durations", "reached", spell="5+"), CASES * math.exp(-0.5))


def test_labels_and_layout(results):
    assert list(results["bands"]["income"]) == ["<10000", "[10000,50000.5)", "50000.5+"]
    assert list(results["durations"]["spell"].unique()) == ["0", "1-4", "5+"]
    assert list(results["adults"]["age"]) == ["[15,20)", "[20,22.5)"]
    assert list(results["incomes"]["sex"].unique()) == ["female", "male", "all"]
    assert list(results["taxes"].columns) == ["year", "measure", "value", "se"]
    assert results["taxes"]["year"].dtype == np.int64


def test_an_undefined_value_is_missing(results):
    assert cell(results, "empty", "years")[-2:] == (0, 0)
    assert np.isnan(cell(results, "empty", "rate")[-2:]).all()


def test_a_derived_table_has_standard_errors(results):
    male, female = (cell(results, "incomes", "mean", sex=sex) for sex in ("male", "female"))
    assert cell(results, "gap", "twice").se == pytest.approx(2 * male.se)
    assert cell(results, "gap", "gap").value == male.value - female.value
    assert cell(results, "gap", "gap").se == pytest.approx(math.hypot(male.se, female.se), rel=0.4)


def test_the_standard_error_is_that_of_the_replicates():
    results = simulate(Economy, cases=320)
    years = np.minimum(ages(results, "exit") - 10, 1).reshape(10, 32).sum(axis=0)
    found = cell(results, "durations", "years", spell=0)
    assert (found.value, found.se) == pytest.approx(
        (years.sum(), years.std(ddof=1) * math.sqrt(32))
    )


def test_large_weights_add_up_exactly(engine):
    results = simulate(Economy, cases=100, track=0, engine=engine, economy__weight=25_000_001)
    assert cell(results, "worth", "people")[-2:] == (2_500_000_100, 0)


def test_scaling_to_a_population(results):
    scaled = simulate(Economy, cases=CASES, track=0, population=4e7, economy__weight=0.7)
    assert cell(scaled, "worth", "people").value == pytest.approx(4e7)
    for table, factor in (("durations", 4e7 / CASES), ("incomes", 1)):
        np.testing.assert_allclose(
            scaled[table][["value", "se"]],
            results[table][["value", "se"]] * factor,
            rtol=1e-6,
            atol=1e-3,
        )


def test_one_case_has_no_standard_error():
    assert simulate(Economy)["worth"]["se"].isna().all()


class Banker(Person):
    takings = Total(lambda p: 10.0 if p.age < 2.5 else 20.0)
    banked: float = 0.0


class Till(Module):
    @event
    def cashing_up(self, p: Banker) -> Wait:
        return birthdays(p)

    @cashing_up.happens
    def bank(self, p: Banker) -> None:
        p.banked, p.takings = p.takings, 0.0

    days = Table(
        Age([2, 4, math.inf], bounded=True),
        banked=Events(cashing_up, value=Banker.banked, after=True),
    )


def test_a_total_can_start_again_and_a_bounded_table_can_have_an_open_top():
    table = on_both_engines(Till, end=5.5)["days"]
    assert table.set_index("age")["value"].to_dict() == pytest.approx({"2-3": 25, "4+": 40})
