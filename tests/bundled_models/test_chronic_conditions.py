"""`chronic_conditions` against Denton and Spencer's tables, and the command that makes matrices."""

import itertools

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.linalg import expm
from support import *

import eventsim
from eventsim import EventsimWarning, InputError
from eventsim_models.chronic_conditions import Infeasible, build, write_scenario
from eventsim_models.chronic_conditions.conditions import Conditions
from eventsim_models.chronic_conditions.experiments import with_cuts
from eventsim_models.chronic_conditions.generators import nearest_generator
from eventsim_models.chronic_conditions.ras import transition_matrix

NAME = "chronic_conditions"
PAPER = SHARED / "published" / "denton_spencer_2011"
THREE = Conditions("csd")
GROUPS = ["40-49", "50-59", "60-69"]
SHARES = np.array([[90, 4, 5, 1], [80, 8, 9, 3], [68, 12, 14, 6]])
RATE = 0.02


def run(cases=200_000, **keys):
    return eventsim.run(NAME, cases=cases, set={f"{NAME}.{k}": v for k, v in keys.items()})


def printed(name):
    table = pd.read_csv(PAPER / f"{name}.csv").rename(columns={"scenario": "experiment"})
    return table.map(lambda cell: cell.lower() if isinstance(cell, str) else cell)


def assert_follows_its_projection(results, allowed=0.0):
    table = results["projection"].pivot(
        index=["sex", "age_group", "state"], columns="measure", values="value"
    )
    share, people = table["percent"].clip(0, 100) / 100, results.info["cases"] / 2
    errors = 100 * np.sqrt(share * (1 - share) / people)
    # Two people are allowed for where a state is too rare for a normal approximation.
    assert (table["gap"].abs() <= allowed + 4.5 * errors + 200 / people).all()
    assert (errors > 0.01).sum() > 10


@pytest.fixture(scope="module")
def base():
    return run()


@needs_shared
def test_the_projection_gives_the_published_tables(base):
    vectors = base["experiment_vectors"]
    table_3 = printed("table3_state_vectors").assign(experiment="sc0").merge(vectors)
    table_4 = printed("table4_scenarios_age_70_74").assign(age_group="70-74").merge(vectors)
    assert (len(table_3), len(table_4)) == (90, 180)
    for table in (table_3, table_4):
        assert (table["percent"] - table["value"]).abs().max() < 0.1
    names = {"life_expectancy_20": "life_expectancy", "life_expectancy_65": "life_expectancy_at_65"}
    table_5 = printed("table5_longevity").rename(columns={"value": "years", "indicator": "measure"})
    table_5 = table_5.replace(names).merge(base["experiments"])
    assert len(table_5) == 40
    assert (table_5["years"] - table_5["value"]).abs().max() < 0.05


def test_the_table_with_a_fixed_name(base):
    table = base["state_vectors"]
    assert list(table.columns) == ["sex", "age_group", "state", "measure", "value", "se"]
    assert list(table["state"].unique()) == ["h", "c", "s", "d", "cs", "cd", "sd", "csd", "x"]
    where = {"sex": "male", "age_group": "70-74"}
    assert_near(cell(base, "state_vectors", "percent", state="x", **where), 26.85)
    assert_follows_its_projection(base)
    summary = eventsim.validate(base).summary.dropna(subset="within")
    assert list(summary["within"]) == list(summary["cells"]) == [90, 180, 20, 20]


@pytest.mark.parametrize("name", [f"Sc{k}{n}" for k in "CSD" for n in (1, 2, 3)])
def test_an_experiment_as_a_setting(name):
    results = run(cases=60_000, experiment=name)
    assert_follows_its_projection(results)
    for measure in ("life_expectancy", "life_expectancy_at_65", "hospital_index"):
        exact = cell(results, "experiments", measure, sex="male", experiment=name.lower())
        assert_near(cell(results, "outcomes", measure, sex="male"), exact.value)


