"""The closed forms behind the patterns of policy models."""

import numpy as np
import pandas as pd
import pytest
from cohorts import cohort, row
from scipy import special, stats
from support import ROOT, assert_near, assert_share, cell, final, simulate, write

import eventsim
from eventsim import ENTRY, EXIT, Events, Exposure, InputError, Person, Table, constant, draw, event
from eventsim_models.labour_supply import LabourSupply

CHAIN = ROOT / "docs/examples/markov_chain.py"
MATRIX = np.array([[0.8, 0.1, 0.05, 0.05], [0.2, 0.5, 0.2, 0.1], [0, 0.1, 0.6, 0.3], [0, 0, 0, 1]])


class Leaver(Person):
    cause: int = 0
    visits: int = 0


class OneExit(eventsim.Module):
    """An exit time at the sum of the rates, and then a draw of the cause."""

    @event(fatal=True)
    def leave(self, p: Leaver):
        return constant(0.01 + 0.03)

    @leave.happens
    def choose(self, p: Leaver):
        p.cause = draw.chance(0.03 / 0.04)

    @event
    def visit(self, p: Leaver):
        return constant(2.0) if p.age < 1 else eventsim.never()

    @visit.happens
    def count(self, p: Leaver):
        p.visits += 1

    lives = Table(
        years=Exposure() / Events(ENTRY),
        second=eventsim.Mean(Events(EXIT, value=Leaver.cause, after=True)),
    )


def test_competing_risks_either_way_and_poisson_counts():
    drawn = simulate(OneExit, cases=20_000, track=4000)
    assert_near(cell(drawn, "lives", "years"), 25)
    assert_near(cell(drawn, "lives", "second"), 0.75)
    ages = drawn.trajectories.groupby("case")["age"].max().to_numpy()
    for count in range(4):
        assert_share(final(drawn, "visits")[ages >= 1] == count, stats.poisson.pmf(count, 2))
    structure = {"states": ["alive", "a", "b"], "horizon": 1000, "every": 1000}
    structure["transitions"] = [{"from": "alive", "to": each} for each in "ab"]
    rates = {"alive_to_a.rate": 0.01, "alive_to_b.rate": 0.03}
    rates |= {"multistate.utility": 0.8, "multistate.discount_rate": 0.02}
    rates |= {"multistate.state_cost": 6, "multistate.entry_cost": 7}
    rates["multistate.move_cost"] = {"alive_to_a": 0, "alive_to_b": 100}
    latent = eventsim.run({"model": "multistate", "structure": structure, "parameters": rates})
    assert_near(cell(latent, "economics", "years_lived"), 25)
    assert_near(cell(latent, "occupancy", "share", years=1000.0, state="b"), 0.75)
    assert_near(cell(latent, "economics", "qalys"), 0.8 / 0.06)
    assert_near(cell(latent, "economics", "cost"), 7 + (6 + 100 * 0.03) / 0.06)
    cut_short = eventsim.run(
        {"model": "multistate", "structure": structure, "parameters": rates, "end": 9}
    )
    assert cut_short["years_in_state"]["value"].isna().all()


def test_monte_carlo_error_falls_with_the_root_of_the_cases():
    for cases in (1600, 25_600):
        runs = (eventsim.run(cohort(), cases=cases, seed=seed) for seed in range(8))
        errors = [cell(each, "lives", "years").se for each in runs]
        assert np.mean(errors) * np.sqrt(cases) == pytest.approx(20, rel=4 / np.sqrt(2 * 31 * 8))


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"states": ["a", "a"]}, "has `a` twice"),
        ({"states": ["a", "B b"]}, "small letters"),
        ({"transitions": [{"from": "a", "to": "c"}]}, "`c` cannot be a state"),
        ({"transitions": [{"from": "a", "to": "b", "hazard": "cox"}]}, "Choose from: steps"),
        ({"covariates": {"age": "number"}}, "Call it `age_at_entry`"),
        ({"by": ["bmi"]}, "`bmi` cannot be in `by`"),
        ({"horizon": -1}, "above 0"),
        ({"state": []}, "cannot be a key"),
        ({}, "`a_to_b.rate` has no default"),
    ],
)
def test_mistakes_in_a_structure(change, message):
    structure = {"states": ["a", "b"], "transitions": [{"from": "a", "to": "b"}]} | change
    with pytest.raises(InputError, match=message):
        eventsim.describe({"model": "multistate", "structure": structure})


def test_a_markov_chain_from_a_matrix_or_from_logits():
    exact = np.linalg.inv(np.eye(3) - MATRIX[:3, :3])[0].sum()
    logits = np.log(MATRIX.clip(1e-30) / MATRIX[:, 3:])[..., None] * [1, 0, 0, 0]
    for module, keys in (
        ("MatrixChain", {"matrix_chain.matrix": MATRIX}),
        ("LogitChain", {"logit_chain.equation": logits}),
    ):
        results = eventsim.run(modules=[f"{CHAIN}:{module}"], set=keys, cases=20_000)
        assert_near(cell(results, "lives", "life_expectancy"), exact)
    for matrix, message in (
        (MATRIX * 0.9, "`unimpaired` does not add up to 1"),
        (MATRIX * 2, "must be 1 or less"),
        (MATRIX[[0, 1, 2, 2]], "must be absorbing"),
    ):
        with pytest.raises(InputError, match=message):
            eventsim.describe(modules=[f"{CHAIN}:MatrixChain"], set={"matrix_chain.matrix": matrix})


