"""`compas`: its targets, its settings, its reforms and the build of its tables."""

import subprocess
import sys

import numpy as np
import pandas as pd
import pytest
from support import *

import eventsim
from eventsim_models.compas import CareCosts, Service

CASES = 100_000
MEANS = ["generalist_visits", "specialist_visits", "hospital_nights", "medication"]
MEANS += ["formal_only", "informal_only", "formal_and_informal", "formal_hours", "informal_hours"]
REQUIRED = {
    "profiles.initial_population": (26, 1.5),
    "profiles.initial_age": (1, 1.5),
    "longevity.quebec_at_30": (2, 1),
    "longevity.quebec_at_65": (2, 1),
    "population.from_30": (3, "4%"),
    **{f"care_use.{name}": (1, "5%") for name in MEANS},
}


def wide(results, table):
    frame = results[table]
    return frame.pivot(index=list(frame.columns[:-3]), columns="measure", values="value")


def prevalence(results):
    return wide(results, "prevalence")["prevalence"].xs("all", level="age_group").unstack()


def people(results):
    return wide(results, "population")["population"].xs(("all",) * 3, level=[1, 2, 3])


@pytest.fixture(scope="module")
def base():
    return eventsim.run("compas", cases=CASES)


@pytest.mark.slow
@pytest.mark.parametrize("name", ["compas", "compas_stepped"])
def test_a_run_meets_its_targets(name):
    found = eventsim.validate(eventsim.run(name, cases=500_000))
    for target, (count, tolerance) in REQUIRED.items():
        cells = found.cells[found.cells["target"] == target]
        relative = isinstance(tolerance, str)
        allowed = cells["expected"] * float(tolerance[:-1]) / 100 if relative else tolerance
        # In steps, up to two cohorts are yet to enter.
        allowed += 250_000 * (name != "compas" and target == "population.from_30")
        assert len(cells) == count
        assert (cells["error"].abs() < allowed + 2 * cells["se"]).all(), target
    summary = found.summary.set_index("target")
    assert summary.loc["profiles.diseases_by_age", "cells"] == 49
    assert abs(summary.loc["mortality.death_rates", "mean_error"]) < 0.005


@needs_shared
def test_counted_deaths_meet_the_life_table_of_2016(base):
    official = pd.read_csv(SHARED / "data/canada/life_table_qx_1996_2020.csv").query("year == 2016")
    for sex, table in official.query("age >= 30").groupby("sex"):
        years = np.cumprod(1 - table["qx"]).sum() + 0.5
        assert_near(cell(base, "life_expectancy", "at_30", year=2016, region="all", sex=sex), years)


def test_the_table_with_a_fixed_name(base):
    table = base["prevalence"]
    assert list(table.columns) == ["year", "age_group", "condition", "measure", "value", "se"]
    found = cell(base, "prevalence", "prevalence", year=2010, age_group="all", condition="diabetes")
    assert_near(found, 0.086)


def test_every_parameter_has_a_source_and_a_label():
    for name in ("compas_screening", "chronic_conditions"):
        parameters = eventsim.describe(name).parameters
        assert set(parameters["basis"]) == {"observed", "calibrated", "assumed"}
        assert (parameters[["source", "doc"]] != "").all(axis=None)


@pytest.mark.parametrize("mode", ["continuous", "stepped"])
def test_the_engines_agree(mode):
    keys = {
        "extends": "compas_screening",
        "cases": 60,
        "track": 60,
        "parameters": {"timing.mode": mode},
    }
    compiled, python = (eventsim.run(keys, engine=each) for each in ("compiled", "python"))
    assert_same_lives(compiled.trajectories, python.trajectories)
    for table in compiled:
        pd.testing.assert_frame_equal(compiled[table], python[table], rtol=1e-7, atol=1e-3)


