"""Model I of Gaudette (2013)."""

import warnings
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from scipy import stats
from support import (
    ROOT,
    SHARED,
    assert_near,
    assert_same_lives,
    cell,
    cli,
    needs_shared,
    states_after,
    write,
)

import eventsim
from eventsim import ConvergenceError, EventsimWarning, InputError
from eventsim_models.care_demand import build
from eventsim_models.care_demand.health import Rounding
from eventsim_models.care_demand.market import search
from eventsim_models.care_demand.outcomes import Outcome, cohort_of, life_expectancy

pytestmark = pytest.mark.slow
POLICIES = {  # Table 1.3: the waiting time and the welfare index.
    "fee_100": (54.7, 96.0),
    "fee_500": (36.7, 94.5),
    "fee_1000": (10.9, 92.0),
    "tax_up_1": (31.2, 94.0),
    "tax_up_2_5": (8.8, 91.7),
    "tax_down_1": (260.2, 112.2),
    "retire_67": (43.6, 94.4),
    "retire_70": (19.9, 93.9),
    "retire_60": (363.9, 121.0),
    "pension_down": (46.9, 96.3),
    "pension_up": (159.4, 104.6),
    "package": (18.0, 92.2),
}


def policy_of(scenario="care_demand", **changes):
    changes = {key.replace("__", "."): value for key, value in changes.items()}
    return eventsim.describe(scenario, set=changes).module("care_policy")


@pytest.fixture(scope="module")
def policy():
    return policy_of()


def test_the_baseline_meets_its_targets_and_the_thesiss_identities(policy):
    found, baseline = policy.figures, policy.baseline
    assert found["users"] == pytest.approx(0.538, abs=0.01)
    assert found["life_expectancy"] == pytest.approx(80.6, abs=0.3)
    assert found["gdp"] == pytest.approx(272e9, rel=0.01)
    assert found["pensions"] == pytest.approx(973_013 * 10_319.5, rel=1e-6)
    assert found["gdp"] == pytest.approx(5_058_802 * baseline.economy.wage * found["mean_hours"])
    assert found["welfare_index"] == 100 and found["elasticity"] < 0
    assert abs(baseline.demand / baseline.supply - 1) < 0.01
    assert Outcome.of_survey(baseline.economy, 0, policy.care_economy.survey).users == 1


@pytest.mark.parametrize(
    ("helps", "rounding", "years", "value"),
    [(True, "NEAREST", 76.3, 3663), (True, "SPLIT", 76.2, 3658), (False, "UP", 81.0, 3949)],
)
def test_the_printed_parameters_give_what_another_program_found(
    policy, helps, rounding, years, value
):
    own = policy.care_economy
    printed = {"wear_shock_mean": 58.5, "wear_shock_sd": 24.1, "care_effect": 1 / 15}
    health = replace(own.economy.health, treats_new_wear=False, care_shock_helps=helps, **printed)
    health = replace(health, rounding=Rounding[rounding])
    economy = replace(own.economy, health=health, wage=33.33, hours_in_year=8760)
    found = Outcome.of_survey(economy, 0.0671201, own.survey)
    assert life_expectancy(cohort_of(found.solution)) == pytest.approx(years, abs=0.1)
    assert found.mean(found.solution.value) == pytest.approx(value, rel=0.005)


@pytest.mark.filterwarnings("ignore:nobody has to queue")
def test_the_twelve_policies_go_the_published_way():
    found = [policy_of(f"care_demand_{name}") for name in POLICIES]
    ours = np.array([(each.indexes["wait"], each.figures["welfare_index"]) for each in found])
    published = np.array(list(POLICIES.values()))
    assert ((ours > 100) == (published > 100)).all() and (ours != 100).all()
    assert stats.spearmanr(ours[:, 1], published[:, 1]).statistic >= 0.8


def test_the_simulation_matches_forward_propagation_and_every_budget_balances():
    results = eventsim.run("care_demand_fee_500", cases=120_000, track=60)

    def exact(measure, table="equilibrium", **where):
        return cell(results, table, measure, **where).value

    for measure in ("users", "gdp", "care_spending"):
        assert_near(cell(results, "market", measure, age_group="all"), exact(measure))
    assert_near(
        cell(results, "market", "users", age_group="40-64"), exact("users", "groups", group="40-64")
    )
    for measure in ("life_expectancy", "past_99", "mean_value"):
        assert_near(cell(results, "lives", measure), exact(measure))
    for measure, age in (("alive", 85), ("health", 70), ("savings", 64), ("hours", 50)):
        assert_near(
            cell(results, "cohort", measure, age=age), exact(measure, "exact_cohort", age=age)
        )
    years = states_after(results, "care_demand.birthday")
    own = eventsim.describe("care_demand").module("care_economy")
    pay = np.where(years["age"] < 65, years["hours"] * own.wage * (1 - own.tax_rate), 10_319.5)
    left = years["savings"] + pay - 500 * years["uses_care"] - years["consumption"]
    np.testing.assert_allclose(1.04 * left, years["next_savings"], atol=1e-8)
    carried = years.groupby("case")["next_savings"].shift().dropna()
    assert (carried == years["savings"][carried.index]).all() and carried.max() > 1e5
    assert (years.query("age >= 65")["hours"] == 0).all()
    in_python = eventsim.run("care_demand_fee_500", cases=60, track=60, engine="python")
    assert_same_lives(results.trajectories, in_python.trajectories)


