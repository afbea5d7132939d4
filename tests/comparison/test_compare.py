"""`compare`: paired differences, individuals and cost-effectiveness."""

import json
import shutil

import numpy as np
import pandas as pd
import pytest
import yaml
from cohorts import ECONOMICS, cohort, row
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats
from support import ROOT, cli, write

import eventsim
from eventsim import InputError
from eventsim._internal.comparison.economics import EFFICIENT, frontier

NOBODY = {"individuals": {"cases": 0}}
INCOMES = {
    "outcomes": {"income": {"of": "exit", "value": "income"}, "years": "exposure"},
    "by": ["sex", {"wage": [1]}],
    "income": "income",
}


def test_a_reform_that_changes_nothing_differs_by_exactly_nothing():
    study = eventsim.compare(cohort(), cohort(rate={"scale": 1, "from": 10}))
    for frame in study.tables.values():
        assert (frame[["difference", "difference_se", "relative"]].fillna(0) == 0).all(axis=None)
    assert study["inputs"].empty
    assert row(study["winners"], group="all", measure="unchanged").value == 1


@pytest.mark.slow
def test_paired_intervals_cover_a_known_difference_95_times_in_100():
    exact, rows = 1 / 0.045 - 1 / 0.05, []
    for seed in range(200):
        pair = (cohort(NOBODY), cohort(NOBODY, rate=0.045))
        study = eventsim.compare(*pair, seed=seed, cases=1600, tables="lives", threads=1)
        rows.append(row(study.tables["lives"], measure="years"))
    found = pd.DataFrame(rows)
    covered = (found["difference"] - exact).abs() < 2.04 * found["difference_se"]
    assert abs(covered.mean() - 0.95) < 3 * np.sqrt(0.95 * 0.05 / len(found))
    # Each life is longer by the same ninth, which gives both errors in closed form.
    assert found["difference_se"].mean() == pytest.approx(exact / 40, rel=0.04)
    assert found["unpaired_se"].mean() == pytest.approx(np.hypot(20, 1 / 0.045) / 40, rel=0.04)
    np.testing.assert_allclose(found["relative"], 1 / 9)


def test_winners_poverty_and_inequality_under_a_flat_tax_and_grant():
    """Incomes are lognormal, and those with a wage under 1.5 gain."""
    keys = {"individuals": INCOMES, "cases": 64_000}
    study = eventsim.compare(cohort(keys), cohort(keys, tax=0.2, grant=0.3))
    wages, winners = stats.lognorm(0.7), study["winners"].query("outcome == 'income'")

    def assert_near(found, exact, field="value"):
        error = found.se if field == "value" else found.difference_se
        assert abs(getattr(found, field) - exact) < 4 * error + 1e-9 < 0.04

    assert_near(row(winners, group="all", measure="winners"), wages.cdf(1.5))
    assert_near(row(winners, group="all", measure="mean_change"), 0.3 - 0.2 * wages.mean())
    assert_near(row(winners, group="wage", level="1+", measure="losers"), 2 * wages.sf(1.5))
    fourth = row(winners, group="income_fifth", level="4", measure="winners")
    assert abs(fourth.value - (wages.cdf(1.5) - 0.6) / 0.2) < 0.04
    assert row(winners, group="income_fifth", level="5", measure="losers").value == 1
    spread = study["inequality"]
    gini = 2 * stats.norm.cdf(0.7 / np.sqrt(2)) - 1
    after = gini * 0.8 * wages.mean() / (0.8 * wages.mean() + 0.3)
    assert row(spread, measure="gini").base == pytest.approx(gini, abs=0.005)
    assert_near(row(spread, measure="gini"), after - gini, "difference")
    fall = wages.cdf(0.25) - wages.cdf(0.5)
    assert row(spread, measure="poverty_rate").difference == pytest.approx(fall, abs=0.008)
    assert row(spread, measure="leaving_poverty").reform == pytest.approx(-fall, abs=0.008)
    assert row(spread, measure="entering_poverty").reform == 0
    people = study["individuals"]
    np.testing.assert_allclose(
        people["income_change_reform"], 0.3 - 0.2 * people["income"], atol=1e-12
    )
    assert people["years"].mean() == pytest.approx(row(study.tables["lives"], measure="years").base)


def test_individuals_have_their_own_outcomes_and_count_for_their_weight(folder, engine):
    write("people.csv", "age,sex,wage,weight\n30,F,1,1000\n30,M,2,3000\n30,M,50,1")
    own = INCOMES | {
        "where": {"wage": "<10"},
        "lower_is_better": "income",
        "tolerance": {"income": 0.15},
    }
    keys = {"starting_population": {"file": "people.csv"}, "individuals": own, "cases": 96}
    study = eventsim.compare(cohort(keys), cohort(keys, tax=0.1), engine=engine)
    assert set(study["individuals"]["income"]) == {1, 2}
    winners = study["winners"].query("outcome == 'income' and group == 'all'")
    assert row(winners, measure="winners").value == pytest.approx(0.75)
    assert row(winners, measure="unchanged").value == pytest.approx(0.25)