def test_cuts_of_any_size():
    named, own = run(2000, experiment="ScS2"), run(2000, onset_cut={"c": 0, "s": 0.5, "d": 0})
    pd.testing.assert_frame_equal(named["state_vectors"], own["state_vectors"])
    nobody_ill = run(2000, onset_cut=1)["state_vectors"].query("state not in ['h', 'x']")
    assert (nobody_ill["value"] == 0).all()


def test_changes_fall_evenly_within_a_group(base):
    results = eventsim.run(NAME, cases=20_000, track=20_000)
    within = (ages(results, f"{NAME}.death") - 20) % 5 / 5
    assert_share(within < 0.25, 0.25)
    states = rows(results, "state").query("value < 8")
    bits = states.assign(bits=THREE.bits[states["value"].astype(int)]).groupby("case")["bits"]
    assert set(bits.diff().dropna()) == {1, 2, 4}


def test_the_markov_route_is_out_by_what_it_reports():
    results = run(cases=1_000_000, route="markov")
    reported = results["markov_error"].query("measure == 'in_vector'")
    assert 0.1 < reported["value"].max() < 1.5
    gaps = results["projection"].query("measure == 'gap'")
    largest = gaps["value"].abs().groupby([gaps["sex"], gaps["age_group"]], sort=False).max()
    assert largest.to_numpy() == pytest.approx(reported["value"], abs=4 * gaps["se"].max())


@pytest.mark.parametrize("route", ["exact", "markov"])
def test_the_engines_agree(route):
    keys = {"extends": NAME, "cases": 200, "track": 200, "parameters": {f"{NAME}.route": route}}
    assert_same_lives(*(eventsim.run(keys, engine=e).trajectories for e in ("compiled", "python")))


@needs_shared
def test_ras_on_the_published_margins_gives_the_published_matrices():
    for _, table in printed("transition_probabilities").groupby("sex"):
        matrices = table["probability"].to_numpy().reshape(11, 9, 9)
        vector = np.eye(9)[0]
        for age, matrix in zip(range(20, 75, 5), matrices, strict=True):
            following = vector @ (matrix / matrix.sum(axis=1, keepdims=True))
            if age >= 45:
                found = transition_matrix(THREE, vector[:-1], following[:-1])
                assert np.abs(found - matrix).max() < 0.005
            vector = following


@needs_shared
def test_the_build_gives_the_committed_tables(folder):
    build.build(SHARED / "published", SHARED / "data" / "canada", folder)
    assert_same_tables(folder, ROOT / "models" / NAME / "data")


@pytest.mark.parametrize(("count", "cells"), [(2, 14), (3, 36), (4, 98), (5, 276), (6, 794)])
def test_admissible_moves(count, cells):
    assert Conditions("abcdef"[:count]).admissible.sum() == cells


def random_generator(conditions, seed):
    rates = np.random.default_rng(seed).random(conditions.admissible.shape) / conditions.dead
    rates = np.triu(rates * conditions.admissible, 1)
    return rates - np.diag(rates.sum(axis=1))


@settings(max_examples=20, derandomize=True, deadline=None)
@given(st.integers(1, 5), st.integers(0, 10**6))
def test_ras_joins_any_margins_that_a_matrix_can(count, seed):
    conditions = Conditions("abcde"[:count])
    random = np.random.default_rng(seed)
    younger = random.random(conditions.dead) * (random.random(conditions.dead) < 0.8)
    younger[0] = 1
    older = np.append(younger, 0) @ expm(random_generator(conditions, seed))
    matrix = transition_matrix(conditions, younger, older[:-1].clip(0))
    assert np.append(younger, 0) @ matrix == pytest.approx(older, abs=1e-8)
    cut = with_cuts(conditions, matrix, *random.random((2, count)))
    for each in (matrix, cut):
        assert each.sum(axis=1) == pytest.approx(1)
        assert each.min() >= 0 and not each[~conditions.admissible].any()


@settings(max_examples=10, derandomize=True, deadline=None)
@given(st.integers(0, 10**6))
def test_a_matrix_that_has_a_generator_gets_it_back(seed):
    rates = random_generator(THREE, seed)
    assert nearest_generator(expm(rates)) == pytest.approx(rates, abs=1e-4)


