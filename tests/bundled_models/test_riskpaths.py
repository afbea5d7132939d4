"""RiskPaths against its exact solution, and its exchange of files with OpenM++."""

import shutil

import numpy as np
import pandas as pd
import pytest
from support import (
    ROOT,
    SHARED,
    assert_near,
    cell,
    cli,
    needs_shared,
    on_both_engines,
    table_bytes,
    write,
)

import eventsim
from eventsim_models.riskpaths import MODEL

REFERENCE = SHARED / "riskpaths"
COUNTS = {"cases", "years_lived", "reaching", "pregnancies"}
EXACT = pd.read_csv(ROOT / "tests" / "answers" / "riskpaths.csv", index_col=["table", "cell"])


def cells(results):
    """Every table's cells, named as in `EXACT`, and with counts for one case."""
    tables = {}
    for name in results:
        table = results[name]
        labels = table.drop(columns=["value", "se"]).astype(str).agg(" ".join, axis=1)
        tables[name] = table[["measure", "value", "se"]].set_index(labels)
    found = pd.concat(tables, names=EXACT.index.names)
    found.loc[found["measure"].isin(COUNTS), ["value", "se"]] /= results.info["cases"]
    return found


@pytest.mark.parametrize(("column", "count"), [("nobody_dies", 127), ("can_die", 328)])
def test_agrees_with_the_exact_solution(column, count):
    exact, changes = EXACT[column].dropna(), {"mortality.can_die": column == "can_die"}
    scores = []
    for seed in range(1, 6):
        results = eventsim.run("riskpaths", cases=2_000_000, seed=seed, set=changes)
        found = cells(results).loc[exact.index]
        scores += list((found["value"] - exact) / found["se"])
    root_mean_square = np.sqrt(np.mean(np.square(scores)))
    print(f"{column}: root mean square z {root_mean_square:.3f} over {len(scores)} cells")
    assert len(scores) == 5 * count
    assert root_mean_square < 1.3


@needs_shared
@pytest.mark.parametrize(
    ("column", "reference", "cases"),
    [("nobody_dies", "default16M", 16e6), ("can_die", "candie4M", 4e6)],
)
def test_the_committed_solution_is_the_references(column, reference, cases):
    every_cell = cells(eventsim.run("riskpaths", cases=64))
    for name, file in MODEL.openmpp.tables.items():
        theirs = pd.read_csv(REFERENCE / reference / f"{file}.se.csv")
        # OpenM++ lists a table's cells one measure after another.
        table = every_cell.loc[name]
        table = table.iloc[pd.factorize(table["measure"])[0].argsort(kind="stable")]
        exact = theirs["exact"].where(theirs["z"].notna()).set_axis(table.index)
        exact /= np.where(table["measure"].isin(COUNTS), cases, 1)
        committed = EXACT.loc[name, column].dropna().to_dict()
        assert committed == pytest.approx(exact.dropna().to_dict(), rel=1e-6)


def test_the_tables_give_back_the_hazards():
    results = eventsim.run("riskpaths", cases=300_000, set={"mortality.can_die": True})
    assert_near(cell(results, "first_union_formation", "rate", age_group="[20,22.5)"), 0.167197)
    late = {"age_group": "[22.5,25)", "union_status": "late_first_union"}
    assert_near(cell(results, "fertility_by_union", "rate", **late), 0.8167 * 0.2523)
    assert_near(
        cell(results, "life_expectancy", "life_expectancy"), (1 - 0.99**100) / -np.log(0.99)
    )
    assert_near(cell(results, "population_by_age", "reaching", age=100), 300_000 * 0.99**100)
    assert cell(results, "population_by_age", "years_lived", age=100).value == 0


def test_the_engines_agree():
    assert len(on_both_engines(*MODEL.modules, cases=200, mortality__can_die=True)) == 7


@needs_shared
def test_openmpp_parameters_are_the_defaults(folder):
    write("theirs.yaml", f"extends: riskpaths\nopenmpp_parameters: {REFERENCE / 'parameters'}")
    assert eventsim.run("theirs.yaml", out="theirs").info["cases"] == 5000
    eventsim.run("riskpaths", cases=5000, out="ours")
    assert table_bytes("theirs") == table_bytes("ours")


def test_an_openmpp_folder_changes_what_it_holds(folder):
    write("theirs/CanDie.csv", "param_value\nTRUE")
    write("theirs/SimulationSeed.csv", "sub_id,param_value\n0,7")
    write("theirs/ProbMort.csv", "sub_id,Dim0,param_value\n\n0,0,0.5\n0, 1, 1")
    write("theirs/ProbMort.EN.md", "A note.")
    write("s.yaml", "extends: riskpaths\nopenmpp_parameters: theirs/\ncases: 20000")
    results = eventsim.run("s.yaml")
    assert results.info["seed"] == 7
    assert_near(cell(results, "life_expectancy", "life_expectancy"), 0.5 / np.log(2))
    shutil.copy("theirs/CanDie.csv", "theirs/CanDye.csv")
    with pytest.raises(eventsim.InputError, match="no parameter `CanDye`. Did you mean `CanDie`"):
        eventsim.run("s.yaml")


@needs_shared
def test_the_export_has_openmpps_files_rows_and_names(folder):
    cli("run", "riskpaths", "--cases", 400_000, "--out", "run")
    cli("export", "run", "--format", "openmpp", "--out", "export")
    files = sorted((folder / "export").iterdir())
    assert len(files) == 7
    for file in files:
        ours, theirs = (
            pd.read_csv(f, dtype=str, keep_default_na=False)
            for f in (file, REFERENCE / "default16M" / file.name)
        )
        pd.testing.assert_frame_equal(
            ours.drop(columns="expr_value"), theirs.drop(columns="expr_value")
        )
        assert ((ours["expr_value"] == "null") >= (theirs["expr_value"] == "null")).all()
    childless = pd.read_csv("export/T05_CohortFertility.csv")["expr_value"][1]
    assert childless == pytest.approx(
        cell(eventsim.open_run("run"), "cohort_fertility", "childless").value
    )
