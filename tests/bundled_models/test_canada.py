"""`canada`: its targets, its settings, and the build of its tables."""

import itertools
import math
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest
import yaml
from support import *

import eventsim
from eventsim import EventsimWarning
from eventsim_models.canada import MODEL
from eventsim_models.common.life_tables import life_expectancies

DATA = ROOT / "models" / "canada" / "data"
SOURCES = SHARED / "data" / "canada"
LIVES = "canada_without_money"
REQUIRED = {
    "births.total_population": "1%",
    "births.age_groups": "3%",
    "births.large_provinces": "4%",
    "births.projected_population": "3%",
    "longevity.life_expectancy_at_birth": "0.3",
    "longevity.life_expectancy_at_65": "0.3",
    "longevity.education_gap": "0.2",
    "vital_statistics.total_fertility": "0.05",
    "vital_statistics.childless": "0.02",
    "vital_statistics.family_size_in_the_1880s": "0.2",
    "schooling.secondary_at_30_34": "0.03",
    "post_secondary.post_secondary_at_30_34": "0.03",
    "post_secondary.degrees_of_1926": "0.005",
    "post_secondary.degrees_of_1976": "0.01",
    "unions.common_law": "0.005",
    "separations.divorces": "0.02",
    "disability.in_2006": "0.01",
    "disability.institutions": "10%",
    "utility.mean_shortfall": "0.003",
}


def series(results, table, measure, by="year", **where):
    frame = results[table].query("measure == @measure")
    for column, wanted in where.items():
        frame = frame[frame[column] == wanted]
    return frame.set_index(by)[["value", "se"]]


def residents(results):
    return series(results, "population", "population", sex="all", age_group="all")["value"]


@pytest.mark.slow
def test_a_run_meets_its_targets():
    found = eventsim.validate(eventsim.run(LIVES, cases=250_000))
    summary = found.summary.set_index("target")
    assert summary.loc["jobs.employment", "mean_absolute_error"] < 0.02
    assert summary.loc[list(REQUIRED), "tolerance"].to_dict() == REQUIRED
    assert (summary["role"] == "held_out").sum() >= 3
    assert summary.loc[list(REQUIRED), "undefined"].sum() == 0
    for name, stated in REQUIRED.items():
        cells = found.cells[found.cells["target"] == name]
        allowed = float(stated.strip("%")) * (cells["expected"] / 100 if "%" in stated else 1)
        # There are 1,600 cells, so some are more than two standard errors out by chance.
        assert (cells["error"].abs() < allowed + 4 * cells["se"]).all(), name
        assert abs(cells["error"].mean()) < np.mean(allowed + cells["se"]), name


@pytest.mark.slow
def test_a_run_meets_its_targets_for_money():
    cells = eventsim.validate(eventsim.run("canada", cases=40_000)).cells
    medians = cells[cells["target"].str.match("incomes.median_(under|after|from)")]
    assert len(medians) == 2 * 6 * 43
    assert (medians["error"] / medians["expected"]).abs().mean() < 0.1
    owners = cells[cells["target"].str.startswith("housing.")]
    assert set(owners["role"]) == {"calibration", "held_out"}
    assert (owners["error"].abs() < 0.05 + 3 * owners["se"]).all()


@needs_shared
def test_the_targets_are_the_published_figures():
    def target(name):
        return pd.read_csv(DATA / "targets" / f"{name}.csv", index_col=0)["value"]

    official = pd.read_csv(SOURCES / "population_province_1946_2024.csv").query("geo == 'CA'")
    totals = official.set_index("year")["population"].loc[1971:]
    assert target("total_population").to_dict() == totals.to_dict()
    rates = pd.read_csv(SOURCES / "fertility_asfr_1921_2019.csv").groupby("year")["asfr"].sum()
    assert target("total_fertility").to_dict() == pytest.approx(rates.loc[1950:].to_dict(), 1e-3)
    ratios = pd.read_csv(SOURCES / "fertility_parity_progression_1929_1961.csv", index_col=0)
    assert target("childless").to_dict() == pytest.approx((1 - ratios["ppr0_1"]).to_dict())