def write_inputs(states=("none", "cancer", "heart disease", "cancer+heart disease"), shares=SHARES):
    lines = [
        f"{sex},{group},{state},{share}"
        for sex in "FM"
        for group, row in zip(GROUPS, shares, strict=True)
        for state, share in zip(states, row, strict=True)
    ]
    write("prevalence.csv", "\n".join(["sex,age,state,prevalence", *lines]))
    write("deaths.csv", f"sex,age,mx\nF,0+,{RATE}\nM,0+,{RATE}")


def assert_gives_back_the_prevalence():
    results = eventsim.run("out/scenario.yaml", cases=10, engine="python")
    found = results["projection"].query("measure == 'percent' and sex == 'male' and state != 'x'")
    alive = np.exp(-RATE * 10 * np.arange(3))[:, None]
    assert found["value"].to_numpy()[:12].reshape(3, 4) == pytest.approx(SHARES * alive)


def test_the_command(folder):
    write_inputs()
    assert "cancer, heart_disease" in cli(
        "transitions", "prevalence.csv", "deaths.csv", "--out", "out"
    )
    assert_gives_back_the_prevalence()
    cli("run", "out/scenario.yaml", "--cases", 50_000, "--set", f"{NAME}.experiment=sc_cancer_2")
    assert_follows_its_projection(eventsim.open_run(next(folder.glob("runs/*"))))
    assert "left alone" in cli(
        "transitions", "prevalence.csv", "deaths.csv", "--out", "out", status=2
    )


@pytest.mark.parametrize(
    ("states", "scale"),
    [
        (["H", "C", "S", "CS"], 0.01),
        (["Healthy", "Cancer only", "Stroke only", "Stroke and cancer"], 1),
        (["none", "cancer", "heart_disease", "heart_disease_cancer"], 37),
        (["neither", "cancer", "diabetes", "both"], 1),
        (["No chronic condition", "Only cancer", "Stroke/heart", "Stroke/heart with cancer"], 1),
        (["None", "CA", "HD", "CAHD"], 1),
    ],
)
def test_ways_to_name_states_and_give_shares(folder, states, scale):
    write_inputs(states, SHARES * scale)
    write_scenario("prevalence.csv", "deaths.csv", "out")
    assert_gives_back_the_prevalence()


def test_states_across_and_conditions_as_columns(folder):
    write_inputs()
    across = pd.DataFrame(SHARES, pd.Index(GROUPS, name="Age group"), ["None", "A", "B", "A+B"])
    flags = pd.DataFrame({"a": [0, 1, 0, 1] * 3, "b": ["no", "no", "yes", "yes"] * 3})
    flags = flags.assign(age=np.repeat(GROUPS, 4), percent=SHARES.ravel()).set_index("age")
    for table in (across, flags):
        table.to_csv("prevalence.csv")
        write_scenario("prevalence.csv", "deaths.csv", "out")
        assert_gives_back_the_prevalence()
        (folder / "out").rename(f"out{len(table)}")


@pytest.mark.slow
def test_six_conditions(folder):
    names = ["asthma", "cancer", "copd", "diabetes", "heart", "stroke"]
    lines = ["age,state,share"]
    for age, flags in itertools.product(range(50, 70, 5), itertools.product([0, 1], repeat=6)):
        each = 0.004 * (age - 40) * np.linspace(0.5, 1.5, 6)
        state = "+".join(itertools.compress(names, flags)) or "none"
        lines.append(f"{age}-{age + 4},{state},{np.where(flags, each, 1 - each).prod()}")
    write_inputs()
    write("prevalence.csv", "\n".join(lines))
    write_scenario("prevalence.csv", "deaths.csv", "out")
    exact = eventsim.run("out/scenario.yaml", cases=100_000)
    assert_follows_its_projection(exact)
    found = cell(exact, "projection", "percent", sex="male", age_group="65-69", state="h")
    assert found.value == pytest.approx(100 * np.prod(1 - each) * np.exp(-15 * RATE))
    markov = eventsim.run("out/scenario.yaml", cases=100_000, set={f"{NAME}.route": "markov"})
    error = markov["markov_error"].query("measure == 'in_vector'")["value"].max()
    assert_follows_its_projection(markov, error)


