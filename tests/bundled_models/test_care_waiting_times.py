"""Model II of Gaudette (2013)."""

import numpy as np
import pandas as pd
import pytest
from support import ROOT, SHARED, assert_near, assert_same_lives, cell, needs_shared, rows, write

import eventsim
from eventsim import EventsimWarning, InputError
from eventsim_models.care_demand import CareEconomy
from eventsim_models.care_waiting_times import Quebec, build
from eventsim_models.care_waiting_times.population import smoothed

pytestmark = pytest.mark.slow
RULES = ["steady_growth", "constant_wait", "constant_share", "rationed_technology"]


def projection(rule, **changes):
    changes = {key.replace("__", "."): value for key, value in changes.items()}
    own = eventsim.describe("care_waiting_times", set={"care_budget.rule": rule, **changes})
    figures = own.module("care_budget").figures
    return pd.DataFrame(figures, 2005 + np.arange(len(figures["gdp"])))


def adults(**changes):
    changes = {f"quebec.{key}": value for key, value in changes.items()}
    return eventsim.describe(modules=[CareEconomy, Quebec], set=changes).module(Quebec).adults


def test_a_constant_wait_costs_what_was_published():
    found = projection("constant_wait")
    assert found["care_share"][2050] == pytest.approx(0.157, abs=0.02)
    assert (found["wait_index"] == 100).all() and found["residual"].abs().max() < 0.01
    assert found["budget"][2025] - found["budget"][2005] > 17e9
    assert found["debt"][2025] == pytest.approx(137e9, rel=0.1)
    assert found["gdp"][2025] == pytest.approx(326e9, rel=0.02)
    pensions = found["retired"] * 10_319.5
    np.testing.assert_allclose(found["tax_rate"] * found["gdp"], found["budget"] + pensions)


@pytest.mark.parametrize("future", ["reference", "weak", "strong"])
def test_the_four_rules_order_as_published(future):
    steady, wait, share, rationed = (projection(each, quebec__future=future) for each in RULES)
    waits = [each["wait"][2030] for each in (rationed, wait, steady, share)]
    assert waits == sorted(waits)
    assert wait["budget"][2025] > steady["budget"][2025] > share["budget"][2025]
    assert share["users"][2025] < 0.35 and share["wait_index"].max() > 1200
    assert (rationed.loc[2040:, ["wait", "users"]] == [0, 1]).all(axis=None)
    assert wait["care_effect"][2050] / rationed["care_effect"][2050] == pytest.approx(1.018**45)


def test_each_rule_sets_its_budget():
    steady, wait, share, rationed = (projection(each, quebec__last_year=2008) for each in RULES)
    np.testing.assert_allclose(steady["budget"].pct_change()[1:], 0.0304)
    for each in (share, rationed):
        np.testing.assert_allclose(each["budget_share"], each["budget_share"][2005])
    assert rationed["wait"][2008] < wait["wait"][2008] < steady["wait"][2008] < share["wait"][2008]
    assert all(each["clears"].all() for each in (steady, wait, share, rationed))


@pytest.mark.parametrize("ageing", ["reweighting", "dynamic"])
def test_the_simulation_matches_the_projection(ageing):
    keys = {"care_budget.ageing": ageing, "care_budget.rule": "constant_wait"}
    keys |= {"quebec.last_year": 2020, "care_budget.fee": {"value": 300, "from": 2010}}
    keys |= {"care_budget.retirement_delay": {"value": 2, "from": 2015}}
    results = eventsim.run("care_waiting_times", cases=60_000, track=20, set=keys)
    exact = results["projection"].pivot(index="year", columns="measure", values="value")
    for year in (2005, 2012, 2020):
        for measure in ("people", "users", "health", "care_spending"):
            wanted = exact.loc[year, measure.replace("people", "adults")]
            assert_near(cell(results, "market", measure, year=year, age_group="all"), wanted)
    assert cell(results, "market", "people", year=2021, age_group="all").value == 0
    assert exact.loc[2015, "retired"] < exact.loc[2014, "retired"]
    assert (exact.loc[2020, "health"] > 0.85) == (ageing == "dynamic")
    in_python = eventsim.run("care_waiting_times", cases=20, track=20, set=keys, engine="python")
    assert_same_lives(results.trajectories, in_python.trajectories)


@pytest.mark.parametrize(("ageing", "flags"), [("reweighting", [1, 0, 1]), ("dynamic", [1, 0, 0])])
def test_a_year_that_cannot_clear_is_flagged_and_left_empty(ageing, flags):
    keys = {"care_budget.pension_rise": {"value": 40, "from": 2006, "until": 2007}}
    keys |= {"quebec.last_year": 2007}
    with pytest.warns(EventsimWarning, match="does not clear in .* from 2006 .* largest residual"):
        results = eventsim.run(
            "care_waiting_times", cases=500, track=5, set=keys | {"care_budget.ageing": ageing}
        )
    assert results["projection"].query("measure == 'clears'")["value"].tolist() == flags
    assert np.isnan(cell(results, "projection", "wait", year=2006).value)
    assert cell(results, "projection", "residual", year=2006).value > 0.01
    assert np.isnan(cell(results, "market", "users", year=2006, age_group="all").value)
    assert "largest residual" in results.info["warnings"][0]
    assert rows(results, "unsolved")["value"].any()


def test_smoothing_follows_the_thesiss_three_cases():
    wanted = np.array([[0.0] * 5, [70, 120, 99, 50, 199]])
    found = smoothed(np.full(5, 100.0), wanted, np.full(5, 0.02))
    assert found[1].tolist() == pytest.approx([70, 110, 99, 97, 199])


def test_the_bundled_future_has_the_published_seniors():
    people = adults()[2030 - 2005]
    assert people[47:].sum() == pytest.approx(2.3e6, rel=0.03)
    assert people[:47].sum() / people[47:].sum() == pytest.approx(2.2, abs=0.05)


def test_a_population_in_groups_from_a_later_year(folder):
    groups = {"0-14": 1.4e6, "15-24": 1e6, "25-64": 4.4e6, "65-84": 1.6e6, "85+": 2e5}
    lines = [f"{year},{age},{n}" for year in range(2021, 2031) for age, n in groups.items()]
    given = {"file": str(write("people.csv", "\n".join(["year,age,population", *lines])))}
    found = adults(population=given, smoothing=False, last_year=2030)
    assert (found[:16] == adults(smoothing=False)[:16]).all()
    sums = [each.sum() for each in np.split(found[-1], [7, 47, 67])]
    assert sums == pytest.approx([7e5, 4.4e6, 1.6e6, 2e5], rel=1e-3)
    with pytest.raises(InputError, match="nobody of age 18 in 2031"):
        adults(population=given)
    for scale in (0.001, 0.5, 1000):
        with pytest.warns(EventsimWarning, match="times as many adults"):
            adults(population=given | {"scale": scale}, smoothing=False, last_year=2030)


def test_a_parameter_that_the_rule_passes_over_gets_a_warning():
    keys = {"quebec.last_year": 2005, "care_budget.rule": "rationed_technology"}
    with pytest.warns(EventsimWarning, match="`care_budget.cost_growth` has no part in the rule"):
        eventsim.describe("care_waiting_times", set=keys | {"care_budget.cost_growth": 0.1})


@needs_shared
def test_the_futures_are_what_the_build_makes(folder):
    build.build(SHARED / "data/canada", folder)
    committed = pd.read_csv(ROOT / "models/care_waiting_times/data/futures.csv")
    pd.testing.assert_frame_equal(pd.read_csv("futures.csv"), committed, rtol=1e-3)
