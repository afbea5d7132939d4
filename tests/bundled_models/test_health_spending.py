"""Model III of Gaudette (2013)."""

from dataclasses import replace

import numpy as np
import pytest
from support import assert_near, assert_same_lives, cell, slow, states_after, write

import eventsim
from eventsim import ConvergenceError, EventsimWarning, InputError
from eventsim_models.health_spending.calibration import reached
from eventsim_models.health_spending.cohorts import per_head
from eventsim_models.recalibrating import recalibrated

# On coarse grids the lottery takes a few people to the top.
pytestmark = pytest.mark.filterwarnings("ignore:.*choices are held at")


def keys(**changes):
    """On grids that are quick to solve."""
    coarse = {"health_points": 13, "wealth_points": 11, "spending_points": 15}
    return {f"health_spending.{name}": value for name, value in (coarse | changes).items()}


def module(scenario="health_spending", **changes):
    return eventsim.describe(scenario, set=keys(**changes)).module("health_spending")


def on_grids(own, health, wealth, spending):
    sizes = {"health_points": health, "wealth_points": wealth, "spending_points": spending}
    return reached(replace(own.problem, **sizes), own.trends, own.start)


@pytest.mark.parametrize("points", [(41, 41, 41), slow((57, 57, 81))])
def test_the_targets_are_met_and_hold_on_finer_grids(points):
    own = module(health_points=41)
    assert own.longevity_in_1985["without_care"] == pytest.approx(69.7, abs=0.3)
    found = on_grids(own, *points)
    assert found.life_expectancy == pytest.approx(74.7, abs=0.1)
    assert (found.first_spending, found.later_spending) == pytest.approx((3630, 6500), 0.02)


def test_life_without_care_matches_a_direct_sum():
    """The chronic flag is all that is random, so follow each age of onset."""
    paths, years = [(0.908, 0.95 * 191.5, 0), (0.092, 0.95 * 191.5, 1)], 25
    for j in range(1, 18):
        after = []
        for share, before, ill in paths:
            health = max(0.995 * np.exp(-0.023 * j) * before - 7.62 * ill, 0)
            alive = share * (1 - np.exp(-0.16 * health**0.64))
            falling = max(np.exp(-0.235 * health**0.525), ill)
            after += [(alive * falling, health, 1)] + [(alive * (1 - falling), health, 0)] * (
                not ill
            )
        paths, years = after, years + 5 * sum(each[0] for each in after)
    found = module(health_points=161, wealth_points=5, spending_points=3, most_spending=1e7)
    assert found.longevity_in_1985["without_care"] == pytest.approx(years, abs=0.01)


def test_the_printed_parameters_buy_long_lives_for_next_to_nothing():
    own = module("health_spending_as_printed", health_points=41, spending_points=21)
    assert own.longevity_in_1985["with_care"] == pytest.approx(78.4, abs=0.1)
    assert per_head(own.totals, "spending")[0] < 40


def test_the_simulation_matches_forward_propagation_and_every_budget_balances(folder):
    counts = write("people.csv", "year,age,value\n2010,25-64,1.6e8\n2010,65+,4e7")
    changes = keys(deductible=500, population={"file": str(counts)})
    results = eventsim.run("health_spending_slow_income", cases=200_000, track=100, set=changes)
    assert cell(results, "forecast", "people", year=2010).value == pytest.approx(2e8, rel=1e-3)
    for year in (1985, 2010, 2050):
        period = f"{year}-{year + 4}"
        for measure in ("people", "spending", "chronic", "health", "wealth"):
            exact = cell(results, "forecast", measure, year=year).value
            assert_near(cell(results, "periods", measure, period=period, age_group="all"), exact)
        exact = cell(results, "forecast", "life_expectancy", year=year).value
        assert_near(cell(results, "longevity", "life_expectancy", cohort=period), exact)
    each = states_after(results, "insured_lives.review")
    paid = np.minimum(each["spending"], 500 + 0.2 * (each["spending"] - 500))
    left = each["wealth"] + each["income"] - paid - each["consumption"]
    np.testing.assert_allclose(1.04**5 * left, each["next_wealth"], atol=1e-7)
    assert each["next_wealth"].max() > 1e5
    python = eventsim.run(
        "health_spending_slow_income", cases=100, track=100, set=changes, engine="python"
    )
    assert_same_lives(results.trajectories, python.trajectories)


def test_a_change_of_trend_is_a_surprise():
    grids = {"health_points": 21, "wealth_points": 15, "spending_points": 21}
    names = ("", "_slow_income", "_steady_wear", "_risk_averse")
    base, poorer, fitter, averse = (module(f"health_spending{name}", **grids) for name in names)
    usual, *others = (per_head(e.totals, "spending") for e in (base, poorer, fitter, averse))
    assert all((each[:5] == usual[:5]).all() for each in others)
    assert others[0][5] < usual[4] and others[2][5] > 1.3 * usual[5]
    assert fitter.cohorts[-1].life_expectancy > base.cohorts[-1].life_expectancy


def test_a_lone_trend_makes_all_of_the_rise_that_trends_make():
    changes = keys(kept_growth=0, curative_growth=0)
    own = eventsim.describe("health_spending_decomposition", set=changes)
    rises = own.module("spending_decomposition").rises
    assert (rises["depreciation"], rises["technology"]) == (0, 0)
    assert rises["income"] + rises["no_trend"] == pytest.approx(rises["all"])
    assert rises["income"] > 10_000


@pytest.mark.slow
def test_recalibrating_to_other_targets():
    changes = keys(health_points=21, wealth_points=21, spending_points=41)
    changes |= {"health_spending.target_life_expectancy": 76}
    changes |= {"health_spending.target_later_spending": 7500}
    fitted = changes | recalibrated("health_spending", changes)
    own = eventsim.describe("health_spending", set=fitted).module("health_spending")
    assert own.longevity_in_1985["with_care"] == pytest.approx(76, abs=0.05)
    assert per_head(own.totals, "spending")[[0, 4]] == pytest.approx([3630, 7500], rel=0.01)


@pytest.mark.slow
def test_a_target_out_of_reach_is_an_error_with_its_residual():
    with pytest.raises(ConvergenceError, match="misses its target .* residual"):
        recalibrated("health_spending", keys(target_life_expectancy=60))


def test_settings_that_cannot_work():
    with pytest.warns(EventsimWarning, match="held at `health_spending.most_spending`"):
        module(most_spending=1000)
    with pytest.raises(InputError, match="cannot be exactly 1"):
        module(risk_aversion={"value": 1, "from": 2010})
    with pytest.raises(InputError, match="for models whose people choose"):
        recalibrated("cohort")


def test_a_population_that_cannot_be_meant(folder):
    def load(year, people):
        counts = write("people.csv", f"year,age,value\n{year},25-64,{people}\n{year},65+,{people}")
        eventsim.describe("health_spending", set=keys(population={"file": str(counts)}))

    with pytest.raises(eventsim.InputError, match="no year such as 2020"):
        load(2023, 1e8)
    with pytest.warns(eventsim.EventsimWarning, match="not thousands"):
        load(2020, 1e5)