def test_the_welfare_index_leaves_people_as_well_off():
    """By its definition: scale consumption, keep every choice, and add utility up again."""
    policy = policy_of(care_policy__tax_rise=-0.01)
    now, scale = policy.outcome, policy.figures["welfare_index"] / 100
    economy, solution = now.economy, now.solution
    leisure = solution.chosen(economy.time_left(now.wait)) - now.hours
    consumption = np.maximum(solution.spent - economy.net_wage * leisure, 0)
    utility = 2 * ((scale * consumption) ** 0.33 * leisure**0.67) ** 0.5
    total, people = 0, now.people
    for year in range(170):
        total += 0.96**year * (people * utility).sum()
        older = np.array([solution.step(age, each) for age, each in enumerate(people)])
        people = np.roll(older, 1, axis=0)
        people[-1], people[0] = people[-1] + people[0], 0
    before = policy.baseline.mean(policy.baseline.solution.value)
    assert total / now.total(1) - 50 == pytest.approx(before, rel=1e-8)


def test_other_risks_compete_between_birthdays(folder):
    accidents = """
        from eventsim import *
        class Accidents(Module):
            @event(fatal=True)
            def accident(self, p: Person) -> Wait:
                return constant(0.02)
    """
    results = eventsim.run("care_demand", modules=[write("a.py", accidents)], cases=20_000)
    exact = cell(results, "exact_cohort", "alive", age=68).value
    assert_near(cell(results, "cohort", "alive", age=68), exact * np.exp(-0.02 * 50))


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"care_policy__tax_rise": -0.09}, "under the policy: taxes do not even pay for pensions"),
        ({"care_economy__unit_cost": 5e5}, "in the baseline: demand is over supply even if"),
        ({"care_economy__tolerance": 1e-9}, "demand jumps past supply"),
    ],
)
def test_a_market_that_cannot_clear_is_no_solution(changes, message):
    with pytest.raises(ConvergenceError, match=f"{message}.*The residual is") as error:
        policy_of(**changes)
    assert abs(error.value.residual) > 1e-9


def test_a_budget_that_is_too_large_ends_the_queue():
    with pytest.warns(EventsimWarning, match="nobody has to queue, and .* is unspent"):
        found = policy_of(care_policy__tax_rise=0.05).figures
    assert (found["wait"], found["users"]) == (0, 1) and found["residual"] < -0.1


@pytest.mark.parametrize(("start", "end"), [(0, 0.2), (0.3, 0.2), (0.55, 0.8), (1, 0.8)])
def test_the_queue_goes_to_the_next_stable_wait(policy, start, end):
    def at(wait):
        return replace(policy.baseline, wait=wait)

    found = search(at, lambda each: -np.prod(each.wait - np.array([0.2, 0.5, 0.8])), start)
    assert found.outcome.wait == pytest.approx(end, rel=1e-3)


def test_a_survey_in_other_bands_keeps_its_totals(folder):
    write("people.csv", "age,value\n0-17,9e5\n18-44,2e6\n45-64,2e6\n65+,1e6")
    write("health.csv", 'age,"[0.4,0.7)","[0.7,1)"\n18+,1,3')
    files = {f"care_economy__{name}": {"file": f"{name}.csv"} for name in ("people", "health")}
    with warnings.catch_warnings(action="ignore"):
        survey = policy_of(**files, care_economy__health_levels=24).care_economy.survey
    assert [each.sum() for each in np.split(survey, [27, 47])] == pytest.approx([2e6, 2e6, 1e6])
    assert survey[:, :11].sum() / 5e6 == pytest.approx(0.25 * 0.2875 / 0.3)
    write("people.csv", "age,value\n20-64,4e6\n65-84,1e6")
    with pytest.raises(InputError, match="must count everyone from age 18, with an open last"):
        policy_of(**files)


@pytest.mark.parametrize("change", [{"tax_rise": 0.95}, {"retirement_delay": 40}])
def test_an_impossible_policy(change):
    with pytest.raises(InputError, match="the policy makes the tax rate"):
        eventsim.describe("care_demand", set={f"care_policy.{k}": v for k, v in change.items()})


def test_recalibrating_to_other_targets(folder):
    targets = {"users": 0.6, "gdp": 300e9, "life_expectancy": 82, "wait": 0.05}
    lines = "".join(f"  care_economy.target_{name}: {value}\n" for name, value in targets.items())
    write("mine.yaml", f"extends: care_demand\nparameters:\n{lines}")
    assert "care_economy.wage" in cli("recalibrate", "mine.yaml", "--out", "new/fitted.yaml")
    found = policy_of("new/fitted.yaml").figures
    for (name, value), error in zip(targets.items(), (0.01, 0.01, 0.002, 0.05), strict=True):
        assert found[name] == pytest.approx(value, rel=error)
    assert "left alone" in cli("recalibrate", "mine.yaml", "--out", "mine.yaml", status=2)


@needs_shared
def test_the_tables_are_what_the_build_makes(folder):
    build.build(SHARED / "data/canada", folder)
    for name in ("people.csv", "health.csv", "mortality.csv"):
        committed = pd.read_csv(ROOT / "models/care_demand/data" / name)
        pd.testing.assert_frame_equal(pd.read_csv(name), committed, rtol=1e-3)


def test_a_dated_policy_is_refused_by_name_before_the_run():
    found = eventsim.check("care_demand", set={"care_policy.fee": {"value": 500, "from": 2010}})
    assert found["message"][0] == "`care_policy.fee` cannot change at a date in this model."