def test_cost_effectiveness_against_its_closed_form():
    """A constant death rate, utility and discount rate give q / (rate + r) QALYs."""
    arms = {"none": (0.05, 0), "fair": (0.04, 50), "poor": (0.045, 45), "bad": (0.06, 10)}
    arms["best"] = (0.03, 200)
    keys = {"cost_effectiveness": ECONOMICS, **NOBODY, "cases": 64_000}
    study = eventsim.compare(
        *(cohort(keys, rate=rate, price=price) for rate, price in arms.values()), names=list(arms)
    )
    found = study["cost_effectiveness"].set_index("scenario")
    exact = pd.DataFrame({n: np.array([p, 0.8]) / (r + 0.03) for n, (r, p) in arms.items()}).T
    qalys = row(study.tables["lives"], scenario="fair", measure="qalys")
    assert abs(qalys.base - 10) < 4 * qalys.unpaired_se / np.sqrt(2) < 0.15
    statuses = ["efficient", "efficient", "extendedly dominated", "dominated", "efficient"]
    assert found["status"].tolist() == statuses
    assert found["against"].tolist() == ["", "none", "", "", "fair"]
    cost, effect = exact.loc["best"] - exact.loc["fair"]
    assert abs(found["ratio"]["best"] - cost / effect) < 4 * found["ratio_se"]["best"]
    benefits = (exact - exact.loc["none"]) @ [-1, 1000]
    assert ((found["net_benefit"] - benefits).abs() <= 4 * found["net_benefit_se"]).all()


@settings(derandomize=True, deadline=None, max_examples=200)
@given(st.lists(st.tuples(st.integers(0, 12), st.integers(0, 12)), min_size=1, max_size=7))
def test_the_efficient_include_the_best_at_every_threshold_and_no_others(points):
    costs, effects = np.array(points, float).T
    kept, statuses = frontier(costs, effects)
    assert [n for n, each in enumerate(statuses) if each == EFFICIENT] == sorted(kept)
    ratios = np.diff(costs[kept]) / np.diff(effects[kept])
    assert (np.diff(ratios) >= 0).all()
    benefits = np.array([*ratios, 1e-3, 0.77, 1e3])[:, None] * effects - costs
    is_best = np.isclose(benefits, benefits.max(axis=1, keepdims=True))
    assert is_best[:, kept].any(axis=1).all()
    assert is_best[:, kept].any(axis=0).all()


def test_it_says_what_differs_by_value_and_compares_the_cells_that_are_shared():
    by_age = {"tables": {"ages": {"by": {"age": [0, 10, 20]}, "measures": {"n": "exit"}}}}
    other = {
        "tables": {"ages": {"by": {"age": [0, 10, 30]}, "measures": {"n": "exit"}}, "by_sex": None}
    }
    reform = cohort(
        NOBODY | other | {"end": 50},
        price=3,
        utility=0.8,
        rate={"scale": 2, "where": {"sex": "male"}},
    )
    study = eventsim.compare(cohort(by_age), reform, engine="python", cases=64)
    assert study["inputs"]["name"].tolist() == ["end", "cohort.rate", "cohort.price"]
    assert row(study["inputs"], name="cohort.price")[-2:] == ("0", "3")
    assert study.tables["ages"]["age"].tolist() == ["0-9"]
    assert "by_sex" not in study.tables
    assert len(study.info["notes"]) == 2


@pytest.fixture
def files(folder):
    shutil.copy(ROOT / "tests/cohorts.py", "own.py")
    write("base.yaml", yaml.safe_dump(cohort({"modules": {"add": ["own.py"]}, "seed": 5})))
    write("reform.yaml", "extends: base.yaml\nparameters: {cohort.rate: 0.04}")


def test_finished_runs_are_reused(files, folder, monkeypatch):
    first = eventsim.compare("base.yaml", "reform.yaml", out="first")
    write("first/mine.txt", "kept")
    with pytest.raises(InputError, match="holds a study already"):
        eventsim.compare("base.yaml", "reform.yaml", out="first")
    monkeypatch.setattr("eventsim._internal.execution.passes.Passes.run", None)
    again = eventsim.compare("base.yaml", "reform.yaml", out="first", force=True, tables="lives")
    stored = eventsim.compare("first/runs/base", "first/runs/reform", set={"individuals": INCOMES})
    for other in (again, stored):
        pd.testing.assert_frame_equal(first.tables["lives"], other.tables["lives"])
    assert "inequality" in stored
    assert (folder / "first/mine.txt").exists()
    assert [each.name for each in (folder / "first/tables").iterdir()] == ["lives.csv"]
    written = pd.read_csv("first/tables/lives.csv", float_precision="round_trip")
    pd.testing.assert_frame_equal(written, first.tables["lives"], check_dtype=False)