@needs_shared
def test_the_build_gives_the_committed_tables(folder):
    build = [sys.executable, "-m", "eventsim_models.canada.build"]
    subprocess.run([*build, "tables", SOURCES, "--out", folder], check=True)
    built = {path.relative_to(folder) for path in folder.rglob("*.csv")}
    committed = {path.relative_to(DATA) for path in DATA.rglob("*.csv")}
    written_out = {"post_secondary.fields.csv", "post_secondary.pathways.csv"}
    written_out |= {"institutions.csv", "health_adjusted_life_expectancy.csv"}
    assert {p.name for p in committed - built if p.parts[0] != "calibrated"} == written_out
    for path in built:
        # Another machine's arithmetic may round a last digit the other way.
        pd.testing.assert_frame_equal(pd.read_csv(path), pd.read_csv(DATA / path), rtol=0.011)


def test_every_parameter_has_a_source_and_a_label():
    parameters = eventsim.describe("canada").parameters
    assert len(parameters) > 100
    assert set(parameters["basis"]) == {"observed", "calibrated", "assumed"}
    assert (parameters[["source", "doc"]] != "").all(axis=None)
    assert sum(path.stat().st_size for path in DATA.rglob("*.*")) < 10e6


@pytest.mark.parametrize(("name", "generations"), [("canada", 1), slow(LIVES, 2)])
def test_the_engines_agree(name, generations):
    keys = {"extends": name, "cases": 20 // generations, "track": 20}
    changes = {"families.generations": generations}
    compiled, python = (eventsim.run(keys, set=changes, engine=e) for e in ("compiled", "python"))
    assert_same_lives(compiled.trajectories, python.trajectories)
    for table in compiled:
        pd.testing.assert_frame_equal(compiled[table], python[table], rtol=1e-7, atol=1e-5)


def test_abridged_life_tables_against_a_gompertz_law():
    ages = np.arange(0, 130, 0.01)
    hazard = 5e-5 * np.exp(0.09 * (ages + 0.005))
    alive = np.exp(0.005 * hazard - np.cumsum(0.01 * hazard))
    starts = [0, 1, *range(5, 96, 5)]
    counts = pd.DataFrame({"deaths": alive * hazard, "years_lived": alive})
    counts = pd.concat({"all": counts.groupby(np.digitize(ages, starts)).sum()})
    found = life_expectancies(counts, starts, {"at_birth": 0, "at_65": 65}).iloc[0]
    assert found["at_birth"] == pytest.approx(0.01 * alive.sum(), abs=0.01)
    assert found["at_65"] == pytest.approx(0.01 * alive[6500:].sum() / alive[6500], abs=0.02)


@pytest.mark.slow
def test_relative_risks_leave_the_life_table_as_it_is():
    narrow = {"births.first_cohort": 1900, "births.last_cohort": 1974, "cases": 200_000}
    off = {"mortality.by_education": False, "mortality.by_marital_status": False}
    off["health_and_mortality.by_disability"] = "none"
    runs = [eventsim.run(LIVES, set=narrow | changes) for changes in ({}, off)]
    lives = [series(r, "cohort_life_expectancy", "at_birth", "cohort", sex="all") for r in runs]
    assert list(lives[0].dropna().index[[0, -1]]) == ["1897-1901", "1972-1976"]
    # The same people keep their luck, so the difference is far surer than either figure.
    assert abs((lives[0] - lives[1])["value"].mean()) < lives[0]["se"].mean() / 4
    for results, gap in zip(runs, (2, 0), strict=True):
        found = cell(results, "life_expectancy_gaps", "education", sex="male")
        assert abs(found.value - gap) < 3 * found.se < 1


@pytest.mark.slow
def test_a_couples_events_count_for_men_as_for_women():
    events = ["unions.wedding", "separations.break_up", "separations.separation"]
    table = {"by": "sex", "measures": {name.split(".")[1]: name for name in events}}
    found = eventsim.run(LIVES, cases=20_000, set={"tables.couples_events": table})
    women, men = (each["value"].to_numpy() for _, each in found["couples_events"].groupby("sex"))
    # Partners are created as needed, so the sexes' totals are only alike.
    assert men == pytest.approx(women, rel=0.25)
    assert women.min() > 1e6


def test_cohorts_that_outlive_the_run_have_no_life_expectancy():
    results = eventsim.run(LIVES, cases=20_000, set={"end": 2030})
    years = series(results, "cohort_life_expectancy", "at_birth", "cohort", sex="all")["value"]
    assert years.loc[:"1902-1906"].between(30, 70).all()
    assert years.loc["1942-1946":].isna().all()


def test_a_narrow_run_can_be_validated():
    narrow = {"births.first_cohort": 1960, "births.last_cohort": 1960}
    summary = eventsim.validate(eventsim.run(LIVES, cases=5000, set=narrow)).summary
    childless = summary.set_index("target").loc["vital_statistics.childless"]
    assert (childless["cells"], childless["undefined"]) == (1, 32)


@pytest.mark.slow
def test_the_depth_of_a_case():
    def people(**changes):
        changes = {f"families.{key}": value for key, value in changes.items()}
        results = eventsim.run(LIVES, cases=300, track=300, set=changes)
        found = [rows(results, name).groupby(["case", "person"]) for name in ("kin", "generation")]
        return set(zip(*(each["value"].last() for each in found), strict=True))

    assert people() == {(1, 0), (0, 0), (1, 1)}
    assert people(partners=False, generations=0) == {(1, 0)}
    assert people(generations=2) == {(1, 0), (0, 0), (1, 1), (0, 1), (1, 2)}


@pytest.mark.slow
def test_relatives_who_are_dropped_made_no_difference():
    first, second = (
        eventsim.run(LIVES, cases=5000, set={"families.whole_lives": each})
        for each in (False, True)
    )
    assert first.info["counts"]["events"] < second.info["counts"]["events"]
    for name in ("population_by_province", "marital_status", "family_types", "parity"):
        pd.testing.assert_frame_equal(first[name], second[name])


@pytest.mark.slow
def test_low_and_high_growth_differ_only_in_the_future():
    ends = {"measures": {"entries": "entry", "exits": "exit"}}
    money = yaml.safe_load((ROOT / "scenarios" / f"{LIVES}.yaml").read_text())["modules"]["remove"]
    low, medium, high = (
        eventsim.run(name, cases=100_000, set={"tables.ends": ends, "modules.remove": money})
        for name in ("canada_low_growth", "canada", "canada_high_growth")
    )
    for other in (low, high):
        assert np.ptp(other["ends"]["value"]) < 1
        assert residents(other).loc[:2023].to_dict() == pytest.approx(
            residents(medium).loc[:2023].to_dict(), rel=1e-12
        )
    assert 1.2 * residents(low)[2100] < residents(medium)[2100] < residents(high)[2100] / 1.2
    ratios = []
    for results in (low, medium, high):
        births = series(results, "vital_events", "births").loc[2060:2099]
        young = series(results, "population", "population", sex="all", age_group="0-4")
        ratios.append(births["value"].sum() / young["value"].loc[2065:2100:5].sum())
    # About 14,000 cases are born in those years, and as many babies to the simulated mothers.
    assert ratios == pytest.approx([ratios[1]] * 3, rel=4 * math.sqrt(2 / 14_000))


@pytest.mark.parametrize("name", ["fertility.desire", "births.immigration_level"])
def test_a_change_that_cohort_sizes_do_not_follow_is_warned_of(name):
    with pytest.warns(EventsimWarning, match=f"`{name}` is changed.*recompute_from"):
        eventsim.describe("canada", set={name: {"scale": 1.1}})


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ({"births.first_cohort": 2000, "births.last_cohort": 1990}, "is after"),
        ({"births.first_cohort": 1800}, "1872"),
        ({"births.last_cohort": 2000, "cohort_sizes.recompute_from": 2030}, "every cohort"),
        ({"modules.remove": "unions"}, "separations"),
    ],
)
def test_settings_that_cannot_work(changes, expected):
    with pytest.raises(eventsim.EventsimError, match=expected):
        eventsim.run(LIVES, cases=10, set=changes)


@pytest.mark.slow
def test_every_module_that_nothing_needs_can_be_removed():
    modules = eventsim.describe("canada").modules
    needed = set(", ".join(modules["needs"]).split(", "))
    optional = sorted(set(modules["name"]) - needed)
    assert len(modules) == len(MODEL.modules) and len(optional) >= 25
    # No module's runs are among another's, so each is removed at least once beside each other.
    runs_of = dict(zip(optional, itertools.combinations(range(8), 4), strict=False))
    assert len(runs_of) == len(optional)
    for run in range(8):
        gone = [name for name in optional if run in runs_of[name]]
        keys = {"modules.remove": gone, "births.first_cohort": 1950, "births.last_cohort": 1950}
        results = eventsim.run("canada", cases=1, set=keys, engine="python")
        assert residents(results)[2020] > 0, gone