@pytest.mark.parametrize(
    ("last", "expected"),
    [
        ([99.5, 0.2, 0.2, 0.1], r"male 50-59 to 60-69: of 100 people, 20 are in `cancer`, `heart"),
        ([68, 12, 14, 16], "add up to 110, not 100"),
        ([0, 0, 0, 0], "no figures for female from age 60"),
    ],
)
def test_prevalence_that_cannot_be(folder, last, expected):
    write_inputs(shares=[*SHARES[:2], last])
    with pytest.raises(InputError, match=expected) as caught:
        write_scenario("prevalence.csv", "deaths.csv", "out")
    assert "40-49 to" not in str(caught.value)
    assert not (folder / "out").exists()


def test_the_states_at_fault_are_named():
    with pytest.raises(Infeasible, match="11 are in `b`, `ab` and then only 2. .* only 3 die"):
        transition_matrix(Conditions("ab"), np.array([80, 9, 10, 1]), np.array([75, 20, 1, 1]))
    with pytest.raises(Infeasible, match="does not converge"):
        transition_matrix(Conditions("a"), np.array([90, 10]), np.array([90, 5]))


@pytest.mark.parametrize(
    ("states", "expected"),
    [
        (["none", "c", "h", "ch", "d"], "both `none` and `h` mean no condition"),
        (["h", "c", "s", "cs", "x"], "`x` is the dead"),
        (["none", "c", "s", "cs", "population"], "`population` looks like a total"),
    ],
)
def test_labels_that_are_no_condition(folder, states, expected):
    write_inputs(states, np.column_stack([SHARES, [100] * 3]))
    with pytest.raises(InputError, match=expected):
        write_scenario("prevalence.csv", "deaths.csv", "out")


@pytest.mark.parametrize(
    ("old", "new", "expected"),
    [
        ("F,40-49,cancer,4", "F,40-49,canser,4", "`canser` is taken for a condition"),
        (
            "F,40-49,cancer+heart disease,1",
            "F,40-49,cancer+heart disease,x",
            "csv:5: a cell has no",
        ),
        ("60-69", "60-99", "from age 60 is left out"),
    ],
)
def test_doubtful_files_are_warned_of(folder, old, new, expected):
    write_inputs()
    write("prevalence.csv", (folder / "prevalence.csv").read_text().replace(old, new))
    with pytest.warns(EventsimWarning, match=expected):
        write_scenario("prevalence.csv", "deaths.csv", "out")


def test_other_faults_of_the_files(folder):
    write_inputs(["asthma", "cancer", "copd", "stroke"])
    with pytest.raises(InputError, match="no state for people without a condition"):
        write_scenario("prevalence.csv", "deaths.csv", "out")
    write_inputs()
    write("short.csv", "sex,age,mx\nF,0-49,0.02\nM,0-49,0.02")
    with pytest.raises(InputError, match="ends before age 70"):
        write_scenario("prevalence.csv", "short.csv", "out")
    write("open.csv", (folder / "prevalence.csv").read_text().replace("60-69", "60+"))
    with pytest.warns(EventsimWarning, match="from age 60 is left out"):
        write_scenario("open.csv", "deaths.csv", "out")


@pytest.mark.parametrize(
    ("change", "expected"),
    [
        (
            {"scale": 0.5, "where": {"from_state": "c", "age": "30-34"}},
            "female 30-34 in `c` add up",
        ),
        ({"value": 0.001, "where": {"from_state": "c", "to_state": "h"}}, "from `c` back to `h`"),
    ],
)
def test_matrices_that_cannot_be(change, expected):
    with pytest.raises(eventsim.EventsimError, match=expected):
        run(transitions=change)