@pytest.mark.parametrize("name", ["compas", "compas_stepped"])
def test_what_is_permanent_and_when_states_change(name):
    results = eventsim.run(name, cases=3000, track=3000)
    changes = {
        state: rows(results, state)
        .assign(step=lambda f: f.groupby("case")["value"].diff())
        .dropna(subset="step")
        for state in (
            "diabetes",
            "hypertension",
            "lung_disease",
            "dementia",
            "cancer",
            "stroke",
            "heart_disease",
            "smoking",
            "obesity",
            "disability",
            "care",
        )
    }
    for state, each in changes.items():
        remits = state not in ("diabetes", "hypertension", "lung_disease", "dementia")
        assert set(np.sign(each["step"])) == ({1, -1} if remits else {1})
        assert set(each["time"] % 2 == 0) == {name == "compas_stepped"}
    assert (changes["care"].eval("value - step") != 2).all()
    assert (changes["smoking"]["value"] != 0).all()
    entering = rows(results, "entry").query("time > 2010")["age"]
    assert (entering.min(), entering.max()) == pytest.approx(
        (30, 30 + 2 * (name != "compas")), abs=0.02
    )


def test_migration_adds_the_migrants_who_are_30_or_over(base):
    without = eventsim.run("compas", cases=CASES, set={"migration.net": 0})
    ages = eventsim.describe("compas").values("migration.age_share")["value"].sum()
    # Six and a half years of it, less the few who have died.
    added = (people(base) - people(without)).loc[2015:2016].mean()
    assert added == pytest.approx(6 * 195_000 * ages, rel=0.12)
    natives = [
        cell(each, "lives", "years_lived", entrant="false").value for each in (base, without)
    ]
    assert natives[0] == pytest.approx(natives[1], rel=0.02)


def test_fewer_entrants_change_weights_and_not_lives():
    change = {"cohorts.entrants": {"scale": 0.5, "from": 2030}}
    runs = [eventsim.run("compas", cases=2000, track=300, set=each) for each in ({}, change)]
    assert list(ages(runs[0], "mortality.death")) == list(ages(runs[1], "mortality.death"))
    young = [
        cell(r, "population", "population", year=2045, region="all", sex="all", age_group="30-39")
        for r in runs
    ]
    assert young[1].value / young[0].value == pytest.approx(0.5, abs=0.04)


def test_a_starting_population_of_ones_own(folder, base):
    write(
        "people.csv", "sex,age,smoking,diabetes,weight\nF,45,current,yes,1000\nM,72,never,no,3000"
    )
    keys = {"extends": "compas", "cases": 20_000, "starting_population": {"file": "people.csv"}}
    results = eventsim.run(keys)
    first = wide(results, "initial_population")["percent"].loc["all"]
    assert list(first[["woman", "current_smoker", "diabetes"]]) == pytest.approx([25] * 3)
    assert 30 < first["hypertension"] < 60
    entered = [
        cell(r, "population", "population", year=2030, region="all", sex="all", age_group="30-39")
        for r in (results, base)
    ]
    assert_near(entered[0], entered[1].value)
    write("people.csv", "sex,age,weight\nF,45,1000\nM,12,3000")
    with pytest.raises(eventsim.EventsimError, match="rows: {age: 30\\+}"):
        eventsim.run(keys)
    keys["starting_population"]["rows"] = {"age": "30+"}
    closed = eventsim.run(keys, set={"entrants": False})
    assert people(closed)[2010] == pytest.approx(1000, rel=0.01)


def test_a_closed_population_and_a_part_of_the_country(base):
    closed = eventsim.run("compas", cases=5000, set={"entrants": False})
    assert people(closed)[2010] == pytest.approx(people(base)[2010], rel=0.02)
    fifth = {name: {"scale": 0.2} for name in ("population.people", "cohorts.entrants")}
    part = eventsim.run("compas", cases=CASES, set=fifth)
    assert people(part).to_numpy() == pytest.approx(people(base).to_numpy() / 5)
    with pytest.raises(eventsim.EventsimError, match="another year than 2010"):
        eventsim.run("compas", cases=10, set={"start": 2020})