class InOrder(eventsim.Module):
    @event(priority=1)
    def add(self, p: Leaver):
        return eventsim.at(1)

    @event
    def double(self, p: Leaver):
        return eventsim.at(1)

    @add.happens
    def one_more(self, p: Leaver):
        p.visits += 1

    @double.happens
    def twice(self, p: Leaver):
        p.visits *= 2


def test_a_scenario_can_change_the_order_of_events(engine, folder):
    assert final(simulate(InOrder, end=2, engine=engine), "visits") == 2
    keys = {"end": 2, "priorities.in_order.double": 2}
    eventsim.run(modules=[InOrder], set=keys, cases=1, track=1, engine=engine, out="run")
    assert final(eventsim.run("run", engine=engine), "visits") == 1
    with pytest.raises(InputError, match="Did you mean `in_order.add`"):
        simulate(InOrder, priorities={"in_order.ad": 1})


def test_static_ageing_hits_the_totals_and_touches_nothing_else(folder):
    write(
        "people.csv",
        "age,sex,wage,weight\n30.5,F,1,5\n70.5,F,2,5\n40.5,M,3,5\n80.5,M,4,1\n45.5,F,5,9",
    )
    totals = {(2030, "0-64"): (600, 500), (2030, "65+"): (100, 90), (2040, "0-64"): (650, 520)}
    totals[2040, "65+"] = (300, 250)
    lines = (f"{year},{age},{f},{m}" for (year, age), (f, m) in totals.items())
    write("projection.csv", "\n".join(["year,age,female,male", *lines]))
    people = {"file": "people.csv", "rake": {"by": ["sex", "age"], "file": "projection.csv"}}
    table = {"by": ["sex", {"age": [0, 65]}], "measures": {"people": "entry"}}
    scenario = cohort(
        {"starting_population": people, "end": 0, "cases": 5, "tables": {"aged": table}}
    )
    found = eventsim.grid(scenario, over={"aged_to": [2030, 2040]}, engine="python").tables["aged"]
    for (year, age), pair in totals.items():
        own = found[(found["aged_to"] == year) & (found["age"] == age)]
        np.testing.assert_allclose(own["value"], pair)
    runs = (
        eventsim.run(scenario, set={"aged_to": y}, track=5, engine="python") for y in (2030, 2040)
    )
    first, second = (each.trajectories.query("name != 'weight'") for each in runs)
    pd.testing.assert_frame_equal(first, second)
    with pytest.raises(InputError, match="`aged_to` needs"):
        eventsim.describe(cohort({"aged_to": 2040}))


HOURS = np.arange(0, 51, 10)


def utilities(credit=0):
    """At a wage of 20, worked out afresh from the model's stated numbers."""
    gross = 20 * 52 * HOURS
    tax = 0.25 * (gross - 15_000).clip(0, 40_000)
    in_work = (credit - 0.2 * (gross - 25_000).clip(0)).clip(0) * (HOURS >= 20)
    y, leisure = (gross - tax + (10_000 - gross / 2).clip(0) + in_work) / 1e4, (80 - HOURS) / 10
    return 1.8 * y - 0.04 * y**2 + 4.2 * leisure - 0.33 * leisure**2 - 1.5 * (HOURS > 0)


def shares(scenario, **keys):
    changes = {"wages.median": 20, "wages.spread": 0} | keys
    people = eventsim.run(scenario, set=changes, cases=40_000)["hours_worked"]["value"]
    return people.to_numpy()[:11:2] / people.sum()


def assert_shares(found, exact):
    assert (abs(found - exact) <= 4 * np.sqrt(exact * (1 - exact) / 40_000)).all()


def test_hours_are_chosen_by_a_conditional_logit():
    before, after = special.softmax(utilities()), special.softmax(utilities(3000))
    assert np.abs(before - after).max() > 0.03
    assert_shares(shares("labour_supply"), before)
    assert_shares(shares("labour_supply_credit"), after)
    frozen = shares("labour_supply_credit", **{"labour_supply.responds": False})
    np.testing.assert_array_equal(frozen, shares("labour_supply"))
    held = shares("labour_supply", **{"labour_supply.captivity": {"0-39": 0, "40": 0.5}})
    assert_shares(held, (before + 0.5 * (HOURS == 40)) / 1.5)
    tastes = stats.norm.ppf(np.linspace(0.0005, 0.9995, 1000))[:, None] * (80 - HOURS) / 10
    mixed = special.softmax(utilities() + tastes, axis=1).mean(axis=0)
    assert_shares(shares("labour_supply", **{"labour_supply.taste_spread": 1}), mixed)


def test_observed_hours_are_kept_until_a_reform_moves_them(folder):
    write("people.csv", "age,wage,observed_hours\n40,20,38")
    keys = {"starting_population.file": "people.csv"}
    assert shares("labour_supply", **keys)[4] == 1
    errors = np.random.default_rng(1).gumbel(size=(2_000_000, 6))
    chosen = (utilities(3000) + errors)[(utilities() + errors).argmax(axis=1) == 4].argmax(axis=1)
    assert_shares(
        shares("labour_supply_credit", **keys), np.bincount(chosen, None, 6) / len(chosen)
    )


def test_the_frozen_result_stands_beside_the_response():
    study = eventsim.compare("labour_supply", "labour_supply_credit", cases=5000)
    work, winners = study.tables["work"], study["winners"].query("group == 'all'")
    assert row(work, sex="all", measure="frozen_hours").difference == 0
    assert row(work, sex="all", measure="working").difference > 0
    assert row(winners, outcome="frozen_income", measure="losers").value == 0
    assert eventsim.describe("labour_supply").module(LabourSupply).choices() == len(HOURS)