def test_a_scenario_takes_the_cases_and_seed_of_a_finished_run(files):
    eventsim.run("base.yaml", cases=640, seed=9, out="base")
    output = cli("compare", "base", "reform.yaml", "--out", "study")
    assert "The same 640 cases in each run, seed 9" in output
    assert "cohort.rate" in output
    assert "is a finished run" in cli(
        "compare", "base", "reform.yaml", "--out", "x", "--cases", 5, status=2
    )


def test_runs_that_cannot_be_paired_are_refused(files, folder):
    write("people.csv", "age\n30\n40")
    base = eventsim.run("base.yaml", cases=64)
    for keys, message in (
        ({"seed": 6}, "`seed` is 5 in one and 6 in the other"),
        ({"cases": 65}, "`cases` is 64"),
        ({"start": 1950}, "`start` is 0"),
        ({"starting_population.file": "people.csv"}, "start from different people"),
    ):
        other = eventsim.run("base.yaml", set={"cases": 64, **keys})
        with pytest.raises(InputError, match=f"cannot be paired, since .*{message}"):
            eventsim.compare(base, other, out="study")
    with pytest.raises(InputError, match="no module in common"):
        eventsim.compare("base.yaml", "cohort", out="study")
    assert not (folder / "study").exists()


def test_runs_whose_folder_or_code_has_changed(files, folder):
    eventsim.run("base.yaml", cases=64, out="before")
    write("own.py", (folder / "own.py").read_text().replace("p.wage * (1", "2 * p.wage * (1"))
    eventsim.run("base.yaml", cases=64, out="after")
    with pytest.warns(eventsim.EventsimWarning, match=r"other code than the base \(own.py\)"):
        study = eventsim.compare("before", "after")
    assert row(study.tables["lives"], measure="income").relative == pytest.approx(1)
    shutil.copy("before/replicates.npz", "after")
    with pytest.raises(InputError, match="`lives` no longer follows from its totals"):
        eventsim.compare("before", "after")
    write("after/replicates.npz", "")
    with pytest.raises(InputError, match="missing or damaged"):
        eventsim.compare("before", "after")


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"set": {"individuals.by": "sx"}}, "no state `sx`"),
        ({"set": {"individuals.by": "wage"}}, "`wage` needs cuts"),
        ({"set": {"individuals.income": "pay"}}, "not one of the `outcomes`"),
        ({"set": {"cost_effectiveness.threshold": 5}}, "needs both `costs` and `effects`"),
        (
            {"set": {"cost_effectiveness": ECONOMICS | {"costs": {"table": "x", "measure": "y"}}}},
            "no table `x`",
        ),
        ({"tables": "live"}, "Did you mean `lives`"),
        ({"outcomes": "lives"}, "write an outcome as"),
        ({"outcomes": "by_sex.years, sex=mail"}, "has no sex `mail`"),
        ({"case": 5}, "Did you mean `cases`"),
        ({"out": "."}, "is not a study, so it is left alone"),
    ],
)
def test_mistakes(options, message, folder):
    write("mine.txt", "")
    with pytest.raises(InputError, match=message):
        eventsim.compare(cohort(), cohort(), cases=32, **options)


def test_a_study_replaces_no_run_unasked_and_no_other_kind_of_study(files, folder):
    eventsim.run("base.yaml", cases=64, out="mine/runs/base")
    with pytest.raises(InputError, match="holds a finished run"):
        eventsim.compare("base.yaml", "reform.yaml", out="mine", cases=32)
    eventsim.compare("base.yaml", "reform.yaml", out="mine", cases=64)
    with pytest.raises(InputError, match="holds the results of `compare`"):
        eventsim.grid("base.yaml", over={"seed": [1]}, out="mine", force=True)


def test_a_study_removes_nothing_outside_its_folder(files, folder):
    eventsim.compare("base.yaml", "reform.yaml", out="study", cases=32)
    info = json.loads((folder / "study/study.json").read_text())
    write("study/study.json", json.dumps(info | {"files": [*info["files"], "../base.yaml"]}))
    eventsim.compare("base.yaml", "reform.yaml", out="study", cases=32, force=True)
    assert (folder / "base.yaml").exists()