def test_a_trend_that_stops_keeps_what_it_has_reached():
    def shares(changes):
        return eventsim.describe("compas", set=changes).module("cohorts").education.values

    usual, stopped = shares({}), shares({"cohorts.education_growth": {"scale": 0, "from": 2030}})
    assert stopped[:, :, 20:] == pytest.approx(usual[:, :, [20] * 21])
    assert (usual[:, :, -1, -1] > usual[:, :, 20, -1]).all()


@pytest.mark.slow
def test_cohorts_to_extinction(base):
    results = eventsim.run("compas_extinction", cases=CASES)
    left = wide(results, "cohort_life_expectancy").xs("all", level="sex")
    assert left["at_30"].isna().sum() == 6 and left["at_65"].notna().all()
    assert cell(results, "life_expectancy", "at_30", year=2015, region="all", sex="all").value < 54
    assert 56 < left.loc["1985-1989", "at_30"] < left.loc["2015-2019", "at_30"] + 0.5 < 62
    assert people(results).to_numpy() == pytest.approx(people(base).to_numpy())
    cut_short = eventsim.run("compas_extinction", cases=5000, set={"end": 2051})
    assert cut_short["cohort_life_expectancy"].query("cohort > '1950'")["value"].isna().all()


@pytest.mark.parametrize(
    ("name", "fewer"),
    [
        ("compas_less_smoking", ["current_smoker", "lung_disease"]),
        ("compas_less_obesity", ["obesity_class_i", "obesity_class_ii_iii", "diabetes"]),
        ("compas_screening", ["cancer"]),
    ],
)
def test_a_reform_acts_from_2020(base, name, fewer):
    reform = eventsim.run(name, cases=CASES)
    change = prevalence(reform) - prevalence(base)
    assert change.loc[:2019].abs().max(axis=None) < 1e-12
    assert (change.loc[2035:, fewer].mean() < 0).all()
    if name != "compas_less_obesity":
        assert people(reform)[2050] > people(base)[2050]


def test_costs_follow_the_printed_quartics():
    costs = eventsim.describe("compas").module(CareCosts)
    ten_nights = 1116.837 * 10 - 11.54489 * 100 + 0.04656 * 1000 - 0.00006 * 10_000
    assert costs.curve[Service.HOSPITAL, eventsim.Sex.MALE, 10] == pytest.approx(ten_nights)
    curves = costs.curve.values
    assert (np.diff(curves) >= 0).all()
    # The quartic for men's nights turns down at 89, and up again from 120.
    assert np.ptp(curves[Service.HOSPITAL, eventsim.Sex.MALE, 89:]) == 0


def test_spending_is_use_times_prices(base):
    spent = wide(base, "care_costs").loc[(slice(2020, 2040), "all", "all")].mean()
    counts = wide(base, "conditions").loc[(slice(2020, 2040), "all"), :].mean()
    assert spent["facilities"] == pytest.approx(42_784 * counts["facility"], rel=0.02)
    assert spent["total"] == pytest.approx(spent.drop(["total", "per_head"]).sum())
    assert spent["per_head"] == pytest.approx(spent["total"] / counts["people"], rel=0.01)
    yearly = wide(eventsim.run("compas", cases=CASES, set={"care_use.interval": 1}), "care_costs")
    assert yearly.loc[(slice(2020, 2040), "all", "all"), "total"].mean() == pytest.approx(
        spent["total"], rel=0.015
    )


@needs_shared
@pytest.mark.slow
def test_the_build_gives_the_committed_tables(folder):
    sources = [SHARED / "published" / "compas_2019", SHARED / "data" / "canada"]
    build = [sys.executable, "-m", "eventsim_models.compas.build", "tables"]
    subprocess.run([*build, *sources, "--out", folder], check=True)
    assert_same_tables(folder, ROOT / "models" / "compas" / "data", rtol=0.011)
